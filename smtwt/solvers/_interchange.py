"""The two descents that Liu, Abdelrahman and Ramaswamy compare their genetic algorithm with."""

from dataclasses import dataclass
from typing import ClassVar

from .._base.checks import whole
from .._core.forms import move_evaluator
from .._core.papers import neighbourhood_searches as searches
from .._core.papers.swap_neighbourhood import Swaps
from .._run.engine import Engine
from ._method import WORK, Method, option
from ._rules import ApparentUrgency


@dataclass(frozen=True, kw_only=True)
class StrictDescent(Method):
    """DES: from static apparent urgency, try swaps (1, 2), (1, 3), ... and take those that gain.

    An iteration is a pass over all swaps.

    Parameters
    ----------
    passes : int
        The most passes to make. The paper makes one; a pass that gains nothing is the last.
    """

    name = "des"
    _neutral: ClassVar[bool] = False

    passes: int = option(1, whole, 1)

    def _search(self, engine: Engine) -> None:
        start = engine.initial
        if start is None:
            start = ApparentUrgency(static=True)._sequence(engine)
        if self.passes == 1:
            engine.control.limit_work(WORK)
        moves = Swaps(move_evaluator(engine.jobs, engine.control), start, None, by_distance=False)
        searches.Descent(moves, self.passes, self._neutral, False, True).run(1, engine.rank == 0)


@dataclass(frozen=True, kw_only=True)
class NeutralDescent(StrictDescent):
    """DESO: as `StrictDescent`, but it also takes the swaps that leave the cost as it is."""

    name = "deso"
    _neutral = True
