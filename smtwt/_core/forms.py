"""Chooses the evaluator and the descents for a problem, so that no search has to ask."""

import os

from .base.control import Control, has_avx2
from .base.instance import Instance
from .descents.block_descent import BlockDescent
from .descents.common_due_date import VShapeDescent
from .descents.dynasearch import Dynasearch
from .descents.improver import Improver
from .descents.plain_adjacent import PlainAdjacentDescent
from .descents.swap_descents import AdjacentDescent
from .evaluators.convex import ConvexEvaluator
from .evaluators.evaluator import Evaluator
from .evaluators.general import GeneralEvaluator
from .evaluators.plain import PlainEvaluator
from .evaluators.regular import RegularEvaluator

if has_avx2() and os.environ.get("SMTWT_PORTABLE") != "1":
    from .descents.dynasearch_avx2 import VectorScan
else:
    from .descents.dynasearch_portable import VectorScan

MOST_FAMILIES = 300  # for the search by batches
STRADDLING_MATTERS = 50  # up to this many jobs


def evaluator_of(jobs: Instance, control: Control | None = None) -> Evaluator:
    """For whole sequences. It has no room to price moves."""
    kind: type[Evaluator]
    if jobs.regular:
        kind = PlainEvaluator if jobs.plain else RegularEvaluator
    else:
        kind = ConvexEvaluator if jobs.convex else GeneralEvaluator
    return kind(jobs, control or Control(0))


def move_evaluator(jobs: Instance, control: Control | None = None) -> Evaluator:
    return evaluator_of(jobs, control).prepare()


def adjacent_descent(jobs: Instance, control: Control) -> Improver:
    return (PlainAdjacentDescent if jobs.plain else AdjacentDescent)(move_evaluator(jobs, control))


def strongest_descent(jobs: Instance, control: Control) -> Improver:
    if jobs.plain:
        return Dynasearch(move_evaluator(jobs, control), VectorScan(jobs, control))
    if not jobs.common_due_date:
        return BlockDescent(move_evaluator(jobs, control))
    finish = BlockDescent(move_evaluator(jobs, control)) if jobs.n <= STRADDLING_MATTERS else None
    return VShapeDescent(evaluator_of(jobs, control), finish)


def in_batches(jobs: Instance) -> bool:
    """Whether the jobs fall into a few families."""
    return jobs.has_families and jobs.columns <= min(max(30, jobs.n // 2), MOST_FAMILIES)
