"""A sequence of jobs, with its times and its cost."""

from datetime import timezone
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import LARGEST, read_only
from .._base.checks import choice
from .._base.extras import require
from .._base.immutable import Immutable
from .._base.text import as_html, cell, table
from .._core.base.types import Floats, Order
from .._core.forms import costing_model
from .columns import Columns, assemble, rows_of
from .problem import Problem, job_names, order_of, require_problem


class Schedule(Immutable):
    """A sequence with its best timing. `evaluate` makes one.

    Attributes
    ----------
    problem : Problem
    sequence : ndarray
        The jobs' numbers, from 0, in running order.
    cost : int or float
        An `int` if the problem has whole numbers only.
    start, completion, tardiness, earliness : ndarray
        Indexed by job, not by position.
    """

    problem: Problem
    cost: int | float
    _order: Order

    def __init__(self, problem: Problem, sequence: ArrayLike) -> None:
        ticks = require_problem(problem)._ticks
        order = order_of(problem, "sequence", sequence)
        cost = ticks.cost(costing_model(ticks.reported).cost_of(order))
        self.__dict__.update(problem=problem, cost=cost, _order=order)

    @cached_property
    def sequence(self) -> NDArray[np.int64]:
        return read_only(self._order.astype(np.int64))

    @cached_property
    def _completion(self) -> Floats:
        """By job, in ticks."""
        completion = np.empty(len(self.problem))
        completion[self._order] = costing_model(self.problem._ticks.reported).completions(
            self._order
        )
        return completion

    def _times(self, ticks: Floats) -> NDArray[Any]:
        times = self.problem._ticks.times(ticks)
        whole = self.problem._ticks.whole_times and times.max(initial=0) < LARGEST
        return read_only(times.astype(np.int64) if whole else times)

    @cached_property
    def start(self) -> NDArray[Any]:
        start = self._completion - self.problem._ticks.reported.durations()
        previous = np.concatenate(([0], self._completion[self._order[:-1]]))
        start[self._order] = np.maximum(start[self._order], previous[: len(start)])  # rounding
        return self._times(start)

    @cached_property
    def completion(self) -> NDArray[Any]:
        return self._times(self._completion)

    @cached_property
    def _lateness(self) -> Floats:
        lateness = self._completion - self.problem._ticks.reported.due_dates()
        return np.where(np.isnan(self.problem._given["d"]), 0.0, lateness)

    @cached_property
    def tardiness(self) -> NDArray[Any]:
        return self._times(np.maximum(self._lateness, 0))

    @cached_property
    def earliness(self) -> NDArray[Any]:
        return self._times(np.maximum(0 - self._lateness, 0))

    def _arguments(self) -> dict[str, Any]:
        return {"problem": self.problem, "sequence": self.sequence}

    def __hash__(self) -> int:
        return hash((self.problem, self._order.tobytes()))

    def _headline(self) -> str:
        late = np.count_nonzero(self.tardiness)
        lead = "" if self.problem.machine is None else f"{cell(self.problem.machine)}: "
        return f"{lead}cost {cell(self.cost)}, {late} of {len(self.problem)} jobs late"

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._headline()}>"

    def __str__(self) -> str:
        return f"{self._headline()}\n{table(rows_of(plan(self), most=30))}"

    def _repr_html_(self) -> str:
        return as_html(self._headline(), rows_of(plan(self), most=30))

    def to_frame(self, library: str = "pandas") -> Any:
        """A DataFrame of "pandas" or "polars", with a row for each job in running order."""
        module = require(choice("library", library, ("pandas", "polars")), library, "to_frame")
        zone = self.problem.start and self.problem.start.tzinfo
        columns: dict[str, Any] = plan(self, in_utc=zone is not None)
        for name, values in columns.items():
            if values.dtype.kind == "M" and zone is not None:
                instants = (x and x.replace(tzinfo=timezone.utc) for x in values.tolist())
                columns[name] = [each and each.astimezone(zone) for each in instants]
            elif values.dtype.kind in "OM":
                columns[name] = values.tolist()
        return module.DataFrame(columns, **({"strict": False} if library == "polars" else {}))


def evaluate(problem: Problem, sequence: ArrayLike) -> Schedule:
    """Time and cost a sequence, which holds each job's number or name once.

    Examples
    --------
    >>> evaluate(Problem([3, 1, 2], 1, [4, 2, 3]), [1, 2, 0]).cost
    2
    """
    return Schedule(problem, sequence)


def setup_times(schedule: Schedule) -> NDArray[Any] | None:
    """By job: the setup before it."""
    problem, order = schedule.problem, schedule.sequence
    if problem.setup is None and problem.initial_setup is None:
        return None
    kinds = order if problem.family is None else problem.family[order]
    times = np.zeros(len(order))
    if problem.setup is not None:
        between = problem.setup[kinds[:-1], kinds[1:]] if problem.setup.ndim else problem.setup
        times[order[1:]] = between
    if problem.initial_setup is not None:
        first = problem.initial_setup
        times[order[:1]] = first[kinds[:1]] if first.ndim else first
    return times.astype(np.int64) if (times % 1 == 0).all() else times


def plan(schedule: Schedule, in_utc: bool = False) -> Columns:
    problem, early = schedule.problem, schedule.problem.earliness_weight
    cost = problem.w * schedule.tardiness
    columns = {
        "job": job_names(problem),
        "start": schedule.start,
        "end": schedule.completion,
        "due": problem.d,
        "tardiness": schedule.tardiness,
        "earliness": None if early is None else schedule.earliness,
        "cost": cost if early is None else cost + early * schedule.earliness,
        "duration": problem.p,
        "setup": setup_times(schedule),
        "weight": problem.w,
        "earliness weight": early,
        "release": problem.release,
    }
    start = problem.start.astimezone(timezone.utc) if problem.start and in_utc else problem.start
    by_job = assemble(columns, start, problem.unit, problem.extra)
    return {name: values[schedule.sequence] for name, values in by_job.items()}
