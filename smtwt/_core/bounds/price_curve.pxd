from ..base.memory cimport Owner


cdef class Tariff(Owner):
    # A price for each moment from 0 to `length`, linear between knots that are `width` apart.
    cdef int knots
    cdef double length, width
    cdef double* price
    cdef double* total  # the integral up to each knot
    cdef double* least_price  # by block of knots

    # Set `price` from the prices at the buckets' middles, with a knot at each middle and edge.
    cdef void interpolate(self, const double* prices, int buckets, double length) noexcept nogil
    # Work out `total` and `least_price` from `price`.
    cdef void settle(self) noexcept nogil
    cdef double integral(self, double time) noexcept nogil
    # The least, over ends in [low, high], of slope * (end - due) plus the price of
    # (end - duration, end]. Returns `best` if none is below that.
    cdef double cheapest(
        self, double duration, double slope, double due, double low, double high, double best
    ) noexcept nogil
