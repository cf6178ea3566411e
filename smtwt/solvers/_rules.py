"""Dispatching rules: one pass, and no search."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from itertools import product

from .._base.checks import flag, real
from .._core.base.types import Order
from .._core.forms import adjacent_descent, in_batches
from .._core.papers import dispatching as rules
from .._run.engine import Engine
from ._method import WORK, Method, option


class Rule(Method):
    _sharing = None

    @abstractmethod
    def _rule(self, engine: Engine) -> rules.Rule: ...

    def _sequence(self, engine: Engine) -> Order:
        order = engine.repair(self._rule(engine).sequence())
        engine.offer(order)
        return order

    def _search(self, engine: Engine) -> None:
        self._sequence(engine)


@dataclass(frozen=True, kw_only=True)
class EarliestDueDate(Rule):
    """Earliest due date first."""

    name = "edd"

    def _rule(self, engine: Engine) -> rules.Rule:
        return rules.EarliestDueDate(engine.stated, engine.control)


@dataclass(frozen=True, kw_only=True)
class ShortestProcessingTime(Rule):
    """Shortest duration first."""

    name = "spt"

    def _rule(self, engine: Engine) -> rules.Rule:
        return rules.ShortestTime(engine.stated, engine.control)


@dataclass(frozen=True, kw_only=True)
class WeightedShortestProcessingTime(Rule):
    """Least duration per unit of weight first, and then earliest due date."""

    name = "wspt"

    def _rule(self, engine: Engine) -> rules.Rule:
        return rules.WeightedShortestTime(engine.stated, engine.control)


@dataclass(frozen=True, kw_only=True)
class BiggestWeightFirst(Rule):
    """Biggest weight first."""

    name = "bwf"

    def _rule(self, engine: Engine) -> rules.Rule:
        return rules.BiggestWeight(engine.stated, engine.control)


@dataclass(frozen=True, kw_only=True)
class ApparentUrgency(Rule):
    """Apparent urgency, or apparent tardiness cost (Morton, Rachamadugu and Vepsalainen).

    The next job has the highest (w / p) * exp(-slack / (lookahead * mean p)). With setups it is
    ATCS (Lee, Bhaskaran and Pinedo), with a factor of exp(-setup / (setup_lookahead * mean setup)).

    Parameters
    ----------
    lookahead : float, optional
        By default 0.5, 0.9 or 2, as the tardiness factor is below 0.3, below 0.5, or higher.
    setup_lookahead : float, optional
        By default the tardiness factor over 2 * sqrt(mean setup / mean p), and at least 0.1.
    static : bool
        Sort once by the priorities at time 0, as Liu, Abdelrahman and Ramaswamy do.
    """

    name = "au"

    lookahead: float | None = option(None, real, 1e-6, 1e6)
    setup_lookahead: float | None = option(None, real, 1e-6, 1e6)
    static: bool = option(False, flag)

    def _rule(self, engine: Engine) -> rules.Rule:
        jobs, factor = engine.stated, engine.stated.tardiness_factor
        lookahead = self.lookahead or (0.5 if factor < 0.3 else 0.9 if factor < 0.5 else 2.0)
        if self.static:
            return rules.StaticUrgency(jobs, engine.control, lookahead)
        lightness = jobs.total_duration / jobs.n / (jobs.mean_setup or 1)
        setup_lookahead = self.setup_lookahead or max(0.1, factor * math.sqrt(lightness) / 2)
        return rules.ApparentUrgency(jobs, engine.control, lookahead, setup_lookahead)


@dataclass(frozen=True, kw_only=True)
class CostOverTime(Rule):
    """Cost over time (Carroll).

    The next job has the highest (w / p) * max(0, 1 - slack / (lookahead * p)), or the earliest due
    date if that is 0 for all.

    Parameters
    ----------
    lookahead : float
    """

    name = "covert"

    lookahead: float = option(2.0, real, 1e-6, 1e6)

    def _rule(self, engine: Engine) -> rules.Rule:
        return rules.CostOverTime(engine.stated, engine.control, self.lookahead)


@dataclass(frozen=True, kw_only=True)
class MixedDispatchRule(Method):
    """The mixed rule that `gasa` starts from.

    Of two neighbours, the earlier due date goes first if both are on time either way, the least
    p / w if both are late, and otherwise whichever is cheaper. Neighbours change places until all
    obey this, once from `edd` and once from `wspt`, and the better result counts.
    """

    name = "mdr"
    _sharing = None

    def _search(self, engine: Engine) -> None:
        engine.control.limit_work(WORK)
        descent = adjacent_descent(engine.jobs, engine.control)
        for rule in _DUE_DATE, WeightedShortestProcessingTime():
            order = rule._sequence(engine)
            engine.control.offer(order, descent.improve(order))


_URGENCY, _DUE_DATE = ApparentUrgency(), EarliestDueDate()


def first_start(engine: Engine) -> Order:
    """Where the papers' searches begin: at the caller's sequence, or by apparent urgency."""
    return _URGENCY._sequence(engine) if engine.initial is None else engine.initial


def offer_good_start(engine: Engine) -> None:
    """Due-date order too, which is optimal whenever no job need be late."""
    first_start(engine)
    _DUE_DATE._sequence(engine)
    if (
        engine.jobs.mean_setup
        and engine.jobs.n > 100
        and (not engine.jobs.regular or not in_batches(engine.jobs))
    ):  # too many for the search to batch from scratch
        for lookahead, setup_lookahead in product((2, 8, 32), (0.1, 0.4)):
            if engine.control.stop_reason is None:
                ApparentUrgency(lookahead=lookahead, setup_lookahead=setup_lookahead)._sequence(
                    engine
                )
