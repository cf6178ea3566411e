"""A problem as a table, with a row for each job."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._base.clock import date_texts, to_dates
from .columns import Columns, assemble
from .fields import DELAY, FIELDS, FLAG

if TYPE_CHECKING:
    from .problem import Problem

_SHORT_UNITS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "d", "weeks": "wk"}


def job_names(problem: Problem) -> NDArray[Any]:
    return np.arange(len(problem)) if problem.names is None else problem.names


def job_table(problem: Problem) -> Columns:
    columns = {"job": job_names(problem), **field_columns(problem)}
    return assemble(columns, problem.start, problem.unit, problem._carried)


def field_columns(problem: Problem) -> Columns:
    """By heading: each field that a table of jobs can hold."""
    columns = {}
    for name, field in FIELDS.items():
        values = getattr(problem, name) if field.heading else None
        if values is not None and field.kind is FLAG:
            values = np.where(values, "yes", "no")
        elif values is not None and name == "precedences":
            values = _predecessors(problem)
        elif values is not None and name == "cost_curve":
            values = np.array([_curve_text(problem, each) for each in values], object)
        if values is not None:
            columns[field.heading] = values
    return columns


def _curve_text(problem: Problem, points: NDArray[Any] | None) -> str | None:
    """Such as "8=0; 16=100". With a start, the times are dates."""
    if points is None:
        return None
    times = points[:, 0].tolist()
    if problem.start is not None and problem.unit is not None:
        times = date_texts(to_dates(problem.start, problem.unit, points[:, 0]), False)
    pairs = zip(times, points[:, 1].tolist(), strict=True)
    return "; ".join(f"{_plain(time)}={_plain(cost)}" for time, cost in pairs)


def _plain(value: object) -> str:
    return str(value).removesuffix(".0")


def _predecessors(problem: Problem) -> NDArray[Any]:
    """Such as "OP10+12h; OP11"."""
    names, lists = job_names(problem).tolist(), list[list[str]]([] for _ in range(len(problem)))
    arcs, unit = problem._rules.arcs.tolist(), _SHORT_UNITS.get(problem.unit or "", "")
    delays = problem._given.get(DELAY, np.zeros(len(arcs))).tolist()
    for (before, after), delay in zip(arcs, delays, strict=True):
        lag = f"+{_plain(delay)}{unit}" if delay else ""
        lists[after].append(_quoted(str(names[before])) + lag)
    return np.array(["; ".join(each) or None for each in lists], object)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if ";" in name or '"' in name else name
