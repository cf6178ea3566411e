"""One call of a solver: its arguments, its progress and its outcome."""

import math
import threading
from collections.abc import Callable, Iterator
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import permutation
from .._checks import random_seed, real, shown, whole
from .._core.control import Control
from .._core.forms import costing_model
from .._core.types import Order
from .._problem import Problem
from .._result import Progress, Result
from .._ticks import Ticks

Callback = Callable[[Progress], object]
RUN_ARGUMENTS = ("time_limit", "max_iterations", "target", "seed", "initial", "callback")


class Run:
    """What `Solver.search` works with. It keeps the best sequence and honours every limit."""

    def __init__(
        self,
        problem: Problem,
        started: float,
        time_limit: float | None = None,
        max_iterations: int | None = None,
        target: float | None = None,
        seed: int = 0,
        initial: ArrayLike | None = None,
        callback: Callback | None = None,
    ) -> None:
        ticks = problem._ticks
        self._problem, self._jobs, self._seed = problem, ticks.jobs, random_seed(seed)
        self._initial = None if initial is None else permutation("initial", initial, len(problem))
        self._control = control = Control(
            len(problem),
            self._seed,
            started,
            None if time_limit is None else real("time_limit", time_limit, 0),
            None if max_iterations is None else whole("max_iterations", max_iterations),
            threading.current_thread() is threading.main_thread(),
        )
        self._model = costing_model(ticks.jobs, control)
        if not ticks.exact:
            control.judge = costing_model(ticks.reported)
        if target is not None:
            control.target = ticks.target(real("target", target))
        if callback is not None:
            if not callable(callback):
                raise TypeError(f"callback must be callable, got {shown(callback)}")
            control.callback = partial(_report, callback, ticks)

    @property
    def initial(self) -> NDArray[np.int64] | None:
        """The caller's starting sequence, which has been offered already."""
        return None if self._initial is None else self._initial.astype(np.int64)

    @property
    def best(self) -> NDArray[np.int64] | None:
        """The cheapest sequence offered so far."""
        return self._control.best_order().astype(np.int64) if self._has_answer() else None

    @cached_property
    def rng(self) -> "np.random.Generator":
        """A generator made from the caller's seed."""
        return np.random.default_rng(self._seed)

    def offer(self, sequence: ArrayLike) -> int | float:
        """Keep a sequence if it is the best so far, and return its cost."""
        order = permutation("sequence", sequence, len(self._problem))
        ticks, cost = self._problem._ticks, self._offer(order)
        self._control.raise_pending()
        return ticks.cost(cost if ticks.exact else costing_model(ticks.reported).cost_of(order))

    def iterate(self, budget: int) -> Iterator[int]:
        """Count iterations for as long as the run goes on: `budget` if the caller set no limit."""
        budget, done = whole("budget", budget), 0
        while (done < budget or self._control.limited) and self._control.step():
            yield done
            done += 1

    def _offer(self, order: Order) -> float:
        cost = self._model.cost_of(order)
        self._control.offer(order, cost)
        return cost

    def _has_answer(self) -> bool:
        return self._control.best_cost < math.inf

    def _begin(self) -> bool:
        """Offer what is known from the outset. True if there is something left to search for."""
        if len(self._problem) < 2:
            self._control.prove(self._offer(np.arange(len(self._problem), dtype=np.intc)))
        elif self._initial is not None:
            self._offer(self._initial)
        return self._control.stop_reason is None

    def _result(self, method: str, interrupted: bool = False) -> Result:
        control, ticks = self._control, self._problem._ticks
        control.callback = None
        if not self._has_answer():
            self._offer(np.arange(len(self._problem), dtype=np.intc))
        cost = ticks.cost(control.answer_cost)
        proved = ticks.exact and control.best_cost <= control.bound
        optimal = proved or cost == 0 or len(self._problem) < 2
        reason = "interrupted" if interrupted else control.stop_reason or "finished"
        return Result._of_run(
            self._problem,
            control.best_order(),
            control.history(),
            cost=cost,
            method=method,
            seed=self._seed,
            iterations=control.iterations,
            stop_reason="finished" if reason == "optimal" and not optimal else reason,
            lower_bound=cost if optimal else _bound(ticks, control.bound),
            optimal=optimal,
            runtime=control.seconds,
        )


def _bound(ticks: Ticks, bound: float) -> int | float | None:
    return ticks.bound(bound) if bound >= 0 else None


def _report(callback: Callback, ticks: Ticks, cost: float, bound: float, seconds: float) -> bool:
    return bool(callback(Progress(ticks.cost(cost), _bound(ticks, bound), seconds)))
