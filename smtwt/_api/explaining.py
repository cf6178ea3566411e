"""The answer to "why is this order late, and what would it take?"."""

from threading import Event
from typing import Any

import numpy as np

from .._base.checks import shown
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
        For the second solve, as for `Solver.solve`.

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
    slips: dict[int, int | float] = {}
    if late:
        limits = {"time_limit": time_limit, "max_iterations": max_iterations, "threads": threads}
        try:
            plan = _on_time(
                result, job, limits | {"seed": seed, "callback": callback, "stop": stop}
            )
        except Infeasible as error:
            found |= {"possible": False if error.proved else None, "proved": error.proved}
            lines += ["", *telling.refusal(error)]
        else:
            extra, later = (
                problem._ticks.tidy(plan.cost - result.cost),
                plan.tardiness - result.tardiness,
            )
            slipping = later[plan.sequence] > problem._ticks.slack(plan.completion, rounding=True)
            slips = {each: later[each].item() for each in plan.sequence[slipping].tolist()}
            found |= {"plan": plan, "extra_cost": extra, "proved": plan.optimal}
            lines += ["", *telling.remedy(plan, extra, slips)]
    name = str(job_names(problem)[job])
    return Explanation(
        job=job, name=name, tardiness=late, waits=waits, ahead=tuple(ahead), slips=slips,
        _lines=tuple(lines), **found,
    )  # fmt: skip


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


def _on_time(plan: Schedule, job: int, limits: dict[str, Any]) -> Result:
    problem = plan.problem
    deadline = problem._given.get("deadline", np.full(len(problem), np.nan)).copy()
    deadline[job] = np.fmin(deadline[job], problem._given["d"][job])
    arguments: dict[str, Any] = problem._arguments() | {"deadline": deadline}
    promised = Problem(**arguments)._as_read(problem.notes, problem.doubts, problem.machine)
    return solve(promised, initial=plan.sequence, **limits)
