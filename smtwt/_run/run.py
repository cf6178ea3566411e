"""A run as a user's own solver sees it."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.checks import whole
from .._core.forms import costing_model
from .._data.problem import order_of
from .engine import Engine


class Run:
    """What `Solver.search` works with. It keeps the best sequence and honours every limit."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @property
    def initial(self) -> NDArray[np.int64] | None:
        """The caller's starting sequence, which has been offered already."""
        return None if self._engine.initial is None else self._engine.initial.astype(np.int64)

    @property
    def best(self) -> NDArray[np.int64] | None:
        """The cheapest sequence offered so far."""
        return (
            self._engine.control.best_order().astype(np.int64)
            if self._engine.has_answer()
            else None
        )

    @cached_property
    def rng(self) -> "np.random.Generator":
        """A generator made from the caller's seed, and another for each thread."""
        return np.random.default_rng(self._engine.seed)

    def offer(self, sequence: ArrayLike) -> int | float:
        """Keep a sequence if it is the best so far, and return its cost."""
        order = order_of(self._engine.problem, "sequence", sequence)
        ticks, cost = self._engine.problem._ticks, self._engine.offer(order)
        self._engine.control.raise_pending()
        return ticks.cost(cost if ticks.exact else costing_model(ticks.reported).cost_of(order))

    def iterate(self, budget: int) -> Iterator[int]:
        """Count iterations for as long as the run goes on: `budget` if the caller set no limit."""
        budget, done = whole("budget", budget), 0
        while (done < budget or self._engine.control.limited) and self._engine.control.step():
            yield done
            done += 1


def engine_of(run: Run) -> Engine:
    return run._engine
