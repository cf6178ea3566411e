"""A lower bound without a proof."""

from .._core.base.control import now
from .._core.proofs.turns import try_briefly
from .._data.problem import Problem, require_problem
from .._run.engine import Engine
from ..solvers._method import WORK
from ..solvers._proving import MEMORY
from ..solvers._rules import offer_good_start
from ..solvers._toolkit import Toolkit

MOST_JOBS = 500  # beyond which time prices are all that can be had in seconds


def lower_bound(problem: Problem) -> int | float:
    """A cost that no schedule goes below. It takes seconds at most.

    Examples
    --------
    >>> lower_bound(Problem([3, 1, 2], [2, 1, 1], [4, 2, 3]))
    3
    """
    engine = Engine(require_problem(problem), now())
    tools, control, jobs = Toolkit(engine.jobs, engine.control), engine.control, engine.jobs
    tools.prices.sharpen(WORK / 2)
    bound = tools.prices.bound
    if not jobs.plain and 2 <= jobs.n <= MOST_JOBS:  # the multipliers begin at a good schedule
        offer_good_start(engine)
        control.cap_work(WORK)
        tools.search.advance(2 * jobs.n, WORK / 10)
        try_briefly(control, tools.proof(MEMORY / 4), WORK / 2)
        bound = max(bound, control.bound if control.bound < jobs.big_m else 0)
    control.raise_pending()
    return problem._ticks.bound(bound)
