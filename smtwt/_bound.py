"""A lower bound without a search."""

from ._core.control import now
from ._problem import Problem, require_problem
from .solvers._iterated import Toolkit
from .solvers._options import WORK
from .solvers._run import Run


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
