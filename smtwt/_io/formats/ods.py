"""OpenDocument spreadsheets. xlsx.py says why no library reads them."""

import re
from datetime import date, datetime, timedelta
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ..._base.checks import PastLimit
from ..cells.column import Uncalculated
from ..cells.numbers import seconds_of
from ..tables.grid import MOST_BLANKS, Grid
from .sheets import Sheet

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_SUM = re.compile(r"(?:SUM|AVERAGE|SUBTOTAL)\((?:\d+;)?\[\.\$?([A-Z]+)\$?\d+:\.\$?\1\$?\d+]\)$")
_MOST_REPEATS = MOST_BLANKS // 10  # of cells that are filled


def grids(archive: ZipFile) -> list[Grid]:
    found, sheet, number, repeated = [], Sheet("", True), 0, 0
    hidden_styles: set[str | None] = set()
    with archive.open("content.xml") as part:
        for _, element in iterparse(part):
            if element.tag == _TABLE + "table-row":
                count = _count(element, "number-rows-repeated")
                cells = _cells(element, number + 1, sheet)
                repeated += max(0, count * len(cells) - len(element))
                if repeated > _MOST_REPEATS:
                    raise PastLimit(f"it repeats more than the limit of {_MOST_REPEATS:,} cells")
                for row in range(number + 1, number + 1 + count) if cells else ():
                    sheet.add(row, cells)
                    if element.get(_TABLE + "visibility", "visible") != "visible":
                        sheet.origin.hidden.add(row)
                number += count
            elif element.tag == _TABLE + "table":
                sheet.origin.name = element.get(_TABLE + "name", "")
                sheet.origin.visible = element.get(_TABLE + "style-name", "") not in hidden_styles
                found.append(sheet.grid())
                sheet, number = Sheet("", True), 0
            elif element.tag == _STYLE + "style":
                if any(child.get(_TABLE + "display") == "false" for child in element):
                    hidden_styles.add(element.get(_STYLE + "name"))
            else:
                continue
            element.clear()
    return found


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(_TABLE + name, 1)))


def _cells(row: Element, number: int, sheet: Sheet) -> dict[int, Any]:
    cells, place = {}, 0
    for cell in row:
        count = _count(cell, "number-columns-repeated")
        value = _value(cell) if cell.tag == _TABLE + "table-cell" else ""
        if not isinstance(value, str) or value.strip():
            if place + count > 16_384:
                raise PastLimit(f"row {number} has more than the limit of 16,384 columns")
            cells.update(dict.fromkeys(range(place, place + count), value))
            sheet.merge(place, number, number + _count(cell, "number-rows-spanned") - 1)
            total = _SUM.search(cell.get(_TABLE + "formula", ""))
            if total and place < 26 and total[1] == chr(65 + place):
                sheet.origin.sums.add(number)
        place += count
    return cells


def _value(cell: Element) -> Any:
    kind, formula = cell.get(_OFFICE + "value-type"), cell.get(_TABLE + "formula")
    text = "\n".join(_text(each) for each in cell if each.tag == _TEXT + "p")
    if formula and (text.startswith(("#", "Err:")) or not (kind or text)):
        return text or Uncalculated(formula.partition(":")[2] or formula)
    if kind in ("float", "percentage", "currency"):
        return float(cell.get(_OFFICE + "value", "nan"))
    if kind == "date":
        stamp = cell.get(_OFFICE + "date-value", "")
        return date.fromisoformat(stamp) if len(stamp) == 10 else datetime.fromisoformat(stamp[:19])
    if kind == "time" and (seconds := seconds_of(cell.get(_OFFICE + "time-value"))) < 1e10:
        span = timedelta(seconds=seconds)
        return span if span.days else (datetime.min + span).time()
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    return text or cell.get(_OFFICE + "string-value", "")


def _text(element: Element) -> str:
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " " * min(int(element.get(_TEXT + "c", 1)), 100)
    return (element.text or "") + "".join(_text(each) + (each.tail or "") for each in element)
