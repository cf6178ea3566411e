"""When the machine is off."""

import math
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import LARGEST, for_caller, items, numbers
from .._base.checks import at_most, choice, real, shown, unknown
from .._base.clock import SECONDS, clock_changes, moment, moment_text, seconds_from, time_unit
from .._base.closed_days import MOST_CLOSED, Span, are_whole_days, dated_spans
from .._base.fractions import DOUBLE_NOISE
from .._base.immutable import Immutable
from .._base.shifts import DAY, WEEK, working_hours
from .._core.base.types import Floats

MOST_BREAKS = 5_000_000  # up to the end of the longest plan
_FIELDS = "breaks", "period", "lateness", "shifts", "closed", "unit", "open"


class Calendar(Immutable):
    """When the machine is off. Each argument is a read-only attribute too.

    Parameters
    ----------
    breaks : sequence of (begin, end)
        The machine is off from each begin up to its end: numbers, timedeltas or datetimes.
    period : float or timedelta, optional
        The breaks repeat for ever, so far apart. Otherwise the machine is on after the last.
    lateness : {"clock", "working"}
        Whether tardiness and earliness count all time, or only the time when the machine is on.
    shifts, closed, open : optional
        As for `weekly`.
    unit : str, optional
        Of `breaks` and `period`, if it is not the problem's.

    Examples
    --------
    >>> Calendar(breaks=[(480, 510), (960, 1440)], period=1440)
    <Calendar: 2 breaks in every 1440>
    """

    breaks: NDArray[Any]
    period: int | float | None
    lateness: str
    shifts: str | None
    closed: tuple[tuple[str, str], ...]
    open: tuple[tuple[str, str], ...]
    unit: str | None
    _cycle: Floats | None  # the breaks of one period; of a week, in seconds from Monday
    _open_share: float  # of a period
    _laid_out: dict[Any, Any]  # for `working_time.py` to keep a few short lay-outs in

    def __init__(
        self,
        breaks: Any = (),
        period: float | timedelta | None = None,
        lateness: str = "clock",
        *,
        shifts: str | None = None,
        closed: Any = (),
        unit: str | None = None,
        open: Any = (),
    ) -> None:
        spans, pairs = dated_spans(() if closed is None else closed), _pairs(breaks)
        cells = pairs.ravel().tolist() if pairs.dtype.kind == "O" else []
        if cells and all(isinstance(cell, date) for cell in cells):
            at_most("breaks, given as dates,", pairs, MOST_CLOSED)
            spans += dated_spans([[moment("breaks", end) for end in pair] for pair in pairs])
            pairs = pairs[:0]
            if period is not None:
                raise ValueError("breaks that are dates cannot repeat: use Calendar.weekly")
        elif cells and all(isinstance(cell, timedelta) for cell in cells):
            if period is not None and not isinstance(period, timedelta):
                raise TypeError(f"period must be a timedelta, as breaks are, got {shown(period)}")
            pairs, unit = np.reshape([cell.total_seconds() for cell in cells], (-1, 2)), "seconds"
        unit = None if unit is None else time_unit(unit)
        if isinstance(period, timedelta):
            if unit is None:
                raise TypeError("period is a timedelta: say what the breaks count, with unit=...")
            period = period.total_seconds() / SECONDS[unit]
        ends = (numbers("breaks", pairs[:, side], low=-LARGEST, item="") for side in (0, 1))
        times = np.column_stack(list(ends))
        for index in np.flatnonzero(times[:, 1] < times[:, 0])[:1]:
            begin, end = map(shown, times[index])
            raise ValueError(f"breaks[{index}] ends at {end}, before it begins at {begin}")
        cycle = None
        if period is not None:
            period = real("period", period, 1e-9, LARGEST)
            period = int(period) if period.is_integer() else period
            cycle = _wrapped(times, period)
        if shifts is not None:
            if len(times) or period is not None:
                raise ValueError("shifts do not go with breaks or a period: use closed")
            hours = _wrapped(np.array(working_hours(shifts), float).reshape(-1, 2), WEEK)
            cycle = merged(np.concatenate(([0], hours.ravel(), [WEEK])).reshape(-1, 2))
        off = 0 if cycle is None else float(np.ptp(cycle, axis=1).sum()) / (period or WEEK)
        if off >= 1 - 1e-12:
            cause = "its shifts have no hours" if shifts else f"breaks fill all of {shown(period)}"
            raise ValueError(f"the calendar is never open: {cause}")
        self.__dict__.update(
            breaks=for_caller(times),
            period=period,
            lateness=choice("lateness", lateness, ("clock", "working")),
            shifts=shifts,
            closed=_as_text(spans),
            open=_as_text(dated_spans(() if open is None else open, "open")),
            unit=unit,
            _cycle=cycle if cycle is not None and len(cycle) else None,
            _open_share=1 - off,
            _laid_out={},
        )

    @classmethod
    def weekly(
        cls, shifts: str, closed: Any = (), lateness: str = "clock", *, open: Any = ()
    ) -> "Calendar":
        """The hours when the machine is on, by the clock of the problem's `start`.

        Parameters
        ----------
        shifts : str
            Days, each with its hours. A shift that ends before it begins crosses midnight.
        closed : sequence, optional
            Days from midnight to midnight, and ranges: as pairs, or as "2027-12-24..2027-12-31".
            A range includes its last day, unless that has a time.
        lateness : {"clock", "working"}
        open : sequence, optional
            Extra hours on a date: as "2027-03-06 06:00-14:00", or as pairs of datetimes. They hold
            on a closed day too, but give way to a closed range that has a time of day.

        Examples
        --------
        >>> Calendar.weekly("Mon-Fri 06:00-14:00 14:30-22:00", closed=["2027-03-26"])
        <Calendar: Mon-Fri 06:00-14:00 14:30-22:00, closed once>
        """
        working_hours(shifts)
        return cls(lateness=lateness, shifts=shifts, closed=closed, open=open)

    def _arguments(self) -> dict[str, Any]:
        """Without extra hours, they are those that earlier releases know."""
        return {name: getattr(self, name) for name in _FIELDS if name != "open" or self.open}

    def __hash__(self) -> int:
        return hash((len(self.breaks), self.period, self.shifts, self.closed))

    def __repr__(self) -> str:
        count = len(self.breaks)
        text = " ".join((self.shifts or f"{count} break{'s' * (count != 1)}").split())
        text += f" in every {self.period:.15g}" if self.period else ""
        for word, spans in ("closed", self.closed), ("extra hours", self.open):
            if spans:
                text += f", {word} " + ("once" if len(spans) == 1 else f"{len(spans)} times")
        return f"<Calendar: {text}{', lateness in working time' * (self.lateness == 'working')}>"

    def _repeat(self, start: datetime | None, unit: str | None) -> tuple[float, float]:
        """The period in a problem's unit, or 0, and the share of it that is open."""
        if start is None and (self.shifts or self.closed or self.open):
            raise ValueError("a calendar with days needs the date of time 0: give start=...")
        if unit is None and self.unit is not None:
            raise ValueError(f"the calendar is in {self.unit}: give the problem's unit=... too")
        if self._cycle is None:
            return 0, 1
        return (self.period or WEEK) * self._scale(unit), self._open_share

    def _scale(self, unit: str | None) -> float:
        own = "seconds" if self.shifts else self.unit
        return SECONDS[own] / SECONDS[unit] if own and unit else 1

    def _periods(self, unit: str | None, reach: float) -> int:
        """How many are laid out, so that they go past `reach`."""
        if self._cycle is None:
            return 0
        return math.ceil(min(reach / self._scale(unit) / (self.period or WEEK), 1e18)) + 2

    def _until(self, start: datetime | None, unit: str | None, reach: float) -> Floats:
        """The breaks in a problem's times, in order and apart. They repeat at least to `reach`."""
        breaks, scale = self.breaks.astype(float), self._scale(unit)
        if self._cycle is not None:
            length, count = self.period or WEEK, self._periods(unit, reach)
            if count * len(self._cycle) > MOST_BREAKS:
                raise ValueError(
                    f"the calendar would have over {MOST_BREAKS:,} breaks by the time {reach:.4g}, "
                    "which a plan might reach. Are its times in the jobs' unit, and no setup huge?"
                )
            breaks = (length * np.arange(count)[:, None, None] + self._cycle).reshape(-1, 2)
        if start is not None and self.shifts:
            midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
            seconds = breaks.ravel() - start.weekday() * DAY - (start - midnight).seconds
            seconds -= clock_changes(start, seconds, by_clock=True)
            breaks = np.maximum.accumulate(seconds).reshape(-1, 2)
        breaks = breaks * scale if scale >= 1 else breaks / round(1 / scale)
        if start is not None and unit is not None and (self.closed or self.open):
            closed = dated_spans(self.closed)
            times, days = (
                span_times(closed, start, unit),
                np.array([*map(are_whole_days, closed)], bool),
            )
            breaks = np.concatenate((breaks, times[days]))
            if self.open:
                extra = span_times(dated_spans(self.open, "open"), start, unit)
                breaks = _gaps(np.concatenate((_gaps(breaks), extra)))
            breaks = np.concatenate((breaks, times[~days]))
        return merged(np.maximum(breaks, 0))


