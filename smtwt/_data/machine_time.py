"""What the machine does between a plan's jobs."""

from typing import NamedTuple

import numpy as np

from .._core.base.types import Floats
from .schedule import Schedule, setup_times


class Use(NamedTuple):
    """Of a stretch of time."""

    work: float
    setups: float
    idle: float
    off: float


class MachineTime:
    """Its arrays are in running order, and by the clock. A setup is done as late as it can be."""

    def __init__(self, plan: Schedule) -> None:
        order, setups = plan.sequence, setup_times(plan)
        self.working = plan.problem._ticks.working
        self.start, self.end = plan.start[order].astype(float), plan.completion[order].astype(float)
        self.setup = np.zeros(len(order)) if setups is None else setups[order].astype(float)
        self.setup_start = np.where(
            self.setup > 0, self.working.back(self.start, self.setup, True), self.start
        )
        self.last = float(self.end.max(initial=0))

    def breaks(self, until: float) -> Floats:
        found: Floats = self.working.breaks[self.working.breaks[:, 0] < until]
        return found

    def work_within(self, low: float, high: float) -> Floats:
        """By position: how long the job runs between two times."""
        return self._within(self.start, self.end, low, high)

    def _within(self, begins: Floats, ends: Floats, low: float, high: float) -> Floats:
        return self.working.passed(ends.clip(low, high)) - self.working.passed(
            begins.clip(low, high)
        )

    def use(self, low: float, high: float) -> Use:
        work = float(self.work_within(low, high).sum())
        setups = float(self._within(self.setup_start, self.start, low, high).sum())
        on = float(np.diff(self.working.passed(np.array([low, high], float)))[0])
        parts = work, setups, on - work - setups, high - low - on
        return Use(*(part if part > 1e-9 * high else 0 for part in parts))
