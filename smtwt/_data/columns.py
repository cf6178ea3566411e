"""Problems and schedules as tables, with a row for each job."""

from collections.abc import Container, Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.clock import SECONDS, date_texts, to_dates
from .._base.text import cell, printable
from .fields import JOB, LENGTH, RATE, TIME, Kind, fields

# What a saved table adds, so that it reads back without flags.
UNIT_COLUMN, START_COLUMN = "time unit", "plan start"
OF_CALENDARS = "shifts", "closed", "open", "lateness"
_OF_COSTS = "setup_cost", "makespan_weight", "max_tardiness_weight", "setup_before_release"
SETTING_COLUMNS = {  # by the keyword of `read` that each stands for
    name: "plan " + name.replace("_", " ") for name in (*OF_CALENDARS, *_OF_COSTS)
}
FORBIDDEN_COLUMN = "plan forbidden changes"  # how many, lest they be lost unnoticed
RUNNING_COLUMN = "plan running"  # with a yes for the order that is on the machine at the start
OPTIONS_COLUMN = "plan settings"  # how the order list was read, as JSON
LAST_COLUMNS = (
    UNIT_COLUMN, START_COLUMN, *SETTING_COLUMNS.values(), FORBIDDEN_COLUMN, RUNNING_COLUMN,
    OPTIONS_COLUMN,
)  # fmt: skip
MACHINE_MARK = " (machine)"  # after a heading that does not say so itself
UNSAID = "see JSON"  # in one of those, for what a cell cannot hold
RESULTS = "start", "end", "tardiness", "earliness", "cost", "setup"  # which a plan computes
SETUPS_SHEET = "Setups"
SUMMARY_SHEET, SUMMARY_TITLE = "Summary", "Summary of the plan"  # which a reader passes over
PART_NAMES = {  # what people call each of `cost_parts`
    "lateness": "lateness",
    "earliness": "earliness",
    "penalties": "late penalties",
    "setups": "changeovers",
    "makespan": "makespan",
    "curves": "cost curves",
    "max_tardiness": "longest lateness",
    "rejections": "orders left out",
}

Columns = dict[str, NDArray[Any]]


def _headings(kind: Kind) -> list[str]:
    return [field.heading for field in fields(kind, scope=JOB).values()]


_DATES = "start", "end", *_headings(TIME)
_TIMES = *_DATES, "tardiness", "earliness", "setup", "paused", *_headings(LENGTH)
_RATES = _headings(RATE)
_DAY_ENDS = [field.heading for field in fields(TIME).values() if field.ends_day]


def with_unit(name: str, unit: str | None) -> str:
    """The heading for one of our own columns of numbers."""
    if unit is None or name not in (*_TIMES, *_RATES):
        return name
    return f"{name} ({unit})" if name in _TIMES else f"{name} (per {unit[:-1]})"


def without_unit(heading: str) -> str:
    name = heading.partition(" (")[0]
    return name if any(heading.strip() == with_unit(name, unit) for unit in SECONDS) else heading


def are_old_results(headings: Container[str]) -> bool:
    """Whether those of `RESULTS` among some carried columns are what an earlier plan computed."""
    return "tardiness" in headings and any(name in headings for name in ("start", "end", "cost"))


def assemble(
    columns: Mapping[str, NDArray[Any] | None],
    start: datetime | None,
    unit: str | None,
    extra: Mapping[str, Sequence[Any]] | None,
) -> Columns:
    """Times become dates if there is a start, and the caller's own columns follow."""
    table = {name: values for name, values in columns.items() if values is not None}
    if start is not None and unit is not None:
        for name in table.keys() & _DATES:
            table[name] = to_dates(start, unit, table[name])
    for name, values in (extra or {}).items():
        while name in table:
            name += " (input)"
        table[name] = np.fromiter(values, object, len(values))
    return table


def plain_values(name: str, values: NDArray[Any]) -> list[Any]:
    """A column as numbers, text and None."""
    if values.dtype.kind == "M":
        return date_texts(values, name in _DAY_ENDS)
    if values.dtype.kind in "fO" and (missing := values != values).any():
        values = np.where(missing, np.array(None), values)
    cells: list[Any] = values.tolist()
    return cells


def rows_of(columns: Columns, most: int | None = None) -> list[list[str]]:
    """A header and the rows, or the first and last of them if there are over `most`."""
    count = len(columns["job"])
    half = most // 2 if most and count > most else 0
    chosen = np.r_[:half, count - half : count] if half else slice(None)
    texts = [map(cell, plain_values(name, values[chosen])) for name, values in columns.items()]
    body = list(map(list, zip(*texts, strict=True)))
    if half:
        body.insert(half, ["..."] + [""] * (len(columns) - 1))
    return [list(map(printable, columns)), *body]
