"""Turns arguments that are durations and dates into numbers."""

from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import LARGEST, is_missing, items, place
from .._base.checks import is_number, real, shown
from .._base.clock import END_OF_DAY, SECONDS, day_ends, instant, moment, seconds_from
from .._base.doubts import warn
from .._base.zones import is_fixed, zone_of
from .fields import FIELDS, LENGTH, TIME, fields

_SPANS, _MOMENTS = fields(LENGTH), fields(TIME)


def _cells(array: NDArray[Any]) -> list[Any]:
    """In Python's own types. NumPy's days are dates."""
    if array.dtype.kind == "O":
        return [_cells(np.array([x]))[0] if isinstance(x, np.generic) else x for x in array.flat]
    if array.dtype.kind in "mM" and array.dtype != "M8[D]":
        array = array.astype(f"{array.dtype.kind}8[us]")
    cells: list[Any] = array.ravel().tolist()
    return cells


def time_in(
    name: str, value: Any, start: datetime | None, unit: str | None, field: str = "release"
) -> float:
    """One time, given as those of that field are, or as ISO text."""
    if is_number(value):
        return real(name, value, -LARGEST, LARGEST)
    if isinstance(value, str):
        value = moment(name, value) if ":" in value or value == "now" else moment(name, value).date()
    (value,) = _cells(np.array([value], object))
    if not isinstance(value, timedelta | date) or is_missing(value):
        raise TypeError(f"{name} must be a number, a timedelta or a date, got {shown(value)}")
    if unit is None or (start is None and isinstance(value, date)):
        lacking = "unit" if isinstance(value, timedelta) else "start"
        raise ValueError(f"{name} is {value}, but the problem has no {lacking}: give it a number")
    to_numbers(arguments := {field: [value]}, start, unit, [])
    return float(arguments[field][0])


def to_numbers(
    arguments: dict[str, Any], start: datetime | None, unit: str | None, notes: list[str]
) -> tuple[datetime | None, str | None]:
    """Convert the arguments of `Problem` in place. Returns the start and the unit that result."""
    timed, plain = {}, []
    for name in (*_SPANS, *_MOMENTS):
        if name in arguments:
            array = arguments[name] = items(name, arguments[name])
            cells = _cells(array) if array.dtype.kind in "OmM" else None
            if cells and any(isinstance(cell, timedelta | date) for cell in cells):
                timed[name] = cells
            elif array.dtype.kind in "mM":
                arguments[name] = np.full(array.shape, np.nan)
            if any(is_number(x) and x and x == x for x in cells or ()) or (
                array.dtype.kind in "iuf" and np.nan_to_num(array).any()
            ):
                plain.append(name)
    if timed and unit is None and plain:
        raise ValueError(
            f"{plain[0]} has plain numbers, and {next(iter(timed))} has times. "
            "Say what the numbers count, with unit='hours' or the like"
        )
    unit = unit or ("hours" if timed else None)
    dates = (cell for name in _MOMENTS for cell in timed.get(name, ()) if not is_missing(cell))
    zoned = next((x for x in dates if isinstance(x, datetime) and x.tzinfo), None)
    if start is not None and start.tzinfo is None and zoned is not None:
        start = start.replace(tzinfo=(zone := zone_of(zoned)))
        notes.append(f"The start is taken to be in the dates' zone, {zone}.")
        if is_fixed(zone):
            warn(notes[-1] + " If it is not, give it its own.")
    for name, cells in timed.items():
        shape, size = arguments[name].shape, SECONDS[unit or ""]
        dated = [k for k, x in enumerate(cells) if isinstance(x, date) and not is_missing(x)]
        if dated and name in _SPANS:
            where = place(name, shape, dated[0])
            raise TypeError(f"{where} must be a duration, got {shown(cells[dated[0]])}")
        if dated and start is None:
            raise ValueError(f"{name} has dates: say when the machine is free, with start=...")
        values = [x.total_seconds() / size if isinstance(x, timedelta) else x for x in cells]
        given = (cells[index] for index in dated)
        moments = [moment(name, instant(x) if isinstance(x, datetime) else x) for x in given]
        ends = np.zeros(len(dated), bool)
        if FIELDS[name].ends_day:
            untimed = np.array([not isinstance(cells[index], datetime) for index in dated], bool)
            midnight = [x.tzinfo is None and x.time() == datetime.min.time() for x in moments]
            ends = day_ends(untimed, np.array(midnight, bool))
            notes += [END_OF_DAY] * bool(ends.any() and END_OF_DAY not in notes)
        for index, each, end in zip(dated, moments, ends.tolist(), strict=True):
            beyond = end and each.date() == date.max
            each += timedelta(end and not beyond)
            if start and start.microsecond:  # as from `now()`: whole seconds keep the proofs
                each = each.replace(microsecond=0)
            seconds = seconds_from((start or each).replace(microsecond=0), each)
            values[index] = (seconds + beyond * SECONDS["days"]) / size
        arguments[name] = np.fromiter(values, object, len(values)).reshape(shape)
    return start, unit
