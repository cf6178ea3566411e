"""Plans all batches anew, from two known plans.

Each job gets a time between its two known ones, and some are drawn towards the time that prices
make them wish for. Those times put each family's jobs in order. Prices are settled for these
chains, and a beam interleaves them. Moves of single jobs cannot do this: in a good plan many jobs
end just in time, so that whatever shifts them seems to lose.
"""

cimport cython

from ..base.instance cimport total_setup, window_start
from ..base.rng cimport Random, below, uniform
from ..base.sequences cimport copy_order
from ..base.sorting cimport sort_by
from ..descents.improver cimport Improver
from ..evaluators.evaluator cimport Evaluator
from ..search.memetic cimport Breeder
from .chain_beam cimport ChainBeam
from .chains cimport Chains
from .time_prices cimport TimePrices

cdef int STEPS = 20  # of the prices, for each plan
cdef double NARROWEST = 30, WIDENING = 0.04  # of the beam, from plan to plan for each job
cdef double CROSS = 0.5, PULL = 0.6  # shares of the plans: from two known ones, and with wishes
cdef int EARLY = 6  # the first plans, in which every job's wish counts
cdef int SMALL = 60  # jobs, up to which random sequences found a better population
cdef double LAG = 0.7  # at most, in cells
cdef double KICK_SHARE = 0.4  # of a run's work
cdef double ROUGH = 0.6, USUAL = 0.25  # mean setups for a job: without batches, and with


@cython.final
cdef class Replanner(Breeder):
    cdef Evaluator evaluator
    cdef Chains chains
    cdef TimePrices market
    cdef ChainBeam beam
    cdef int n, made
    cdef double* ends  # by position
    cdef double* key
    cdef int* spare
    cdef int* parents

    def __init__(self, Evaluator evaluator not None):
        """The run must have a sequence already."""
        super().__init__(share=0.7, kicks=0.5, founds=evaluator.n > SMALL)
        self.evaluator, self.n = evaluator, evaluator.n
        self.ends, self.key = self.doubles(self.n), self.doubles(self.n)
        self.spare, self.parents = self.ints(self.n), self.ints(2 * self.n)
        self.repair(evaluator.control.best, self.spare)
        self.time(self.spare)
        self.chains = Chains(evaluator.jobs, evaluator.control, self.ends[self.n - 1])
        self.market = TimePrices(self.chains)
        self.beam = ChainBeam(self.chains)

    cdef void repair(self, const int* order, int* result) noexcept nogil:
        order = self.evaluator.respect_precedences(order, self.n)
        if order != result:
            copy_order(result, order, self.n)

    cdef void time(self, const int* order) noexcept nogil:
        """Set `ends`. A sequence that has no batches to speak of is timed as if it had."""
        cdef double setup = self.evaluator.jobs.mean_setup, end = 0
        cdef int position
        if total_setup(self.evaluator.jobs, order, self.n) <= ROUGH * setup * self.n:
            self.evaluator.time(order, self.n, self.ends)
            return
        for position in range(self.n):
            end += self.evaluator.jobs.p[order[position]] + USUAL * setup
            end = self.ends[position] = max(end, window_start(self.evaluator.jobs, order[position]))

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil:
        cdef Random* rng = &self.evaluator.control.rng
        cdef int n = self.n, position, job
        cdef double share = 0.5 * (uniform(rng) < CROSS), pull = 0.1 + 0.9 * uniform(rng), drawn = 1
        self.repair(one, self.parents)
        self.repair(other, self.parents + n)
        one, other = self.parents, self.parents + n
        self.time(other)
        for position in range(n):
            self.key[other[position]] = share * self.ends[position]
        self.time(one)
        for position in range(n):
            self.key[one[position]] += (1 - share) * self.ends[position]
        self.chains.observe(one)
        if self.made == 0:
            self.market.open(one, self.ends)
        elif self.made < EARLY or uniform(rng) < PULL:
            if self.made >= EARLY and below(rng, 2):
                pull, drawn = 1, pull / 2
            self.market.smooth(4 << below(rng, 3))
            for job in range(n):
                if uniform(rng) < drawn:
                    self.key[job] += pull * (self.market.wish(job) - self.key[job])
        copy_order(child, one, n)
        sort_by(child, n, self.key, self.spare)
        self.repair(child, child)
        self.chains.arrange(child, self.ends)
        self.market.settle(STEPS)
        self.beam.lag = LAG * uniform(rng)
        if not self.beam.run(child, min(NARROWEST + WIDENING * n * self.made, 5000)):
            copy_order(child, one, n)
        self.made += 1


@cython.final
cdef class Replanning(Improver):
    """A descent whose kick is now and then a new plan, for a search that has no population."""

    cdef Improver descent
    cdef Replanner replanner
    cdef double spent  # on plans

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
