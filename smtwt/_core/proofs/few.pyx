"""Held and Karp's dynamic programme over subsets, for plain problems of a few jobs.

It takes less time than a search takes to set up. A set of jobs ends at the same time in any order,
so one cost for each set is enough.
"""

from libc.math cimport INFINITY

from ..base.control cimport Control, begin_iteration, offer
from ..base.instance cimport Instance
from ..base.maths cimport positive
from ..base.sequences cimport identity
from ..base.sorting cimport sort_by

cdef enum:
    MOST_JOBS = 12  # so that the tables are small enough for the stack
    SETS = 1 << MOST_JOBS


def solve_few(Instance jobs not None, Control control not None):
    """Offer and prove the optimum, as one iteration. False if the method does not apply."""
    if not jobs.plain or jobs.n > MOST_JOBS or not begin_iteration(control):
        return False
    cdef int[MOST_JOBS] by_due, order
    cdef double[MOST_JOBS] w, d
    cdef double[SETS] least, end  # by set: its least cost, and its total duration
    cdef unsigned char[SETS] lowest, last  # by set: its lowest bit, and the job to run last
    cdef int n = jobs.n, place, chosen, done, rest
    cdef double cost, best
    identity(by_due, n)
    sort_by(by_due, n, jobs.d, order)
    for place in range(n):
        w[place], d[place] = jobs.w[by_due[place]], jobs.d[by_due[place]]
    least[0] = end[0] = 0
    for done in range(1, 1 << n):
        lowest[done] = 0 if done & 1 else lowest[done >> 1] + 1
        end[done] = end[done & (done - 1)] + jobs.p[by_due[lowest[done]]]
        best, chosen, rest = INFINITY, 0, done
        while rest:
            place = lowest[rest]
            rest &= rest - 1
            cost = least[done ^ 1 << place] + w[place] * positive(end[done] - d[place])
            chosen = place if cost <= best else chosen  # of equals, the one due last goes last
            best = min(best, cost)
        least[done], last[done] = best, chosen
    done = (1 << n) - 1
    best = least[done]
    for place in range(n - 1, -1, -1):
        order[place] = by_due[last[done]]
        done ^= 1 << last[done]
    control.work += n << n
    offer(control, order, best)
    control.raise_bound(best)
    return True
