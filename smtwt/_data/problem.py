"""The jobs to be scheduled."""

import math
from collections.abc import Mapping
from datetime import date, datetime
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import FINITE, LARGEST, for_caller, indices, items, numbers, read_only
from .._base.checks import shown
from .._base.clock import moment, time_unit
from .._base.immutable import Immutable
from .._base.text import as_html
from .._core.base.types import Floats, Order
from .columns import Columns, assemble, rows_of
from .ticks import Ticks

OPTIONS = ("release", "earliness_weight", "setup", "initial_setup", "family", "names")
_NUMBERS = ("p", "w", "d", "release", "earliness_weight", "setup", "initial_setup")
_WEIGHTS = ("w", "earliness_weight")


class Problem(Immutable):
    """Jobs that wait for one machine. Each argument is a read-only attribute too.

    Where a value is given for each job, a single number means the same for all.

    Parameters
    ----------
    p, w, d : array_like
        Each job's duration, cost per unit of time that it is late, and due date.
    release : array_like, optional
        The time before which each job cannot start. Its setup may be done earlier.
    earliness_weight : array_like, optional
        Each job's cost per unit of time that it is early. The machine may then stand idle.
    setup : array_like, optional
        `setup[i, j]` is the changeover from job i to job j, or with `family` from family i to
        family j.
    initial_setup : array_like, optional
        The setup before the first job, for each job or family.
    family : array_like, optional
        Each job's family, counted from 0.
    names : sequence of str, optional
        What to call the jobs when a schedule is printed.
    start : datetime or str, optional
        The date and time that time 0 stands for. Plans and charts then show dates.
    unit : {"seconds", "minutes", "hours", "days", "weeks"}, optional
        Of all times. Needed with `start`.
    extra : dict, optional
        Columns of your own, by heading, to carry through to the plan.

    Attributes
    ----------
    notes : tuple of str
        What a reader inferred from a file or a frame.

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
    family: NDArray[np.int64] | None
    names: NDArray[np.object_] | None
    start: datetime | None
    unit: str | None
    extra: Mapping[str, tuple[Any, ...]] | None
    notes: tuple[str, ...] = ()
    _given: dict[str, Floats]
    _ticks: Ticks

    def __init__(
        self,
        p: ArrayLike,
        w: ArrayLike,
        d: ArrayLike,
        *,
        release: ArrayLike | None = None,
        earliness_weight: ArrayLike | None = None,
        setup: ArrayLike | None = None,
        initial_setup: ArrayLike | None = None,
        family: ArrayLike | None = None,
        names: ArrayLike | None = None,
        start: datetime | date | str | None = None,
        unit: str | None = None,
        extra: Mapping[str, Any] | None = None,
    ) -> None:
        if start is not None and unit is None:
            raise ValueError("start needs a unit, such as unit='hours'")
        given = {
            "p": numbers("p", p),
            "w": numbers("w", w),
            "d": numbers("d", d, low=-LARGEST, high=FINITE),
        }
        if release is not None:
            given["release"] = numbers("release", release, low=-LARGEST)
        if earliness_weight is not None:
            given["earliness_weight"] = numbers("earliness_weight", earliness_weight)
        given = _per_job(given)
        count, families = len(given["p"]), None
        if setup is not None or initial_setup is not None or family is not None:
            setups, families = _setups(count, setup, initial_setup, family)
            given.update(setups)
        times = {name: values for name, values in given.items() if name not in _WEIGHTS}
        weights = {name: values for name, values in given.items() if name in _WEIGHTS}
        self.__dict__.update(
            _given=given,
            _ticks=Ticks(times, weights, families),
            family=None if families is None else read_only(families.astype(np.int64)),
            names=None if names is None else _names(names, count),
            start=None if start is None else moment("start", start),
            unit=None if unit is None else time_unit(unit),
            extra=None if extra is None else _extra(extra, count),
        )

    @staticmethod
    def from_frame(frame: Any, **options: Any) -> "Problem":
        """From a DataFrame of pandas or polars, with the options of `read`.

        `setups` is a DataFrame too. A column of timestamps that are all midnight counts as dates
        without a time.
        """
        from .._io.frames import from_frame  # which imports this module

        return from_frame(frame, options)

    def _with_notes(self, notes: list[str]) -> "Problem":
        self.__dict__["notes"] = tuple(dict.fromkeys(notes))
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

    def __getstate__(self) -> dict[str, Any]:
        numeric = {name: self._given.get(name) for name in _NUMBERS}
        others = {name: getattr(self, name) for name in ("family", "names", "start", "unit")}
        return {**numeric, **others, "extra": None if self.extra is None else dict(self.extra)}

    def __hash__(self) -> int:
        return hash((len(self), self._ticks.jobs.worst_cost))

    def __repr__(self) -> str:
        options = [name for name in OPTIONS[:-1] if self.__getstate__()[name] is not None]
        extras = f", with {', '.join(options)}" if options else ""
        return f"<Problem: {len(self)} jobs, total duration {self._given['p'].sum():.15g}{extras}>"

    def __str__(self) -> str:
        return "\n".join([repr(self), *self.notes])

    def _repr_html_(self) -> str:
        return as_html(
            " ".join([repr(self)[1:-1] + ".", *self.notes]), rows_of(job_table(self), 10)
        )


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
    kept = {str(heading): tuple(map(plain, cells)) for heading, cells in columns.items()}
    for heading, cells in kept.items():
        if len(cells) != count:
            raise ValueError(f"extra[{heading!r}] must have {count} entries, got {len(cells)}")
    return MappingProxyType(kept)


def require_problem(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a smtwt.Problem, got {shown(problem)}")
    return problem


def job_names(problem: Problem) -> NDArray[Any]:
    return np.arange(len(problem)) if problem.names is None else problem.names


def job_table(problem: Problem) -> Columns:
    columns = {"job": job_names(problem), "duration": problem.p, "weight": problem.w}
    options = {"release": problem.release, "earliness weight": problem.earliness_weight}
    return assemble(
        {**columns, "due": problem.d, **options}, problem.start, problem.unit, problem.extra
    )
