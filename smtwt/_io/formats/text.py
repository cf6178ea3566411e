"""Text in any encoding and with any separator."""

import codecs
import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from ..settings import Settings, flag_for
from ..tables.headings import recognised
from ..tables.table import HEADER_WITHIN, Grid

MOST_ROWS = 5_000_000

_END = "\x01"  # a last row, which an open quote would swallow
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes, settings: Settings) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), settings.charset)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) / 5:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown charset {encoding!r}") from None
    except UnicodeDecodeError as error:
        # Western text has its accented letters one or two at a time.
        if encoding or re.search(rb"[\x80-\xff]{4}|[\x00\x81\x8d\x8f\x90\x9d]", data):
            line = data.count(b"\n", 0, error.start) + 1
            raise ValueError(
                f"line {line} is not {encoding or 'UTF-8'} text. "
                f"Name its encoding with {flag_for('charset', 'cp1251')}"
            ) from None
        text = data.decode("cp1252")
        settings.notes.append("The file is not UTF-8, and was read as Windows-1252 (--charset).")
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if not text.strip():
        raise ValueError("the file is empty")
    if "\x00" in text:
        raise ValueError("the file is neither text nor a workbook")
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + HEADER_WITHIN:
        raise ValueError(f"the file has more than the limit of {MOST_ROWS:,} rows")
    return text


def text_grid(text: str) -> Grid:
    """The separator is the one that shows most known headings, or else the commonest."""
    head = re.split(r"\r\n?|\n", text[:50_000])[:HEADER_WITHIN]

    def merit(separator: str) -> tuple[int, int]:
        cells = (line.replace('"', "").split(separator) for line in head)
        return max(map(recognised, cells)), sum(separator in line for line in head)

    separator = max("\t;,|", key=merit)
    reader = csv.reader(
        io.StringIO(f"{text}\n{_END}", newline=""),
        delimiter=separator,
        skipinitialspace=True,
        strict=False,
    )
    try:
        rows: list[Sequence[Any]] = list(map(tuple, reader))  # which spares the collector
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}. Is a quote left open?") from None
    if rows.pop() != (_END,):
        raise ValueError(f"row {len(rows) + 1} opens a quote that is never closed")
    if reader.line_num > len(rows) + 1:
        _refuse_open_quote(rows, separator)
    return Grid(rows, separator=separator)


def _refuse_open_quote(rows: list[Sequence[str]], separator: str) -> None:
    """A cell may hold line breaks, but one that holds whole rows has swallowed them."""
    for number, row in enumerate(rows, 1):
        for cell in row:
            lines = cell.splitlines()[1:]
            if any(line.count(separator) >= max(len(row) - 1, 2) for line in lines):
                raise ValueError(f"row {number} opens a quote that takes in the rows after it")
