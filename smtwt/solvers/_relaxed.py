"""Bounds a problem by the plain one that is left when its rules are dropped."""

from .._core.base.presolve import presolve
from .._core.base.types import Order
from .._core.base.variants import without_rules
from .._core.forms import evaluator_of, strongest_descent
from .._core.proofs.turns import try_briefly
from .._core.search.iterated import IteratedSearch
from .._run.engine import Engine
from ._toolkit import Toolkit

REPAIR_ROUNDS = 3  # for each job
HOPEFUL_GAP = 0.01  # of the cost: rules that seem to add no more may well add nothing


def prove_without_rules(engine: Engine, work: float, memory: float) -> None:
    """The plain proof is many times as quick, and it settles both where the rules cost nothing.

    The run must have a sequence already.
    """
    jobs, control = engine.jobs, engine.control
    if control.stop_reason or jobs.has_optional or not (jobs.has_deadlines or jobs.arcs):
        return
    relaxed, offset = presolve(without_rules(jobs))
    if not relaxed.plain:
        return
    run, order = control.part(jobs.n), engine.evaluator.repaired(control.best_order())
    run.cap_work(work)
    run.offer(order, evaluator_of(relaxed).cost_of(order))
    tools = Toolkit(relaxed, run)
    tools.search.advance(2 * jobs.n)
    _adopt(engine, run.best_order())
    if run.best_cost + offset >= (1 - HOPEFUL_GAP) * control.best_cost:
        try_briefly(run, tools.proof(memory), work)
        control.prove(run.bound + offset)
        _adopt(engine, run.best_order())


def _adopt(engine: Engine, order: Order) -> None:
    """A short search mends what the sequence breaks, at less cost than a repair would."""
    jobs, run = engine.jobs, engine.control.part(engine.jobs.n)
    run.offer(order, engine.evaluator.cost_of(order))
    run.target = engine.control.bound
    IteratedSearch(strongest_descent(jobs, run)).advance(REPAIR_ROUNDS * jobs.n)
    engine.offer(engine.repair(run.best_order()))
