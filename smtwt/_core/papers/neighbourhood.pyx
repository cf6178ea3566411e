"""The interface between an encoding and the searches of Crauwels, Potts and Van Wassenhove."""

from libc.math cimport INFINITY

from ..base.control cimport offer


cdef class Neighbourhood(Owner):
    cdef void restart(self, bint informed) noexcept nogil:
        pass

    cdef void advance(self, Move* move) noexcept nogil:
        pass

    cdef double price(self, Move move, double limit) noexcept nogil:
        return INFINITY

    cdef bint tidies(self, Move move) noexcept nogil:
        return False

    cdef void apply(self, Move move) noexcept nogil:
        pass

    cdef void intensify(self, bint keep) noexcept nogil:
        pass

    cdef void relaunch(self) noexcept nogil:
        pass

    cdef void report(self, const int* order, double cost) noexcept nogil:
        self.best_cost = min(self.best_cost, cost)
        offer(self.control, order, cost)

    cdef int sample(self, int drawn, bint diversify, Move* moves, double* bounds) noexcept nogil:
        return 0

    cdef double aspiration(self, Move move) noexcept nogil:
        return INFINITY

    cdef void forbid(self, Move move) noexcept nogil:
        pass
