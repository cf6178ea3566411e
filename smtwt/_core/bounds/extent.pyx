"""How many kinds of job a grid must tell apart, and how far it must reach."""

from libc.math cimport ceil

from ..base.instance cimport setup_time
from ..base.shop cimport Shop, Task, closing_cost, cost_at

import numpy as np


def kinds_of(Shop shop not None):
    """By job, from 0 on. Jobs of one kind have the same setups, and the same costs for them."""
    columns = np.array(<const int[:shop.n]>shop.column) * (shop.has_setups or shop.has_links)
    return np.unique(columns, return_inverse=True)[1].astype(np.intc)


def last_ends(Shop shop not None, double ceiling, double rough_end=0):
    """By job: a time after which it does not end, in a schedule that costs at most so much.

    It holds for the earliest of the best timings.
    """
    cdef double[::1] ends = np.empty(shop.n), sizes = np.empty(shop.n)
    cdef bint waits = shop.has_earliness
    cdef const Task* task
    cdef double low, high, middle, opening = 0
    cdef int job
    for job in range(shop.n):
        task = shop.tasks + job
        high = min(task.deadline, rough_end or shop.horizon)
        low = min(max(task.on_time, 0) if task.early else 0, high)
        while low < high:
            middle = ceil((low + high) / 2)
            if cost_at(shop, task, middle) + closing_cost(shop, job, middle) > ceiling:
                high = middle - 1
            else:
                low = middle
        ends[job], opening = high, max(opening, task.earliest)
        sizes[job] = task.p + longest_setup(shop, job)
        waits |= task.whole
    if waits or rough_end:
        return np.asarray(ends)
    # Once some are done and all are released, the rest run back to back.
    ranking = np.argsort(ends, kind="stable")
    rest = np.sum(sizes) - np.cumsum(np.asarray(sizes)[ranking])
    return np.minimum(ends, (np.maximum(np.asarray(ends)[ranking], opening) + rest).min())


cdef double longest_setup(Shop shop, int job) noexcept:
    cdef double longest = 0
    cdef int before
    for before in range(-1, shop.n):
        longest = max(longest, setup_time(shop, before, job))
    return longest
