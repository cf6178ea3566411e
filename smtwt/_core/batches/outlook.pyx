"""What the jobs after a stretch of a sequence ask of it."""

from libc.math cimport INFINITY

from ..base.instance cimport setup_time
from ..base.maths cimport positive
from ..base.shop cimport Shop, Task, last_fit, late_weight


def pressure(Shop shop not None, const int[::1] jobs, double start, double setup, double margin):
    """What a tick's delay costs these jobs, if each has that setup. A wait of `margin` absorbs it."""
    cdef const Task* task
    cdef double total = 0, share = 1
    cdef int index
    for index in range(jobs.shape[0]):
        task = shop.tasks + jobs[index]
        start += setup + task.p
        share -= positive(task.earliest - start) / margin
        if share <= 0:
            break
        start = max(start, task.earliest)
        total += share * (late_weight(task, start - margin) + late_weight(task, start + margin)) / 2
    return shop.stretch * (total + positive(share) * shop.makespan_weight)


def latest_end(Shop shop not None, const int[::1] jobs):
    """By when the first of these jobs must end, for the others to keep their deadlines."""
    cdef double end = INFINITY
    cdef int index, job
    for index in range(jobs.shape[0] - 1, 0, -1):
        job = jobs[index]
        end = min(end, shop.tasks[job].deadline)
        if end < INFINITY:
            end = last_fit(shop, shop.tasks + job, end) - shop.p[job]
            end -= setup_time(shop, jobs[index - 1], job)
    return end


def fluid(Shop shop not None, double setup):
    """The arguments of a problem without families, in which each job has that setup."""
    import numpy as np
    cdef double[:, ::1] view = np.empty((4, shop.n))
    cdef const Task* task
    cdef int job
    for job in range(shop.n):
        task = shop.tasks + job
        view[0, job], view[1, job] = task.p + setup, task.w
        view[2, job], view[3, job] = min(shop.d[job], task.deadline), task.earliest - task.p
        if task.deadline < INFINITY:
            view[1, job] += 5 * shop.total_weight / shop.n
    return np.asarray(view)
