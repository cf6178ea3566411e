"""The methods that search and prove in turns."""

import math
from dataclasses import dataclass

from .._base.checks import real
from .._core.base.control import Control
from .._core.proofs.stages import Proof
from .._core.search.iterated import Rounds
from .._run.engine import Engine
from ._method import WORK, option
from ._rules import offer_good_start
from ._toolkit import OwnMethod, Toolkit, default_work

MEMORY = 2e9  # bytes


def _take_turns(control: Control, search: Rounds, proof: Proof, share: float) -> str | None:
    """Before each step of the proof, search until that has had `share` times the proof's work."""
    searched, proved = float(control.work), 0.0
    while not control.stop_reason:
        before = control.work
        try:
            coming = next(proof)
        except StopIteration as end:
            reason: str | None = end.value
            return reason
        proved, before = proved + control.work - before, control.work
        search.advance(work=share * (proved + coming) - searched)
        searched += control.work - before
    return None


def _try_briefly(control: Control, proof: Proof, work: float) -> None:
    end = control.work + work
    for coming in proof:
        if control.work + coming > end:
            return


@dataclass(frozen=True, kw_only=True)
class Exact(OwnMethod):
    """Proves the optimum, or returns its best schedule and bound and says why it stopped.

    The plain problem is proved by a short branch and bound or by successive sublimation (Tanaka,
    Fujikuma and Araki), in seconds up to some 300 jobs. The other forms are proved over subsets,
    up to some 18 jobs. An iteration is a round of `ils`, which supplies the schedule to beat, or a
    step of the multipliers.

    Parameters
    ----------
    memory_limit : float
        In bytes, for the proof.
    """

    name = "exact"

    memory_limit: float = option(MEMORY, real, 0, 1e18)

    def _search(self, engine: Engine) -> None:
        offer_good_start(engine)
        tools, control = Toolkit(engine), engine.control
        if engine.rank:  # until the first worker ends the run
            return tools.search.advance()
        proof = tools.proof(self.memory_limit)
        tools.search.advance(engine.jobs.n, WORK)
        reason = _take_turns(control, tools.search, proof, 0.1)
        if reason:
            tools.search.advance(10 * engine.jobs.n, WORK)
            control.stop(reason)


@dataclass(frozen=True, kw_only=True)
class Auto(OwnMethod):
    """`ils` and `exact` in turns, always with a lower bound.

    With no limit it searches on a budget that suits the size, and proves what is cheap to prove.
    With a limit it gives search and proof equal shares, and returns as soon as they meet.
    """

    name = "auto"

    def _search(self, engine: Engine) -> None:
        n, control, tools = engine.jobs.n, engine.control, Toolkit(engine)
        plain = engine.jobs.plain
        control.prove(0)
        control.limit_work(default_work(engine))
        offer_good_start(engine)
        if engine.rank:
            return tools.search.advance(math.inf if control.limited else (10 if plain else 30) * n)
        proof = tools.proof(MEMORY / 4)
        tools.search.advance(n if n <= 25 else 2 * n)
        if control.limited:
            tools.prices.sharpen(WORK)
            _take_turns(control, tools.search, proof, 1)
            tools.search.advance(math.inf)
        elif not control.stop_reason:
            _try_briefly(control, proof, min(100 * n**3, 3e8) if plain else 2e7)
            tools.search.advance((8 if plain else 28) * n)
