"""The plans that a file holds, without solving. Every command gets them from here."""

from collections.abc import Sequence

import numpy as np

from .._base.checks import shown
from .._base.clock import SECONDS
from .._base.spoken import counted
from .._data.infeasible import Infeasible
from .._data.job_table import job_names
from .._data.problem import Problem
from .._data.schedule import Schedule
from .records import checksum, recorded
from .running import running_job
from .settings import Purpose, Saved, Settings

SHOWN_TO_SECONDS = 60  # a spreadsheet may save a date without its seconds
SHOWN_TO = 0.005  # and a number with two decimals


def plans_of(problems: Sequence[Problem], settings: Settings) -> list[Schedule]:
    """A list that is no plan is taken in the order of its rows. A plan may have `violations`."""
    if len(problems) > 1 and problems[0]._pooled:
        raise ValueError("some orders have no one machine yet. Solve it first, and save the plan")
    records = {str(each.get("checksum")): each for each in settings.records}
    plans, edited = [], False
    for problem in problems:
        saved = settings.saved.get(problem.machine, Saved(range(len(problem))))
        plan = _timed(problem, _order(problem, saved, settings))
        if records and not plan.violations:
            known = recorded(plan, records.get(checksum(plan), {}))
            plan, edited = known or plan, edited or known is None
        if saved.starts is not None and settings.follow != "rows":
            _compare_starts(plan, saved, settings)
        plans.append(plan)
    if edited:
        settings.notes.append(
            "The plan is not as it was saved, so its old bound and marks no longer hold."
        )
    for problem in problems:
        problem._as_read(settings.notes, settings.doubts, problem.machine)
    return plans


def _timed(problem: Problem, order: list[int]) -> Schedule:
    try:
        return Schedule(problem, order)
    except Infeasible as error:
        nearest: Schedule = error.result
        return nearest


def _order(problem: Problem, saved: Saved, settings: Settings) -> list[int]:
    order, names = list(saved.order), job_names(problem)
    if saved.starts is not None and settings.use("follow") != "rows":
        starts = saved.starts[order]
        above = np.maximum.accumulate(np.where(np.isnan(starts), -1, np.arange(len(order))))
        keys = np.where(above < 0, -np.inf, starts[above])  # a new row follows the one above it
        rows, order = order, [order[place] for place in np.argsort(keys, kind="stable")]
        if order != rows and not settings.follow:
            by_row, by_start = next(x for x in zip(rows, order, strict=True) if x[0] != x[1])
            settings.doubt_plan(
                "follow",
                f"The rows and the starts disagree: {shown(names[by_row])} stands above "
                f"{shown(names[by_start])}, but starts after it. The starts count. For the order "
                f"of the rows, use {settings.flag('follow', 'rows')}; to confirm it, "
                f"{settings.flag('follow', 'starts')}.",
            )
    if (running := running_job(problem)) is not None:
        order = [running, *(job for job in order if job != running)]
    if (job := lacking(problem, order)) is not None:
        raise ValueError(f"{str(names[job])!r} has a yes under 'left out', but no rejection cost")
    return order


def lacking(problem: Problem, order: Sequence[int]) -> int | None:
    """The first job that must run, and is not in the order."""
    required = np.full(len(problem), np.isnan(problem._given.get("rejection_cost", np.nan)))
    required[list(order)] = False
    return int(required.argmax()) if required.any() else None


def _compare_starts(plan: Schedule, saved: Saved, settings: Settings) -> None:
    """The file's times are the facts of a previous plan. Any other is timed by its data."""
    assert saved.starts is not None
    problem, names = plan.problem, job_names(plan.problem)
    noise = SHOWN_TO_SECONDS / SECONDS[problem.unit] if problem.start and problem.unit else SHOWN_TO
    other = np.abs(plan.start - saved.starts) > noise
    if settings.purpose is Purpose.PREVIOUS and other.any():
        plan.__dict__["start"] = np.where(other, saved.starts, plan.start)
    if settings.purpose is Purpose.PREVIOUS and saved.late is not None:
        was_late = np.where(plan.tardiness > 0, plan.tardiness, noise)
        plan.__dict__["tardiness"] = np.where(saved.late, was_late, 0)
    if other.any():
        settings.notes.append(
            f"Times follow from the order and the data. For {counted(int(other.sum()), 'order')}, "
            f"such as {shown(names[other.argmax()])}, the start is not the file's. To hold an "
            "order at a time, give it a 'Fixed start'."
        )
    if len(new := plan.sequence[np.isnan(saved.starts[plan.sequence])]):
        settings.notes.append(
            f"An order without a start, such as {shown(names[new[0]])}, follows the row above it."
        )
