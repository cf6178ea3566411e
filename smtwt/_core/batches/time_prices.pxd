cimport cython

from ..base.memory cimport Owner
from .chains cimport Chains


@cython.final
cdef class TimePrices(Owner):
    # Finds prices of time at which the families' wishes roughly fit on the one machine.
    cdef Chains chains
    cdef int cells
    cdef double floor  # of the prices: what it costs to end later
    cdef double least  # a price that counts as small
    cdef double* price  # of a tick, by cell
    cdef double* usage
    cdef double* drift
    cdef double* mean
    cdef double* level
    cdef double* sums

    # Begin at what a delay costs in this plan. `ends` are by position.
    cdef void open(self, const int* order, const double* ends) noexcept nogil
    # Leaves the chains solved at the new prices.
    cdef void settle(self, int steps) noexcept nogil
    # Set `level` to the mean price within so many cells.
    cdef void smooth(self, int radius) noexcept nogil
    # The completion at which the job alone pays least at that level.
    cdef double wish(self, int job) noexcept nogil
