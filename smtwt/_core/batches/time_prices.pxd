cimport cython

from ..base.memory cimport Owner
from .chains cimport Chains


@cython.final
cdef class TimePrices(Owner):
    # Prices of time at which the families' cheapest schedules roughly fit on the one machine.
    cdef Chains chains
    cdef int cells
    cdef double floor  # the lowest price: what a tick of makespan costs
    cdef double ceiling  # and the highest, since bands that are too full would raise it for ever
    cdef double least  # a small price, which sets the step size where prices are near 0
    cdef double* price  # of a tick, by cell
    cdef double* usage  # the demand for each cell, then its excess over the capacity
    cdef double* drift  # the direction of the next step
    cdef double* mean  # the sum of the last steps' prices, whose mean is the result
    cdef double* level  # smoothed prices
    cdef double* sums
    cdef double* boost  # by scale and cell: a factor on the step
    cdef double* excess  # by scale and cell: that of the last step

    # Start from the marginal cost of a delay in this schedule. `ends` are by position.
    cdef void initialise(self, const int* order, const double* ends) noexcept nogil
    cdef void add_drift(self, int scale) noexcept nogil
    # Take so many subgradient steps.
    cdef void improve(self, int steps) noexcept nogil
    # Set `level` to the mean price within `radius` cells.
    cdef void smooth(self, int radius) noexcept nogil
    # The completion that minimises the job's own cost plus the price of its time, at `level`.
    cdef double cheapest_completion(self, int job) noexcept nogil
