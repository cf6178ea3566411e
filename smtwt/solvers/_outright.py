"""Proofs that are over before the general search and proof could be set up."""

import numpy as np

from .._core.base.instance import Instance
from .._core.base.types import Order
from .._core.forms import strongest_descent
from .._core.proofs import carlier
from .._core.proofs.few import solve_few
from .._core.proofs.labels import LabelProof
from .._core.proofs.subsets import SubsetProof
from .._core.search.iterated import IteratedSearch
from .._run.engine import Engine

LEAST_WORK, WORK_PER_JOB = 5e7, 1e5  # for Carlier's method: some hundreds of nodes at any size
MOST_LABELLED = 24  # jobs
LABEL_WORK = 5e6  # after which the relaxation is likely to be quicker
MOST_WAITING = 13  # jobs, for the programme over subsets where they may wait
MEMORY = 1e8
UNAIDED = 11  # jobs without setups, up to which a descent takes longer than it saves


def tries_subsets(jobs: Instance) -> bool:
    return jobs.n <= (MOST_LABELLED if jobs.regular else MOST_WAITING)


def prove_outright(engine: Engine) -> bool:
    """Returns whether the run is over."""
    jobs, control = engine.jobs, engine.control
    if solve_few(jobs, control) or jobs.plain:
        return control.stop_reason is not None
    if carlier.applies(jobs):
        if control.step():
            carlier.CarlierProof(jobs, control).advance(max(LEAST_WORK, WORK_PER_JOB * jobs.n))
    elif tries_subsets(jobs):
        engine.offer(_by_due_date(jobs) if engine.guide is None else engine.guide)
        if jobs.n > UNAIDED or jobs.has_setups or not jobs.regular:
            IteratedSearch(strongest_descent(jobs, control)).advance(1)
        if control.stop_reason not in (None, "optimal"):
            return True
        if jobs.regular:
            engine.trimmed = not LabelProof(engine.evaluator, True).prove(MEMORY, LABEL_WORK)
        elif not control.stop_reason:
            SubsetProof(engine.evaluator).prove(MEMORY)
    return control.stop_reason is not None


def _by_due_date(jobs: Instance) -> Order:
    order = np.arange(jobs.size, dtype=np.intc)
    order[: jobs.n] = jobs.due_dates().argsort(kind="stable")
    return order
