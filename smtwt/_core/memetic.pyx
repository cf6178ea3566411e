"""A population of local optima that breed.

A child takes a stretch from one parent and the order of the rest from another. It replaces the
member that it most resembles if it is close to one, and otherwise the dearest, so that the
population stays varied. An iteration is one new member.
"""

cimport cython
from libc.stdint cimport INT64_MAX, int64_t

from .control cimport begin_iteration, offer, running
from .evolution cimport Evolution, cost_of, genes_of, set_cost
from .improver cimport Improver
from .operators cimport keep_range
from .rng cimport below, distinct_pair
from .sequences cimport copy_order, interchange

cdef int SIZE = 20
cdef double CLOSE = 0.35  # the share of neighbours that differ
cdef int PATIENCE = 80  # children for each member without a gain, before a fresh population


@cython.final
cdef class Memetic(Evolution):
    cdef Improver improver
    cdef int64_t rounds  # descents left of the method's own budget
    cdef int stale

    def __init__(self, Improver improver not None, int64_t rounds):
        super().__init__(improver.model, SIZE, 2, INT64_MAX)
        self.improver, self.rounds = improver, rounds

    cdef bint descend(self, int member) noexcept nogil:
        set_cost(self, member, self.improver.descend(genes_of(self, member)))
        offer(self.control, genes_of(self, member), cost_of(self, member))
        self.rounds -= 1
        if self.rounds <= 0 and not self.control.limited:
            self.control.finish()
        return running(self.control)

    cdef void populate(self) noexcept nogil:
        cdef int member
        self.stale = 0
        for member in range(self.size):
            if self.control.iterations == 0:
                copy_order(genes_of(self, member), self.control.best, self.n)
            else:
                self.draw_sequence(member)
            if not (begin_iteration(self.control) and self.descend(member)):
                return

    cdef int closest(self, int child, int* distance) noexcept nogil:
        """The member with the fewest pairs of neighbours that the child lacks."""
        cdef int* follower = self.spare
        cdef const int* genes = genes_of(self, child)
        cdef int found = 0, member, position, differences
        for position in range(self.n):
            follower[genes[position]] = genes[position + 1] if position + 1 < self.n else -1
        distance[0] = self.n
        for member in range(self.size):
            genes, differences = genes_of(self, member), 0
            for position in range(self.n - 1):
                differences += follower[genes[position]] != genes[position + 1]
            if cost_of(self, member) == cost_of(self, child):
                differences = 0
            if differences < distance[0]:
                found, distance[0] = member, differences
        self.control.work += self.size * self.n
        return found

    cdef bint breed(self) noexcept nogil:
        cdef int one, other, first, length, rival, distance, child = self.size
        distinct_pair(&self.control.rng, self.size, &one, &other)
        length = self.n // 8 + below(&self.control.rng, 3 * self.n // 4 + 1)
        first = below(&self.control.rng, self.n - length + 1)
        keep_range(self.kept, self.n, first, first + length)
        self.mate(one, other, child)
        self.improver.expect(genes_of(self, one), genes_of(self, other))
        if not self.descend(child):
            return False
        rival = self.closest(child, &distance)
        if distance and cost_of(self, child) < cost_of(self, self.dearest()):
            if not self.descend(child):  # this time with a look at every job
                return False
            rival = self.closest(child, &distance)
        if distance > CLOSE * self.n:
            rival = self.dearest()
        self.stale = 0 if cost_of(self, child) < cost_of(self, self.cheapest()) else self.stale + 1
        if cost_of(self, child) <= cost_of(self, rival):
            interchange(self.rows, child, rival)
        return self.stale < PATIENCE * self.size
