"""Optimises the multipliers of the time-indexed relaxation on ever finer grids, for any problem.

Passes over a rough grid are cheap, and its multipliers are a good start for the next grid. On the
finest grid, the paths that can still beat the incumbent are stored as a graph.
"""

import math
from collections.abc import Generator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.control import Control
from ..bounds.extent import kinds_of, last_ends
from ..bounds.pricing import Pricing
from ..bounds.time_indexed import TimeIndexed
from ..evaluators.evaluator import Evaluator
from .graphs import ArcGraph
from .steps import converge, within
from .unfolding import unfold

HASTY = 4  # cells per job on the first grid, at least, however slow its passes are
ROUGH = 14  # cells per job on the first grid, if its passes are quick enough
FINE = 250  # cells per job on the finest grid, if that has to round times
DENSE = 250  # cells per job, above which a graph is large
FINEST = 1000  # cells per job on a grid that bounds labels, which needs one pass and no graph
FINER = 10  # the ratio of one rough grid's cell width to the next one's
GENTLY = 3.3  # the same where the finest grid will only give a bound, and affords few steps
GLIMPSE = 9  # the ratio of a rough grid's cell width to that of the grid that gives its bound
QUICK = 4e6  # work per pass that the first grid aims at
BRIEF = 2e5  # work per pass, up to which a problem needs no rough grid
SLOW = 3e8  # work per pass that the finest grid aims at, if it has to round times
SLOWEST = 8e9  # work per pass that is accepted to avoid rounding, where that would bar a proof
FIRST_STEPS = 30  # multiplier steps, before their bound is likely to be of use
FIRST_STEP = 0.6  # share of the gap that the first step aims to close, on the first grid
NEXT_STEP = 0.2  # the same on later grids, where the multipliers are already good
WORTHWHILE = 0.06  # share of the gap that a batch of steps must close for the steps to go on
LAST_GAIN = 0.003  # the same when no graph fits, so that more steps are the only way on
SPARE = 0.05  # share of the memory for a grid's table of job costs
KEPT = 0.5  # share of the memory for labels; a pass that needs more keeps few, and finds no path
NEAR = 0.08  # gap, as a share of the incumbent, below which a graph is much smaller than its grid


def pass_work(sizes: NDArray[Any]) -> float:
    """For each cell of a grid whose kinds have so many jobs."""
    return float(25 * sizes.sum() + 40 * len(sizes) + (sizes * sizes).sum() / 2)


