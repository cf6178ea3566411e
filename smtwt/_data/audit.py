"""Checks a timed plan against the problem as it was given, and adds up its cost.

It works by the clock, in the caller's own numbers, and shares no code with the search.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.types import Floats
from .changes import before_each
from .infeasible import Words
from .problem import Problem

Times = NDArray[Any]


def job_costs(
    problem: Problem, order: NDArray[Any], completion: Times, tardiness: Times, earliness: Times
) -> dict[str, Floats]:
    """Each part of the cost, by job. The last job pays for the makespan."""
    nothing, rate = np.zeros(len(order)), problem.setup_cost
    early, penalty = problem.earliness_weight, problem.late_penalty
    if rate is None or np.ndim(rate):
        setups = before_each(problem.family, order, rate)
    else:
        setups = rate * before_each(problem.family, order, problem.setup, problem.initial_setup)
    makespan = nothing.copy()
    makespan[order[-1:]] = (problem.makespan_weight or 0) * completion[order[-1:]].astype(float)
    slack = problem._ticks.slack(completion, rounding=True)
    late = (tardiness > 0) | (completion - problem._given["d"] > slack)
    return {
        "lateness": problem._given["w"] * tardiness,
        "earliness": nothing if early is None else early * earliness.astype(float),
        "penalties": nothing if penalty is None else penalty * late.astype(float),
        "setups": setups,
        "makespan": makespan,
    }


def violations(
    problem: Problem, order: NDArray[Any], start: Times, completion: Times
) -> list[tuple[int, str]]:
    """The job and a sentence, for each rule that the plan breaks."""
    words, breaks = Words(problem.names, problem.start, problem.unit), problem._ticks.breaks
    slack, found = problem._ticks.slack(completion), list[tuple[int, str]]()
    place = np.empty(len(order), np.intp)
    place[order] = np.arange(len(order))
    if problem.precedences is not None:
        pairs = problem.precedences
        for before, job in pairs[place[pairs[:, 0]] > place[pairs[:, 1]]].tolist():
            found.append((job, f"{words.job(job)} runs before its predecessor {words.job(before)}"))

    def report(wrong: NDArray[np.bool_], times: Times, verb: str, rule: str, limit: Any) -> None:
        for job in order[wrong[order]].tolist():
            bound = "" if limit is None else f" {words.moment(limit[job])}"
            bound += "" if limit is None else words.hair(times[job], limit[job], "by {}")
            found.append(
                (job, f"{words.job(job)} {verb} at {words.moment(times[job])}, {rule}{bound}")
            )

    if (limit := problem.deadline) is not None:
        report(completion > limit + slack, completion, "ends", "after its deadline,", limit)
    overdue = start - problem._given.get("fixed_start", np.nan) > slack
    slack = problem._ticks.slack(completion, rounding=True)  # what may give way to those two
    if (limit := problem.fixed_start) is not None:
        wrong = overdue | (start < limit - slack)
        report(wrong, start, "starts", "and not at its fixed start,", limit)
    if (limit := problem.release) is not None:
        report(start < limit - slack, start, "starts", "before its release,", limit)

    knots = np.concatenate(([0], breaks.ravel()))
    off = np.concatenate(([0], np.cumsum(np.diff(knots) * (np.arange(breaks.size) % 2))))
    begun, done = np.empty((2, len(order)))
    for working, clock in (begun, start[order]), (done, completion[order]):
        working[order] = clock - np.interp(clock, knots, off)
    ready = before_each(problem.family, order, problem.setup, problem.initial_setup)
    ready[order[1:]] += done[order[:-1]]
    passed = np.searchsorted(breaks.ravel(), start[order] + slack / 2, "right")[place]
    spent = slack * (1 + np.searchsorted(breaks[:, 0], completion[order])[place] - passed // 2)
    report(begun < ready - 2 * slack, start, "starts", "before the machine is ready", None)
    earlier = np.searchsorted(breaks.ravel(), start - slack * bool(problem._ticks.drift), "right")
    report(
        (passed % 2 == 1) & (earlier == passed), start, "starts", "when the machine is off", None
    )
    report(
        abs(done - begun - problem.p) > spent, completion, "ends", "at odds with its duration", None
    )
    if problem.pausable is not None:
        paused = ~problem.pausable & (completion - start > problem.p + slack)
        report(paused, start, "starts", "and pauses, which it may not", None)
    return found
