"""The genetic algorithm of Liu, Abdelrahman and Ramaswamy, as in their Figure 1."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcmp

from ..base.control cimport running
from ..base.rng cimport below, distinct_pair
from ..base.sequences cimport copy_order, identity, interchange
from ..evaluators.evaluator cimport Evaluator
from ..search.genetic_operators cimport keep_random
from ..search.population cimport Evolution, cost_of, genes_of


@cython.final
cdef class PermutationEvolution(Evolution):
    cdef const int[:, ::1] seeds
    cdef int children, mutants
    cdef int* places

    def __init__(
        self, Evaluator evaluator, const int[:, ::1] seeds not None, int size, int64_t generations,
        int mutants,
    ):
        self.seeds, self.children, self.mutants = seeds, size // 2 * 2, mutants
        super().__init__(evaluator, size, self.children + mutants, generations)
        self.places = self.ints(self.n)
        identity(self.places, self.n)

    cdef void populate(self) noexcept nogil:
        cdef int seed
        Evolution.populate(self)
        for seed in range(self.seeds.shape[0] if running(self.control) else 0):
            copy_order(genes_of(self, self.size), &self.seeds[seed, 0], self.n)
            self.assess(self.size)
            self.rank(self.size + 1)

    cdef inline bint alike(self, int one, int other) noexcept nogil:
        return cost_of(self, one) == cost_of(self, other) and not memcmp(
            genes_of(self, one), genes_of(self, other), self.n * sizeof(int)
        )

    cdef bint breed(self) noexcept nogil:
        cdef int child, one, other, first_mutant = self.size + self.children
        for child in range(self.size, first_mutant, 2):
            distinct_pair(&self.control.rng, self.size, &one, &other)
            if self.alike(one, other):
                self.clone(one, child)
                self.clone(one, child + 1)
                continue
            keep_random(&self.control.rng, self.kept, self.n, self.n // 2, self.places)
            self.control.work += 6 * self.n
            self.mate(one, other, child)
            if not (self.assess(child) and self.assess(child + 1)):
                return False
        for child in range(first_mutant, self.capacity):
            self.clone(self.size + below(&self.control.rng, self.children), child)
            distinct_pair(&self.control.rng, self.n, &one, &other)
            interchange(genes_of(self, child), one, other)
            if not self.assess(child):
                return False
        self.rank(self.capacity)
        return True
