"""The evaluator of a proximal bundle method (Lemaréchal; Kiwiel).

A step follows a mixture of the planes' slopes, which is as short as it can be without leaning on
planes that are far from the centre. The mixture is found by moving weight between pairs of planes.
"""

cimport cython

cdef int EXCHANGES = 3  # for each plane
cdef double TOLERANCE = 0.03  # of the promised gain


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
        self.slopes, self.steered = self.doubles(room * n), self.doubles(room * n)
        self.products, self.excess = self.doubles(room * room), self.doubles(room)
        self.weight, self.pull, self.idle = self.doubles(room), self.doubles(room), self.ints(room)

    cdef int vacancy(self) noexcept nogil:
        """The plane that has been idle longest. If none is, the two lightest become one."""
        cdef int plane, found = 0, other, index, n = self.n
        cdef double share
        if self.count < self.room:
            self.weight[self.count] = self.count == 0
            self.count += 1
            return self.count - 1
        for plane in range(self.count):
            if self.idle[plane] - self.weight[plane] > self.idle[found] - self.weight[found]:
                found = plane
        if self.weight[found] == 0:
            return found
        other = found == 0
        for plane in range(self.count):
            other = plane if plane != found and self.weight[plane] < self.weight[other] else other
        self.weight[other] += self.weight[found]
        share, self.weight[found] = self.weight[found] / self.weight[other], 0
        for index in range(n):
            self.slopes[other * n + index] += share * (
                self.slopes[found * n + index] - self.slopes[other * n + index]
            )
            self.steered[other * n + index] += share * (
                self.steered[found * n + index] - self.steered[other * n + index]
            )
        self.add(other, self.excess[other] + share * (self.excess[found] - self.excess[other]))
        return found

    cdef void add(self, int plane, double excess) noexcept nogil:
        cdef int other, n = self.n
        self.excess[plane], self.idle[plane] = max(excess, 0), 0
        for other in range(self.count):
            self.products[plane * self.room + other] = self.products[other * self.room + plane] = (
                dot(self.slopes + plane * n, self.steered + other * n, n)
            )
        self.made += self.count * (5 + n // 2)

    cdef void move(self, const double* step, double gain) noexcept nogil:
        cdef int plane
        for plane in range(self.count):
            self.excess[plane] += dot(self.slopes + plane * self.n, step, self.n) - gain
            self.excess[plane] = max(self.excess[plane], 0)
        self.made += self.count * (5 + self.n // 2)

    cdef void weigh(self, double stride) noexcept nogil:
        """`pull` is each plane's height after the step. The planes with weight should be lowest."""
        cdef int count = self.count, plane, low, high, _exchange
        cdef double* pull = self.pull
        cdef const double* one
        cdef const double* other
        cdef double promise, curve, gain, best, shift
        for plane in range(count):
            pull[plane] = self.excess[plane]
            pull[plane] += stride * dot(self.products + plane * self.room, self.weight, count)
        self.made += count * count // 2
        for _exchange in range(10 + EXCHANGES * count):
            low, high, best = 0, -1, 0
            for plane in range(count):
                low = plane if pull[plane] < pull[low] else low
            promise, one = dot(pull, self.weight, count), self.products + low * self.room
            if promise - pull[low] <= TOLERANCE * promise:
                break
            for plane in range(count):
                if self.weight[plane] > 0:
                    curve = one[low] + self.products[plane * (self.room + 1)] - 2 * one[plane]
                    gain = pull[plane] - pull[low]
                    curve = min(self.weight[plane], gain / max(stride * curve, 1e-300))
                    if gain * curve > best:
                        high, best, shift = plane, gain * curve, curve
            if high < 0:
                break
            self.weight[low] += shift
            self.weight[high] -= shift
            other = self.products + high * self.room
            for plane in range(count):
                pull[plane] += stride * shift * (one[plane] - other[plane])
            self.made += 5 * count

    cdef double propose(self, double stride, double* step) noexcept nogil:
        cdef int plane, index
        self.weigh(stride)
        for index in range(self.n):
            step[index] = 0
        for plane in range(self.count):
            self.idle[plane] = 0 if self.weight[plane] else self.idle[plane] + 1
            for index in range(self.n if self.weight[plane] else 0):
                step[index] += stride * self.weight[plane] * self.steered[plane * self.n + index]
        self.made += self.count * self.n // 3
        return dot(self.pull, self.weight, self.count)
