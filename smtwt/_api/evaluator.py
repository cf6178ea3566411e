"""Some of a problem's jobs in an order, for a search that is not ours."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import read_only
from .._base.checks import shown, whole
from .._base.text import cell
from .._core.base.arguments import arguments_of
from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.base.types import Order
from .._core.embed.line import Line
from .._core.forms import evaluator_of, move_evaluator, strongest_descent
from .._core.proofs.few import solve_few
from .._data.fields import DELAY
from .._data.infeasible import Infeasible
from .._data.job_numbers import job_of, some_jobs
from .._data.problem import Problem, require_problem

SOLVED_OUTRIGHT = 12  # jobs, up to which that is as quick as a descent


class _Ground(NamedTuple):
    """What all evaluators of one problem share. The arguments of `Line._equip`, but the first."""

    jobs: Instance  # in which no job is optional, and only delays tie jobs together
    links: tuple[Order, Order]
    divisor: float
    parts: float
    whole: bool


def _ground_of(problem: Problem) -> _Ground:
    arcs, loose = problem._rules.arcs, problem
    if problem.precedences is not None:
        delays = problem._given.get(DELAY)
        loose = problem.replace(
            precedences=delays if delays is None else problem.precedences[delays > 0]
        )
    ticks, count = loose._ticks, len(problem)
    jobs = ticks.reported
    if jobs.has_optional:
        given = arguments_of(jobs)
        del given["rejection"]
        jobs = Instance(**given)
    lists = np.concatenate((arcs[:, 1], count + arcs[:, 0]))  # predecessors, and then successors
    first = np.cumsum(np.bincount(lists + 1, minlength=2 * count + 1), dtype=np.intc)
    linked = np.concatenate((arcs[:, 0], arcs[:, 1]))[np.argsort(lists, kind="stable")]
    return _Ground(jobs, (first, linked), *ticks._cost_unit, ticks.exact or ticks.ruled)


class Evaluator(Line):
    """Some of a problem's jobs in an order. It prices and makes insertions and removals.

    Its cost is that of its jobs alone, at their best timing. The other jobs cost nothing, and rules
    that name them do not bind. An order that breaks a rule costs infinity, and raises nothing.
    Jobs are given by number or by name. Threads may share one evaluator.

    Parameters
    ----------
    problem : Problem
    sequence : array_like
        The jobs that it holds at first.

    Attributes
    ----------
    cost : int or float
    handle : int
        What `smtwt.native` knows it by, for as long as it lives.

    Methods
    -------
    insertion_costs(job)
        An array: the cost with the job at each of the `len(line) + 1` places.
    best_insertion(job)
        The first cheapest of those places, and its cost.
    removal_costs()
        An array: the cost without each of its jobs, in their order.
    insert(job, place)
        The job then has so many before it.
    remove(job)
        Returns the place that the job had.

    Examples
    --------
    >>> line = Evaluator(Problem([3, 1, 2], 1, [4, 2, 3]), [1, 0])
    >>> line.cost, line.insertion_costs(2).tolist(), line.best_insertion(2)
    (0, [3.0, 2.0, 3.0], (1, 2))
    """

    def __init__(self, problem: Problem, sequence: ArrayLike = ()) -> None:
        order = some_jobs(require_problem(problem), "sequence", sequence)
        ground = problem.__dict__.get("_ground")
        if ground is None:
            ground = problem.__dict__["_ground"] = _ground_of(problem)
        self._equip(move_evaluator(ground.jobs), *ground[1:])
        self._problem = problem
        self._adopt(order)

    @property
    def problem(self) -> Problem:
        """The problem whose jobs it holds."""
        return self._problem

    @property
    def sequence(self) -> NDArray[np.int64]:
        """Its jobs' numbers, in running order."""
        return read_only(self._snapshot()[0].astype(np.int64))

    def copy(self) -> "Evaluator":
        """Another evaluator with the same jobs, which changes apart from this one."""
        return Evaluator(self._problem, self._snapshot()[0])

    def improve(self) -> int | float:
        """Reorder its jobs by one descent, if that lowers the cost. Returns the cost."""
        order, version = self._snapshot()
        try:
            part = self._problem._subset(order, rejection_cost=None)._ticks.jobs
        except Infeasible:
            return self.cost
        if part.n > 1:
            own, control = np.arange(part.n, dtype=np.intc), Control(part.n, watch_signals=True)
            if part.n <= SOLVED_OUTRIGHT and solve_few(part, control):
                own = control.best_order()
            else:
                strongest_descent(part, control).improve(own)
                control.raise_pending()
            self._adopt(order[evaluator_of(part).repaired(own)], version)
        return self.cost

    def __iter__(self) -> Iterator[int]:
        return map(int, self._snapshot()[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return Evaluator, (self._problem, self.sequence)

    def __repr__(self) -> str:
        return f"<Evaluator: {len(self)} of {len(self._problem)} jobs, cost {cell(self.cost)}>"

    # The compiled methods ask these for what is rare.

    def _number_of(self, job: object) -> int:
        return job_of(self._problem, job)

    def _misplaced(self, job: int, present: bool) -> ValueError:
        name = self._problem._rules.words.job(job)
        return ValueError(f"{name} is {'already' if present else 'not'} in the evaluator")

    def _refuse_place(self, place: object, count: int) -> None:
        whole("place", place, 0, count)
        raise TypeError(f"place must be an int, got {shown(place)}")
