"""The methods that search and prove in turns."""

import math
from dataclasses import dataclass

from .._base.checks import real
from .._core.proofs.turns import NEAR_SHARE, by_prospects, take_turns, try_briefly
from .._run.engine import Engine
from ._method import WORK, OwnMethod, option
from ._outright import prove_outright, tries_subsets
from ._relaxed import prove_without_rules
from ._rules import offer_good_start
from ._toolkit import LONG, Toolkit, default_work

MEMORY = 2e9  # bytes
BRIEF = 3e8  # work, for the proof of a run without a limit


@dataclass(frozen=True, kw_only=True)
class Exact(OwnMethod):
    """Proves the optimum, or returns its best schedule and bound and says why it stopped.

    The proof is by successive sublimation (Tanaka, Fujikuma and Araki). It takes seconds for some
    300 plain jobs, 100 with release dates or earliness, and 50 with setups. With several threads,
    one proves and the others look for a better schedule to beat. An iteration is a round of `ils`,
    or some steps of the multipliers.

    Parameters
    ----------
    memory_limit : float
        In bytes, for the proof.
    """

    name = "exact"
    _proves = True

    memory_limit: float = option(MEMORY, real, 0, 1e18)

    def _search(self, engine: Engine) -> None:
        if prove_outright(engine):
            return
        offer_good_start(engine)
        engine.try_cutoff()
        team = (engine.rank - 1, engine.workers - 1) if engine.rank else (0, 1)
        tools, control = Toolkit(engine.jobs, engine.control, *team), engine.control
        if engine.rank:  # until the first worker ends the run
            return tools.search.advance()
        proof = tools.proof(self.memory_limit, tries_subsets(engine.jobs))
        prove_without_rules(engine, WORK, self.memory_limit)
        tools.search.advance(engine.jobs.n, WORK)
        share = 0 if engine.workers > 1 else 0.1 if engine.jobs.plain else NEAR_SHARE
        reason = take_turns(control, tools.search, proof, lambda _: share)
        if reason == "time_limit":
            tools.search.advance()
        elif reason:
            tools.search.advance(10 * engine.jobs.n, WORK)
            control.stop(reason)


@dataclass(frozen=True, kw_only=True)
class Auto(OwnMethod):
    """`ils` and `exact` in turns, always with a lower bound.

    With no limit it searches on a budget that suits the size, and proves what is cheap to prove.
    With a limit the proof gets more of it the nearer it is, and the run ends as soon as they meet.
    """

    name = "auto"
    _proves = True

    def _search(self, engine: Engine) -> None:
        if prove_outright(engine):
            return
        n, control = engine.jobs.n, engine.control
        tools = Toolkit(engine.jobs, control, engine.rank, engine.workers)
        plain, work = engine.jobs.plain, engine.effort * default_work(engine.jobs)
        brief = min(max(100 * n**3, 3e4 * n**2), BRIEF) if plain else BRIEF if n <= LONG else 0
        brief, end = brief * engine.effort, control.work + work
        long = n > LONG and not plain  # its start and prices could use up the search's work
        control.prove(0)
        if not long:
            control.limit_work(work if plain or engine.rank else work + brief)
        offer_good_start(engine)
        engine.try_cutoff()
        proof = None if engine.rank else tools.proof(MEMORY / 4, tries_subsets(engine.jobs))
        if long:
            end = control.work + work
            control.limit_work(work)
        if proof is None:
            return tools.search.advance(math.inf if control.limited else (10 if plain else 30) * n)
        if n <= LONG:
            prove_without_rules(engine, min(WORK, control.work_left() / 3), MEMORY / 4)
        tools.search.advance(n if n <= 25 else 2 * n, math.inf if plain else work / 4)
        if control.limited:
            if plain or 2 * control.bound > control.best_cost:
                tools.prices.sharpen(WORK)
            share = (lambda _: 1) if plain else by_prospects(control, engine.jobs)
            take_turns(control, tools.search, proof, share)
            tools.search.advance(math.inf)
        elif not control.stop_reason:
            work = end - control.work
            try_briefly(control, proof, brief)
            tools.search.advance((8 if plain else 28) * n, math.inf if plain else work)
