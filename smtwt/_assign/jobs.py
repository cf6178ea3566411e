"""The jobs of several machines as one list, with the rules that hold across machines."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.checks import shown
from .._base.text import cell
from .._core.base.types import Flags, Floats, Order
from .._data.fields import DELAY
from .._data.infeasible import Infeasible, Words, listing
from .._data.precedences import in_order, waiting_for
from .._data.problem import Problem


class Jobs:
    """They are numbered in the order in which the machines first name them."""

    def __init__(self, problems: Mapping[Any, Problem]) -> None:
        self.labels = [cell(key) for key in problems]
        self.named = _are_named(problems)
        numbers: dict[str, int] = {}
        known: dict[int, Order] = {}
        for key, problem in problems.items():
            if id(problem) not in known:
                names = _names(key, problem)
                found = [numbers.setdefault(name, len(numbers)) for name in names]
                known[id(problem)] = np.array(found, np.intc)
        self.of_machine = [known[id(each)] for each in problems.values()]  # by its own number
        self.names, self.count = np.array(list(numbers), object), len(numbers)
        self.words = Words(self.names if self.named else None, None, None)
        distinct = {id(x): (k, x) for k, x in reversed(list(enumerate(problems.values())))}
        sources = sorted(distinct.values(), key=lambda each: each[0])
        self.rejection_cost = self._rejection_costs(sources)
        self._delays = self._precedences(sources)
        arcs = np.array(list(self._delays), np.intc).reshape(-1, 2)
        self.required: Flags = np.isnan(self.rejection_cost)
        self.required[list(waiting_for(arcs, self.required))] = True
        self.arcs, self.barred = in_order(arcs, self.count, self.words, self.required)
        self.group = components(self.count, self.arcs[self.required[self.arcs[:, 1]]])

    def _rejection_costs(self, sources: list[tuple[int, Problem]]) -> Floats:
        costs, source = np.full(self.count, np.nan), np.full(self.count, -1)
        for index, problem in sources:
            jobs = self.of_machine[index]
            own = problem._given.get("rejection_cost", np.full(len(jobs), np.nan))
            same = (own == costs[jobs]) | (np.isnan(own) & np.isnan(costs[jobs]))
            for place in np.flatnonzero((source[jobs] >= 0) & ~same)[:1].tolist():
                job = jobs[place]
                first, second = ("none" if x != x else cell(x) for x in (costs[job], own[place]))
                raise ValueError(
                    f"the rejection cost of {self.words.job(job)} is {first} on machine "
                    f"{self.labels[source[job]]}, and {second} on machine {self.labels[index]}. "
                    "A job that is left out pays once, so give it the same on each"
                )
            costs[jobs], source[jobs] = own, index
        return costs

    def _precedences(self, sources: list[tuple[int, Problem]]) -> dict[tuple[int, int], float]:
        """Those of any machine, each with its longest delay."""
        delays: dict[tuple[int, int], float] = {}
        for index, problem in sources:
            for arc, delay in _own_delays(problem, self.of_machine[index]).items():
                delays[arc] = max(delays.get(arc, 0), delay)
        return delays

    def precedences_on(self, index: int, problem: Problem) -> Floats | None:
        """Rows of before, after and delay, by the machine's numbers. It keeps its own delays."""
        jobs = self.of_machine[index]
        number = {job: own for own, job in enumerate(jobs.tolist())} if self._delays else {}
        delays = self._delays | _own_delays(problem, jobs)
        rows = [
            (number[a], number[b], x) for (a, b), x in delays.items() if {a, b} <= number.keys()
        ]
        return np.array(rows, float) if rows else None

    def narrow(self, able: Flags) -> Flags:
        """By machine and job: where each can run beside all that it must share a machine with."""
        able[:, self.barred] = False
        if len(nowhere := np.flatnonzero(self.required & ~able.any(axis=0))):
            raise Infeasible(
                f"{self.words.jobs(nowhere)} fit{'s' * (len(nowhere) == 1)} on no machine. Even "
                "alone, no shift is long enough, or a deadline or a fixed start cannot be kept",
                jobs=nowhere,
            )
        lacking = np.zeros((len(able), self.count), bool)
        for index, row in enumerate(able):
            lacking[index, self.group[~row]] = True
        common: Flags = ~lacking[:, self.group]
        for job in np.flatnonzero(self.required & ~common.any(axis=0))[:1].tolist():
            raise self._parted(np.flatnonzero(self.group == self.group[job]), able)
        return common

    def _parted(self, jobs: Any, able: Flags) -> Infeasible:
        choosy = sorted(jobs.tolist(), key=lambda job: able[:, job].sum())[:3]
        places = (listing([self.labels[k] for k in np.flatnonzero(able[:, x])]) for x in choosy)
        told = "; ".join(f"{self.words.job(x)} on {y}" for x, y in zip(choosy, places, strict=True))
        return Infeasible(
            f"{self.words.jobs(jobs)} are joined by precedences, and so must share a machine, but "
            f"have none in common. They can run as follows: {told}",
            jobs=jobs,
        )


def components(count: int, arcs: Order) -> Order:
    """By job: the lowest that the arcs join it with."""
    root: dict[int, int] = {}

    def find(job: int) -> int:
        while (up := root.get(job, job)) != job:
            root[job] = root.get(up, up)
            job = root[job]
        return job

    for arc in arcs.tolist():
        low, high = sorted(map(find, arc))
        root[high] = low
    found = np.arange(count, dtype=np.intc)
    found[list(root)] = [find(job) for job in list(root)]
    return found


def _own_delays(problem: Problem, jobs: Order) -> dict[tuple[int, int], float]:
    arcs = jobs[problem._rules.arcs]
    delays = problem._given.get(DELAY, np.zeros(len(arcs)))
    order = np.argsort(delays, kind="stable")  # of two on one arc, the longer holds
    return dict(zip(map(tuple, arcs[order].tolist()), delays[order].tolist(), strict=True))


def _are_named(problems: Mapping[Any, Problem]) -> bool:
    filled = {key: each for key, each in problems.items() if len(each)}
    bare = [key for key, each in filled.items() if each.names is None]
    if bare and (len(bare) < len(filled) or len(set(map(len, filled.values()))) > 1):
        raise ValueError(
            f"the jobs of machine {shown(bare[0])} have no names, so they cannot be matched with "
            "the others. Give every machine's jobs names, or give each machine all the jobs"
        )
    return not bare


def _names(key: Any, problem: Problem) -> list[str]:
    if problem.names is None:
        return list(map(str, range(len(problem))))
    names: list[str] = problem.names.tolist()
    if len(set(names)) < len(names):
        raise ValueError(
            f"machine {shown(key)} has the name {shown(Counter(names).most_common(1)[0][0])} "
            "twice, and jobs are matched by name. Give each its own"
        )
    return names
