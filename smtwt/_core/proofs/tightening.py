"""Successive sublimation (Ibaraki and Nakamura; Tanaka and Fujikuma), on a graph of any problem.

Each round lets the paths remember a little more, so that the worst faults of the shortest ones
become impossible, and then improves the multipliers. Between rounds it tries to remember all jobs.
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

FIRST_STEP, WORTHWHILE = 0.3, 0.05  # shares of the gap, for the multipliers
FAULTS, DEMANDS = 0.5, 2  # in a round: for each job, and jobs that must be there once
FIRST_SLACK, NEARLY = 0.45, 0.92  # of the gap: for the first try, and as good as all of it
DEEPER = 1.2  # each try than the last
LARGE = 1e5  # the work of a pass, from which the first try looks at a part of the gap
GROWTH, SMALL = 4, 2e6  # bytes that a try with all jobs may take: of the graph's, and besides


class Tightening:
    def __init__(
        self, graph: ArcGraph, multipliers: Multipliers, control: Control, before: Flags,
        memory: float,
    ) -> None:  # fmt: skip
        """`before` has the precedences, by job and job."""
        self._graph, self._multipliers, self._control = graph, multipliers, control
        self._before, self._memory = before, memory
        self._free = np.ones(graph.n, bool)  # the jobs that a path may still miss or repeat
        self._slack = 0.0  # above the bound, within which the next try looks

    def prove(self, timed: Instance | None = None) -> Proof:
        """`timed` has the true times, if the graph's are rounded."""
        while (yield from self._settle()):
            yield from self._try_all(timed, GROWTH * self._graph.bytes + SMALL)
            if not (yield from self._remember_more()):
                while not (yield from self._try_all(timed, math.inf)) and self._slack >= 1:
                    pass  # with half the slack
                return "memory_limit"
        return "numbers_too_large"

    def bound(self) -> Generator[float, None, None]:
        """For a graph whose best sequence need not be the problem's."""
        while (yield from self._settle()) and self._multipliers.promise > 0:
            if not (yield from self._remember_more()):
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
        worst = np.argsort(-trouble * self._free, kind="stable")
        return list(map(int, worst[: self._free.sum()]))

    def _remember_more(self) -> Generator[float, None, bool]:
        shares: dict[bytes, float] = defaultdict(float)
        for share, path in self._multipliers.mixture():
            for fault in NgMemory.faults_of(path, self._before):
                shares[fault] += share
        faults = sorted(shares, key=lambda fault: len(fault) ** 2 / shares[fault])
        faults = faults[: int(FAULTS * max(self._graph.n, 60))]
        jobs = self._worst_jobs()[:DEMANDS]
        while (faults or jobs) and not self._control.stop_reason:
            yield 15 * self._graph.work
            recall = NgMemory(self._before)
            for job in jobs:
                recall.demand(job)
            for fault in faults:
                recall.forbid(np.frombuffer(fault, np.intc))
            size, build = self._graph.bytes, partial(split, self._graph, recall, self._multipliers)
            graph = within(self._memory - size, 12 * size, self._control, build)
            if graph is not None:
                self._graph, self._free[jobs] = graph, False
                return True
            faults, jobs = faults[: len(faults) // 3], jobs[: len(jobs) // 3]
        return False

    def _try_all(self, timed: Instance | None, memory: float) -> Generator[float, None, bool]:
        """Among the sequences ever further above the bound, while the memory is likely to do.

        False if it did not do for the first try.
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
            if growth * count > 1.5 * paths.room:
                break
            self._slack = 1 + self._slack * (
                DEEPER * DEEPER if 1000 * count < paths.room else DEEPER
            )
        return True
