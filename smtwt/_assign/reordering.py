"""Leaves each machine's order to the searches for one machine."""

import math
from collections.abc import Callable

import numpy as np

from .._api.freezing import Frozen
from .._api.registry import make_solver
from .._api.replanning import steady_run
from .._core.base.control import Control, now
from .._core.base.types import Order
from .._data.infeasible import Infeasible
from .._data.matching import NEW
from .._data.result import Interrupted
from .._run.engine import CALLERS_REASONS, Engine
from .._run.solver import carry_out
from ..solvers._toolkit import default_work
from .beginning import Beginning
from .budget import Budget
from .shop import Shop

SPARED = 0.9  # of a machine's seconds, since its search may overrun them a little


class Reordering:
    def __init__(
        self, shop: Shop, beginning: Beginning, control: Control, stop_wanted: Callable[[], bool]
    ) -> None:
        self._shop, self._beginning, self._control = shop, beginning, control
        self._stop_wanted = stop_wanted

    def is_set(self) -> bool:
        """So it is the `stop` of the machines' runs."""
        return self._control.stop_reason in CALLERS_REASONS or self._stop_wanted()

    def improved(self, plan: Order, budget: Budget, room: float | None = None) -> Order:
        """Given `room`, the machines may cost so much more in all, if fewer jobs then move."""
        sequences, deadline = self._shop.split(plan), now() + budget.seconds
        rest = jobs = sum(map(len, sequences[:-1]))
        for index in sorted(range(len(sequences) - 1), key=lambda each: len(sequences[each])):
            count, seconds = len(sequences[index]), SPARED * (deadline - now())
            if count > 1 and seconds > 0 and not self.is_set():
                share = Budget(seconds * count / rest, budget.work * count / jobs)
                own = None if room is None else room * count / rest
                sequences[index], spent = self._reordered(index, sequences[index], share, own)
                room = room and room - spent
            rest -= count
        return self._shop.joined(sequences)

    def _reordered(
        self, index: int, jobs: Order, budget: Budget, room: float | None
    ) -> tuple[Order, float]:
        """And what that order costs more."""
        shop, beginning, started = self._shop, self._beginning, now()
        own = np.arange(len(jobs), dtype=np.intc)
        try:
            part = shop.part(shop.lines[index].machine, jobs, rejection_cost=None, extra=None)
            part = Frozen(own[: len(beginning.heads[index].jobs)]).pin(part)
            seconds = None if math.isinf(budget.seconds) else budget.seconds
            if self._control.bound >= self._control.best_cost:
                seconds = seconds and min(seconds, 1e-3 * len(jobs))  # the cost is settled
            engine = Engine(
                part, started, seconds, seed=self._control.draw(2**31 - 1), initial=own, stop=self
            )
            engine.effort = min(1, budget.size / default_work(engine.jobs))
            if room is None:
                return jobs[carry_out(make_solver("ils", {}), engine)._order], 0
            rank = np.where(beginning.home[jobs] == index, beginning.rank[jobs], NEW)
            unmoved, cost = own.copy(), part._ticks.cost(part._ticks.cost_as_it_is(own))
            unmoved[rank >= 0] = own[rank >= 0][np.argsort(rank[rank >= 0])]
            found = steady_run(make_solver("ils", {}), engine, rank, unmoved, 0, cost + room)
            return jobs[found._order], found.cost - cost
        except Infeasible:
            return jobs, 0
        except Interrupted:  # whose plan is of one machine
            raise KeyboardInterrupt from None
