"""A table as an Excel workbook."""

from datetime import datetime
from pathlib import Path

from .._base.extras import require
from .._data.columns import Columns, plain_values

EXCEL_ROWS = 1_048_575


def write_workbook(table: Columns, path: Path) -> None:
    if len(table["job"]) > EXCEL_ROWS:
        raise ValueError(f"a sheet holds at most {EXCEL_ROWS:,} jobs: write a .csv")
    xlsxwriter = require("xlsxwriter", "excel", "Writing a workbook")
    with open(path, "wb") as file:
        book = xlsxwriter.Workbook(file)
        sheet, bold = book.add_worksheet("Plan"), book.add_format({"bold": True, "bottom": 1})
        day, moment = (book.add_format({"num_format": f"yyyy-mm-dd{t}"}) for t in ("", " hh:mm"))
        for place, (name, values) in enumerate(table.items()):
            cells, dated = plain_values(name, values), values.dtype.kind == "M"
            longest = max(len(str(each)) for each in [name, *cells[:1000]])
            sheet.set_column(place, place, min(longest, 12 if values.dtype.kind == "f" else 40) + 3)
            sheet.write_string(0, place, name, bold)
            for row, value in enumerate(cells, 1):
                if dated:
                    style = day if len(value) == 10 else moment
                    sheet.write_datetime(row, place, datetime.fromisoformat(value), style)
                elif isinstance(value, str):
                    sheet.write_string(row, place, value)
                elif value is not None:
                    sheet.write(row, place, value)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        book.close()
