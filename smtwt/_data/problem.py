"""The jobs to be scheduled."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import for_caller, items, permutation, read_only
from .._base.checks import flag, is_number, shown, unknown, whole
from .._base.clock import moment, time_unit
from .._base.doubts import warn
from .._base.immutable import Immutable
from .._base.spoken import Voice
from .._base.text import as_html
from .._core.base.types import Floats, Order
from .._core.data.intake import changed
from .arguments import are_numbers, carried, checked, job_labels, plain_fields
from .calendar import Calendar, as_calendar
from .columns import RESULTS, are_old_results, rows_of
from .curves import by_job, checked_curves, split_curves
from .dated import to_numbers
from .fields import DELAY, FIELDS, FLAG, JOB, KEYWORDS, NUMBERS, SINCE_VERSION_2, TIMES, fields
from .infeasible import Words
from .job_table import job_names, job_table
from .labels import align
from .precedences import arcs_of, delays_of, split_precedences
from .rules import NO_RULES, SETUPS, Rules, has_rules
from .shop_ticks import ShopTicks
from .ticks import Ticks

Values = ArrayLike | Sequence[Any] | Mapping[Any, Any] | date | timedelta

_FLAGS = fields(FLAG, scope=JOB)
_FIRST_TIMES = [name for name, field in TIMES.items() if field.version == 1 and name in NUMBERS]
_FIRST_RATES = ["w", "earliness_weight"]
_SHOWN = [name for name in KEYWORDS if name not in ("names", "start", "unit", "extra")]
_DEFAULTS = dict.fromkeys(KEYWORDS)


class Problem(Immutable):
    """Jobs that wait for one machine. Each argument is a read-only attribute too.

    Where a value is given for each job, a single number means the same for all. Dicts and pandas
    objects are lined up by their labels, and text labels become `names`. Durations may be
    timedeltas, and dates datetimes.

    Parameters
    ----------
    p, w, d : array_like
        Each job's duration, cost per unit of time that it is late, and due date. A job whose due
        date is None or NaN is never late or early.
    release : array_like, optional
        The time before which each job cannot start. Its setup may be done earlier. None or NaN
        means now.
    earliness_weight : array_like, optional
        Each job's cost per unit of time that it is early. The machine may then stand idle.
    setup : array_like, optional
        `setup[i, j]` is the changeover from job i to job j, or with `family` from family i to
        family j. It may be a labelled DataFrame, or a dict keyed by (from, to), or by
        from and then by to. An infinite entry forbids that change.
    initial_setup : array_like, optional
        The setup before the first job, for each job or family.
    family : array_like, optional
        Each job's family: a number from 0, or a label of the setups.
    names : sequence of str, optional
        What to call the jobs when a schedule is printed.
    start : datetime or str, optional
        The date and time that time 0 stands for. Plans and charts then show dates.
    unit : {"seconds", "minutes", "hours", "days", "weeks"}, optional
        Of all times, and so of the weights. Needed with `start`, unless no time is a plain number:
        it is then hours.
    extra : dict, optional
        Columns of your own, by heading, to carry through to the plan. A saved plan that is read
        has its old start, end, tardiness, earliness, cost and setup here; a new plan omits them.
    deadline : array_like, optional
        The time by which each job must be complete. None or NaN: it has none.
    fixed_start : array_like, optional
        The time at which each job must start. None or NaN: it is free.
    precedences : sequence of (before, after), optional
        Jobs, by number or by name, of which the first must run before the second. In a triple
        (before, after, delay), the second starts at least so long after the first ends.
    late_penalty : array_like, optional
        What each job costs once if it is late at all.
    setup_cost : float or array_like, optional
        The cost of a unit of setup time, the initial setup included. Or, shaped like `setup` and
        valid without it, the cost of each change. The first job then pays none.
    makespan_weight : float, optional
        The cost of each unit of time until the last job ends.
    calendar : Calendar, optional
        When the machine is off.
    pausable : array_like, optional
        Whether each job may stop for a break and go on after it, as by default it may.
    rejection_cost : array_like, optional
        Each job may be left out at this cost, with all that it precedes. None or NaN: it must run.
    grace, late_step, late_cap : array_like, optional
        A contract's terms. A job pays nothing for lateness within its `grace`. Beyond that it pays
        `w` for each whole `late_step` begun, and `late_penalty`, but in all at most `late_cap`.
    cost_curve : sequence, optional
        For each job, points (completion, cost) of a further cost, or None. It is straight between
        points, level before the first, and goes on at its last slope. Two points at one time are a
        step, at which the lower cost holds.
    max_tardiness_weight : float, optional
        The cost of each unit of the largest tardiness.
    setup_before_release : bool, optional
        Whether a job's setup may begin before its release, as by default it may.

    Raises
    ------
    Infeasible
        If the precedences form a cycle, fixed starts clash, or a job fits no shift.

    Attributes
    ----------
    notes : tuple of str
        What was inferred from the input. The doubts come last.
    doubts : tuple of str
        The notes on what may have been misread. Each is raised as an `InputWarning` too.
    machine : str or None
        The value in a table's machine column.

    Examples
    --------
    >>> Problem([3, 1, 2], 1, [4, 2, 3], setup=[[0, 2], [1, 0]], family=[0, 0, 1])
    <Problem: 3 jobs, total duration 6, with setup, family>
    """

    p: NDArray[Any]
    w: NDArray[Any]
    d: NDArray[Any]
    release: NDArray[Any] | None
    earliness_weight: NDArray[Any] | None
    setup: NDArray[Any] | None
    initial_setup: NDArray[Any] | None
    deadline: NDArray[Any] | None
    fixed_start: NDArray[Any] | None
    late_penalty: NDArray[Any] | None
    setup_cost: NDArray[Any] | float | None
    makespan_weight: float | None
    precedences: NDArray[Any] | None = None
    calendar: Calendar | None = None
    pausable: NDArray[np.bool_] | None = None
    rejection_cost: NDArray[Any] | None
    grace: NDArray[Any] | None
    late_step: NDArray[Any] | None
    late_cap: NDArray[Any] | None
    cost_curve: tuple[NDArray[Any] | None, ...] | None
    max_tardiness_weight: float | None
    setup_before_release: bool | None = None
    family: NDArray[np.int64] | None = None
    names: NDArray[np.object_] | None = None
    start: datetime | None = None
    unit: str | None = None
    extra: Mapping[str, tuple[Any, ...]] | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    machine: str | None = None
    _given: dict[str, Floats]
    _rules: Rules = NO_RULES
    _ticks: Ticks

    def __init__(
        self,
        p: Values,
        w: Values,
        d: Values,
        *,
        release: Values | None = None,
        earliness_weight: Values | None = None,
        setup: Values | None = None,
        initial_setup: Values | None = None,
        family: Values | None = None,
        names: Values | None = None,
        start: datetime | date | str | None = None,
        unit: str | None = None,
        extra: Mapping[str, Any] | None = None,
        deadline: Values | None = None,
        fixed_start: Values | None = None,
        precedences: Iterable[Any] | None = None,
        late_penalty: Values | None = None,
        setup_cost: Values | None = None,
        makespan_weight: float | None = None,
        calendar: Calendar | Mapping[str, Any] | None = None,
        pausable: Values | None = None,
        rejection_cost: Values | None = None,
        grace: Values | None = None,
        late_step: Values | None = None,
        late_cap: Values | None = None,
        cost_curve: Values | None = None,
        max_tardiness_weight: float | None = None,
        setup_before_release: bool | None = None,
    ) -> None:
        self._take({"p": p, "w": w, "d": d} | changed(locals(), _DEFAULTS))

    def _take(self, arguments: dict[str, Any]) -> "Problem":
        """Uses up the arguments, of which only p, w and d may be None."""
        given = plain_fields(arguments)
        if given is None:
            given = self._take_any(arguments)
        rules = self._rules
        if len(given) == 3 and rules is NO_RULES:
            ticks = Ticks({"p": given["p"], "d": given["d"]}, {"w": given["w"]}, None)
        elif len(given["p"]) and has_rules(given, rules):
            ticks = ShopTicks(given, rules)
        else:
            times = {name: given[name] for name in _FIRST_TIMES if name in given}
            weights = {name: given[name] for name in _FIRST_RATES if name in given}
            ticks = Ticks(times, weights, rules.family)
        self.__dict__.update(_given=given, _ticks=ticks)
        return self

    def _take_any(self, arguments: dict[str, Any]) -> dict[str, Floats]:
        start, unit = arguments.pop("start", None), arguments.pop("unit", None)
        start = None if start is None else moment("start", start)
        unit = None if unit is None else time_unit(unit)
        calendar = as_calendar(arguments.pop("calendar")) if "calendar" in arguments else None
        if "precedences" in arguments:
            split_precedences(arguments)
        if (detached := arguments.pop("setup_before_release", None)) is not None:
            self.__dict__["setup_before_release"] = flag("setup_before_release", detached)
        labels, notes, points = None, list[str](), None
        if "cost_curve" in arguments or not are_numbers(arguments):
            labels = align(arguments)
            points = split_curves(arguments) if "cost_curve" in arguments else None
            start, unit = to_numbers(arguments, start, unit, notes)
        if start is not None and unit is None:
            raise ValueError("start needs a unit, such as unit='hours'")
        given, families = checked(arguments)
        count = len(given["p"])
        flags = {name: read_only(given.pop(name) > 0) for name in _FLAGS if name in given}
        extra = arguments.get("extra")
        if labels is not None and (extra is None or isinstance(extra, Mapping)):
            extra = {"family": labels * count if len(labels) == 1 else labels, **(extra or {})}
        self.__dict__.update(
            _given=given,
            family=None if families is None else read_only(families.astype(np.int64)),
            names=job_labels(arguments["names"], count) if "names" in arguments else None,
            start=start,
            unit=unit,
            extra=None if extra is None else carried(extra, count),
            notes=tuple(notes),
            calendar=calendar,
            **flags,
        )
        self.__dict__["_rules"] = self._take_rules(arguments, families, points)
        return given

    def _take_rules(self, arguments: dict[str, Any], families: Order | None, points: Any) -> Rules:
        given, words = self._given, Words(self.names, self.start, self.unit)
        count, arcs, first_points = len(given["p"]), NO_RULES.arcs, None
        if "precedences" in arguments:
            arcs = arcs_of(arguments["precedences"], count, words)
            rows = arcs.astype(np.int64)
            if DELAY in arguments and (delays := delays_of(arguments[DELAY], arcs, words)).any():
                given[DELAY], rows = delays, for_caller(np.column_stack((arcs, delays)))
            self.__dict__["precedences"] = read_only(rows)
        if points is not None:
            columns, first_points = checked_curves(arguments, points, count, words)
            given.update(columns)
        rate = given.get("setup_cost")
        if rate is not None and not rate.ndim and rate and given.keys().isdisjoint(SETUPS):
            warn("setup_cost is a cost per unit of setup time, and there are no setups.")
        whole = None if self.pausable is None else ~self.pausable
        waits = self.setup_before_release is False
        return Rules(families, arcs, whole, self.calendar, words, first_points, waits)

    @staticmethod
    def from_frame(frame: Any, **options: Any) -> "Problem":
        """From a DataFrame of pandas or polars, with the options of `read`.

        `setups` is a DataFrame too. An index counts as a column, unless it is the default one.
        """
        from .._io.reading import read_frame  # which imports this module

        return read_frame(frame, options)

    def _as_read(
        self, notes: Iterable[str], doubts: Iterable[str] = (), machine: str | None = None
    ) -> "Problem":
        doubts = tuple(dict.fromkeys(doubts))
        notes = tuple(dict.fromkeys((*notes, *doubts)))
        self.__dict__.update(notes=notes, doubts=doubts, machine=machine)
        return self

    @property
    def _carried(self) -> Mapping[str, tuple[Any, ...]]:
        """The columns of `extra` that go into a plan."""
        extra = self.extra or {}
        old = RESULTS if are_old_results(extra) else ()
        return {heading: cells for heading, cells in extra.items() if heading not in old}

    def _array(self, name: str) -> Any:
        """The arrays are made on first use, since most calls never look at them."""
        if name == "cost_curve":
            first = self._rules.first_points
            curves = self.__dict__[name] = None if first is None else by_job(self._given, first)
            return curves
        if name not in NUMBERS:
            raise AttributeError(f"a Problem has no attribute {name!r}")
        values = self._given.get(name)
        array = None if values is None else for_caller(values)
        if array is not None and not array.ndim and name in SINCE_VERSION_2:
            array = array.item()  # the older fields stay arrays, as they were released
        self.__dict__[name] = array
        return array

    if not TYPE_CHECKING:  # which would take any misspelt attribute for an array
        __getattr__ = _array

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *NUMBERS, "cost_curve"})

    def __len__(self) -> int:
        return self._ticks.stated.n

    def _arguments(self) -> dict[str, Any]:
        """Those of later releases only where they are given, so that an earlier one may do."""
        arguments = {
            name: self._given.get(name) if name in NUMBERS else getattr(self, name)
            for name in FIELDS
            if name not in SINCE_VERSION_2
        }
        later = {name: getattr(self, name) for name in SINCE_VERSION_2}
        arguments["extra"] = None if self.extra is None else dict(self.extra)
        return arguments | {name: value for name, value in later.items() if value is not None}

    def _compared(self) -> dict[str, Any]:
        """A saved plan reads back as the same problem, whatever it says of its old times."""
        curves = self.cost_curve and [x if x is None else x.tolist() for x in self.cost_curve]
        return self._arguments() | {"extra": self._carried, "cost_curve": curves}

    def _replaced(self, **changes: Any) -> "Problem":
        return Problem(**self._arguments() | changes)

    def __getstate__(self) -> dict[str, Any]:
        read = self.notes, self.doubts, self.machine
        return self._arguments() | ({"read": read} if any(read) else {})

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({name: value for name, value in state.items() if name != "read"})
        self._as_read(*state.get("read", [()]))

    def __hash__(self) -> int:
        return hash((len(self), self._ticks.stated.worst_cost))

    def __repr__(self) -> str:
        given = self._arguments()
        options = [name for name in _SHOWN if given.get(name) is not None]
        extras = f", with {', '.join(options)}" if options else ""
        return f"<Problem: {len(self)} jobs, total duration {self._given['p'].sum():.15g}{extras}>"

    def __str__(self) -> str:
        return "\n".join([repr(self), *self.notes])

    def _repr_html_(self) -> str:
        return as_html(
            " ".join([repr(self)[1:-1] + ".", *self.notes]), rows_of(job_table(self), 10)
        )


def require_problem(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a smtwt.Problem, got {shown(problem)}")
    return problem


def order_of(problem: Problem, name: str, sequence: Any) -> Order:
    """A sequence that holds each job once, by number or by name. Optional ones may be missing."""
    jobs, costs = items(name, sequence), problem._given.get("rejection_cost")
    optional = None if costs is None else ~np.isnan(costs)
    if jobs.ndim == 1 and problem.names is not None and len(jobs):
        cells = jobs.tolist()
        if jobs.dtype.kind in "iu" and jobs.max() >= len(problem):  # order numbers, perhaps
            texts = set(map(str, cells))
            named = texts == set(problem.names) or (
                optional is not None and texts < set(problem.names)
            )
            cells = list(map(str, cells)) if named else cells
        if any(isinstance(cell, str) for cell in cells):
            jobs = items(name, _numbered(problem.names.tolist(), name, cells))
    return permutation(name, jobs, len(problem), problem.names, optional)


def _numbered(names: list[str], name: str, cells: list[Any]) -> list[Any]:
    number = {each: job for job, each in enumerate(names)}
    for job, each in enumerate(names):
        if number[each] != job:
            raise ValueError(f"{name} must hold numbers, since two jobs are named {shown(each)}")
    for place, cell in enumerate(cells):
        if isinstance(cell, str) and cell not in number:
            raise ValueError(f"{name}[{place}]: {unknown('job', cell, names, listed=False)}")
    return [number[cell] if isinstance(cell, str) else cell for cell in cells]


def voice_of(problem: Problem) -> Voice:
    by_clock = problem.calendar is None or problem.calendar.lateness == "clock"
    return Voice(problem.start, problem.unit, by_clock)


def job_of(problem: Problem, job: object) -> int:
    """The number of a job that is given by number or by name."""
    names = list(map(str, job_names(problem).tolist()))
    if not isinstance(job, str):
        if not (is_number(job) and job >= len(problem) and str(job) in names):  # type: ignore[operator]
            if not len(problem):
                raise ValueError(f"there are no jobs, and so no job {shown(job)}")
            return whole("job", job, 0, len(problem) - 1)
        job = str(job)  # an order number
    if job not in names:
        raise ValueError(unknown("job", job, names, listed=False))
    if names.count(job) > 1:
        raise ValueError(f"several jobs are named {shown(job)}: give its number, from 0")
    return names.index(job)
