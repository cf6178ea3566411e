"""The neighbourhood searches of Crauwels, Potts and Van Wassenhove."""

from dataclasses import dataclass

from .._base.checks import LARGEST_COUNT, choice, flag, real, whole
from .._core.descents.improver import Improver
from .._core.forms import adjacent_descent, move_evaluator
from .._core.papers import neighbourhood_searches as searches
from .._core.papers.bit_neighbourhood import Bits
from .._core.papers.neighbourhood import Neighbourhood
from .._core.papers.swap_neighbourhood import Swaps
from .._data.problem import Problem
from .._run.engine import Engine
from ._binary import decoder, require_plain
from ._method import WORK, Method, option
from ._rules import first_start, offer_good_start
from ._toolkit import kicking_descent

STARTS = 5
RELAUNCH = 10


@dataclass(frozen=True, kw_only=True)
class Multistart(Method):
    starts: int = option(STARTS, whole, 1)
    encoding: str = option("permutation", choice, ("permutation", "binary"))

    @property
    def _binary(self) -> bool:
        return self.encoding == "binary"

    def _check_form(self, problem: Problem) -> None:
        if self._binary:
            require_plain(problem._ticks.stated)

    def _moves(
        self, engine: Engine, improver: Improver | None = None, tabu: int = 0
    ) -> Neighbourhood:
        if self._binary:
            return Bits(decoder(engine.jobs, engine.control), engine.initial, tabu)
        model = move_evaluator(engine.jobs, engine.control)
        return Swaps(model, first_start(engine), improver, tabu, self._scans_by_distance())

    def _scans_by_distance(self) -> bool:
        return True

    def _conduct(self, engine: Engine, search: searches.Search, length: int | None) -> None:
        if length is None:  # a length that the caller chose is carried out in full
            engine.control.limit_work(WORK * max(1, self.starts / STARTS))
        search.run(engine.share(self.starts), engine.rank == 0)


