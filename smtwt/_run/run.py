"""A run as a user's own solver sees it."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.checks import whole
from .._core.base.types import Order
from .._core.forms import evaluator_of
from .._data.job_numbers import order_of
from .engine import Engine


class Run:
    """What `Solver.search` works with. It keeps the best sequence and honours every limit."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @property
    def initial(self) -> NDArray[np.int64] | None:
        """The caller's starting sequence, which has been offered already."""
        return None if self._engine.initial is None else self._running(self._engine.initial)

    @property
    def best(self) -> NDArray[np.int64] | None:
        """The cheapest sequence offered so far."""
        engine = self._engine
        if not engine.has_answer():
            return None
        return self._running(engine.evaluator.repaired(engine.control.best_order()))

    def _running(self, permutation: Order) -> NDArray[np.int64]:
        return self._engine.problem._ticks.running(permutation).astype(np.int64)

    @cached_property
    def rng(self) -> "np.random.Generator":
        """A generator made from the caller's seed, and another for each thread."""
        return np.random.default_rng(self._engine.seed)

    def offer(self, sequence: ArrayLike) -> int | float:
        """Keep a sequence if it is the best so far, and return its cost.

        A job that comes before a predecessor waits for it. A missed deadline or a forbidden
        change costs infinity. An optional job that the sequence lacks is left out.
        """
        ticks = self._engine.problem._ticks
        order = ticks.permutation(order_of(self._engine.problem, "sequence", sequence))
        cost = self._engine.offer(order)
        self._engine.control.raise_pending()
        if cost >= ticks.jobs.big_m:
            return math.inf
        if ticks.needs_judge:
            cost = evaluator_of(ticks.reported).cost_of(order)
        return ticks.cost(cost)

    def iterate(self, budget: int) -> Iterator[int]:
        """Count iterations for as long as the run goes on: `budget` if the caller set no limit."""
        budget, done = whole("budget", budget), 0
        while (done < budget or self._engine.control.limited) and self._engine.control.step():
            yield done
            done += 1


def engine_of(run: Run) -> Engine:
    return run._engine
