"""OpenDocument spreadsheets. xlsx.py says why no library reads them."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..._base.checks import PastLimit
from ..tables.grid import MOST_BLANKS, Grid
from .cell_meanings import Cell, IsoTime, StyledSheet
from .ods_styles import STYLES, Styles, named
from .packages import Package, local

_TABLE, _OFFICE, _TEXT = map(named, ("table", "office", "text"))
_MOST_REPEATS = MOST_BLANKS // 10  # of cells that are filled
_MOST_COLUMNS = 16_384


def grids(package: Package) -> list[Grid]:
    found, sheet, number, repeated = [], StyledSheet("", True), 0, 0
    styles, defaults = Styles(), list[str | None]()  # of the cells, by column
    for element in package.elements("styles.xml", *STYLES) if "styles.xml" in package else ():
        styles.take(element)
    for element in package.elements("content.xml", "table", "table-column", "table-row", *STYLES):
        if (tag := local(element.tag)) == "table-column":
            count = min(_count(element, "number-columns-repeated"), _MOST_COLUMNS - len(defaults))
            defaults += [element.get(_TABLE + "default-cell-style-name")] * count
        elif tag == "table-row":
            count = _count(element, "number-rows-repeated")
            cells = list(_cells(element, number + 1, sheet, styles, defaults))
            repeated += max(0, count * len(cells) - len(element))
            if repeated > _MOST_REPEATS:
                raise PastLimit(f"it repeats more than the limit of {_MOST_REPEATS:,} cells")
            hidden = element.get(_TABLE + "visibility", "visible") != "visible"
            for row in range(number + 1, number + 1 + count) if cells else ():
                sheet.add_row(row, cells, hidden)
            number += count
        elif tag == "table":
            sheet.origin.name = element.get(_TABLE + "name", "")
            sheet.origin.visible = element.get(_TABLE + "style-name") not in styles.of_hidden_sheets
            found.append(sheet.grid())
            sheet, number, defaults = StyledSheet("", True), 0, []
        else:
            styles.take(element)
    return found


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(_TABLE + name, 1)))


def _cells(
    row: Element, number: int, sheet: StyledSheet, styles: Styles, defaults: list[str | None]
) -> Iterator[Cell]:
    end = 0
    for cell in row:
        first, end = end, end + _count(cell, "number-columns-repeated")
        value, formula = _value(cell), cell.get(_TABLE + "formula")
        if cell.tag != _TABLE + "table-cell" or (value in (None, "") and formula is None):
            continue
        if end > _MOST_COLUMNS:
            raise PastLimit(f"row {number} has more than the limit of {_MOST_COLUMNS:,} columns")
        sheet.merge(first, number, number + _count(cell, "number-rows-spanned") - 1)
        own = cell.get(_TABLE + "style-name") or row.get(_TABLE + "default-cell-style-name")
        if formula is not None:  # of:=SUBTOTAL(9;[.B2:.B7])
            formula = re.sub(r"^(\w+:)?=|\[\.|(?<=:)\.|]", "", formula).replace(";", ",")
        for place in range(first, end):
            style = own or (defaults[place] if place < len(defaults) else None)
            yield place, value, styles.of_cells(style), formula


def _value(cell: Element) -> float | bool | str | None:
    kind = cell.get(_OFFICE + "value-type")
    lines = [_text(each) for each in cell if each.tag == _TEXT + "p"]
    if kind is None and not lines:
        return None
    if (text := "\n".join(lines)).startswith(("#", "Err:")) and cell.get(_TABLE + "formula"):
        return text
    if kind in ("float", "percentage", "currency"):
        return float(cell.get(_OFFICE + "value", "nan"))
    if kind in ("date", "time"):
        return IsoTime(cell.get(f"{_OFFICE}{kind}-value", text))
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    return text or cell.get(_OFFICE + "string-value", "")


def _text(element: Element) -> str:
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " " * min(int(element.get(_TEXT + "c", 1)), 100)
    return (element.text or "") + "".join(_text(each) + (each.tail or "") for each in element)
