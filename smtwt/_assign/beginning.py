"""What a search of several machines starts from: the due dates, or a previous plan."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._api.freezing import frozen_jobs
from .._api.replanning import Replanning
from .._core.base.control import now
from .._core.base.types import Order
from .._core.forms import evaluator_of
from .._data.dated import time_in
from .._data.infeasible import Infeasible
from .._data.matching import LEFT_OUT, Matching, Past
from .._data.precedences import waiting_for
from .._data.schedule import Schedule
from .jobs import components
from .shop import Shop

OUTSIDE, NOWHERE = -1, -2  # in place of a line: the job was left out, or is new
_NONE = np.zeros(0, np.intc)


class Head(NamedTuple):
    """The jobs at a line's front that never move."""

    jobs: Order = _NONE
    frozen: Order = _NONE  # those of them that a hard rule has not put there
    notes: Sequence[str] = ()


class Beginning:
    """`home` and `rank` are by job: its line in the previous plan, and its place there."""

    def __init__(self, shop: Shop, previous: list[Schedule] | None = None) -> None:
        self._shop, self.previous, self.times = shop, previous, shop.due_times()
        self.home = np.full(shop.jobs.count, NOWHERE, np.intc)
        self.rank = np.full(shop.jobs.count, -1, np.intc)
        self.heads = [Head()] * len(shop.lines)
        self.freeze: list[float | None] = [None] * len(shop.problems)  # by machine, in its times
        self._pasts: list[Past] = []
        if previous is not None:
            self._recall(previous)

    def _recall(self, previous: list[Schedule]) -> None:
        shop = self._shop
        problems = [
            each.problem._on(x) for each, x in zip(shop.pools, shop.jobs.labels, strict=True)
        ]
        matching = Matching(previous, problems)
        matching.require_sequel()
        for index, line in enumerate(shop.lines):
            past, jobs = matching.past(line.machine), shop.jobs.of_machine[line.machine]
            ran = (past.rank >= 0) & shop.able[line.machine, jobs]
            self.home[jobs[(past.rank == LEFT_OUT) & ~shop.jobs.required[jobs]]] = OUTSIDE
            self.home[jobs[ran]], self.rank[jobs[ran]] = index, past.rank[ran]
            self.times[jobs[ran]] = shop.by_clock(problems[line.machine], past.start[ran])
            self._pasts.append(past)

    def freeze_until(self, freeze: Any, limits: dict[str, Any]) -> None:
        shop = self._shop
        self.freeze = [time_in("freeze", freeze, each.start, each.unit) for each in shop.problems]
        component = components(shop.jobs.count, shop.jobs.arcs)
        claimed = np.zeros(shop.jobs.count, bool)  # by component, for an earlier line
        for index, line in enumerate(shop.lines):
            pool, jobs = shop.pools[line.machine].problem, shop.jobs.of_machine[line.machine]
            wanted = jobs[frozen_jobs(pool, self._pasts[index], self.freeze[line.machine])]
            free = shop.able[line.machine] & ~claimed[component]
            self.heads[index] = head = self._head(index, wanted, free, limits)
            claimed[component[head.jobs]] = True

    def _head(self, index: int, wanted: Order, free: Any, limits: dict[str, Any]) -> Head:
        """The rules that can part the frozen jobs are those of the jobs that have no other line."""
        shop, machine = self._shop, self._shop.lines[index].machine
        frozen = np.array([x for x in wanted if free[self._with_predecessors([x])].all()], np.intc)
        if not len(frozen):
            return Head(notes=self._thawed(wanted))
        only_here = shop.jobs.required & free & (shop.able.sum(axis=0) == 1)
        jobs = self._with_predecessors(np.append(frozen, np.flatnonzero(only_here)))
        own, (rank, start, late) = shop.own_numbers(machine, jobs), self._pasts[index]
        past = Past(rank[own], start[own], late[own])
        try:
            part = shop.part(machine, jobs, rejection_cost=None)
            places = np.searchsorted(jobs, frozen).astype(np.intc)
            replanning = Replanning(part, past, places, now(), limits)
        except Infeasible:
            return Head(notes=self._thawed(wanted))
        order, kept = replanning.feasible, replanning.frozen.jobs
        if order is None or not len(kept):
            return Head(notes=self._thawed(wanted))
        end = np.flatnonzero(np.isin(order, kept)).max() + 1
        notes = replanning.frozen.notes(Schedule(part, order))
        notes += self._thawed(np.setdiff1d(wanted, frozen))
        return Head(jobs[order[:end]], jobs[kept], notes)

    def _with_predecessors(self, jobs: Any) -> Order:
        chosen = np.zeros(self._shop.jobs.count, bool)
        chosen[jobs] = True
        chosen[list(waiting_for(self._shop.jobs.arcs, chosen))] = True
        return np.flatnonzero(chosen).astype(np.intc)

    def _thawed(self, jobs: Order) -> list[str]:
        names = self._shop.jobs.words.jobs(jobs)
        return [f"A hard rule does not let {names} stay in the frozen part."] * bool(len(jobs))

    def thaw(self) -> None:
        self.heads = [Head(notes=self._thawed(each.frozen)) for each in self.heads]

    def wishes(self) -> tuple[Order, Order]:
        """The order in which to dispatch the jobs, and by job the line that it should go to."""
        wish, times = self.home.copy(), self.times
        first = np.concatenate([_NONE, *(each.jobs for each in self.heads)])
        for index, head in enumerate(self.heads):
            wish[head.jobs] = index
        rest = np.lexsort((self.rank, times))
        order = np.concatenate((first, rest[~np.isin(rest, first)]), dtype=np.intc)
        return evaluator_of(self._shop.links).repaired(order), wish
