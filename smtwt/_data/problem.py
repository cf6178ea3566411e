"""The jobs to be scheduled."""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import (
    FINITE,
    LARGEST,
    for_caller,
    indices,
    items,
    numbers,
    permutation,
    read_only,
)
from .._base.checks import shown, unknown
from .._base.clock import moment, time_unit
from .._base.immutable import Immutable
from .._base.text import as_html
from .._core.base.digits import plain_numbers
from .._core.base.types import Floats, Order
from .columns import Columns, assemble, rows_of
from .dated import to_numbers
from .labels import align
from .ticks import Ticks

Values = ArrayLike | Sequence[Any] | Mapping[Any, Any] | date | timedelta

OPTIONS = ("release", "earliness_weight", "setup", "initial_setup", "family", "names")
KEYWORDS = (*OPTIONS, "start", "unit", "extra")
_PER_JOB: dict[str, dict[str, Any]] = {  # with what each may hold
    "p": {},
    "w": {},
    "d": {"low": -LARGEST, "high": FINITE, "missing": math.nan},
    "release": {"low": -LARGEST, "missing": 0},
    "earliness_weight": {},
}
_NUMBERS = ("p", "w", "d", "release", "earliness_weight", "setup", "initial_setup")
_WEIGHTS = ("w", "earliness_weight")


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
        from and then by to.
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
        Columns of your own, by heading, to carry through to the plan.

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
    family: NDArray[np.int64] | None = None
    names: NDArray[np.object_] | None = None
    start: datetime | None = None
    unit: str | None = None
    extra: Mapping[str, tuple[Any, ...]] | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    machine: str | None = None
    _given: dict[str, Floats]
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
    ) -> None:
        options = release, earliness_weight, setup, initial_setup, family, names, start, unit, extra
        arguments: dict[str, Any] = {"p": p, "w": w, "d": d}
        for name, value in zip(KEYWORDS, options, strict=True):
            if value is not None:
                arguments[name] = value
        if len(arguments) > 3 or not self._take_plain(p, w, d):
            self._take(arguments)

    def _take_plain(self, p: Any, w: Any, d: Any) -> bool:
        """The quick way, for the commonest call: three good lists or arrays."""
        p, w, d = plain_numbers(p, 0), plain_numbers(w, 0), plain_numbers(d, -LARGEST)
        if p is None or w is None or d is None or not len(p) == len(w) == len(d):
            return False
        ticks = Ticks({"p": p, "d": d}, {"w": w}, None)
        self.__dict__.update(_given={"p": p, "w": w, "d": d}, _ticks=ticks)
        return True

    def _take(self, arguments: dict[str, Any]) -> None:
        start, unit = arguments.pop("start", None), arguments.pop("unit", None)
        start = None if start is None else moment("start", start)
        unit = None if unit is None else time_unit(unit)
        labels, notes = None, list[str]()
        if not _are_numbers(arguments):
            labels = align(arguments)
            start, unit = to_numbers(arguments, start, unit, notes)
        if start is not None and unit is None:
            raise ValueError("start needs a unit, such as unit='hours'")
        given = _per_job(
            {
                x: numbers(x, arguments[x], **limits)
                for x, limits in _PER_JOB.items()
                if x in arguments
            }
        )
        count = len(given["p"])
        setups, families = _setups(count, *map(arguments.get, ("setup", "initial_setup", "family")))
        given.update(setups)
        extra = arguments.get("extra")
        if labels is not None and (extra is None or isinstance(extra, Mapping)):
            extra = {"family": labels * count if len(labels) == 1 else labels, **(extra or {})}
        times = dict(given)
        weights = {name: times.pop(name) for name in _WEIGHTS if name in times}
        self.__dict__.update(
            _given=given,
            _ticks=Ticks(times, weights, families),
            family=None if families is None else read_only(families.astype(np.int64)),
            names=_names(arguments["names"], count) if "names" in arguments else None,
            start=start,
            unit=unit,
            extra=None if extra is None else _extra(extra, count),
            notes=tuple(notes),
        )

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

    def _array(self, name: str) -> NDArray[Any] | None:
        """The arrays are made on first use, since most calls never look at them."""
        if name not in _NUMBERS:
            raise AttributeError(f"a Problem has no attribute {name!r}")
        values = self._given.get(name)
        array = self.__dict__[name] = None if values is None else for_caller(values)
        return array

    if not TYPE_CHECKING:  # which would take any misspelt attribute for an array
        __getattr__ = _array

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *_NUMBERS})

    def __len__(self) -> int:
        return self._ticks.jobs.n

    def _arguments(self) -> dict[str, Any]:
        numeric = {name: self._given.get(name) for name in _NUMBERS}
        others = {name: getattr(self, name) for name in ("family", "names", "start", "unit")}
        return {**numeric, **others, "extra": None if self.extra is None else dict(self.extra)}

    def __getstate__(self) -> dict[str, Any]:
        read = self.notes, self.doubts, self.machine
        return self._arguments() | ({"read": read} if any(read) else {})

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({name: value for name, value in state.items() if name != "read"})
        self._as_read(*state.get("read", [()]))

    def __hash__(self) -> int:
        return hash((len(self), self._ticks.jobs.worst_cost))

    def __repr__(self) -> str:
        options = [name for name in OPTIONS[:-1] if self._arguments()[name] is not None]
        extras = f", with {', '.join(options)}" if options else ""
        return f"<Problem: {len(self)} jobs, total duration {self._given['p'].sum():.15g}{extras}>"

    def __str__(self) -> str:
        return "\n".join([repr(self), *self.notes])

    def _repr_html_(self) -> str:
        return as_html(
            " ".join([repr(self)[1:-1] + ".", *self.notes]), rows_of(job_table(self), 10)
        )


