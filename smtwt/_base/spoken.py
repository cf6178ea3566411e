"""Figures, durations and dates as people say them."""

import math
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

import numpy as np

from .clock import SECONDS, to_dates

_PARTS = ("d", 86400), ("h", 3600), ("min", 60), ("s", 1)
_DAYS = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"
_MONTHS = "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"


def amount(value: float) -> str:
    """Rounded, with its thousands apart."""
    if abs(value) >= 100_000 or value == round(value):
        return f"{round(value):,}"
    if abs(value) < 0.1:
        return f"{value:.2g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def share(part: float, whole: float) -> str:
    """A percentage that is 0 or 100 only if it is so."""
    percent = 100 * part / whole if whole else 0
    if 99 < percent < 100:
        return f"{min(percent, 99.9):.1f}%"
    return f"{percent:.0f}%" if abs(percent) >= 10 else f"{amount(float(f'{percent:.2g}'))}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


class Voice(NamedTuple):
    """For one problem's times."""

    start: datetime | None
    unit: str | None
    by_clock: bool = True  # lateness counts the breaks

    def late(self, time: float) -> str:
        """Or early. Working time is not said in days."""
        return self.span(time) if self.by_clock else self.work(time)

    @property
    def of_lateness(self) -> str:
        """What follows a lateness, or its heading."""
        return "" if self.by_clock else " (working time)"

    def work(self, time: float) -> str:
        """A time on the machine, where a day could be taken for a shift."""
        return self.span(time, self.unit in ("days", "weeks"))

    def span(self, time: float, days: bool = True) -> str:
        """In its two largest parts."""
        if self.unit is None or not time:
            return amount(time)
        seconds, parts = time * SECONDS[self.unit], _PARTS[not days :]
        if seconds < 10:
            return f"{amount(seconds)} s"
        for _ in "12":  # rounding may carry over into a larger part
            place = next((k for k, (_, size) in enumerate(parts[:-2]) if seconds >= size), -2)
            (name, size), (small_name, small) = parts[place], parts[place + 1]
            seconds = round(seconds / small) * small
        large, rest = divmod(round(seconds), size)
        words = [f"{large:,} {name}"] * (large > 0) + [f"{rest // small} {small_name}"] * (rest > 0)
        return " ".join(words)

    def round_times(self, most: float) -> list[float]:
        """Two to four marks for a scale that reaches so far."""
        own = SECONDS[self.unit] if self.unit else 1
        sizes = [size / own for _, size in _PARTS if self.unit and size / own <= most / 2]
        base = max(sizes, default=1)
        power = base * 10 ** math.floor(math.log10(most / base / 2))
        step = max(each * power for each in (1, 2, 5) if each * power <= most / 2 * (1 + 1e-9))
        return [step * count for count in range(1, int(most / step * (1 + 1e-9)) + 1)]

    def date(self, time: float) -> datetime | None:
        if self.start is None or self.unit is None:
            return None
        found: datetime = to_dates(self.start, self.unit, np.array([float(time)]))[0].item()
        return found

    def zoned_date(self, time: float) -> datetime | None:
        """In the start's own zone."""
        if self.start is None or self.start.tzinfo is None:
            return self.date(time)
        utc = self._replace(start=self.start.astimezone(timezone.utc)).date(time)
        return utc and utc.replace(tzinfo=timezone.utc).astimezone(self.start.tzinfo)

    def moment(
        self, time: float, ends: bool = False, after: float | None = None, year: bool = False
    ) -> str:
        """Midnight belongs to the day before if something `ends` then.

        A day soon `after` another time is said in short.
        """
        if (when := self.date(time)) is None or self.start is None:
            return "-" * bool(time < 0) + self.work(abs(time))
        clock = f"{when:%H:%M:%S}" if self.unit == "seconds" else f"{when:%H:%M}"
        if ends and (when.hour, when.minute, when.second) == (0, 0, 0):
            when, clock = when - timedelta(1), "24:00"
        earlier = None if after is None else self.date(after)
        if earlier is not None and 0 <= (days := (when.date() - earlier.date()).days) < 7:
            return f"{_DAYS[when.weekday()]} {clock}" if days else clock
        said = f" {when.year}" * (year or when.year != self.start.year)
        return f"{_DAYS[when.weekday()]} {when.day} {_MONTHS[when.month - 1]}{said} {clock}"

    def at(self, time: float, ends: bool = False) -> str:
        """The same within a sentence."""
        if self.start is not None:
            return f"on {self.moment(time, ends)}"
        return f"at {'time ' * (self.unit is None)}{self.moment(time)}"
