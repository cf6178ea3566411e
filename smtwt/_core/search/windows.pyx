"""Iterated dynasearch (Congram, Potts and van de Velde) on windows, for large plain problems.

A stretch of a plain sequence is a small problem of its own, so most rounds kick one window and
descend within it. But that cannot change a job's side: whether it runs near its due date, or is
given up and runs far later. So guided rounds use the Lagrangian prices of time to find jobs that
cost about the same on either side, move them across, and descend on the stretch that this disturbs.
When the search stagnates, one round is accepted whatever it costs.
"""

cimport cython
from libc.math cimport INFINITY, fabs

from ..base.control cimport offer, running
from ..base.instance cimport Instance
from ..base.rng cimport below
from ..base.sequences cimport copy_order, reinsert
from ..bounds.prices cimport Prices
from ..descents.dynasearch cimport Dynasearch
from .iterated cimport Rounds

cdef int WINDOW = 96  # jobs in a window at most, since a descent's work grows with their square
cdef int NARROWEST = 20  # jobs in a kicked window at least
cdef int GUIDED_JOBS = 4000  # jobs, above which one job's side matters too little for guided rounds
cdef int SHORT_REACH = 16  # positions that a move spans in the quick descent after changing sides
cdef double PROMISING = 0.3  # share of the gap: a smaller loss after that earns a full descent


