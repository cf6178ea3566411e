"""The multipliers of one problem, which go along from grid to grid."""

import math

import numpy as np

from ..base.control import Control
from ..base.parts import as_shop
from ..base.types import Floats
from ..models.model import Model
from .first_guess import worths
from .grid import Grid
from .multipliers import Multipliers

OVERTIME = 1.15  # how much later than the best schedule a rough grid ends
TRUST = 0.8  # in the prices of that schedule


class Pricing:
    grid: Grid  # the last that was laid
    multipliers: Multipliers

    def __init__(self, model: Model, control: Control) -> None:
        """The run must have a sequence already."""
        self._model, self._control, self.shop = model, control, as_shop(model.jobs)
        self._order = model.lawful(control.best_order())
        ends = model.completions(self._order)
        self._worths = worths(self.shop, self._order, ends)
        self.end = float(ends[-1]) + 1  # of that sequence
        self._lengths: Floats | None = None

    def lay(
        self, cell: float, rough: bool = False, apart: bool = False, memory: float = math.inf
    ) -> None:
        """A job that gets longer on the new grid gets dearer with it."""
        end = OVERTIME * self.end + self.shop.n * cell / 4 if rough else 0
        grid = Grid(self.shop, self._control, cell, end, apart, memory)
        jobs = grid.order()
        (own, size, price), lengths = self._worths[:, jobs], grid.lengths()[jobs]
        if self._lengths is None:
            self.multipliers = Multipliers(self._model, jobs, self._order)
            self.multipliers.set_values(own + TRUST * price * size)
            usual = lengths + max(float((size - lengths).sum()) / len(jobs), 0) + 1
            self.multipliers.set_metric(usual, self._order)
        else:
            values = self.multipliers.values()
            price = np.maximum(values - own, 0) / np.maximum(size, self.grid.cell)
            self.multipliers.set_values(values + price * (lengths - self._lengths))
        self.grid, self._lengths = grid, lengths
