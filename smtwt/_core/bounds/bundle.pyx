"""The cutting-plane model of a proximal bundle method (Lemaréchal; Kiwiel).

A step follows a convex combination of the subgradients. Its weights solve a quadratic programme,
which trades the combination's length against its linearisation error. That programme is solved
approximately, by moving weight between pairs of planes.
"""

cimport cython

cdef int EXCHANGES = 3  # of weight for each plane, at most; the last weights are a good start
cdef double TOLERANCE = 0.03  # share of the predicted gain; a step need not be exactly optimal


cdef inline double dot(const double* one, const double* other, int count) noexcept nogil:
    cdef double a = 0, b = 0, c = 0, d = 0
    cdef int index = 0
    while index + 4 <= count:
        a += one[index] * other[index]
        b += one[index + 1] * other[index + 1]
        c += one[index + 2] * other[index + 2]
        d += one[index + 3] * other[index + 3]
        index += 4
    for index in range(index, count):
        a += one[index] * other[index]
    return (a + b) + (c + d)


@cython.final
cdef class Bundle(Owner):
    def __init__(self, int n, int room):
        self.n, self.room = n, room
        self.slopes, self.directions = self.doubles(room * n), self.doubles(room * n)
        self.products, self.excess = self.doubles(room * room), self.doubles(room)
        self.weight, self.height = self.doubles(room), self.doubles(room)
        self.idle = self.ints(room)

    cdef int vacancy(self) noexcept nogil:
        """Reuse the longest idle plane. If none is idle, merge the two lightest."""
        cdef int plane, found = 0, other, index, n = self.n
        cdef double share
        if self.count < self.room:
            self.weight[self.count] = 1 if self.count == 0 else 0
            self.count += 1
            return self.count - 1
        for plane in range(self.count):
            if self.idle[plane] - self.weight[plane] > self.idle[found] - self.weight[found]:
                found = plane
        if self.weight[found] == 0:
            return found
        other = 1 if found == 0 else 0
        for plane in range(self.count):
            other = plane if plane != found and self.weight[plane] < self.weight[other] else other
        self.weight[other] += self.weight[found]
        share, self.weight[found] = self.weight[found] / self.weight[other], 0
        for index in range(n):
            self.slopes[other * n + index] += share * (
                self.slopes[found * n + index] - self.slopes[other * n + index]
            )
            self.directions[other * n + index] += share * (
                self.directions[found * n + index] - self.directions[other * n + index]
            )
        self.add(other, self.excess[other] + share * (self.excess[found] - self.excess[other]))
        return found

    cdef void add(self, int plane, double excess) noexcept nogil:
        cdef int other, n = self.n
        self.excess[plane], self.idle[plane] = max(excess, 0), 0
        for other in range(self.count):
            self.products[plane * self.room + other] = self.products[other * self.room + plane] = (
                dot(self.slopes + plane * n, self.directions + other * n, n)
            )
        self.work += self.count * (5 + n // 2)

    cdef void move(self, const double* step, double gain) noexcept nogil:
        cdef int plane
        for plane in range(self.count):
            self.excess[plane] += dot(self.slopes + plane * self.n, step, self.n) - gain
            self.excess[plane] = max(self.excess[plane], 0)
        self.work += self.count * (5 + self.n // 2)

    cdef void weigh(self, double stride) noexcept nogil:
        """Optimise the weights. At the optimum, only the planes of least `height` have any."""
        cdef int count = self.count, plane, low, high, _exchange
        cdef double* height = self.height
        cdef const double* one
        cdef const double* other
        cdef double promise, curve, gain, best, shift
        for plane in range(count):
            height[plane] = self.excess[plane]
            height[plane] += stride * dot(self.products + plane * self.room, self.weight, count)
        self.work += count * count // 2
        for _exchange in range(10 + EXCHANGES * count):
            low, high, best = 0, -1, 0
            for plane in range(count):
                low = plane if height[plane] < height[low] else low
            promise, one = dot(height, self.weight, count), self.products + low * self.room
            if promise - height[low] <= TOLERANCE * promise:
                break
            for plane in range(count):
                if self.weight[plane] > 0:
                    curve = one[low] + self.products[plane * (self.room + 1)] - 2 * one[plane]
                    gain = height[plane] - height[low]
                    curve = min(self.weight[plane], gain / max(stride * curve, 1e-300))
                    if gain * curve > best:
                        high, best, shift = plane, gain * curve, curve
            if high < 0:
                break
            self.weight[low] += shift
            self.weight[high] -= shift
            other = self.products + high * self.room
            for plane in range(count):
                height[plane] += stride * shift * (one[plane] - other[plane])
            self.work += 5 * count

    cdef double propose(self, double stride, double* step) noexcept nogil:
        cdef int plane, index
        self.weigh(stride)
        for index in range(self.n):
            step[index] = 0
        for plane in range(self.count):
            if self.weight[plane] == 0:
                self.idle[plane] += 1
                continue
            self.idle[plane] = 0
            for index in range(self.n):
                step[index] += stride * self.weight[plane] * self.directions[plane * self.n + index]
        self.work += self.count * self.n // 3
        return dot(self.height, self.weight, self.count)
