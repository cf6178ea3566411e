"""Plans all batches anew from two parent sequences, by Lagrangian prices and a beam search.

Each job gets a target time between its completions in the parents. Some targets are then pulled
towards the job's cheapest completion at the time prices, and a rejected job's always is. The
targets order each family's jobs into a chain. Subgradient steps fit the prices to these chains, and
a beam search interleaves them.

Moves of single jobs cannot rebatch like this: in a good schedule many jobs end just in time, so
any move that delays them looks like a loss.
"""

cimport cython

from ..base.instance cimport running_count, total_setup, window_start
from ..base.rng cimport Random, below, uniform
from ..base.sequences cimport copy_order
from ..base.sorting cimport sort_by
from ..descents.improver cimport Improver
from ..evaluators.evaluator cimport Evaluator
from ..search.memetic cimport Breeder
from .chain_beam cimport ChainBeam
from .chains cimport Chains
from .steady_beam cimport SteadyBeam
from .time_prices cimport TimePrices

cdef int PRICE_STEPS = 20  # subgradient steps for each plan; few, since the prices carry over
cdef double FIRST_WIDTH = 30  # nodes in the beam; narrow, so that the first plans come quickly
cdef double STEADY_WIDTH = 100  # the same where moves have a price, which makes more nodes differ
cdef double WIDENING = 0.04  # nodes added for each job and plan, so that longer runs search wider
cdef double CROSS_SHARE = 0.5  # of the plans mix both parents; the others vary just one
cdef double PULL_SHARE = 0.6  # of the plans pull targets, which lets the chains change their order
cdef int FIRST_PLANS = 6  # plans in which every target is pulled, as the parents are still poor
cdef int FEW_JOBS = 60  # up to this size, random sequences make a better first population
cdef double MOST_LAG = 0.7  # cells; each beam draws its `lag` below this, for variety
cdef double KICK_SHARE = 0.4  # of a run's work may go to plans, which leaves most for descents
cdef double UNBATCHED_SETUP = 0.6  # mean setups for each job; with more, a sequence has no batches
cdef double BATCHED_SETUP = 0.25  # mean setups for each job, assumed in timing such a sequence


