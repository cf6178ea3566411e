"""Cost curves: from the caller's lists of points to two flat columns, and back."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import LARGEST, for_caller, is_missing, items
from .._base.checks import as_float, is_number, shown
from .._core.base.types import Floats
from .fields import CURVE_COSTS, CURVE_TIMES
from .infeasible import Words

MOST_POINTS = 10_000  # of one curve
MOST_IN_ALL = 10_000_000

Counts = NDArray[np.intp]


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _is_point(value: Any) -> bool:
    first = next(iter(value), None) if _is_list(value) else None
    return isinstance(first, date | timedelta | np.datetime64 | np.timedelta64) or is_number(first)


def _points_of(curve: Any) -> Any:
    """From a frame of two columns, a dict from times to costs, or a mark for none."""
    if hasattr(curve, "columns"):
        return curve.to_numpy()
    if hasattr(curve, "items"):
        return list(curve.items())
    return list(curve) if isinstance(curve, Iterator) else () if is_missing(curve) else curve


def _check_size(counts: Counts) -> None:
    if counts.max(initial=0) > MOST_POINTS:
        job = int(counts.argmax())
        raise ValueError(
            f"cost_curve[{job}] (job {job}) has {counts[job]:,} points, but a curve may have at "
            f"most {MOST_POINTS:,}"
        )
    if counts.sum() > MOST_IN_ALL:
        raise ValueError(
            f"cost_curve has {counts.sum():,} points in all, but may have at most {MOST_IN_ALL:,}"
        )


def split_curves(arguments: dict[str, Any]) -> Counts:
    """Put the points' times and their costs in place of the curves.

    Returns how many each job has, or one number without a dimension for a curve that all share.
    """
    curves = arguments.pop(CURVE_TIMES)
    curves = curves.to_list() if hasattr(curves, "to_list") else curves
    if not _is_list(curves):
        raise TypeError(
            f"cost_curve must have a list of points (completion, cost) for each job, "
            f"got {shown(curves)}"
        )
    shared = len(curves) > 0 and _is_point(next(iter(curves)))
    curves = [curves] if shared else curves
    if isinstance(curves, np.ndarray) and curves.ndim == 3:
        counts = np.full(len(curves), curves.shape[1])
        _check_size(counts)
        points: Any = curves.reshape(-1, curves.shape[2])
    else:
        curves = [each if _is_list(each) else _points_of(each) for each in curves]
        for job in (job for job, each in enumerate(curves) if not _is_list(each)):
            raise TypeError(
                f"cost_curve[{job}] (job {job}) must be a list of points (completion, cost), "
                f"got {shown(curves[job])}"
            )
        counts = np.fromiter(map(len, curves), np.intp, len(curves))
        _check_size(counts)
        points = list(chain.from_iterable(curves))
    table = items("cost_curve", points) if len(points) else np.zeros((0, 2))
    if table.shape[1:] != (2,):
        index = next(k for k, x in enumerate(points) if not _is_list(x) or np.shape(x) != (2,))
        raise TypeError(
            f"{_place(counts, index)} must be a pair (completion, cost), got {shown(points[index])}"
        )
    arguments[CURVE_TIMES], arguments[CURVE_COSTS] = table.T
    return counts.reshape(()) if shared else counts


def _place(counts: Counts, index: int, words: Words | None = None) -> str:
    ends = np.cumsum(counts)
    job = int(np.searchsorted(ends, index, "right"))
    point = index - (ends[job] - counts[job])
    return f"cost_curve[{job}][{point}] ({words.job(job) if words else f'job {job}'})"


def _as_floats(values: NDArray[Any]) -> Floats:
    """NaN for whatever is no number."""
    if values.dtype.kind in "iuf":
        return values.astype(float)
    return np.array([as_float(x) if is_number(x) else np.nan for x in values.tolist()], float)


def checked_curves(
    arguments: dict[str, Any], counts: Counts, jobs: int, words: Words
) -> tuple[dict[str, Floats], Counts]:
    """The two columns, and where each job's points begin. A last entry is the end of all."""
    cells = [items(name, arguments[name]) for name in (CURVE_TIMES, CURVE_COSTS)]
    if not counts.ndim:
        _check_size(counts := np.full(jobs, counts))
        cells = [np.tile(each, jobs) for each in cells]
    if len(counts) != jobs:
        raise ValueError(f"lengths differ: p has {jobs} values, but cost_curve has {len(counts)}")
    times, costs = map(_as_floats, cells)
    first = np.concatenate(([0], np.cumsum(counts)))
    follows, last = np.ones(len(times) + 1, bool), np.zeros(len(times) + 1, bool)
    follows[first], last[first - 1] = False, True
    follows, last = follows[:-1], last[:-1]
    later, rise = np.diff(times, prepend=0), np.diff(costs, prepend=0)
    step = follows & (later == 0)
    for wrong, fault in (
        (~(np.abs(times) <= LARGEST), "its time must be a finite number"),
        (~(np.abs(costs) <= LARGEST), "its cost must be a finite number"),
        (costs < 0, "its cost must not be negative"),
        (follows & (later < 0), "its time must not be before that of the point before"),
        (step & np.roll(step, 1), "at most two points may have the same time"),
        (
            follows & last & (later > 0) & (rise < 0),
            "the curve would fall for ever. End it with a level or a rising stretch",
        ),
    ):
        for index in np.flatnonzero(wrong)[:1].tolist():
            point = ", ".join(shown(each[index]) for each in cells)
            raise ValueError(f"{_place(counts, index, words)} is ({point}): {fault}")
    return {CURVE_TIMES: times, CURVE_COSTS: costs}, first


def slopes(given: dict[str, Floats], first: Counts) -> Floats:
    """Of each stretch between two points of a curve, in order."""
    later, rise = np.diff(given[CURVE_TIMES], prepend=0), np.diff(given[CURVE_COSTS], prepend=0)
    later[first[first < len(later)]] = 0
    found: Floats = rise[later > 0] / later[later > 0]
    return found


def by_job(given: dict[str, Floats], first: Counts) -> tuple[NDArray[Any] | None, ...]:
    """Each job's points as rows of a read-only array, or None."""
    points = for_caller(np.column_stack((given[CURVE_TIMES], given[CURVE_COSTS])))
    bounds = zip(first[:-1].tolist(), first[1:].tolist(), strict=True)
    return tuple(points[low:high] if low < high else None for low, high in bounds)
