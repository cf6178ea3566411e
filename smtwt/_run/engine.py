"""One call of a solver: its arguments, its progress and its outcome."""

import copy
import math
import threading
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import permutation
from .._base.checks import random_seed, real, shown, whole
from .._core.base.control import Control, now
from .._core.base.types import Floats, Order
from .._core.forms import costing_model
from .._data.problem import Problem
from .._data.result import Progress, Result
from .._data.ticks import Ticks

Callback = Callable[[Progress], object]
Search = Callable[[Problem, "Run"], None]
RUN_ARGUMENTS = (
    "time_limit", "max_iterations", "target", "seed", "threads", "initial", "callback", "comm"
)  # fmt: skip
MOST_THREADS = 1024


class Outcome(NamedTuple):
    """What a run ended with, in ticks."""

    order: Order
    answer_cost: float
    best_cost: float
    bound: float
    reason: str
    iterations: int
    history: Floats


class Run:
    """What `Solver.search` works with. It keeps the best sequence and honours every limit."""

    _rank, _workers = 0, 1
    _table: Order | None = None  # for the workers to add up at their meetings

    def __init__(
        self,
        problem: Problem,
        started: float,
        time_limit: float | None = None,
        max_iterations: int | None = None,
        target: float | None = None,
        seed: int = 0,
        threads: int = 1,
        initial: ArrayLike | None = None,
        callback: Callback | None = None,
        comm: Any = None,
    ) -> None:
        ticks = problem._ticks
        self._problem, self._jobs, self._seed = problem, ticks.jobs, random_seed(seed)
        self._initial = None if initial is None else permutation("initial", initial, len(problem))
        self._threads, self._comm = whole("threads", threads, 1, MOST_THREADS), comm
        if comm is not None and self._threads > 1:
            raise ValueError(f"threads must be 1 with comm, got {threads}: start more ranks")
        self._started, self._timed = started, time_limit is not None
        self._limits = (
            None if time_limit is None else real("time_limit", time_limit, 0),
            None if max_iterations is None else whole("max_iterations", max_iterations),
        )
        self._target = -math.inf if target is None else ticks.target(real("target", target))
        self._reporter = None if callback is None else _Reporter(callback, ticks)
        self._equip()

    def _equip(self) -> None:
        ticks, first = self._problem._ticks, self._rank == 0 or self._comm is not None
        watch_signals = first and threading.current_thread() is threading.main_thread()
        self._control = control = Control(
            self._jobs.n, self._seed, self._started, *self._limits, watch_signals
        )
        control.target, control.callback = self._target, self._reporter
        self._model = costing_model(ticks.jobs, control)
        if not ticks.exact:
            control.judge = costing_model(ticks.reported)

    def _fork(self, rank: int, workers: int) -> "Run":
        """The run of one worker among several."""
        run = copy.copy(self)
        run._rank, run._workers = rank, workers
        run._seed = (self._seed + rank * 0xD1342543DE82EF95) % 2**64
        run._equip()
        return run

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
        """A generator made from the caller's seed, and another for each thread."""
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

    def _share(self, starts: int) -> int:
        """This worker's part of so many starts. Each makes at least one."""
        return max(1, (starts + self._workers - 1 - self._rank) // self._workers)

    def _has_answer(self) -> bool:
        return self._control.best_cost < math.inf

    def _search(self, search: Search) -> None:
        """Offer what is known from the outset, and search if there is something left to find."""
        if len(self._problem) < 2:
            self._control.prove(self._offer(np.arange(len(self._problem), dtype=np.intc)))
        elif self._initial is not None:
            self._offer(self._initial)
        if self._control.stop_reason is None:
            search(self._problem, self)
        self._control.raise_pending()
        if not self._has_answer() and self._control.stop_reason is None:
            raise RuntimeError("the solver's search offered no sequence")

    def _outcome(self) -> Outcome:
        control = self._control
        control.callback = None
        if not self._has_answer():
            self._offer(np.arange(len(self._problem), dtype=np.intc))
        return Outcome(
            control.best_order(),
            control.answer_cost,
            control.best_cost,
            control.bound,
            control.stop_reason or "finished",
            control.iterations,
            control.history(),
        )

    def _result(self, method: str, outcome: Outcome) -> Result:
        ticks, reason = self._problem._ticks, outcome.reason
        cost = ticks.cost(outcome.answer_cost)
        proved = ticks.exact and outcome.best_cost <= outcome.bound
        optimal = proved or cost == 0 or len(self._problem) < 2
        return Result._of_run(
            self._problem,
            outcome.order,
            outcome.history,
            cost=cost,
            method=method,
            seed=self._seed,
            iterations=outcome.iterations,
            stop_reason="finished" if reason == "optimal" and not optimal else reason,
            lower_bound=cost if optimal else _bound(ticks, outcome.bound),
            optimal=optimal,
            runtime=now() - self._started,
        )


def _bound(ticks: Ticks, bound: float) -> int | float | None:
    return ticks.bound(bound) if bound >= 0 else None


class _Reporter:
    """Calls the caller's callback from one worker at a time, and only for the best of all."""

    def __init__(self, callback: Callback, ticks: Ticks) -> None:
        if not callable(callback):
            raise TypeError(f"callback must be callable, got {shown(callback)}")
        self._callback, self._ticks, self._lock = callback, ticks, threading.Lock()
        self._cost, self._bound, self._seconds = math.inf, -1.0, 0.0

    def __call__(self, cost: float, bound: float, seconds: float) -> bool:
        with self._lock:
            if cost >= self._cost:
                return False
            self._bound, self._seconds = max(self._bound, bound), max(self._seconds, seconds)
            step = Progress(self._ticks.cost(cost), _bound(self._ticks, self._bound), self._seconds)
            self._cost = -math.inf  # no further call, if this one stops the run or fails
            stop = bool(self._callback(step))
            self._cost = -math.inf if stop else cost
            return stop