def _as_text(spans: list[Span]) -> tuple[tuple[str, str], ...]:
    return tuple((moment_text(begin), moment_text(end)) for begin, end in spans)


def span_times(spans: list[Span], start: datetime, unit: str) -> Floats:
    """As a problem counts them."""
    origin = start.replace(microsecond=0)
    seconds = np.array([seconds_from(origin, end) for span in spans for end in span])
    times: Floats = seconds.reshape(-1, 2) / SECONDS[unit]
    return times


def _gaps(spans: Floats) -> Floats:
    """All other time from 0 on."""
    ends = np.concatenate(([0], merged(np.maximum(spans, 0)).ravel(), [np.inf])).reshape(-1, 2)
    gaps: Floats = ends[ends[:, 1] > ends[:, 0]]
    return gaps


def as_calendar(value: object) -> Calendar:
    """From a calendar, or a dict of its arguments."""
    if isinstance(value, Calendar):
        return value
    if not isinstance(value, Mapping):
        hint = " For shifts as text, use Calendar.weekly." * isinstance(value, str)
        raise TypeError(f"calendar must be a smtwt.Calendar, got {shown(value)}.{hint}")
    for name in value.keys() - _FIELDS:
        raise ValueError(f"calendar: {unknown('field', name, _FIELDS)}")
    return Calendar(**value)


def _pairs(breaks: Any) -> NDArray[Any]:
    pairs = items("breaks", () if breaks is None else at_most("breaks", breaks, MOST_BREAKS))
    if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
        raise ValueError(f"breaks must be a list of pairs (begin, end), got {shown(breaks)}")
    if pairs.dtype.kind in "mM":
        pairs = pairs.astype(f"{pairs.dtype.kind}8[us]").astype(object)
    return pairs.reshape(-1, 2)


def merged(spans: Floats) -> Floats:
    """In order, without the empty ones, and with those joined that touch."""
    spans = spans[spans[:, 1] > spans[:, 0]]
    spans = spans[np.argsort(spans[:, 0], kind="stable")]
    ends = np.maximum.accumulate(spans[:, 1])
    apart = spans[1:, 0] > ends[:-1] * (1 + DOUBLE_NOISE / 16)
    if apart.all():
        return spans
    return np.column_stack((spans[np.append(True, apart), 0], ends[np.append(apart, True)]))


def _wrapped(spans: Floats, period: float) -> Floats:
    """Within one period."""
    spans = spans - (spans[:, :1] // period) * period
    return merged(np.concatenate((spans, spans - period)).clip(0, period))
