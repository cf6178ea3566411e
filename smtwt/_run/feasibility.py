"""The step before a search with hard rules: find a sequence that keeps them, or why none does."""

import math

import numpy as np

from .._core.base.instance import Instance
from .._core.base.types import Order
from .._core.base.variants import only_rules
from .._core.descents.block_descent import BlockDescent
from .._core.forms import evaluator_of, move_evaluator
from .._core.search.iterated import IteratedSearch
from .._core.search.repairs import dispatch
from .._data.infeasible import Infeasible
from .._data.result import Result
from .conflicts import Conflict, among_few, overload
from .engine import Engine
from .ranks import together

GRACE = 1e7  # work that is done even when the time is up
PATIENCE = 3e9  # without a time limit


def find_guide(engine: Engine) -> Conflict | None:
    """Gives the engine its guide, and returns the proof if no sequence keeps the rules."""
    found = None
    with together(engine.comm):
        if engine.comm is None or engine.comm.Get_rank() == 0:
            found = _look(engine)
    guide, conflict = found if engine.comm is None else engine.comm.bcast(found)  # type: ignore[misc]
    engine.begin(guide)
    return conflict


def _look(engine: Engine) -> tuple[Order, Conflict | None]:
    jobs, evaluator = engine.jobs, engine.evaluator
    earliest, deadline, _ = jobs.windows()
    urgent = np.lexsort((earliest, deadline)).astype(np.intc)
    if jobs.has_optional:  # the repair brings forward the jobs that must run
        urgent = np.insert(urgent, 0, jobs.n)
    if jobs.has_forbidden:
        urgent = dispatch(jobs, evaluator.repaired(urgent))
    starts = [urgent, engine.initial]
    order = min(
        (evaluator.repaired(each) for each in starts if each is not None), key=evaluator.cost_of
    )
    if evaluator.cost_of(order) < jobs.big_m:
        return order, None
    conflict = overload(engine.problem)
    order = _search(engine, order, GRACE, timed=False)
    for work, most_jobs in (3e7, 12), (PATIENCE / 10, 17):
        if engine.control.best_cost >= jobs.big_m:
            order = _search(engine, order, min(work, 1e4 * jobs.n**3))
        if engine.control.best_cost < jobs.big_m or conflict:
            return order, conflict
        order, conflict = among_few(engine, order, most_jobs)
        if conflict or evaluator.cost_of(order) < jobs.big_m:
            return order, conflict
    return _search(engine, order, math.inf if engine.timed else PATIENCE), None


def _search(engine: Engine, order: Order, work: float, timed: bool = True) -> Order:
    """Iterated local search on the overrun and the forbidden changes alone."""
    control, jobs = engine.aside(math.inf, timed), Instance(**only_rules(engine.jobs))
    run = control.part(jobs.size)
    run.offer(order, evaluator_of(jobs).cost_of(order))
    if work < math.inf:
        run.cap_work(work)
    IteratedSearch(BlockDescent(move_evaluator(jobs, run), chains=False)).advance()
    order = engine.evaluator.repaired(run.best_order())
    engine.offer(order)
    control.raise_pending()
    return order


def nothing_found(nearest: Result, proved: bool) -> Infeasible:
    lead = "no plan keeps all rules" if proved else "no plan that keeps all rules was found"
    more = "" if proved else " There may be one: allow more time."
    return Infeasible(
        f"{lead}. In the nearest, {nearest._broken_rules()}.{more}",
        proved,
        nearest,
        nearest._breakers(),
    )._because(None)
