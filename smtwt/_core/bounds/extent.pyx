"""What sets the size of a time grid: the setup classes, and each job's latest completion."""

from libc.math cimport ceil

from ..base.instance cimport Instance, setup_time, window_end, window_start
from ..base.job_costs cimport job_cost, makespan_cost, rises_from

import numpy as np


def kinds_of(Instance jobs not None):
    """Each job's setup class, from 0. A class shares its setup times and changeover costs."""
    columns = np.array(<const int[:jobs.n]>jobs.column)
    if not (jobs.has_setups or jobs.has_changeover_costs):
        columns[:] = 0
    return np.unique(columns, return_inverse=True)[1].astype(np.intc)


def last_ends(Instance jobs not None, double ceiling, double rough_end=0):
    """By job: its latest completion in any schedule that costs at most `ceiling`.

    Where a sequence has several optimal timings, this holds for the earliest of them.
    """
    cdef double[::1] ends = np.empty(jobs.n), sizes = np.empty(jobs.n)
    cdef double low, high, middle, opening = 0
    cdef int job
    for job in range(jobs.n):
        high = min(window_end(jobs, job), rough_end or jobs.horizon)
        low = min(max(rises_from(jobs, job), 0), high)
        while low < high:
            middle = ceil((low + high) / 2)
            if job_cost(jobs, job, middle) + makespan_cost(jobs, job, middle) > ceiling:
                high = middle - 1
            else:
                low = middle
        ends[job], opening = high, max(opening, window_start(jobs, job))
        sizes[job] = jobs.p[job] + longest_setup(jobs, job)
    if not jobs.regular or jobs.has_non_preemptive or rough_end:
        return np.asarray(ends)
    # Once a job is done and all are released, those with later limits can run back to back.
    ranking = np.argsort(ends, kind="stable")
    rest = np.sum(sizes) - np.cumsum(np.asarray(sizes)[ranking])
    return np.minimum(ends, (np.maximum(np.asarray(ends)[ranking], opening) + rest).min())


cdef double longest_setup(Instance jobs, int job) noexcept:
    cdef double longest = 0
    cdef int before
    for before in range(-1, jobs.n):
        longest = max(longest, setup_time(jobs, before, job))
    return longest
