"""Looks for a sequence that costs little more than the best, and moves few jobs from an old order.

It is the memetic search with a price on each moved job. The price rises while the best member is
under the ceiling of cost, and falls while it is above. Annealing then spends what room is left.
To put jobs back one by one is not enough: a cheap plan near the old one often has other batches
than the cheapest. A long book is taken window by window.
"""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from .._core.base.arguments import arguments_of
from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.base.types import Order
from .._core.base.variants import Arguments, subproblem
from .._core.batches.replanning import Replanner
from .._core.descents.steady_descent import SteadyDescent
from .._core.evaluators.evaluator import Evaluator
from .._core.forms import evaluator_of, in_batches, move_evaluator
from .._core.search.memetic import Breeder, MemeticSearch

NEW = -1  # the rank of a job that the old order lacks
LONG = 400  # jobs, above which windows are quicker
WINDOW = 200
FEW = 25  # jobs, up to which annealing alone will do
JOBS_PER_MOVE = 20  # at the first price, the room under the ceiling buys back one in so many jobs
GENES = 2000  # members times jobs
EPOCHS = 8  # after each of which the price may change
PRICE_STEP = 1.5
ANNEALING_SHARE = 0.15  # of the work
BREEDING_WORK = 2e5  # for each job. With less, annealing gets all


class Ceiling(NamedTuple):
    """The arguments of `SteadyDescent`."""

    share: float = 0
    tolerated: float = 0
    most: float = math.inf
    offset: float = 0


def without_gaps(rank: Order) -> Order:
    rank, ranked = rank.astype(np.intc), np.flatnonzero(rank >= 0)
    rank[ranked[np.argsort(rank[ranked])]] = np.arange(len(ranked))
    return rank


class SteadySearch:
    """`descent` has the record. `rank` is by job."""

    def __init__(self, jobs: Instance, control: Control, rank: Order, ceiling: Ceiling) -> None:
        self._jobs, self._control = jobs, control
        self._rank = without_gaps(np.append(rank, [NEW] * (jobs.size - jobs.n)))
        self.descent = SteadyDescent(move_evaluator(jobs, control), self._rank, *ceiling)

    def search(self, orders: Sequence[Order], work: float) -> None:
        """From these sequences, of which the first keeps the rules."""
        jobs, descent, control = self._jobs, self.descent, self._control
        for order in orders:
            descent.consider(order)
        if descent.settled:
            return
        end = control.work + work
        room = descent.ceiling - descent.least_cost
        descent.price = max(0.5, room * min(1, JOBS_PER_MOVE / jobs.n))
        if jobs.n > LONG and jobs.regular:
            self._sweep(end)
            orders = []
        elif jobs.n > FEW and self._left(end) > BREEDING_WORK * jobs.n:
            orders = [self._breed(orders, end)]
        for turn, order in enumerate(orders):
            descent.anneal(order, self._left(end) / (len(orders) + 1 - turn))
        descent.anneal(descent.steadiest(), 0.9 * self._left(end))
        descent.settle_strays(descent.steadiest())

    def _left(self, end: float) -> float:
        return max(0, min(end - self._control.work, self._control.work_left()))

    def _breed(self, orders: Sequence[Order], end: float) -> Order:
        """Returns the best member."""
        jobs, descent, control = self._jobs, self.descent, self._control
        replanner = None
        if in_batches(jobs):
            run = control.part(jobs.size)
            run.offer(orders[0], descent.consider(orders[0])[0])
            replanner = Replanner(evaluator_of(jobs, run), rank=self._rank)
        members = max(4, min(20, GENES // jobs.n))
        population = MemeticSearch(descent, replanner or Breeder(0, 0.5), members)
        for order in orders if replanner else cycle(orders):
            if not population.enlist(order):
                break
        for epoch in range(EPOCHS):
            if replanner:
                replanner.set_move_price(descent.price)
            share = (1 - ANNEALING_SHARE) / (EPOCHS - epoch * (1 - ANNEALING_SHARE))
            population.advance(work=share * self._left(end))
            leader = np.array(population.reassess(), np.intc)
            if descent.settled or control.stop_reason:
                break
            if 2 <= epoch < EPOCHS - 1:
                has_room = descent.consider(leader)[0] < descent.ceiling
                descent.price *= PRICE_STEP if has_room else 1 / PRICE_STEP
                population.reassess()
        return leader

    def _sweep(self, end: float) -> None:
        """Two passes over the record, whose windows overlap."""
        evaluator, given = evaluator_of(self._jobs, self._control), arguments_of(self._jobs)
        given.pop("rejection", None)
        firsts = [x for shift in (0, WINDOW // 2) for x in range(shift, self._jobs.n, WINDOW)]
        for done, first in enumerate(firsts):
            share = 1 / (len(firsts) - done + 1)
            if self._control.stop_reason or self.descent.settled:
                return
            self._steady_window(evaluator, given, first, share, share * self._left(end))

    def _steady_window(
        self, evaluator: Evaluator, given: Arguments, first: int, share: float, work: float
    ) -> None:
        """Its last job stays the last, and ends no later. So no job after it is harmed."""
        descent, order = self.descent, self.descent.steadiest()
        ends = evaluator.completions(order)
        window = order[first : min(first + WINDOW, len(ends))].copy()
        if (count := len(window)) < 3:
            return
        arcs = np.column_stack((window[:-1], np.full(count - 1, window[-1])))
        given = given | {"precedences": np.vstack((given.get("precedences", arcs[:0]), arcs))}
        if "delays" in given:
            given["delays"] = np.append(given["delays"], np.zeros(count - 1))
        before, start = (order[first - 1], ends[first - 1]) if first else (-1, 0)
        part = subproblem(given, window, before, start, ends[first + count - 1], 0, False)
        own = np.arange(count, dtype=np.intc)
        cost, room = evaluator_of(part).cost_of(own), descent.ceiling - descent.record_cost
        if cost >= part.big_m:
            return
        ceiling, rank = Ceiling(tolerated=cost + share * room), self._rank[window]
        inner = SteadySearch(part, self._control.part(count), np.maximum(rank, NEW), ceiling)
        inner.search([own], work)
        order[first : first + count] = window[inner.descent.steadiest()]
        descent.consider(order)
