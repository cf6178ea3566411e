"""A table as CSV or TSV."""

import csv
from typing import Any, TextIO

from .._data.columns import Columns, plain_values


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would take for a formula gets its mark for text."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if not isinstance(value, str) or not value.lstrip().startswith(("=", "+", "-", "@")):
        return value
    return value if value[1:].replace(".", "", 1).isdigit() and value[0] == "-" else "'" + value


def write_text(table: Columns, file: TextIO, separator: str = ",", line_end: str = "\r\n") -> None:
    columns = [map(_inert, plain_values(name, values)) for name, values in table.items()]
    writer = csv.writer(file, delimiter=separator, lineterminator=line_end)
    writer.writerow(map(_inert, table))
    writer.writerows(zip(*columns, strict=True))
