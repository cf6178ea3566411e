"""What a previous plan passes on to today's list: hours, setups, costs and the machines' state."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from .._base.clock import SECONDS, moment, moment_text, seconds_from
from .._data.fields import ALL, FIELDS, LENGTH, RATE
from .._data.origin import Changeover
from .._data.problem import Problem
from .._data.schedule import Schedule
from .._words.vocabulary import alike
from .known_setups import EVERY_JOB, has_table, kinds_of, known_setups
from .running import running_job
from .settings import FOR_ALL_JOBS, Settings


class Previous:
    """`doubts` are about what its file has lost, by the keyword that would make up for it."""

    def __init__(self, plans: Sequence[Schedule], doubts: Mapping[str, str]) -> None:
        self.plans, self.doubts = list(plans), doubts
        self.first = plans[0].problem
        self._by_machine = {alike(each.problem.machine or ""): each for each in plans}

    def plan_of(self, machine: str | None) -> Schedule | None:
        """A plan without a machine's name is that of any, and the only one of any without."""
        if len(self.plans) == 1 and not (machine and self.first.machine):
            return self.plans[0]
        return self._by_machine.get(alike(machine or ""))

    def machine_of(self, job: str) -> str | None:
        """Where the job with this name ran, as `alike` spells it."""
        return next(
            (x for x, plan in self._by_machine.items() if job in plan.problem._numbers), None
        )

    def _models(self, machine: str | None) -> list[Problem]:
        """A new machine gets what all the others have in common."""
        own = self.plan_of(machine)
        return [each.problem for each in ([own] if own else self.plans)]

    def _scale(self, unit: str | None) -> float:
        """Turns its lengths of time into today's."""
        return SECONDS[self.first.unit] / SECONDS[unit] if self.first.unit and unit else 1

    def time_of(self, start: datetime | None) -> float:
        """By its own clock."""
        if not (start and self.first.start and self.first.unit):
            return 0.0
        origin = self.first.start.replace(tzinfo=self.first.start.tzinfo or start.tzinfo)
        return seconds_from(origin, start) / SECONDS[self.first.unit]

    def settle_start(self, settings: Settings) -> None:
        """Without one, it is now if the previous plan is under way, or else that plan's."""
        if (old := self.first.start) is None:
            return
        if settings.start is not None:
            settings.start = settings.start.replace(tzinfo=settings.start.tzinfo or old.tzinfo)
            return
        now = datetime.now(old.tzinfo).replace(second=0, microsecond=0)
        end = max(float(np.nanmax(each.completion, initial=0)) for each in self.plans)
        is_over = self.time_of(now) > end
        settings.start = now if self.time_of(now) > 0 and not is_over else old
        what = "the previous plan's" if settings.start is old else "now"
        other = settings.flag("start", "now" if is_over else f"{old + timedelta(1):%Y-%m-%dT%H:%M}")
        though = ", though that plan is over" if is_over else ""
        (settings.doubts if is_over else settings.notes).append(
            f"No start is given, so it is {what}, {moment_text(settings.start)}{though}. Give "
            f"another in the manner of {other}."
        )

    def calendar(self, problem: Problem) -> dict[str, Any]:
        """Its arguments, without the dates that are over."""
        calendars = [each.calendar for each in self._models(problem.machine)]
        if (first := calendars[0]) is None:
            return {}
        fields = first._arguments()
        for name in "closed", "open":
            others = [set(getattr(each, name, ())) for each in calendars[1:]]
            fields[name] = [
                span
                for span in getattr(first, name)
                if all(span in each for each in others)
                and not (problem.start and seconds_from(problem.start, moment(name, span[1])) <= 0)
            ]
        if len({x and (x.shifts, x.period, x.breaks.tobytes()) for x in calendars}) > 1:
            fields |= {"breaks": (), "period": None, "shifts": None}
        elif len(first.breaks) and (unit := first.unit or self.first.unit) and problem.unit:
            passed = self.time_of(problem.start) * self._scale(unit)
            fields |= {"breaks": first.breaks - passed, "unit": unit}
        return fields

    def has_setups(self) -> bool:
        return any(_has_labels(each.problem) for each in self.plans)

    def setups(self, machine: str | None, unit: str | None) -> dict[Changeover, float]:
        found, clashes = dict[Changeover, float](), set()
        for problem in filter(_has_labels, self._models(machine)):
            for change, time in known_setups(problem).items():
                if found.setdefault(change, time) != time:
                    clashes.add(change)
        scale = self._scale(unit)
        return {change: time * scale for change, time in found.items() if change not in clashes}

    def even_setups(self, problem: Problem) -> dict[str, float]:
        """Those that are the same for every job, as arguments of a problem."""
        old = self._models(problem.machine)[0]
        if not has_table(old) or _has_labels(old):
            return {}
        scale = self._scale(problem.unit)
        return {
            "setup" if source else "initial_setup": time * scale
            for (source, _), time in known_setups(old).items()
        }

    def costs(self, unit: str | None) -> dict[str, Any]:
        """What held for all orders, as keywords of `read` in today's unit."""
        found = {}
        for name in FOR_ALL_JOBS:
            values, field = self._values(name), FIELDS[name]
            value = values.pop() if len(values) == 1 else None
            if value is not None and value == value and value != field.missing:
                power = {RATE: -1, LENGTH: 1}.get(field.kind)
                found[name] = value * self._scale(unit) ** power if power else value
        return found

    def _values(self, name: str) -> set[Any]:
        """Those of all its orders, but for the running one, which has its own terms."""
        found: set[Any] = set()
        for problem in (each.problem for each in self.plans):
            values = getattr(problem, name)
            if FIELDS[name].scope is ALL or np.ndim(values) != 1:
                found.add(None if np.ndim(values) else values)
            else:
                running = running_job(problem)
                found.update(
                    np.unique(np.delete(values, [] if running is None else running)).tolist()
                )
        return found

    def last_job(
        self, plan: Schedule, start: datetime | None, state: Mapping[str, bool]
    ) -> int | None:
        """The job that its machine has worked on last, as far as one can tell.

        `state` says by name whether an order is finished. One that it lacks is finished or
        cancelled. Where the shop is behind the plan or ahead of it, the finished orders tell.
        """
        order, now = plan.sequence.tolist(), self.time_of(start)
        names = plan.problem.names
        finished = [None if names is None else state.get(str(names[job])) for job in order]
        begun = int(np.count_nonzero(plan.start[order] < now))
        begun = max(begun, int(running_job(plan.problem) is not None))
        while begun < len(order) and finished[begun]:
            begun += 1
        gone = [place for place in range(begun) if finished[place] is not False]
        if gone and not (gone[-1] == begun - 2 and plan.completion[order[begun - 1]] > now):
            begun = gone[-1] + 1
        return order[begun - 1] if begun else None


def _has_labels(problem: Problem) -> bool:
    return has_table(problem) and set(kinds_of(problem)[1]) != {EVERY_JOB}
