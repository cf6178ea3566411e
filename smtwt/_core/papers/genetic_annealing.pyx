"""Lamiche's GASA. In each generation a random part of the population breeds; the rest anneals."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..base.control cimport offer, running, spend
from ..base.maths cimport geometric, logarithm
from ..base.rng cimport below, distinct_pair, shuffle, uniform
from ..base.sequences cimport copy_order, exchange_blocks, reinsert
from ..descents.improver cimport Improver
from ..evaluators.evaluator cimport Evaluator
from ..search.genetic_operators cimport keep_range
from ..search.population cimport Evolution, cost_of, genes_of, set_cost


@cython.final
cdef class Gasa(Evolution):
    # The members that anneal come first, then those that breed, and then their children.
    cdef Improver mixed_rule
    cdef int annealed
    cdef int64_t chain
    cdef double crossover_rate, mutation_rate, first_heat, last_heat

    def __init__(
        self, Evaluator evaluator, Improver mixed_rule not None, int size, int annealed,
        int64_t generations, double crossover_rate, double mutation_rate, double first_heat,
        double last_heat, int64_t chain,
    ):
        super().__init__(evaluator, size, size - annealed + 1, generations)
        self.mixed_rule, self.annealed, self.chain = mixed_rule, annealed, chain
        self.crossover_rate, self.mutation_rate = crossover_rate, mutation_rate
        self.first_heat, self.last_heat = first_heat, last_heat

    cdef void populate(self) noexcept nogil:
        cdef int member
        cdef bint given = self.control.iterations == 0 and self.control.best_cost < INFINITY
        for member in range(self.size):
            self.draw_sequence(member)
            if member == 0 and given:
                copy_order(genes_of(self, 0), self.control.best, self.n)
            self.mixed_rule.descend(genes_of(self, member))
            if not self.assess(member):
                return

    cdef int spin(self) noexcept nogil:
        """The roulette wheel."""
        cdef double point = uniform(&self.control.rng) * self.shares[self.size - 1]
        cdef int low = self.annealed, high = self.size - 1, middle
        while low < high:
            middle = (low + high) // 2
            if self.shares[middle] < point:
                low = middle + 1
            else:
                high = middle
        return low

    cdef bint evolve(self) noexcept nogil:
        cdef int member, child, one, other, end = self.size
        cdef double total = 0
        for member in range(self.annealed, self.size):
            total += 1 / max(cost_of(self, member), 1)
            self.shares[member] = total
        while end < 2 * self.size - self.annealed:
            one = self.spin()
            other = self.spin()
            if uniform(&self.control.rng) < self.crossover_rate:
                keep_range(self.kept, self.n, 0, 1 + below(&self.control.rng, self.n - 1))
                self.mate(one, other, end)
            else:
                self.clone(one, end)
                self.clone(other, end + 1)
            for child in range(end, end + 2):
                if uniform(&self.control.rng) < self.mutation_rate:
                    distinct_pair(&self.control.rng, self.n, &one, &other)
                    reinsert(genes_of(self, child), one, other)
                if not self.assess(child):
                    return False
            end += 2
        exchange_blocks(self.rows, 0, self.annealed, end)
        self.rank(end - self.annealed)
        exchange_blocks(self.rows, self.size - self.annealed, end - self.annealed, end)
        return True

    cdef void anneal(self, int member, double heat, int64_t steps) noexcept nogil:
        """The member becomes the best sequence of a chain of random swaps."""
        cdef int one, other
        cdef int64_t _step
        cdef double allowance
        self.evaluator.load(genes_of(self, member))
        for _step in range(steps):
            distinct_pair(&self.control.rng, self.n, &one, &other)
            one, other = min(one, other), max(one, other)
            allowance = -heat * logarithm(uniform(&self.control.rng))
            if self.evaluator.swap_delta(one, other, allowance) <= allowance:
                self.evaluator.swap(one, other)
                if self.evaluator.cost < cost_of(self, member):
                    copy_order(genes_of(self, member), self.evaluator.order, self.n)
                    set_cost(self, member, self.evaluator.cost)
                    offer(self.control, self.evaluator.order, self.evaluator.cost)
            if not spend(self.control, 20):
                return

    cdef bint breed(self) noexcept nogil:
        cdef double share = self.generation / max(self.generations - 1.0, 1)
        cdef double heat = geometric(self.first_heat, self.last_heat, share)
        cdef int member
        shuffle(&self.control.rng, self.rows, self.size)
        for member in range(self.annealed):
            if running(self.control):
                self.anneal(member, heat, <int64_t>(self.chain * (1 + share)))
        return running(self.control) and self.evolve()
