"""The last step of a run with setups: among plans of equal cost, less setup time."""

import math

import numpy as np

from .._core.forms import strongest_descent
from .._core.search.trimming import trim_setups
from .engine import CALLERS_REASONS, Engine, Outcome
from .ranks import together


class Trimming:
    def time_share(self, engine: Engine) -> float:
        return 0.02

    def __call__(self, engine: Engine, outcome: Outcome) -> Outcome:
        if engine.comm is None:
            return outcome if engine.trimmed else _trimmed(engine, outcome)
        with together(engine.comm):
            outcome = _trimmed(engine, outcome)
        agreed: Outcome = engine.comm.bcast(outcome)
        return agreed


TRIMMING = Trimming()


def _trimmed(engine: Engine, outcome: Outcome) -> Outcome:
    n, control = engine.jobs.n, engine.reopen()
    if outcome.reason in CALLERS_REASONS or n < 2 or outcome.best_cost >= engine.jobs.big_m:
        return outcome
    if outcome.bound >= control.cutoff:  # the caller will not use the plan
        return outcome
    patience = math.inf
    if outcome.reason != "time_limit":
        patience = min(100 + 20 * n, n * n // 4 + n)
        control.cap_work(engine.effort * min(2e4 * n * n, 3e8))
    if outcome.reason == "max_iterations":
        patience = min(patience, outcome.iterations)
    order = outcome.order.copy()
    trim_setups(strongest_descent(engine.jobs, control), order, patience)
    cost = engine.offer(order)
    control.raise_pending()
    if control.answer_cost > outcome.answer_cost:  # equal only in rounded ticks
        return outcome
    return outcome._replace(
        order=engine.evaluator.repaired(order),
        answer_cost=control.answer_cost,
        best_cost=min(cost, outcome.best_cost),
        reason=control.stop_reason if control.stop_reason in CALLERS_REASONS else outcome.reason,
        history=np.concatenate((outcome.history, control.history())),
    )
