"""The interface of the descents that are tuned to an evaluator."""

from libc.math cimport INFINITY

from ..base.rng cimport distinct_pair

cdef int KICK_SWAPS = 6


cdef class Improver(Owner):
    def __init__(self, Evaluator evaluator not None):
        self.evaluator, self.control = evaluator, evaluator.control
        self.jobs, self.n, self.cutoff = evaluator.jobs, evaluator.jobs.size, INFINITY

    cdef double descend(self, int* order) noexcept nogil:
        return self.evaluator.evaluate(order)

    cdef void expect(self, const int* one, const int* other) noexcept nogil:
        pass

    cdef void kick(self, int* order) noexcept nogil:
        cdef int first, second, _swap
        for _swap in range(KICK_SWAPS):
            distinct_pair(&self.control.rng, self.n, &first, &second)
            order[first], order[second] = order[second], order[first]

    def improve(self, int[::1] order):
        """Descend in place, and return the cost."""
        cdef double cost
        with nogil:
            cost = self.descend(&order[0])
        return cost
