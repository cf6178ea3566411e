"""The search, the bound and the proof that suit a problem.

The choice goes by the number of jobs, the kind of setups and the shape of the costs.
docs/architecture.md says what each part is for.
"""

from collections.abc import Callable

from .._base.lazy import once
from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.batches.relaxation_beam import RelaxationPlanner
from .._core.batches.replanning import Replanner, Replanning
from .._core.batches.rolling_horizon import RollingHorizon
from .._core.bounds.prices import Prices
from .._core.bounds.pricing import Pricing
from .._core.bounds.reduction import Reduction
from .._core.descents.improver import Improver
from .._core.forms import evaluator_of, in_batches, strongest_descent
from .._core.proofs.stages import prove
from .._core.proofs.steps import Proof
from .._core.search.annealed import AnnealedSearch
from .._core.search.iterated import IteratedSearch, Rounds
from .._core.search.memetic import MemeticSearch
from .._core.search.windows import WindowedSearch
from ._method import WORK

LONG_PLAIN = 130  # jobs, from which windows beat a search of the whole
LONG = 400  # jobs, above which a rolling horizon does
MOST_BRED = 120  # jobs, up to which a population beats a single sequence
MANY_FAMILIES = 40  # with more, batches are short, and kicks beat populations
MOST_SCATTERED = 1500  # jobs, up to which that holds
MOST_REPLANNED = 20_000  # jobs, up to which a kick can afford to plan all batches anew
WINDOW_MEMBERS = 4  # few, or founding them would take all of a window's work
BEAM_JOBS = range(25, 101)  # for the relaxation's beam: fewer need none, and more make it slow
BEAM_ARCS = 4200  # jobs times setup classes, likewise
WARM_UP = 1e7  # work, for a sequence from which to guess the multipliers


def default_work(jobs: Instance) -> float:
    """Off the plain problem: a second or two for 200 jobs, and one sweep for a very long book."""
    n = jobs.n
    if jobs.plain:
        return WORK + 500 * n
    usual = min(WORK, 3e7 + 1e5 * n * n, max(2e8, 3.5e6 * n))
    return max(usual, min(6e4 * n, 4 * WORK)) if _rolls(jobs) else usual


def kicking_descent(jobs: Instance, control: Control) -> Improver:
    """The strongest descent with the strongest kick. The run must have a sequence already."""
    descent = strongest_descent(jobs, control)
    if not in_batches(jobs) or jobs.n > MOST_REPLANNED:
        return descent
    return Replanning(descent, Replanner(evaluator_of(jobs, control)))


def _has_long_batches(jobs: Instance) -> bool:
    scattered = jobs.columns > MANY_FAMILIES and MOST_BRED < jobs.n <= MOST_SCATTERED
    return in_batches(jobs) and not scattered


def _rolls(jobs: Instance) -> bool:
    return jobs.n > LONG and jobs.regular and (_has_long_batches(jobs) or jobs.columns == 1)


class Toolkit:
    """The parts of `ils`, `exact` and `auto` for one run, each made when it is first needed."""

    def __init__(self, jobs: Instance, control: Control, rank: int = 0, workers: int = 1) -> None:
        """`rank` counts among the workers that search."""
        self._team = rank, workers
        self._jobs, self._control, self._evaluator = jobs, control, evaluator_of(jobs, control)

    @once
    def search(self) -> Rounds:
        """The first that fits."""
        jobs, control, n = self._jobs, self._control, self._jobs.n
        beam_pays = n in BEAM_JOBS and n * jobs.columns <= BEAM_ARCS
        beam_pays &= not (jobs.coupled or jobs.common_due_date)
        beam_pays &= not (jobs.regular and jobs.columns == n)
        table: list[tuple[bool, Callable[[], Rounds]]] = [
            (jobs.plain and n >= LONG_PLAIN, lambda: WindowedSearch(self._descent(), self.prices)),
            (jobs.plain, lambda: IteratedSearch(self._descent())),
            (_rolls(jobs), lambda: RollingHorizon(jobs, control, _subproblem_search, *self._team)),
            (_has_long_batches(jobs) and n <= LONG, lambda: _batch_search(jobs, control)),
            (n > MOST_BRED or jobs.has_optional, lambda: AnnealedSearch(self._descent())),
            (beam_pays, self._beam_search),
            (True, lambda: MemeticSearch(self._descent())),
        ]
        return next(make for fits, make in table if fits)()

    @once
    def prices(self) -> Prices:
        """Gives the run a bound, and in the plain problem a good sequence."""
        prices = Prices(self._evaluator, self._reduction)
        share = 0.15 if _rolls(self._jobs) and self._jobs.has_families else 0.5  # of little use
        prices.solve(WORK * (10 if self._control.limited and self._jobs.plain else share))
        return prices

    def proof(self, memory: float, subsets_tried: bool = False) -> Proof:
        return prove(
            self._evaluator, self._control, self._reduction, self.prices, memory, subsets_tried
        )

    @once
    def _reduction(self) -> Reduction:
        return Reduction(self._jobs)

    def _descent(self) -> Improver:
        return kicking_descent(self._jobs, self._control)

    def _beam_search(self) -> Rounds:
        descent = self._descent()
        IteratedSearch(descent).advance(self._jobs.n, WARM_UP)
        return MemeticSearch(descent, RelaxationPlanner(Pricing(self._evaluator, self._control)))


def _batch_search(jobs: Instance, control: Control, members: int = 0) -> Rounds:
    descent = strongest_descent(jobs, control)
    return MemeticSearch(descent, Replanner(evaluator_of(jobs, control)), members)


def _subproblem_search(jobs: Instance, control: Control) -> Rounds:
    if jobs.has_families:
        return _batch_search(jobs, control, WINDOW_MEMBERS)
    return IteratedSearch(strongest_descent(jobs, control))
