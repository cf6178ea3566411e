"""The data for first Lagrange multipliers, estimated from one good schedule."""

from ..base.instance cimport Instance, setup_time
from ..base.job_costs cimport changeover_cost, cost_slope, job_cost
from ..base.maths cimport positive

import numpy as np


def worths(Instance jobs not None, const int[::1] order, const double[::1] ends):
    """Three rows, by job: its cost, its time with setup, and what a tick costs the later jobs.

    `ends` are those of the jobs that run.
    """
    cdef double[:, ::1] view = np.empty((3, jobs.n))
    cdef double price = jobs.makespan.slope, size, slope
    cdef int position, job, before
    for job in order[ends.shape[0] + 1:]:
        view[0, job], view[1, job], view[2, job] = jobs.rejection[job], jobs.p[job], 0
    for position in range(ends.shape[0] - 1, -1, -1):
        job, before = order[position], order[position - 1] if position else -1
        size = setup_time(jobs, before, job) + jobs.p[job]
        view[0, job] = job_cost(jobs, job, ends[position]) + changeover_cost(jobs, before, job)
        view[1, job], view[2, job] = size, jobs.clock_pace * price
        # A job that ends exactly on time adds no slope in either direction.
        slope = cost_slope(jobs, job, ends[position])
        price = positive(price + max(slope, min(cost_slope(jobs, job, ends[position] + 1), 0)))
        if position > 0 and ends[position] - size != ends[position - 1]:
            price = 0  # idle time before the job absorbs an earlier delay
    return np.asarray(view)
