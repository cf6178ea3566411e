"""What each job is worth, to judge by one good schedule."""

from ..base.instance cimport Instance, setup_time
from ..base.job_costs cimport changeover_cost, cost_slope, job_cost
from ..base.maths cimport positive

import numpy as np


def worths(Instance jobs not None, const int[::1] order, const double[::1] ends):
    """By job: what it costs, how long it takes, and what a tick costs the jobs after it."""
    cdef double[:, ::1] view = np.empty((3, jobs.n))
    cdef double price = jobs.makespan.slope, size, slope
    cdef int position, job, before
    for position in range(jobs.n - 1, -1, -1):
        job, before = order[position], order[position - 1] if position else -1
        size = setup_time(jobs, before, job) + jobs.p[job]
        view[0, job] = job_cost(jobs, job, ends[position]) + changeover_cost(jobs, before, job)
        view[1, job], view[2, job] = size, jobs.clock_pace * price
        # A job that is just on time is as free to move one way as the other.
        slope = cost_slope(jobs, job, ends[position])
        price = positive(price + max(slope, min(cost_slope(jobs, job, ends[position] + 1), 0)))
        price *= position == 0 or ends[position] - size == ends[position - 1]
    return np.asarray(view)
