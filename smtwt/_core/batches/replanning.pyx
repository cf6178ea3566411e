"""Plans all batches anew from two parent sequences, by Lagrangian prices and a beam search.

Each job gets a target time between its completions in the parents. Some targets are then pulled
towards the job's cheapest completion at the time prices, and a rejected job's always is. The
targets order each family's jobs into a chain. Subgradient steps fit the prices to these chains, and
a beam search interleaves them.

Moves of single jobs cannot rebatch like this: in a good schedule many jobs end just in time, so
any move that delays them looks like a loss.
"""

cimport cython
from libc.math cimport INFINITY, ceil

from ..base.instance cimport (
    Instance, Neighbours, rejection_of, running_count, successors, total_setup, window_start,
)
from ..base.rng cimport Random, below, uniform
from ..base.sequences cimport copy_order
from ..base.sorting cimport sort_by
from ..descents.improver cimport Improver
from ..evaluators.evaluator cimport Evaluator
from ..search.memetic cimport Breeder
from .chain_beam cimport ChainBeam
from .chains cimport MOST_REACH, Chains
from .steady_beam cimport SteadyBeam
from .time_prices cimport TimePrices

# An effort scales a plan: its beam, its fits, and below 1 also their steps and the chains' reach.
cdef double WORK_FOR_EFFORT = 2e5  # that the run has left for each job
cdef double JOBS_FOR_EFFORT = 25  # so that small problems stay quick
cdef double MOST_EFFORT = 7
cdef int MOST_STAGES = 12_000  # of the chains, which limits their reach and so the memory
cdef double MANY_OPTIONAL = 0.25  # of the jobs. Rejections then vary a chain more than reach does
cdef int PRICE_STEPS = 26  # subgradient steps for each fit; few, since the prices carry over
cdef int STEADY_STEPS = 5  # the same where moves have a price, and so the chains change little
cdef int FIRST_PLANS = 3  # that have all steps even so
cdef double FIRST_WIDTH = 30  # nodes in the beam; narrow, so that the first plans come quickly
cdef double STEADY_WIDTH = 100  # the same where moves have a price, which makes more nodes differ
cdef double WIDENING = 0.03  # nodes added for each job and plan, so that longer runs search wider
cdef double CROSS_SHARE = 0.5  # of the plans mix both parents; the others vary just one
cdef double PULL_SHARE = 0.9  # of the plans pull targets, which lets the chains change their order
cdef double STEADY_PULL_SHARE = 0.4  # the same where moves have a price
cdef double SETTLING_SHARE = 0.45  # of the first plan's targets, before each fit: all would swing
cdef int FEW_JOBS = 60  # up to this size, random sequences make a better first population
cdef double MOST_LAG = 1.3  # cells; each beam draws its `lag` below this, for variety
cdef double SETUP_NOISE = 0.12  # share by which a beam's tables vary the setups, likewise
cdef int PRICE_RADIUS = 2  # cells, over which those tables average the prices
cdef double KICK_SHARE = 0.4  # of a run's work may go to plans, which leaves most for descents
cdef double UNBATCHED_SETUP = 0.6  # mean setups for each job; with more, a sequence has no batches
cdef double BATCHED_SETUP = 0.25  # mean setups for each job, assumed in timing such a sequence


cdef int reach_for(Instance jobs, double effort) noexcept:
    cdef int reach = <int>max(1, min(effort, 1) * MOST_REACH), optional = 0, job
    for job in range(jobs.n):
        optional += rejection_of(jobs, job) < INFINITY
    if optional > MANY_OPTIONAL * jobs.n:
        reach = min(reach, 2)
    while reach > 1 and jobs.n > MOST_STAGES >> (reach - 1):
        reach -= 1
    return reach


