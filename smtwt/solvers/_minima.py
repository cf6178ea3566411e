"""The population-based metaheuristic of Bożejko and Wodecki."""

from dataclasses import dataclass

from .._base.checks import choice, real, whole
from .._core.descents.swap_descents import SteepestDescent
from .._core.forms import move_evaluator, strongest_descent
from .._core.papers.population_of_minima import LocalMinima
from .._run.engine import Engine
from ._method import WORK, Method, option
from ._rules import first_start


@dataclass(frozen=True, kw_only=True)
class PopulationOfMinima(Method):
    """Fix the jobs that many local minima agree on, and draw the rest afresh (Bożejko, Wodecki).

    An iteration is a round: one descent from each member.

    Parameters
    ----------
    population : int
        For each thread or rank.
    rounds : int, optional
        By default 520, as in the paper, but at most n² / 5 and a few seconds' work.
    descent : {"full", "swaps"}
        "swaps" is the paper's steepest descent, and "full" is the descent of `ils`.
    threshold : float
        The share of the minima that must agree on a job's position, at first.
    margin : float
        When no job or half of them pass, the threshold becomes the highest share less this.
    lifetime : int
        The rounds that a job stays fixed.
    """

    name = "pbm"
    _sharing = "tables"

    population: int = option(200, whole, 2, 10**6)
    rounds: int | None = option(None, whole, 1)
    descent: str = option("full", choice, ("full", "swaps"))
    threshold: float = option(0.7, real, 0, 1)
    margin: float = option(0.05, real, 0, 1)
    lifetime: int = option(2, whole, 1, 10**9)

    def _search(self, engine: Engine) -> None:
        jobs, control = engine.jobs, engine.control
        if self.rounds is None:
            control.limit_work(WORK)
        first_start(engine)
        if self.descent == "full":
            descent = strongest_descent(jobs, control)
        else:
            descent = SteepestDescent(move_evaluator(jobs, control))
        rounds = self.rounds or min(520, 1 + jobs.n**2 // 5)
        minima = LocalMinima(
            descent, self.population, rounds, self.threshold, self.margin, self.lifetime
        )
        engine.table = minima.table
        minima.run(1)