def _are_numbers(arguments: dict[str, Any]) -> bool:
    """Whether there are neither labels nor dates. Lists become arrays on the way."""
    for name, values in arguments.items():
        if name == "names" and type(values) is list:
            continue
        if name == "extra" and isinstance(values, Mapping):
            if all(type(cells) in (list, tuple) for cells in values.values()):
                continue
            return False
        if type(values) not in (list, tuple, int, float, np.ndarray):
            return False
        array = arguments[name] = items(name, values)
        if array.dtype.kind not in "iuf":
            return False
    return True


def _per_job(arrays: dict[str, Floats]) -> dict[str, Floats]:
    """Check that the lengths agree, and repeat single numbers for every job."""
    lengths = {name: len(values) for name, values in arrays.items() if values.ndim}
    if not lengths:
        raise TypeError(
            f"p must be a list with a duration for each job, got {shown(arrays['p'].item())}"
        )
    first, count = next(iter(lengths.items()))
    for name, length in lengths.items():
        if length != count:
            raise ValueError(f"lengths differ: {first} has {count} values, but {name} has {length}")
    return {
        name: values if values.ndim else np.full(count, values) for name, values in arrays.items()
    }


def _setups(
    count: int, setup: Any, initial_setup: Any, family: Any
) -> tuple[dict[str, Floats], Order | None]:
    item, size = ("job", count) if family is None else ("family", None)
    given = {}
    if setup is not None:
        matrix = numbers("setup", setup, dimensions=2, item=item)
        if matrix.size == count == 0:
            matrix = matrix.reshape(0, 0)
        if size is None and matrix.ndim:
            size = len(matrix)
        if matrix.shape != (size, size) and (matrix.ndim or family is not None):
            wanted = f"{count} by {count} matrix" if family is None else "square matrix"
            hint = "; for setups between families, pass `family` too" if family is None else ""
            raise ValueError(
                f"setup must be a {wanted}, with a row for each {item}, "
                f"got shape {matrix.shape}{hint}"
            )
        given["setup"] = matrix
    if initial_setup is not None:
        first = given["initial_setup"] = numbers("initial_setup", initial_setup, item=item)
        if first.ndim and size is not None and len(first) != size:
            raise ValueError(
                f"initial_setup must have {size} entries, one for each {item}, got {len(first)}"
            )
        size = len(first) if first.ndim else size
    if family is None:
        return given, None
    labels = items("family", family)
    labels = labels if labels.ndim else np.full(count, labels)
    if len(labels) != count:
        raise ValueError(f"lengths differ: p has {count} values, but family has {len(labels)}")
    return given, indices("family", labels, 2**31 if size is None else size, "family")


