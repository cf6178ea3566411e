"""The dates of a saved table, or of the rows in JSON, such that each names one instant."""

from datetime import timedelta, timezone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.clock import SECONDS, clock_changes, to_dates
from ..._data.columns import Columns, plain_values
from ..._data.fields import CURVE_TIMES, FIELDS, JOB, TIME, fields
from ..._data.problem import Problem
from ..._data.schedule import Schedule

GIVEN_DATES = {field.heading: name for name, field in fields(TIME, scope=JOB).items()}


def row_jobs(planned: Schedule) -> NDArray[np.int64]:
    """The job in each row of a plan."""
    return np.concatenate((planned.sequence, planned.rejected))


def times_behind(table: Columns, problem: Problem, planned: Schedule | None) -> Columns:
    """For each column of dates, its times from the start."""
    times = {name: getattr(problem, field) for name, field in GIVEN_DATES.items()}
    if planned:
        times |= {"start": planned.start, "end": planned.completion}
    dated = (name for name in times if name in table and table[name].dtype.kind == "M")
    rows = row_jobs(planned) if planned else slice(None)
    return {name: times[name][rows] for name in dated}


def with_offsets(table: Columns, problem: Problem, planned: Schedule | None) -> Columns:
    """A time in the second of two like hours becomes text, with its offset from UTC."""
    times = times_behind(table, problem, planned)
    told = {name: _told_apart(name, table[name], times[name], problem) for name in times}
    return table | told | _exact_curves(table, problem, planned)


def _exact_curves(table: Columns, problem: Problem, planned: Schedule | None) -> Columns:
    """The curves again, if their dates lose an offset, or in a plan by seconds a part of one."""
    heading, times = FIELDS["cost_curve"].heading, problem._given.get(CURVE_TIMES)
    if times is None or problem.start is None or problem.unit is None:
        return {}
    dates = to_dates(problem.start, problem.unit, times)
    exact = _told_apart(heading, dates, times, problem)
    if problem.unit == "seconds" and (times % 1).any():
        exact = times
    if exact is dates:
        return {}
    cells, first = table[heading].copy(), problem._rules.first_points
    assert first is not None
    for row, job in enumerate(row_jobs(planned) if planned else range(len(problem))):
        if cells[row]:
            costs = (point.partition("=")[2] for point in cells[row].split("; "))
            points = zip(exact[first[job] : first[job + 1]], costs, strict=True)
            cells[row] = "; ".join(f"{time}={cost}" for time, cost in points)
    return {heading: cells}


def _told_apart(
    name: str, dates: NDArray[Any], times: NDArray[Any], problem: Problem
) -> NDArray[Any]:
    start, unit = problem.start, problem.unit
    assert start is not None and unit is not None
    seconds = np.rint(np.clip(np.nan_to_num(times), -1e9, 1e9) * SECONDS[unit])
    repeated = clock_changes(start, seconds - 3600) > clock_changes(start, seconds)
    places = np.flatnonzero(repeated & ~np.isnan(times))
    if not len(places):
        return dates
    texts = np.array(plain_values(name, dates), object)
    origin = start.astimezone(timezone.utc).replace(microsecond=0)
    for place in places.tolist():
        instant = origin + timedelta(seconds=float(seconds[place]))
        texts[place] = instant.astimezone(start.tzinfo).isoformat(" ")
    return texts
