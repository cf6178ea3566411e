"""Writes plans and problems, whole or not at all."""

import csv
import json
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, TextIO

from .._base.checks import shown
from .._base.extras import require
from .._data.columns import Columns, job_table, plain_values, plan
from .._data.problem import Problem
from .._data.schedule import Schedule
from .._io.formats.documents import document
from .._io.settings import FilePath

SUFFIXES = ".csv", ".tsv", ".xlsx", ".json"
EXCEL_ROWS = 1_048_575


def write(item: Problem | Schedule, path: FilePath) -> None:
    """Save a plan or a problem as .csv, .tsv, .xlsx or .json.

    JSON holds everything, and reads back equal. The others have a row for each job.
    """
    if not isinstance(item, Problem | Schedule):
        raise TypeError(f"write takes a Problem, a Schedule or a Result, got {shown(item)}")
    suffix = check_output(path, SUFFIXES)
    with replacing(path) as draft:
        if suffix == ".json":
            draft.write_text(json.dumps(document(item)) + "\n", "utf-8")
        elif suffix == ".xlsx":
            _write_workbook(table_for(item), draft)
        else:  # the byte-order mark tells Excel that it is UTF-8
            with open(draft, "w", encoding="utf-8-sig", errors="replace", newline="") as file:
                write_text(table_for(item), file, "\t" if suffix == ".tsv" else ",")


def table_for(item: Problem | Schedule) -> Columns:
    if isinstance(item, Schedule):
        return plan(item)
    if item.setup is not None or item.initial_setup is not None:
        raise ValueError("a table of jobs cannot hold setups: save the problem as .json")
    return job_table(item)


def check_output(path: FilePath, suffixes: Sequence[str]) -> str:
    """The suffix, if a file can be written there."""
    target = Path(path)
    if target.is_dir():
        raise ValueError(f"{path} is a folder, not a file")
    if target.suffix.lower() not in suffixes:
        raise ValueError(f"{path} must end in one of {', '.join(suffixes)}")
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise ValueError(f"{path} cannot be overwritten")
    if target.suffix.lower() == ".xlsx":
        require("xlsxwriter", "excel", "Writing a workbook")
    _new_draft(target).unlink()
    return target.suffix.lower()


def _new_draft(target: Path) -> Path:
    draft = target.resolve().with_name(f".smtwt-{secrets.token_hex(6)}{target.suffix}")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(target)) from None
    return draft


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only if all goes well."""
    target, draft = Path(path).resolve(), _new_draft(Path(path))
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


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


def _write_workbook(table: Columns, path: Path) -> None:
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
