"""Our best search."""

from dataclasses import dataclass

from .._checks import LARGEST_COUNT, whole
from .._core.forms import strongest_descent
from .._core.iterated import iterated_search
from .._core.memetic import Memetic
from .._problem import Problem
from ._options import WORK, Method, option
from ._rules import offer_good_start
from ._run import Run

BREEDING_PAYS = 200  # up to this many jobs


@dataclass(frozen=True, kw_only=True)
class IteratedLocalSearch(Method):
    """Iterated dynasearch (Congram, Potts and van de Velde; Grosso, Della Croce and Tadei).

    An iteration is a round: one random kick and one descent.

    Parameters
    ----------
    rounds : int, optional
        By default 30n, within a few seconds' work.
    """

    name = "ils"

    rounds: int | None = option(None, whole, 1)

    def search(self, problem: Problem, run: Run) -> None:
        if self.rounds is None:
            run._control.limit_work(WORK)
        offer_good_start(run)
        rounds = self.rounds or 30 * len(problem)
        descent = strongest_descent(run._jobs, run._control)
        if run._jobs.plain or len(problem) > BREEDING_PAYS:
            iterated_search(descent, rounds)
        else:
            Memetic(descent, rounds).run(LARGEST_COUNT)
