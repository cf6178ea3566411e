"""The starts that a plan's table has. They give its order, even if its rows have been sorted."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np

from ..._base.clock import SECONDS
from ..._core.base.types import Flags, Floats
from ..cells.column import Column
from ..cells.moments import holds_dates, read_dates
from ..cells.numbers import numbers_in, settle_decimal
from ..settings import Settings
from .units import column_size, read_times

_ORIGIN = datetime(2000, 1, 1)  # any would do


def _quiet(settings: Settings, start: datetime | None, unit: str | None) -> Settings:
    """For reading results, of which nothing need be said."""
    return Settings(
        start=start, unit=unit, decimal=settings.decimal, date_order=settings.date_order
    )


def old_starts(column: Column, size: float | None, settings: Settings) -> Floats | None:
    """In the problem's times, with NaN for an empty cell. `size` is the table's unit in seconds."""
    quiet = _quiet(settings, settings.start, settings.unit)
    quiet.for_command = settings.for_command
    try:
        if holds_dates(column):
            return read_dates({"start": column}, {}, quiet)["start"]
        return old_lengths(column, size, quiet)
    except ValueError as error:
        if settings.use("follow") != "rows":
            settings.doubt_plan(
                "follow",
                f"The order of the rows counts, since the starts cannot be read: {error}. To "
                f"confirm it, use {settings.flag('follow', 'rows')}.",
            )
        return None


def old_lengths(column: Column, size: float | None, settings: Settings) -> Floats:
    quiet = _quiet(settings, None, settings.unit)
    settle_decimal([column], "", quiet)
    return read_times(
        column, column_size("start", column, quiet) or size, quiet, signed=True, blanks=True
    )


def were_late(column: Column) -> Flags:
    """From the tardiness, of which a workbook shows 0 as a dash."""
    return np.array([any(x in "123456789" for x in text) for text in column.texts], bool)


def guess_clock(own: Mapping[str, Column], settings: Settings) -> None:
    """The first release wrote dates, and no start or unit. They follow from the first order."""
    if not own.keys() >= {"start", "end"} or not holds_dates(own["start"]):
        return
    with suppress(ValueError, OverflowError):
        dated = {name: own[name] for name in ("start", "end")}
        times = read_dates(dated, {}, _quiet(settings, _ORIGIN, "seconds"))
        first = int(np.nanargmin(times["start"]))
        if settings.unit is None:
            p = numbers_in(own["duration"], settings.decimal).values
            size = np.nansum(times["end"] - times["start"]) / max(np.nansum(p), 1e-9)
            settings.unit = min(SECONDS, key=lambda unit: abs(SECONDS[unit] - size) / SECONDS[unit])
        if settings.start is None:
            setup = (
                numbers_in(own["setup"], settings.decimal).values[first] if "setup" in own else 0
            )
            seconds = times["start"][first] - np.nan_to_num(setup) * SECONDS[settings.unit]
            settings.start = _ORIGIN + timedelta(seconds=round(seconds))
            settings.notes.append(
                f"By its first order, the plan is taken to begin at {settings.start}."
            )
