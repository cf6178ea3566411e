"""The frozen part of a plan, as precedences: its jobs form a chain, and all others follow it.

Where a hard rule does not allow that, other jobs may come among them: those that let the frozen
part end soonest. Where it does not even allow their old order, as few as possible are thawed.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.base.rising import in_old_order
from .._core.base.types import Flags, Order
from .._core.forms import evaluator_of
from .._data.infeasible import Infeasible
from .._data.matching import NEW, Past
from .._data.precedences import waiting_for
from .._data.problem import Problem
from .._data.schedule import Schedule
from .aims import at_no_cost
from .evaluator import Evaluator

# Solves a problem briefly: from a sequence, and near the order that the ranks give. Returns None if
# it finds no plan that keeps the rules.
Trial = Callable[[Problem, Order, Order], Schedule | None]
_NONE = np.zeros(0, np.intc)


class Frozen(NamedTuple):
    jobs: Order  # in their order
    among: Order = _NONE  # the others that may come before the last of them
    thawed: Order = _NONE  # those that were to be frozen, and cannot be

    def pin(self, problem: Problem) -> Problem:
        """Raises `Infeasible` if that makes a cycle."""
        if not len(self.jobs):
            return problem
        others = np.setdiff1d(np.arange(len(problem)), np.append(self.jobs, self.among))
        before = np.append(self.jobs[:-1], np.full(len(others), self.jobs[-1]))
        arcs = np.column_stack((before, np.append(self.jobs[1:], others)))
        if (own := problem.precedences) is not None:
            arcs = np.vstack((own, np.pad(arcs, ((0, 0), (0, own.shape[1] - 2)))))
        costs = problem._given.get("rejection_cost")
        if costs is not None:
            costs = costs.copy()
            costs[self.jobs] = np.nan
        return problem.replace(precedences=arcs, rejection_cost=costs)

    def notes(self, plan: Schedule) -> list[str]:
        words, order = plan.problem._rules.words, plan.sequence
        end = np.flatnonzero(np.isin(order, self.jobs)).max(initial=0)
        notes = []
        if len(self.thawed):
            notes.append(
                f"A hard rule does not let {words.jobs(self.thawed)} stay in the frozen part."
            )
        if len(among := order[:end][~np.isin(order[:end], np.append(self.jobs, self.thawed))]):
            notes.append(f"A hard rule puts {words.jobs(among)} among the frozen jobs.")
        return notes


def frozen_jobs(problem: Problem, past: Past, freeze: float | None) -> Order:
    """A job that has to start at once is on the machine, and so leads them."""
    if freeze is None:
        return _NONE
    order, given = past.order(), problem._given
    release = given.get("release", np.zeros(len(problem)))
    frozen = order[(past.start[order] < freeze - 1e-9 * abs(freeze)) & (release[order] < freeze)]
    if "fixed_start" in given and len(frozen):
        running = np.flatnonzero(problem._ticks.working.passed(given["fixed_start"]) == 0)
        if len(running) == 1:
            frozen = np.append(running, frozen[frozen != running[0]]).astype(np.intc)
    return frozen


def settle_frozen(problem: Problem, jobs: Order, order: Order, trial: Trial) -> tuple[Frozen, Order]:
    """The frozen part that the rules allow, and a sequence that has it.

    `order` is the old one, with the new jobs. If the problem has no plan at all, nothing is frozen.
    """
    rank = np.full(len(problem), NEW, np.intc)
    rank[jobs] = np.arange(len(jobs))

    def attempt(frozen: Frozen, start: Order, soonest: bool = False) -> Schedule | None:
        try:
            pinned = frozen.pin(problem)
        except Infeasible:
            return None
        if not soonest and pinned._ticks.jobs.big_m == np.inf:
            return Schedule(pinned, _in_front(pinned, start))
        aimed = at_no_cost(pinned, int(frozen.jobs[-1]) if soonest else None)
        return trial(aimed, _in_front(pinned, start), np.full(len(problem), NEW, np.intc))

    frozen = Frozen(jobs, _with_predecessors(problem, jobs, _NONE))
    if plan := attempt(frozen, order):
        return frozen, plan._order
    everyone = np.arange(len(problem), dtype=np.intc)
    if not (plan := attempt(Frozen(jobs, everyone), order)):
        if not (plan := trial(at_no_cost(problem), order, rank)):
            return Frozen(_NONE), order
        stayed = plan._order[in_old_order(rank[plan._order])]
        frozen = Frozen(stayed, thawed=jobs[~np.isin(jobs, stayed)])
        if not len(stayed):
            return frozen, plan._order
    bound = _with_predecessors(problem, frozen.jobs, np.flatnonzero(_is_bound(problem)))
    for among in bound, everyone:
        if found := attempt(frozen._replace(among=among), plan._order, soonest=True):
            plan = found
            break
    order, end = _sent_behind(problem, plan._order, frozen.jobs)
    return frozen._replace(among=np.setdiff1d(order[:end], frozen.jobs)), order


def _in_front(pinned: Problem, order: Order) -> Order:
    """The sequence, in which each job waits for its predecessors."""
    ticks = pinned._ticks
    return ticks.running(evaluator_of(ticks.stated).repaired(ticks.permutation(order)))


def _is_bound(problem: Problem) -> Flags:
    """By job: whether a rule may keep it from coming later."""
    times = (problem._given.get(name, np.nan) for name in ("deadline", "fixed_start"))
    return np.broadcast_to(~np.isnan(np.fmin(*times)), len(problem))


def _with_predecessors(problem: Problem, frozen: Order, others: Order) -> Order:
    """The others, and all that they or the frozen jobs wait for."""
    chosen = np.isin(np.arange(len(problem)), np.append(frozen, others))
    waited_for = np.fromiter(waiting_for(problem._rules.arcs, chosen), np.intc)
    return np.append(others, waited_for).astype(np.intc)


def _sent_behind(problem: Problem, order: Order, frozen: Order) -> tuple[Order, int]:
    """After each job that can has left the frozen part. And where that part then ends."""
    line, end = Evaluator(problem, order), int(np.flatnonzero(order == frozen[-1])[0])
    for job in order[:end][~np.isin(order[:end], frozen)][::-1].tolist():
        place = line.remove(job)
        behind = np.flatnonzero(np.isfinite(line.insertion_costs(job)[end:]))
        line.insert(job, end + int(behind[0]) if len(behind) else place)
        end -= len(behind) > 0
    return line.sequence.astype(np.intc), end
