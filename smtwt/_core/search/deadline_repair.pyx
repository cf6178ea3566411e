"""Repairs a sequence that misses deadlines, guided by a feasible one."""

from libc.math cimport INFINITY

from ..base.instance cimport Instance, earliest_end, last_fit, latest_end, window_end
from ..base.memory cimport Owner

import numpy as np


def repair_deadlines(Instance jobs not None, const int[::1] order, const int[::1] guide):
    """Follow `order`, but run the guide's next job with a deadline first whenever it cannot wait.

    Both must keep the precedences. The result can still miss a deadline if the setups break the
    triangle inequality, so that the guide saves time by way of another job.
    """
    result = np.empty(jobs.n, np.intc)
    cdef int[::1] merged = result
    cdef Owner memory = Owner()
    cdef int* urgent = memory.ints(jobs.n + 1)  # the jobs with deadlines, last first
    cdef int* placed = memory.ints(jobs.n)
    cdef double* latest = memory.doubles(jobs.n)  # by urgent job: its latest safe completion
    cdef int count = 0, position, job, wanted, other, before = -1, done = 0
    cdef double ready = 0, end
    with nogil:
        for position in range(jobs.n - 1, -1, -1):
            job = guide[position]
            end = window_end(jobs, job)
            if end == INFINITY:
                continue
            if count:
                other = urgent[count - 1]
                end = min(end, latest_end(jobs, job, other, latest[other]))
            urgent[count], latest[job] = job, last_fit(jobs, job, end)
            count += 1
        for position in range(jobs.n):
            wanted = order[position]
            while not placed[wanted]:
                while count and placed[urgent[count - 1]]:
                    count -= 1
                job, end = wanted, earliest_end(jobs, before, ready, wanted)
                if count and urgent[count - 1] != job:
                    other = urgent[count - 1]
                    if end > window_end(jobs, job) or (
                        earliest_end(jobs, job, end, other) > latest[other]
                    ):
                        job, end = other, earliest_end(jobs, before, ready, other)
                merged[done], placed[job], before, ready = job, True, job, end
                done += 1
    return result
