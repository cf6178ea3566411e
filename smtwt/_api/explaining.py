"""The answer to "why is this order late or left out, and what would it take?"."""

from threading import Event
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import real, shown
from .._core.forms import evaluator_of
from .._data.explanation import Explanation
from .._data.infeasible import Infeasible
from .._data.job_numbers import job_of
from .._data.job_table import job_names
from .._data.machine_time import MachineTime
from .._data.precedences import waiting_for
from .._data.problem import Problem
from .._data.remedy import Remedy, effects
from .._data.result import Result
from .._data.schedule import Schedule
from .._run.progress import Callback
from .solving import solve

_MOST_TIMED = 250_000  # jobs, over all the places that are tried for one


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

    If it is left out, solve again with it in the plan, and say what taking it would cost.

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
    telling, late, rejected = (
        Remedy(result, job),
        result.tardiness[job].item(),
        job in result.rejected,
    )
    lines = [
        *telling.verdict(),
        "",
        *(telling.needs() if rejected else telling.causes(waits, ahead)),
    ]
    found: dict[str, Any] = {"possible": True, "plan": None, "extra_cost": None, "proved": False}
    found |= {"saving": 0, "slips": {}}
    if late or rejected:
        settled = isinstance(result, Result) and result.optimal
        each = None if time_limit is None else real("time_limit", time_limit, 0) / (2 - settled)
        limits: dict[str, Any] = {"time_limit": each, "max_iterations": max_iterations}
        limits |= {"threads": threads, "seed": seed, "callback": callback, "stop": stop}
        try:
            promised = _promised(problem, job, not rejected)
            plan = solve(promised, initial=_with(result, job, promised), **limits)
        except Infeasible as error:
            found |= {"possible": False if error.proved else None, "proved": error.proved}
            lines += ["", *telling.refusal(error)]
        else:  # a plan that was not the best would make the promise seem cheap
            start = min(result, plan, key=lambda one: one.cost).sequence
            best = result if settled else solve(problem, initial=start, **limits)
            moved = effects(result, plan, job)
            found |= _compared(result, plan, best) | moved._asdict()
            before, slipping, after = telling.offer(plan, best, moved)
            found["_slipping"] = range(first := len(lines) + 1 + len(before), first + len(slipping))
            lines += ["", *before, *slipping, *after]
    name = str(job_names(problem)[job])
    return Explanation(
        job=job,
        name=name,
        tardiness=late,
        rejected=rejected,
        waits=waits,
        ahead=tuple(ahead),
        _lines=tuple(lines),
        **found,
    )


def _compared(old: Schedule, new: Result, best: Schedule) -> dict[str, Any]:
    tidy = old.problem._ticks.tidy
    return {
        "plan": new,
        "extra_cost": tidy(new.cost - old.cost),
        "saving": tidy(max(old.cost - best.cost, 0)),
        "proved": new.optimal,
    }


def _waits(plan: Schedule, job: int) -> tuple[dict[str, float], dict[int, float]]:
    """And how long each other job runs meanwhile."""
    problem, time = plan.problem, MachineTime(plan)
    start = float(np.nan_to_num(plan.start[job]))  # one that is left out waits for nothing
    release = (
        0 if problem.release is None else min(max(0, np.nan_to_num(problem.release[job])), start)
    )
    use, runs = time.use(release, start), time.work_within(release, start)
    waits = {"release": release, "other jobs": use.work, "setups": use.setups}
    waits |= {"machine off": use.off, "idle": use.idle}
    places = np.flatnonzero(runs > 1e-9 * start)
    ahead = dict(zip(plan.sequence[places].tolist(), runs[places].tolist(), strict=True))
    return {name: float(value) for name, value in waits.items()}, ahead


def _with(plan: Schedule, job: int, promised: Problem) -> NDArray[np.int64]:
    """The plan's sequence. A job that it lacks goes in where it costs least.

    Those that it must follow come with it, and the search puts them in their order. In a long
    plan only some places are tried, and first the one where it would just be on time.
    """
    if job not in plan.rejected:
        return plan.sequence
    problem, order, ticks = plan.problem, plan.sequence, promised._ticks
    needed = waiting_for(problem._rules.arcs, np.arange(len(problem)) == job)
    jobs = [*np.intersect1d(list(needed), plan.rejected).astype(int).tolist(), job]
    latest_start = problem.d[job] - problem.p[job]  # NaN sorts last
    timely = int(np.searchsorted(plan.completion[order], latest_start, "right"))
    count = min(len(order) + 1, _MOST_TIMED // len(problem))
    places = [timely, *np.linspace(0, len(order), count).round().astype(int).tolist()]
    evaluator = evaluator_of(ticks.stated)

    def cost(place: int) -> float:
        whole = ticks.permutation(np.insert(order, place, jobs).astype(np.intc))
        return evaluator.cost_of(evaluator.repaired(whole))

    return np.insert(order, min(places, key=cost) if count else timely, jobs)


def _promised(problem: Problem, job: int, on_time: bool) -> Problem:
    """The job must run, and perhaps be on time."""
    given, name = problem._given, repr(str(job_names(problem)[job]))
    fields, notes = {}, []
    if on_time:
        fields["deadline"] = deadline = given.get("deadline", np.full(len(problem), np.nan)).copy()
        deadline[job] = np.fmin(deadline[job], given["d"][job])
        notes.append(f"The due date of {name} has been made a hard deadline.")
    if "rejection_cost" in given and not np.isnan(given["rejection_cost"][job]):
        fields["rejection_cost"] = costs = given["rejection_cost"].copy()
        costs[job] = np.nan
        notes.append(f"The order {name} may no longer be left out.")
    promised = problem.replace(**fields)
    return promised._as_read([*notes, *problem.notes], problem.doubts, problem.machine)
