"""The answer to "why is this order late, and what would it take?"."""

from threading import Event
from typing import Any

import numpy as np

from .._base.checks import real, shown
from .._data.explanation import Explanation
from .._data.infeasible import Infeasible
from .._data.machine_time import MachineTime
from .._data.problem import Problem, job_names, job_of
from .._data.result import Result
from .._data.schedule import Schedule
from .._data.telling import Telling
from .._run.progress import Callback
from .solving import solve


def explain(
    result: Schedule,
    job: int | str,
    *,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    seed: int = 0,
    threads: int = 1,
    callback: Callback | None = None,
    stop: Event | None = None,
) -> Explanation:
    """Say what a job waits for. If it is late, solve again with its due date as a deadline.

    Parameters
    ----------
    result : Result or Schedule
    job : int or str
        Its number, or its name.
    time_limit, max_iterations, seed, threads, callback, stop : optional
        As for `Solver.solve`. Unless the plan is proved optimal, half of the time goes to solving
        it again as it is, so that like is compared with like.

    Examples
    --------
    >>> from smtwt import solve
    >>> why = explain(solve([3, 2], [1, 5], [3, 2], names=["A", "B"]), "A")
    >>> why.ahead, why.possible, why.extra_cost, why.slips
    ((1,), True, 13, {1: 3})
    """
    if not isinstance(result, Schedule):
        raise TypeError(f"explain takes a Result or a Schedule, got {shown(result)}")
    problem, job = result.problem, job_of(result.problem, job)
    if result.violations:
        raise ValueError(f"the plan cannot be run: {result._broken_rules()}")
    waits, ahead = _waits(result, job)
    telling, late = Telling(result, job), result.tardiness[job].item()
    lines = [telling.verdict(), "", *telling.causes(waits, ahead)]
    found: dict[str, Any] = {"possible": True, "plan": None, "extra_cost": None, "proved": False}
    found |= {"saving": 0, "slips": {}}
    if late:
        settled = isinstance(result, Result) and result.optimal
        each = None if time_limit is None else real("time_limit", time_limit, 0) / (2 - settled)
        limits: dict[str, Any] = {"time_limit": each, "max_iterations": max_iterations}
        limits |= {"threads": threads, "seed": seed, "callback": callback, "stop": stop}
        try:
            plan = solve(_promised(problem, job), initial=result.sequence, **limits)
        except Infeasible as error:
            found |= {"possible": False if error.proved else None, "proved": error.proved}
            lines += ["", *telling.refusal(error)]
        else:  # a plan that was not the best would make the promise seem cheap
            start = min(result, plan, key=lambda one: one.cost).sequence
            best = result if settled else solve(problem, initial=start, **limits)
            found |= _compared(result, plan, best)
            before, slipping, after = telling.remedy(plan, best, found["slips"])
            found["_slipping"] = range(first := len(lines) + 1 + len(before), first + len(slipping))
            lines += ["", *before, *slipping, *after]
    name = str(job_names(problem)[job])
    return Explanation(
        job=job,
        name=name,
        tardiness=late,
        waits=waits,
        ahead=tuple(ahead),
        _lines=tuple(lines),
        **found,
    )


def _compared(old: Schedule, new: Result, best: Schedule) -> dict[str, Any]:
    ticks, later = old.problem._ticks, new.tardiness - old.tardiness
    slipping = later[new.sequence] > ticks.slack(new._timing.completion) + ticks.drift
    return {
        "plan": new,
        "extra_cost": ticks.tidy(new.cost - old.cost),
        "saving": ticks.tidy(max(old.cost - best.cost, 0)),
        "proved": new.optimal,
        "slips": {job: later[job].item() for job in new.sequence[slipping].tolist()},
    }


def _waits(plan: Schedule, job: int) -> tuple[dict[str, float], dict[int, float]]:
    """And how long each other job runs meanwhile."""
    problem, time, start = plan.problem, MachineTime(plan), float(plan.start[job])
    release = (
        0 if problem.release is None else min(max(0, np.nan_to_num(problem.release[job])), start)
    )
    use, runs = time.use(release, start), time.work_within(release, start)
    waits = {"release": release, "other jobs": use.work, "setups": use.setups}
    waits |= {"machine off": use.off, "idle": use.idle}
    places = np.flatnonzero(runs > 1e-9 * start)
    ahead = dict(zip(plan.sequence[places].tolist(), runs[places].tolist(), strict=True))
    return {name: float(value) for name, value in waits.items()}, ahead


def _promised(problem: Problem, job: int) -> Problem:
    deadline = problem._given.get("deadline", np.full(len(problem), np.nan)).copy()
    deadline[job] = np.fmin(deadline[job], problem._given["d"][job])
    note = f"The due date of {str(job_names(problem)[job])!r} has been made a hard deadline."
    promised = problem._replaced(deadline=deadline)
    return promised._as_read([note, *problem.notes], problem.doubts, problem.machine)
