"""Our best search."""

import math
from dataclasses import dataclass
from functools import cached_property

from .._base.checks import whole
from .._core.bounds.prices import Prices
from .._core.bounds.reduction import Reduction
from .._core.forms import strongest_descent
from .._core.proofs.stages import Proof, prove
from .._core.search.iterated import IteratedSearch, Rounds
from .._core.search.memetic import MemeticSearch
from .._core.search.windows import WindowedSearch
from .._data.problem import Problem
from .._run.engine import Run
from ._method import WORK, Method, option
from ._rules import offer_good_start

WINDOWS_PAY = 130  # from this many jobs, in the plain problem
BREEDING_PAYS = 200  # up to this many, in the other forms


def default_work(run: Run) -> float:
    n = run._jobs.n
    return WORK + 500 * n if run._jobs.plain else min(WORK, 3e7 + 1e5 * n * n)


class Toolkit:
    """The parts of `ils`, `exact` and `auto` for one run, each made when it is first needed."""

    def __init__(self, run: Run) -> None:
        self._run = run

    @cached_property
    def _reduction(self) -> Reduction:
        return Reduction(self._run._jobs)

    @cached_property
    def prices(self) -> Prices:
        """Gives the run a bound, and in the plain problem a good sequence."""
        prices = Prices(self._run._model, self._reduction)
        prices.solve(WORK * (10 if self._run._control.limited and self._run._jobs.plain else 0.5))
        return prices

    @cached_property
    def search(self) -> Rounds:
        jobs = self._run._jobs
        descent = strongest_descent(jobs, self._run._control)
        if jobs.plain and jobs.n >= WINDOWS_PAY:
            return WindowedSearch(descent, self.prices)
        if jobs.plain or jobs.n > BREEDING_PAYS:
            return IteratedSearch(descent)
        return MemeticSearch(descent)

    def proof(self, memory: float) -> Proof:
        run = self._run
        return prove(run._model, run._control, self._reduction, self.prices, memory)


@dataclass(frozen=True, kw_only=True)
class IteratedLocalSearch(Method):
    """Iterated dynasearch (Congram, Potts and van de Velde; Grosso, Della Croce and Tadei).

    Large problems start from time prices and are searched window by window. With setups, release
    dates or earliness, the descent moves blocks, and up to 200 jobs its local optima breed.
    An iteration is a round: one kick or crossover, and one descent.

    Parameters
    ----------
    rounds : int, optional
        By default 30n, within a few seconds' work.
    """

    name = "ils"
    _sharing = "best"

    rounds: int | None = option(None, whole, 1)

    def search(self, problem: Problem, run: Run) -> None:
        offer_good_start(run)
        search = Toolkit(run).search
        if self.rounds is None:
            run._control.limit_work(default_work(run))
        search.advance(math.inf if run._control.limited else self.rounds or 30 * len(problem))
