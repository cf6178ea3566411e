"""The jobs to be scheduled."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import for_caller, read_only
from .._base.checks import flag, shown, unknown
from .._base.clock import moment, time_unit
from .._base.doubts import warn
from .._base.immutable import Immutable
from .._base.lazy import once
from .._base.spoken import Voice
from .._base.text import as_html
from .._core.base.digits import greatest
from .._core.base.types import Floats, Order
from .._core.data.intake import changed, is_modest, plain_arcs
from .arguments import are_numbers, carried, checked, job_labels, plain_fields
from .calendar import Calendar, as_calendar
from .columns import RESULTS, are_old_results, rows_of
from .curves import by_job, checked_curves, split_curves
from .dated import to_numbers
from .fields import DELAY, FIELDS, FLAG, JOB, KEYWORDS, NUMBERS, SINCE_VERSION_2, TIMES, fields
from .infeasible import Words
from .job_numbers import chosen_jobs
from .job_table import job_table
from .labels import align, spare_setups
from .origin import NO_ORIGIN, Origin
from .precedences import MOST_PRECEDENCES, arcs_of, delays_of, numbers_by_name, split_precedences
from .rules import NO_RULES, SETUPS, Rules, has_rules
from .shop_ticks import ShopTicks
from .subsets import in_order_of, restricted
from .ticks import Ticks

Values = ArrayLike | Sequence[Any] | Mapping[Any, Any] | date | timedelta

_BY_JOB, _FLAGS = fields(scope=JOB), fields(FLAG, scope=JOB)
_FIRST_TIMES = [name for name, field in TIMES.items() if field.version == 1 and name in NUMBERS]
_FIRST_RATES = ["w", "earliness_weight"]
_SHOWN = [name for name in KEYWORDS if name not in ("names", "start", "unit", "extra")]
_DEFAULTS = dict.fromkeys(KEYWORDS)
_OTHERS = [name for name in FIELDS if name not in NUMBERS]
_SHORT = 50  # jobs, up to which a list pickles faster than an array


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
    precedences: NDArray[Any] | None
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
    _origin: Origin = NO_ORIGIN
    _pooled = False  # its jobs may run on other machines, so that none is refused for its rules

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
        given = plain_fields(arguments) or self._take_linked(arguments) or self._take_any(arguments)
        self.__dict__["_given"] = given
        if len(given) > 3 or self._rules is not NO_RULES or not is_modest(given):
            self._ticks  # noqa: B018 (which may refuse it)
        return self

    @once
    def _ticks(self) -> Ticks:
        given, rules = self._given, self._rules
        if len(given["p"]) and has_rules(given, rules):
            return ShopTicks(given, rules, self._pooled)
        times = {name: given[name] for name in _FIRST_TIMES if name in given}
        weights = {name: given[name] for name in _FIRST_RATES if name in given}
        return Ticks(times, weights, rules.family)

    @once
    def _numbers(self) -> dict[str, int]:
        """By name. It is -1 for one that several jobs have."""
        return numbers_by_name(self.names)

    def _take_linked(self, arguments: dict[str, Any]) -> dict[str, Floats] | None:
        """The quick way, where plain numbers come with a plain list of precedences."""
        others = dict(arguments)
        rows = others.pop("precedences", None)
        if type(rows) is not list or len(rows) > MOST_PRECEDENCES:
            return None
        if not (given := plain_fields(others)) or not (links := plain_arcs(rows, len(given["p"]))):
            return None
        if greatest(links[1]):
            given[DELAY] = links[1]
        self.__dict__["_rules"] = Rules(arcs=links[0])
        return given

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
            tables = arguments.get("setup"), arguments.get("initial_setup")
            labels = align(arguments)
            if labels and (setups := spare_setups(*tables, labels)):
                self.__dict__["_origin"] = Origin(setups=setups)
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
            if DELAY in arguments and (delays := delays_of(arguments[DELAY], arcs, words)).any():
                given[DELAY] = delays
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

    def _on(self, machine: str) -> "Problem":
        """A copy with that machine's name."""
        problem = object.__new__(Problem)
        problem.__dict__.update(vars(self), machine=machine)
        return problem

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
        if name == "precedences":
            arcs, delays = self._rules.arcs, self._given.get(DELAY)
            rows = (arcs if delays is None else np.column_stack((arcs, delays))).astype(float)
            self.__dict__[name] = None if arcs is NO_RULES.arcs else for_caller(rows)
            return self.__dict__[name]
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
        return sorted({*super().__dir__(), *NUMBERS, "cost_curve", "precedences"})

    def __len__(self) -> int:
        return len(self._given["p"])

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

    def _stated(self) -> dict[str, Any]:
        """Only the arguments that it has."""
        own = vars(self)
        if len(own) == 1:  # it was made the quick way, of numbers alone
            return dict(self._given)
        stated = {name: own[name] for name in _OTHERS if own.get(name) is not None}
        if self.extra is not None:
            stated["extra"] = dict(self.extra)
        if self._rules.arcs is not NO_RULES.arcs:
            stated["precedences"] = self.precedences
        if self._rules.first_points is not None:
            stated["cost_curve"] = self.cost_curve
        return {name: x for name, x in self._given.items() if name in NUMBERS} | stated

    def replace(self, **changes: Any) -> "Problem":
        """The same problem with other arguments. None takes an option away.

        Examples
        --------
        >>> Problem([3, 1, 2], 1, [4, 2, 3]).replace(d=9, release=[0, 5, 0]).d.tolist()
        [9, 9, 9]
        """
        for name in changes.keys() - FIELDS.keys():
            raise TypeError(unknown("argument", name, FIELDS))
        stated = self._stated()
        if self.names is not None and "names" not in changes:
            for name in changes.keys() & _BY_JOB:
                changes[name] = in_order_of(self.names.tolist(), changes[name])
        if "family" in changes:  # whose labels are carried as a column
            stated.get("extra", {}).pop("family", None)
        problem = self._derived(stated | changes)
        if self._origin.setups and "setup" in changes and problem._origin is self._origin:
            problem.__dict__["_origin"] = self._origin._replace(setups={})
        return problem

    def subset(self, jobs: ArrayLike | slice) -> "Problem":
        """A problem of these jobs alone, numbered from 0 in this order.

        They are given by number, by name, as a slice, or as a flag for each job. Precedences that
        name another job are dropped.

        Examples
        --------
        >>> Problem([3, 1, 2], 1, [4, 2, 3]).subset([2, 0]).p.tolist()
        [2, 3]
        """
        return self._subset(chosen_jobs(self, jobs))

    def _subset(self, jobs: Order, **changes: Any) -> "Problem":
        return self._derived(restricted(self._stated(), jobs) | changes)

    @staticmethod
    def _of(arguments: dict[str, Any], pooled: bool) -> "Problem":
        problem = object.__new__(Problem)
        if pooled:
            problem.__dict__["_pooled"] = True
        return problem._take({x: y for x, y in arguments.items() if y is not None or x in "pwd"})

    def _derived(self, arguments: dict[str, Any], pooled: bool | None = None) -> "Problem":
        problem = self._of(arguments, self._pooled if pooled is None else pooled)
        if self.machine is not None:
            problem.__dict__["machine"] = self.machine
        if self._origin is not NO_ORIGIN:
            problem.__dict__.setdefault("_origin", self._origin)
        return problem

    def __getstate__(self) -> dict[str, Any]:
        state, read = self._stated(), (self.notes, self.doubts, self.machine)
        if 0 < len(state["p"]) <= _SHORT:
            for name in "pwd":
                state[name] = state[name].tolist()
        if self._origin is not NO_ORIGIN:
            state["origin"] = tuple(self._origin)
        if self._pooled:
            state["pooled"] = True
        return state | {"read": read} if any(read) else state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "pooled" in state:
            self.__dict__["_pooled"] = True
        self._take({x: y for x, y in state.items() if y is not None and x in FIELDS})
        if "origin" in state:
            self.__dict__["_origin"] = Origin(*state["origin"])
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


def voice_of(problem: Problem) -> Voice:
    by_clock = problem.calendar is None or problem.calendar.lateness == "clock"
    return Voice(problem.start, problem.unit, by_clock)
