"""Checks of array arguments. Each returns a private copy, so the caller's data never changes."""

import math
from collections.abc import Iterator, Mapping, Set
from datetime import date
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._core.base.digits import decimal_places, first_outside
from .._core.base.types import Floats, Order
from .checks import as_float, is_number, shown
from .fractions import widened

Array = TypeVar("Array", bound=NDArray[Any])

LARGEST = 2.0**53  # above this, a double skips whole numbers
FINITE = float(np.finfo(np.float64).max)
_PLAIN_TYPES = frozenset((int, float, np.int64, np.float64))


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def for_caller(values: Floats) -> NDArray[Any]:
    """A read-only copy: of integers if all the values are whole."""
    flat = values.reshape(-1)
    if decimal_places(flat) == 0 and first_outside(flat, -LARGEST, LARGEST) < 0:
        return read_only(values.astype(np.int64))
    return read_only(values.copy())


def is_missing(value: Any) -> bool:
    """None, NaN, NaT, or the NA of pandas."""
    if value is None or type(value).__name__ == "NAType":
        return True
    return isinstance(value, float | date | np.generic) and bool(value != value)


def place(name: str, shape: tuple[int, ...], index: int, item: str = "job") -> str:
    """Where the entry with this flat index is, for a message."""
    if not shape:
        return name
    if len(shape) == 1:
        return f"{name}[{index}]" + (f" ({item} {index})" if item else "")
    row, column = divmod(index, shape[1])
    return f"{name}[{row}, {column}] (from {item} {row} to {item} {column})"


def items(name: str, values: Any) -> NDArray[Any]:
    """The values as an array, without NumPy's silent conversions of text, flags and masks."""
    if type(values) is np.ndarray:
        return values
    if type(values) is list and _PLAIN_TYPES.issuperset(map(type, values)):
        return np.array(values)
    if isinstance(values, Mapping | Set | bytes | bytearray):
        raise TypeError(f"{name} must be a list or an array, got a {type(values).__name__}")
    if isinstance(values, Iterator | type({}.values())):
        values = list(values)
    if isinstance(values, np.ndarray) and hasattr(values, "mask") and np.ma.is_masked(values):
        return np.where(np.ma.getmaskarray(values), np.array(None), np.asarray(values, object))
    if hasattr(values, "dt") and hasattr(values, "to_list") and _has_zone(values.dtype):
        values = values.to_list()  # NumPy would drop the zone
    if hasattr(values, "to_pylist") and _has_zone(getattr(values, "type", None)):  # Arrow's
        values = values.to_pylist()
    if hasattr(values, "iter_rows") and any(map(_has_zone, values.dtypes)):
        values = values.rows()
    if isinstance(values, list | tuple):
        rows = values if values and isinstance(values[0], list | tuple | np.ndarray) else [values]
        if not all(map(_is_plain, rows)) or len(set(map(len, rows))) > 1:
            return _as_objects(values)
    return np.asarray(values)


def _has_zone(dtype: Any) -> bool:
    dtype = getattr(dtype, "pyarrow_dtype", dtype)
    dtype = getattr(dtype, "value_type", dtype)  # of an Arrow dictionary
    return bool(getattr(dtype, "tz", None) or getattr(dtype, "time_zone", None))


def _is_plain(row: Any) -> bool:
    if isinstance(row, np.ndarray):
        return row.ndim == 1 and row.dtype.kind in "iuf"
    return isinstance(row, list | tuple) and _PLAIN_TYPES.issuperset(map(type, row))


def _as_objects(values: Any) -> NDArray[Any]:
    try:
        return np.array(values, dtype=object)
    except ValueError:  # nested arrays of different shapes
        return np.fromiter(values, object, len(values))