@dataclass(frozen=True, kw_only=True)
class Scanning(Multistart):
    """A search that goes through all moves in turn, once a level."""

    levels: int | None = option(None, whole, 1)
    scan: str = option("distance", choice, ("distance", "position"))

    def _scans_by_distance(self) -> bool:
        return self.scan == "distance"

    def _levels(self, engine: Engine, given: int | None, per_job: int) -> int:
        """By default per_job * n in all, or as many as the budget of work can finish."""
        n = engine.jobs.n
        per_job_passed = 10 if not engine.jobs.regular else 0.1 if engine.jobs.plain else 1
        affordable = int(WORK / (n * n * (40 + n * (0.5 if self._binary else per_job_passed))))
        per_job = 4 if self._binary else per_job
        return given or max(1, min(per_job * n, affordable) // min(self.starts, STARTS))


@dataclass(frozen=True, kw_only=True)
class Descent(Scanning):
    """Take every move that lowers the cost. An iteration is a level: one scan of all moves.

    Parameters
    ----------
    starts : int
    encoding : {"permutation", "binary"}
    scan : {"distance", "position"}
        The order of the swaps: (1, 2), (2, 3), ... or (1, 2), (1, 3), ...
    neutral : bool
        Also take every move that leaves the cost as it is.
    due_date_ties : bool
        Of those, take at least the swaps that put two jobs in due-date order.
    levels : int, optional
        For each start. By default until no move gains, or with neutral moves 4n / starts.
    """

    name = "descent"

    neutral: bool = option(False, flag)
    due_date_ties: bool = option(True, flag)

    def _search(self, engine: Engine) -> None:
        levels = (
            self._levels(engine, self.levels, 4) if self.neutral else self.levels or LARGEST_COUNT
        )
        search = searches.Descent(self._moves(engine), levels, self.neutral, self.due_date_ties)
        self._conduct(engine, search, self.levels)


@dataclass(frozen=True, kw_only=True)
class SimulatedAnnealing(Scanning):
    """Simulated annealing. An iteration is a level: one scan of all moves at one temperature.

    Parameters
    ----------
    starts : int
    encoding : {"permutation", "binary"}
    scan : {"distance", "position"}
        As for `Descent`.
    levels : int, optional
        For each start. By default 6n / starts, or 4n / starts on the binary encoding.
    first_acceptance, last_acceptance : float
        The chance of accepting a rise of 1% of the best cost, at the first and the last level.
    """

    name = "sa"

    first_acceptance: float = option(0.99, real, 1e-300, 1)
    last_acceptance: float = option(0.001, real, 1e-300, 1)

    def _search(self, engine: Engine) -> None:
        moves = self._moves(engine, adjacent_descent(engine.jobs, engine.control))
        levels = self._levels(engine, self.levels, 6)
        search = searches.Annealing(moves, levels, self.first_acceptance, self.last_acceptance)
        self._conduct(engine, search, self.levels)


@dataclass(frozen=True, kw_only=True)
class ThresholdAccepting(Scanning):
    """Threshold accepting. An iteration is a level: one scan of all moves at one threshold.

    Parameters
    ----------
    starts : int
    encoding : {"permutation", "binary"}
    scan : {"distance", "position"}
        As for `Descent`.
    levels : int, optional
        For each start. By default 8n / starts, or 4n / starts on the binary encoding.
    first_threshold, last_threshold : float
        The rise accepted at the first and the last level, as a share of the start's cost.
    """

    name = "ta"

    first_threshold: float = option(0.02, real, 1e-300, 1e6)
    last_threshold: float = option(0.0001, real, 1e-300, 1e6)

    def _search(self, engine: Engine) -> None:
        moves = self._moves(engine, adjacent_descent(engine.jobs, engine.control))
        levels = self._levels(engine, self.levels, 8)
        search = searches.ThresholdAccepting(
            moves, levels, self.first_threshold, self.last_threshold
        )
        self._conduct(engine, search, self.levels)


@dataclass(frozen=True, kw_only=True)
class TabuSearch(Multistart):
    """Tabu search. An iteration is one move, chosen from n random swaps or the n bits.

    Parameters
    ----------
    starts : int
    encoding : {"permutation", "binary"}
    iterations : int, optional
        For each start. By default 2n² / starts, as in the paper; with the full intensifying step,
        fewer from 25 jobs on. On the binary encoding, 8n / starts.
    tabu_length : int, optional
        By default 7, or n / 3 on the binary encoding.
    intensify : {"full", "adjacent", "none"}
        The descent to run when a fall in cost follows a rise. "adjacent" swaps neighbours, as in
        the paper. "full" is the descent of `ils`. It then also opens each start, and every tenth
        iteration moves the search to a local optimum near the start's best sequence,
        or with families now and then to a new plan of the batches.
        The binary encoding has no such step, since its decoder ends in a descent.
    """

    name = "ts"

    iterations: int | None = option(None, whole, 1)
    tabu_length: int | None = option(None, whole, 0, 10**9)
    intensify: str = option("full", choice, ("full", "adjacent", "none"))

    def _trims_setups(self) -> bool:
        return self.intensify == "full"

    def _search(self, engine: Engine) -> None:
        n, full = engine.jobs.n, self.intensify == "full" and not self._binary
        improver = None
        if full:
            offer_good_start(engine)
            improver = kicking_descent(engine.jobs, engine.control)
        elif self.intensify != "none":
            improver = adjacent_descent(engine.jobs, engine.control)
        if self._binary:
            total, tabu = 8 * n, n // 3
        else:
            total, tabu = min(40 * max(n, 30), 2 * n * n) if full else 2 * n * n, 7
        moves = self._moves(
            engine, improver, tabu if self.tabu_length is None else self.tabu_length
        )
        iterations = self.iterations or max(1, total // min(self.starts, STARTS))
        self._conduct(engine, searches.Tabu(moves, iterations, RELAUNCH * full), self.iterations)
