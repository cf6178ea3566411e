# A completion bound for the programmes over subsets, where there are a few jobs.
#
# For each set of jobs that are done, a table has the least weighted tardiness of the others, if
# they ran back to back with their shortest setups. It has that for a few delays of their start.

from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator

cdef enum:
    DELAYS = 4


cdef struct Rest:
    double start  # the earliest time by which the set can be done
    double late_weight  # of the other jobs that are late even so
    double[DELAYS] cost


cdef class Rests(Owner):
    cdef Rest* table  # by set
    cdef double step, per_step  # from one delay to the next, in ticks


# None unless the run has an incumbent, and the bound holds and pays.
cdef Rests rests_for(Evaluator evaluator)


cdef inline double rest_bound(Rests rests, size_t done, double time) noexcept nogil:
    cdef const Rest* rest = rests.table + done
    cdef int steps = <int>min((time - rest.start) * rests.per_step, DELAYS - 1)
    return rest.cost[steps] + (time - rest.start - steps * rests.step) * rest.late_weight
