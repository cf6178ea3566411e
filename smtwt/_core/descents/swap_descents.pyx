"""Plain descents by swaps, on any evaluator."""

from ..base.control cimport running
from ..base.sequences cimport copy_order
from .improver cimport Improver


cdef class AdjacentDescent(Improver):
    # Swaps neighbours if that gains, or costs nothing and puts them in due-date order.
    cdef double descend(self, int* order) noexcept nogil:
        cdef const int* current = self.evaluator.order
        cdef int position = 0, quiet = 0
        cdef double limit
        self.evaluator.load(order)
        while quiet < self.n - 1 and running(self.control):
            limit = -(self.jobs.due[current[position]] <= self.jobs.due[current[position + 1]])
            if self.evaluator.swap_delta(position, position + 1, limit) <= limit:
                self.evaluator.swap(position, position + 1)
                position, quiet = max(position - 1, 0), 0
            else:
                position, quiet = (position + 1) % (self.n - 1), quiet + 1
        copy_order(order, current, self.n)
        return self.evaluator.cost


cdef class SteepestDescent(Improver):
    # Makes the best of all swaps, until none gains.
    cdef double descend(self, int* order) noexcept nogil:
        cdef int first, second, one = 0, other = 0
        cdef double best = -1, delta
        self.evaluator.load(order)
        while best < 0:
            best = 0
            for first in range(self.n - 1):
                for second in range(first + 1, self.n):
                    if not running(self.control):
                        break
                    delta = self.evaluator.swap_delta(first, second, best - 1)
                    if delta < best:
                        best, one, other = delta, first, second
            if best < 0:
                self.evaluator.swap(one, other)
        copy_order(order, self.evaluator.order, self.n)
        return self.evaluator.cost
