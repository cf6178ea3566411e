"""Tells the caller of each improvement."""

import math
import threading
from collections.abc import Callable

from .._base.checks import shown
from .._data.result import Progress
from .._data.ticks import Ticks

Callback = Callable[[Progress], object]


def known_bound(ticks: Ticks, bound: float) -> int | float | None:
    return ticks.bound(bound) if bound >= 0 else None


class Reporter:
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
            step = Progress(
                self._ticks.cost(cost), known_bound(self._ticks, self._bound), self._seconds
            )
            self._cost = -math.inf  # no further call, if this one stops the run or fails
            stop = bool(self._callback(step))
            self._cost = -math.inf if stop else cost
            return stop