def numbers(
    name: str,
    values: Any,
    *,
    low: float = 0,
    high: float = LARGEST,
    dimensions: int = 1,
    item: str = "job",
    missing: float | None = None,
) -> Floats:
    """An array of numbers in [low, high], or a single number as an array of no dimensions.

    If `missing` is given, it takes the place of None and NaN.
    """
    array = items(name, values)
    if array.ndim > dimensions:
        raise ValueError(f"{name} must have {dimensions} dimension(s), got shape {array.shape}")
    kind, size = array.dtype.kind, array.itemsize
    if kind in "iuf" and size <= 8:
        converted = array.astype(np.float64, order="C")
    else:
        if missing is not None:
            cells = [math.nan if is_missing(value) else value for value in array.flat]
            array = np.fromiter(cells, object, len(cells)).reshape(array.shape)
        for index, value in enumerate(array.flat):
            if not is_number(value):
                where = place(name, array.shape, index, item)
                raise TypeError(f"{where} must be a number, got {shown(value)}")
        converted = np.array([as_float(value) for value in array.flat]).reshape(array.shape)
    if kind == "f" and size < 8:
        converted = widened(array)
    index = first_outside(converted.ravel(), low, high)
    if index >= 0 and missing is not None:
        absent = np.isnan(converted)
        index = first_outside(np.where(absent, 0.0, converted).ravel(), low, high)
        converted = np.where(absent, missing, converted)
    if index >= 0:
        value = converted.flat[index]
        if not np.isfinite(value):
            wanted = "be a finite number"
        elif value < 0 and low == 0:
            wanted = "not be negative"
        else:
            wanted = "not exceed 2**53 in size"
        where = place(name, array.shape, index, item)
        raise ValueError(f"{where} must {wanted}, got {shown(array.flat[index])}")
    return converted


def indices(name: str, values: Any, count: int, what: str = "job") -> Order:
    """A list of whole numbers from 0 to count - 1."""
    array = items(name, values)
    if array.ndim != 1:
        raise TypeError(f"{name} must be a list of {what} numbers, got {shown(values)}")
    if array.dtype.kind not in "iu":
        array = numbers(name, array, low=-FINITE, high=FINITE, item="")
    wrong = (array < 0) | (array >= count)
    if array.dtype.kind == "f":
        wrong |= array % 1 != 0
    if wrong.any():
        index = int(wrong.argmax())
        raise ValueError(
            f"{name}[{index}] must be a {what} number from 0 to {count - 1}, "
            f"got {shown(array[index])}"
        )
    return array.astype(np.intc)


def bit_string(name: str, values: Any, count: int | None = None) -> Order:
    """A list of 0 and 1, or of flags."""
    array = items(name, values)
    if array.ndim == 1 and array.dtype.kind in "bO":
        array = items(name, [int(x) if isinstance(x, bool | np.bool_) else x for x in array])
    bits = indices(name, array, 2, "whole")
    if count is not None and len(bits) != count:
        raise ValueError(f"{name} must have {count} entries, got {len(bits)}")
    return bits


def permutation(
    name: str, values: Any, count: int | None = None, names: Any = None, optional: Any = None
) -> Order:
    """A sequence that holds each of `count` jobs once. By default, as many as it is long.

    `optional` says by job whether it may be missing.
    """
    if count is None:
        values = items(name, values)
        count = values.size
    order = indices(name, values, count)
    uses = np.bincount(order, minlength=count)
    if optional is not None:
        uses = np.maximum(uses, optional)
    if (uses != 1).any():
        faults, call = [], str if names is None else lambda job: shown(names[job])
        if len(order) != count and optional is None:
            faults.append(f"it has {len(order)} entries")
        if uses.max() > 1:
            first, second = np.flatnonzero(order == uses.argmax())[:2]
            faults.append(f"job {call(uses.argmax())} is at positions {first} and {second}")
        if not uses.all():
            faults.append(f"job {call(uses.argmin())} is missing")
        which = f"each of the {count} jobs" if optional is None else "each job that must run"
        which = "a job at most" if optional is not None and optional.all() else which
        raise ValueError(f"{name} must hold {which} once: {'; '.join(faults)}")
    return order
