"""Time prices over the whole horizon, which tell the rolling horizon what a delay will cost.

They allow for the later jobs being batched differently in response.
"""

from ..base.control cimport Control
from ..base.instance cimport Instance
from .chains cimport Chains
from .time_prices cimport TimePrices

cdef int PRICE_STEPS = 40  # subgradient steps for each update; the first update takes twice that
cdef int SMOOTHING_RADIUS = 60  # cells; the price of a single cell is too noisy to use


cdef class Survey:
    cdef TimePrices prices
    cdef bint initialised

    def __init__(self, Instance jobs not None, Control control not None, double length):
        """`length` estimates the makespan of a good schedule."""
        self.prices = TimePrices(Chains(jobs, control, length))

    def update(self, const int[::1] permutation, times, const int[::1] order):
        """Improve the last prices for the chains of a `Draft`, of which these are three views."""
        cdef const double[::1] targets = times[order]
        cdef const double[::1] ends = times.take(permutation, mode="clip")
        with nogil:
            self.prices.chains.estimate_setups(&permutation[0])
            self.prices.chains.arrange(&order[0], &targets[0])
            if not self.initialised:
                self.prices.initialise(&permutation[0], &ends[0])
                self.prices.improve(PRICE_STEPS)
            self.prices.improve(PRICE_STEPS)
            self.prices.smooth(SMOOTHING_RADIUS)
        self.initialised = True

    def price_at(self, double time):
        cdef double place = time * self.prices.chains.per_cell
        return self.prices.level[<int>min(place, self.prices.cells - 1)]
