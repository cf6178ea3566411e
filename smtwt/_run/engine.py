"""One call of a solver: its arguments, its progress and its outcome."""

import copy
import math
import threading
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import random_seed, real, shown, whole
from .._core.base.control import Control, now
from .._core.base.instance import Instance
from .._core.base.types import Floats, Order
from .._core.bounds.prices import Prices
from .._core.bounds.reduction import Reduction
from .._core.evaluators.evaluator import Evaluator
from .._core.forms import evaluator_of
from .._core.search.repairs import dispatch, repair_deadlines
from .._data.job_numbers import order_of
from .._data.problem import Problem
from .._data.result import Result
from .._data.revision import Revision
from .progress import Callback, known_bound, reporter

Search = Callable[["Engine"], None]
RUN_ARGUMENTS = (
    "time_limit", "max_iterations", "target", "seed", "threads", "initial", "callback", "comm",
    "stop", "cutoff",
)  # fmt: skip
MOST_THREADS = 1024
_SEED, _THREADS = 0, 1  # the defaults, which need no check
AUDIT_SECONDS = 1.2e-6  # for each job of a shop: what the search leaves of a time limit
CUTOFF_WORK = 2e8
CALLERS_REASONS = "interrupted", "stopped", "callback", "target"  # to end a run at once


def worker_seed(seed: int, rank: int) -> int:
    return (seed + rank * 0xD1342543DE82EF95) % 2**64


class Outcome(NamedTuple):
    """What a run ended with, in ticks."""

    order: Order
    answer_cost: float
    best_cost: float
    bound: float
    reason: str
    iterations: int
    history: Floats
    least_cost: float = math.inf  # if a cheaper sequence was passed over, for moving more jobs


class Stop(Protocol):
    def is_set(self) -> bool: ...


class LastStep(Protocol):
    """What follows the search."""

    def time_share(self, engine: "Engine") -> float:
        """Of a time limit, which the search leaves for it."""

    def __call__(self, engine: "Engine", outcome: Outcome) -> Outcome: ...


