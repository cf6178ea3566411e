"""An order list as CSV: a header, and a row for each job."""

import csv
import io
import math
import re

from .._problem import Problem

HEADINGS = {
    "p": ("p", "duration", "processing time"),
    "w": ("w", "weight"),
    "d": ("d", "due", "due date"),
    "release": ("release",),
    "earliness_weight": ("earliness weight",),
    "names": ("job", "name", "order", "id"),
}


def read_table(text: str) -> Problem:
    reader = csv.reader(io.StringIO(text, newline=""))
    try:
        rows = [(reader.line_num, row) for row in reader if any(map(str.strip, row))]
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}") from None
    if not rows:
        raise ValueError("the file has no header")
    (_, header), *body = rows
    for line, row in body:
        if len(row) != len(header):
            raise ValueError(f"line {line} has {len(row)} cells, but the header has {len(header)}")
    columns = _columns(header)
    names = columns.pop("names", None)
    values = {
        field: [_number(row[column], field, line, header[column]) for line, row in body]
        for field, column in columns.items()
    }
    return Problem(**values, names=None if names is None else [row[names] for _, row in body])


def _columns(header: list[str]) -> dict[str, int]:
    """The column for each argument of `Problem`."""
    headings = [re.sub(r"[\s_]+", " ", cell).strip().lower() for cell in header]
    columns = {}
    for field, usual in HEADINGS.items():
        found = [column for column, heading in enumerate(headings) if heading in usual]
        if len(found) > 1 and field != "names":
            raise ValueError(
                f"columns {header[found[0]]!r} and {header[found[1]]!r} both give {field}"
            )
        if found:
            columns[field] = found[0]
        elif field in ("p", "w", "d"):
            raise ValueError(f"no column is headed {' or '.join(map(repr, usual))}: got {header}")
    return columns


def _number(cell: str, field: str, line: int, heading: str) -> float:
    try:
        value = float(cell)
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or (value < 0 and field != "d"):
        wanted = "not be negative" if value < 0 else "be a number"
        raise ValueError(f"line {line}, column {heading!r} must {wanted}, got {cell!r}")
    return value
