"""Proves that no sequence keeps the deadlines, by a small set of jobs that a planner can check."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.base.types import Floats, Order
from .._core.forms import evaluator_of
from .._core.proofs.overload import overloaded
from .._core.proofs.subsets import SubsetProof
from .._data.infeasible import Infeasible, listing
from .._data.problem import Problem
from .._data.result import Result
from .._data.shop_ticks import ShopTicks
from .engine import Engine

Jobs = NDArray[np.intp]
MOST_KINDS = 200  # of setups, among which the shortest detours are looked for
MEMORY, WORK = 2e8, 5e9  # of one proof


class Conflict(NamedTuple):
    text: str
    jobs: list[int]

    def error(self, nearest: Result) -> Infeasible:
        message = f"no plan keeps all rules: {self.text}"
        return Infeasible(message, True, nearest, self.jobs)._because(self.text)


def _ticks(problem: Problem) -> ShopTicks:
    assert isinstance(problem._ticks, ShopTicks)
    return problem._ticks


def overload(problem: Problem) -> Conflict | None:
    """Jobs that need more time than lies between their releases and their deadlines."""
    ticks = _ticks(problem)
    earliest, deadline, size = ticks.stated.windows()
    opening, words = earliest - size, ticks.rules.words
    if (end := overloaded(opening, deadline, size)) is None:
        return None
    jobs = np.flatnonzero(deadline <= end)
    jobs = jobs[np.argsort(-opening[jobs], kind="stable")]
    jobs = jobs[: np.argmax(opening[jobs] + np.cumsum(size[jobs]) > end) + 1]
    begin, jobs = opening[jobs[-1]], jobs[np.argsort(-size[jobs], kind="stable")]
    jobs = np.sort(jobs[: np.argmax(begin + np.cumsum(size[jobs]) > end) + 1])
    begin, end = opening[jobs].min(), deadline[jobs].max()
    spans = ticks.times(np.array([size[jobs].sum(), max(end - begin, 0)]))
    need, room = map(words.span, spans)
    since, until = ticks.times(ticks.time.clock(np.array([begin, end]), np.array([True, False])))
    last = jobs[deadline[jobs].argmax()]
    if (
        problem.deadline is not None
        and ticks.deadline[last] == end
        and np.isnan(ticks.fixed[0, last])
    ):
        until = problem.deadline[last]  # which may lie in a break
    setups = " with setups" * bool(size[jobs].sum() > ticks.p[jobs].sum())
    when = f"between {words.moment(since)} and" if begin > 0 else "by"
    text = f"{words.jobs(jobs)} need{'s' * (len(jobs) == 1)} {need}{setups} {when} "
    text += f"{words.moment(until)}, and {room} {'is' if room.split()[0] == '1' else 'are'} open"
    text += words.hair(spans[0], spans[1], "{} less", spans=True)
    if begin > max(end, 0):
        text = f"{words.jobs(jobs)} must end by {words.moment(until)}, "
        text += f"but cannot begin before {words.moment(since)}"
    if (fixed := jobs[~np.isnan(ticks.fixed[0, jobs])]).size:
        text += f". The start of {words.jobs(fixed)} is fixed"
    if others := _tied_to(ticks, jobs, opening, deadline, size):
        text += f". Precedences with {words.jobs(others)} set these times"
    return Conflict(text, [*jobs.tolist(), *others])


def _tied_to(
    ticks: ShopTicks, jobs: Jobs, opening: Floats, deadline: Floats, size: Floats
) -> list[int]:
    """The chains of predecessors and of successors that narrow the jobs' windows."""
    before, after = ticks.rules.arcs.T
    follows = np.isfinite(deadline[before]) & (deadline[before] == deadline[after] - size[after])
    follows &= ~(ticks.deadline[before] <= deadline[before])
    waits = (opening[before] + size[before] >= opening[after]) & (opening[jobs].min() > 0)
    found = set[int]()
    for links in zip(before[follows], after[follows]), zip(after[waits], before[waits]):  # noqa: B905
        next_job = {int(job): int(other) for job, other in links}
        for job in jobs.tolist():
            while job in next_job:
                found.add(job := next_job.pop(job))
    return sorted(found - set(jobs.tolist()))


def among_few(engine: Engine, order: Order, most: int) -> tuple[Order, Conflict | None]:
    """Try all orders of the jobs around the first missed deadline, without the others.

    If there are no others, that may find a sequence instead, which is then returned.
    """
    ticks, deadline = _ticks(engine.problem), engine.jobs.windows()[1]
    jobs = order.astype(np.intp)
    if len(order) > most:
        bound = np.isfinite(deadline[order])
        first = int(np.argmax((engine.evaluator.completions(order) > deadline[order])[bound]))
        jobs = jobs[bound][max(0, first + 1 + most // 4 - most) :][:most]
    detours = _detours(ticks)
    if (found := _arrange(engine, jobs, detours)) is not None:
        return found if len(found) == len(order) else order, None
    for job in jobs.tolist():
        if len(jobs) > 1 and _arrange(engine, jobs[jobs != job], detours) is None:
            jobs = jobs[jobs != job]
    jobs, rules = np.sort(jobs), ticks.rules
    causes = {
        "release dates": ((ticks.release[jobs] > 0) & np.isnan(ticks.fixed[0, jobs])).any(),
        "fixed starts": not np.isnan(ticks.fixed[0, jobs]).all(),
        "precedences": np.isin(rules.arcs, jobs).all(axis=1).any(),
        "setups": ticks.stated.has_setups,
        "ban on pauses": rules.whole[jobs].any() and len(ticks.breaks),
    }
    given = listing([cause for cause, holds in causes.items() if holds])
    text = (
        "cannot be done in time" if len(jobs) == 1 else "cannot all be done in time, in any order"
    )
    text = f"{rules.words.jobs(jobs)} {text}{given and f', given the {given}'}"
    return order, Conflict(text, jobs.tolist())


def _arrange(engine: Engine, jobs: Jobs, detours: tuple[Floats, Floats]) -> Order | None:
    """An order of these jobs alone. None if there is none, and empty if that stayed open."""
    part = _ticks(engine.problem).part(jobs, None if len(jobs) == engine.jobs.n else detours)
    control = engine.aside(WORK, timed=len(jobs) > 8).part(len(jobs))
    SubsetProof(evaluator_of(part, control)).prove(MEMORY)
    engine.control.raise_pending()
    if control.best_cost < part.big_m:
        return jobs[control.best_order()].astype(np.intc)
    return None if control.bound >= part.big_m else np.zeros(0, np.intc)


def _detours(ticks: ShopTicks) -> tuple[Floats, Floats]:
    """The least time from one kind of job to another, and from the start, by way of any others."""
    first, between, kinds = ticks.changes()
    if len(first) > MOST_KINDS:
        least = np.minimum(first, between.min(axis=0))
        return least, np.broadcast_to(least, between.shape)
    table, shortest = np.vstack((between, first)), np.full(len(first), np.inf)
    np.minimum.at(shortest, kinds, ticks.p)
    for kind, duration in enumerate(shortest):
        table = np.minimum(table, table[:, kind, None] + duration + table[kind])
    return table[-1], table[:-1]
