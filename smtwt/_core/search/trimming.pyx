"""Among sequences of equal cost, looks for one with little setup time.

The block descents already break ties that way. This is an iterated local search that compares cost
first and setup time second. Unlike the main search, it goes on after a proof and at cost 0.
"""

from libc.math cimport INFINITY

from ..base.control cimport spend
from ..base.instance cimport total_setup
from ..base.memory cimport Owner
from ..base.sequences cimport copy_order
from ..descents.improver cimport Improver

cdef int MOST_FAILURES = 3  # rounds in a row that may end worse than `best`, before going back


def trim_setups(Improver improver not None, int[::1] best, double patience):
    """Improve `best` in place, until so many rounds in a row gain nothing or the run ends."""
    cdef Owner memory = Owner()
    cdef int n = improver.n, failures = 0
    cdef int* current = memory.ints(n)
    cdef double cost, setup, quiet = 0, setup_bound = 0
    cdef double best_cost = improver.evaluator.evaluate(&best[0])
    cdef double best_setup = total_setup(improver.jobs, &best[0], n)
    cdef int job
    with nogil:
        if patience < INFINITY:
            for job in range(n):
                setup_bound += improver.jobs.least_setup[job]
        copy_order(current, &best[0], n)
        while quiet < patience and spend(improver.control, 20 + 2 * n):
            if best_setup <= setup_bound and patience < INFINITY:
                break
            cost = improver.descend(current)
            setup = total_setup(improver.jobs, current, n)
            quiet += 1
            failures += 1
            if cost < best_cost or (cost == best_cost and setup <= best_setup):
                if cost < best_cost or setup < best_setup:
                    quiet = 0
                copy_order(&best[0], current, n)
                best_cost, best_setup, failures = cost, setup, 0
            elif failures >= MOST_FAILURES:
                copy_order(current, &best[0], n)
                failures = 0
            improver.kick(current)