@cython.final
cdef class Replanner(Breeder):
    cdef Evaluator evaluator
    cdef Chains chains
    cdef TimePrices prices
    cdef ChainBeam beam
    cdef int n, size, plans, later_steps
    cdef double effort, first_width, pull_share
    cdef double* ends  # by position
    cdef double* middles  # of the bands, by position in the chains' order
    cdef double* key
    cdef double* targets  # by job, in one parent
    cdef int* spare
    cdef int* parents

    def __init__(self, Evaluator evaluator not None, effort=None, rank=None):
        """The run must have an incumbent. With the ranks of an old order, moves have a price."""
        super().__init__(
            share=0.72 if rank is None else 0.55, kicks=0.4, founds=evaluator.n > FEW_JOBS
        )
        self.evaluator, self.n, self.size = evaluator, evaluator.n, evaluator.jobs.size
        self.effort = effort or (1 if rank is not None else max(1, min(
            evaluator.control.remaining() / self.n / WORK_FOR_EFFORT,
            self.n / JOBS_FOR_EFFORT, MOST_EFFORT,
        )))
        self.ends, self.middles = self.doubles(self.n), self.doubles(self.n)
        self.key, self.targets = self.doubles(self.n), self.doubles(self.n)
        self.spare, self.parents = self.ints(self.size), self.ints(2 * self.size)
        self.repair(evaluator.control.best, self.spare, self.size)
        cdef int count = self.time(self.spare), job
        cdef double length = self.ends[count - 1] if count else 0
        for job in self.spare[count + 1:self.size]:
            length = max(length, window_start(evaluator.jobs, job))
        cdef int reach = reach_for(evaluator.jobs, self.effort) if rank is None else 1
        self.chains = Chains(evaluator.jobs, evaluator.control, length, reach)
        self.prices = TimePrices(self.chains)
        self.beam = ChainBeam(self.chains) if rank is None else SteadyBeam(self.chains, rank)
        self.first_width = FIRST_WIDTH * self.effort if rank is None else STEADY_WIDTH
        self.later_steps = PRICE_STEPS if rank is None else STEADY_STEPS
        self.pull_share = PULL_SHARE if rank is None else STEADY_PULL_SHARE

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
        cdef int n = self.n, job, family, _fit
        cdef double share = 0.5 if uniform(rng) < CROSS_SHARE else 0  # the weight of `other`
        cdef double pull = 0.1 + 0.9 * uniform(rng)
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
            for _fit in range(<int>ceil(self.effort - 1)):
                self.fit(one, count, child)
                self.pull(1, SETTLING_SHARE)
        elif uniform(rng) < self.pull_share:
            if below(rng, 2):
                self.pull(1, pull / 2)
            else:
                self.pull(pull, 1)
        self.fit(one, count, child)
        for family in range(self.chains.families):
            pull = 1 + SETUP_NOISE * (2 * uniform(rng) - 1)
            self.chains.setup[family] = pull * self.chains.setup[family]
        self.prices.smooth(PRICE_RADIUS)
        self.chains.tabulate(self.prices.level)
        self.beam.lag = MOST_LAG * uniform(rng)
        if not self.beam.run(child, min(self.first_width + WIDENING * n * self.plans, 5000)):
            copy_order(child, one, self.size)
        self.plans += 1

    cdef void pull(self, double distance, double share) noexcept nogil:
        """Move this share of the targets so far towards their cheapest completions."""
        cdef Random* rng = &self.evaluator.control.rng
        cdef int job
        self.prices.smooth(4 << below(rng, 3))
        for job in range(self.n):
            if uniform(rng) < share:
                self.key[job] += distance * (self.prices.cheapest_completion(job) - self.key[job])

    cdef void fit(self, const int* one, int count, int* order) noexcept nogil:
        """Chain the jobs by their targets, and fit the prices to those chains."""
        cdef int n = self.n, position, job, other
        cdef Neighbours later
        copy_order(order, one, count)
        if count < n:
            copy_order(order + count, one + count + 1, n - count)
            sort_by(order, n, self.targets, self.spare)
            for position in range(n):
                self.middles[position] = self.targets[order[position]]
        for position in range(count - 1 if self.evaluator.jobs.arcs else -1, -1, -1):
            job = one[position]  # if it is put off, it must not take an urgent successor along
            later = successors(self.evaluator.jobs, job)
            for other in later.jobs[:later.count]:
                self.key[job] = min(self.key[job], self.key[other])
        sort_by(order, n, self.key, self.spare)
        self.repair(order, order, n)
        if count == n:
            self.centre(one, order)
        self.chains.arrange(order, self.middles)
        cdef int steps = PRICE_STEPS if self.plans < FIRST_PLANS else self.later_steps
        self.prices.improve(<int>(min(self.effort, 1) * steps))

    cdef void centre(self, const int* one, const int* order) noexcept nogil:
        """Set `middles` to the times at which `one` has done as much work as `order`, if the
        release dates allow that."""
        cdef const double* p = self.evaluator.jobs.p
        cdef double ahead = 0, end = 0
        cdef int position, done = 0
        for position in range(self.n):
            ahead -= p[order[position]]
            while ahead < 0 and done < self.n:
                ahead, done = ahead + p[one[done]], done + 1
            end = max(end + p[order[position]], window_start(self.evaluator.jobs, order[position]))
            end = self.middles[position] = max(end, self.ends[max(done - 1, 0)] - ahead)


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
