"""A descent on the cost plus a price for each job that has moved since an earlier plan.

Its moves are drawn at random around the jobs that have new neighbours. Whatever the price, it keeps
a record: of all sequences that it has passed, the one that moves fewest jobs and costs no more than
the ceiling. The ceiling follows the least cost that it has seen.
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.math cimport INFINITY, ceil

from ..base.buffers cimport ints_in
from ..base.control cimport spend
from ..base.instance cimport setup_time
from ..base.maths cimport geometric, logarithm
from ..base.rng cimport Random, below, uniform
from ..base.sequences cimport copy_order
from ..evaluators.evaluator cimport Evaluator, Exchange
from .anchors cimport Anchors
from .improver cimport Improver

import numpy as np

cdef int REACH = 60  # places, by which most moves take a block at most
cdef int LONGEST_BLOCK = 30
cdef int STEP_WORK = 60  # beside what the evaluator counts
cdef int REVIEW = 64  # steps of annealing between two changes of the price
cdef double PRICE_STEP = 1.03  # the factor of such a change
cdef double LEAST_PRICE = 0.3  # times the price with which annealing begins
cdef double HOT = 0.7  # temperatures, in prices
cdef double COLD = 0.15
cdef int TRIES = 30  # moves of each job that a descent looks at
cdef int SHAKES = 100  # steps of annealing for each job, in a sequence that is wholly new
cdef double SINGLE = 0.4  # the share of blocks that are one job
# A number from 0 to 1 picks the first kind of move that it is below, and that applies.
cdef double RESTORING = 0.02
cdef double HOMING = 0.3
cdef double BATCHING = 0.5
cdef double SHIFTING = 0.9  # the rest are swaps


@cython.final
cdef class SteadyDescent(Improver):
    cdef Anchors anchors
    cdef Random* rng
    cdef public double price
    cdef double threshold  # a move is made if it changes the cost and the price by no more
    cdef int* followers  # by job, in each of two sequences: the next one
    cdef bint expected  # those are known
    cdef int* waiting  # a stack of the jobs to look at
    cdef int* is_waiting
    cdef int count
    cdef int* record
    cdef readonly int record_moved
    cdef readonly double record_cost, least_cost, ceiling
    cdef double unmoved_cost  # the least with which no job has moved
    cdef double share, tolerated, most, offset

    def __init__(
        self, Evaluator evaluator not None, rank, double share=0, double tolerated=0,
        double most=INFINITY, double offset=0,
    ):
        """The ceiling is this `share` above the least cost, or what is `tolerated`, but not over
        `most`. The share is of a cost that is higher by the `offset`."""
        super().__init__(evaluator)
        self.anchors, self.rng = Anchors(evaluator, rank), &self.control.rng
        self.share, self.tolerated, self.most, self.offset = share, tolerated, most, offset
        self.followers, self.record = self.ints(2 * <size_t>self.n), self.ints(self.n)
        self.waiting, self.is_waiting = self.ints(self.n), self.ints(self.n)
        self.record_moved = INT_MAX
        self.record_cost = self.least_cost = self.unmoved_cost = self.ceiling = INFINITY
        evaluator.soften(self.jobs.overrun_rate)

    cdef void begin_at(self, const int* order) noexcept nogil:
        self.evaluator.load(order)
        self.anchors.recount()
        self.note()

    cdef inline bint beats_record(self, double cost) noexcept nogil:
        if self.record_cost > self.ceiling:
            return cost < self.record_cost
        if self.anchors.moved == self.record_moved:
            return cost < self.record_cost
        return self.anchors.moved < self.record_moved and cost <= self.ceiling

    cdef inline double true_cost(self) noexcept nogil:
        """The soft evaluator leaves out big-M."""
        if self.jobs.has_deadlines:
            return self.evaluator.evaluate(self.evaluator.order)
        return self.evaluator.cost

    cdef void note(self) noexcept nogil:
        """Keep the current sequence, if it is the steadiest so far."""
        cdef double cost = self.evaluator.cost
        cdef bint unmoved = self.anchors.moved == 0 and cost < self.unmoved_cost
        if not (unmoved or cost < self.least_cost or self.beats_record(cost)):
            return
        cost = self.true_cost()
        if unmoved and cost < self.jobs.big_m:
            self.unmoved_cost = cost
        self.least_cost = min(self.least_cost, cost)
        self.set_ceiling()
        if self.beats_record(cost):
            copy_order(self.record, self.evaluator.order, self.n)
            self.record_cost, self.record_moved = cost, self.anchors.moved
            self.control.work += self.n // 4

    cdef void set_ceiling(self) noexcept nogil:
        """If any jobs have to move, they must together save more than the share."""
        cdef double ceiling = self.least_cost + self.share * (self.least_cost + self.offset)
        cdef double unmoved = self.unmoved_cost
        if ceiling < unmoved < INFINITY:
            ceiling = min(ceiling, ceil(unmoved - self.share * (unmoved + self.offset)) - 1)
        ceiling = min(max(ceiling, self.tolerated), self.most, self.jobs.big_m - 1)
        self.ceiling = max(ceiling, self.least_cost)

    cdef inline void wake(self, int joint) noexcept nogil:
        """The job at this position, and the one before it."""
        cdef int job
        for job in self.evaluator.order[max(joint - 1, 0):min(joint + 1, self.n)]:
            if not self.is_waiting[job]:
                self.is_waiting[job], self.waiting[self.count] = True, job
                self.count += 1

    cdef void make(self, const Exchange* move, int change) noexcept nogil:
        cdef double before = self.evaluator.cost
        self.anchors.make(move.first, move.end, change)
        if self.evaluator.cost - before + self.price * change:
            self.wake(move.first)
            self.wake(move.first + move.end - move.second)
            self.wake(move.first + move.end - move.middle)
            self.wake(move.end)
        self.note()

    cdef void attempt(self, Exchange move) noexcept nogil:
        cdef int early = move.middle - move.first, late = move.end - move.second
        cdef int most_saved = early + late if move.middle < move.second else min(early, late)
        cdef double limit = self.threshold + self.price * most_saved
        cdef double delta = self.evaluator.exchange_delta(move, limit)
        if delta > limit:
            return
        cdef int change = self.anchors.change_by(&move)
        if delta + self.price * change <= self.threshold:
            self.make(&move, change)

    cdef inline void attempt_shift(self, int first, int end, int target) noexcept nogil:
        """Of the block [first, end), to stand before the job that is now at `target`."""
        if 0 <= target < first and target <= self.evaluator.n:
            self.attempt(Exchange(target, first, first, end, 0, 0))
        elif end < target <= self.evaluator.n + self.jobs.has_optional:
            self.attempt(Exchange(first, end, end, target, 0, 0))

    cdef void attempt_restoring(self, int position) noexcept nogil:
        """Put a stretch around this position into its old order."""
        cdef int n = self.evaluator.n, count = min(2 + self.some(REACH), n)
        cdef int first = max(0, min(position - below(self.rng, count), n - count))
        cdef Exchange span = Exchange(first, first, first + count, first + count, 0, 0)
        self.anchors.restore(first, span.end)
        cdef int change = self.anchors.change(first, span.end)
        cdef double limit = self.threshold - self.price * change
        if change < 0 and limit >= self.evaluator.splice_delta(
            first, span.end, self.anchors.stretch, count, limit
        ):
            self.make(&span, change)

    cdef inline int some(self, int most) noexcept nogil:
        """From 1 to `most`, and small more often than not."""
        return 1 + below(self.rng, 1 + below(self.rng, 1 + below(self.rng, most)))

    cdef inline bint joins(self, int position) noexcept nogil:
        """Whether the job here and the one before are of one batch, and both anchors or neither."""
        cdef int one = self.evaluator.order[position - 1], other = self.evaluator.order[position]
        return self.anchors.anchored[one] == self.anchors.anchored[other] and (
            not self.jobs.has_families or self.jobs.column[one] == self.jobs.column[other]
        )

    cdef void draw_block(self, int position, int* first, int* end) noexcept nogil:
        cdef int length = 1 if uniform(self.rng) < SINGLE else self.some(LONGEST_BLOCK)
        cdef int sides = below(self.rng, 3), n = self.evaluator.n
        first[0], end[0] = position, position + 1
        while sides != 0 and end[0] - first[0] < length and first[0] and self.joins(first[0]):
            first[0] -= 1
        while sides != 1 and end[0] - first[0] < length and end[0] < n and self.joins(end[0]):
            end[0] += 1

    cdef int beside_family(self, int first, int end) noexcept nogil:
        """A place next to one of the nearest other jobs of the block's family, or -1."""
        cdef const int* order = self.evaluator.order
        cdef int family = self.jobs.column[order[first]], wanted = self.some(12)
        cdef int step = 1 if below(self.rng, 2) else -1, position = end if step > 0 else first - 1
        while 0 <= position < self.evaluator.n and abs(position - first) < 4 * REACH:
            self.control.work += 1
            wanted -= self.jobs.column[order[position]] == family
            if not wanted:
                return position + below(self.rng, 2)
            position += step
        return -1

    cdef void step(self, int position) noexcept nogil:
        """Try one move of the job at this position."""
        cdef int n = self.evaluator.n, first, end, second, last, target
        cdef double kind = uniform(self.rng)
        if position > n:  # it is left out
            target = self.anchors.home(position, kind < 0.25) if kind < 0.5 else -1
            target = target if 0 <= target <= n else below(self.rng, n + 1)
            self.attempt_shift(position, position + 1, target)
        if position >= n:
            return
        if kind < RESTORING:
            self.attempt_restoring(position)
            return
        self.draw_block(position, &first, &end)
        if kind < HOMING and not self.anchors.anchored[self.evaluator.order[position]]:
            self.attempt_shift(first, end, self.anchors.home(position, below(self.rng, 2)))
        elif kind < BATCHING and self.jobs.has_families:
            self.attempt_shift(first, end, self.beside_family(first, end))
        elif kind < SHIFTING:
            target = end + self.some(REACH) if below(self.rng, 2) else first - self.some(REACH)
            self.attempt_shift(first, end, target)
        elif self.jobs.has_optional and below(self.rng, 2):
            target = n + below(self.rng, self.n - n)
            if target == n:
                self.attempt_shift(first, end, n + 1)
            else:
                self.attempt(Exchange(position, position + 1, target, target + 1, 0, 0))
        else:
            self.draw_block(min(end + self.some(REACH), n - 1), &second, &last)
            if second >= end:
                self.attempt(Exchange(first, end, second, last, 0, 0))

    cdef void expect(self, const int* one, const int* other) noexcept nogil:
        cdef int position, n = self.n
        for position in range(n):
            self.followers[one[position]] = one[position + 1] if position + 1 < n else -1
            self.followers[n + other[position]] = other[position + 1] if position + 1 < n else -1
        self.expected = True

    cdef double descend(self, int* order) noexcept nogil:
        cdef int position, job, follower, _try
        self.begin_at(order)
        for position in range(self.n):
            job = self.evaluator.order[position]
            follower = self.evaluator.order[position + 1] if position + 1 < self.n else -1
            if not self.expected or not (
                follower == self.followers[job] or follower == self.followers[self.n + job]
            ):
                self.wake(position + 1)
        if not self.expected:
            self.cool(SHAKES * <double>self.n, INFINITY, False)
        self.expected, self.threshold, position = False, 0, 0
        while self.count and spend(self.control, TRIES * STEP_WORK):
            self.count -= 1
            job = self.waiting[self.count]
            self.is_waiting[job] = False
            for _try in range(TRIES):
                position = self.anchors.position_of(job, position)
                self.step(position)
        self.anchors.recount()
        self.note()
        copy_order(order, self.evaluator.order, self.n)
        return self.true_cost() + self.price * self.anchors.moved

    cdef void kick(self, int* order) noexcept nogil:
        """A few moves around one place, whatever they cost, if they keep the rules."""
        cdef int centre = below(self.rng, self.n), _move
        self.begin_at(order)
        self.threshold = min(self.jobs.big_m / 2, 1e300)
        for _move in range(2 + below(self.rng, 3)):
            self.step(max(0, min(centre + below(self.rng, 11) - 5, self.n - 1)))
        self.expect(order, order)
        copy_order(order, self.evaluator.order, self.n)

    cdef inline int stray(self) noexcept nogil:
        """A position, and as often as not that of a job which is no anchor."""
        cdef int position = below(self.rng, self.n), _draw
        for _draw in range(12 * below(self.rng, 2)):
            if not self.anchors.anchored[self.evaluator.order[position]]:
                break
            position = below(self.rng, self.n)
        return position

    cdef void cool(self, double steps, double work, bint seeks_ceiling) noexcept nogil:
        """Simulated annealing, for so many steps or so much work.

        To seek the ceiling, the price rises while the cost is under it, and falls while above.
        """
        cdef double began = self.control.work, done = 0, made = 0, price = self.price, temperature
        cdef int _step, uncounted = 0
        while done < 1 and not self.is_settled() and spend(self.control, STEP_WORK * REVIEW):
            if seeks_ceiling and self.evaluator.cost <= self.ceiling:
                self.price = min(self.price * PRICE_STEP, self.ceiling + 1)
            elif seeks_ceiling:
                self.price = max(self.price / PRICE_STEP, price * LEAST_PRICE)
            temperature = self.price * geometric(HOT, COLD, done)
            for _step in range(REVIEW):
                self.threshold = -temperature * logarithm(uniform(self.rng))
                self.step(self.stray())
            made, uncounted = made + REVIEW, uncounted + REVIEW
            if uncounted >= 4 * self.n:
                uncounted = 0
                self.anchors.recount()
                self.note()
            done = max(made / steps, (self.control.work - began) / work)
        self.price = price

    cdef inline bint is_settled(self) noexcept nogil:
        return self.record_moved == 0 and self.record_cost <= self.ceiling

    @property
    def settled(self):
        """Whether no job has to move."""
        return self.is_settled()

    def anneal(self, const int[::1] order, double work):
        with nogil:
            self.begin_at(&order[0])
            self.cool(INFINITY, max(work, 1), True)

    cdef bint settle(self, int position) noexcept nogil:
        """Take this job to its best place nearby: for the cost, and then for the setup time.

        No more jobs have moved afterwards. Returns whether it found a better place.
        """
        cdef Exchange best = Exchange(0, 0, 0, 0, 0, 0), move
        cdef int n = self.evaluator.n, target
        for target in range(max(0, position - REACH), min(n, position + REACH) + 1):
            if target < position:
                move = Exchange(target, position, position, position + 1, 0, 0)
            elif target > position + 1:
                move = Exchange(position, position + 1, position + 1, target, 0, 0)
            else:
                continue
            move.delta = self.evaluator.exchange_delta(move, best.delta)
            if move.delta > best.delta:
                continue
            move.setup = self.setup_change(&move)
            if move.delta < best.delta or move.setup < best.setup:
                if self.anchors.change_by(&move) <= 0:
                    best = move
        if best.end:
            self.make(&best, self.anchors.change_by(&best))
        return best.end > 0

    cdef double setup_change(self, const Exchange* move) noexcept nogil:
        """Of two neighbouring blocks that change places."""
        return (
            self.setup(move.first - 1, move.middle) - self.setup(move.first - 1, move.first)
            + self.setup(move.end - 1, move.first) - self.setup(move.middle - 1, move.middle)
            + self.setup(move.middle - 1, move.end) - self.setup(move.end - 1, move.end)
        )

    cdef inline double setup(self, int one, int other) noexcept nogil:
        """Between the jobs at two positions, which may be -1 and n."""
        cdef const int* order = self.evaluator.order
        if other == self.evaluator.n:
            return 0
        return setup_time(self.jobs, order[one] if one >= 0 else -1, order[other])

    def settle_strays(self, int[::1] order):
        """Let each job that is no anchor find its best place nearby. Changes the order."""
        cdef int position, sweeps = 3
        cdef bint gained = True
        with nogil:
            self.begin_at(&order[0])
            while gained and sweeps:
                gained, position, sweeps = False, 0, sweeps - 1
                while position < self.evaluator.n and spend(self.control, 2):
                    if not self.anchors.anchored[self.evaluator.order[position]]:
                        gained |= self.settle(position)
                    position += 1
            copy_order(&order[0], self.evaluator.order, self.n)

    def consider(self, const int[::1] order):
        """For the record. Returns its cost, and how many jobs it moves."""
        self.begin_at(&order[0])
        return self.true_cost(), self.anchors.moved

    def steadiest(self):
        order = np.empty(self.n, np.intc)
        copy_order(ints_in(order).values, self.record, self.n)
        return order
