cimport cython

from ..base.sorting cimport Heap
from .cost_curves cimport Curve
from .model cimport Model

cdef enum:
    KEPT = 32  # points of each stored curve
    ROOM = 64  # points of a curve that is being extended


@cython.final
cdef class EarlinessModel(Model):
    cdef Curve* heads  # heads[k] has the jobs before position k
    cdef Curve* tails  # tails[k] has those from position k on
    cdef Curve growing
    cdef double* centres  # by position, forwards and then backwards: the x of a recent timing
    cdef int* trial
    cdef Heap heap
    cdef double* weights  # of the heap's points, by position

    cdef double sweep(self, const int* order, double* completion) noexcept nogil
    cdef void grow(self, Curve* curve, int first, int end, bint backwards) noexcept nogil
    cdef bint store(self, int position, bint backwards, bint centre) noexcept nogil
