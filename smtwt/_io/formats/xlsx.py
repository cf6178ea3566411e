"""Excel's workbooks (ECMA-376).

They are read here, and not by a library, since the fast ones show neither hidden rows nor error
cells nor formulas without a value, and allocate the whole rectangle up to a stray cell.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ..._base.clock import SECONDS
from ..cells.column import Uncalculated
from ..tables.grid import Grid
from ..words.headings import tokens
from ..words.measures import of_words
from .sheets import Sheet

_BUILT_IN = {
    "day": (*range(14, 18), *range(27, 32), 36, *range(50, 55), 57, 58),
    "moment": (22,),
    "clock": (*range(18, 22), 32, 33, 34, 35, 45, 47, 55, 56),
    "span": (46,),
}
_SUM = re.compile(r"\+?(?:SUM|AVERAGE|SUBTOTAL)\((?:\d+,)?\$?([A-Z]+)\$?(\d+):\$?\1\$?(\d+)\)")
_TRUE = "1", "true"


@lru_cache(256)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _elements(archive: ZipFile, path: str, *names: str) -> Iterator[Element]:
    """Each is cleared when the next is asked for."""
    with archive.open(path) as part:
        for _, element in iterparse(part):
            if _local(element.tag) in names:
                yield element
                element.clear()


def _relations(archive: ZipFile, path: str) -> Iterator[tuple[str, str, str]]:
    """The id, kind and path of each part that this one refers to."""
    folder, name = posixpath.split(path)
    for each in _elements(archive, posixpath.join(folder, "_rels", name + ".rels"), "Relationship"):
        target = posixpath.normpath(posixpath.join("/", folder, each.get("Target", "")))
        yield each.get("Id", ""), each.get("Type", "").rpartition("/")[2], target.lstrip("/")


def _text(element: Element) -> str:
    """Without the phonetic guides."""
    runs = (
        x
        for child in element
        for x in (
            [child] if _local(child.tag) == "t" else child if _local(child.tag) == "r" else ()
        )
    )
    text = "".join(each.text or "" for each in runs if _local(each.tag) == "t")
    return (
        re.sub("_x([0-9A-Fa-f]{4})_", lambda x: chr(int(x[1], 16)), text) if "_x" in text else text
    )


def _kind_of(code: str) -> str | None:
    """What a number format shows: a day, a moment, a clock or a span of time."""
    if re.search(r"\[(h+|m+|s+)]", code, re.I):
        return "span"
    letters = re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].|general|am/pm|e[-+]', "", code.lower())
    clock = "h" in letters or "s" in letters
    if "d" in letters or "y" in letters or ("m" in letters and not clock):
        return "moment" if clock else "day"
    return "clock" if clock else None


def _strikes(setting: Element) -> bool:
    return _local(setting.tag) == "strike" and setting.get("val", "1") in _TRUE


def _suffix(code: str) -> str:
    """The unit in a format such as 0.0 "kg"."""
    text = " ".join(re.findall(r'"([^"]*)"', code.partition(";")[0])).strip()
    measure = of_words(tokens(text))
    return text if (measure.unit or measure.mass) and not _kind_of(code) else ""


def _with_suffix(number: float, suffix: str) -> Any:
    measure = of_words(tokens(suffix))
    if measure.unit and not measure.per_time and not measure.pieces:
        return timedelta(seconds=number * SECONDS[measure.unit])
    return f"{number:.15g} {suffix}"


@lru_cache(4096)
def _place(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"{letters[:9]!r} is no column")
    return sum(26**power * (ord(letter) - 64) for power, letter in enumerate(letters[::-1])) - 1


class Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive, self._origin, self._uncalculated = archive, datetime(1899, 12, 30), False
        main = {kind: path for _, kind, path in _relations(archive, "")}["officeDocument"]
        related = list(_relations(archive, main))
        paths = {kind: path for _, kind, path in related}
        sheets = {name: path for name, kind, path in related if kind == "worksheet"}
        self._sheets = []
        for each in _elements(archive, main, "sheet", "workbookPr", "calcPr"):
            if each.get("date1904") in _TRUE:
                self._origin = datetime(1904, 1, 1)
            self._uncalculated |= each.get("fullCalcOnLoad") in _TRUE
            link = next((value for name, value in each.items() if _local(name) == "id"), "")
            if link in sheets:
                visible = each.get("state", "visible") == "visible"
                self._sheets.append((each.get("name", ""), visible, sheets[link]))
        present = {kind: path for kind, path in paths.items() if path in archive.namelist()}
        shared = present.get("sharedStrings")
        self._strings = list(map(_text, _elements(archive, shared, "si"))) if shared else []
        self._suffixes: dict[str | None, str] = {}  # by style: a unit that its format shows
        self._struck: set[str | None] = set()
        self._kinds = self._styles(present["styles"]) if "styles" in present else {}

    def _styles(self, path: str) -> dict[str | None, str]:
        """The styles that show times, by their number."""
        kinds: dict[str, str | None] = {str(k): x for x, known in _BUILT_IN.items() for k in known}
        formats: list[str] = []
        suffixes, struck = {}, set()
        for each in _elements(self._archive, path, "numFmts", "fonts", "cellXfs"):
            if _local(each.tag) == "fonts":
                struck = {str(k) for k, font in enumerate(each) if any(map(_strikes, font))}
            elif _local(each.tag) == "numFmts":
                suffixes = {x.get("numFmtId", ""): _suffix(x.get("formatCode", "")) for x in each}
                kinds |= {x.get("numFmtId", ""): _kind_of(x.get("formatCode", "")) for x in each}
            else:
                formats = [style.get("numFmtId", "") for style in each]
                self._struck = {str(k) for k, x in enumerate(each) if x.get("fontId") in struck}
        self._suffixes = {str(k): suffixes[x] for k, x in enumerate(formats) if suffixes.get(x)}
        return {str(k): kind for k, each in enumerate(formats) if (kind := kinds.get(each))}

    def grids(self) -> list[Grid]:
        return [self._grid(*each) for each in self._sheets]

    def _grid(self, name: str, visible: bool, path: str) -> Grid:
        sheet, number = Sheet(name, visible), 0
        self._zeros: dict[int, dict[int, str] | None] = {}  # by column, while no formula has more
        for element in _elements(self._archive, path, "row", "mergeCell"):
            if merged := re.fullmatch(r"([A-Z]+)(\d+):[A-Z]+(\d+)", element.get("ref", "")):
                sheet.merge(_place(merged[1]), int(merged[2]), int(merged[3]))
            elif _local(element.tag) == "row":
                number = int(element.get("r") or number + 1)
                sheet.add(number, cells := self._cells(element, number, sheet))
                if cells and (element.get("hidden") in _TRUE or element.get("ht") == "0"):
                    sheet.origin.hidden.add(number)
                if self._struck and 2 * sum(x.get("s") in self._struck for x in element) > len(
                    cells
                ):
                    sheet.origin.struck.add(number)
        for place, formulas in self._zeros.items():
            for index, formula in (formulas or {}).items():
                sheet.columns[place][index] = Uncalculated(formula)
        return sheet.grid()

    def _cells(self, row: Element, number: int, sheet: Sheet) -> dict[int, Any]:
        cells: dict[int, Any] = {}
        place = -1
        for cell in row:
            reference, kind, text, formula = cell.get("r"), cell.get("t"), None, None
            letters = reference.rstrip("0123456789") if reference else ""
            place = _place(letters) if letters else place + 1
            for child in cell:
                if (tag := _local(child.tag)) == "v":
                    text = child.text
                elif tag == "f":
                    formula = child.text or "..."
                elif tag == "is":
                    text, kind = _text(child), "str"
            value = self._value(text, kind, cell.get("s")) if text else ""
            if formula is not None:
                total = _SUM.fullmatch(formula)
                if total and total[1] == letters and int(total[3]) > int(total[2]):
                    sheet.origin.sums.add(number)
                if not text and kind != "str":
                    value = Uncalculated("=" + formula)
                elif (
                    self._uncalculated and (zeros := self._zeros.setdefault(place, {})) is not None
                ):
                    # Programs that cannot calculate save 0, and ask for a calculation on loading.
                    zeros[len(sheet.numbers)] = "=" + formula
                    self._zeros[place] = zeros if text == "0" else None
            if not isinstance(value, str) or value.strip():
                cells[place] = value
        return cells

    def _value(self, text: str, kind: str | None, style: str | None) -> Any:
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in _TRUE
        if kind == "d" and text[4:5] == "-":
            return datetime.fromisoformat(text[:19])
        if kind not in (None, "n"):
            return text
        number, shows = float(text), self._kinds.get(style or "0")
        if style in self._suffixes:
            return _with_suffix(number, self._suffixes[style])
        if shows is None or not 0 <= number < 2_900_000:
            return number
        span = timedelta(milliseconds=round(number * 86_400_000))
        if shows == "span" or number < (10_000 if shows == "clock" else 61):
            return (datetime.min + span).time() if shows != "span" and not span.days else span
        moment = self._origin + span
        return moment.date() if shows == "day" and number.is_integer() else moment
