"""How some machines' plans differ from those before them, in figures and in words."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._base.spoken import amount, counted, share
from .._core.base.types import Flags
from .._data.changes import LISTS, Name, listed
from .._data.job_table import job_names
from .._data.problem import voice_of
from .._data.revision import MARKS, Revision
from .._data.schedule import Schedule

TITLE = "Since the previous plan"
CHANGES = {field: word for field, word in MARKS.items() if field != "frozen"}
NEWLY_OUT = "Newly left out"
_COUNTED = (*CHANGES, "no_longer_late", "removed")


def marked(plan: Schedule, *fields: str) -> Flags:
    """By position: whether the job is in any of these fields of the plan's `Revision`."""
    jobs = [job for field in fields for job in getattr(plan._revision or Revision(), field)]
    return np.isin(plan.sequence, jobs)


class Differences:
    """It is false, and has nothing to say, if no plan was made from a previous one.

    `names` has the orders under each title, such as "New", and `frozen` those that are frozen.
    """

    def __init__(self, plans: Sequence[Schedule]) -> None:
        self._revised = [(plan, plan._revision) for plan in plans if plan._revision is not None]
        self._cost = sum(each.cost for each in plans)
        self.names = {LISTS[field]: self._names(field) for field in _COUNTED}
        out = {x for each in plans for x in job_names(each.problem)[each.rejected].tolist()}
        gone = self.names[LISTS["removed"]]
        self.names[LISTS["removed"]] = [x for x in gone if x not in out]
        if newly_out := [x for x in gone if x in out]:
            self.names[NEWLY_OUT] = newly_out
        self.frozen = self._names("frozen")
        costs = [x.stability_cost for _, x in self._revised if x.stability_cost is not None]
        self.searched, self.stability_cost = bool(costs), sum(costs)

    def __bool__(self) -> bool:
        return bool(self._revised)

    def _names(self, field: str) -> list[Name]:
        found: list[Name] = []
        for plan, revision in self._revised:
            jobs = list(getattr(revision, field))
            found += jobs if field == "removed" else job_names(plan.problem)[jobs].tolist()
        return found

    def counts(self, *fields: str) -> str:
        """Such as "3 new, 1 moved, 8 gone": of these fields of a `Revision`, or else of all."""
        titles = [LISTS.get(field, field) for field in fields] or list(self.names)
        return ", ".join(f"{len(self.names[x]):,} {x.lower()}" for x in titles if self.names.get(x))

    def lists(self, most: int | None) -> dict[str, str]:
        """By title: the first of the orders, if there are any."""
        return {title: listed(names, most) for title, names in self.names.items() if names}

    def freezing(self) -> tuple[str, str] | None:
        """A few words, and a sentence. None if no freeze was asked for."""
        until = next(
            (
                voice_of(x.problem).moment(y.freeze)
                for x, y in self._revised
                if y.freeze is not None
            ),
            None,
        )
        orders = counted(len(self.frozen), "order")
        if not self.frozen:
            told = f"Nothing is frozen: no order that can go first was to start before {until}."
            return None if until is None else ("None", told)
        verb, keep = ("is", "goes first") if len(self.frozen) == 1 else ("are", "keep their turn")
        if until is None:
            return orders, f"{orders} {verb} frozen, and {keep}."
        return orders, f"{orders} planned to start before {until} {verb} frozen, and {keep}."

    def stability(self, figure: Callable[[Any], str] = amount) -> tuple[str, str] | None:
        """Likewise. None if no cheaper plan was looked for."""
        if not self.searched:
            return None
        plan = "plan with this frozen part" if self.frozen else "plan"
        if not self.stability_cost:
            return "Nothing", f"Stability costs nothing: no cheaper {plan} was found."
        cheapest = self._cost - self.stability_cost
        price = f"{figure(self.stability_cost)} ({share(self.stability_cost, self._cost)})"
        return price, (
            f"Stability costs {price}: a {plan} was found that costs {figure(cheapest)}, but it "
            "moves more orders."
        )

    def sentences(self, most: int | None = 0, figure: Callable[[Any], str] = amount) -> list[str]:
        """All there is to say, with at most so many names of each kind."""
        if not self:
            return []
        lists = {} if most == 0 else self.lists(most)
        return [
            f"{TITLE}: {self.counts() or 'nothing has changed'}.",
            *(f"  {title}: {names}" for title, names in lists.items()),
            *(each[1] for each in (self.freezing(), self.stability(figure)) if each),
        ]
