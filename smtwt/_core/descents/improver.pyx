"""The interface of the descents that are tuned to a timing model."""

from ..base.rng cimport distinct_pair

cdef int KICK_SWAPS = 6


cdef class Improver(Owner):
    def __init__(self, Model model not None):
        self.model, self.jobs, self.control, self.n = model, model.jobs, model.control, model.n

    cdef double descend(self, int* order) noexcept nogil:
        return self.model.evaluate(order)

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
