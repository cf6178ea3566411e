"""A lower bound without a search."""

from .._core.base.control import now
from .._data.problem import Problem, require_problem
from .._run.engine import Engine
from ..solvers._method import WORK
from ..solvers._toolkit import Toolkit


def lower_bound(problem: Problem) -> int | float:
    """A cost that no schedule goes below, from time prices. It takes seconds at most.

    Examples
    --------
    >>> lower_bound(Problem([3, 1, 2], [2, 1, 1], [4, 2, 3]))
    3
    """
    engine = Engine(require_problem(problem), now())
    prices = Toolkit(engine).prices
    prices.sharpen(WORK / 2)
    engine.control.raise_pending()
    return problem._ticks.bound(prices.bound)