def _names(names: Any, count: int) -> NDArray[np.object_]:
    array = np.array(names, object) if type(names) is list else items("names", names)
    if array.shape != (count,):
        raise ValueError(f"names must have {count} entries, one for each job, got {shown(names)}")
    if set(map(type, array)) <= {str}:
        return read_only(array.astype(object))
    return read_only(np.array([str(name) for name in array.tolist()], dtype=object))


def _extra(columns: Mapping[str, Any], count: int) -> Mapping[str, tuple[Any, ...]]:
    """Holds only what JSON can, so that a saved problem reads back equal."""

    def plain(value: Any) -> Any:
        if isinstance(value, np.number | np.bool_):
            value = value.item()
        if isinstance(value, float):
            return None if math.isnan(value) else value if math.isfinite(value) else str(value)
        return value if value is None or type(value) in (str, int, bool) else str(value)

    if not isinstance(columns, Mapping):
        raise TypeError(f"extra must be a dict of columns, got {shown(columns)}")
    kept = {str(heading): tuple(cells) for heading, cells in columns.items()}
    for heading, cells in kept.items():
        kept[heading] = cells if set(map(type, cells)) <= {str} else tuple(map(plain, cells))
    for heading, cells in kept.items():
        if len(cells) != count:
            raise ValueError(f"extra[{heading!r}] must have {count} entries, got {len(cells)}")
    return MappingProxyType(kept)


def require_problem(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a smtwt.Problem, got {shown(problem)}")
    return problem


def order_of(problem: Problem, name: str, sequence: Any) -> Order:
    """A sequence that holds each job once, by number or by name."""
    jobs = items(name, sequence)
    if jobs.ndim == 1 and problem.names is not None and len(jobs):
        cells = jobs.tolist()
        if jobs.dtype.kind in "iu" and jobs.max() >= len(problem):  # order numbers, perhaps
            cells = list(map(str, cells)) if set(map(str, cells)) == set(problem.names) else cells
        if any(isinstance(cell, str) for cell in cells):
            jobs = items(name, _numbered(problem.names.tolist(), name, cells))
    return permutation(name, jobs, len(problem), problem.names)


def _numbered(names: list[str], name: str, cells: list[Any]) -> list[Any]:
    number = {each: job for job, each in enumerate(names)}
    for job, each in enumerate(names):
        if number[each] != job:
            raise ValueError(f"{name} must hold numbers, since two jobs are named {shown(each)}")
    for place, cell in enumerate(cells):
        if isinstance(cell, str) and cell not in number:
            raise ValueError(f"{name}[{place}]: {unknown('job', cell, names, listed=False)}")
    return [number[cell] if isinstance(cell, str) else cell for cell in cells]


def job_names(problem: Problem) -> NDArray[Any]:
    return np.arange(len(problem)) if problem.names is None else problem.names


def family_labels(problem: Problem) -> list[Any] | None:
    """By job, from the first carried column that tells the families apart just as they are."""
    if problem.family is None:
        return None
    family = problem.family.tolist()
    for cells in (problem.extra or {}).values():
        labels = [" ".join(str(cell).casefold().split()) for cell in cells]
        if len(set(zip(family, labels, strict=True))) == len(set(family)) == len(set(labels)):
            return list(cells)
    return None


def job_table(problem: Problem) -> Columns:
    columns = {"job": job_names(problem), "duration": problem.p, "weight": problem.w}
    options = {"release": problem.release, "earliness weight": problem.earliness_weight}
    return assemble(
        {**columns, "due": problem.d, **options}, problem.start, problem.unit, problem.extra
    )
