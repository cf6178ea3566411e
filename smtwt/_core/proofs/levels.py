"""Optimises the multipliers of the time-indexed relaxation on ever finer grids, for any problem.

Passes over a rough grid are cheap, and its multipliers are a good start for the next grid. On the
finest grid, the paths that can still beat the incumbent are stored as a graph.

With many jobs in families, the steps are taken on sifted passes, and few whole ones give the bound.
"""

import math
from collections.abc import Generator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import arguments_of
from ..base.control import Control
from ..base.instance import Instance
from ..base.types import Floats
from ..bounds.extent import kinds_of, last_ends
from ..bounds.pricing import Pricing
from ..bounds.time_indexed import TimeIndexed
from ..evaluators.evaluator import Evaluator
from .graphs import ArcGraph
from .steps import STEPS, converge, within
from .unfolding import unfold

HASTY = 4  # cells per job on the first grid, at least, however slow its passes are
ROUGH = 14  # cells per job on the first grid, if its passes are quick enough
FINE = 250  # cells per job on the finest grid, if that has to round times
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
MANY = 100  # jobs in families, above which passes are sifted, and a proof is unlikely
SIFTED = 80  # jobs that a sifted pass tries in each cell
SIFTED_WORK = 60  # for each of those
SIFTING_WORK = 1.5e9  # for the sifted steps on one grid
FEWEST_SIFTED, MOST_SIFTED = 20, 200  # of those steps
NEAR = 0.08  # gap, as a share of the incumbent, below which a graph is much smaller than its grid


def pass_work(sizes: NDArray[Any]) -> float:
    """For each cell of a grid whose kinds have so many jobs."""
    return float(25 * sizes.sum() + 40 * len(sizes) + (sizes * sizes).sum() / 2)


def _grain_of(setups: Floats) -> float:
    """A length that all setups are multiples of, but for their rounding to ticks."""
    lengths = np.unique(setups[(setups > 0) & np.isfinite(setups)])
    for parts in range(1, 6 if len(lengths) else 0):
        multiples = lengths * parts / np.diff(lengths, prepend=0).min()
        if np.abs(multiples - np.rint(multiples)).max() < 1e-3:
            return max(1.0, float((lengths / np.rint(multiples)).min()))
    return 1


def sifts(jobs: Instance) -> bool:
    return jobs.n > MANY and jobs.has_families


