from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator
from .price_curve cimport Tariff
from .reduction cimport Reduction
from .transportation cimport Load, Transport


cdef class Prices(Owner):
    # Arrays count the reduction's open jobs, from 0 in order of due date.
    cdef readonly Instance jobs
    cdef Control control
    cdef Evaluator evaluator
    cdef Reduction reduction
    cdef const int* job_at
    cdef int count, buckets
    cdef Load* loads  # and one more for the idle time
    cdef double idle
    cdef Transport transport
    cdef Transport sample  # of very many jobs, or None
    cdef Tariff tariff  # the last that was solved for
    cdef double* payment  # the least that each job pays under it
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
