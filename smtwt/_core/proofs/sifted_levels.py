"""The levels for many jobs in families, where a whole pass is too slow to take steps on.

The steps are taken on sifted passes, and a few whole ones give the bound.
"""

import math
from collections.abc import Generator
from functools import cached_property

import numpy as np

from ..base.arguments import arguments_of
from ..base.instance import Instance
from ..bounds.time_indexed import TimeIndexed
from .graphs import ArcGraph
from .levels import (
    FINE,
    FIRST_STEP,
    FIRST_STEPS,
    LAST_GAIN,
    NEAR,
    NEXT_STEP,
    SLOWEST,
    Levels,
)
from .steps import STEPS, converge

MANY = 100  # jobs in families, above which passes are sifted, and a proof is unlikely
SIFTED = 80  # jobs that a sifted pass tries in each cell
SIFTED_WORK = 60  # for each of those, and for each kind
SIFTING_WORK = 1.5e9  # for the sifted steps on one grid
FEWEST_STEPS, MOST_STEPS = 20, 200  # on one grid
CHEAP = 1.5e8  # work, up to which a pass may be made many times


def sifts(jobs: Instance) -> bool:
    return jobs.n > MANY and jobs.has_families


class SiftedLevels(Levels):
    @cached_property
    def _grain(self) -> float:
        """A length that all setups are multiples of, but for their rounding to ticks."""
        setups = arguments_of(self.pricing.jobs)["setup"]
        lengths = np.unique(setups[(setups > 0) & np.isfinite(setups)])
        for parts in range(1, 6 if len(lengths) else 0):
            multiples = lengths * parts / np.diff(lengths, prepend=0).min()
            if np.abs(multiples - np.rint(multiples)).max() < 1e-3:
                return max(1.0, float((lengths / np.rint(multiples)).min()))
        return 1

    def _aligned(self, cell: float) -> float:
        """A width that rounds the setups little, as they are mostly round numbers."""
        if cell >= self._grain:
            return float(math.floor(self._grain * round(cell / self._grain)))
        return max(1.0, self._grain // round(self._grain / cell))

    def _finest_aims(self) -> tuple[float, float]:
        return SLOWEST, 2 * FINE

    def _step_work(self) -> float:
        return min(self._work, self.pricing.end * SIFTED_WORK * (SIFTED + self._kinds))

    def _glimpses(self, cell: float) -> bool:
        return super()._glimpses(cell) if self._only_bounds else self._work / cell < CHEAP

    def _approach(self, relaxation: TimeIndexed) -> Generator[float, None, None]:
        """The sifted steps have done that."""
        yield from ()

    def _settle(self) -> Generator[float, None, ArcGraph | None]:
        grid, control = self.pricing.grid, self._control
        yield from self._sift()
        if grid.rough:
            return None
        if self._work / grid.cell > CHEAP:
            yield self._work / grid.cell
            self._whole_pass()
            if self._only_bounds or control.bound < (1 - NEAR) * control.best_cost:
                return None  # no graph would fit
        return (yield from super()._settle())

    def _sift(self) -> Generator[float, None, None]:
        grid, multipliers, control = self.pricing.grid, self.pricing.multipliers, self._control
        work, memory = self._step_work() / grid.cell, TimeIndexed.bytes_for(grid, sifted=SIFTED)
        if not control.stop_reason and work < CHEAP and memory < self._memory:
            relaxation = TimeIndexed(grid, sifted=SIFTED)
            multipliers.restart(relaxation, NEXT_STEP if self._level else FIRST_STEP)
            most = MOST_STEPS if self._level else FIRST_STEPS + STEPS
            most = min(max(int(SIFTING_WORK / work), FEWEST_STEPS), most)
            yield from converge(multipliers, relaxation, control, work, LAST_GAIN, most)
