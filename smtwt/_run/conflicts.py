"""Proves that no sequence keeps the rules, by a small set of jobs that a planner can check."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.base.types import Flags, Floats, Order
from .._core.forms import evaluator_of
from .._core.proofs.labels import LabelProof
from .._core.proofs.overload import overloaded
from .._data.changeovers import before_each
from .._data.fields import DELAY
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
        reason, others = _ticks(nearest.problem).choices.why_required(self.jobs)
        message = f"no plan keeps all rules: {self.text}{reason}"
        return Infeasible(message, True, nearest, self.jobs + others)._because(self.text + reason)


def _ticks(problem: Problem) -> ShopTicks:
    assert isinstance(problem._ticks, ShopTicks)
    return problem._ticks


def _or_none(ticks: ShopTicks, times: Floats | None) -> Floats:
    return np.full(len(ticks.p), np.nan) if times is None else times


def _is_fixed(ticks: ShopTicks) -> Flags:
    return ~np.isnan(_or_none(ticks, None if ticks.fixed is None else ticks.fixed[0]))


def overload(problem: Problem) -> Conflict | None:
    """Jobs that need more time than lies between their releases and their deadlines."""
    ticks = _ticks(problem)
    earliest, deadline, size = ticks.stated.windows()
    opening, words = earliest - size, ticks.rules.words
    if ticks.choices.required is not None:
        deadline = np.where(ticks.choices.required, deadline, np.inf)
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
        and _or_none(ticks, ticks.deadline)[last] == end
        and not _is_fixed(ticks)[last]
    ):
        until = problem.deadline[last]  # which may lie in a break
    setups = " with setups" * bool(size[jobs].sum() > ticks.p[jobs].sum())
    when = f"between {words.moment(since)} and" if begin > 0 else "by"
    text = f"{words.jobs(jobs)} need{'s' * (len(jobs) == 1)} {need}{setups} {when} "
    text += f"{words.moment(until)}, and {room} {'is' if room.split()[0] == '1' else 'are'} open"
    text += words.hair(spans[0], spans[1], "{} less", spans=True)
    if begin > max(end, 0) or (begin > 0 and since > until):
        text = f"{words.jobs(jobs)} must end by {words.moment(until)}, "
        text += f"but cannot begin before {words.moment(since)}"
    if (fixed := jobs[_is_fixed(ticks)[jobs]]).size:
        text += f". The start of {words.jobs(fixed)} is fixed"
    if others := _tied_to(ticks, jobs, opening, deadline, size):
        text += f". {_links(ticks).capitalize()} with {words.jobs(others)} set these times"
        given = _or_none(ticks, problem._given.get("deadline"))
        for job in [each for each in others if np.isfinite(given[each])][:1]:
            text += f", and {words.job(job)} must end by {words.moment(given[job])}"
    return Conflict(text, [*jobs.tolist(), *others])


def _links(ticks: ShopTicks) -> str:
    return "precedences and delays" if ticks.stated.has_delays else "precedences"


def _tied_to(
    ticks: ShopTicks, jobs: Jobs, opening: Floats, deadline: Floats, size: Floats
) -> list[int]:
    """The chains of predecessors and of successors that narrow the jobs' windows."""
    before, after = ticks.rules.arcs.T
    follows = np.isfinite(deadline[before]) & (deadline[before] == deadline[after] - size[after])
    waits = opening[before] + size[before] >= opening[after]
    if ticks.stated.has_delays:  # whose length in working time depends on the breaks
        delayed = ticks._given[DELAY] > 0
        follows |= delayed & np.isfinite(deadline[after])
        waits |= delayed
    follows &= ~(_or_none(ticks, ticks.deadline)[before] <= deadline[before])
    waits &= opening[jobs].min() > 0
    found = set[int]()
    for links in zip(before[follows], after[follows]), zip(after[waits], before[waits]):  # noqa: B905
        next_job = {int(job): int(other) for job, other in links}
        for job in jobs.tolist():
            while job in next_job:
                found.add(job := next_job.pop(job))
    return sorted(found - set(jobs.tolist()))


def among_few(engine: Engine, order: Order, most: int) -> tuple[Order, Conflict | None]:
    """Try all orders of the jobs around the first broken rule, without the others.

    If there are no others, that may find a sequence instead, which is then returned.
    """
    ticks = _ticks(engine.problem)
    jobs = np.arange(engine.jobs.n) if engine.jobs.n <= most else _suspects(engine, order, most)
    detours = _detours(ticks)
    if (found := _arrange(engine, jobs, detours)) is not None:
        return found if len(jobs) == engine.jobs.n and len(found) else order, None
    for job in jobs.tolist():
        if len(jobs) > 1 and _arrange(engine, jobs[jobs != job], detours) is None:
            jobs = jobs[jobs != job]
    if ticks.choices.required is not None:
        jobs = jobs[ticks.choices.required[jobs]]
    return order, _in_no_order(ticks, np.sort(jobs))


def _suspects(engine: Engine, order: Order, most: int) -> Jobs:
    """Jobs that must run: those around the first forbidden change or missed deadline."""
    ticks, deadline = _ticks(engine.problem), engine.jobs.windows()[1]
    ends, order = engine.evaluator.completions(order), ticks.running(order)
    changes = before_each(
        len(deadline), ticks.rules.family, order, ticks.setup, ticks.initial_setup
    )
    wrong = np.isinf(changes[order])
    kept = np.isfinite(deadline[order]) | wrong.any()
    if ticks.choices.required is not None:
        kept &= ticks.choices.required[order]
    wrong |= ends > deadline[order]
    first = int(np.count_nonzero(kept[: wrong.argmax()]))
    jobs: Jobs = order[kept].astype(np.intp)
    return jobs[max(0, first + 1 + most // 4 - most) :][:most]


def _in_no_order(ticks: ShopTicks, jobs: Jobs) -> Conflict:
    rules, fixed = ticks.rules, _is_fixed(ticks)[jobs]
    timed = bool(np.isfinite(ticks.stated.windows()[1][jobs]).any())
    causes = {
        "release dates": timed and ((_or_none(ticks, ticks.release)[jobs] > 0) & ~fixed).any(),
        "fixed starts": fixed.any(),
        _links(ticks): np.isin(rules.arcs, jobs).all(axis=1).any(),
        "setups": timed and ticks.stated.has_setups,
        "forbidden changes": ticks.stated.has_forbidden,
        "ban on pauses": timed and ticks.whole[jobs].any() and len(ticks.breaks),
    }
    given = listing([cause for cause, holds in causes.items() if holds])
    done = "be done in time" if timed else "run"
    many = "both" if len(jobs) == 2 else "all"
    text = f"cannot {done}" if len(jobs) == 1 else f"cannot {many} {done}, in any order"
    text = f"{rules.words.jobs(jobs)} {text}{given and f', given the {given}'}"
    return Conflict(text, jobs.tolist())


def _arrange(engine: Engine, jobs: Jobs, detours: tuple[Floats, Floats]) -> Order | None:
    """An order of these jobs alone. None if there is none, and empty if that stayed open."""
    if not len(jobs):
        return np.zeros(0, np.intc)
    part = _ticks(engine.problem).part(jobs, None if len(jobs) == engine.jobs.n else detours)
    control = engine.aside(WORK, timed=len(jobs) > 8).part(part.size)
    LabelProof(evaluator_of(part, control)).prove(MEMORY)
    engine.control.raise_pending()
    if control.best_cost < part.big_m:
        return np.append(jobs, engine.jobs.n)[control.best_order()].astype(np.intc)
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
