"""Checks the arguments of `Problem`, one kind at a time."""

import math
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import LARGEST, indices, is_missing, items, numbers, place, read_only
from .._base.checks import shown
from .._core.base.digits import first_outside
from .._core.base.types import Floats, Order
from .._core.data.intake import plain_columns
from .fields import ALL, AMOUNT, CHANGE, FIELDS, FLAG, JOB, LENGTH, RATE, TIME, Field, fields

_PER_JOB = fields(TIME, LENGTH, RATE, AMOUNT, FLAG, scope=JOB)
_CHANGES = fields(scope=CHANGE)
_FOR_ALL = fields(TIME, LENGTH, RATE, AMOUNT, scope=ALL)
_RANGES = {
    name: (
        field.scope is JOB,
        math.ulp(0) if name == "late_step" else field.smallest,
        field.missing,
    )
    for name, field in (_PER_JOB | _FOR_ALL).items()
    if field.kind is not FLAG
}


def plain_fields(arguments: dict[str, Any]) -> dict[str, Floats] | None:
    """The quick way, for the commonest calls. None unless all are good lists, arrays or numbers."""
    return plain_columns(arguments, _RANGES)


def are_numbers(arguments: dict[str, Any]) -> bool:
    """Whether there are neither labels nor dates. Lists become arrays on the way."""
    for name, values in arguments.items():
        if type(values) is np.ndarray and values.dtype.kind in "iuf":
            continue
        if name == "names" and type(values) is list:
            if "precedences" in arguments and not all(type(each) is str for each in values):
                return False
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


def checked(arguments: dict[str, Any]) -> tuple[dict[str, Floats], Order | None]:
    """The fields that are numbers or flags, and the families."""
    given = _per_job(arguments)
    setups, families = _changes(len(given["p"]), arguments)
    for name in _FOR_ALL.keys() & arguments:
        given[name] = numbers(name, arguments[name], dimensions=0)
    if "late_step" in given and not (steps := given["late_step"]).all():
        where = place("late_step", steps.shape, int((steps == 0).argmax()))
        raise ValueError(f"{where} must be above 0, or None for no steps, got 0")
    return given | setups, families


def _values(field: Field, values: Any) -> Floats:
    if field.kind is FLAG:
        return _flags(field, values)
    array = numbers(
        field.name, values, low=field.smallest, high=field.largest, missing=field.missing
    )
    if field.largest == math.inf:  # so far off, it is as good as none
        array[array >= LARGEST] = field.missing
    return array


def _per_job(arguments: dict[str, Any]) -> dict[str, Floats]:
    """Check that the lengths agree, and repeat single numbers for every job."""
    own = {name: values for name, values in arguments.items() if name in _PER_JOB}
    if (plain := plain_fields(own)) is not None:
        return plain
    arrays = {
        name: _values(field, arguments[name])
        for name, field in _PER_JOB.items()
        if name in arguments
    }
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


def _flags(field: Field, values: Any) -> Floats:
    """As 0 and 1."""
    name, array = field.name, items(field.name, values)
    if array.ndim > 1:
        raise ValueError(f"{name} must have 1 dimension, got shape {array.shape}")
    if array.dtype.kind == "b":
        return array.astype(float)
    cells: list[Any] = [field.missing if is_missing(x) else x for x in array.ravel().tolist()]
    for index, cell in enumerate(cells):
        if np.ndim(cell) or cell not in (0, 1):
            where = place(name, array.shape, index)
            raise TypeError(f"{where} must be True or False, got {shown(cell)}")
    return np.array(cells, float).reshape(array.shape)


def _changeovers(name: str, values: Any, dimensions: int, item: str) -> Floats:
    """An infinite setup forbids its change."""
    array = numbers(name, values, high=FIELDS[name].largest, dimensions=dimensions, item=item)
    if first_outside(flat := array.reshape(-1), 0, LARGEST) >= 0:
        numbers(
            name, np.where(flat == math.inf, 0, flat).reshape(array.shape), dimensions=2, item=item
        )
    return array


def _changes(count: int, arguments: dict[str, Any]) -> tuple[dict[str, Floats], Order | None]:
    """The setups, their cost, and the families."""
    initial_setup, family = arguments.get("initial_setup"), arguments.get("family")
    item, size = ("job", count) if family is None else ("family", None)
    given = {}
    for name in filter(arguments.__contains__, _CHANGES):
        matrix = _changeovers(name, arguments[name], 2, item)
        if matrix.size == count == 0:
            matrix = matrix.reshape(0, 0)
        wanted = "square matrix" if size is None else f"{size} by {size} matrix"
        if size is None and matrix.ndim:
            size = len(matrix)
        if matrix.shape != (size, size) and (
            matrix.ndim or (family is not None and name == "setup")
        ):
            hint = "; for setups between families, pass `family` too" if family is None else ""
            raise ValueError(
                f"{name} must be a {wanted}, with a row for each {item}, "
                f"got shape {matrix.shape}{hint}"
            )
        given[name] = matrix
    if initial_setup is not None:
        first = given["initial_setup"] = _changeovers("initial_setup", initial_setup, 1, item)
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


def job_labels(names: Any, count: int) -> NDArray[np.object_]:
    array = np.array(names, object) if type(names) is list else items("names", names)
    if array.shape != (count,):
        raise ValueError(f"names must have {count} entries, one for each job, got {shown(names)}")
    if set(map(type, array)) <= {str}:
        return read_only(array.astype(object))
    return read_only(np.array([str(name) for name in array.tolist()], dtype=object))


def carried(columns: Mapping[str, Any], count: int) -> Mapping[str, tuple[Any, ...]]:
    """Holds only what JSON can, so that a saved problem reads back equal."""

    def plain(value: Any) -> Any:
        if isinstance(value, np.number | np.bool_):
            value = value.item()
        if isinstance(value, float):
            return None if math.isnan(value) else value if math.isfinite(value) else str(value)
        return value if value is None or type(value) in (str, int, bool) else str(value)

    if not isinstance(columns, Mapping):
        raise TypeError(f"extra must be a dict of columns, got {shown(columns)}")
    for heading in (x for x, cells in columns.items() if not isinstance(cells, Iterable)):
        raise TypeError(f"extra[{heading!r}] must have a value for each job")
    kept = {str(heading): tuple(cells) for heading, cells in columns.items()}
    for heading, cells in kept.items():
        kept[heading] = cells if set(map(type, cells)) <= {str} else tuple(map(plain, cells))
    for heading, cells in kept.items():
        if len(cells) != count:
            raise ValueError(f"extra[{heading!r}] must have {count} entries, got {len(cells)}")
    return MappingProxyType(kept)
