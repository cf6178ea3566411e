"""The step before a search with hard rules: find a sequence that keeps them, or why none does."""

import math

import numpy as np

from .._core.base.control import Control, now
from .._core.base.instance import Instance
from .._core.base.types import Order
from .._core.base.variants import only_rules
from .._core.descents.block_descent import BlockDescent
from .._core.forms import evaluator_of, move_evaluator
from .._core.proofs.labels import LabelProof
from .._core.search.iterated import IteratedSearch
from .._core.search.repairs import dispatch
from .._data.infeasible import Infeasible
from .._data.problem import Problem
from .._data.result import Result
from .conflicts import MEMORY, Conflict, among_few, overload
from .engine import Engine
from .ranks import together

FEW = 12  # jobs, among which all orders are tried at once
GRACE = 1e7  # work that is done even when the time is up
PATIENCE = 3e9  # without a time limit


def find_guide(engine: Engine, method: str) -> Conflict | None:
    """Gives the engine its guide, and returns the proof if no sequence keeps the rules.

    For a few jobs it raises `Infeasible` instead, whose cause is only sought when it is asked for.
    """
    order = _most_urgent_first(engine)
    if engine.evaluator.cost_of(order) >= engine.jobs.big_m and engine.jobs.n <= FEW:
        order = _any_feasible(engine, order, method)
    if engine.evaluator.cost_of(order) < engine.jobs.big_m:
        engine.take_guide(order)
        return None
    found = None
    with together(engine.comm):
        if engine.comm is None or engine.comm.Get_rank() == 0:
            found = _look(engine, order)
    guide, conflict = found if engine.comm is None else engine.comm.bcast(found)  # type: ignore[misc]
    engine.begin(guide)
    return conflict


def _most_urgent_first(engine: Engine) -> Order:
    """Or the caller's sequence, if that is better."""
    jobs, evaluator = engine.jobs, engine.evaluator
    earliest, deadline, _ = jobs.windows()
    urgent = np.lexsort((earliest, deadline)).astype(np.intc)
    if jobs.has_optional:  # the repair brings forward the jobs that must run
        urgent = np.insert(urgent, 0, jobs.n)
    if jobs.has_forbidden:
        urgent = dispatch(jobs, evaluator.repaired(urgent))
    if engine.initial is None:
        return evaluator.repaired(urgent)
    return min(map(evaluator.repaired, (urgent, engine.initial)), key=evaluator.cost_of)


def _any_feasible(engine: Engine, order: Order, method: str) -> Order:
    """Or else the order that is given, where rounding may be to blame."""
    problem, jobs = engine.problem, engine.jobs
    jobs = jobs if jobs.regular else Instance(**only_rules(jobs))
    control = Control(jobs.size)
    ran_out = LabelProof(evaluator_of(jobs, control)).prove(MEMORY, GRACE)
    if control.best_cost < jobs.big_m:
        return control.best_order()
    if not ran_out and problem._ticks.faithful:
        raise Infeasible._explained_by(lambda: _explanation(problem, order, method))
    return order


def _explanation(problem: Problem, order: Order, method: str) -> Infeasible:
    engine = Engine(problem, now())
    guide, conflict = _look(engine, order)
    engine.begin(guide)
    nearest = engine.result(method, engine.outcome())
    return nothing_found(nearest, True) if conflict is None else conflict.error(nearest)


def _look(engine: Engine, order: Order) -> tuple[Order, Conflict | None]:
    jobs, evaluator, conflict = engine.jobs, engine.evaluator, overload(engine.problem)
    order, patience = _search(engine, order, GRACE, timed=False), engine.effort * PATIENCE
    for work, most_jobs in (3e7, 12), (patience / 10, 17):
        if engine.control.best_cost >= jobs.big_m:
            order = _search(engine, order, min(work, 1e4 * jobs.n**3))
        if engine.control.best_cost < jobs.big_m or conflict:
            return order, conflict
        order, conflict = among_few(engine, order, most_jobs)
        if conflict or evaluator.cost_of(order) < jobs.big_m:
            return order, conflict
    return _search(engine, order, math.inf if engine.timed else patience), None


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