@cython.final
cdef class Replanner(Breeder):
    cdef Evaluator evaluator
    cdef Chains chains
    cdef TimePrices prices
    cdef ChainBeam beam
    cdef int n, size, plans
    cdef int first_plans
    cdef double first_width
    cdef double effort  # the share of the usual steps and width that a plan gets
    cdef double* ends  # by position
    cdef double* key
    cdef double* targets  # by job, in one parent
    cdef int* spare
    cdef int* parents

    def __init__(self, Evaluator evaluator not None, double effort=1, rank=None):
        """The run must have an incumbent. With the ranks of an old order, moves have a price."""
        super().__init__(share=0.7, kicks=0.5, founds=evaluator.n > FEW_JOBS)
        self.evaluator, self.n, self.effort = evaluator, evaluator.n, effort
        self.ends, self.key = self.doubles(self.n), self.doubles(self.n)
        self.targets, self.size = self.doubles(self.n), evaluator.jobs.size
        self.spare, self.parents = self.ints(self.size), self.ints(2 * self.size)
        self.repair(evaluator.control.best, self.spare, self.size)
        cdef int count = self.time(self.spare), job
        cdef double length = self.ends[count - 1] if count else 0
        for job in self.spare[count + 1:self.size]:
            length = max(length, window_start(evaluator.jobs, job))
        self.chains = Chains(evaluator.jobs, evaluator.control, length)
        self.prices = TimePrices(self.chains)
        if rank is None:
            self.beam = ChainBeam(self.chains)
            self.first_plans, self.first_width = FIRST_PLANS, FIRST_WIDTH
        else:  # the parents are good already
            self.beam, self.first_width = SteadyBeam(self.chains, rank), STEADY_WIDTH

    def set_move_price(self, double price):
        (<SteadyBeam?>self.beam).price = price

    cdef void repair(self, const int* order, int* result, int count) noexcept nogil:
        order = self.evaluator.respect_rules(order, count)
        if order != result:
            copy_order(result, order, count)

    cdef int time(self, const int* order) noexcept nogil:
        """Set `ends`, and return the number of jobs that run.

        A sequence with hardly any batches is timed as if it were batched.
        """
        cdef double setup = self.evaluator.jobs.mean_setup, end = 0
        cdef int count = running_count(self.evaluator.jobs, order, self.size), position
        if total_setup(self.evaluator.jobs, order, count) <= UNBATCHED_SETUP * setup * count:
            self.evaluator.time(order, count, self.ends)
            return count
        for position in range(count):
            end += self.evaluator.jobs.p[order[position]] + BATCHED_SETUP * setup
            end = self.ends[position] = max(end, window_start(self.evaluator.jobs, order[position]))
        return count

    cdef int aim(self, const int* order) noexcept nogil:
        """Set `targets` as well."""
        cdef int count = self.time(order), position, job
        for position in range(count):
            self.targets[order[position]] = self.ends[position]
        for job in order[count + 1:self.size]:
            self.targets[job] = self.prices.cheapest_completion(job)
        return count

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil:
        cdef Random* rng = &self.evaluator.control.rng
        cdef int n = self.n, position, job
        cdef double share = 0.5 if uniform(rng) < CROSS_SHARE else 0  # the weight of `other`
        cdef double pull = 0.1 + 0.9 * uniform(rng)  # how far a target is pulled
        cdef double drawn = 1  # the share of the jobs whose targets are pulled
        self.repair(one, self.parents, self.size)
        self.repair(other, self.parents + self.size, self.size)
        one, other = self.parents, self.parents + self.size
        self.aim(other)
        for job in range(n):
            self.key[job] = share * self.targets[job]
        cdef int count = self.aim(one)
        for job in range(n):
            self.key[job] += (1 - share) * self.targets[job]
        self.chains.estimate_setups(one)
        if self.plans == 0:
            self.prices.initialise(one, self.ends)
        elif self.plans < self.first_plans or uniform(rng) < PULL_SHARE:
            if self.plans >= self.first_plans and below(rng, 2):
                pull, drawn = 1, pull / 2
            self.prices.smooth(4 << below(rng, 3))
            for job in range(n):
                if uniform(rng) < drawn:
                    self.key[job] += pull * (self.prices.cheapest_completion(job) - self.key[job])
        copy_order(child, one, count)
        if count < n:
            copy_order(child + count, one + count + 1, n - count)
            sort_by(child, n, self.targets, self.spare)
            for position in range(n):
                self.ends[position] = self.targets[child[position]]
        sort_by(child, n, self.key, self.spare)
        self.repair(child, child, n)
        self.chains.arrange(child, self.ends)
        self.prices.improve(<int>(self.effort * PRICE_STEPS))
        self.beam.lag = MOST_LAG * uniform(rng)
        cdef double width = self.effort * min(self.first_width + WIDENING * n * self.plans, 5000)
        if not self.beam.run(child, width):
            copy_order(child, one, self.size)
        self.plans += 1


@cython.final
cdef class Replanning(Improver):
    """A descent that sometimes kicks by making a new plan, for searches without a population."""

    cdef Improver descent
    cdef Replanner replanner
    cdef double spent  # the work that plans have taken

    def __init__(self, Improver descent not None, Replanner replanner not None):
        super().__init__(descent.evaluator)
        self.descent, self.replanner = descent, replanner

    cdef double descend(self, int* order) noexcept nogil:
        self.descent.cutoff = self.cutoff
        return self.descent.descend(order)

    cdef void kick(self, int* order) noexcept nogil:
        cdef double before = self.control.work
        if self.spent > KICK_SHARE * before:
            self.descent.kick(order)
            return
        self.replanner.breed(self.control.best, order, order)
        self.spent += self.control.work - before
