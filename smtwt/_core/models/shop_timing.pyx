"""Times a shop's sequence where jobs may wait. shop_timing.pxd has the step for one job."""

from ..base.instance cimport setup_time

cdef double MOST_POINTS = 4e6  # of all functions together, beyond which they are thinned out


cdef class Timer(Owner):
    def __init__(self, Shop shop not None, int count):
        self.shop, self.most = shop, <int>max(64, min(MOST_POINTS / (count + 1), 4000))
        self.store = <Point*>self.reserve_raw(<size_t>(count + 1) * self.most, sizeof(Point))
        self.spare = <Point*>self.reserve_raw(2 * self.most, sizeof(Point))
        self.functions = <Function*>self.reserve(count + 1, sizeof(Function))

    cdef bint solve(
        self, const int* order, int count, int before, double ready, bint closes
    ) noexcept nogil:
        cdef Function* function = self.functions
        cdef int position, job
        function.points, function.count = self.store, 0
        append(function, ready, 0)
        for position in range(count):
            job = order[position]
            function[1].points = function.points + function.count
            add_task(
                function[0], self.shop, job, setup_time(self.shop, before, job) + self.shop.p[job],
                0, closes and position == count - 1, function + 1, self.most,
            )
            function, before = function + 1, job
            self.points += 2 + function.count
            if function.count == 0:
                return False
        return True

    cdef void trace(
        self, const int* order, int count, int before, double limit, double* ends
    ) noexcept nogil:
        cdef Function function
        cdef int position, place, job
        cdef double cost
        for position in range(count - 1, -1, -1):
            function, place, job = self.functions[position + 1], -1, order[position]
            cost = value_at(function, &place, limit)
            if cost == function.points[place].cost:
                while place and function.points[place - 1].cost == cost:
                    place -= 1
                limit = function.points[place].time
            ends[position] = limit
            limit -= self.shop.p[job]
            limit -= setup_time(self.shop, order[position - 1] if position else before, job)

    cdef double resume(self, const int* order, int known, double limit) noexcept nogil:
        cdef Function given = self.functions[known], result
        cdef int position, job, n = self.shop.n
        cdef double gap
        for position in range(known, n):
            job, result.points = order[position], self.spare + (position & 1) * self.most
            gap = setup_time(self.shop, order[position - 1] if position else -1, job)
            add_task(
                given, self.shop, job, gap + self.shop.p[job], 0, position == n - 1, &result,
                self.most,
            )
            given = result
            self.points += 2 + given.count
            if given.count == 0 or given.points[given.count - 1].cost > limit:
                return INFINITY
        return given.points[given.count - 1].cost
