"""What time is worth throughout a whole book, once the batches have adapted to its price."""

from ..base.control cimport Control
from ..base.instance cimport Instance
from .chains cimport Chains
from .time_prices cimport TimePrices

cdef int STEPS = 40  # of the prices, for each sequence
cdef int NEARBY = 60  # cells, over which a price is the mean


cdef class Survey:
    cdef TimePrices market
    cdef bint opened

    def __init__(self, Instance jobs not None, Control control not None, double length):
        """`length` is about when a good plan ends."""
        self.market = TimePrices(Chains(jobs, control, length))

    def update(self, const int[::1] order, const double[::1] ends):
        """Go on from the last prices, with this plan's chains. `ends` are by position."""
        with nogil:
            self.market.chains.observe(&order[0])
            self.market.chains.arrange(&order[0], &ends[0])
            if not self.opened:
                self.market.open(&order[0], &ends[0])
                self.market.settle(STEPS)
            self.market.settle(STEPS)
            self.market.smooth(NEARBY)
        self.opened = True

    def price_at(self, double time):
        cdef double place = time * self.market.chains.per_cell
        return self.market.level[<int>min(place, self.market.cells - 1)]