class Levels:
    def __init__(
        self, evaluator: Evaluator, control: Control, memory: float, pausing: bool = False
    ) -> None:
        """`pausing` lets every job pause over a break."""
        self._control, self._memory = control, memory * (1 - 2 * SPARE)
        self.pricing, self._level = Pricing(evaluator, control), 0
        self._lay = partial(self.pricing.lay, memory=SPARE * memory, pausing=pausing)
        jobs, end = self.pricing.jobs, self.pricing.end
        sizes, self._per_job = np.bincount(kinds_of(jobs)), end / jobs.n
        # Where no two jobs share a kind, every sequence is a path, however times are rounded.
        self.follows_true_times = len(sizes) == jobs.n and jobs.regular and not jobs.coupled
        self._kinds, self._work = len(sizes), end * pass_work(sizes)  # with cells of one tick
        last = last_ends(jobs, min(control.best_cost, jobs.big_m)).max()
        self._narrowest = (50 * len(sizes) + 20) * max(last, end) / min(memory, 1e10)  # that fits
        self._finest = self._finest_cell()
        self._only_bounds = self._finest > 1 and not self.follows_true_times
        self.hopeless = self._finest > max(1, self._per_job)
        self.fine = self._finest > 1 or self._per_job > DENSE  # its graph is rounded, or is large

    def _finest_cell(self) -> float:
        if self.follows_true_times:
            exact = self._work <= SLOW and self._per_job <= 2 * FINE
        else:
            exact = self._work <= SLOWEST
        if exact and self._narrowest <= 1:
            return 1
        work, cells = self._finest_aims()
        cell = max(min(self._work / work, self._per_job / ROUGH), self._per_job / cells)
        return self._aligned(math.ceil(max(cell, self._narrowest)))

    def _finest_aims(self) -> tuple[float, float]:
        """The work per pass and the most cells per job, if the finest grid has to round times."""
        return SLOW, FINE

    def _aligned(self, cell: float) -> float:
        """A width near this one that a grid may have."""
        return max(1.0, round(cell))

    def _step_work(self) -> float:
        """Of a multiplier step, with cells of one tick."""
        return self._work

    def climb(self) -> Generator[float, None, None]:
        """Improve the multipliers on the rough grids."""
        cell = max(self._per_job / ROUGH, min(self._step_work() / QUICK, self._per_job / HASTY))
        if cell < 1.5 * self._finest or self._work <= BRIEF:
            cell = self._finest
        first = cell / GLIMPSE if self._only_bounds else self._finest
        yield FIRST_STEPS * self._step_work() / cell + self._work / first
        while cell >= (4 if self._level else 1.5) * self._finest:
            self._lay(self._aligned(cell), True)
            yield from self._settle()
            # A rough grid gives no bound. One pass over a finer one does, long before the finest.
            if self._glimpses(finer := max(cell / GLIMPSE, self._finest)):
                yield from self._glimpse(self._aligned(finer))
            cell /= GENTLY if self._only_bounds else FINER
            self._level += 1

    def paths(self) -> Generator[float, None, TimeIndexed | None]:
        """After `climb`: a pass over a very fine grid, for `LabelProof`."""
        cell = math.ceil(max(self._per_job / FINEST, self._narrowest / KEPT))
        if not self._level:  # no grid was rough, so the multipliers are still a guess
            self._lay(max(cell, self._finest), True)
            yield from self._settle()
        return (yield from self._glimpse(cell))

    def graph(self) -> Generator[float, None, ArcGraph | None]:
        """After `climb`: the finest grid's graph. None if it does not fit, or the run is over."""
        self._lay(self._finest)
        return (yield from self._settle())

    def _glimpses(self, cell: float) -> bool:
        return self._only_bounds and cell > 1.3 * self._finest

    def _glimpse(self, cell: float) -> Generator[float, None, TimeIndexed | None]:
        yield self._work / cell
        self._lay(cell)
        return self._whole_pass()

    def _whole_pass(self) -> TimeIndexed | None:
        """One lean pass over the latest grid, which raises the bound. None if it failed."""
        grid, multipliers, control = self.pricing.grid, self.pricing.multipliers, self._control
        if control.stop_reason or TimeIndexed.bytes_for(grid, lean=True) >= self._memory:
            return None
        multipliers.restart(relaxation := TimeIndexed(grid, lean=True))
        exact = multipliers.improve(relaxation, 1)
        return relaxation if exact and not control.stop_reason else None

    def _settle(self) -> Generator[float, None, ArcGraph | None]:
        grid, multipliers, control = self.pricing.grid, self.pricing.multipliers, self._control
        level = self._level
        lean = TimeIndexed.bytes_for(grid) > KEPT * self._memory
        work, memory = self._work / grid.cell, self._memory - TimeIndexed.bytes_for(grid, lean)
        if control.stop_reason or memory < 0:
            return None
        relaxation = TimeIndexed(grid, lean)
        multipliers.restart(relaxation, NEXT_STEP if level else FIRST_STEP)
        yield work
        if not multipliers.improve(relaxation, 1):
            return None
        early = level < 2 or (grid.rough and self._only_bounds)
        if early and work < SLOW and not lean:
            yield from self._approach(relaxation)
        if grid.rough and (level == 0 or self._only_bounds):
            return None
        build = partial(unfold, relaxation, multipliers)
        yield 10 * work
        graph = within(memory, 10 * work, control, build)
        if graph is None and not (grid.rough or lean):
            yield from converge(multipliers, relaxation, control, work, LAST_GAIN)
            multipliers.settle(relaxation)
            graph = within(memory, memory, control, build)
        if graph is not None and grid.rough:
            multipliers.restart(graph)
            yield from converge(multipliers, graph, control, graph.work, WORTHWHILE)
        return graph

    def _approach(self, relaxation: TimeIndexed) -> Generator[float, None, None]:
        """Take steps on the grid while the gap is wide. After that they are cheaper on a graph."""
        grid, multipliers, control = relaxation.grid, self.pricing.multipliers, self._control
        work, most, level = self._work / grid.cell, math.inf, self._level
        enough = max(1, NEAR * control.best_cost / relaxation.unit) if level else 1
        if grid.rough:
            most = FIRST_STEPS * (1 if grid.cell > 1.5 * self._per_job / ROUGH else 2)
        if grid.rough and self._only_bounds:
            most, enough = FIRST_STEPS * (2 if level == 1 else 1), 1
        if multipliers.gap(relaxation) >= enough:
            yield from converge(multipliers, relaxation, control, work, WORTHWHILE, most, enough)
            if not grid.rough or (level and not self._only_bounds):
                multipliers.settle(relaxation)
