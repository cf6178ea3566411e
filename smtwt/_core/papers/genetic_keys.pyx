"""Jeong's genetic algorithm for earliness and tardiness."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..base.control cimport offer, spend
from ..base.instance cimport earliest_end, running_count
from ..base.job_costs cimport job_cost
from ..base.rng cimport distinct_pair, shuffle, uniform
from ..base.sequences cimport copy_order, identity, interchange, reinsert
from ..base.sorting cimport sort_by
from ..evaluators.evaluator cimport Evaluator
from ..search.genetic_operators cimport keep_range
from ..search.population cimport Evolution, cost_of, genes_of, set_cost


@cython.final
cdef class KeyEvolution(Evolution):
    cdef int pairs, mutants, elite  # the last member is a copy of the best so far
    cdef bint best_timing
    cdef double* keys

    def __init__(
        self, Evaluator evaluator, int size, int64_t generations, int pairs, int mutants,
        bint best_timing
    ):
        super().__init__(evaluator, size, size + 1, generations)
        self.pairs, self.mutants, self.best_timing = pairs, mutants, best_timing
        self.elite = 2 * size
        self.keys = self.doubles(self.n)

    cdef double greedy_cost(self, const int* order) noexcept nogil:
        """Equation (8): a job that would be early waits until it ends on its due date."""
        cdef double clock = 0, cost = 0
        cdef int position, job, before = -1
        cdef int count = running_count(self.evaluator.jobs, order, self.n)
        for position in range(count + 1, self.n):
            job = order[position]
            cost += min(self.evaluator.jobs.rejection[job], self.evaluator.jobs.worst_cost)
        for position in range(count):
            job = order[position]
            clock, before = earliest_end(self.evaluator.jobs, before, clock, job), job
            if self.evaluator.jobs.earliness_weight[job] > 0:
                clock = max(clock, self.evaluator.jobs.d[job])
            cost += job_cost(self.evaluator.jobs, job, clock)
        return cost

    cdef bint assess(self, int member) noexcept nogil:
        cdef const int* order = genes_of(self, member)
        if self.best_timing:
            Evolution.assess(self, member)
        else:
            set_cost(self, member, self.greedy_cost(order))
            self.control.work += 6 * self.n
        if cost_of(self, member) < cost_of(self, self.elite):
            self.clone(member, self.elite)
            offer(self.control, order, self.evaluator.evaluate(order))
        return spend(self.control, 10)

    cdef void populate(self) noexcept nogil:
        cdef int member, job
        cdef bint given = self.control.iterations == 0 and self.control.best_cost < INFINITY
        set_cost(self, self.elite, INFINITY)
        for member in range(self.size):
            for job in range(self.n):
                self.keys[job] = uniform(&self.control.rng)
            identity(genes_of(self, member), self.n)
            sort_by(genes_of(self, member), self.n, self.keys, self.spare)
            self.control.work += 80 * self.n
            if member == 0 and given:
                copy_order(genes_of(self, 0), self.control.best, self.n)
            if not self.assess(member):
                return

    cdef void select(self) noexcept nogil:
        """Remainder stochastic sampling without replacement, on a fitness of 1 / cost."""
        cdef double total = 0
        cdef int member, count = 0
        self.rank(self.size)
        for member in range(self.size):
            total += 1 / max(cost_of(self, member), 1)
        for member in range(self.size):
            self.shares[member] = self.size / max(cost_of(self, member), 1) / total
            while self.shares[member] >= 1 and count < self.size:
                self.picks[count] = member
                self.shares[member] -= 1
                count += 1
        member = 0
        while count < self.size:  # the remainders sum to the places left, and each is below 1
            if uniform(&self.control.rng) < self.shares[member] + 1e-6:
                self.picks[count], self.shares[member] = member, 0
                count += 1
            member = (member + 1) % self.size
        self.reproduce()

    cdef bint breed(self) noexcept nogil:
        cdef int member, first, second
        self.select()
        for member in range(0, 2 * self.pairs, 2):
            distinct_pair(&self.control.rng, self.n, &first, &second)
            keep_range(self.kept, self.n, min(first, second), max(first, second) + 1)
            self.mate(member, member + 1, self.size)
            interchange(self.rows, member, self.size)
            interchange(self.rows, member + 1, self.size + 1)
            if not (self.assess(member) and self.assess(member + 1)):
                return False
        shuffle(&self.control.rng, self.rows, self.size)
        for member in range(self.mutants):
            distinct_pair(&self.control.rng, self.n, &first, &second)
            reinsert(genes_of(self, member), first, second)
            if not self.assess(member):
                return False
        self.clone(self.elite, self.dearest())
        return True
