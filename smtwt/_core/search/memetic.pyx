"""A population of local optima that breed.

A child takes a stretch from one parent and the order of the rest from another. It replaces the
member that it most resembles if it is close to one, and otherwise the dearest, so that the
population stays varied. A round makes one new member.
"""

cimport cython
from libc.math cimport INFINITY

from ..base.control cimport offer
from ..base.rng cimport below, distinct_pair
from ..base.sequences cimport copy_order, interchange
from ..descents.improver cimport Improver
from .genetic_operators cimport keep_range
from .iterated cimport Rounds
from .population cimport Evolution, cost_of, genes_of, set_cost

cdef int SIZE = 20
cdef double CLOSE = 0.35  # the share of neighbours that differ
cdef int PATIENCE = 80  # children for each member without a gain, before a fresh population


@cython.final
cdef class MemeticSearch(Rounds):
    cdef Improver improver
    cdef Evolution members
    cdef int n, filled, stale
    cdef double known_cost  # the least that this search has seen

    def __init__(self, Improver improver not None):
        super().__init__(improver.control)
        self.improver, self.n, self.known_cost = improver, improver.n, INFINITY
        self.members = Evolution(improver.model, SIZE, 2, 0)

    cdef double descend(self, int member) noexcept nogil:
        cdef double cost = self.improver.descend(genes_of(self.members, member))
        set_cost(self.members, member, cost)
        offer(self.control, genes_of(self.members, member), cost)
        self.known_cost = min(self.known_cost, cost)
        return cost

    cdef int rival(self, int child, bint* duplicate) noexcept nogil:
        cdef int* follower = self.members.spare
        cdef const int* genes = genes_of(self.members, child)
        cdef int found = 0, fewest = self.n, member, position, differences
        for position in range(self.n):
            follower[genes[position]] = genes[position + 1] if position + 1 < self.n else -1
        for member in range(SIZE):
            genes, differences = genes_of(self.members, member), 0
            for position in range(self.n - 1):
                differences += follower[genes[position]] != genes[position + 1]
            if cost_of(self.members, member) == cost_of(self.members, child):
                differences = 0
            if differences < fewest:
                found, fewest = member, differences
        self.control.work += SIZE * self.n
        duplicate[0] = fewest == 0
        return found if fewest <= CLOSE * self.n else self.members.dearest()

    cdef void breed(self) noexcept nogil:
        cdef int length = self.n // 8 + below(&self.control.rng, 3 * self.n // 4 + 1), one, other
        cdef int first = below(&self.control.rng, self.n - length + 1)
        distinct_pair(&self.control.rng, SIZE, &one, &other)
        keep_range(self.members.kept, self.n, first, first + length)
        self.members.mate(one, other, SIZE)
        self.improver.expect(genes_of(self.members, one), genes_of(self.members, other))

    cdef void admit(self) noexcept nogil:
        cdef bint duplicate
        cdef double cost = self.descend(SIZE)
        cdef int rival = self.rival(SIZE, &duplicate)
        if not duplicate and cost < cost_of(self.members, self.members.dearest()):
            cost = self.descend(SIZE)  # this time with a look at every job
            rival = self.rival(SIZE, &duplicate)
        self.stale = 0 if cost < cost_of(self.members, self.members.cheapest()) else self.stale + 1
        if cost <= cost_of(self.members, rival):
            interchange(self.members.rows, SIZE, rival)
        if self.stale > PATIENCE * SIZE:
            self.filled = self.stale = 0

    cdef void round(self) noexcept nogil:
        if self.control.best_cost < self.known_cost:
            copy_order(genes_of(self.members, self.filled), self.control.best, self.n)
            self.known_cost = self.control.best_cost
        elif self.filled < SIZE:
            self.members.draw_sequence(self.filled)
        else:
            self.breed()
        if self.filled < SIZE:
            self.descend(self.filled)
            self.filled += 1
        else:
            self.admit()
