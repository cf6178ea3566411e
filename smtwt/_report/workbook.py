"""A plan, or a table of jobs, as an Excel workbook."""

import io
from datetime import datetime
from functools import cache
from typing import Any

import numpy as np

from .._base.extras import require
from .._base.text import width
from .._data.columns import (
    LAST_COLUMNS,
    SETUPS_SHEET,
    SUMMARY_SHEET,
    Columns,
    plain_values,
    with_unit,
)  # fmt: skip
from .._io.records import packed
from .._words.headings import role_of
from .change_cells import change_look
from .figures import Figures
from .summary_sheet import fill_summary
from .text_cells import write_text

EXCEL_ROWS = 1_048_575
EXCEL_BEGINS = "1900-03-01"  # its dates before then are missing or wrong
LONGEST_TEXT = 32_767
WIDEST, PAGE_WIDTH = 40, 170  # characters: of a column, and of what is printed
_HEADING = {
    "bold": True,
    "bg_color": "#26415e",
    "font_color": "white",
    "text_wrap": True,
    "valign": "vcenter",
}
_MOSTLY_NONE = "tardiness", "earliness", "cost", "setup", "paused"  # where 0 shows as a dash
_RULED = {"bottom": 1, "bottom_color": "#d0d5db"}
_LATE, _LATENESS = {"bg_color": "#fde9e7"}, {"bold": True, "font_color": "#b3261e"}
_LEFT_OUT = {"bg_color": "#eceff2", "italic": True}
RUNS, IS_LATE, IS_LEFT_OUT = range(3)  # how a row is marked


class Book:
    def __init__(self, file: io.BytesIO) -> None:
        xlsxwriter = require("xlsxwriter", "excel", "Writing a workbook")
        self.own = xlsxwriter.Workbook(file, {"in_memory": True, "use_zip64": True})
        self._format = cache(lambda items: self.own.add_format(dict(items)))

    def style(self, **properties: Any) -> Any:
        return self._format(tuple(properties.items()))

    def sheet(self, name: str, landscape: bool) -> Any:
        """It prints on pages one wide."""
        sheet = self.own.add_worksheet(name)
        (sheet.set_landscape if landscape else sheet.set_portrait)()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet


def workbook(
    table: Columns, setups: list[list[Any]], unit: str | None, figures: Figures | None = None
) -> bytes:
    """It is built in memory, so that a full disk leaves no pieces behind."""
    if len(table["job"]) > EXCEL_ROWS:
        raise ValueError(f"a sheet holds at most {EXCEL_ROWS:,} jobs: write a .csv")
    book = Book(file := io.BytesIO())
    names = sorted(
        table, key=lambda name: name != "job" and role_of(name) not in ("machine", "family")
    )
    _fill_plan(book, {name: table[name] for name in names}, unit)
    if figures is not None:
        fill_summary(sheet := book.sheet(SUMMARY_SHEET, False), book.style, figures)
        for row, text in enumerate(packed(figures.plans), sheet.dim_rowmax + 1):
            sheet.write_string(row, 0, text)
            sheet.set_row(row, options={"hidden": True})
    if 1 < len(setups) <= EXCEL_ROWS:
        sheet = book.sheet(SETUPS_SHEET, False)
        sheet.set_column(0, 3, 18)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        for row, cells in enumerate(setups):
            for place, value in enumerate(cells):
                _put(
                    sheet,
                    row,
                    place,
                    value,
                    setups[0][place],
                    None if row else book.style(**_HEADING),
                )
    book.own.close()
    return file.getvalue()


def _look_of(name: str, values: Any, cells: list[Any]) -> tuple[dict[str, Any], int]:
    """The format of a column's cells, and how many characters they take."""
    if values.dtype.kind == "M":
        seconds = ":ss" * any(len(each or "") > 16 for each in cells)  # a CSV saves what is shown
        look = {"num_format": "ddd yyyy-mm-dd hh:mm" + seconds, "align": "left", "indent": 1}
        return look, 21 + len(seconds)
    if values.dtype.kind not in "if" or name == "job":
        sample = (cells if len(cells) < 2000 else cells[:: len(cells) // 1000]) or [""]
        colour = {"font_color": "#7a8490"} if name in LAST_COLUMNS else {}
        return colour, max(width(str(each)) for each in sample)
    sizes = np.abs(values[~np.isnan(values)])
    if (sizes % 1 == 0).all():
        return {"num_format": "#,##0"}, len(f"{sizes.max(initial=0):,.0f}")
    if sizes[sizes > 0].min() < 0.01:
        return {}, 11
    return {"num_format": "#,##0.00"}, len(f"{sizes.max():,.2f}")


def _marks(table: Columns) -> list[int]:
    marks = np.full(len(table["job"]), RUNS)
    if "tardiness" in table and table["tardiness"].dtype.kind in "if":  # so it is a plan
        marks[table["tardiness"] > 0] = IS_LATE
        marks[[each is None for each in plain_values("start", table["start"])]] = IS_LEFT_OUT
    return list(map(int, marks))


def _fill_plan(book: Book, table: Columns, unit: str | None) -> None:
    sheet, count, widths = book.sheet("Plan", True), len(table["job"]), []
    marks = _marks(table)
    for place, (name, values) in enumerate(table.items()):
        cells, dated = plain_values(name, values), values.dtype.kind == "M"
        heading = with_unit(name, unit) if values.dtype.kind in "if" else name
        look, longest = _look_of(name, values, cells)
        look |= _RULED
        if name in _MOSTLY_NONE and "num_format" in look:
            look["num_format"] = "{0};-{0};\\-".format(look["num_format"])
        looks = [look, look | _LATE | (_LATENESS if name == "tardiness" else {}), look | _LEFT_OUT]
        styles = [book.style(**each) for each in looks]
        days = [book.style(**each | {"num_format": "ddd yyyy-mm-dd"}) for each in looks]
        words = max(map(width, heading.replace("(per ", "(per_").split()), default=0)
        widths.append(min(max(longest + 1, words + 3, width(heading) // 2 + 4), WIDEST) + 1)
        sheet.set_column(place, place, widths[-1])
        _put(sheet, 0, place, heading, name, book.style(**_HEADING))
        for row, (value, mark) in enumerate(zip(cells, marks, strict=True), 1):
            if dated and value is not None and value >= EXCEL_BEGINS:
                style = (days if len(value) == 10 else styles)[mark]
                sheet.write_datetime(row, place, datetime.fromisoformat(value), style)
            elif name == "change" and value:
                _put(sheet, row, place, value, name, book.style(**looks[mark] | change_look(value)))
            elif value is not None or mark != RUNS:
                _put(sheet, row, place, value, name, styles[mark])
    printed = sum(
        total <= PAGE_WIDTH and name not in LAST_COLUMNS
        for name, total in zip(table, np.cumsum(widths), strict=True)
    )
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, count, len(table) - 1)
    sheet.repeat_rows(0)
    sheet.print_area(0, 0, count, printed - 1)


def _put(sheet: Any, row: int, place: int, value: Any, heading: str, style: Any = None) -> None:
    if isinstance(value, str):
        if len(value) > LONGEST_TEXT:
            raise ValueError(
                f"row {row + 1}, column {heading[:60]!r} has {len(value):,} characters, and a cell "
                f"holds at most {LONGEST_TEXT:,}: write a .csv or .json"
            )
        write_text(sheet, row, place, value, style)
    else:
        sheet.write(row, place, value, style)
