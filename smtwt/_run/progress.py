"""Tells the caller of each improvement."""

import math
import sys
import threading
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any, Protocol

import numpy as np

from .._base.checks import shown
from .._base.doubts import warn
from .._data.result import Progress

Callback = Callable[[Progress], object]
_DEBUG = 10  # the level


class Units(Protocol):
    """The way from a run's ticks to the caller's numbers."""

    def cost(self, reported: float) -> int | float: ...
    def bound(self, ticks: float) -> int | float: ...


def known_bound(ticks: Units, bound: float) -> int | float | None:
    return ticks.bound(bound) if bound >= 0 else None


def debug_log() -> Callable[..., None] | None:
    """None unless the package's logger listens."""
    logging = sys.modules.get("logging")  # a program that has not imported it has no handler
    logger = logging and _logger(logging)
    return logger.debug if logger and logger.isEnabledFor(_DEBUG) else None


@cache
def _logger(logging: ModuleType) -> Any:
    return logging.getLogger("smtwt")


def reporter(callback: Callback | None, ticks: Units) -> "Reporter | None":
    """None if nobody listens."""
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, got {shown(callback)}")
    log = debug_log()
    return None if callback is None and log is None else Reporter(callback, log, ticks)


class Reporter:
    """Tells the callback and the log, from one worker at a time, and only of the best of all."""

    def __init__(
        self, callback: Callback | None, log: Callable[..., None] | None, ticks: Units
    ) -> None:
        self._callback, self._log, self._ticks, self._lock = callback, log, ticks, threading.Lock()
        self._cost, self._bound, self._seconds = math.inf, -1.0, 0.0

    def __call__(self, cost: float, bound: float, seconds: float) -> bool:
        with self._lock:
            if cost >= self._cost:
                return False
            self._bound, self._seconds = max(self._bound, bound), max(self._seconds, seconds)
            step = Progress(
                self._ticks.cost(cost), known_bound(self._ticks, self._bound), self._seconds
            )
            self._cost = -math.inf  # no further call, if this one stops the run or fails
            if self._log is not None:
                self._log("cost %s, lower bound %s, after %.6f s", *step)
            answer = None if self._callback is None else self._callback(step)
            if answer and not isinstance(answer, bool | np.bool_):
                warn(
                    f"The callback returned {shown(answer)}, which stopped the run. "
                    "Return None to go on, or True to stop without this warning."
                )
            self._cost = -math.inf if answer else cost
            return bool(answer)
