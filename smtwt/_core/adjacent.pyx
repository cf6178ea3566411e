"""Descent by swaps of neighbouring jobs, for the plain problem.

A swap is made if it gains, or if it costs nothing and puts the two in due-date order. The scan
goes from left to right, and steps back one pair after each swap. A swap affects only the pair
before it and the pair after it, so whatever the last local optimum shares with the new sequence at
either end needs no look until a swap reaches it.
"""

from .control cimport spend
from .maths cimport positive
from .model cimport Model
from .sequences cimport copy_order, differing


cdef class PlainAdjacentDescent(Improver):
    def __init__(self, Model model):
        super().__init__(model)
        self.settled = self.ints(self.n)
        self.start = self.doubles(self.n + 1)

    cdef double descend(self, int* order) noexcept nogil:
        cdef const double* p = self.jobs.p
        cdef const double* w = self.jobs.w
        cdef const double* d = self.jobs.d
        cdef const double* due = self.jobs.due
        cdef double* start = self.start
        cdef int first = 0, end = self.n, last_pair = self.n - 2, one, other, looks = 0
        cdef Py_ssize_t position, stride = 1
        cdef double cost = 0, clock, delta, finish
        if self.remembers:
            differing(order, self.settled, self.n, &first, &end)
            cost = self.settled_cost
            for position in range(first, end):
                one = self.settled[position]
                cost -= w[one] * positive(start[position + 1] - d[one])
        clock = start[first]
        for position in range(first, end):
            one = order[position]
            clock += p[one]
            start[position + 1] = clock
            cost += w[one] * positive(clock - d[one])

        self.remembers = True
        position = max(first - 1, 0)
        while position < end and position <= last_pair:
            one, other, finish = order[position], order[position + 1], start[position + 2]
            delta = (
                w[one] * min(positive(finish - d[one]), p[other])
                - w[other] * min(positive(finish - d[other]), p[one])
            )
            looks += 1
            if delta > 0 or (delta == 0 and due[other] >= due[one]):
                position += stride
                stride = 1
                continue
            order[position], order[position + 1] = other, one
            start[position + 1] = start[position] + p[other]
            cost += delta
            end = max(end, position + 2)
            if position:
                position, stride = position - 1, 2  # the pair just swapped needs no second look
            else:
                position, stride = 1, 1
            if looks > 2000:
                self.remembers, looks = spend(self.control, 5 * looks), 0
                if not self.remembers:
                    break
        self.control.work += 30 + 5 * looks + 3 * (end - first)
        copy_order(self.settled, order, self.n)
        self.settled_cost = cost
        return cost
