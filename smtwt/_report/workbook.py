"""A table as an Excel workbook."""

import io
from datetime import datetime
from typing import Any

from .._base.extras import require
from .._data.columns import Columns, plain_values

EXCEL_ROWS = 1_048_575
LONGEST_TEXT = 32_767


def workbook(table: Columns, setups: list[list[Any]]) -> bytes:
    """It is built in memory, so that a full disk leaves no pieces behind."""
    if len(table["job"]) > EXCEL_ROWS:
        raise ValueError(f"a sheet holds at most {EXCEL_ROWS:,} jobs: write a .csv")
    xlsxwriter, file = require("xlsxwriter", "excel", "Writing a workbook"), io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True, "use_zip64": True})
    sheet, bold = book.add_worksheet("Plan"), book.add_format({"bold": True, "bottom": 1})
    day, moment = (book.add_format({"num_format": f"yyyy-mm-dd{t}"}) for t in ("", " hh:mm"))
    for place, (name, values) in enumerate(table.items()):
        cells, dated = plain_values(name, values), values.dtype.kind == "M"
        longest = max(len(str(each)) for each in [name, *cells[:1000]])
        sheet.set_column(place, place, min(longest, 12 if values.dtype.kind == "f" else 40) + 3)
        _put(sheet, 0, place, name, name, bold)
        for row, value in enumerate(cells, 1):
            if dated and value is not None:
                style = day if len(value) == 10 else moment
                sheet.write_datetime(row, place, datetime.fromisoformat(value), style)
            else:
                _put(sheet, row, place, value, name)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    if 1 < len(setups) <= EXCEL_ROWS:
        sheet = book.add_worksheet("Setups")
        sheet.set_column(0, 3, 18)
        for row, cells in enumerate(setups):
            for place, value in enumerate(cells):
                _put(sheet, row, place, value, setups[0][place], None if row else bold)
    book.close()
    return file.getvalue()


def _put(sheet: Any, row: int, place: int, value: Any, heading: str, style: Any = None) -> None:
    if isinstance(value, str):
        if len(value) > LONGEST_TEXT:
            raise ValueError(
                f"row {row + 1}, column {heading[:60]!r} has {len(value):,} characters, and a cell "
                f"holds at most {LONGEST_TEXT:,}: write a .csv or .json"
            )
        sheet.write_string(row, place, value, style)
    elif value is not None:
        sheet.write(row, place, value)
