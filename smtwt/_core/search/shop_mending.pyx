"""Makes a sequence keep the deadlines, with the help of another that does."""

from libc.math cimport INFINITY

from ..base.instance cimport setup_time
from ..base.memory cimport Owner
from ..base.shop cimport Shop, Task, fitted, last_fit

import numpy as np


cdef inline double end_after(Shop shop, int before, double ready, int job) noexcept nogil:
    cdef const Task* task = shop.tasks + job
    return fitted(shop, task, max(ready + setup_time(shop, before, job) + task.p, task.earliest))


def mended(Shop shop not None, const int[::1] order, const int[::1] guide):
    """`order`, but the guide's next job with a deadline goes first whenever it cannot wait.

    Both keep the precedences. The result may still fail, where a detour saves setup time.
    """
    result = np.empty(shop.n, np.intc)
    cdef int[::1] merged = result
    cdef Owner memory = Owner()
    cdef int* bound = memory.ints(shop.n + 1)  # the jobs with deadlines, from the last to the first
    cdef int* placed = memory.ints(shop.n)
    cdef double* latest = memory.doubles(shop.n)
    cdef int count = 0, position, job, wanted, other, before = -1, done = 0
    cdef double ready = 0, end
    with nogil:
        for position in range(shop.n - 1, -1, -1):
            job = guide[position]
            end = shop.tasks[job].deadline
            if end == INFINITY:
                continue
            if count:
                other = bound[count - 1]
                end = min(end, latest[other] - shop.p[other] - setup_time(shop, job, other))
            bound[count], latest[job] = job, last_fit(shop, shop.tasks + job, end)
            count += 1
        for position in range(shop.n):
            wanted = order[position]
            while not placed[wanted]:
                while count and placed[bound[count - 1]]:
                    count -= 1
                job, end = wanted, end_after(shop, before, ready, wanted)
                if count and bound[count - 1] != job:
                    other = bound[count - 1]
                    if end > shop.tasks[job].deadline or (
                        end_after(shop, job, end, other) > latest[other]
                    ):
                        job, end = other, end_after(shop, before, ready, other)
                merged[done], placed[job], before, ready = job, True, job, end
                done += 1
    return result
