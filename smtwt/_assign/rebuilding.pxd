cimport cython

from .._core.base.memory cimport Owner
from .plant cimport Machine, Plant
from .timeline cimport Timeline


cdef struct Spot:  # the best for a job so far
    void* machine
    int place
    double score


@cython.final
cdef class Rebuilding(Owner):
    cdef Plant plant
    cdef Timeline timeline
    cdef int* jobs  # that are taken out
    cdef int count
    cdef double* key  # by job

    # The change is kept if it costs at most `limit`, with this price on the machines' time.
    cdef bint attempt(self, double limit, double time_price) noexcept nogil
    cdef void ruin(self) noexcept nogil
    cdef void take_out(self, int job) noexcept nogil
    cdef void find_spot(
        self, Machine machine, int job, double time_price, Spot* best
    ) noexcept nogil
