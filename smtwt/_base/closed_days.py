"""Reads the days and the spans of time for which a machine is closed."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta

import numpy as np

from .arrays import items
from .checks import at_most, shown
from .clock import moment, seconds_from

MOST_CLOSED = 20_000
RANGE = re.compile(r"\s*(?:\.\.+|\s(?:-|to)\s|[\u2013\u2014]|(?<=\d)[/:](?=\d{4}-))\s*")


def closed_spans(closed: object) -> list[tuple[datetime, datetime]]:
    """From days, and ranges as pairs or text. A range of days includes its last."""
    if isinstance(closed, str | date | np.datetime64):
        closed = [closed]
    if hasattr(closed, "columns"):  # a frame, with a day or a range in each row
        closed = items("closed", closed)
    if not isinstance(closed, Iterable) or (
        isinstance(closed, Mapping) and any(isinstance(x, date) for x in closed.values())
    ):
        raise TypeError(f"closed must be a list of days and ranges, got {shown(closed)}")
    spans = []
    for entry in at_most("closed", closed, MOST_CLOSED):
        if isinstance(entry, str):
            text = re.sub(r"([-\d]{10})[ T](\d\d:\d\d) ?- ?(\d\d:\d\d)\b", r"\1T\2..\1T\3", entry)
            text = re.sub(r"\b(\d{4}-W\d\d)(?![-\d.])", r"\1-1..\1-7", text)
            parts = filter(None, map(str.strip, re.split("[,;\n]", text)))
            spans += [
                _closed_span(RANGE.split(part), part)
                for part in at_most("closed", parts, MOST_CLOSED)
            ]
        else:
            spans.append(_closed_span(list(entry) if np.ndim(entry) else [entry], entry))
        at_most("closed", spans, MOST_CLOSED)
    return spans


def _closed_span(ends: list[object], entry: object) -> tuple[datetime, datetime]:
    try:
        begin, end = moment("closed", ends[0]), moment("closed", ends[-1])
        whole_day = len(ends) == 1 and end.time() == datetime.min.time()
        if whole_day or _is_day(ends[-1]):
            end += timedelta(1)
        if len(ends) <= 2 and seconds_from(begin, end) > 0:
            return begin, end
    except (ValueError, TypeError, IndexError, OverflowError):
        pass
    raise ValueError(
        "closed takes days such as 2027-03-26, and rising ranges such as 2027-12-24..2027-12-31 "
        f"or 2027-03-02T12:00..2027-03-02T16:00, got {shown(entry)}"
    )


def _is_day(value: object) -> bool:
    if isinstance(value, np.datetime64):
        return value.dtype == "M8[D]"
    return len(value.strip()) <= 10 if isinstance(value, str) else not isinstance(value, datetime)
