"""The last step of a run that has a previous plan: for little more cost, move fewer jobs."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._core.base.types import Order
from .._core.forms import in_batches
from .engine import CALLERS_REASONS, Engine, Outcome
from .ranks import together
from .steady_search import LONG, Ceiling, SteadySearch
from .threads import side_by_side

BATCH_TIME_SHARE, TIME_SHARE = 0.6, 0.3  # of a time limit
PATIENCE = 10  # under a time limit, it takes at most so many times the usual work


def settled(engine: Engine, rank: Order, order: Order) -> Order:
    """The permutation, after each job that has no rank has found a good place in it."""
    order, run = order.copy(), engine.control.part(engine.jobs.size)
    if engine.jobs.size > 1:
        SteadySearch(engine.jobs, run, rank, Ceiling()).descent.settle_strays(order)
    return order


@dataclass(frozen=True)
class Steadying:
    rank: Order  # by job: its place in the old order, or else as `Past.rank` says
    unmoved: Order  # a permutation in that order
    share: float  # of the least cost, that may be given up
    tolerated: float = 0  # a cost for which no job need move, in the caller's units

    def time_share(self, engine: Engine) -> float:
        """With families this step finds cheaper plans too, and needs the time."""
        return BATCH_TIME_SHARE if in_batches(engine.jobs) and engine.jobs.n <= LONG else TIME_SHARE

    def __call__(self, engine: Engine, outcome: Outcome) -> Outcome:
        """Each thread or rank tries on its own."""
        engine.reopen()
        comm = engine.comm
        if engine.jobs.size < 2 or outcome.best_cost >= engine.jobs.big_m:
            return outcome
        if comm is not None:
            with together(comm):
                own = self._try(engine.fork(comm.Get_rank(), comm.Get_size()), outcome)
            tries = comm.allgather(own)
        else:
            workers = [engine, *(engine.fork(k, engine.threads) for k in range(1, engine.threads))]
            tasks = [partial(self._try, each, outcome) for each in workers]
            tries = side_by_side(tasks, [each.control for each in workers])
        cheapest = min((each for _, each in tries), key=lambda each: each.least_cost)
        most = max(cheapest.best_cost, cheapest.least_cost * (1 + self.share))
        allowed = (each for each in tries if each[1].best_cost <= most)
        chosen: Outcome = min(allowed, key=lambda each: (each[0], each[1].best_cost))[1]
        return chosen._replace(least_cost=cheapest.least_cost)

    def _try(self, engine: Engine, outcome: Outcome) -> tuple[int, Outcome]:
        """And how many jobs it moves. If the caller has ended the run, it only tries none."""
        jobs, ticks, control, n = engine.jobs, engine.problem._ticks, engine.control, engine.jobs.n
        most = math.inf
        if outcome.answer_cost <= control.target:
            most = max(outcome.best_cost, ticks.searched(ticks.cost(min(control.target, 2**52))))
        ceiling = Ceiling(self.share, ticks.searched(self.tolerated), most, ticks._presolved[1])
        work = engine.effort * min(2e5 + 2e3 * n * n + 60 * n**3, 6e8 + 1e5 * n)
        if outcome.reason in CALLERS_REASONS and outcome.reason != "target":
            work = 0
        search = SteadySearch(jobs, control.part(jobs.size), self.rank, ceiling)
        search.search([outcome.order, self.unmoved], work * (PATIENCE if engine.timed else 1))
        reason, order = control.stop_reason, search.descent.steadiest()
        cost = engine.offer(order)
        control.raise_pending()
        return search.descent.record_moved, outcome._replace(
            order=order,
            answer_cost=control.answer_cost,
            best_cost=cost,
            reason=reason if reason == "stopped" else outcome.reason,
            history=np.concatenate((outcome.history, control.history())),
            least_cost=search.descent.least_cost,
        )
