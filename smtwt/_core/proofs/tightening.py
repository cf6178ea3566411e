"""Successive sublimation (Ibaraki and Nakamura; Tanaka and Fujikuma), on a graph of any problem.

Each round improves the multipliers, tries to finish the proof by enumeration, and then adds
ng-memory that forbids the worst faults (see ng_memory.pyx) of the shortest paths.
"""

import math
from collections import defaultdict
from collections.abc import Generator
from functools import partial

import numpy as np

from ..base.control import Control
from ..base.instance import Instance
from ..base.types import Flags
from ..bounds.multipliers import Multipliers
from .enumeration import Enumeration
from .graphs import ArcGraph
from .ng_memory import NgMemory
from .splitting import split
from .steps import Proof, converge, within

FIRST_STEP = 0.3  # share of the gap that the first multiplier step of a round aims to close
WORTHWHILE = 0.05  # share of the gap that a batch of steps must close for the steps to go on
FAULTS = 0.5  # faults per job that a round forbids; more would make the graph grow faster
DEMANDS = 2  # jobs that a round forces onto every path exactly once; each can double the graph
FIRST_SLACK = 0.45  # share of the gap that the first enumeration of a large graph covers
NEARLY = 0.92  # share of the gap from which an enumeration may as well cover all of it
DEEPER = 1.2  # ratio of one enumeration's slack to the last one's: small, as states multiply fast
LARGE = 1e5  # work per pass, above which a graph counts as large
GROWTH = 4  # bytes that an enumeration between rounds may take, for each byte of the graph
SMALL = 2e6  # bytes that it may take besides, so that a small graph needs no rounds


class Tightening:
    def __init__(
        self, graph: ArcGraph, multipliers: Multipliers, control: Control, before: Flags,
        memory: float,
    ) -> None:  # fmt: skip
        """`before[i, j]` says whether i must precede j, if both run."""
        self._graph, self._multipliers, self._control = graph, multipliers, control
        self._before, self._memory = before, memory
        self._free = np.ones(graph.n, bool)  # the jobs that a path may still miss or repeat
        self._required = multipliers.required().tolist()
        self._slack = 0.0  # how far above the bound the next enumeration looks

    def prove(self, timed: Instance | None = None) -> Proof:
        """`timed` is the instance with the true times, if the graph's are rounded."""
        while (yield from self._settle()):
            yield from self._enumerate(timed, GROWTH * self._graph.bytes + SMALL)
            if not (yield from self._add_ng_memory()):
                while not (yield from self._enumerate(timed, math.inf)) and self._slack >= 1:
                    pass  # each failure has halved the slack
                return "memory_limit"
        return "numbers_too_large"

    def bound(self) -> Generator[float, None, None]:
        """Only raise the bound, for a rounded graph whose best sequence need not be optimal."""
        while (yield from self._settle()) and self._multipliers.promise > 0:
            if not (yield from self._add_ng_memory()):
                return

    def _settle(self) -> Generator[float, None, bool]:
        graph, multipliers = self._graph, self._multipliers
        multipliers.restart(graph, FIRST_STEP, fresh=bool(self._free.all()))
        if exact := (
            yield from converge(multipliers, graph, self._control, graph.work, WORTHWHILE)
        ):
            multipliers.settle(graph)
        return exact and not self._control.stop_reason

    def _worst_jobs(self) -> list[int]:
        trouble = self._multipliers.troublesome() + 1e-9
        worst = np.argsort(np.where(self._free, -trouble, 0), kind="stable")
        return list(map(int, worst[: self._free.sum()]))

    def _add_ng_memory(self) -> Generator[float, None, bool]:
        """Forbid short and frequent faults, and fewer if memory is short. False if none fit."""
        shares: dict[bytes, float] = defaultdict(float)
        for share, path in self._multipliers.mixture():
            for fault in NgMemory.faults_of(path, self._before):
                shares[fault] += share
        faults = sorted(shares, key=lambda fault: len(fault) ** 2 / shares[fault])
        faults = faults[: int(FAULTS * max(self._graph.n, 60))]
        jobs = self._worst_jobs()[:DEMANDS]
        while (faults or jobs) and not self._control.stop_reason:
            yield 15 * self._graph.work
            ng_memory = NgMemory(self._before)
            for job in jobs:
                ng_memory.demand(job, self._required[job])
            for fault in faults:
                ng_memory.forbid(np.frombuffer(fault, np.intc))
            size = self._graph.bytes
            build = partial(split, self._graph, ng_memory, self._multipliers)
            graph = within(self._memory - size, 12 * size, self._control, build)
            if graph is not None:
                self._graph, self._free[jobs] = graph, False
                return True
            faults, jobs = faults[: len(faults) // 3], jobs[: len(jobs) // 3]
        return False

    def _enumerate(self, timed: Instance | None, memory: float) -> Generator[float, None, bool]:
        """Enumerate the sequences ever further above the bound, while the states are likely to fit.

        False if even the first enumeration ran out of memory.
        """
        graph, multipliers, count = self._graph, self._multipliers, 0
        if self._control.stop_reason:
            return True
        yield 5 * graph.work
        memory = min(memory, self._memory - graph.bytes)
        paths = Enumeration(graph, multipliers, self._before, memory, timed)
        if self._slack == 0:
            self._slack = multipliers.gap(graph) * (FIRST_SLACK if graph.work > LARGE else 1)
        while not self._control.stop_reason:
            yield 2 * graph.work + 1000 * count
            if self._slack > NEARLY * multipliers.gap(graph):
                self._slack = multipliers.gap(graph)
            if not paths.run(self._slack):
                self._slack /= DEEPER if count else 2
                return count > 0
            growth, count = paths.count / max(count or paths.count, 1000), paths.count
            if growth * count > 1.5 * paths.capacity:
                break
            self._slack = 1 + self._slack * (
                DEEPER * DEEPER if 1000 * count < paths.capacity else DEEPER
            )
        return True
