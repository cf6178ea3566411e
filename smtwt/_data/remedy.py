"""The sentences on what it would take to have a job on time, or to run one that is left out."""

from typing import NamedTuple

import numpy as np

from .._base.spoken import amount, counted, share
from .._base.text import shortened
from .columns import PART_NAMES
from .infeasible import Infeasible, listing
from .result import Result
from .schedule import Schedule
from .telling import Telling, indented

LONGEST_NAME = 30  # in the list of orders that slip
_NOT_BY_WEIGHT = "curves", "max_tardiness", "rejections"  # parts of the cost


class Effects(NamedTuple):
    """Of a promise for one job on the others."""

    slips: dict[int, int | float]
    displaced: tuple[int, ...]
    admitted: tuple[int, ...]


def slips_between(old: Schedule, new: Schedule) -> dict[int, int | float]:
    """How much more tardy each job is that runs in both. The new plan may have more jobs."""
    ticks, count = new.problem._ticks, len(old.problem)
    kept = new.sequence[np.isin(new.sequence, old.sequence)]
    later = new.tardiness[:count] - old.tardiness
    slipping = kept[later[kept] > ticks.slack(new._timing.completion) + ticks.drift]
    return {job: later[job].item() for job in slipping.tolist()}


def effects(old: Schedule, new: Schedule, job: int) -> Effects:
    is_new = np.isin(new.sequence, old.rejected)
    return Effects(
        slips_between(old, new),
        tuple(old.sequence[np.isin(old.sequence, new.rejected)].tolist()),
        tuple(other for other in new.sequence[is_new].tolist() if other != job),
    )


class _Aim(NamedTuple):
    state: str  # as in "it can be ..."
    plan: str  # as in "a plan that ..."
    premise: str
    act: str
    hopeless: str


_ON_TIME = _Aim(
    "on time",
    "has it on time",
    "With its due date as a deadline",
    "having it on time",
    "every order of the jobs breaks a rule",
)
_TAKEN = _Aim(
    "taken", "takes it", "If it had to run", "taking it", "every plan with it breaks a rule"
)


class Remedy(Telling):
    @property
    def _aim(self) -> _Aim:
        return _TAKEN if self._left_out else _ON_TIME

    def refusal(self, error: Infeasible) -> list[str]:
        aim = self._aim
        if not error.proved:
            return [f"No plan was found that {aim.plan}. There may be one: allow more time."]
        if error._cause is None:
            return [f"It cannot be {aim.state}: {aim.hopeless}."]
        return [f"It cannot be {aim.state}. {aim.premise}, {error._cause.rstrip('.')}."]

    def offer(
        self, new: Result, best: Schedule, moved: Effects
    ) -> tuple[list[str], list[str], list[str]]:
        """The lines before those of the orders that lose, those, and the lines after them."""
        old, lines = self._plan, [*self._price(new, best), *self._parts(new)]
        gaining = new.tardiness < old.tardiness
        gaining[[self._job, *moved.displaced]] = False
        after = self._admitted(new, moved.admitted)
        if gaining.any():
            after.append(f"{counted(int(gaining.sum()), 'other order')} would be less late.")
        if not moved.slips and not moved.displaced:
            who = "order of this plan" if moved.admitted else "other order"
            fate = "late" if self._problem.rejection_cost is None else "left out, or late"
            return [*lines, f"No {who} would be {fate} by more than it is now."], [], after
        fates = {"be left out in its place": moved.displaced, "slip": moved.slips}
        title = ", and ".join(
            f"{counted(len(jobs), 'order')} would {fate}" for fate, jobs in fates.items() if jobs
        )
        return [*lines, f"{title}:"], self._losers(new, moved), after

    def _state(self, plan: Schedule, job: int) -> str:
        if np.isnan(plan.start[job]):
            return f"left out, which costs {amount(plan._job_costs['rejections'][job])}"
        if np.isnan(self._problem.d[job]):
            return "planned"
        return f"{self._lateness(plan.tardiness[job])} late" if plan.tardiness[job] else "on time"

    def _losers(self, new: Result, moved: Effects) -> list[str]:
        problem = self._problem
        dearest = sorted(moved.displaced, key=lambda x: -problem._given["rejection_cost"][x])
        worst = sorted(moved.slips, key=lambda x: -moved.slips[x] * problem.w[x])
        rows = [
            (shortened(self._words.job(other), LONGEST_NAME), self._loss(new, other, moved))
            for other in dearest + worst
        ]
        return indented(rows)

    def _loss(self, new: Result, job: int, moved: Effects) -> str:
        before, after = self._state(self._plan, job), self._state(new, job)
        if before == after:  # as they are rounded
            return f"from {before} to {self._lateness(moved.slips[job])} more"
        return f"from {before} to {after}"

    def _admitted(self, new: Result, jobs: tuple[int, ...]) -> list[str]:
        if not jobs:
            return []
        late = int(np.count_nonzero(new.tardiness[list(jobs)]))
        how = "" if not late else ", late" if late == len(jobs) else f", {late:,} of them late"
        return [
            f"{counted(len(jobs), 'more order')} would be taken{how}: {self._words.jobs(jobs)}."
        ]

    def _outcome(self, new: Result) -> str:
        job, voice, order = self._job, self._voice, new.sequence.tolist()
        ends = voice.at(new.completion[job], True)
        if not self._left_out:
            return f"It can be on time, and end {ends}."
        place = order.index(job)
        before, after = (
            self._words.jobs(each) for each in (order[:place][-1:], order[place + 1 :][:1])
        )
        if before and after:
            where = f"between {before} and {after}"
        else:
            where = f"last, after {before}" if before else f"first, before {after}"
        where = where if len(order) > 1 else "alone"
        state = "" if np.isnan(self._problem.d[job]) else f", {self._state(new, job)}"
        starts = voice.at(new.start[job])
        return f"It can be taken. It would run {where}: it starts {starts}, and ends {ends}{state}."

    def _price(self, new: Result, best: Schedule) -> list[str]:
        """`best` is the cheapest plan known, whatever becomes of the job."""
        old, lead = self._plan, self._outcome(new)
        noise, extra = 1e-9 * old.cost, new.cost - old.cost
        totals = f"{amount(new.cost)} instead of {amount(old.cost)}"
        proved = new.optimal and isinstance(best, Result) and best.optimal
        if best.cost < old.cost - noise:
            own = new.cost - best.cost
            own_cost = f"{'' if proved else 'about '}{amount(own)}" if own > noise else "nothing"
            return [
                f"{lead} That plan costs {totals}.",
                f"The search also found that {amount(old.cost - best.cost)} can be saved in any "
                f"case. Against that, {self._aim.act} costs {own_cost}.",
            ]
        if extra <= noise:
            return [f"{lead} That costs nothing more."]
        percent = f" ({share(extra, old.cost)})" if old.cost else ""
        sure = "No such plan costs less." if proved else "That is as exact as the search."
        return [f"{lead} That costs {amount(extra)} more{percent}: {totals}. {sure}"]

    def _parts(self, new: Result) -> list[str]:
        """Where there are costs that the orders which slip do not account for."""
        old, parts = self._plan.cost_parts, new.cost_parts
        noise = 1e-9 * max(new.cost, self._plan.cost)
        moves = [
            f"{amount(abs(change))} {'more' if change > 0 else 'less'} for {PART_NAMES[name]}"
            for name in old
            if abs(change := parts[name] - old[name]) > noise
        ]
        itemised = moves and not old.keys().isdisjoint(_NOT_BY_WEIGHT)
        return [f"The new plan pays {listing(moves)}."] if itemised else []
