"""Chooses an exact method for a problem, and leads it through its stages.

The main method is successive sublimation: optimise the Lagrange multipliers, store the paths that
can beat the incumbent as a graph, and tighten that graph until the gap closes. Small problems try
branch and bound (if plain) or the dynamic programme over subsets, before it and as a last resort.
The largest tardiness alone has a method of its own.
"""

import math

import numpy as np

from ..base.control import Control
from ..bounds.prices import Prices
from ..bounds.reduction import Reduction
from ..evaluators.evaluator import Evaluator
from . import carlier
from .branching import MOST_JOBS, Branching
from .dominance import Dominance
from .graphs import TimeGraph
from .levels import SPARE, Levels
from .over_subsets import FEW, OverSubsets
from .pairing import with_arcs
from .sifted_levels import SiftedLevels, sifts
from .steps import TURN, Proof, converge
from .tightening import Tightening

SOME_SUBSETS = 4e8  # work for the programme over subsets before the graph, if a grid bounds it
LAST_SUBSETS = 3e10  # work up to which it is tried as a last resort: about half a minute
MOST_ON_GRID = 1200  # jobs, above which no proof on a grid is attempted
LAST_RESORT = 2e9  # work for branch and bound after sublimation has given up: about two seconds
MOST_STEPS = 300  # time steps per plain job, above which times are rounded to keep the graph small
ROUNDED_STEPS = 200  # time steps per plain job after that rounding
FIRST_STEP = 0.1  # share of the gap for the first step: small, as the time prices are a good start
WORTHWHILE = 0.15  # share of the gap that a batch of steps must close for the steps to go on


def prove(
    evaluator: Evaluator,
    control: Control,
    reduction: Reduction,
    prices: Prices,
    memory: float,
    subsets_tried: bool = False,
) -> Proof:
    try:
        if evaluator.jobs.plain:
            reason = yield from _prove_plain(control, reduction, prices, memory)
        else:
            reason = yield from _prove_any(evaluator, control, memory, subsets_tried)
    except MemoryError:
        reason = "memory_limit"
    return None if control.stop_reason else reason


def _prove_any(evaluator: Evaluator, control: Control, memory: float, subsets_tried: bool) -> Proof:
    jobs = evaluator.jobs
    if carlier.applies(jobs):
        tree = carlier.CarlierProof(jobs, control)
        while tree.advance(TURN):
            yield TURN
        return "memory_limit"
    subsets = OverSubsets(evaluator, memory)
    if not subsets_tried:
        yield from subsets.attempt(FEW)
    if jobs.has_non_preemptive and sifts(jobs):  # paths repeat jobs wherever one has to wait
        yield from on_grids(evaluator, control, memory, pausing=True)
    reason = yield from on_grids(evaluator, control, memory, subsets)
    if not control.stop_reason:
        yield from subsets.attempt(LAST_SUBSETS)
    return reason


def on_grids(
    evaluator: Evaluator, control: Control, memory: float, subsets: OverSubsets | None = None,
    pausing: bool = False,
) -> Proof:  # fmt: skip
    """Successive sublimation for any problem. `pausing` lets every job pause over a break.

    Where the graph would not end in a proof, or is large, the grid also bounds the `subsets`.
    """
    jobs = evaluator.jobs
    if jobs.has_optional:  # no path of a grid is empty
        nothing = np.arange(jobs.size, dtype=np.intc)[::-1].copy()
        control.offer(nothing, evaluator.cost_of(nothing))
    if control.stop_reason or jobs.n > MOST_ON_GRID or 60 * jobs.n**2 > memory:
        return "memory_limit"
    yield 100 * jobs.n**2
    levels = (SiftedLevels if sifts(jobs) else Levels)(evaluator, control, memory, pausing)
    if levels.hopeless:
        return "horizon_too_long"
    yield from levels.climb()
    if subsets and subsets.takes_paths and (levels.fine or jobs.has_setup_releases):
        paths = None if levels.follows_true_times else (yield from levels.paths())
        if paths is not None:
            memory -= subsets.bound_by(paths)
            yield from subsets.attempt(SOME_SUBSETS)
    return (yield from _on_graph(levels, control, memory, pausing))


def _on_graph(levels: Levels, control: Control, memory: float, pausing: bool) -> Proof:
    graph = yield from levels.graph()
    grid, jobs = levels.pricing.grid, levels.pricing.jobs
    limit = "numbers_too_large" if grid.unit > 1 else "horizon_too_long" if grid.cell > 1 else None
    if graph is None:
        return limit or "memory_limit"
    tightening = Tightening(
        graph, levels.pricing.multipliers, control, grid.before, memory * (1 - SPARE)
    )
    del graph
    if limit is None and (pausing or jobs.coupled or jobs.has_setup_releases):  # which it left out
        limit = "horizon_too_long"
    if limit is None:
        return (yield from tightening.prove())
    if levels.follows_true_times and grid.unit == 1:
        return (yield from tightening.prove(jobs))
    yield from tightening.bound()
    return limit


def _prove_plain(control: Control, reduction: Reduction, prices: Prices, memory: float) -> Proof:
    rules = Dominance(reduction, control)
    if rules.n > MOST_JOBS:
        return (yield from sublimate(rules, control, prices, memory))
    rules.find_windows()
    branching = Branching(rules, prices)
    yield 0
    branching.prove(1000 * rules.n**2)
    reason = None if control.stop_reason else (yield from sublimate(rules, control, prices, memory))
    if not control.stop_reason:
        yield LAST_RESORT
        branching.prove(LAST_RESORT)
    return reason


def sublimate(
    rules: Dominance, control: Control, prices: Prices, memory: float, step: float = 0
) -> Proof:
    """Successive sublimation for the plain problem. `step` is in ticks, or 0 to have it chosen."""
    memory -= 3 * rules.n**2
    length = rules.reduction.length
    if not step and length > MOST_STEPS * rules.n * rules.divisor:
        step = math.ceil(length / rules.n / ROUNDED_STEPS)
    step = step or rules.divisor
    if 80 * length / step > min(memory, 8e10):
        return "memory_limit"
    yield 20 * rules.n * length / step
    rules.find_windows()
    size = TimeGraph.size_for(rules, step)
    if 20 * size + 80 * length / step > memory or size > 2e9:
        return "memory_limit"
    multipliers, times = rules.multipliers(prices), TimeGraph(rules, step, control.best_cost)
    multipliers.restart(times, FIRST_STEP)
    if not (yield from converge(multipliers, times, control, times.work, WORTHWHILE)):
        return "numbers_too_large"
    multipliers.settle(times)

    yield 30 * times.nodes * times.nodes * step / length
    graph = with_arcs(times, rules, multipliers, memory - times.bytes)
    if graph is None or control.stop_reason:
        return "memory_limit"
    tightening = Tightening(graph, multipliers, control, rules.precedences(), memory)
    del times, graph
    return (yield from tightening.prove(None if step == rules.divisor else prices.jobs))
