"""Simulated annealing over a plant's exchanges and rebuildings.

No temperature suits every problem, so it adapts to a target for the share of the exchanges that are
accepted uphill. At first the machines' time has a price. Otherwise chance would spend all slack on
setups and slow machines, and leave no room for the moves that pay.

With a previous plan each moved job has a price instead. It rises while the plan is under the
ceiling of cost, and falls while it is above.
"""

cimport cython
from libc.math cimport INFINITY

from .._core.base.control cimport Control, begin_iteration, spend
from .._core.base.maths cimport geometric, logarithm
from .._core.base.memory cimport Owner
from .._core.base.rng cimport uniform
from .._core.base.sequences cimport copy_order
from .exchanges cimport Block, Exchanges
from .homes cimport Homes
from .plant cimport Machine, Plant
from .rebuilding cimport Rebuilding
from .timeline cimport Timeline

import numpy as np

cdef int ROUND = 2000  # exchanges that are tried, after which the temperature and the prices adapt
cdef int TRIAL_WORK = 120  # to draw one
cdef double REBUILDINGS = 1000  # in a round, divided by the jobs. Long books gain less from them
cdef int MOST_REBUILDINGS = 5
cdef double REBUILDING_HEAT = 2  # factor on the temperature, for so large a move
cdef int JOBS_PER_ROUND = 100  # between two sorts by time
cdef double MOST_COOLING = 1.15  # factor on the temperature from one round to the next
cdef double PRICE_STEP = 1.02  # the same on the price of an overrun, or of a move
cdef double THRIFTY_SHARE = 0.8  # of a cycle, in which the price of time falls to nothing


@cython.final
cdef class Annealing(Owner):
    cdef Plant plant
    cdef Control control
    cdef Timeline timeline
    cdef Exchanges exchanges
    cdef Rebuilding rebuilding
    cdef int rebuildings  # in a round
    cdef double temperature, overrun_factor
    cdef double next_look  # the work from which a plan that may be the best is costed
    cdef int uphill  # exchanges in this round
    cdef bint feasible  # the plan was, when it was last costed

    # With a previous plan: the one with the fewest moves under the ceiling.
    cdef double share, most
    cdef int* record
    cdef readonly int record_moves
    cdef readonly double record_cost

    def __init__(self, Timeline timeline not None):
        cdef Plant plant = timeline.plant
        cdef Machine first = plant.kept[0]
        self.plant, self.control, self.timeline = plant, plant.control, timeline
        self.exchanges, self.rebuilding = Exchanges(plant), Rebuilding(timeline)
        if timeline.has_kinds or plant.links.has_optional:
            self.rebuildings = <int>min(REBUILDINGS / plant.n, MOST_REBUILDINGS)
        self.record, self.record_cost = self.ints(plant.n + plant.count), INFINITY
        self.temperature = first.scale * first.weight * (first.jobs.total_duration / first.jobs.n)
        self.temperature, self.overrun_factor = max(1, self.temperature / 8), 1

    cdef void look(self) noexcept nogil:
        """Cost the present plan."""
        cdef double cost = self.plant.consider()
        cdef int moves
        self.feasible = cost < self.plant.big_m
        self.next_look = self.control.work + 60 * self.plant.n
        if self.exchanges.homes is None:
            return
        self.exchanges.homes.end_trial(True)
        moves = self.exchanges.homes.count_moves()
        if cost <= self.ceiling() and (
            self.record_cost > self.ceiling() or moves < self.record_moves
            or (moves == self.record_moves and cost < self.record_cost)
        ):
            copy_order(self.record, self.plant.plan, self.plant.n + self.plant.count)
            self.record_moves, self.record_cost = moves, cost

    cdef inline double ceiling(self) noexcept nogil:
        cdef double best = self.control.best_cost
        return max(best, min(min(self.most, best * (1 + self.share)), self.plant.big_m - 1))

    cdef inline double draw_limit(self) noexcept nogil:
        return -self.temperature * logarithm(uniform(&self.control.rng))

    cdef inline void keep_if_best(self) noexcept nogil:
        if self.plant.cost < self.control.best_cost and self.control.work >= self.next_look:
            self.look()

    cdef void round(self) noexcept nogil:
        cdef Block one, other
        cdef double limit
        cdef int _trial
        cdef bint is_free = self.exchanges.homes is None
        self.uphill = 0
        for _trial in range(self.rebuildings * is_free):
            self.keep_if_best()
            self.rebuilding.attempt(REBUILDING_HEAT * self.draw_limit(), self.exchanges.time_price)
        for _trial in range(ROUND):
            if not spend(self.control, TRIAL_WORK):
                return
            if not self.timeline.draw(&one, &other):
                continue
            limit = self.draw_limit()
            if not self.exchanges.passes(one, other, limit):
                continue
            if self.exchanges.delta > 0 and is_free:
                self.keep_if_best()
            if self.exchanges.make(one, other, limit):
                self.uphill += self.exchanges.delta > 0

    cdef void adapt(self, double acceptance) noexcept nogil:
        cdef double wanted = acceptance * ROUND
        self.temperature *= geometric(
            1, MOST_COOLING, max(-1, (wanted - self.uphill) / max(wanted, 8))
        )
        self.temperature = min(max(self.temperature, 0.05), self.control.best_cost + 1)
        if self.control.work < self.next_look - 50 * self.plant.n:
            return
        self.look()
        if self.plant.big_m < INFINITY:
            self.overrun_factor *= 1 / PRICE_STEP if self.feasible else PRICE_STEP * PRICE_STEP
            self.overrun_factor = min(max(self.overrun_factor, 0.1), 1e15)
        self.plant.price_overruns(self.overrun_factor)
        if self.exchanges.homes is not None and self.feasible:
            self.exchanges.move_price = min(max(1, self.exchanges.move_price * (
                PRICE_STEP if self.plant.cost <= self.ceiling() else 1 / PRICE_STEP
            )), 2 * self.ceiling() + 1)

    def anneal(self, double seconds, double work, double hot, double cold, double time_price=0):
        """One cycle from the present plan, which spends either. Its target falls to `cold`."""
        cdef double began = self.control.elapsed(), first = self.control.work, done = 0
        cdef long long rounds = 0
        with nogil:
            self.look()
            while done < 1 and self.plant.n > 1 and begin_iteration(self.control):
                if rounds % (1 + self.plant.n // JOBS_PER_ROUND) == 0:
                    self.timeline.sort()
                self.exchanges.time_price = time_price * max(0, 1 - done / THRIFTY_SHARE)
                self.round()
                self.adapt(geometric(hot, cold, done))
                rounds, done = rounds + 1, max(
                    (self.control.elapsed() - began) / seconds, (self.control.work - first) / work
                )
                if self.record_cost <= self.ceiling() and not self.record_moves:
                    break
            self.look()

    def steady(self, Homes homes not None, double share, double most, double price):
        """From now on moves have a price. The ceiling is that share above the best, or `most`."""
        self.exchanges.homes, self.exchanges.move_price = homes, price
        self.share, self.most = share, most

    def review(self):
        """Let the present plan be the steadiest, if it is. Returns the room under the ceiling."""
        self.look()
        return self.ceiling() - self.record_cost

    def steadiest(self):
        return np.array(<int[:self.plant.n + self.plant.count]>self.record)
