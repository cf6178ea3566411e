"""Among sequences of one cost, finds one with little setup time.

The block descents already break their ties that way. This kicks and descends as iterated local
search does, but compares cost and then setup time, and does not stop at a proof or at cost 0.
"""

from libc.math cimport INFINITY

from ..base.control cimport spend
from ..base.instance cimport total_setup
from ..base.memory cimport Owner
from ..base.sequences cimport copy_order
from ..descents.improver cimport Improver

cdef int DRIFT = 3  # rounds away from the best


def trim_setups(Improver improver not None, int[::1] best, double patience):
    """Improve `best` in place, until so many rounds in a row gain nothing or the run ends."""
    cdef Owner memory = Owner()
    cdef int n = improver.n, adrift = 0
    cdef int* current = memory.ints(n)
    cdef double cost, setup, quiet = 0, least = 0
    cdef double best_cost = improver.evaluator.evaluate(&best[0])
    cdef double best_setup = total_setup(improver.jobs, &best[0], n)
    cdef int job
    with nogil:
        for job in range(n if patience < INFINITY else 0):
            least += improver.jobs.least_setup[job]
        copy_order(current, &best[0], n)
        while quiet < patience and spend(improver.control, 20 + 2 * n):
            if best_setup <= least and patience < INFINITY:
                break
            cost = improver.descend(current)
            setup = total_setup(improver.jobs, current, n)
            quiet += 1
            adrift += 1
            if cost < best_cost or (cost == best_cost and setup <= best_setup):
                if cost < best_cost or setup < best_setup:
                    quiet = 0
                copy_order(&best[0], current, n)
                best_cost, best_setup, adrift = cost, setup, 0
            elif adrift >= DRIFT:
                copy_order(current, &best[0], n)
                adrift = 0
            improver.kick(current)
