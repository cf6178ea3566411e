cimport cython

from ..base.sorting cimport Heap
from .cost_curves cimport Curve, Kink
from .waiting cimport WaitingEvaluator


@cython.final
cdef class ConvexEvaluator(WaitingEvaluator):
    # A job's cost is its least cost plus kinks[first_kink[job]:first_kink[job + 1]].
    cdef double* least
    cdef int* first_kink
    cdef Kink* kinks
    cdef double steep  # a price of overrun that no gain makes up for

    cdef Curve* heads  # heads[k] has the jobs before position k
    cdef Curve* tails  # tails[k] has those from position k on
    cdef Curve growing, placed
    cdef double* centres  # by position, forwards and then backwards: the x of a recent timing

    cdef Heap heap  # of the kinks, by their keys
    cdef double* weights  # of the heap's entries

    cdef int list_kinks(self, int job, Kink* kinks) noexcept nogil
    # The least timing cost if a tick of overrun has this price. It knows nothing of breaks.
    cdef double sweep(
        self, const int* order, int count, double price, double* completion
    ) noexcept nogil
    cdef void extend(self, Curve* curve, const int* jobs, int count, bint backwards) noexcept nogil
    cdef bint store(self, int position, bint backwards, bint centre) noexcept nogil
