"""What the jobs after a stretch of a sequence ask of it."""

from libc.math cimport INFINITY

from ..base.instance cimport setup_time
from ..base.maths cimport positive
from ..base.shop cimport Shop, Task, cost_at, fitted, last_fit, late_weight, link_cost

import numpy as np


def pressure(Shop shop not None, const int[::1] jobs, double start, double margin, setup=None):
    """What a tick's delay costs the others, if the first of these jobs ends at `start`.

    Waits of `margin` in all absorb it. With `setup`, each job has that in place of its own.
    """
    cdef const Task* task
    cdef double total = 0, share = 1, usual = -1 if setup is None else setup
    cdef int index
    for index in range(1, jobs.shape[0]):
        task = shop.tasks + jobs[index]
        start += task.p + (setup_time(shop, jobs[index - 1], jobs[index]) if usual < 0 else usual)
        share -= positive(task.earliest - start) / margin
        if share <= 0:
            break
        start = fitted(shop, task, max(start, task.earliest))
        total += share * late_weight(task, start)
    return shop.stretch * (total + positive(share) * shop.makespan_weight)


def stakes(Shop shop not None, const int[::1] order, const double[::1] ends):
    """By position: the job's cost, and what its setup costs the jobs after it."""
    cdef double[::1] view = np.empty(shop.n)
    cdef const Task* task
    cdef double late = shop.makespan_weight
    cdef int position, before
    for position in range(shop.n - 1, -1, -1):
        task, before = shop.tasks + order[position], order[position - 1] if position else -1
        late = (late + late_weight(task, ends[position])) * (ends[position] > task.earliest)
        view[position] = cost_at(shop, task, ends[position])
        view[position] += link_cost(shop, before, order[position])
        view[position] += shop.stretch * late * setup_time(shop, before, order[position])
    return np.asarray(view)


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
