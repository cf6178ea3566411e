"""Descent by block moves and swaps, for all problems but the plain one.

It looks only around the jobs that have new neighbours (don't-look bits), so the descent after a
kick is short. It lists the moves, and the evaluator prices them. With setups from job to job, it
first tries an ejection chain (or_chain.pyx) from each new joint.

A move that adds much setup time rarely gains, and that time is far quicker to find than a bound on
the cost. So the descent learns how much the gaining moves add, and skips most that add more.

Precedences and time windows limit how far a block goes. Deadlines may be missed on the way, at a
price that adapts so that a fair share of the local optima is feasible (as in Vidal et al.).
"""

cimport cython
from libc.math cimport INFINITY, ceil

from ..base.control cimport running
from ..base.instance cimport Neighbours, may_follow, predecessors, running_count, successors
from ..base.rng cimport Random, below, shuffle, uniform
from ..base.sequences cimport copy_order, exchange_blocks, interchange
from ..evaluators.evaluator cimport Evaluator, Exchange
from .improver cimport Improver
from .or_chain cimport OrChain
from .selection cimport Selection

cdef int REACH = 400  # positions that a block may move
cdef int WAITING_REACH = 60  # the same where jobs may wait, and each place is dear to price
cdef double SHORT = 0.03  # mean setups: no chain begins at a joint with less
cdef double SNUG = 0.2  # mean setups: so little on both sides of a job counts as short
cdef int MANY = 100  # jobs, above which a look at every place takes most of a scan
cdef int MOST_PLACES = 2000  # that a descent after a kick tries for the rejected jobs in all
cdef int LEARNING = 32  # one scan in so many tries every move
cdef double QUANTILE = 0.7  # of the gaining moves that the other scans should find
cdef double FEASIBLE_SHARE = 0.5  # of the descents that should end without an overrun
cdef double PRICE_STEP = 0.1  # the share by which one descent changes the price of overrun
cdef double REPAIR_FACTOR = 10  # times that price, in each round of getting rid of an overrun
cdef int REPAIR_ROUNDS = 2
cdef double RUIN_SHARE = 0.7  # of the kicks that change which of the optional jobs run


cdef struct Link:  # into a position, or at n into the end
    const double* row  # the setups from the job before
    int column
    double setup


cdef inline void enlist(
    Exchange* move, int first, int middle, int second, int end, double setup
) noexcept nogil:
    move.first, move.middle, move.second, move.end, move.setup = first, middle, second, end, setup


