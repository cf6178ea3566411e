"""The unit of each column, and the problem's own."""

import math
from datetime import timedelta
from typing import Any

import numpy as np

from ..._base.checks import shown
from ..._base.clock import SECONDS
from ..._core.base.types import Floats
from ..._words.measures import Measure, of_heading, strange_ending
from ..._words.vocabulary import key, meanings
from ..cells.column import Column, text_of
from ..cells.moments import unit_advice
from ..cells.numbers import check, not_negative, numbers_in, seconds_of
from ..settings import Settings
from .roles import is_called


def told_size(names: tuple[str, ...], settings: Settings) -> float | None:
    """In seconds, the unit that the caller gave for a role or a heading."""
    for name, unit in settings.unit_of.items():
        if any(name == each or is_called(each, name) for each in names):
            settings.use("unit_of")
            text = str(unit).strip()
            size = (
                0.001 if text == "ms" else seconds_of(text if text[:1].isdigit() else f"1 {text}")
            )
            if not 0 < size < math.inf:
                raise ValueError(
                    f"the unit of {name!r} must be one of {', '.join(SECONDS)}, or a length of "
                    f"time such as '8 h', got {unit!r}"
                )
            return size
    return None


def for_all_jobs(name: str, unit: str | None, settings: Settings) -> Any:
    """A keyword's value. A length of time that names its unit, such as "2d", is put in `unit`."""
    value = settings.use(name)
    if not isinstance(value, str | timedelta):
        return value
    if not (seconds := seconds_of(value)) >= 0:
        raise ValueError(
            f"{name} must be a number or a length of time such as '2d', got {shown(value)}"
        )
    if name == "late_step" and not seconds:
        raise ValueError(f"late_step must be above 0, got {shown(value)}")
    if unit is None:
        raise ValueError(f"{name} names a unit, but the durations do not. {unit_advice(settings)}")
    return seconds / SECONDS[unit]


def length_text(value: float, unit: str | None) -> str:
    return f"{value:g} {unit.removesuffix('s' * (value == 1))}" if unit else f"{value:g}"


def size_of(measure: Measure, where: str, role: str, settings: Settings) -> float | None:
    """In seconds, the unit that a heading or a title names. One that is strange is refused."""
    if measure.strange and (measure.grave or settings.unit or settings.start):
        raise ValueError(f"{_strange(measure, where)} {_advice(role, settings)}")
    if measure.strange:
        settings.doubts.append(
            f"There is an {_strange(measure, where)} All times are taken to be in one unit. "
            f"{_advice(role, settings)}."
        )
    return SECONDS[measure.unit] if measure.unit else None


def _strange(measure: Measure, where: str) -> str:
    return f"unknown unit in {where}: {measure.strange!r}."


def _advice(role: str, settings: Settings) -> str:
    return (
        f"Say what it is with {settings.flag('unit_of', {role: 'UNIT'})}, where UNIT is "
        f"{', '.join(SECONDS)} or a length of time such as 8h"
    )


def column_size(role: str, column: Column, settings: Settings, grave: bool = False) -> float | None:
    where = f"the heading {column.heading!r}"
    measure = of_heading(settings.without_symbols.get(column.heading, column.heading))
    measure = measure._replace(grave=grave or measure.grave)
    return told_size((role, column.heading), settings) or size_of(measure, where, role, settings)


def doubt_ending(heading: str, role: str, settings: Settings) -> None:
    if (ending := strange_ending(heading)) and not told_size((role, heading), settings):
        settings.doubts.append(
            f"{ending!r} in {heading!r} may be a unit, and is not used. Say what the column counts "
            f"with {settings.flag('unit_of', {role: 'UNIT'})}."
        )


def row_sizes(column: Column, settings: Settings) -> Floats:
    """From a column of units. An empty cell has the only unit that there is."""
    known = {text: SECONDS.get(meanings("units").get(key(text), "")) for text in column.distinct}
    only = set(known.values())
    known[""] = only.pop() if len(only) == 1 else None
    sizes = np.array([known[text] for text in column.texts], float)
    check(column, sizes, "a unit of time", settings)
    return sizes


def unit_named(size: float) -> str:
    """The longest of our units that is no longer."""
    return max(SECONDS, key=lambda unit: SECONDS[unit] if SECONDS[unit] <= size else 0)


def need_unit(where: str, settings: Settings) -> int:
    """The problem's unit in seconds, for something that has one of its own."""
    if settings.unit is None:
        raise ValueError(f"{where} names a unit, but the durations do not. {unit_advice(settings)}")
    return SECONDS[settings.unit]


def read_times(
    column: Column,
    size: float | Floats | None,
    settings: Settings,
    *,
    signed: bool = False,
    blanks: bool = False,
    leads: bool = False,
) -> Floats:
    """Durations, or times from the start, in the problem's unit. `size` is that of a bare number.

    The column that `leads` gives the problem its unit, if the caller has not.
    """
    if "m:ss" in column.heading.lower() and "h:m" not in column.heading.lower():
        short = (isinstance(cell, str) and cell.count(":") == 1 for cell in column.cells)
        pairs = zip(column.cells, short, strict=True)
        column = column.holding([f"0:{x.strip():0>5}" if is_short else x for x, is_short in pairs])
    values, timed = numbers_in(column, settings.decimal)
    check(column, values, "a number or a time", settings, blanks)
    bare = ~timed & (np.nan_to_num(values) != 0)
    if size is not None and np.ndim(size) == 0 and size <= 60:
        for index in np.flatnonzero(timed).tolist():
            if isinstance(cell := column.cells[index], str) and text_of(cell).count(":") == 1:
                raise column.error(index, "may be h:mm or m:ss. Write it as h:mm:ss")
    if size is None and settings.unit is None and timed.any() and bare.any():
        raise column.error(
            int(bare.argmax()), f"has no unit, though other cells do. {unit_advice(settings)}"
        )
    if leads and settings.unit is None and (size is not None or timed.any()):
        settings.unit = "hours" if size is None else unit_named(float(np.min(size, initial=1e9)))
    if size is not None or timed.any():
        unit = need_unit(f"column {column.heading!r}", settings)
        own = unit if size is None else size
        values = np.where(timed, values / unit, np.where(own == unit, values, values * own / unit))
    return values if signed else not_negative(column, values)
