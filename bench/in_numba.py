"""The best insertion inside Numba: by `smtwt.native`, and by two loops written by hand."""

import timeit

import numpy as np
from numba import njit

import smtwt
from smtwt import native

REPEATS = 2000


@njit
def _ours(line, order, job, p, w, d):
    return native.best_insertion(line, job)[1]


@njit
def _place_by_place(line, order, job, p, w, d):
    best = np.inf
    for place in range(len(order) + 1):
        clock = cost = 0.0
        for position in range(len(order) + 1):
            next_job = job if position == place else order[position - (position > place)]
            clock += p[next_job]
            cost += w[next_job] * max(clock - d[next_job], 0)
        best = min(best, cost)
    return best


@njit
def _in_two_passes(line, order, job, p, w, d):
    clock = cost = 0.0
    for other in order:  # all are delayed by the job
        clock += p[other]
        cost += w[other] * max(clock + p[job] - d[other], 0)
    clock, best = 0.0, cost + w[job] * max(p[job] - d[job], 0)
    for other in order:
        clock += p[other]
        cost += w[other] * (max(clock - d[other], 0) - max(clock + p[job] - d[other], 0))
        best = min(best, cost + w[job] * max(clock + p[job] - d[job], 0))
    return best


@njit
def _repeated(search, line, order, jobs, p, w, d):
    total = 0.0
    for job in jobs:
        total += search(line, order, job, p, w, d)
    return total


def nanoseconds(line: smtwt.Evaluator, job: int) -> list[float]:
    """For each of the three."""
    numbers = [each.astype(float) for each in (line.problem.p, line.problem.w, line.problem.d)]
    arguments, times = (line.handle, line.sequence, np.full(REPEATS, job), *numbers), []
    for search in _ours, _place_by_place, _in_two_passes:
        if _repeated(search, *arguments) != REPEATS * line.best_insertion(job)[1]:
            raise SystemExit("the costs differ")
        runs = timeit.repeat(lambda each=search: _repeated(each, *arguments), number=1, repeat=5)
        times.append(1e9 * min(runs) / REPEATS)
    return times
