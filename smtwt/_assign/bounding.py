"""A lower bound that holds for all assignments. paths.pyx has the relaxation."""

import heapq
import math
from collections import Counter

import numpy as np

from .._core.base.arguments import arguments_of
from .._core.base.control import Control, now
from .._core.base.instance import Instance
from .._core.base.types import Floats, Order
from .._core.bounds.extent import kinds_of
from .._core.bounds.first_guess import worths
from .._core.bounds.multipliers import Multipliers
from .._core.bounds.pricing import TRUST
from .._core.bounds.relaxation import Relaxation
from .._core.bounds.time_grid import TimeGrid
from .._core.bounds.time_indexed import TimeIndexed
from .._core.forms import evaluator_of
from .._core.proofs.levels import pass_work
from .budget import Budget
from .identical import ListBeam, SharedPath
from .paths import NoPlans, Path, Paths
from .shop import Line, Shop

MOST_JOBS = 1200
MEMORY = 2e8  # bytes, for all grids
FEWEST_STEPS = 40  # for which the work must suffice, even if times have to be rounded
LEAST_CELLS = 6  # for each job of a machine. Wider ones round too much away
FIRST_STEP = 0.2  # the share of the gap that it aims to close
CONVERGED = 0.003  # a promised gain, as a share of the gap, that is not worth another step
STEPS = 2  # between two looks at the clock


class Bounding:
    """Its run must have a plan that keeps the rules."""

    def __init__(self, shop: Shop, control: Control) -> None:
        self._shop, self._control = shop, control
        self._shared: SharedPath | None = None
        self._values: Floats = np.zeros(0)  # the latest multipliers

    def is_hopeful(self, budget: Budget) -> bool:
        """Whether it allows enough steps on the coarsest grids."""
        lines = [self._shop.lines[each].jobs for each in set(self._shop.twins)]
        cells = LEAST_CELLS * self._shop.jobs.count / len(self._shop.lines)
        if self._shop.jobs.count > MOST_JOBS:
            return False
        work = cells * sum(pass_work(np.bincount(kinds_of(each))) for each in lines)
        return FEWEST_STEPS * work <= budget.size

    def prove(self, budget: Budget, lists: bool = False) -> None:
        """Give the run a bound. That for `lists` is quicker and weaker, and prepares the beam."""
        shop, control, (seconds, work) = self._shop, self._control, budget
        deadline = now() + seconds
        if shop.jobs.count > MOST_JOBS or control.stop_reason:
            return
        run, jobs = control.part(shop.jobs.count), np.arange(shop.jobs.count, dtype=np.intc)
        run.limit_work(work)
        run.offer(jobs, control.best_cost)
        values, sizes, times, end = _first_guess(shop, shop.split(control.best_order()))
        relaxation: Relaxation | None
        if lists:
            relaxation = self._shared = SharedPath(shop.lines[0].jobs, len(shop.lines), control)
        else:
            relaxation = _paths(shop, run, end, budget.size / FEWEST_STEPS)
        if relaxation is None:
            return
        multipliers = Multipliers(NoPlans(shop.links, run), jobs, np.append(jobs, jobs[:1]))
        multipliers.set_values(self._values if len(self._values) else values)
        multipliers.set_metric(
            sizes + 1e-9 + sizes.mean() / 100, jobs[np.argsort(times, kind="stable")]
        )
        multipliers.restart(relaxation, FIRST_STEP)
        last_work = control.work + work
        while now() < deadline and control.work < last_work and not run.stop_reason:
            if not multipliers.improve(relaxation, STEPS):
                break
            if multipliers.promise <= CONVERGED * multipliers.gap(relaxation):
                break
        control.prove(run.bound)
        self._values = multipliers.values()

    def beam_plan(self, budget: Budget, slack: float, bias: float) -> Order | None:
        """A plan that costs at most so much more than the best. It may prove that none is less."""
        if self._shared is None or self._control.stop_reason:
            return None
        control, jobs, count = self._control, self._shop.lines[0].jobs, len(self._shop.lines)
        width = budget.size / (jobs.n * (350 + 2 * jobs.n))
        width = min(width, MEMORY / (4 * jobs.n + 60 * count + 100), 4 ** min(jobs.n, 20))
        beam = ListBeam(self._shared, self._values, max(1, int(width)), bias)
        order, plan = beam.run(control.best_cost - 1 + slack), None
        if order is not None:
            sequences, cost = _list_schedule(jobs, order, count)
            control.offer(plan := self._shop.joined(sequences), cost)
        if not (beam.overflowed or control.stop_reason):
            control.prove(control.best_cost)
        return plan


