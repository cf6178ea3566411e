"""Detects infeasible deadlines by Jackson's preemptive earliest-deadline rule.

A deadline that is missed even when jobs may interrupt each other is missed without that too.
"""

from libc.math cimport INFINITY

from ..base.memory cimport Owner
from ..base.sorting cimport Heap, sort_by


def overloaded(const double[::1] opening, const double[::1] deadline, const double[::1] size):
    """The first deadline to be missed when the most urgent job always runs, or None."""
    cdef int n = size.shape[0], count = 0, reached = 0, job
    cdef Owner memory = Owner()
    cdef Heap urgent = Heap(n)
    cdef int* queue = memory.ints(n)
    cdef double* left = memory.doubles(n)
    cdef double clock = 0, following
    for job in range(n):
        queue[count], left[job] = job, size[job]
        if deadline[job] < INFINITY:
            count += 1
    sort_by(queue, count, &opening[0], memory.ints(n))
    while reached < count or urgent.size:
        following = opening[queue[reached]] if reached < count else INFINITY
        job = urgent.entries[0].item if urgent.size else -1
        if job >= 0 and clock + left[job] <= following:
            clock += left[urgent.pop()]
            if clock > deadline[job]:
                return deadline[job]
            continue
        if job >= 0:
            left[job] -= following - clock
        clock = following
        urgent.push(-deadline[queue[reached]], queue[reached])
        reached += 1
