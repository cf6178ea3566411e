"""What a solver returns, and what it reports on the way."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._core.types import Floats, Order
from ._problem import Problem
from ._schedule import Schedule


class Progress(NamedTuple):
    """What a callback gets at each improvement."""

    cost: int | float
    lower_bound: int | float | None
    seconds: float


class Improvement(NamedTuple):
    """An entry of `Result.history`."""

    seconds: float
    cost: int | float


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
        "finished" (the method's own budget), "optimal", "target", "time_limit", "max_iterations",
        "callback" or "interrupted"; and from `exact`, "memory_limit", "horizon_too_long" or
        "numbers_too_large".
    history : tuple
        The `seconds` and `cost` of each improvement.
    lower_bound : int, float or None
        No schedule costs less. None unless the method has a bound.
    gap : float or None
        (cost - lower_bound) / cost, and 0 at cost 0.
    optimal : bool
        True only when proved.
    """

    method: str
    seed: int
    runtime: float
    iterations: int
    stop_reason: str
    lower_bound: int | float | None
    optimal: bool
    _history: Floats  # seconds, and costs in ticks

    _FACTS = ("method", "seed", "runtime", "iterations", "stop_reason", "lower_bound", "optimal")

    def __init__(
        self, problem: Problem, sequence: ArrayLike, *, history: Any, **facts: object
    ) -> None:
        super().__init__(problem, sequence)
        self.__dict__.update({name: facts[name] for name in self._FACTS})
        self.__dict__["history"] = tuple(Improvement(*entry) for entry in history)

    @classmethod
    def _of_run(cls, problem: Problem, order: Order, history: Floats, **facts: object) -> "Result":
        """Trusts the run, and so skips the checks."""
        result = object.__new__(cls)
        result.__dict__.update(facts, problem=problem, _order=order, _history=history)
        return result

    @cached_property
    def history(self) -> tuple[Improvement, ...]:
        cost = self.problem._ticks.cost
        return tuple(Improvement(seconds, cost(ticks)) for seconds, ticks in self._history.tolist())

    @property
    def gap(self) -> float | None:
        if self.lower_bound is None:
            return None
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    def __getstate__(self) -> dict[str, Any]:
        facts = {name: getattr(self, name) for name in self._FACTS}
        return {**super().__getstate__(), **facts, "history": list(map(tuple, self.history))}

    def _headline(self) -> str:
        if self.optimal:
            quality = "proved optimal"
        elif self.gap is None:
            quality = "not proved optimal"
        else:
            quality = (
                f"gap {np.format_float_positional(100 * self.gap, 2, fractional=False, trim='-')}%"
            )
        return f"{super()._headline()}, {quality} ({self.method}, {self.runtime:.2g} s)"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `result` is the best schedule so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
