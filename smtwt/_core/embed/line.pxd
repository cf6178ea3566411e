# Some of a problem's jobs in an order: the compiled part of `smtwt.Evaluator`.
#
# The core's evaluator would repair an order that breaks a precedence. So it gets only those with
# delays, and a line counts the broken ones itself. No method here locks the line, or checks its
# arguments. Costs are in the caller's units, and infinite where a rule is broken.

from ..base.instance cimport Instance
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator
from .handles cimport Slot


cdef class Line(Owner):
    cdef Evaluator evaluator  # it has the order, unless that breaks a precedence
    cdef Instance jobs
    cdef const int[::1] first_link, linked  # all precedences, laid out as in an instance
    cdef double divisor, parts  # a tick of cost is worth divisor / parts
    cdef bint whole  # the ticks are, so that the evaluator's bounds hold
    cdef bint shifts_alike  # wherever a job is inserted, it delays all later ones by its duration
    cdef Slot* slot
    cdef readonly long long handle

    cdef int n
    cdef int* order
    cdef int* place_of  # by job, or -1
    cdef int* trial
    cdef double* costs  # work space, by place
    cdef int broken  # precedences
    cdef long long version  # counts the changes

    cdef double in_units(self, double ticks) noexcept nogil
    cdef double present_cost(self) noexcept nogil
    cdef void load(self, const int* order, int count) noexcept nogil
    cdef void put(self, int job, int place) noexcept nogil
    cdef void take(self, int place) noexcept nogil
    # Into `costs`. Returns the first cheapest place. If that is all that is wanted, the other costs
    # may be too low, but are above its own.
    cdef int price_insertions(self, int job, bint only_best) noexcept nogil
    cdef void price_removals(self) noexcept nogil

    cdef int broken_at(self, int job) noexcept nogil
    cdef void price_shifts(self, int job) noexcept nogil
    cdef double cost_after(self, int first, int end, int job, double limit) noexcept nogil
    cdef int job_number(self, job) except -1
