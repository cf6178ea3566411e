"""The jobs to be scheduled."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import FINITE, LARGEST, for_caller, items, numbers, read_only
from ._checks import shown
from ._core.types import Floats
from ._immutable import Immutable
from ._ticks import Ticks


class Problem(Immutable):
    """Jobs that wait for one machine.

    Parameters
    ----------
    p, w, d : array_like
        Each job's duration, cost per unit of time that it is late, and due date. A single number
        means the same for all jobs. Durations and weights must not be negative.
    names : sequence of str, optional
        What to call the jobs when a schedule is printed.

    Examples
    --------
    >>> len(Problem([3, 1, 2], 1, [4, 2, 3]))
    3
    """

    _given: dict[str, Floats]
    _ticks: Ticks
    names: NDArray[np.object_] | None

    def __init__(
        self, p: ArrayLike, w: ArrayLike, d: ArrayLike, *, names: ArrayLike | None = None
    ) -> None:
        given = _per_job(
            p=numbers("p", p), w=numbers("w", w), d=numbers("d", d, low=-LARGEST, high=FINITE)
        )
        self.__dict__.update(
            _given=given,
            _ticks=Ticks({"p": given["p"], "d": given["d"]}, {"w": given["w"]}),
            names=None if names is None else _names(names, len(given["p"])),
        )

    @cached_property
    def p(self) -> NDArray[Any]:
        """Durations."""
        return for_caller(self._given["p"])

    @cached_property
    def w(self) -> NDArray[Any]:
        """Costs per unit of time late."""
        return for_caller(self._given["w"])

    @cached_property
    def d(self) -> NDArray[Any]:
        """Due dates."""
        return for_caller(self._given["d"])

    def __len__(self) -> int:
        return self._ticks.jobs.n

    def __getstate__(self) -> dict[str, Any]:
        return {**self._given, "names": self.names}

    def __hash__(self) -> int:
        return hash((len(self), self._ticks.jobs.worst_cost))

    def __repr__(self) -> str:
        return f"<Problem: {len(self)} jobs, total duration {self._given['p'].sum():.15g}>"


def _per_job(**arrays: Floats) -> dict[str, Floats]:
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


def _names(names: ArrayLike, count: int) -> NDArray[np.object_]:
    array = items("names", names)
    if array.shape != (count,):
        raise ValueError(f"names must have {count} entries, one for each job, got {shown(names)}")
    return read_only(np.array([str(name) for name in array.tolist()], dtype=object))


def require_problem(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise TypeError(f"problem must be a smtwt.Problem, got {shown(problem)}")
    return problem
