"""Chooses a proof for a problem, and leads it through its stages.

A proof is a generator, so that it can take turns with a search. Before each step it yields the work
that the step will roughly take. It returns why it gave up, or None when the run is over.
"""

import math
from collections.abc import Generator

import numpy as np

from ..base.control import Control
from ..bounds.prices import Prices
from ..bounds.reduction import Reduction
from ..models.model import Model
from . import sublimation
from .branching import MOST_JOBS, Branching
from .dominance import Dominance
from .graphs import ArcGraph, Graph, TimeGraph
from .multipliers import Multipliers
from .subsets import SubsetProof

Proof = Generator[float, None, str | None]

STEPS = 15  # of the multipliers, between looks at their progress
JOBS_AT_ONCE = 3
LAST_RESORT = 2e9  # the work for branching, where sublimation is not possible


def prove(
    model: Model, control: Control, reduction: Reduction, prices: Prices, memory: float
) -> Proof:
    if not model.jobs.plain:
        subsets = SubsetProof(model)
        if math.isfinite(subsets.work):
            yield subsets.work
        return None if subsets.prove(memory) else "memory_limit"

    rules = Dominance(reduction, control)
    if rules.n > MOST_JOBS:
        return (yield from sublimate(rules, control, prices, memory))
    rules.find_windows()
    branching = Branching(rules, prices)
    yield 0
    branching.prove(1000 * rules.n**2)
    reason = None if control.stop_reason else (yield from sublimate(rules, control, prices, memory))
    if reason:
        yield LAST_RESORT
        branching.prove(LAST_RESORT)
    return None if control.stop_reason else reason


def sublimate(rules: Dominance, control: Control, prices: Prices, memory: float) -> Proof:
    """Successive sublimation (Tanaka, Fujikuma and Araki)."""
    memory -= rules.n**2
    too_large = "horizon_too_long" if rules.steps > 1000 * rules.n else "memory_limit"
    if 40 * rules.steps > min(memory, 4e10):
        return too_large
    yield 20 * rules.n * rules.steps
    rules.find_windows()
    size = TimeGraph.size_for(rules)
    if 20 * size + 40 * rules.steps > memory or size > 2e9:
        return too_large
    multipliers, times = Multipliers(rules, prices), TimeGraph(rules, control.best_cost)
    if not (yield from _converge(multipliers, times, control, 0.05)):
        return None if control.stop_reason else "numbers_too_large"

    yield 30 * times.nodes * times.nodes / rules.steps
    graph = sublimation.with_arcs(times, multipliers, memory - times.bytes)
    del times
    free = np.ones(rules.n, bool)
    while graph is not None and not control.stop_reason:
        if not (yield from _converge(multipliers, graph, control, 0.03 if free.all() else 0.1)):
            return None if control.stop_reason else "numbers_too_large"
        yield 50 * graph.arcs
        trouble = multipliers.troublesome() * free / (1 + sublimation.nodes_of_jobs(graph))
        worst = np.argsort(-trouble, kind="stable")[:JOBS_AT_ONCE].astype(np.intc)
        old, graph = graph, None
        while graph is None and len(worst) and not control.stop_reason:
            graph = sublimation.with_jobs_once(old, multipliers, worst, memory - old.bytes)
            worst = worst[:-1] if graph is None else worst
        free[worst] = False
        del old
    return None if control.stop_reason else "memory_limit"


def _converge(
    multipliers: Multipliers, graph: Graph, control: Control, worthwhile: float
) -> Generator[float, None, bool]:
    """Improve the multipliers while that closes enough of the gap. True if the proof can go on."""
    # Prices are already close to the best multipliers for the first graph, so it gets little time.
    stride, patience = (1.0, 2) if isinstance(graph, ArcGraph) else (0.05, 1)
    multipliers.restart(stride)
    exact = multipliers.improve(graph, 1)
    gap, slow, thinned_at = multipliers.gap, 0, math.inf
    while exact and slow < patience and not control.stop_reason:
        yield STEPS * (3 * graph.nodes + graph.arcs)
        sparse = graph.arcs < 12 * graph.nodes
        if isinstance(graph, ArcGraph) and sparse and multipliers.gap < 0.7 * thinned_at:
            multipliers.settle(graph)
            sublimation.forbid_triples(graph, multipliers)
            thinned_at = multipliers.gap
        exact = multipliers.improve(graph, STEPS)
        slow, gap = slow + 1 if multipliers.gap > (1 - worthwhile) * gap else 0, multipliers.gap
    if exact:
        multipliers.settle(graph)
    return exact and not control.stop_reason
