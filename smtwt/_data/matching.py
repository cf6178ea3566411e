"""Finds the jobs of some problems in the plans that came before them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import shown
from .._base.clock import SECONDS, moment_text, seconds_from
from .._base.doubts import warn
from .._core.base.types import Flags, Floats, Order
from .._words.vocabulary import alike
from .job_table import job_names
from .problem import Problem
from .schedule import Schedule

NEW, LEFT_OUT, ELSEWHERE = -1, -2, -3  # in place of a rank
Key = tuple[str, str]  # a job's machine, if that is needed to tell it from others, and its name


class Past(NamedTuple):
    """By job of one problem: what the previous plan did with it."""

    rank: Order  # its place on this machine; or it is NEW, was LEFT_OUT, or ran ELSEWHERE
    start: Floats  # by this problem's clock. NaN if it did not run
    late: Flags

    def order(self) -> Order:
        """The jobs that ran on this machine, as they ran."""
        jobs = np.flatnonzero(self.rank >= 0).astype(np.intc)
        return jobs[np.argsort(self.rank[jobs])]


def past_of(plan: Schedule, count: int) -> Past:
    """For so many jobs, of which the plan's own come first."""
    past, own = _all_new(count), len(plan.problem)
    past.rank[:own], past.start[:own], past.late[:own] = LEFT_OUT, plan.start, plan.tardiness > 0
    past.rank[plan.sequence] = np.arange(len(plan.sequence))
    return past


def _all_new(count: int) -> Past:
    return Past(np.full(count, NEW, np.intc), np.full(count, np.nan), np.zeros(count, bool))


def unpacked(plans: Any) -> Any:
    """An assignment's results, or a dict's values, as a list. Anything else stays as it is."""
    plans = getattr(plans, "results", plans)
    return list(plans.values()) if isinstance(plans, Mapping) and plans else plans


def as_plans(name: str, plans: Any) -> list[Schedule]:
    """One for each machine, from one plan, a list of them, or an assignment."""
    listed = unpacked(plans)
    listed = listed if isinstance(listed, list | tuple) else [listed]
    if not listed or not all(isinstance(each, Schedule) for each in listed):
        hint = " smtwt.read_plan reads a saved one." if isinstance(plans, str | PathLike) else ""
        raise TypeError(f"{name} must be a Result or a Schedule, got {shown(plans)}.{hint}")
    return list(listed)


def lead(problem: Problem, earlier: Problem) -> float:
    """The seconds by which a problem's time 0 is after that of another."""
    if problem.start is None or earlier.start is None:
        return 0.0
    zone = earlier.start.tzinfo or problem.start.tzinfo
    return seconds_from(earlier.start.replace(tzinfo=zone), problem.start)


def by_clock_of(problem: Problem, earlier: Problem, times: Floats) -> Floats:
    """The earlier problem's times, as this one counts them."""
    if problem.unit is None or earlier.unit is None:
        return times.astype(float)
    seconds = times * float(SECONDS[earlier.unit]) - lead(problem, earlier)
    return seconds / SECONDS[problem.unit]


class Matching:
    """Jobs are matched by name, or by position where there are no names.

    If a name stands on several machines of one side, it is a job of its own on each.
    `roles` are what messages call the two sides.
    """

    def __init__(
        self,
        plans: Sequence[Schedule],
        problems: Sequence[Problem],
        roles: tuple[str, str] = ("the previous plan", "today's list"),
    ) -> None:
        """If the problems are pooled, a name in several is one job that may run on any."""
        self.plans, self.problems, self._roles = plans, problems, roles
        earlier = [each.problem for each in plans]
        _require_names(earlier, problems, roles)
        self._alone = len(plans) == len(problems) == 1
        old, new = _names(earlier, roles[0]), _names(problems, roles[1])
        self._by_machine = _repeats(old) or (_repeats(new) and not problems[0]._pooled)
        self.old_keys, self.new_keys = self._keys(earlier, old), self._keys(problems, new)
        self._found = {
            key: (machine, job)
            for machine, keys in enumerate(self.old_keys)
            for job, key in enumerate(keys)
        }

    def machine_of(self, problems: Sequence[Problem], index: int) -> str:
        return "" if self._alone else alike(problems[index].machine or str(index + 1))

    def _keys(self, problems: Sequence[Problem], names: list[list[str]]) -> list[list[Key]]:
        owners = [self.machine_of(problems, k) * self._by_machine for k in range(len(problems))]
        return [[(owner, x) for x in own] for owner, own in zip(owners, names, strict=True)]

    def past(self, index: int) -> Past:
        """Of one of the problems."""
        problem, earlier = self.problems[index], [each.problem for each in self.plans]
        found = [self._found.get(key, (-1, 0)) for key in self.new_keys[index]]
        machines, numbers = np.array(found, np.intp).reshape(-1, 2).T
        past, here = _all_new(len(problem)), self.machine_of(self.problems, index)
        for machine in np.unique(machines[machines >= 0]).tolist():
            plan, own = self.plans[machine], machines == machine
            rank, start, late = (x[numbers[own]] for x in past_of(plan, len(plan.problem)))
            if self.machine_of(earlier, machine) != here:
                rank[rank >= 0] = ELSEWHERE
            past.rank[own], past.late[own] = rank, late
            past.start[own] = by_clock_of(problem, plan.problem, start)
        return past

    def require_sequel(self) -> None:
        """Refuse plans that cannot be the previous ones."""
        old, new = self._roles
        keys = [key for each in self.new_keys for key in each]
        if keys and self._found and not any(key in self._found for key in keys):
            first, other = next(iter(self._found))[1], keys[0][1]
            raise ValueError(
                f"{old} shares no job with {new}: the one begins with {shown(first)}, and the "
                f"other with {shown(other)}. If all jobs are new, plan without it"
            )
        problem, earlier = self.problems[0], self.plans[0].problem
        if (ahead := -lead(problem, earlier)) > 0 and problem.start and earlier.start:
            text = (
                f"{old} lies in the future: it begins at {moment_text(earlier.start)}, and {new} "
                f"at {moment_text(problem.start)}"
            )
            if ahead >= SECONDS["days"]:
                raise ValueError(text)
            warn(f"{text[0].upper()}{text[1:]}.")  # the machine may be free sooner than was thought


def _require_names(
    earlier: Sequence[Problem], problems: Sequence[Problem], roles: tuple[str, str]
) -> None:
    """A table that was saved without names has the jobs' numbers in their place."""
    sides = [[each for each in side if len(each)] for side in (earlier, problems)]
    for side, role, others, other_role in zip(sides, roles, sides[::-1], roles[::-1], strict=True):
        if any(each.names is None for each in side):
            for other in (each for each in others if each.names is not None):
                if set(job_names(other)) != set(map(str, range(len(other)))):
                    raise ValueError(
                        f"the jobs of {other_role} have names, and those of {role} have none, so "
                        "they cannot be matched"
                    )


def _names(problems: Sequence[Problem], role: str) -> list[list[str]]:
    found = [list(map(str, job_names(each).tolist())) for each in problems]
    for names in (each for each in found if len(set(each)) < len(each)):
        raise ValueError(
            f"{role} has the name {shown(Counter(names).most_common(1)[0][0])} twice, and jobs are "
            "matched by name. Give each its own"
        )
    return found


def _repeats(names: list[list[str]]) -> bool:
    return len(names) > 1 and len({x for own in names for x in own}) < sum(map(len, names))
