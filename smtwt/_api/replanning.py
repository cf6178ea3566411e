"""A solve that starts from a previous plan, and keeps to it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .._base.checks import real
from .._core.base.control import now
from .._core.base.types import Order
from .._data.changes import revisions
from .._data.dated import time_in
from .._data.infeasible import Infeasible
from .._data.job_numbers import order_of
from .._data.matching import LEFT_OUT, NEW, Matching, Past, as_plans
from .._data.problem import Problem
from .._data.result import Interrupted, Result
from .._data.schedule import Schedule
from .._run.engine import Engine
from .._run.ranks import together
from .._run.solver import Solver, carry_out
from .._run.steadying import Steadying, settled
from .freezing import Frozen, fit_frozen, frozen_jobs
from .registry import make_solver

STABILITY = 0.01
TRIAL_SHARE = 0.1  # of the time, or of the usual work, for each trial of a frozen part


def unmoved_order(problem: Problem, past: Past) -> Order:
    """The old order. A new job goes where it would just be on time."""
    old, given = past.order(), problem._given
    stays_out = (past.rank == LEFT_OUT) & ~np.isnan(given.get("rejection_cost", np.nan))
    new = np.flatnonzero((past.rank < 0) & ~stays_out)
    latest = np.fmin(given["d"], given.get("deadline", np.nan)) - given["p"]
    wanted = np.maximum(np.nan_to_num(latest, nan=np.inf), given.get("release", 0))
    if "fixed_start" in given:
        wanted = np.where(np.isnan(given["fixed_start"]), wanted, given["fixed_start"])
    new = new[np.argsort(wanted[new], kind="stable")]
    places = np.searchsorted(past.start[old] + given["p"][old], wanted[new], "right")
    return np.insert(old, places, new)


def steady_run(
    solver: Solver,
    engine: Engine,
    rank: Order,
    order: Order,
    share: float,
    tolerated: float = 0,
) -> Result:
    """Search from `order`, and then move as few jobs as the cost allows. See `Steadying`."""
    rank = np.where(rank == LEFT_OUT, rank, np.maximum(rank, NEW))
    unmoved = engine.evaluator.repaired(engine.problem._ticks.permutation(order))
    unmoved = settled(engine, rank, unmoved)
    starts = [unmoved] if engine.initial is None else [engine.initial, unmoved]
    engine.initial = min(starts, key=engine.evaluator.cost_of)
    engine.last_step = Steadying(rank, unmoved, share, tolerated)
    return carry_out(solver, engine)


class Replanning:
    """One machine's problem beside its past, with its frozen part settled."""

    def __init__(
        self, problem: Problem, past: Past, frozen: Order, started: float, limits: dict[str, Any]
    ) -> None:
        self.problem, self.past, self._started, self._limits = problem, past, started, limits
        self.frozen, self.order = Frozen(frozen), unmoved_order(problem, past)
        self.feasible: Order | None = None
        comm = limits.get("comm")
        with together(comm):
            if len(frozen) and (comm is None or comm.Get_rank() == 0):
                self.frozen, self.feasible = fit_frozen(problem, frozen, self.order, self._trial)
        if comm is not None:
            self.frozen, self.feasible = comm.bcast((self.frozen, self.feasible))

    def _trial(self, problem: Problem, order: Order, rank: Order) -> Schedule | None:
        seconds = self._limits.get("time_limit")
        seconds = None if seconds is None else TRIAL_SHARE * seconds
        engine = Engine(problem, now(), seconds, stop=self._limits.get("stop"))
        engine.effort = TRIAL_SHARE
        try:
            return steady_run(make_solver("auto", {}), engine, rank, order, 0)
        except Infeasible:
            return None
        except Interrupted:  # whose plan is of another problem
            raise KeyboardInterrupt from None

    def run(
        self, solver: Solver, share: float | None, tolerated: float = 0, effort: float = 1
    ) -> Result:
        """The result's problem has the frozen part as precedences. Without a share, jobs move
        freely."""
        pinned, limits = self.frozen.pin(self.problem), dict(self._limits)
        if self.feasible is not None and limits.get("initial") is None:
            limits["initial"] = self.feasible
        elif pinned is not self.problem:  # in which a frozen job cannot be left out
            given = order_of(self.problem, "initial", limits["initial"])
            limits["initial"] = self.frozen.lead(given)
        engine = Engine(pinned, self._started, **limits)
        engine.effort = effort
        if share is None:
            return carry_out(solver, engine)
        order = self.order if len(self.frozen.among) else self.frozen.lead(self.order)
        return steady_run(solver, engine, self.past.rank, order, share, tolerated)

    def reported(self, found: Result) -> Result:
        """For the caller's own problem."""
        problem = self.problem
        if notes := self.frozen.notes(found):
            problem = problem.replace()._as_read(
                [*notes, *problem.notes], problem.doubts, problem.machine
            )
        return found._for(problem)


def prepare_replanning(
    solver: Solver,
    engine: Engine,
    limits: dict[str, Any],
    previous: Any = None,
    freeze: Any = None,
    stability: Any = STABILITY,
) -> Callable[[], Result]:
    """Checks the arguments. The engine has checked the limits, and to stop it ends the run."""
    problem, started, share = engine.problem, engine.started, real("stability", stability, 0, 1)
    if previous is None and freeze is None:
        return partial(carry_out, solver, engine)
    if previous is None:
        raise TypeError("freeze needs the plan to keep to: give previous=...")
    freeze = None if freeze is None else time_in("freeze", freeze, problem.start, problem.unit)
    matching = Matching(as_plans("previous", previous), [problem])
    matching.require_sequel()
    past = matching.past(0)

    def finished(replanning: Replanning, found: Result) -> Result:
        result = replanning.reported(found)
        revision = revisions(matching, [result])[0]._replace(
            frozen=tuple(replanning.frozen.jobs.tolist()),
            freeze=freeze,
            stability_cost=found.stability_cost,
        )
        result.__dict__["runtime"] = now() - started
        return result._revised(revision)

    def run() -> Result:
        frozen = frozen_jobs(problem, past, freeze)
        replanning = Replanning(problem, past, frozen, started, limits | {"stop": engine})
        try:
            return finished(replanning, replanning.run(solver, share))
        except Interrupted as interruption:
            raise Interrupted(finished(replanning, interruption.result)) from None

    return run
