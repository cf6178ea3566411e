"""Excel's binary workbooks, xls and xlsb.

The library that reads them aborts its process when a stray cell asks for more memory than there
is. So it gets a process of its own.
"""

import pickle
import subprocess
import sys

from ..._base.extras import require
from ..tables.grid import MOST_BLANKS, Grid
from .sheets import Sheet

_READER = f"""
import io, pickle, sys
sys.path[:] = sys.argv[1:]
import python_calamine as calamine
book, found = calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), []
for about in book.sheets_metadata:
    sheet = book.get_sheet_by_name(about.name)
    if sheet.height * sheet.width > {MOST_BLANKS}:
        sys.exit("a sheet spans more than the limit of {MOST_BLANKS:,} cells")
    rows = [(k, row) for k, row in enumerate(sheet.to_python(), 1) if row.count("") < len(row)]
    visible = about.visible == calamine.SheetVisibleEnum.Visible
    found.append((about.name, visible, sheet.start or (0, 0), rows, sheet.merged_cell_ranges or []))
sys.stdout.buffer.write(pickle.dumps(found))
"""


def grids(data: bytes) -> list[Grid]:
    require("python_calamine", "excel", "Reading a binary workbook")
    command = [sys.executable, "-I", "-c", _READER, *filter(None, sys.path)]
    ended = subprocess.run(command, input=data, capture_output=True)
    if ended.returncode:
        cause = ended.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        if ended.returncode != 1:
            cause = "it needs too much memory. Is there a stray cell far from the table?"
        raise ValueError(f"the workbook cannot be read: {cause} Saved as .xlsx, it may be.")
    found = []
    for name, visible, (top, left), rows, merges in pickle.loads(ended.stdout):
        sheet = Sheet(name, visible)
        for number, row in rows:
            sheet.add(top + number, {k: x for k, x in enumerate(row, left) if str(x).strip()})
        for (first, place), (last, _) in merges:
            sheet.merge(place, first + 1, last + 1)
        found.append(sheet.grid())
    return found
