"""The default method."""

from dataclasses import dataclass

from .._problem import Problem
from ._iterated import IteratedLocalSearch
from ._options import WORK, Method
from ._run import Run


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """The best that we have, on a budget that suits the problem's size."""

    name = "auto"

    def search(self, problem: Problem, run: Run) -> None:
        run._control.limit_work(WORK)
        IteratedLocalSearch(rounds=10 * len(problem)).search(problem, run)
