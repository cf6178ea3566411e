"""What a solver returns, and what it reports on the way."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import read_only
from .._base.text import cell
from .._core.base.types import Floats, Order
from .problem import Problem
from .revision import reservation
from .schedule import Schedule
from .ticks import TOLERANCE

_HISTORIES = "history", "bound_history"
USELESS_GAP = 0.9  # beyond which the best may cost less than a tenth


class Progress(NamedTuple):
    """What a callback gets at each improvement."""

    cost: int | float
    lower_bound: int | float | None
    seconds: float


class Improvement(NamedTuple):
    """An entry of `Result.history`."""

    seconds: float
    cost: int | float


class Proof(NamedTuple):
    """An entry of `Result.bound_history`."""

    seconds: float
    lower_bound: int | float


class JointBound(NamedTuple):
    """What each machine's result remembers of a plan in which the machines were chosen too."""

    cost: int | float  # of all machines
    lower_bound: int | float  # for all assignments
    optimal: bool


class Result(Schedule):
    """A solver's best schedule, and how it was found.

    Attributes
    ----------
    method : str
    seed : int
    runtime : float
        Seconds for the whole call.
    iterations : int
        In the method's own unit.
    stop_reason : str
        "finished" (the method's own budget), "optimal", "target", "cutoff", "time_limit",
        "max_iterations", "callback", "stopped" or "interrupted"; and from `exact`, "memory_limit",
        "horizon_too_long" or "numbers_too_large".
    history : tuple
        The `seconds` and `cost` of each improvement.
    bound_history : tuple
        The `seconds` and `lower_bound` of each rise of the bound.
    lower_bound : int, float or None
        No schedule costs less. None unless the method has a bound.
    gap : float or None
        (cost - lower_bound) / cost, and 0 at cost 0.
    optimal : bool
        True only when proved. With a frozen part, this and the bound are for plans that have it.
    frozen : ndarray
        The numbers of the jobs that `freeze` put first.
    stability_cost : int or float
        How much less the cheapest plan found costs, which moves more jobs from `previous`.
    """

    method: str
    seed: int
    runtime: float
    iterations: int
    stop_reason: str
    lower_bound: int | float | None
    optimal: bool
    _history: Floats | None = None  # as the core gives it, from each worker in turn; or one step

    _joint: JointBound | None = None

    _FACTS = ("method", "seed", "runtime", "iterations", "stop_reason", "lower_bound", "optimal")

    def __init__(
        self,
        problem: Problem,
        sequence: ArrayLike,
        *,
        history: Any,
        bound_history: Any,
        **facts: object,
    ) -> None:
        self._take(problem, sequence)
        self.__dict__.update({name: facts[name] for name in self._FACTS})
        self.__dict__["history"] = tuple(Improvement(*entry) for entry in history)
        self.__dict__["bound_history"] = tuple(Proof(*entry) for entry in bound_history)

    def __getstate__(self) -> dict[str, Any]:
        """In plain values, which pickle quickly."""
        own = vars(self)
        state = {name: own[name] for name in ("problem", *self._FACTS)}
        for name in _HISTORIES:
            in_one_step = self._history is None and name not in own
            steps = [(self.runtime, self.cost)] if in_one_step else getattr(self, name)
            state[name] = list(map(tuple, steps))
        state["sequence"] = self._order.tolist()
        if self._joint is not None:
            state["joint"] = tuple(self._joint)
        return state if self._revision is None else state | self._remembered()

    def __setstate__(self, state: dict[str, Any]) -> None:
        Result.__init__(self, **state)
        self._revised(state.get("revision"))
        if "joint" in state:
            self.__dict__["_joint"] = JointBound(*state["joint"])

    @classmethod
    def _of_run(cls, problem: Problem, order: Order, history: Floats, **facts: object) -> "Result":
        """Trusts the run, and so skips the checks."""
        result = object.__new__(cls)
        result.__dict__.update(facts, problem=problem, _order=order, _history=history)
        return result

    @classmethod
    def _of_proof(
        cls, problem: Problem, order: Order, cost: int, method: str, seed: int, runtime: float
    ) -> "Result":
        """For a problem that was solved in one step."""
        result = object.__new__(cls)
        result.__dict__.update(
            problem=problem, _order=order, cost=cost, lower_bound=cost, method=method, seed=seed,
            runtime=runtime, iterations=1, stop_reason="optimal", optimal=True,
        )  # fmt: skip
        return result

    def _for(self, problem: Problem) -> "Result":
        """The same sequence and facts for another problem. The history ends at its cost."""
        state: dict[str, Any] = self.__getstate__() | {"problem": problem}
        result = Result(**state)._revised(self._revision)
        result._settle(self.cost)
        return result

    @property
    def _is_rounded(self) -> bool:
        return not self.problem._ticks.exact

    def _settle(self, searched: float) -> None:
        """Mend the facts of a run, now that the plan's own times have given its cost."""
        bound = None if self.lower_bound is None else min(self.lower_bound, self.cost)
        optimal = self.optimal and self.cost * (1 - TOLERANCE * self._is_rounded) <= searched
        bound = self.cost if optimal else bound
        reason = "finished" if self.stop_reason == "optimal" and not optimal else self.stop_reason
        history = [each for each in self.history[:-1] if each.cost > self.cost]
        history += [each._replace(cost=self.cost) for each in self.history[-1:]]
        self.__dict__.update(
            lower_bound=bound, optimal=optimal, stop_reason=reason, history=tuple(history)
        )

    @cached_property
    def history(self) -> tuple[Improvement, ...]:
        if self._history is None:
            return (Improvement(self.runtime, self.cost),)
        cost = self.problem._ticks.cost
        records = _falling(self._history[self._history[:, 1] >= 0])
        return tuple(Improvement(seconds, cost(ticks)) for seconds, ticks in records)

    @cached_property
    def bound_history(self) -> tuple[Proof, ...]:
        if self._history is None:
            return (Proof(self.runtime, self.cost),)
        bound = self.problem._ticks.bound
        records = _falling(self._history[self._history[:, 1] < 0])
        return tuple(Proof(seconds, bound(-1 - value)) for seconds, value in records)

    @property
    def gap(self) -> float | None:
        if self.lower_bound is None:
            return None
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def frozen(self) -> NDArray[np.int64]:
        return read_only(np.array(self._revision.frozen if self._revision else (), np.int64))

    @property
    def stability_cost(self) -> int | float:
        return (self._revision and self._revision.stability_cost) or 0

    def _arguments(self) -> dict[str, Any]:
        state = self.__getstate__() | super()._arguments()
        state.pop("revision", None)
        state.pop("joint", None)
        return state

    def _headline(self, figure: Callable[[Any], str] = cell) -> str:
        quality = gap_text(self.cost, self.lower_bound, self.optimal)
        quality = "the nearest plan found" if self.violations else quality
        told = f"{super()._headline(figure)}, {quality} ({self.method}, {self.runtime:.2g} s)"
        return told + reservation(len(self.frozen), self.stability_cost, figure)


def joint_bound(plans: Sequence[Schedule]) -> JointBound | None:
    """None unless these are the very plans that it was found for."""
    found = {getattr(each, "_joint", None) for each in plans}
    joint: JointBound | None = found.pop()
    if joint is None or found:
        return None
    return joint if math.isclose(sum(each.cost for each in plans), joint.cost) else None


def gap_text(cost: float, lower_bound: float | None, optimal: bool) -> str:
    if optimal:
        return "proved optimal"
    if lower_bound is None:
        return "not proved optimal"
    if (gap := (cost - lower_bound) / cost if cost else 0) > USELESS_GAP:
        return "no useful bound"
    return f"gap {np.format_float_positional(100 * gap, 2, fractional=False, trim='-')}%"


def _falling(rows: Floats) -> list[list[float]]:
    """In order of time, the rows whose value is below all before it."""
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    earlier = np.minimum.accumulate(np.concatenate(([np.inf], rows[:, 1])))[:-1]
    records: list[list[float]] = rows[rows[:, 1] < earlier].tolist()
    return records


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `result` is the best schedule so far."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result: Result = result
