"""A schedule as a table, with a row for each job in running order."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._base.clock import date_texts, to_dates

if TYPE_CHECKING:
    from .problem import Problem
    from .schedule import Schedule

Columns = dict[str, NDArray[Any]]


def job_names(problem: "Problem") -> NDArray[Any]:
    return np.arange(len(problem)) if problem.names is None else problem.names


def setup_times(schedule: "Schedule") -> NDArray[Any] | None:
    """By job: the setup before it."""
    problem, order = schedule.problem, schedule.sequence
    if problem.setup is None and problem.initial_setup is None:
        return None
    kinds = order if problem.family is None else problem.family[order]
    times = np.zeros(len(order))
    if problem.setup is not None:
        between = problem.setup[kinds[:-1], kinds[1:]] if problem.setup.ndim else problem.setup
        times[order[1:]] = between
    if problem.initial_setup is not None:
        first = problem.initial_setup
        times[order[:1]] = first[kinds[:1]] if first.ndim else first
    return times.astype(np.int64) if (times % 1 == 0).all() else times


def _assemble(problem: "Problem", columns: dict[str, NDArray[Any] | None]) -> Columns:
    """Times become dates if the problem has a start, and the caller's own columns follow."""
    table = {name: values for name, values in columns.items() if values is not None}
    if problem.start is not None and problem.unit is not None:
        for name in table.keys() & {"start", "end", "due", "release"}:
            table[name] = to_dates(problem.start, problem.unit, table[name])
    for name, values in (problem.extra or {}).items():
        while name in table:
            name += " (input)"
        table[name] = np.fromiter(values, object, len(values))
    return table


def job_table(problem: "Problem") -> Columns:
    columns = {"job": job_names(problem), "duration": problem.p, "weight": problem.w}
    options = {"release": problem.release, "earliness weight": problem.earliness_weight}
    return _assemble(problem, {**columns, "due": problem.d, **options})


def plan(schedule: "Schedule") -> Columns:
    problem, early = schedule.problem, schedule.problem.earliness_weight
    cost = problem.w * schedule.tardiness
    columns = {
        "job": job_names(problem),
        "start": schedule.start,
        "end": schedule.completion,
        "due": problem.d,
        "tardiness": schedule.tardiness,
        "earliness": None if early is None else schedule.earliness,
        "cost": cost if early is None else cost + early * schedule.earliness,
        "duration": problem.p,
        "setup": setup_times(schedule),
        "weight": problem.w,
        "earliness weight": early,
        "release": problem.release,
    }
    return {name: values[schedule.sequence] for name, values in _assemble(problem, columns).items()}


def plain_values(name: str, values: NDArray[Any]) -> list[Any]:
    """A column as numbers, text and None."""
    return date_texts(values, name == "due") if values.dtype.kind == "M" else values.tolist()
