"""A problem's fields that are not numbers, and which of its jobs must run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.base.digits import first_outside, greatest, has_numbers
from .._core.base.types import Flags, Floats, Order
from .calendar import Calendar
from .fields import FIELDS, NUMBERS, SINCE_VERSION_2
from .infeasible import Infeasible, Words
from .precedences import in_order, waiting_for

_NUMBERS = {name for name in SINCE_VERSION_2 if name in NUMBERS}
_ZERO_IS_NONE = {name for name in _NUMBERS if not FIELDS[name].missing}
SETUPS = "setup", "initial_setup"


class Rules(NamedTuple):
    family: Order | None = None
    arcs: Order = np.zeros((0, 2), np.intc)
    whole: Flags | None = None  # by job: it may not pause
    calendar: Calendar | None = None
    words: Words = Words(None, None, None)
    first_points: NDArray[np.intp] | None = None  # by job, where its cost curve begins
    setups_wait: bool = False  # for their jobs' releases


NO_RULES = Rules()


def forbids(setups: Floats) -> bool:
    return first_outside(setups.reshape(-1), 0, 2.0**53) >= 0


def has_rules(given: dict[str, Floats], rules: Rules) -> bool:
    """Whether the options go beyond what `Ticks` can hold."""
    if rules.calendar is not None or len(rules.arcs) or len(given.get("cost_curve", ())):
        return True
    for name in given:
        if name in _NUMBERS and (greatest if name in _ZERO_IS_NONE else has_numbers)(given[name]):
            return True
    setups = [given[name] for name in SETUPS if name in given]
    waits = bool(rules.setups_wait and setups and greatest(given.get("release")))
    return waits or any(map(forbids, setups))


class Choices:
    """Which jobs must run, and which cannot.

    `arcs` are the precedences that others do not imply. `required` is None if all jobs are.
    If they are `pooled`, none is, since each may run on another machine.
    """

    def __init__(self, given: dict[str, Floats], rules: Rules, pooled: bool = False) -> None:
        self.arcs, self.words = rules.arcs, rules.words
        self.required: Flags | None = None
        self.barred: list[int] = []
        self._waiting: dict[int, int] = {}
        if pooled:
            self.required = np.zeros(len(given["p"]), bool)
        elif "rejection_cost" in given:
            self.required = np.isnan(given["rejection_cost"])
        if not len(rules.arcs):
            return
        if self.required is not None:
            self._waiting = waiting_for(rules.arcs, self.required)
            self.required[list(self._waiting)] = True
        self.arcs, self.barred = in_order(rules.arcs, len(given["p"]), rules.words, self.required)

    def bar(self, jobs: NDArray[np.intp]) -> NDArray[np.intp]:
        """These jobs cannot run. Returns those that must."""
        if self.required is None:
            return jobs
        self.barred += jobs[~self.required[jobs]].tolist()
        return jobs[self.required[jobs]]

    def impossible(self, cause: str, jobs: list[int]) -> Infeasible:
        reason, others = self.why_required(jobs)
        return Infeasible(cause + reason, jobs=jobs + others)

    def why_required(self, jobs: list[int]) -> tuple[str, list[int]]:
        """A sentence on those that have a rejection cost in vain, and the jobs that it adds."""
        for job in (each for each in jobs if each in self._waiting):
            name, other = self.words.job(job), self.words.job(self._waiting[job])
            text = f". Since {other} must run and waits for it, {name} cannot be left out"
            return text, [each for each in [self._waiting[job]] if each not in jobs]
        return "", []
