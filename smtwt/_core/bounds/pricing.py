"""Keeps one problem's Lagrange multipliers, and carries them over from time grid to time grid."""

import math

import numpy as np

from ..base.control import Control
from ..base.types import Floats
from ..evaluators.evaluator import Evaluator
from .extent import kinds_of
from .first_guess import worths
from .multipliers import Multipliers
from .time_grid import TimeGrid

OVERTIME = 1.15  # a rough grid's horizon in incumbent makespans, as better schedules may end later
TRUST = 0.8  # share of the incumbent's delay costs in the first multipliers; they are only a guess
LONG = 400  # jobs, above which the price of time differs too widely for steps of one size
# A multiplier's steps then go by the incumbent's price where its job runs. That is only a guess,
# and on short books it does more harm than good. For calm weeks, it is raised by
CALM_PRICE = 0.1  # this share of the mean price,
CALM_COST = 2  # and so many times the incumbent's cost for a tick


class Pricing:
    grid: TimeGrid  # the latest
    multipliers: Multipliers

    def __init__(self, evaluator: Evaluator, control: Control) -> None:
        """The run must have an incumbent."""
        self._evaluator, self._control, self.jobs = evaluator, control, evaluator.jobs
        self._order = evaluator.repaired(control.best_order())
        ends = evaluator.completions(self._order)
        self._worths = worths(self.jobs, self._order, ends)
        kinds, durations = kinds_of(self.jobs), self.jobs.durations()
        setups = np.bincount(kinds, self._worths[1] - durations) / np.bincount(kinds)
        self._worths[1] = durations + setups[kinds]  # any job of a batch could be its first
        # Just after the incumbent's makespan, which counts as one job's if it has none.
        self.end = float(ends[-1] if len(ends) else self.jobs.total_duration // self.jobs.n) + 1
        self._lengths: Floats | None = None

    def lay(
        self, cell: float, rough: bool = False, memory: float = math.inf, pausing: bool = False
    ) -> None:
        """Build a new grid. If a job's rounded length changes, its multiplier changes with it."""
        end = OVERTIME * self.end + self.jobs.n * cell / 4 if rough else 0
        grid = TimeGrid(self.jobs, self._control, cell, end, memory, pausing)
        jobs = grid.order()
        (own, size, price), lengths = self._worths[:, jobs], grid.lengths()[jobs]
        if self._lengths is None:
            self.multipliers = Multipliers(self._evaluator, jobs, self._order)
            self.multipliers.set_values(own + TRUST * price * size)
            usual = lengths + max(float((size - lengths).sum()) / len(jobs), 0) + 1
            if len(jobs) > LONG:
                calm = CALM_PRICE * math.fsum(price) / len(jobs)
                usual *= price + (calm + CALM_COST * abs(math.fsum(own)) / self.end or 1)
            self.multipliers.set_metric(usual, self._order)
        else:
            values = self.multipliers.values()
            price = np.maximum(values - own, 0) / np.maximum(size, self.grid.cell)
            self.multipliers.set_values(values + price * (lengths - self._lengths))
        self.grid, self._lengths = grid, lengths
