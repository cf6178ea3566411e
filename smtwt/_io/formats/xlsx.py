"""Excel's workbooks (ECMA-376).

They are read here, and not by a library, since the fast ones show neither hidden rows nor error
cells nor formulas without a value, and allocate the whole rectangle up to a stray cell.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element

from ..tables.grid import Grid
from .cell_meanings import Cell, IsoTime, Style, StyledSheet, place_of
from .number_formats import CLOCK, DAY, MOMENT, ORIGIN, SPAN, number_format
from .packages import Package, local

# 34, 35, 55 and 56 are dates in Japanese and Korean, and times in Chinese. DAY reads both.
_BUILT_IN = {
    DAY: (*range(14, 18), *range(27, 32), 34, 35, 36, *range(50, 59), *range(71, 75), 81),
    MOMENT: (22, 77),
    CLOCK: (*range(18, 22), 32, 33, 45, 47, 75, 76, 78, 80),
    SPAN: (46, 79),
}
_TRUE = "1", "true"
_UNSTYLED = Style()


def _relations(package: Package, path: str) -> Iterator[tuple[str, str, str]]:
    """The id, kind and path of each part that this one refers to."""
    folder, name = posixpath.split(path)
    for each in package.elements(posixpath.join(folder, "_rels", name + ".rels"), "Relationship"):
        target = posixpath.join("/", folder, each.get("Target", "").replace("\\", "/"))
        kind = each.get("Type", "").rpartition("/")[2]
        yield each.get("Id", ""), kind, posixpath.normpath(target).lstrip("/")


def _unescaped(text: str) -> str:
    """_x000D_ stands for a unit of UTF-16."""
    if "_x" not in text:
        return text
    units = re.sub("_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _text(element: Element) -> str:
    """Without the phonetic guides."""
    runs = (x for child in element for x in (child if local(child.tag) == "r" else [child]))
    return _unescaped("".join(each.text or "" for each in runs if local(each.tag) == "t"))


def _strikes(setting: Element) -> bool:
    return local(setting.tag) == "strike" and setting.get("val", "1") in _TRUE


def _styles(package: Package, path: str) -> dict[str | None, Style]:
    """By their number."""
    codes = {str(number): code for code, known in _BUILT_IN.items() for number in known}
    struck, uses = set(), []
    for each in package.elements(path, "numFmts", "fonts", "cellXfs"):
        if local(each.tag) == "fonts":
            struck = {str(k) for k, font in enumerate(each) if any(map(_strikes, font))}
        elif local(each.tag) == "numFmts":
            codes |= {x.get("numFmtId", ""): x.get("formatCode", "") for x in each}
        else:
            uses = [(x.get("numFmtId", ""), x.get("fontId")) for x in each]
    return {
        str(number): Style(number_format(codes.get(code, "General")), font in struck)
        for number, (code, font) in enumerate(uses)
    }


class Workbook:
    def __init__(self, package: Package) -> None:
        self._package, self._origin, self._stale = package, ORIGIN, False
        main = {kind: path for _, kind, path in _relations(package, "")}["officeDocument"]
        related = list(_relations(package, main))
        sheets = {name: path for name, kind, path in related if kind == "worksheet"}
        self._sheets = []
        for each in package.elements(main, "sheet", "workbookPr", "calcPr"):
            if each.get("date1904") in _TRUE:
                self._origin = datetime(1904, 1, 1)
            self._stale |= each.get("fullCalcOnLoad") in _TRUE
            link = next((value for name, value in each.items() if local(name) == "id"), "")
            if link in sheets:
                visible = each.get("state", "visible") == "visible"
                self._sheets.append((_unescaped(each.get("name", "")), visible, sheets[link]))
        paths = {kind: path for _, kind, path in related if path in package}
        shared = paths.get("sharedStrings")
        self._strings = list(map(_text, package.elements(shared, "si"))) if shared else []
        self._styles = _styles(package, paths["styles"]) if "styles" in paths else {}

    def grids(self) -> list[Grid]:
        return [self._grid(*each) for each in self._sheets]

    def _grid(self, name: str, visible: bool, path: str) -> Grid:
        sheet, number = StyledSheet(name, visible, self._origin, self._stale), 0
        for element in self._package.elements(path, "row", "mergeCell"):
            if merged := re.fullmatch(r"([A-Z]+)(\d+):[A-Z]+(\d+)", element.get("ref", "")):
                sheet.merge(place_of(merged[1]), int(merged[2]), int(merged[3]))
            elif local(element.tag) == "row":
                number = int(element.get("r") or number + 1)
                hidden = element.get("hidden") in _TRUE or element.get("ht") == "0"
                sheet.add_row(number, self._cells(element), hidden)
        return sheet.grid()

    def _cells(self, row: Element) -> Iterator[Cell]:
        place = -1
        for cell in row:
            reference, kind, text, formula = cell.get("r"), cell.get("t"), None, None
            letters = reference.rstrip("0123456789") if reference else ""
            place = place_of(letters) if letters else place + 1
            for child in cell:
                if (tag := local(child.tag)) == "v":
                    text = child.text
                elif tag == "f":
                    formula = child.text or "..."
                elif tag == "is":
                    text, kind = _text(child), "inlineStr"
            value = self._value(text, kind) if text else "" if kind == "str" else None
            yield place, value, self._styles.get(cell.get("s", "0"), _UNSTYLED), formula

    def _value(self, text: str, kind: str | None) -> float | bool | str:
        if kind in (None, "n"):
            return float(text)
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in _TRUE
        return IsoTime(text) if kind == "d" else _unescaped(text) if kind == "str" else text
