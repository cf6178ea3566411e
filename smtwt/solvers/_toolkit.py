"""The search, the bound and the proof that suit a problem."""

from .._base.lazy import once
from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.batches.replanning import Replanner, Replanning
from .._core.batches.rolling import Rolling
from .._core.batches.walk_beam import WalkPlanner
from .._core.bounds.prices import Prices
from .._core.bounds.pricing import Pricing
from .._core.bounds.reduction import Reduction
from .._core.descents.improver import Improver
from .._core.forms import evaluator_of, in_batches, strongest_descent
from .._core.proofs.stages import prove
from .._core.proofs.steps import Proof
from .._core.search.iterated import IteratedSearch, Rounds
from .._core.search.memetic import MemeticSearch
from .._core.search.windows import WindowedSearch
from .._run.engine import Engine
from ._method import WORK, Method

WINDOWS_PAY = 130  # from this many jobs, in the plain problem
BREEDING_PAYS = 120  # up to this many, in the other forms
WALKS_PAY = range(20, 101)
WARM_UP = 1e7  # work, for a schedule from which to guess the multipliers
MOST_BATCHED = 400  # jobs whose batches are planned all at once by a population
MOST_KICKED = 20_000  # and by a kick
MANY_FAMILIES, MOST_SCATTERED = 40, 1500  # with more, up to so many jobs, kicks beat populations


def default_work(engine: Engine) -> float:
    """Off the plain problem: a second or two for 200 jobs, and one sweep for a very long book."""
    n = engine.jobs.n
    if engine.jobs.plain:
        return WORK + 500 * n
    usual = min(WORK, 3e7 + 1e5 * n * n, max(2e8, 3.5e6 * n))
    return max(usual, min(6e4 * n, 4 * WORK) * in_batches(engine.jobs))


def _batch_search(jobs: Instance, control: Control, restarts: bool = False) -> Rounds:
    descent = strongest_descent(jobs, control)
    return MemeticSearch(descent, Replanner(evaluator_of(jobs, control)), restarts)


def kicking_descent(engine: Engine) -> Improver:
    """The strongest descent with the strongest kick. The run must have a sequence already."""
    jobs, descent = engine.jobs, strongest_descent(engine.jobs, engine.control)
    if not in_batches(jobs) or jobs.n > MOST_KICKED:
        return descent
    return Replanning(descent, Replanner(evaluator_of(jobs, engine.control)))


class OwnMethod(Method):
    """One of our own searches: its workers share their best, and it trims setups at the end."""

    _sharing = "best"

    def _trims_setups(self) -> bool:
        return True


class Toolkit:
    """The parts of `ils`, `exact` and `auto` for one run, each made when it is first needed."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @once
    def _reduction(self) -> Reduction:
        return Reduction(self._engine.jobs)

    @once
    def prices(self) -> Prices:
        """Gives the run a bound, and in the plain problem a good sequence."""
        prices = Prices(self._engine.evaluator, self._reduction)
        prices.solve(
            WORK * (10 if self._engine.control.limited and self._engine.jobs.plain else 0.5)
        )
        return prices

    @once
    def search(self) -> Rounds:
        jobs = self._engine.jobs
        control = self._engine.control
        batches = in_batches(jobs)
        scattered = jobs.columns > MANY_FAMILIES and BREEDING_PAYS < jobs.n <= MOST_SCATTERED
        if batches and not scattered and jobs.n <= MOST_BATCHED:
            return _batch_search(jobs, control, restarts=True)
        if batches and not scattered and jobs.regular:
            return Rolling(jobs, control, _batch_search)
        descent = kicking_descent(self._engine)
        if jobs.plain and jobs.n >= WINDOWS_PAY:
            return WindowedSearch(descent, self.prices)
        if jobs.plain or jobs.n > BREEDING_PAYS:
            return IteratedSearch(descent)
        if jobs.common_due_date or jobs.n not in WALKS_PAY:
            return MemeticSearch(descent)
        IteratedSearch(descent).advance(jobs.n, WARM_UP)
        return MemeticSearch(descent, WalkPlanner(Pricing(self._engine.evaluator, control)))

    def proof(self, memory: float) -> Proof:
        engine = self._engine
        return prove(engine.evaluator, engine.control, self._reduction, self.prices, memory)
