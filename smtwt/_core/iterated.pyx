"""Iterated local search: kick a local optimum, descend, and return to the best now and then."""

from libc.stdint cimport int64_t

from .control cimport Control, begin_iteration, offer
from .improver cimport Improver
from .sequences cimport copy_order

cdef int PATIENCE = 2  # rounds away from the best


def iterated_search(Improver improver not None, int64_t rounds):
    """Improve the run's best sequence for so many rounds, or for as long as its limits allow."""
    cdef Control control = improver.control
    cdef int n = improver.n
    cdef int* current = improver.ints(n)
    cdef int* anchor = improver.ints(n)
    cdef double cost, anchor_cost = control.best_cost
    cdef int64_t done = 0
    cdef int adrift = 0
    copy_order(current, control.best, n)
    with nogil:
        while (done < rounds or control.limited) and begin_iteration(control):
            if done:
                improver.kick(current)
            done += 1
            cost = improver.descend(current)
            offer(control, current, cost)
            adrift += 1
            if cost <= anchor_cost:
                copy_order(anchor, current, n)
                anchor_cost, adrift = cost, 0
            elif adrift >= PATIENCE:
                copy_order(current, anchor, n)
                adrift = 0