class Engine:
    """One worker's run, as the package's own methods see it. All numbers are in ticks.

    A method reads `problem`, `jobs`, `initial` and `rank`, builds its kernels on `control` and
    `evaluator`, and calls `offer` and `share`. The rest is for whoever conducts the run.
    """

    problem: Problem
    jobs: Instance  # presolved
    stated: Instance  # as it was given, for rules whose answer is defined by the numbers
    initial: Order | None  # the caller's starting sequence, which has been offered already
    control: Control  # the limits, the random generator and the best sequence
    evaluator: Evaluator  # costs whole sequences
    guide: Order | None = None  # with hard rules: a sequence that keeps them, or the nearest known
    rank, workers = 0, 1
    trimmed = False  # no sequence of the best cost has less setup time
    effort = 1.0  # the share of its usual work that a run without a limit takes
    last_step: LastStep | None = None
    table: Order | None = None  # a method may set it, for the workers to add up at their meetings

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
        stop: "Stop | None" = None,
        cutoff: float | None = None,
    ) -> None:
        ticks = problem._ticks
        self.problem, self.jobs, self.stated = problem, ticks.jobs, ticks.stated
        self.seed = seed if seed is _SEED else random_seed(seed)
        self.initial = None
        if initial is not None:
            self.initial = ticks.permutation(order_of(problem, "initial", initial))
        self.threads = 1 if threads is _THREADS else whole("threads", threads, 1, MOST_THREADS)
        self.comm = comm
        if comm is not None and self.threads > 1:
            raise ValueError(f"threads must be 1 with comm, got {threads}: start more ranks")
        self.started, self.timed = started, time_limit is not None
        self._time_limit = None if time_limit is None else real("time_limit", time_limit, 0)
        if ticks.ruled and self._time_limit:
            timings = 1 if self.jobs.regular or self.jobs.convex else 3
            self._time_limit -= min(AUDIT_SECONDS * timings * self.jobs.n, self._time_limit)
        self._limits = (
            self._time_limit,
            None if max_iterations is None else whole("max_iterations", max_iterations),
        )
        self._target = -math.inf if target is None else ticks.target(real("target", target))
        self.cutoff = math.inf if cutoff is None else real("cutoff", cutoff)
        self._reporter = reporter(callback, ticks)
        if stop is not None and not callable(getattr(stop, "is_set", None)):
            raise TypeError(f"stop must be a threading.Event, got {shown(stop)}")
        self._stop_wanted = None if stop is None else stop.is_set
        self._equip()

    def _equip(self) -> None:
        ticks, first = self.problem._ticks, self.rank == 0 or self.comm is not None
        watch_signals = first and threading.current_thread() is threading.main_thread()
        self.control = control = Control(
            self.jobs.size, self.seed, self.started, *self._limits, watch_signals,
            self._stop_wanted,
        )  # fmt: skip
        control.target, control.callback = self._target, self._reporter
        control.big_m = self.jobs.big_m
        if self.cutoff < math.inf:
            control.cutoff = ticks.cutoff(self.cutoff)
        self.evaluator = evaluator_of(self.jobs, control)
        if ticks.needs_judge:
            control.judge, control.big_m = evaluator_of(ticks.reported), ticks.reported.big_m

    def fork(self, rank: int, workers: int) -> "Engine":
        """The engine of one worker among several."""
        engine = copy.copy(self)
        engine.rank, engine.workers = rank, workers
        engine.seed = worker_seed(self.seed, rank)
        engine._equip()
        return engine

    def hold_back(self, share: float) -> None:
        """Let the search leave this share of a time limit, which `reopen` gives back."""
        if self._time_limit is not None:
            self._limits = self._time_limit * (1 - share), self._limits[1]
            self._replace_control()

    def reopen(self) -> Control:
        """A fresh control, for a step after the search."""
        self._limits = self._time_limit, None
        self._replace_control()
        return self.control

    def aside(self, work: float, timed: bool = True) -> Control:
        """A fresh control for a step before the search, of which the caller hears nothing."""
        limits, self._limits = self._limits, (self._time_limit if timed else None, None)
        self._replace_control()
        self._limits, self.control.callback, self.control.target = limits, None, -math.inf
        self.control.cutoff = math.inf
        if work < math.inf:
            self.control.cap_work(work)
        return self.control

    def begin(self, guide: Order) -> None:
        """Return from the steps `aside`."""
        self._replace_control()
        self.take_guide(guide)

    def take_guide(self, guide: Order) -> None:
        self.guide = guide
        if self.initial is not None:
            self.initial = self.repair(self.initial)

    def repair(self, order: Order) -> Order:
        """The sequence, changed as little as is easy so that it keeps the rules.

        A dispatching rule's has no divider. Its optional jobs run where they pay for themselves.
        """
        order = self.evaluator.repaired(order)
        if len(order) < self.jobs.size or self.jobs.has_forbidden:
            order = self.evaluator.repaired(dispatch(self.jobs, order))
        if self.guide is None or self.evaluator.cost_of(order) < self.jobs.big_m:
            return order
        order = self.evaluator.repaired(repair_deadlines(self.jobs, order, self.guide))
        return order if self.evaluator.cost_of(order) < self.jobs.big_m else self.guide.copy()

    def _replace_control(self) -> None:
        old = self.control
        self._equip()
        if old.stop_reason == "interrupted":
            self.control.stop("interrupted")

    def offer(self, order: Order) -> float:
        """Keep a sequence if it is the best so far, and return its cost."""
        cost = self.evaluator.cost_of(order)
        self.control.offer(order, cost)
        return cost

    def try_cutoff(self) -> None:
        """End the run if time prices, which are quickly found, show that no plan costs less."""
        if self.cutoff < math.inf and not self.rank:
            run = self.control.part(self.jobs.size)
            prices = Prices(evaluator_of(self.jobs, run), Reduction(self.jobs))
            prices.solve(CUTOFF_WORK)
            if prices.bound >= self.control.cutoff:
                if run.best_cost < math.inf:
                    self.offer(self.repair(run.best_order()))
                self.control.prove(prices.bound)

    def share(self, starts: int) -> int:
        """This worker's part of so many starts. Each makes at least one."""
        return max(1, (starts + self.workers - 1 - self.rank) // self.workers)

    def is_set(self) -> bool:
        """Whether it has been told to stop. So it can be the `stop` of runs in its place."""
        return bool(self.control.stop_reason or (self._stop_wanted and self._stop_wanted()))

    def has_answer(self) -> bool:
        return self.control.best_cost < math.inf

    def search(self, search: Search) -> None:
        """Offer what is known from the outset, and search if there is something left to find."""
        if self.jobs.n < 2:
            order = np.arange(self.jobs.size, dtype=np.intc)
            self.control.prove(min(self.offer(order), self.offer(order[::-1].copy())))
        elif self.initial is not None:
            self.offer(self.initial)
        if self.control.stop_reason is None:
            search(self)
        self.control.raise_pending()
        if self.control.best_cost >= self.jobs.big_m:
            if not self.has_answer() and self.control.stop_reason is None:
                raise RuntimeError("the solver's search offered no sequence")
            self._fall_back()
            self.control.raise_pending()

    def _fall_back(self) -> None:
        if not self.has_answer():
            self.offer(np.arange(self.jobs.size, dtype=np.intc))
        if self.control.best_cost >= self.jobs.big_m:
            self.offer(self.repair(self.control.best_order()))

    def outcome(self) -> Outcome:
        control = self.control
        control.callback = None
        if control.best_cost >= self.jobs.big_m:
            self._fall_back()
        return Outcome(
            self.evaluator.repaired(control.best_order()),
            control.answer_cost,
            control.best_cost,
            control.bound,
            control.stop_reason or "finished",
            control.iterations,
            control.history(),
        )

    def result(self, method: str, outcome: Outcome) -> Result:
        ticks, reason = self.problem._ticks, outcome.reason
        cost = ticks.cost(outcome.answer_cost)
        proved = outcome.best_cost <= max(outcome.bound, 0) and ticks.proves(outcome.bound, cost)
        feasible = outcome.best_cost < self.jobs.big_m
        optimal = feasible and (proved or cost == 0 or self.jobs.n < 2)
        result = Result._of_run(
            self.problem,
            ticks.running(outcome.order),
            outcome.history,
            cost=cost,
            method=method,
            seed=self.seed,
            iterations=outcome.iterations,
            stop_reason="finished" if reason == "optimal" and not optimal else reason,
            lower_bound=cost if optimal else known_bound(ticks, outcome.bound if feasible else -1),
            optimal=optimal,
            runtime=now() - self.started,
        )
        if outcome.least_cost < outcome.best_cost:
            given_up = ticks.tidy((outcome.best_cost - outcome.least_cost) * ticks.search_unit)
            result._revised(Revision(stability_cost=given_up))
        if ticks.ruled:
            result._audit()
            if not ticks.faithful:
                result._settle(cost)
            result.__dict__["runtime"] = now() - self.started
        if self.cutoff < math.inf and reason in ("optimal", "finished", "cutoff"):
            if result.lower_bound is not None and result.lower_bound >= self.cutoff:
                result.__dict__["stop_reason"] = "cutoff"
            elif reason == "cutoff":  # which rounding took back
                result.__dict__["stop_reason"] = "finished"
        return result
