"""A sequence of jobs, with its times and its cost."""

import math
from collections.abc import Callable
from datetime import timezone
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import LARGEST, for_caller, read_only
from .._base.checks import choice
from .._base.extras import require
from .._base.immutable import Immutable
from .._base.lazy import once
from .._base.text import cell, table
from .._base.zones import is_fixed, zone_name
from .._core.base.types import Floats, Order
from .._core.data.audit import Audit
from . import audit
from .changeovers import before_each
from .columns import Columns, assemble, rows_of
from .fields import DELAY
from .infeasible import Infeasible
from .job_numbers import order_of
from .job_table import field_columns, job_names
from .problem import Problem, require_problem
from .revision import Revision, marks
from .ticks import Timing

Plan = TypeVar("Plan", bound="Schedule")


class Schedule(Immutable):
    """A sequence with its best timing. `evaluate` makes one.

    Attributes
    ----------
    problem : Problem
    sequence : ndarray
        The numbers of the jobs that run, from 0, in running order.
    rejected : ndarray
        The numbers of the others, which are left out at their `rejection_cost`.
    cost : int or float
        An `int` if the problem has whole numbers only.
    start, completion, tardiness, earliness : ndarray
        Indexed by job, not by position. A job that is left out has NaN as its start and
        completion, and is neither late nor early.
    cost_parts : dict
        The cost as "lateness", "earliness", "penalties", "setups" and "makespan". Where their
        options are used, also "curves", "max_tardiness" and "rejections".
    pauses : tuple
        By job: the (begin, end) of each break during which it stands unfinished.
    violations : tuple of str
        The rules that it breaks. Only the `result` of an `Infeasible` has any.
    """

    problem: Problem
    cost: int | float
    _order: Order
    _revision: Revision | None = None  # if it was made from a previous plan

    def __init__(self, problem: Problem, sequence: ArrayLike) -> None:
        if self._take(problem, sequence):
            message = f"the sequence is not feasible: {self._broken_rules()}"
            raise Infeasible(message, False, self, self._breakers())

    def _broken_rules(self) -> str:
        first, *others = self.violations
        return first + f" ({len(others) + 1} rules are broken in all)" * bool(others)

    def _breakers(self) -> list[int]:
        return list(dict.fromkeys(job for job, _ in self._faults))

    def _take(self, problem: Problem, sequence: ArrayLike) -> tuple[str, ...]:
        """Returns the violations."""
        ticks = require_problem(problem)._ticks
        order = order_of(problem, "sequence", sequence)
        cost = ticks.cost_as_it_is(order)
        feasible = cost < ticks.reported.big_m
        self.__dict__.update(
            problem=problem, cost=ticks.cost(cost if feasible else 0), _order=order
        )
        return () if feasible and ticks.faithful else self._audit()

    def _audit(self) -> tuple[str, ...]:
        """Check the rules and the cost apart from the search. Returns the violations."""
        ticks = self.problem._ticks
        if not ticks.ruled:
            return ()
        total = self._checked.total
        if self._checked.faults or not ticks.faithful:
            self.__dict__["cost"] = ticks.tidy(total)
        elif not math.isclose(total, self.cost, rel_tol=1e-7, abs_tol=ticks.search_unit / 2):
            raise RuntimeError(f"a fault in smtwt: a plan of cost {self.cost} adds up to {total}")
        return self.violations

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._take(state["problem"], state["sequence"])
        self._revised(state.get("revision"))

    def __getstate__(self) -> dict[str, Any]:
        return self._arguments() | self._remembered()

    def _remembered(self) -> dict[str, Any]:
        return {} if self._revision is None else {"revision": self._revision._asdict()}

    def _revised(self: "Plan", revision: Revision | dict[str, Any] | None) -> "Plan":
        """For a plan that nobody holds yet."""
        if revision is not None:
            own = Revision(**revision) if isinstance(revision, dict) else revision
            self.__dict__["_revision"] = own
        return self

    @cached_property
    def sequence(self) -> NDArray[np.int64]:
        return read_only(self._order.astype(np.int64))

    @cached_property
    def rejected(self) -> NDArray[np.int64]:
        return read_only(np.setdiff1d(np.arange(len(self.problem), dtype=np.int64), self._order))

    @once
    def _checked(self) -> Audit:
        problem, ticks, timing = self.problem, self.problem._ticks, self._timing
        tolerances = ticks.slack(timing.completion), ticks.drift
        return Audit(
            problem._given, problem._rules, ticks.working, self._order, timing, *tolerances
        )

    @once
    def _timing(self) -> Timing:
        return self.problem._ticks.timing(self._order)

    def _times(self, times: Floats) -> NDArray[Any]:
        whole = self.problem._ticks.whole_times and times.max(initial=0) < LARGEST
        return read_only(times.astype(np.int64) if whole else times)

    @cached_property
    def start(self) -> NDArray[Any]:
        return self._times(self._timing.start)

    @cached_property
    def completion(self) -> NDArray[Any]:
        return self._times(self._timing.completion)

    @cached_property
    def _lateness(self) -> Floats:
        return np.where(
            np.isnan(self.problem._given["d"] + self._timing.start), 0.0, self._timing.lateness
        )

    @cached_property
    def tardiness(self) -> NDArray[Any]:
        return self._times(np.maximum(self._lateness, 0))

    @cached_property
    def earliness(self) -> NDArray[Any]:
        return self._times(np.maximum(0 - self._lateness, 0))

    @cached_property
    def _job_costs(self) -> dict[str, Floats]:
        return audit.job_costs(self.problem, self._checked)

    @property
    def cost_parts(self) -> dict[str, int | float]:
        tidy = self.problem._ticks.tidy
        return {part: tidy(float(costs.sum())) for part, costs in self._job_costs.items()}

    @cached_property
    def pauses(self) -> tuple[tuple[tuple[Any, Any], ...], ...]:
        ticks = self.problem._ticks
        spans = list(map(tuple, for_caller(ticks.breaks).tolist()))
        middles = ticks.breaks.mean(axis=1)
        first, end = (np.searchsorted(middles, x).tolist() for x in (self.start, self.completion))
        return tuple(tuple(spans[low:high]) for low, high in zip(first, end, strict=True))

    @cached_property
    def _faults(self) -> list[tuple[int, str]]:
        return audit.violations(self.problem, self._checked, self._timing)

    @property
    def violations(self) -> tuple[str, ...]:
        faulty = self.problem._ticks.ruled and self._checked.faults
        return tuple(text for _, text in self._faults) if faulty else ()

    def _arguments(self) -> dict[str, Any]:
        return {"problem": self.problem, "sequence": self.sequence}

    def __hash__(self) -> int:
        return hash((self.problem, self._order.tobytes()))

    def _headline(self, figure: Callable[[Any], str] = cell) -> str:
        late = np.count_nonzero(self.tardiness)
        lead = "" if self.problem.machine is None else f"{cell(self.problem.machine)}: "
        lead += "NOT FEASIBLE, " * bool(self.violations)
        parts = self.cost_parts if self.problem._ticks.ruled else {}
        shares = ", ".join(
            f"{part.replace('_', ' ')} {figure(cost)}" for part, cost in parts.items() if cost
        )
        shares = (
            f" ({shares})" if self.cost and parts.get("lateness", self.cost) != self.cost else ""
        )
        count = len(self.problem)
        jobs = job_counts(int(late), count - len(self._order), count, figure)
        return f"{lead}cost {figure(self.cost)}{shares}, {jobs}"

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._headline()}>"

    def __str__(self) -> str:
        return f"{self._headline()}\n{table(rows_of(plan(self), most=30))}"

    def _repr_html_(self) -> str:
        from .._report.page import for_notebook  # which imports this module

        return for_notebook(self)

    def to_frame(self, library: str = "pandas") -> Any:
        """A DataFrame of "pandas" or "polars", with a row for each job in running order.

        The jobs that are left out come last, and have no start or end.
        """
        module = require(choice("library", library, ("pandas", "polars")), library, "to_frame")
        zone = self.problem.start.tzinfo if self.problem.start else None
        zone = zone if is_fixed(zone) or zone_name(zone) else timezone.utc  # all that frames hold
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

    A job with a `rejection_cost` that it lacks is left out.

    Raises
    ------
    Infeasible
        If it breaks a precedence or has a forbidden change, or no timing of it keeps the
        deadlines and fixed starts.

    Examples
    --------
    >>> evaluate(Problem([3, 1, 2], 1, [4, 2, 3]), [1, 2, 0]).cost
    2
    """
    return Schedule(problem, sequence)


def job_counts(late: int, left_out: int, count: int, figure: Callable[[Any], str]) -> str:
    """For a headline."""
    text = f"{figure(late)} of {figure(count)} jobs late"
    return f"{text}, {figure(left_out)} left out" if left_out else text


def row_order(schedule: Schedule) -> NDArray[np.int64]:
    """The jobs as a table lists them: in running order, and then those that are left out."""
    return np.concatenate((schedule.sequence, schedule.rejected))


def delay_ends(schedule: Schedule) -> Floats:
    """By job: when the last delay after its predecessors is over. NaN if it waits for none."""
    problem, ends = schedule.problem, np.full(len(schedule.problem), np.nan)
    if (delays := problem._given.get(DELAY)) is not None:
        before, after = problem._rules.arcs[delays > 0].T
        np.fmax.at(ends, after, schedule.completion[before] + delays[delays > 0])
        ends[schedule.rejected] = np.nan
    return ends


def setup_times(schedule: Schedule) -> NDArray[Any] | None:
    """By job: the setup before it."""
    problem, order = schedule.problem, schedule.sequence
    if problem.setup is None and problem.initial_setup is None:
        return None
    times = before_each(len(problem), problem.family, order, problem.setup, problem.initial_setup)
    times[np.isinf(times)] = 0  # in a plan that breaks that rule
    return times.astype(np.int64) if (times % 1 == 0).all() else times


def plan(schedule: Schedule, in_utc: bool = False) -> Columns:
    """A row for each job in running order, and then for each that is left out."""
    problem, early = schedule.problem, schedule.problem.earliness_weight
    cost = problem.w * schedule.tardiness
    cost = cost if early is None else cost + early * schedule.earliness
    pauses = None
    if problem._ticks.ruled:
        cost = for_caller(np.sum(list(schedule._job_costs.values()), axis=0))
    if problem.calendar is not None:
        lengths = [sum(end - begin for begin, end in spans) for spans in schedule.pauses]
        pauses = for_caller(np.array(lengths, float))
    left_out = None
    if problem.rejection_cost is not None:
        left_out = np.where(np.isnan(schedule._timing.start), "yes", "no")
    columns = {
        "job": job_names(problem),
        "left out": left_out,
        "change": schedule._revision and marks(schedule._revision, len(problem)),
        "start": schedule.start,
        "end": schedule.completion,
        "due": problem.d,
        "tardiness": schedule.tardiness,
        "earliness": None if early is None else schedule.earliness,
        "cost": cost,
        "duration": problem.p,
        "setup": setup_times(schedule),
        "paused": pauses,
        "weight": problem.w,
        "earliness weight": early,
        **field_columns(problem),  # in the places that they have above, or else after them
    }
    start = problem.start.astimezone(timezone.utc) if problem.start and in_utc else problem.start
    by_job = assemble(columns, start, problem.unit, problem._carried)
    rows = row_order(schedule)
    return {name: values[rows] for name, values in by_job.items()}
