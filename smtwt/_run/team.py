"""Several workers on one search: what they tell each other, and when.

Each worker has a run of its own. They meet after set amounts of work, not of time, so what a
worker learns at each meeting is the same on every machine.
"""

from abc import ABC, abstractmethod
from typing import Literal, NamedTuple

import numpy as np

from .._core.base.types import Order
from .engine import CALLERS_REASONS, Engine, Outcome, Search

# What workers share: no more than the end of the run, their best sequence, or also their tables.
Sharing = Literal["nothing", "best", "tables"]

MEETING_WORK = 5e6
_LOCAL_REASONS = (None, "finished", "max_iterations")  # the others end the run for all


class Report(NamedTuple):
    cost: float
    order: Order | None
    bound: float
    reason: str | None  # why the worker has stopped

    @property
    def ends_all(self) -> bool:
        return self.reason not in _LOCAL_REASONS


class Team(ABC):
    size: int

    @abstractmethod
    def meet(self, rank: int, report: Report, table: Order | None) -> list[Report]:
        """The workers' reports. If all gave a table, theirs are added to this one."""

    @abstractmethod
    def leave(self, rank: int, report: Report) -> None:
        """The last report, which stands for the worker at every later meeting."""


class Worker:
    def __init__(self, engine: Engine, team: Team, sharing: Sharing) -> None:
        self.engine, self._team, self._sharing = engine, team, sharing
        self._last = Report(float("inf"), None, -1, None)
        self.error: BaseException | None = None

    def work(self, search: Search) -> None:
        control = self.engine.control
        interval = max(MEETING_WORK, 200 * self.engine.jobs.n)
        control.arrange_meetings(self._meet, 0 if self._sharing == "tables" else interval)
        try:
            self.engine.search(search)
        except BaseException as error:
            self.error = error
        control.arrange_meetings(None, 0)
        reason = "interrupted" if self.error else control.stop_reason or "finished"
        self._team.leave(self.engine.rank, self._report(reason))

    def _report(self, reason: str | None) -> Report:
        control, order = self.engine.control, self._last.order
        if self._sharing != "nothing" and control.best_cost < self._last.cost:
            order = control.best_order()
        self._last = Report(control.best_cost, order, control.bound, reason)
        return self._last

    def _meet(self) -> None:
        engine, control = self.engine, self.engine.control
        reports = self._team.meet(engine.rank, self._report(None), engine.table)
        for report in reports:
            if report.order is not None and report.cost < control.best_cost:
                engine.offer(report.order)
            if report.ends_all or (report.reason and self._sharing == "tables"):
                control.stop("finished")
        if self._sharing != "nothing":
            control.prove(max(report.bound for report in reports))


def combine(outcomes: list[Outcome]) -> Outcome:
    """The outcome of a team, in the order of its ranks."""
    best = min(outcomes, key=lambda outcome: outcome.answer_cost)
    reasons = [outcome.reason for outcome in outcomes]
    decisive = [each for each in (*CALLERS_REASONS, "optimal", "cutoff") if each in reasons]
    others = sorted(reasons, key=lambda each: (each == "finished", each in _LOCAL_REASONS))
    return best._replace(
        best_cost=min(outcome.best_cost for outcome in outcomes),
        bound=max(outcome.bound for outcome in outcomes),
        reason=(decisive + others)[0],
        iterations=max(outcome.iterations for outcome in outcomes),
        history=np.concatenate([outcome.history for outcome in outcomes]),
    )
