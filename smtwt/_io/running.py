"""The order that is on the machine. A problem states it with a fixed start and no setup."""

from typing import Any

import numpy as np

from .._base.checks import shown
from .._data.job_table import job_names
from .._data.problem import Problem
from .settings import Settings

RUNNING_FROM = "running_from"  # in the options of an origin: the fixed start that stands for it


def running_job(problem: Problem) -> int | None:
    time = problem._origin.options.get(RUNNING_FROM)
    if time is None or problem.fixed_start is None:
        return None
    return next(iter(np.flatnonzero(problem.fixed_start == time).tolist()), None)


def first_open_moment(problem: Problem, calendar: Any) -> float:
    if calendar is None:
        return 0.0
    alone = Problem([1], 0, 0, calendar=calendar, start=problem.start, unit=problem.unit)
    breaks = alone._ticks.breaks
    return float(breaks[0, 1]) if len(breaks) and breaks[0, 0] <= 0 else 0.0


def with_running(
    problem: Problem, job: int, changes: dict[str, Any], settings: Settings
) -> Problem:
    """The problem with these other arguments, in which the job has begun.

    So it is released, waits for no other, cannot be left out, and goes on after a break.
    """
    stated = problem._stated() | changes
    begin = first_open_moment(problem, stated.get("calendar"))
    fixed = np.full(len(problem), stated.get("fixed_start", np.nan), float)
    if (former := running_job(problem)) is not None:
        fixed[former] = np.nan
    fixed[job] = begin
    changes = changes | {"fixed_start": fixed}
    for name, value in ("release", 0), ("rejection_cost", np.nan), ("pausable", True):
        if name in stated:
            changes[name] = np.full(len(problem), stated[name], type(value or 0.0))
            changes[name][job] = value
    if "initial_setup" in stated:
        first = changes["initial_setup"] = np.array(stated["initial_setup"], float)
        first[() if not first.ndim else job if problem.family is None else problem.family[job]] = 0
    name, links = shown(job_names(problem)[job]), problem.precedences
    if links is not None and (waits := links[:, 1] == job).any():
        changes["precedences"] = links[~waits]
        settings.notes.append(f"{name} has begun, and so waits for no other order.")
    when = "as soon as the machine is on" if begin else "at once"
    settings.notes.append(f"{name} is running: it goes first, {when}, with no setup.")
    return remembering(problem.replace(**changes), {RUNNING_FROM: begin})


def remembering(problem: Problem, options: dict[str, Any]) -> Problem:
    """For a problem that nobody holds yet."""
    origin = problem._origin
    problem.__dict__["_origin"] = origin._replace(options={**origin.options, **options})
    return problem
