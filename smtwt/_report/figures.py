"""What a planner is asked about a plan, in figures and in words. Several machines add up."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._base.spoken import amount, counted, share
from .._core.data.audit import FAULTS
from .._core.forms import evaluator_of
from .._data.columns import PART_NAMES
from .._data.infeasible import Infeasible
from .._data.machine_time import MachineTime, Use
from .._data.problem import voice_of
from .._data.result import USELESS_GAP, Result, joint_bound
from .._data.revision import reservation
from .._data.schedule import Schedule, job_counts
from .differences import Differences

_OF_LATENESS = "lateness", "penalties", "curves", "max_tardiness"  # parts of the cost
_FAULTS = {
    "miss deadlines or fixed starts": {"deadline", "fixed start"},
    "need a forbidden changeover": {"forbidden"},
}


def on_one_clock(plans: Sequence[Schedule]) -> bool:
    return len({(each.problem.start, each.problem.unit) for each in plans}) == 1


def require_one_clock(plans: Sequence[Schedule]) -> None:
    if not on_one_clock(plans):
        raise ValueError("plans that are shown together must have the same start and unit")


def dearest_late(plan: Schedule, count: int) -> list[int]:
    """The positions of the jobs that cost most by being late."""
    parts = (each for name, each in plan._job_costs.items() if name in _OF_LATENESS)
    costs = np.sum(list(parts), axis=0)[plan.sequence]
    late = np.flatnonzero(plan.tardiness[plan.sequence] > 0)
    return list(map(int, late[np.argsort(-costs[late], kind="stable")[:count]]))


class Baseline(NamedTuple):
    """An order that the shop could have run without a search."""

    name: str
    cost: float
    late: int
    broken: int  # rules
    faults: set[str]  # their kinds, as the audit names them


class Figures:
    def __init__(self, plans: Sequence[Schedule]) -> None:
        require_one_clock(plans)
        self.plans, self.times = plans, [MachineTime(each) for each in plans]
        self.voice, self.differences = voice_of(plans[0].problem), Differences(plans)
        self.joint = joint_bound(plans)
        self.is_split = not self.joint and (len(plans) > 1 or bool(getattr(plans[0], "_joint", 0)))
        self.cost, self.count = sum(x.cost for x in plans), sum(len(x.problem) for x in plans)
        self.left_out = sum(len(each.rejected) for each in plans)
        self.running = self.count - self.left_out
        self.optional = any(each.problem.rejection_cost is not None for each in plans)
        tardiness = np.concatenate([each.tardiness for each in plans])
        self.late, self.longest = int(np.count_nonzero(tardiness)), float(tardiness.max(initial=0))
        self.changes = sum(int(np.count_nonzero(each.setup)) for each in self.times)
        self.use = Use(*np.sum([each.use(0, each.last) for each in self.times], axis=0).tolist())
        self.open = self.use.work + self.use.setups + self.use.idle
        self.last = max(each.last for each in self.times)
        self.violations = [text for each in plans for text in each.violations]
        doubts = dict.fromkeys(x for each in plans for x in each.problem.doubts)
        notes = dict.fromkeys(x for each in plans for x in each.problem.notes)
        self.doubts, self.notes = list(doubts), [each for each in notes if each not in doubts]
        parts = [each.cost_parts for each in plans]
        totals = {name: sum(each.get(name, 0) for each in parts) for name in PART_NAMES}
        self.parts = {name: total for name, total in totals.items() if total}

    @cached_property
    def bound(self) -> float | None:
        if self.joint:
            return self.joint.lower_bound
        bounds = [each.lower_bound if isinstance(each, Result) else None for each in self.plans]
        return None if None in bounds else sum(each or 0 for each in bounds)

    @cached_property
    def baselines(self) -> list[Baseline]:
        found: list[Baseline] = []
        if self.violations:
            return found
        for name, by_date in ("the list's own order", False), ("due-date order", True):
            runs = [_baseline(each, by_date) for each in self.plans]
            late = sum(int(np.count_nonzero(each.tardiness)) for each in runs)
            cost, broken = sum(x.cost for x in runs), sum(len(x.violations) for x in runs)
            faults = {FAULTS[x[0]] for run in runs if run.violations for x in run._checked.faults}
            found.append(Baseline(name, cost, late, broken, faults))
        return found

    def quality(self) -> tuple[str, str]:
        """A few words, and a sentence."""
        results = [each for each in self.plans if isinstance(each, Result)]
        if self.violations:
            return "Cannot be run", f"It breaks {counted(len(self.violations), 'rule')}."
        frozen, paid = self.differences.frozen, self.differences.stability_cost
        none = "No plan with this frozen part" if frozen else "No plan that keeps the rules"
        given = ", given what is frozen" if frozen else ""
        if self.is_split:
            given += " and this split" if frozen else ", for this split"
            none += (
                " and each order on its present machine"
                if frozen
                else ", with each order on its present machine,"
            )
        elif self.joint:
            none += ", on any machines,"
        if not self.cost:
            return "Proved optimal", "No plan that keeps the rules costs less."
        proved = sum(each.optimal for each in results) == len(self.plans)
        if self.joint.optimal if self.joint else proved:
            return f"Proved optimal{given}", f"{none} costs less."
        if len(results) < len(self.plans):
            return "Order as given", "It is costed as it stands, and a cheaper one may exist."
        if self.bound is None or self.cost - self.bound > USELESS_GAP * self.cost:
            if paid:
                return "Close to the previous plan", "A cheaper one was found, but no useful bound."
            return "Best plan found", "There is no useful bound, so a cheaper plan may exist."
        most = self.cost - self.bound
        told = f"{none} costs less than {amount(self.bound)}."
        if paid and most - paid <= 1e-9 * self.cost:
            told += " The rest is paid for stability."
            return f"Optimal but for stability{given}", told
        if paid:
            told += f" Of the difference, {amount(paid)} is paid for stability."
        return f"At most {share(most, self.cost)} left to save{given}", told

    def saving(self, baseline: Baseline) -> tuple[str, str]:
        """Likewise."""
        lead, saved = baseline.name.capitalize(), baseline.cost - self.cost
        if self.optional:
            lead += ", with no order left out,"
        if baseline.broken:
            broken = counted(baseline.broken, "broken rule")
            faults = [text for text, kinds in _FAULTS.items() if kinds & baseline.faults]
            return f"Avoids {broken}", f"{lead} would {', and '.join(faults) or 'break them'}."
        told = f"{lead} costs {amount(baseline.cost)}, with {counted(baseline.late, 'late order')}."
        told += " Nothing is frozen in it." if self.differences.frozen else ""
        if saved < -1e-9 * self.cost:
            return f"Costs {amount(-saved)} more", told
        if saved <= 1e-9 * self.cost:
            return "Saves nothing", told
        return f"Saves {amount(saved)} ({share(saved, baseline.cost)})", told

    def headline(self) -> str:
        if len(self.plans) == 1:
            return self.plans[0]._headline(amount)
        quality = self.quality()[0].lower()
        jobs = job_counts(self.late, self.left_out, self.count, amount)
        price = reservation(0, self.differences.stability_cost, amount)
        return f"All {len(self.plans)} machines: cost {amount(self.cost)}, {jobs}, {quality}{price}"


def _baseline(plan: Schedule, by_date: bool) -> Schedule:
    """Every job runs, and one that comes before a predecessor waits for it."""
    problem, ticks = plan.problem, plan.problem._ticks
    order = np.argsort(problem._given["d"], kind="stable") if by_date else np.arange(len(problem))
    repaired = evaluator_of(ticks.stated).repaired(ticks.permutation(order.astype(np.intc)))
    try:
        return Schedule(problem, ticks.running(repaired))
    except Infeasible as error:
        nearest: Schedule = error.result
        return nearest
