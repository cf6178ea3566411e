"""The call that writes. The writers themselves load on first use, to keep `import smtwt` quick."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._base.checks import shown
from .._data.matching import unpacked
from .._data.problem import Problem
from .._data.schedule import Schedule
from .._io.files import FilePath, check_output, replacing

if TYPE_CHECKING:
    from .._assign.assignment import Assignment

SUFFIXES = ".csv", ".tsv", ".xlsx", ".json", ".html"


def write(item: "Problem | Schedule | Sequence[Schedule] | Assignment", path: FilePath) -> None:
    """Save a plan, an assignment or a list of machines' plans, or a problem, whole or not at all.

    .json holds everything, and reads back equal. .csv, .tsv and .xlsx have a row for each job, and
    read back as the same orders in the same unit. Of those, only .xlsx holds the setups, the proof
    and the marks. .html is a page for people, with a summary, a chart, a table, and dispatch lists
    to print. `read_plan` reads a plan back from all but that.
    """
    _write(unpacked(item), path)


def _write(item: Problem | Schedule | Sequence[Schedule], path: FilePath) -> None:
    import json

    from .._io.formats.documents import document, plans_document
    from .delimited import write_text
    from .figures import Figures, on_one_clock
    from .page import page
    from .saved_tables import setup_rows, table_for
    from .workbook import workbook

    several = isinstance(item, list | tuple) and item and all(isinstance(x, Schedule) for x in item)
    if not several and not isinstance(item, Problem | Schedule):
        raise TypeError(
            f"write takes a Problem, a Schedule, a Result or a list of plans, got {shown(item)}"
        )
    suffix = check_output(path, SUFFIXES)
    with replacing(path) as draft:
        if suffix == ".json":
            content = (
                document(item) if isinstance(item, Problem | Schedule) else plans_document(item)
            )
            draft.write_text(json.dumps(content) + "\n", "utf-8")
            return
        item = [item] if isinstance(item, Schedule) else item
        if suffix == ".html":
            if isinstance(item, Problem):
                raise ValueError("a page shows a plan: solve the problem first")
            draft.write_bytes(page(item).encode())
            return
        table = table_for(item)
        if suffix == ".xlsx" and isinstance(item, Problem):
            draft.write_bytes(workbook(table, [], item.unit))
        elif suffix == ".xlsx" and not isinstance(item, Problem):
            unit, figures = (
                (item[0].problem.unit, Figures(item)) if on_one_clock(item) else (None, None)
            )
            draft.write_bytes(workbook(table, setup_rows(item, table), unit, figures))
        else:  # the byte-order mark tells Excel that it is UTF-8
            with open(draft, "w", encoding="utf-8-sig", errors="replace", newline="") as file:
                write_text(table, file, "\t" if suffix == ".tsv" else ",")