@cython.final
cdef class BlockDescent(Improver):
    cdef const int* order  # the evaluator's
    cdef int reach, swap_reach, longest_block
    cdef Exchange best  # of the scan under way
    cdef Exchange* moves  # listing them first keeps unpredictable branches out of loops

    cdef int* waiting  # a ring of the jobs around which to look
    cdef int* is_waiting
    cdef int head, count
    cdef int* followers  # two for each job: one from each of the expected local optima
    cdef bint expecting

    cdef const double** setup_from  # or the changeover costs, where there are only they
    cdef Link* links
    cdef double mean_setup
    cdef double tolerance  # the setup time that most gaining moves stay within
    cdef double allowed  # in this scan
    cdef double overrun_price  # of a tick
    cdef OrChain chain  # with setups from job to job, or else None
    cdef Selection selection  # with optional jobs, or else None
    cdef double* old_setup  # by job: the one before it, before a chain

    def __init__(self, Evaluator evaluator, bint chains=True):
        super().__init__(evaluator)
        cdef int job, n = self.n
        self.order, self.followers = evaluator.order, self.ints(2 * <size_t>n)
        self.waiting, self.is_waiting = self.ints(n), self.ints(n)
        self.links = <Link*>self.reserve(n + 1, sizeof(Link))
        self.setup_from, self.mean_setup = self.jobs.setup_from, self.jobs.mean_setup
        if self.jobs.has_changeover_costs and not self.mean_setup:
            self.setup_from = self.jobs.changeover_from
            for job in range(self.jobs.n):  # a sample will do
                self.mean_setup += self.setup_from[job][self.jobs.column[(job + n // 2) % n]] / n
        if self.jobs.has_optional:
            self.selection = Selection(evaluator)
        self.tolerance = self.mean_setup
        # High at first, so that a long first descent has a feasible sequence when time runs out.
        self.overrun_price = max(1, self.jobs.total_weight * self.jobs.clock_pace)
        if not self.jobs.regular:
            self.reach = WAITING_REACH
            self.longest_block, self.swap_reach = (2, 12) if n <= 200 else (1, 3)
        else:
            self.reach, self.swap_reach, self.longest_block = REACH, REACH, 3
            if chains and self.mean_setup and self.jobs.columns > 1 and not self.jobs.has_families:
                self.chain = OrChain(evaluator, not self.jobs.mean_setup, self.mean_setup)
                self.old_setup, self.longest_block = self.doubles(n), 1
        self.moves = <Exchange*>self.reserve(2 * min(n, self.reach) + 2, sizeof(Exchange))

    cdef int farthest(self, int first, int end, bint backwards) noexcept nogil:
        """The last cut that the block [first, end) can reach without breaking a rule for sure."""
        cdef int n = self.evaluator.n
        cdef int limit = max(0, first - self.reach) if backwards else min(n, end + self.reach)
        cdef int position, index, place, job
        cdef Neighbours linked
        if self.jobs.arcs:
            for position in range(first, end):
                job = self.order[position]
                linked = predecessors(self.jobs, job) if backwards else successors(self.jobs, job)
                for index in range(linked.count):
                    place = self.evaluator.position_of[linked.jobs[index]]
                    if place < first:
                        limit = max(limit, place + 1)
                    elif place >= end:
                        limit = min(limit, place)
        if not (self.jobs.has_deadlines and self.jobs.has_releases):
            return limit
        if backwards:
            place = first
            while place > limit and may_follow(
                self.jobs, self.order[end - 1], self.order[place - 1]
            ):
                place -= 1
        else:
            place = end
            while place < limit and may_follow(self.jobs, self.order[place], self.order[first]):
                place += 1
        return place

    cdef inline int move_block(self, int first, int end, bint backwards) noexcept nogil:
        """Returns how many positions it was worth going."""
        cdef const Link* links = self.links
        cdef const Link* link
        cdef const double* row = links[end].row
        cdef int column = links[first].column, place, count = 0
        cdef int limit = self.farthest(first, end, backwards)
        cdef int distance = first - limit if backwards else limit - end, step
        cdef Exchange* moves = self.moves
        cdef double setup, allowed = self.allowed
        cdef double closing = (
            links[first].row[links[end].column] - links[first].setup - links[end].setup
        )
        for step in range(1, distance + 1):
            place = first - step if backwards else end + step
            link = links + place
            setup = closing + link.row[column] + row[link.column] - link.setup
            if backwards:
                enlist(moves + count, place, first, first, end, setup)
            else:
                enlist(moves + count, first, end, end, place, setup)
            count += setup <= allowed
        self.control.work += 10 + 2 * distance
        return min(distance, self.evaluator.slide(moves, count, backwards, &self.best))

    cdef inline void swap_job(self, int position, int low, int high) noexcept nogil:
        """With the jobs at [low, high], but for its neighbours."""
        cdef const Link* own = self.links + position
        cdef const Link* other
        cdef int place, first, second, count = 0
        cdef Exchange* moves = self.moves
        cdef double setup, allowed = self.allowed
        for place in range(low, high + 1):
            other = self.links + place
            setup = (
                own.row[other.column] + other[1].row[own[1].column] - own.setup - own[1].setup
                + other.row[own.column] + own[1].row[other[1].column] - other.setup - other[1].setup
            )
            first, second = min(place, position), max(place, position)
            enlist(moves + count, first, first + 1, second, second + 1, setup)
            count += (setup <= allowed) & (<unsigned int>(place - position + 1) > 2)
        self.control.work += 4 * (high - low)
        self.evaluator.choose(moves, count, &self.best)

    cdef int next_length(self, int position, int length) noexcept nogil:
        """Every length of block up to the longest, then the rest of the family's batch, then 0."""
        cdef const Link* links = self.links + position
        cdef int batch = 1
        if length < self.longest_block:
            return length + 1 if position + length < self.evaluator.n else 0
        if not self.jobs.has_families or length > self.longest_block:
            return 0
        while links[batch].column == links[0].column:
            batch += 1
        return batch if batch > length else 0

    cdef inline bint is_snug(self, int position) noexcept nogil:
        """Whether the job has such short setups that it will hardly find a better place alone."""
        return self.chain is not None and self.evaluator.n > MANY and (
            self.links[position].setup + self.links[position + 1].setup < SNUG * self.mean_setup
        )

    cdef void scan(self, int position) noexcept nogil:
        """Note in `best` the best move that begins at this position."""
        cdef bint learning = below(&self.control.rng, LEARNING) == 0
        self.allowed = INFINITY if learning else self.tolerance
        self.best = Exchange(0, 0, 0, 0, 0, 0)
        if self.selection is not None:
            self.selection.scan(position, &self.best)
        if not learning and self.is_snug(position):
            return
        cdef int back = min(self.move_block(position, position + 1, True), self.swap_reach)
        cdef int ahead = min(self.move_block(position, position + 1, False), self.swap_reach)
        cdef int length = self.next_length(position, 1)
        while length:
            self.move_block(position, position + length, True)
            self.move_block(position, position + length, False)
            length = self.next_length(position, length)
        self.swap_job(position, position - back, position + ahead)
        if learning and 0 < self.best.end <= self.evaluator.n:
            # It tends to the quantile that the two steps balance at
            self.tolerance += self.mean_setup * 0.02 * (
                QUANTILE - (self.best.setup <= self.tolerance)
            )
            self.tolerance = max(self.tolerance, 0)

    cdef void relink(self, int first, int end) noexcept nogil:
        cdef Link* link
        cdef int position
        for position in range(first, end + 1):
            link = self.links + position
            link.row = self.setup_from[self.order[position - 1] if position else -1]
            link.column = self.jobs.column[
                self.order[position] if position < self.evaluator.n else self.jobs.n
            ]
            link.setup = link.row[link.column]

    cdef void wake(self, int cut) noexcept nogil:
        """Look at the jobs on both sides of the joint before this position."""
        cdef int position, job
        for position in range(max(cut - 1, 0), min(cut + 1, self.evaluator.n)):
            job = self.order[position]
            if not self.is_waiting[job]:
                self.is_waiting[job] = True
                self.waiting[(self.head + self.count) % self.n] = job
                self.count += 1

    cdef inline bint is_expected(self, int before, int job) noexcept nogil:
        """Whether a local optimum near this sequence has the same joint."""
        cdef const int* known = self.followers + 2 * before
        return self.expecting and (known[0] == job or known[1] == job)

    cdef bint follow_chain(self, int cut) noexcept nogil:
        """Try a chain from this joint. If it gains, look at the setups that it has lengthened."""
        cdef int first, end, position
        if self.links[cut].setup < SHORT * self.mean_setup:
            return False
        if cut and self.is_expected(self.order[cut - 1], self.order[cut]):
            return False
        if not self.chain.improve(cut, &first, &end):
            return False
        for position in range(first, end):
            self.old_setup[self.links[position].column] = self.links[position].setup
        self.relink(first, end)
        for position in range(first, end):
            if self.links[position].setup > self.old_setup[self.order[position]]:
                self.wake(position)
        return True

    cdef void settle(self) noexcept nogil:
        """Make the best move at each waiting job, until none waits."""
        cdef Exchange* move = &self.best
        cdef double lowest = self.evaluator.cost, added_setup = 0
        cdef int job, position
        cdef bint crosses
        shuffle(&self.control.rng, self.waiting, self.count)
        while self.count and running(self.control):
            job = self.waiting[self.head]
            self.is_waiting[job] = False
            self.head = (self.head + 1) % self.n
            self.count -= 1
            position = self.evaluator.position_of[job]
            if position > self.evaluator.n:  # it has been rejected since
                continue
            if self.chain is not None and self.follow_chain(position):
                lowest, added_setup = self.evaluator.cost, 0
                continue
            self.scan(position)
            if not move.end:
                continue
            crosses = move.end > self.evaluator.n
            self.evaluator.exchange(move)
            self.relink(move.first, self.evaluator.n if crosses else move.end)
            # Timed in another corridor, a move may lose its gain. It must not start a cycle.
            added_setup += move.setup
            if self.evaluator.cost > lowest - (added_setup >= 0):
                continue
            lowest, added_setup = self.evaluator.cost, 0
            if crosses:
                self.wake(move.first + 1)
            else:
                self.wake(move.first + move.end - move.second)
                self.wake(move.first + move.end - move.middle)
                self.wake(move.end)
            self.wake(move.first)

    cdef bint accept_more(self) noexcept nogil:
        """A change in one place can make room in any other. True if some rejected job now runs."""
        cdef int most = MOST_PLACES // (self.evaluator.n + 1) + 1 if self.expecting else self.n
        cdef double cost = self.evaluator.cost
        cdef int index
        for index in range(self.selection.draw(most)):
            self.best = Exchange(0, 0, 0, 0, 0, 0)
            self.selection.place(self.selection.drawn[index], 0, self.evaluator.n, &self.best)
            if self.best.end:
                self.evaluator.exchange(&self.best)
                self.relink(self.best.first, self.evaluator.n)
                self.wake(self.best.first)
                self.wake(self.best.first + 1)
        return self.evaluator.cost < cost

    cdef void descend_at(self, const int* order, double price) noexcept nogil:
        """From the jobs whose followers are not as expected."""
        cdef int position, job
        self.evaluator.soften(min(ceil(price), self.jobs.overrun_rate))
        self.evaluator.load(order)
        self.relink(0, self.evaluator.n)
        self.head = self.count = 0
        for job in range(self.n):
            self.is_waiting[job] = False
        for position in range(self.evaluator.n):
            job = self.order[position + 1] if position + 1 < self.n else -1
            if not self.is_expected(self.order[position], job):
                self.wake(position + 1)
        self.control.work += 5 * self.n
        self.settle()
        cdef double cost = INFINITY
        while self.selection is not None and self.evaluator.cost < cost:
            cost = self.evaluator.cost
            if self.accept_more():
                self.settle()

    cdef double descend(self, int* order) noexcept nogil:
        self.descend_at(order, self.overrun_price)
        cdef double cost = self.evaluator.cost, price = self.overrun_price
        cdef int _round
        if self.jobs.has_deadlines or not (self.jobs.regular or self.jobs.convex):
            cost = self.evaluator.evaluate(self.order)
        if self.jobs.has_deadlines:
            self.overrun_price *= 1 + PRICE_STEP * (FEASIBLE_SHARE - (cost < self.jobs.big_m))
            self.overrun_price = min(max(self.overrun_price, 1), self.jobs.overrun_rate)
        for _round in range(REPAIR_ROUNDS):
            if cost < self.jobs.big_m or not (self.jobs.has_deadlines and running(self.control)):
                break
            if self.evaluator.cost > self.cutoff:  # a higher price can only add to that
                break
            price *= REPAIR_FACTOR
            self.expecting = self.expecting and _round == 0
            self.descend_at(self.order, price)
            cost = self.evaluator.evaluate(self.order)
        self.expecting = False
        copy_order(order, self.order, self.n)
        return cost

    cdef void expect(self, const int* one, const int* other) noexcept nogil:
        cdef int position, last = self.n - 1
        for position in range(last):
            self.followers[2 * one[position]] = one[position + 1]
            self.followers[2 * other[position] + 1] = other[position + 1]
        self.followers[2 * one[last]] = self.followers[2 * other[last] + 1] = -1
        self.expecting = True

    cdef void kick(self, int* order) noexcept nogil:
        """A few exchanges of blocks or jobs, all within one random stretch."""
        cdef Random* rng = &self.control.rng
        cdef int first, middle, end, kind, _move
        cdef int n = running_count(self.jobs, order, self.n), width = min(n, 8 + below(rng, 50))
        self.expect(order, order)
        if self.selection is not None and (n < 2 or uniform(rng) < RUIN_SHARE):
            self.evaluator.soften(min(ceil(self.overrun_price), self.jobs.overrun_rate))
            self.evaluator.load(order)
            self.selection.kick()
            copy_order(order, self.order, self.n)
            return
        cdef int low = max(0, min(below(rng, n + width) - width, n - width))
        for _move in range(1 + below(rng, 2)):
            middle = low + 1 + below(rng, width - 1)
            first = middle - 1 - below(rng, middle - low)
            end = middle + 1 + below(rng, low + width - middle)
            kind = below(rng, 6)
            if kind < 2:
                interchange(order, first, end - 1)
            elif kind < 4:
                exchange_blocks(order, first, first + 1 if kind == 2 else end - 1, end)
            else:
                exchange_blocks(order, first, middle, end)
