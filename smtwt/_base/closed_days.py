"""Reads the days and the spans of time for which a machine is closed, or has extra hours."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta

import numpy as np

from .arrays import items
from .checks import at_most, shown
from .clock import moment, seconds_from
from .shifts import working_hours

MOST_CLOSED = 20_000
RANGE = re.compile(r"\s*(?:\.\.+|\s(?:-|to)\s|[\u2013\u2014]|(?<=\d)[/:](?=\d{4}-))\s*")
_DAY_WITH_HOURS = re.compile(r"(\d{4}-\d\d-\d\d)[ T]+(\d(?!.*\d{4}-\d\d-).*)")
_TAKES = {
    "closed": "days such as 2027-03-26, and rising ranges such as 2027-12-24..2027-12-31 or "
    "2027-03-02T12:00..2027-03-02T16:00",
    "open": "a date with its hours, such as '2027-03-06 06:00-14:00', or a rising range such as "
    "2027-03-06T06:00..2027-03-07T14:00",
}
Span = tuple[datetime, datetime]


def dated_spans(given: object, name: str = "closed") -> list[Span]:
    """From days, days with hours, and ranges as pairs or text. A range of days includes its last.

    `name` is "closed" or "open". The latter takes no days without hours.
    """
    if isinstance(given, str | date | np.datetime64):
        given = [given]
    if hasattr(given, "columns"):  # a frame, with a day or a range in each row
        given = items(name, given)
    if not isinstance(given, Iterable) or (
        isinstance(given, Mapping) and any(isinstance(x, date) for x in given.values())
    ):
        raise TypeError(f"{name} must be a list of days and ranges, got {shown(given)}")
    spans = []
    for entry in at_most(name, given, MOST_CLOSED):
        if isinstance(entry, str):
            text = re.sub(r"\b(\d{4}-W\d\d)(?![-\d.])", r"\1-1..\1-7", entry)
            for part in at_most(
                name, filter(None, map(str.strip, re.split("[,;\n]", text))), MOST_CLOSED
            ):
                spans += _hours_of_day(part) or [_span(RANGE.split(part), part, name)]
        else:
            spans.append(_span(list(entry) if np.ndim(entry) else [entry], entry, name))
        at_most(name, spans, MOST_CLOSED)
    return spans


def _hours_of_day(text: str) -> list[Span]:
    """From "2027-03-06 06:00-14:00". Hours that end before they begin cross midnight."""
    if not (found := _DAY_WITH_HOURS.fullmatch(text)):
        return []
    try:
        day, hours = moment("day", found[1]), working_hours(f"Mon {found[2]}")
        return [(day + timedelta(seconds=a), day + timedelta(seconds=b)) for a, b in hours]
    except (ValueError, OverflowError):
        return []


def _span(ends: list[object], entry: object, name: str) -> Span:
    try:
        begin, end = moment(name, ends[0]), moment(name, ends[-1])
        whole_day = (len(ends) == 1 and end.time() == datetime.min.time()) or _is_day(ends[-1])
        if whole_day:
            end += timedelta(1)
        if len(ends) <= 2 and seconds_from(begin, end) > 0 and not (whole_day and name == "open"):
            return begin, end
    except (ValueError, TypeError, IndexError, OverflowError):
        pass
    raise ValueError(f"{name} takes {_TAKES[name]}, got {shown(entry)}")


def _is_day(value: object) -> bool:
    if isinstance(value, np.datetime64):
        return value.dtype == "M8[D]"
    return len(value.strip()) <= 10 if isinstance(value, str) else not isinstance(value, datetime)


def are_whole_days(span: Span) -> bool:
    return span[0].time() == span[1].time() == datetime.min.time()


def spans_without(spans: Sequence[Span], cuts: Sequence[Span], start: datetime) -> list[Span]:
    """What is left of them. A time without a zone is by the clock of `start`."""

    def time(value: datetime) -> float:
        return seconds_from(start, value)

    joined: list[Span] = []
    for begin, end in sorted(cuts, key=lambda cut: time(cut[0])):
        if joined and time(begin) <= time(joined[-1][1]):
            joined[-1] = joined[-1][0], max(end, joined[-1][1], key=time)
        else:
            joined.append((begin, end))
    ends, left = [time(end) for _, end in joined], []
    for begin, end in spans:
        place = bisect_right(ends, time(begin))
        while place < len(joined) and time(joined[place][0]) < time(end):
            left.append((begin, joined[place][0]))
            begin, place = joined[place][1], place + 1
        left.append((begin, end))
        at_most("the calendar", left, 4 * MOST_CLOSED)
    return [(begin, end) for begin, end in left if time(begin) < time(end)]
