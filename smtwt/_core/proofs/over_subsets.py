"""Tries the dynamic programmes over subsets, each time with more work or a better bound."""

import math
from collections.abc import Generator

from ..bounds.time_indexed import TimeIndexed
from ..evaluators.evaluator import Evaluator
from .labels import MOST_JOBS, LabelProof
from .subsets import SubsetProof

FEW = 5e6  # work up to which a programme is quicker than a grid
GROWTH = 8  # the ratio of the work for one attempt with labels to that for the last


class OverSubsets:
    def __init__(self, evaluator: Evaluator, memory: float) -> None:
        self._evaluator, self._memory, jobs = evaluator, memory, evaluator.jobs
        self._paths: TimeIndexed | None = None
        self._allowed = FEW  # for the next attempt with labels
        self.takes_paths = jobs.regular and not jobs.coupled and jobs.n <= MOST_JOBS

    def bound_by(self, paths: TimeIndexed) -> float:
        """Returns the bytes that they take."""
        size = TimeIndexed.bytes_for(paths.grid, lean=True)
        self._paths, self._allowed, self._memory = paths, GROWTH * FEW, self._memory - size
        return size

    def attempt(self, work: float) -> Generator[float, None, None]:
        """No step takes more than so much work."""
        if not self._evaluator.jobs.regular:
            subsets = SubsetProof(self._evaluator)
            if subsets.work(self._memory) <= work:
                yield subsets.work(self._memory)
                subsets.prove(self._memory)
        elif self._evaluator.jobs.n <= MOST_JOBS:  # rules and bounds may leave few of the subsets
            while self._allowed <= work:
                yield self._allowed
                proof = LabelProof(self._evaluator, paths=self._paths)
                lacked = proof.prove(self._memory, self._allowed)
                self._allowed *= GROWTH if lacked == "work" else math.inf
