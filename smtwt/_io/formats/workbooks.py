"""Spreadsheets, after a check that they fit in memory."""

import io
import re
import zipfile
import zlib

from ..._base.extras import require
from ..files import LARGEST_FILE
from ..tables.table import Grid

MOST_CELLS = 30_000_000  # in the rectangle that a sheet uses


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets(data: bytes) -> list[Grid]:
    calamine = require("python_calamine", "excel", "Reading a workbook")
    if data.startswith(b"PK"):
        _check_size(data)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            Grid(book.get_sheet_by_name(name).to_python(skip_empty_area=False), name)
            for name in book.sheet_names
        ]
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # the library's panics are not Exceptions
        raise ValueError(f"the workbook cannot be read: {error}") from None


def _check_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(item.file_size for item in archive.infolist()) > LARGEST_FILE:
                raise ValueError(
                    f"the workbook unpacks to more than the limit of {LARGEST_FILE // 10**6} MB"
                )
            for item in archive.infolist():
                with archive.open(item) as part:  # fails if it is larger than it says
                    content = part.read(item.file_size + 1)
                area = _ods_area if item.filename == "content.xml" else _xlsx_area
                if area(content) > MOST_CELLS:
                    raise ValueError(
                        f"a sheet spans more than the limit of {MOST_CELLS:,} cells. "
                        "Is there a stray cell far from the table?"
                    )
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise ValueError(f"the workbook is damaged: {error}") from None


def _xlsx_area(content: bytes) -> int:
    """Only references far down or far to the right can matter."""
    rows = re.findall(rb' r="[A-Z]{0,3}(\d{7,12})"', content) + re.findall(
        rb' r="[A-Z]+(\d{1,6})"', content[-2000:]
    )
    wide = {letters.decode() for letters in re.findall(rb' r="([A-Z]{2,6})\d', content)}
    columns = (sum(26**k * (ord(c) - 64) for k, c in enumerate(name[::-1])) for name in wide)
    return max(map(int, rows), default=1) * max(columns, default=26)


def _ods_area(content: bytes) -> int:
    if not re.search(rb'repeated="\d{3}', content):
        return 0
    row = column = height = width = 0
    for kind, attributes in re.findall(rb"<table:(table-row|table-cell|table) ([^>]*)", content):
        repeated = re.search(rb'repeated="(\d{1,12})', attributes)
        count = int(repeated[1]) if repeated else 1
        if kind != b"table-cell":
            row, column = row + count if kind == b"table-row" else 0, 0
        else:
            column += count
            if b"value-type" in attributes:
                height, width = max(height, row), max(width, column)
    return height * width