def has_list_schedules(shop: Shop) -> bool:
    """Whether identical.pyx applies. Its machines then number the jobs as the plant does."""
    jobs, links = shop.lines[0].jobs, shop.links
    ties = jobs.has_setups or jobs.has_changeover_costs or jobs.has_makespan_cost or jobs.coupled
    ties = ties or jobs.has_non_preemptive or bool(links.arcs) or links.has_optional
    return jobs.regular and not ties and not any(shop.twins) and shop.lines[0].scale == 1


def _list_schedule(jobs: Instance, order: Order, count: int) -> tuple[list[Order], float]:
    """Each machine's sequence and then no rejected job, and their cost."""
    earliest, _, p = jobs.windows()
    free, lists = [(0.0, k) for k in range(count)], [list[int]() for _ in range(count + 1)]
    for job in order.tolist():
        time, machine = free[0]
        heapq.heapreplace(free, (max(time + p[job], earliest[job]), machine))
        lists[machine].append(job)
    sequences = [np.array(each, np.intc) for each in lists]
    return sequences, sum(map(evaluator_of(jobs).cost_of, filter(len, sequences)))


def _paths(shop: Shop, run: Control, end: float, work: float) -> Paths | None:
    """`work` is for one pass over all of them."""
    copies, paths = Counter(shop.twins), []
    for index, count in copies.items():
        line = shop.lines[index]
        path = _path(line, count, run, end / line.tick, work / len(copies), MEMORY / len(copies))
        if path is None:
            return None
        paths.append(path)
    return Paths(run, shop.jobs.count, paths)


def _first_guess(shop: Shop, sequences: list[Order]) -> tuple[Floats, Floats, Floats, float]:
    """By job: a multiplier, its time with its setup, and when it ends. And when the last does."""
    values = np.nan_to_num(shop.jobs.rejection_cost) / shop.unit
    sizes, times, last = np.zeros(len(values)), shop.due_times(), []
    for line, jobs in zip(shop.lines, sequences, strict=False):
        order = line.number_of[jobs]
        ends = evaluator_of(line.jobs).completions(order)
        own, size, price = worths(line.jobs, order, ends)[:, order]
        values[jobs] = line.scale * (own + TRUST * price * size)
        sizes[jobs], times[jobs] = line.tick * size, line.tick * ends
        last.append(line.tick * (ends.max(initial=0) + 1))
    return values, sizes, times, max(last)


def _path(
    line: Line, copies: int, run: Control, end: float, work: float, memory: float
) -> Path | None:
    """None if its grid would be too large, or too coarse. `end` is about when the paths end."""
    given = arguments_of(line.jobs)
    given["rejection"] = np.zeros(line.jobs.n)
    for name in "precedences", "delays", "max_tardiness":
        given.pop(name, None)
    jobs, own = Instance(**given), run.part(line.jobs.n + 1)
    end = max(end, 1) if jobs.regular else jobs.horizon
    sizes = np.bincount(kinds_of(jobs))
    needed = (24 * jobs.n + 50 * len(sizes)) * jobs.horizon / memory
    cell = math.ceil(max(1, end * pass_work(sizes) / work, needed))
    if cell > max(1, jobs.total_duration / jobs.n / LEAST_CELLS):
        return None
    own.offer(np.arange(jobs.size, dtype=np.intc), math.ceil(run.best_cost / line.scale) + 1)
    grid = TimeGrid(jobs, own, cell)
    if own.stop_reason or TimeIndexed.bytes_for(grid) > memory:
        return None
    return Path(TimeIndexed(grid), line.job_of[grid.order()], line.scale, copies)
