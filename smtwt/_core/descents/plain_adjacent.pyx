"""Descent by swaps of neighbouring jobs, for the plain problem.

A swap is made if it gains, or if it costs nothing and puts the two in due-date order. The leftmost
such swap is always next, so each job in turn moves left as far as it will. Two things save looks:

- A job that is passed and stays on time has no new reason to move, and is not looked at again.
- What the last local optimum shares with the new sequence, at either end, is settled already.
"""

from ..base.control cimport spend
from ..base.maths cimport positive
from ..base.sequences cimport copy_order, differing
from ..evaluators.evaluator cimport Evaluator


cdef inline bint overtakes(
    const double* p, const double* w, const double* d, const double* due, int one, int other,
    double finish,
) noexcept nogil:
    """Whether `other` should go before `one`, when the two end at `finish`."""
    cdef double delta = (
        w[one] * min(positive(finish - d[one]), p[other])
        - w[other] * min(positive(finish - d[other]), p[one])
    )
    return delta < 0 or (delta == 0 and due[other] < due[one])


cdef class PlainAdjacentDescent(Improver):
    def __init__(self, Evaluator evaluator):
        super().__init__(evaluator)
        self.settled = self.ints(self.n)
        self.start = self.doubles(self.n + 1)

    cdef double descend(self, int* order) noexcept nogil:
        cdef const double* p = self.jobs.p
        cdef const double* w = self.jobs.w
        cdef const double* d = self.jobs.d
        cdef const double* due = self.jobs.due
        cdef double* start = self.start
        cdef int first = 0, end = self.n, one, other
        cdef Py_ssize_t position, top, again, work = 0
        cdef double cost = 0, clock, finish, duration, due_date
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
        position = max(first, 1)
        while position <= end and position < self.n:
            other, finish = order[position], start[position + 1]
            if not overtakes(p, w, d, due, order[position - 1], other, finish):
                position += 1
                continue
            top, end = position, max(end, position + 1)
            duration, due_date, again = p[other], due[other], position + 1
            cost -= w[other] * positive(finish - d[other])
            while position > 0:
                one, finish = order[position - 1], start[position] + duration
                if finish > d[one] or due_date >= due[one]:
                    if not overtakes(p, w, d, due, one, other, finish):
                        break
                    cost += w[one] * min(positive(finish - d[one]), duration)
                    again = position
                order[position], start[position + 1] = one, finish
                position -= 1
            order[position], start[position + 1] = other, start[position] + duration
            cost += w[other] * positive(start[position + 1] - d[other])
            work += 15 + 2 * (top - position) + 4 * (top + 1 - again)
            position = max(again, position + 2)
            if work > 10000:
                self.remembers, work = spend(self.control, work), 0
                if not self.remembers:
                    break
        self.control.work += 30 + work + 6 * (end - first)
        copy_order(self.settled, order, self.n)
        self.settled_cost = cost
        return cost
