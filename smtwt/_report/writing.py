"""Writes plans and problems, whole or not at all."""

import json

from .._base.checks import shown
from .._data.columns import Columns
from .._data.problem import Problem, job_table
from .._data.schedule import Schedule, plan
from .._io.files import FilePath, check_output, replacing
from .._io.formats.documents import document
from .delimited import write_text
from .workbook import write_workbook

SUFFIXES = ".csv", ".tsv", ".xlsx", ".json"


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
            write_workbook(table_for(item), draft)
        else:  # the byte-order mark tells Excel that it is UTF-8
            with open(draft, "w", encoding="utf-8-sig", errors="replace", newline="") as file:
                write_text(table_for(item), file, "\t" if suffix == ".tsv" else ",")


def table_for(item: Problem | Schedule) -> Columns:
    if isinstance(item, Schedule):
        return plan(item)
    if item.setup is not None or item.initial_setup is not None:
        raise ValueError("a table of jobs cannot hold setups: save the problem as .json")
    return job_table(item)