@cython.final
cdef class WindowedSearch(Rounds):
    cdef Dynasearch descent
    cdef Instance jobs
    cdef Prices prices
    cdef int count  # of the open jobs, which are those that the reduction has not placed
    cdef int* whole  # the current sequence
    cdef int* order  # the open jobs within `whole`
    cdef int* trial
    cdef double* start  # by position
    cdef double cost, offered_cost, offered_work, guided_work, window_work
    # By job, at the time prices: its best start if given up, and the extra cost over being on time.
    cdef double* late_start
    cdef double* regret
    cdef bint guided
    cdef int stale  # rounds without a gain
    cdef bint straying  # the next change is made whatever it costs

    def __init__(self, Dynasearch descent not None, Prices prices not None):
        super().__init__(descent.control)
        self.descent, self.jobs, self.prices = descent, descent.jobs, prices
        self.count = prices.count
        self.whole, self.trial = self.ints(self.jobs.n), self.ints(self.count)
        copy_order(self.whole, prices.reduction.order, self.jobs.n)
        self.order = self.whole + prices.reduction.first
        self.start = self.doubles(self.count + 1)
        self.cost = self.offered_cost = INFINITY
        self.guided = self.count <= GUIDED_JOBS and prices.tariff.knots > 0
        if self.guided:
            self.late_start, self.regret = self.doubles(self.jobs.n), self.doubles(self.jobs.n)
            self.weigh_sides()

    cdef void weigh_sides(self) noexcept nogil:
        cdef const double* price = self.prices.tariff.price
        cdef double width = self.prices.tariff.width, value, least, on_time
        cdef double far = 8 * self.prices.tariff.length / self.count
        cdef int index, job, knot, due
        for index in range(self.count):
            job, least = self.order[index], INFINITY
            due = <int>(max(self.jobs.d[job] - self.jobs.p[job] / 2, 0) / width + 0.5)
            on_time = price[min(due, self.prices.tariff.knots - 1)]
            for knot in range(due + 1 + <int>(far / width), self.prices.tariff.knots):
                value = self.jobs.w[job] * (knot - due) * width + self.jobs.p[job] * price[knot]
                if value < least:
                    least, self.late_start[job] = value, knot * width
            self.regret[job] = least - self.jobs.p[job] * on_time
            if self.jobs.d[job] < self.jobs.p[job]:
                self.regret[job] = INFINITY

    cdef void take(self, int first, int end) noexcept nogil:
        """Copy `trial` into these positions of the current sequence."""
        cdef int position
        copy_order(self.order + first, self.trial, end - first)
        for position in range(first, end):
            self.start[position + 1] = self.start[position] + self.jobs.p[self.order[position]]

    cdef double focus(self, int first, int end) noexcept nogil:
        """Copy a stretch into `trial`, and return its cost."""
        copy_order(self.trial, self.order + first, end - first)
        self.descent.n, self.descent.start = end - first, self.start[first]
        return self.descent.stretch_cost(self.trial)

    cdef void conclude(self, int first, int end, double change) noexcept nogil:
        self.stale = 0 if change < 0 else self.stale + 1
        if change <= 0 or self.straying:
            self.take(first, end)
            self.cost += change
        # An offer copies the whole sequence, so offers are spaced out by work.
        if self.cost <= self.control.target or self.control.work > self.offered_work:
            self.pause()

    cdef void pause(self) noexcept nogil:
        if self.cost < self.offered_cost:
            offer(self.control, self.whole, self.cost)
            self.offered_cost, self.offered_work = self.cost, self.control.work + 50.0 * self.count

    cdef void adopt_incumbent(self) noexcept nogil:
        self.prices.reduction.extract(self.control.best, self.trial)
        self.take(0, self.count)
        self.cost = self.descent.evaluator.evaluate(self.whole)
        self.offered_cost = self.control.best_cost
        self.stale = 0

    cdef void stray(self) noexcept nogil:
        """Escape stagnation: accept one change at any cost, at times from the incumbent."""
        self.pause()
        if self.cost > self.control.best_cost and below(&self.control.rng, 2) == 0:
            self.adopt_incumbent()
        self.straying = True
        if below(&self.control.rng, 2):
            self.polish(0, self.count, True)
        else:
            self.change_sides()
        self.straying, self.stale = False, 0

    cdef void begin(self) noexcept nogil:
        """Adopt the incumbent, and descend on windows that overlap by half."""
        cdef int first, end, _sweep
        cdef double before
        self.adopt_incumbent()
        for _sweep in range(4):
            before, first = self.cost, 0
            while first < self.count and running(self.control):
                end = min(first + WINDOW, self.count)
                self.polish(first, end, False)
                first += WINDOW // 2
            if self.cost == before:
                break
        if self.count <= GUIDED_JOBS:
            self.polish(0, self.count, False)

    cdef void polish(self, int first, int end, bint kick) noexcept nogil:
        cdef double before = self.focus(first, end)
        if before > 0 and end - first > 1:
            if kick:
                self.descent.kick(self.trial)
            self.conclude(first, end, self.descent.descend(self.trial) - before)

    cdef int position_at(self, double time) noexcept nogil:
        cdef int low = 0, high = self.count - 1, middle
        while low < high:
            middle = (low + high + 1) // 2
            if self.start[middle] <= time:
                low = middle
            else:
                high = middle - 1
        return low

    cdef inline bint is_given_up(self, int position) noexcept nogil:
        cdef int job = self.order[position]
        return 2 * self.start[position] > self.late_start[job] + self.jobs.d[job]

    cdef int undecided(self, int partner, int draws) noexcept nogil:
        """The position of the job that changes side most cheaply, of so many drawn, or -1. Unless
        `partner` is -1, it must be on the other side from that job, ideally due close to it."""
        cdef int found = -1, position, job, other = self.order[max(partner, 0)], _draw
        cdef double least = INFINITY, price
        for _draw in range(draws):
            position = below(&self.control.rng, self.count)
            job = self.order[position]
            if self.regret[job] == INFINITY:
                continue
            price = -self.regret[job] if self.is_given_up(position) else self.regret[job]
            if partner >= 0:
                if self.is_given_up(position) == self.is_given_up(partner):
                    continue
                price += 0.02 * self.jobs.w[other] * fabs(self.jobs.d[job] - self.jobs.d[other])
            if price < least:
                found, least = position, price
        self.control.work += 10 * draws
        return found

    cdef void change_sides(self) noexcept nogil:
        cdef int[4] jobs
        cdef int[4] targets
        cdef int changes = 1 + below(&self.control.rng, 3), first = self.count, end = 0
        cdef int index, position = -1, job, draws
        for index in range(changes):
            draws = 1 + below(&self.control.rng, 1 + self.count // (3 if index else 10))
            position = self.undecided(position, draws)
            if position < 0:
                changes = index
                break
            job = jobs[index] = self.order[position]
            targets[index] = self.position_at(
                self.jobs.d[job] - self.jobs.p[job] if self.is_given_up(position)
                else self.late_start[job]
            )
            first = min(first, position, targets[index])
            end = max(end, position, targets[index])
        if not changes:
            return
        first, end = max(first - WINDOW // 4, 0), min(end + WINDOW // 4, self.count)
        cdef double before = self.focus(first, end)
        for index in range(changes):
            position = 0
            while self.trial[position] != jobs[index]:
                position += 1
            reinsert(self.trial, position, targets[index] - first)
        self.descent.scan.descend(self.trial, end - first, self.start[first], SHORT_REACH)
        cdef double cost = self.descent.stretch_cost(self.trial)
        if cost - before < PROMISING * (self.cost - self.prices.bound):
            self.descent.scan.descend(self.trial, end - first, self.start[first], self.count)
            cost = self.descent.stretch_cost(self.trial)
        self.conclude(first, end, cost - before)

    cdef void round(self) noexcept nogil:
        cdef double before = self.control.work
        cdef int width = min(self.count, NARROWEST + below(&self.control.rng, WINDOW - NARROWEST))
        cdef int first
        if self.cost == INFINITY:
            self.begin()
        elif self.control.best_cost < self.offered_cost:
            self.adopt_incumbent()
        elif self.guided and self.stale > 10 + self.count // 10:
            self.stray()
        elif self.guided and self.guided_work < self.window_work:
            self.change_sides()
            self.guided_work += self.control.work - before
        else:
            first = below(&self.control.rng, self.count + width) - width
            first = max(0, min(first, self.count - width))
            self.polish(first, first + width, True)
            self.window_work += self.control.work - before
