"""The sequence that a rolling horizon works on, and what a window inherits from the other jobs."""

import numpy as np

from ..base.instance import Instance
from ..base.types import Flags, Floats, Order
from ..base.variants import Arguments
from ..evaluators.evaluator import Evaluator
from . import outlook


class Draft:
    """All jobs in one order that keeps the precedences, with no divider.

    A rejected job stands where it is due, so that the window that reaches that time can take it.
    """

    def __init__(self, evaluator: Evaluator, permutation: Order) -> None:
        jobs = self._jobs = evaluator.jobs
        ends = evaluator.completions(permutation)
        self.order, self.runs = permutation, np.zeros(jobs.n, bool)
        self.runs[permutation[: len(ends)]] = True
        self.ends: Floats = np.clip(jobs.due_dates(), *jobs.windows()[:2])  # by job
        self.ends[permutation[: len(ends)]] = ends
        if jobs.has_optional:
            order = np.delete(permutation, len(ends))
            self.order = evaluator.repaired(order[np.argsort(self.ends[order], kind="stable")])

    def running(self, first: int = 0, end: int | None = None) -> Order:
        jobs = self.order[first:end]
        return jobs[self.runs[jobs]] if self._jobs.has_optional else jobs

    def last_before(self, position: int) -> int:
        """The last job that runs, or -1."""
        jobs = self.running(0, position)
        return int(jobs[-1]) if len(jobs) else -1

    def length(self, end: int | None = None) -> float:
        """When the jobs before this position are done."""
        return float(self.ends[self.running(0, end)].max(initial=0))

    def permutation(self) -> Order:
        return with_divider(self._jobs, self.order, self.runs[self.order])

    def take(self, first: int, window: Order, solved: "Draft", start: float) -> None:
        """Put in a window's solution, whose times count from `start`."""
        self.order[first : first + len(window)] = window[solved.order]
        self.runs[window], self.ends[window] = solved.runs, start + solved.ends

    def joined(self, other: "Draft", first: int, end: int) -> Order:
        """The permutation in which a stretch of the other takes the places that its jobs have."""
        stretch, order, runs = other.order[first:end], self.order.copy(), self.runs.copy()
        taken = np.zeros(len(order), bool)
        taken[stretch] = True
        order[taken[order]], runs[stretch] = stretch, other.runs[stretch]
        return with_divider(self._jobs, order, runs[order])

    def seen_from(self, first: int, end: int, given: Arguments) -> Arguments:
        """The arguments of the whole, with what the jobs outside this window demand of it."""
        jobs, given = self._jobs, given.copy()
        if jobs.has_optional and jobs.arcs:
            self._bind(self.order[first:end], given)
        if jobs.coupled:
            ends, fixed = np.full(jobs.n, -1.0), self.running(0, first)
            ends[fixed] = self.ends[fixed]
            given["release"], worst = outlook.legacy(jobs, ends)
            if jobs.max_tardiness_rate:
                given["max_tardiness"] = jobs.max_tardiness_rate, given["max_tardiness"][1] + worst
        return given

    def _bind(self, window: Order, given: Arguments) -> None:
        """A job must run if a successor outside does, and cannot if a predecessor does not."""
        inside, (before, after) = np.zeros(self._jobs.n, bool), given["precedences"].T
        inside[window] = True
        given["deadline"] = given["deadline"].copy()
        given["deadline"][after[~(inside | self.runs)[before]]] = -1
        needed, arcs = self.runs & ~inside, inside[before]
        before, after = before[arcs], after[arcs]
        while len(more := before[needed[after] & ~needed[before]]):
            needed[more] = True
        given["rejection"] = np.where(needed, np.inf, given["rejection"])


def with_divider(jobs: Instance, order: Order, runs: Flags) -> Order:
    """The permutation in which these of the jobs run. `runs` is by position."""
    if not jobs.has_optional:
        return order
    return np.concatenate((order[runs], [jobs.n], order[~runs]), dtype=np.intc)
