"""What each job is worth, to judge by one good schedule."""

from ..base.instance cimport setup_time
from ..base.maths cimport positive
from ..base.shop cimport Shop, Task, cost_at, late_weight, link_cost

import numpy as np


def worths(Shop shop not None, const int[::1] order, const double[::1] ends):
    """By job: what it costs, how long it takes, and what a tick costs the jobs after it."""
    cdef double[:, ::1] view = np.empty((3, shop.n))
    cdef const Task* task
    cdef double price = shop.makespan_weight, size
    cdef int position, job, before
    for position in range(shop.n - 1, -1, -1):
        job, before = order[position], order[position - 1] if position else -1
        task, size = shop.tasks + job, setup_time(shop, before, job) + shop.p[job]
        view[0, job] = cost_at(shop, task, ends[position]) + link_cost(shop, before, job)
        view[1, job], view[2, job] = size, shop.stretch * price
        price += late_weight(task, ends[position])
        price = positive(price - task.early * (ends[position] < task.on_time))
        price *= position == 0 or ends[position] - size == ends[position - 1]
    return np.asarray(view)
