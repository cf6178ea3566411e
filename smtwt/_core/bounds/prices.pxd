from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator
from .price_curve cimport Tariff
from .reduction cimport Reduction
from .transportation cimport Load, Transport


cdef class Prices(Owner):
    # Arrays are indexed by the reduction's open jobs, numbered from 0 in order of due date.
    cdef readonly Instance jobs
    cdef Control control
    cdef Evaluator evaluator
    cdef Reduction reduction
    cdef const int* job_at
    cdef int count, buckets
    cdef Load* loads  # and one more for the idle time
    cdef double idle
    cdef Transport transport
    cdef Transport sample  # the problem for a sample of the jobs, or None unless there are many
    cdef Tariff tariff  # the latest time prices
    cdef double* payment  # by job: the cost of its cheapest completion at those prices
    cdef int* by_density
    cdef int* sequence
    cdef int* bucket
    cdef int* lists
    cdef int* ends
    cdef int* order  # a whole sequence
    cdef readonly double bound

    cdef void arrange(self, int buckets) noexcept nogil
    cdef bint estimate(self) noexcept nogil
    cdef bint refine(self, int buckets, double most_work) noexcept nogil
    cdef void charge(self) noexcept nogil
    cdef double lagrangian(self) noexcept nogil
