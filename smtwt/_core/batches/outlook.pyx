"""Estimates for the rolling horizon: chiefly, how a window affects the jobs after it."""

from libc.math cimport INFINITY

from ..base.instance cimport (
    Instance, delayed_start, last_fit, must_run, next_fit, setup_time, window_end, window_start
)
from ..base.job_costs cimport changeover_cost, cost_slope, job_cost, tardiness_of
from ..base.maths cimport positive
from ..base.sorting cimport Heap

import numpy as np

cdef int RECENT = 60  # jobs; time that is freed further back would be lost to release dates


def pressure(Instance jobs not None, const int[::1] order, double start, double margin, setup=None):
    """The cost to `order[1:]` of one tick of delay, if `order[0]` ends at `start`.

    Idle time absorbs the delay, fully once it adds up to `margin`. If `setup` is given, it replaces
    every job's setup time. Rejecting one of the jobs would absorb it too, so a tick costs no more
    than it does to buy one that way, in the mean.
    """
    cdef double total = 0, share = 1, usual = -1 if setup is None else setup
    cdef double prices = 0, optional = 0  # of the optional jobs, and their duration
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
        if not must_run(jobs, job):
            prices, optional = prices + jobs.rejection[job], optional + jobs.p[job]
        total += share * positive(cost_slope(jobs, job, start))
    total = jobs.clock_pace * (total + positive(share) * jobs.makespan.slope)
    return min(total, prices / optional) if optional else total


def legacy(Instance jobs not None, const double[::1] ends):
    """What the jobs that are fixed leave to the others: release dates after their delays, and a
    largest tardiness. `ends` are by job, and negative for the others."""
    cdef double[::1] release = np.empty(jobs.n)
    cdef double worst = 0
    cdef int job
    for job in range(jobs.n):
        release[job] = jobs.release[job]
        if jobs.has_delays:
            release[job] = max(release[job], delayed_start(jobs, job, &ends[0]))
        if jobs.max_tardiness_rate and ends[job] >= 0:
            worst = max(worst, tardiness_of(jobs, job, ends[job]))
    return np.asarray(release), worst


def stakes(Instance jobs not None, const int[::1] order, const double[::1] ends):
    """By job: its cost, and what its setup costs the jobs after it. `order` has those that run."""
    cdef double[::1] view = np.empty(jobs.n)
    cdef double late = jobs.makespan.slope
    cdef int position, job, before
    for job in range(jobs.n if jobs.has_optional else 0):
        view[job] = 0 if must_run(jobs, job) else jobs.rejection[job]
    for position in range(order.shape[0] - 1, -1, -1):
        job, before = order[position], order[position - 1] if position else -1
        late += positive(cost_slope(jobs, job, ends[position]))
        if ends[position] <= window_start(jobs, job):
            late = 0
        view[job] = job_cost(jobs, job, ends[position]) + changeover_cost(jobs, before, job)
        view[job] += jobs.clock_pace * late * setup_time(jobs, before, job)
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


def shed_load(Instance jobs not None, const double[:, ::1] rows, const int[::1] by_date):
    """Which jobs of the fluid problem run, by a rule like Moore and Hodgson's.

    Whenever a job is late, the recent one that frees time most cheaply is rejected, if that is
    cheaper than what a tick has cost the late jobs since the machine last stood idle.
    """
    cdef unsigned char[::1] runs = np.ones(jobs.n, np.uint8)
    cdef Heap cheapest = Heap(jobs.n)  # holds positions
    cdef double clock = 0, late = 0
    cdef int position, job, other, busy_from = 0
    for position in range(jobs.n):
        job = by_date[position]
        if clock < rows[3, job]:
            clock, late, busy_from = rows[3, job], 0, position
        clock += rows[0, job]
        if not must_run(jobs, job) and rows[0, job]:
            cheapest.push(-jobs.rejection[job] / rows[0, job], position)
        late += jobs.clock_pace * rows[1, job] * (clock > rows[2, job])
        while clock > rows[2, job] and cheapest.size and -cheapest.entries[0].key < late:
            other = cheapest.pop()
            if other >= max(busy_from, position - RECENT):
                runs[by_date[other]], clock = False, clock - rows[0, by_date[other]]
    return np.asarray(runs).view(bool)
