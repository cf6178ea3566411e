"""Descent by swaps of neighbouring jobs, for the plain problem.

A swap is made if it gains, or if it costs nothing and puts the two in due-date order.
The result is that of whole passes from left to right, repeated until one changes nothing. But a
swap affects only the pair before it and the pair after it, so only those are looked at again.
"""

from .control cimport spend
from .maths cimport positive
from .model cimport Model


cdef class PlainAdjacentDescent(Improver):
    def __init__(self, Model model):
        super().__init__(model)
        self.start = self.doubles(self.n + 1)
        self.pending = self.ints(self.n + 1)
        self.upcoming = self.ints(self.n + 1)

    cdef double descend(self, int* order) noexcept nogil:
        cdef const double* p = self.jobs.p
        cdef const double* w = self.jobs.w
        cdef const double* d = self.jobs.d
        cdef const double* due = self.jobs.due
        cdef double* start = self.start
        cdef double clock = 0, cost = 0, delta, end
        cdef int count = self.n - 1, upcoming, index, position, reached, one, other, looks
        for position in range(self.n):
            one = order[position]
            clock += p[one]
            start[position + 1] = clock
            cost += w[one] * positive(clock - d[one])
            self.pending[position] = position

        while count > 0:
            upcoming, reached, looks = 0, -1, 0
            for index in range(count):
                position = self.pending[index]
                if position <= reached:
                    continue
                while position < self.n - 1:  # a job that moves right is followed at once
                    reached = position
                    looks += 1
                    one, other, end = order[position], order[position + 1], start[position + 2]
                    delta = (
                        w[one] * min(positive(end - d[one]), p[other])
                        - w[other] * min(positive(end - d[other]), p[one])
                    )
                    if delta > 0 or (delta == 0 and due[other] >= due[one]):
                        break
                    order[position], order[position + 1] = other, one
                    start[position + 1] = start[position] + p[other]
                    cost += delta
                    self.upcoming[upcoming] = position - 1
                    upcoming += position > 0
                    position += 1
            self.pending, self.upcoming, count = self.upcoming, self.pending, upcoming
            if not spend(self.control, 10 + 7 * looks):
                break
        return cost
