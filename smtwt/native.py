"""The plain solve and an evaluator's calls, for compiled code.

These can be called inside Numba's `njit`, with or without the GIL. Cython gets the same functions
with pointers, by `from smtwt cimport native`: `native.pxd` declares them.

`line` is the `handle` of an `Evaluator`. Nothing raises: on an error nothing changes, and a cost is
NaN, a place -1 and an array empty.
"""

import ctypes
from collections.abc import Callable
from functools import cached_property, update_wrapper
from importlib import import_module
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._api import solving
from ._core.embed import exports

__all__ = [
    "best_insertion",
    "cost",
    "insert",
    "insertion_costs",
    "removal_costs",
    "remove",
    "sequence",
    "solve",
]

__pyx_capi__ = exports.__pyx_capi__  # where a `cimport` looks for the functions
exports.use_beyond_few(solving.solve)

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")
_REAL, _WHOLE, _ARRAY = ctypes.c_double, ctypes.c_longlong, ctypes.c_void_p


class _Jittable(Generic[_Arguments, _Value]):
    """A function that Numba compiles when it meets it, so that Numba is never imported for it."""

    def __init__(self, function: Callable[_Arguments, _Value]) -> None:
        self._function = function
        update_wrapper(self, function)

    def __call__(self, *args: _Arguments.args, **keywords: _Arguments.kwargs) -> _Value:
        return self._function(*args, **keywords)

    @cached_property
    def _compiled(self) -> Any:
        return import_module("numba").njit(self._function)

    @property
    def _numba_type_(self) -> Any:
        return self._compiled._numba_type_


def _exported(name: str, *types: Any) -> Any:
    return ctypes.CFUNCTYPE(*types)(exports.address_of(__pyx_capi__[name]))


_solve = _exported("solve", _REAL, _WHOLE, _ARRAY, _ARRAY, _ARRAY, _ARRAY)
_cost = _exported("cost", _REAL, _WHOLE)
_sequence = _exported("sequence", _WHOLE, _WHOLE, _ARRAY, _WHOLE)
_insertion_costs = _exported("insertion_costs", _WHOLE, _WHOLE, _WHOLE, _ARRAY, _WHOLE)
_removal_costs = _exported("removal_costs", _WHOLE, _WHOLE, _ARRAY, _WHOLE)
_best_insertion = _exported("best_insertion", _WHOLE, _WHOLE, _WHOLE, _ARRAY)
_insert = _exported("insert", _WHOLE, _WHOLE, _WHOLE, _WHOLE)
_remove = _exported("remove", _WHOLE, _WHOLE, _WHOLE)


@_Jittable
def _length(line: int) -> int:
    return max(int(_sequence(line, np.empty(0, np.int64).ctypes, 0)), 0)


@_Jittable
def solve(p: NDArray[Any], w: NDArray[Any], d: NDArray[Any]) -> tuple[float, NDArray[np.int64]]:
    """The cost and the sequence that `smtwt.solve` finds for these three arrays.

    Up to 24 jobs it seldom needs the GIL. For more, it takes the GIL to set the search up.
    """
    found, jobs = np.nan, np.empty(len(p), np.int64)
    if p.ndim == w.ndim == d.ndim == 1 and len(p) == len(w) == len(d):
        rows = np.empty((3, len(p)))
        for job in range(len(p)):
            rows[0, job], rows[1, job], rows[2, job] = p.flat[job], w.flat[job], d.flat[job]
        found = _solve(len(p), rows[0].ctypes, rows[1].ctypes, rows[2].ctypes, jobs.ctypes)
        jobs = jobs[: rows.shape[1]]  # this keeps `rows` alive during the call
    return found, jobs[:0] if np.isnan(found) else jobs


@_Jittable
def cost(line: int) -> float:
    """`Evaluator.cost`."""
    return float(_cost(line))


@_Jittable
def sequence(line: int) -> NDArray[np.int64]:
    """`Evaluator.sequence`."""
    jobs = np.empty(_length(line), np.int64)
    count = _sequence(line, jobs.ctypes, len(jobs))
    return jobs[: count if 0 <= count <= len(jobs) else 0]


@_Jittable
def insertion_costs(line: int, job: int) -> NDArray[np.float64]:
    """`Evaluator.insertion_costs`."""
    costs = np.empty(_length(line) + 1)
    return costs[: max(_insertion_costs(line, job, costs.ctypes, len(costs)), 0)]


@_Jittable
def removal_costs(line: int) -> NDArray[np.float64]:
    """`Evaluator.removal_costs`."""
    costs = np.empty(_length(line))
    return costs[: max(_removal_costs(line, costs.ctypes, len(costs)), 0)]


@_Jittable
def best_insertion(line: int, job: int) -> tuple[int, float]:
    """`Evaluator.best_insertion`."""
    found = np.full(1, np.nan)
    return _best_insertion(line, job, found.ctypes), float(found[0])


@_Jittable
def insert(line: int, job: int, place: int) -> int:
    """`Evaluator.insert`. Returns the place."""
    return int(_insert(line, job, place))


@_Jittable
def remove(line: int, job: int) -> int:
    """`Evaluator.remove`. Returns the place that the job had."""
    return int(_remove(line, job))
