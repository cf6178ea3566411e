"""Our best search."""

import math
from dataclasses import dataclass

from .._base.checks import whole
from .._run.engine import Engine
from ._method import OwnMethod, option
from ._rules import offer_good_start
from ._toolkit import Toolkit, default_work


@dataclass(frozen=True, kw_only=True)
class IteratedLocalSearch(OwnMethod):
    """Iterated dynasearch (Congram, Potts and van de Velde; Grosso, Della Croce and Tadei).

    Large problems start from time prices and are searched window by window. On the other forms the
    descent moves blocks. Local optima breed or are accepted as in annealing, and a beam search
    plans the batches anew. An iteration is a round: one new sequence and one descent, or one
    subproblem of a long order book.

    Parameters
    ----------
    rounds : int, optional
        By default 30n, within a few seconds' work.
    """

    name = "ils"

    rounds: int | None = option(None, whole, 1)

    def _search(self, engine: Engine) -> None:
        offer_good_start(engine)
        search = Toolkit(engine.jobs, engine.control, engine.rank, engine.workers).search
        if self.rounds is None:
            engine.control.limit_work(engine.effort * default_work(engine.jobs))
        search.advance(math.inf if engine.control.limited else self.rounds or 30 * engine.jobs.n)
