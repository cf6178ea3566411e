"""The dates of a saved table, or of the rows in JSON, such that each names one instant."""

from datetime import timedelta, timezone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.clock import SECONDS, clock_changes
from ..._data.columns import Columns, plain_values
from ..._data.fields import JOB, TIME, fields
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
    return table | {name: _told_apart(name, table[name], times[name], problem) for name in times}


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
