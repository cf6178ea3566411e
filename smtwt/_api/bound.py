"""A lower bound without a search."""

from .._core.base.control import now
from .._data.problem import Problem, require_problem
from .._run.engine import Run
from ..solvers._iterated import Toolkit
from ..solvers._method import WORK


def lower_bound(problem: Problem) -> int | float:
    """A cost that no schedule goes below, from time prices. It takes seconds at most.

    Examples
    --------
    >>> lower_bound(Problem([3, 1, 2], [2, 1, 1], [4, 2, 3]))
    3
    """
    run = Run(require_problem(problem), now())
    prices = Toolkit(run).prices
    prices.sharpen(WORK / 2)
    run._control.raise_pending()
    return problem._ticks.bound(prices.bound)