class Levels:
    def __init__(
        self, evaluator: Evaluator, control: Control, memory: float, apart: bool = False,
        pausing: bool = False,
    ) -> None:  # fmt: skip
        """`apart` makes each job a kind of its own, so that each sequence is a path of any grid.
        `pausing` lets every job pause over a break."""
        self._control, self._memory = control, memory * (1 - 2 * SPARE)
        self.pricing = Pricing(evaluator, control)
        self._lay = partial(self.pricing.lay, apart=apart, memory=SPARE * memory, pausing=pausing)
        jobs, self._end = self.pricing.jobs, self.pricing.end
        sizes = np.ones(jobs.n) if apart else np.bincount(kinds_of(jobs))
        self.follows_true_times = len(sizes) == jobs.n and jobs.regular and not jobs.coupled
        self._work = self._end * pass_work(sizes)
        self._sifts, self._step = sifts(jobs), self._work
        if self._sifts:
            self._step = min(self._work, self._end * (SIFTED_WORK * SIFTED + 60 * len(sizes)))
        self._grain = _grain_of(arguments_of(jobs)["setup"]) if self._sifts else 1
        last = last_ends(jobs, min(control.best_cost, jobs.big_m)).max()
        needed = (50 * len(sizes) + 20) * max(last, self._end) / min(memory, 1e10)
        slowest = SLOW if self.follows_true_times else SLOWEST
        self._finest, usual = 1.0, self._end / jobs.n / FINE
        if self._work > slowest or needed > 1 or (self.follows_true_times and usual > 2):
            work, least = (SLOWEST, usual / 2) if self._sifts else (SLOW, usual)
            cell = min(self._work / work, FINE * usual / ROUGH)
            self._finest = self._aligned(math.ceil(max(cell, least, needed)))
        self._only_bounds = self._finest > 1 and not self.follows_true_times
        self.hopeless = self._finest > max(1, self._end / jobs.n)

    def climb(self) -> Generator[float, None, ArcGraph | None]:
        """The graph of the finest grid. None if that does not fit, or the run is over."""
        per_job, level = self._end / self.pricing.jobs.n, 0
        cell = max(per_job / ROUGH, min(self._step / QUICK, per_job / HASTY))
        if cell < 1.5 * self._finest or self._work <= BRIEF:
            cell = self._finest
        first = cell / GLIMPSE if self._only_bounds else self._finest
        yield FIRST_STEPS * self._step / cell + self._work / first
        while cell >= (4 if level else 1.5) * self._finest:
            self._lay(self._aligned(cell), True)
            yield from self._settle(level)
            yield from self._glimpse(max(cell / GLIMPSE, self._finest))
            cell, level = cell / (GENTLY if self._only_bounds else FINER), level + 1
        self._lay(self._finest)
        return (yield from self._settle(level))

    def _aligned(self, cell: float) -> float:
        """A width near this one that rounds the setups little, as they are mostly round numbers."""
        if cell >= self._grain:
            return float(math.floor(self._grain * round(cell / self._grain)))
        return max(1.0, self._grain // round(self._grain / cell))

    def _glimpse(self, cell: float) -> Generator[float, None, None]:
        """A rough grid gives no bound. One pass over a finer one does, long before the finest."""
        work = self._work / cell
        if cell > 1.3 * self._finest if self._only_bounds else self._sifts and work < SLOW / 2:
            yield work
            self._lay(self._aligned(cell))
            self._whole_pass()

    def _whole_pass(self) -> None:
        """One pass for its bound alone."""
        grid = self.pricing.grid
        if not self._control.stop_reason and TimeIndexed.bytes_for(grid, True) < self._memory:
            self.pricing.multipliers.restart(relaxation := TimeIndexed(grid, True))
            self.pricing.multipliers.improve(relaxation, 1)

    def _sift(self, level: int) -> Generator[float, None, None]:
        grid, multipliers, control = self.pricing.grid, self.pricing.multipliers, self._control
        work, memory = self._step / grid.cell, TimeIndexed.bytes_for(grid, True, SIFTED)
        if not control.stop_reason and work < SLOW / 2 and memory < self._memory:
            relaxation = TimeIndexed(grid, True, SIFTED)
            multipliers.restart(relaxation, NEXT_STEP if level else FIRST_STEP)
            most = MOST_SIFTED if level else FIRST_STEPS + STEPS
            most = min(max(int(SIFTING_WORK / work), FEWEST_SIFTED), most)
            yield from converge(multipliers, relaxation, control, work, LAST_GAIN, most)

    def _settle(self, level: int) -> Generator[float, None, ArcGraph | None]:
        grid, multipliers, control = self.pricing.grid, self.pricing.multipliers, self._control
        if self._sifts:
            yield from self._sift(level)
            if grid.rough:
                return None
            if self._work / grid.cell > SLOW / 2:
                yield self._work / grid.cell
                self._whole_pass()
                if self._only_bounds or control.bound < (1 - NEAR) * control.best_cost:
                    return None  # no graph would fit
        lean = TimeIndexed.bytes_for(grid, False) > KEPT * self._memory
        work, memory = self._work / grid.cell, self._memory - TimeIndexed.bytes_for(grid, lean)
        if control.stop_reason or memory < 0:
            return None
        relaxation = TimeIndexed(grid, lean)
        multipliers.restart(relaxation, NEXT_STEP if level else FIRST_STEP)
        yield work
        if not multipliers.improve(relaxation, 1):
            return None
        early = level < 2 or (grid.rough and self._only_bounds)
        if early and work < SLOW and not (lean or self._sifts):
            yield from self._approach(relaxation, level)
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

    def _approach(self, relaxation: TimeIndexed, level: int) -> Generator[float, None, None]:
        """Take steps on the grid while the gap is wide. After that they are cheaper on a graph."""
        grid, multipliers, control = relaxation.grid, self.pricing.multipliers, self._control
        work, most = self._work / grid.cell, math.inf
        enough = max(1, NEAR * control.best_cost / relaxation.unit) if level else 1
        if grid.rough:
            most = FIRST_STEPS * (1 if grid.cell > 1.5 * self._end / grid.n / ROUGH else 2)
        if grid.rough and self._only_bounds:
            most, enough = FIRST_STEPS * (2 if level == 1 else 1), 1
        if multipliers.gap(relaxation) >= enough:
            yield from converge(multipliers, relaxation, control, work, WORTHWHILE, most, enough)
            if not grid.rough or (level and not self._only_bounds):
                multipliers.settle(relaxation)
