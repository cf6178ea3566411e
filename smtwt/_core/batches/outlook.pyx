"""Estimates for the rolling horizon: chiefly, how a window affects the jobs after it."""

from libc.math cimport INFINITY

from ..base.instance cimport Instance, last_fit, next_fit, setup_time, window_end, window_start
from ..base.job_costs cimport changeover_cost, cost_slope, job_cost
from ..base.maths cimport positive

import numpy as np


def pressure(Instance jobs not None, const int[::1] order, double start, double margin, setup=None):
    """The cost to `order[1:]` of one tick of delay, if `order[0]` ends at `start`.

    Idle time absorbs the delay, fully once it adds up to `margin`. If `setup` is given, it replaces
    every job's setup time.
    """
    cdef double total = 0, share = 1, usual = -1 if setup is None else setup
    cdef int index, job
    for index in range(1, order.shape[0]):
        job = order[index]
        start += jobs.p[job] + (
            setup_time(jobs, order[index - 1], order[index]) if usual < 0 else usual
        )
        share -= positive(window_start(jobs, job) - start) / margin
        if share <= 0:
            break
        start = next_fit(jobs, job, max(start, window_start(jobs, job)))
        total += share * positive(cost_slope(jobs, job, start))
    return jobs.clock_pace * (total + positive(share) * jobs.makespan.slope)


def stakes(Instance jobs not None, const int[::1] order, const double[::1] ends):
    """By position: the job's cost, and what its setup costs the jobs after it."""
    cdef double[::1] view = np.empty(jobs.n)
    cdef double late = jobs.makespan.slope
    cdef int position, job, before
    for position in range(jobs.n - 1, -1, -1):
        job, before = order[position], order[position - 1] if position else -1
        late += positive(cost_slope(jobs, job, ends[position]))
        if ends[position] <= window_start(jobs, job):
            late = 0
        view[position] = job_cost(jobs, job, ends[position])
        view[position] += changeover_cost(jobs, before, order[position])
        view[position] += jobs.clock_pace * late * setup_time(jobs, before, order[position])
    return np.asarray(view)


def last_feasible_end(Instance jobs not None, const int[::1] order):
    """The latest completion of `order[0]` that lets the other jobs meet their deadlines."""
    cdef double end = INFINITY
    cdef int index, job
    for index in range(order.shape[0] - 1, 0, -1):
        job = order[index]
        end = min(end, window_end(jobs, job))
        if end < INFINITY:
            end = last_fit(jobs, job, end) - jobs.p[job]
            end -= setup_time(jobs, order[index - 1], job)
    return end


def fluid(Instance jobs not None, double setup):
    """Rows p, w, d and release of a problem without families, with `setup` added to each p.

    A deadline becomes a due date with a heavy weight.
    """
    cdef double[:, ::1] view = np.empty((4, jobs.n))
    cdef int job
    for job in range(jobs.n):
        view[0, job], view[1, job] = jobs.p[job] + setup, jobs.w[job]
        view[2, job] = min(jobs.d[job], window_end(jobs, job))
        view[3, job] = window_start(jobs, job) - jobs.p[job]
        if window_end(jobs, job) < INFINITY:
            view[1, job] += 5 * jobs.total_weight / jobs.n
    return np.asarray(view)
