"""The genetic algorithm of Crauwels, Potts and Van Wassenhove, on the binary encoding."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libc.string cimport memcmp

from ..base.control cimport running, spend
from ..base.rng cimport below, uniform
from ..base.sequences cimport identity, interchange
from ..base.sorting cimport sort_by
from ..search.genetic_operators cimport exchange_section
from ..search.population cimport Evolution, cost_of, genes_of, set_cost
from .decoder cimport Decoder

cdef int SECTION = 2  # bits


@cython.final
cdef class BinaryEvolution(Evolution):
    cdef Decoder decoder
    cdef int sections, elite  # the last member is a copy of the best so far
    cdef int64_t mutations, aging, age
    cdef double best_copies
    cdef int* by_remainder

    def __init__(
        self, Decoder decoder not None, int size, int64_t generations, int64_t aging,
        int sections, double mutation_rate, double best_copies,
    ):
        super().__init__(decoder.descent.evaluator, size, size + 1, generations)
        self.decoder, self.aging, self.sections, self.elite = decoder, aging, sections, 2 * size
        self.mutations = <int64_t>(mutation_rate * size * self.n + 1e-9)
        self.best_copies = best_copies
        self.by_remainder = self.ints(size)

    cdef bint assess(self, int member) noexcept nogil:
        set_cost(self, member, self.decoder.cost_of(genes_of(self, member)))
        if cost_of(self, member) < cost_of(self, self.elite):
            self.clone(member, self.elite)
            self.age = 0
        return running(self.control)

    cdef bint draw_evenly(self, int member, double chance) noexcept nogil:
        cdef int rank
        for rank in range(self.n):
            genes_of(self, member)[rank] = uniform(&self.control.rng) < chance
        return self.assess(member)

    cdef void populate(self) noexcept nogil:
        cdef int member, worst
        cdef double mean, chance = 1 - self.evaluator.jobs.tardiness_factor
        set_cost(self, self.elite, INFINITY)
        self.draw_evenly(0, 1)
        mean = cost_of(self, 0) / self.size
        for member in range(1, self.size):
            self.decoder.draw(genes_of(self, member))
            if not self.assess(member):
                return
            mean += cost_of(self, member) / self.size
        for member in range(self.size // 2):
            if not self.draw_evenly(self.size, chance if member else 0):
                return
            worst = self.dearest()
            self.control.work += self.size
            if cost_of(self, self.size) < min(mean, cost_of(self, worst)):
                interchange(self.rows, worst, self.size)

    cdef bint select(self) noexcept nogil:
        """Linear scaling, then deterministic sampling. False if all members cost the same."""
        cdef double worst = cost_of(self, self.dearest()), mean = 0, expected, slope
        cdef double fittest = worst - cost_of(self, self.cheapest())
        cdef int member, count = 0
        if fittest == 0:
            return False
        for member in range(self.size):
            mean += (worst - cost_of(self, member)) / self.size
        # The least fitness is 0, so a slope above 1 would make it negative.
        slope = min(1, (self.best_copies - 1) * mean / (fittest - mean))
        for member in range(self.size):
            expected = 1 + slope * ((worst - cost_of(self, member)) / mean - 1)
            while expected >= 1 and count < self.size:
                self.picks[count] = member
                count += 1
                expected -= 1
            self.shares[member] = -expected
        identity(self.by_remainder, self.size)
        sort_by(self.by_remainder, self.size, self.shares, self.spare)
        for member in range(self.size - count):
            self.picks[count + member] = self.by_remainder[member]
        self.reproduce()
        return True

    cdef bint breed(self) noexcept nogil:
        cdef int member, _section
        cdef int64_t _mutation
        cdef bint survives = False
        if not self.select():
            return False
        self.age += 1
        for member in range(0, self.size - 1, 2):
            for _section in range(self.sections):
                exchange_section(
                    genes_of(self, member), genes_of(self, member + 1),
                    below(&self.control.rng, self.n - SECTION + 1), SECTION,
                )
            if not spend(self.control, 5 * self.sections):
                return False
        for _mutation in range(self.mutations):
            member = below(&self.control.rng, self.size)
            genes_of(self, member)[below(&self.control.rng, self.n)] ^= 1
        for member in range(self.size):
            if not self.assess(member):
                return False
        for member in range(self.size):
            survives = survives or not memcmp(
                genes_of(self, member), genes_of(self, self.elite), self.n * sizeof(int)
            )
        if not survives:
            self.clone(self.elite, self.dearest())
        return self.age < self.aging
