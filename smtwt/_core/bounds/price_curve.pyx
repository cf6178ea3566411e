"""A piecewise linear price of time, and each job's subproblem: its cheapest completion."""

from libc.math cimport INFINITY

from .transportation cimport BLOCK


cdef class Tariff(Owner):
    def __init__(self, int buckets):
        self.price, self.total = self.doubles(2 * buckets + 1), self.doubles(2 * buckets + 1)
        self.least_price = self.doubles(2 * buckets // BLOCK + 1)

    cdef void interpolate(self, const double* prices, int buckets, double length) noexcept nogil:
        cdef int bucket
        self.knots, self.length, self.width = 2 * buckets + 1, length, length / buckets / 2
        for bucket in range(buckets):
            self.price[2 * bucket + 1] = prices[bucket]
            self.price[2 * bucket] = (prices[max(bucket - 1, 0)] + prices[bucket]) / 2
        self.price[0] = 1.5 * prices[0] - 0.5 * prices[1]
        self.price[2 * buckets] = 1.5 * prices[buckets - 1] - 0.5 * prices[buckets - 2]

    cdef void settle(self) noexcept nogil:
        cdef int knot
        for knot in range(self.knots):
            if knot:
                self.total[knot] = self.total[knot - 1] + self.width * (
                    self.price[knot - 1] + self.price[knot]
                ) / 2
            if knot % BLOCK == 0 or self.price[knot] < self.least_price[knot // BLOCK]:
                self.least_price[knot // BLOCK] = self.price[knot]

    cdef double integral(self, double time) noexcept nogil:
        cdef int knot = knot_before(self, time)
        cdef double part = time - knot * self.width
        return self.total[knot] + part * (self.price[knot] + price_at(self, time)) / 2

    cdef double cheapest(
        self, double duration, double slope, double due, double low, double high, double best
    ) noexcept nogil:
        # The job pays the integral of g(t) = slope / duration * (t - middle) + price(t) over its
        # run. Unless the cheapest run ends at `low` or `high`, g has its minimum over that run at a
        # knot. So only the knots where duration * g is below `best` need a closer look.
        cdef double middle = due - duration / 2, time, least, reached = low
        cdef int first = knot_before(self, low - duration), last = knot_before(self, high) + 1
        cdef int block, knot, begin, end, promising = first, sweep
        if low > high:
            return best
        best = min(best, pay(self, duration, slope, due, low))
        best = min(best, pay(self, duration, slope, due, high))
        for sweep in range(2):  # the first tries the most promising knot, so the second skips more
            least = best
            for block in range(first // BLOCK, last // BLOCK + 1):
                begin, end = max(first, block * BLOCK), min(last + 1, block * BLOCK + BLOCK)
                time = (begin if slope > 0 else end - 1) * self.width
                if slope * (time - middle) + duration * self.least_price[block] >= least:
                    continue
                for knot in range(begin, end):
                    time = knot * self.width
                    if slope * (time - middle) + duration * self.price[knot] >= least:
                        continue
                    if sweep:
                        time, reached = max(time, reached), max(reached, min(time + duration, high))
                        least = best = min(best, slide(self, duration, slope, due, time, reached))
                    else:
                        least = slope * (time - middle) + duration * self.price[knot]
                        promising = knot
            if least >= best and not sweep:
                break
            time = max(low, min(promising * self.width + duration / 2, high))
            best = min(best, pay(self, duration, slope, due, time))
        return best


cdef inline int knot_before(Tariff tariff, double time) noexcept nogil:
    return max(0, min(<int>(time / tariff.width), tariff.knots - 2))


cdef inline double price_at(Tariff tariff, double time) noexcept nogil:
    cdef int knot = knot_before(tariff, time)
    return tariff.price[knot] + (time / tariff.width - knot) * (
        tariff.price[knot + 1] - tariff.price[knot]
    )


cdef inline double pay(
    Tariff tariff, double duration, double slope, double due, double end
) noexcept nogil:
    return slope * (end - due) + tariff.integral(end) - tariff.integral(end - duration)


cdef double slide(
    Tariff tariff, double duration, double slope, double due, double low, double high
) noexcept nogil:
    """The least local minimum of `pay` in [low, high]. Its derivative is piecewise linear."""
    cdef int front = knot_before(tariff, low) + 1, back = knot_before(tariff, low - duration) + 1
    cdef double best = INFINITY, after, turn
    cdef double before = slope + price_at(tariff, low) - price_at(tariff, low - duration)
    cdef double end
    while low < high:
        end = min(front * tariff.width, back * tariff.width + duration, high)
        front += front * tariff.width <= end
        back += back * tariff.width + duration <= end
        after = slope + price_at(tariff, end) - price_at(tariff, end - duration)
        if before <= 0 <= after:
            turn = low + (end - low) * before / (before - after) if before else low
            best = min(best, pay(tariff, duration, slope, due, turn))
        low, before = end, after
    return best
