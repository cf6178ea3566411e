"""Makes a sequence keep the rules, and changes it little. Each returns a whole permutation."""

from libc.math cimport INFINITY

from ..base.instance cimport (
    Instance, Neighbours, earliest_end, last_fit, latest_end, must_run, predecessors, rejection_of,
    running_count, window_end,
)
from ..base.job_costs cimport changeover_cost, is_forbidden, job_cost
from ..base.memory cimport Owner
from ..base.sequences cimport complete, copy_order, reinsert

import numpy as np

cdef int LOOKAHEAD = 500  # jobs among which one is sought that may come next


cdef bint is_ready(Instance jobs, int job, const int* placed) noexcept nogil:
    cdef Neighbours earlier = predecessors(jobs, job)
    cdef int other
    for other in earlier.jobs[:earlier.count]:
        if not placed[other]:
            return False
    return True


def dispatch(Instance jobs not None, const int[::1] order):
    """Follow `order`, which keeps the precedences, but pass over a job while its change is
    forbidden. If there is no divider, an optional job runs only if it then pays for itself."""
    result = np.empty(jobs.size, np.intc)
    cdef int[::1] view = result
    cdef Owner memory = Owner()
    cdef int* placed = memory.ints(jobs.size)
    cdef int* queue = &view[0]
    cdef int count = running_count(jobs, &order[0], order.shape[0]), done = 0, before = -1
    cdef int position, chosen, job
    cdef bint chooses = order.shape[0] < jobs.size
    cdef double ready = 0, end
    copy_order(queue, &order[0], count)
    with nogil:
        for position in range(count):
            for chosen in range(position, min(position + LOOKAHEAD, count)):
                if not is_forbidden(jobs, before, queue[chosen]) and (
                    chosen == position or is_ready(jobs, queue[chosen], placed)
                ):
                    reinsert(queue, chosen, position)
                    break
            job = queue[position]
            end = earliest_end(jobs, before, ready, job)
            if not must_run(jobs, job) and (
                is_forbidden(jobs, before, job) or not is_ready(jobs, job, placed) or chooses and (
                    end > window_end(jobs, job) or rejection_of(jobs, job)
                    <= job_cost(jobs, job, end) + changeover_cost(jobs, before, job)
                )
            ):
                continue
            queue[done], placed[job], before, ready = job, True, job, end
            done += 1
        complete(queue, done, jobs.size)
    return result


def repair_deadlines(Instance jobs not None, const int[::1] order, const int[::1] guide):
    """Follow `order`, but run the guide's next job with a deadline first whenever it cannot wait.

    Both must keep the precedences. The result can still miss a deadline if the setups break the
    triangle inequality, so that the guide saves time by way of another job. An optional job that
    would be late, or make another late, is left out.
    """
    result = np.empty(jobs.size, np.intc)
    cdef int[::1] merged = result
    cdef Owner memory = Owner()
    cdef int* urgent = memory.ints(jobs.n + 1)  # the jobs with deadlines, last first
    cdef int* placed = memory.ints(jobs.n)
    cdef double* latest = memory.doubles(jobs.n)  # by urgent job: its latest safe completion
    cdef int count = 0, position, job, wanted, other, before = -1, done = 0
    cdef double ready = 0, end
    with nogil:
        for position in range(running_count(jobs, &guide[0], jobs.size) - 1, -1, -1):
            job = guide[position]
            end = window_end(jobs, job)
            if end == INFINITY or not must_run(jobs, job):
                continue
            if count:
                other = urgent[count - 1]
                end = min(end, latest_end(jobs, job, other, latest[other]))
            urgent[count], latest[job] = job, last_fit(jobs, job, end)
            count += 1
        for position in range(running_count(jobs, &order[0], jobs.size)):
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
                if not must_run(jobs, wanted) and (job != wanted or end > window_end(jobs, job)):
                    break
                merged[done], placed[job], before, ready = job, True, job, end
                done += 1
        complete(&merged[0], done, jobs.size)
    return result
