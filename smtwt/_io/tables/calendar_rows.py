"""One row of a table of shifts or closed days."""

import math
import re
from collections.abc import Container
from datetime import date, datetime, timedelta
from typing import Any

from ..._base.clock import SECONDS, moment, seconds_from
from ..._base.closed_days import dated_spans
from ..._base.shifts import DAY, DAYS, EXAMPLE, days_in, hours_text, working_hours
from ..._words.headings import hints, role_of
from ..._words.measures import of_heading
from ..._words.vocabulary import key, listed, meanings
from ..cells.column import Column, text_of
from ..cells.dates import time_of_day
from ..cells.numbers import numbers_in, seconds_of
from .roles import says
from .side_columns import is_cost, is_incidental

LONGEST_ROSTER_ROW = 366  # days
Span = tuple[int, int]


def week_spans(text: str) -> list[Span]:
    try:
        return working_hours(text)
    except ValueError:
        return []


def day_spans(text: str) -> list[Span]:
    return [] if days_in(text.split(" ")[0].rstrip(",:")) else week_spans(f"Mon {text}")


def is_end(heading: str) -> bool:
    return any(says(heading, each) for each in ("from", "to", "ends"))


class Row:
    """Gathers its cells. `labels` are the columns that hold no date or time in any row."""

    def __init__(self, row: int, kind: str, week: Column | None, labels: Container[Column]) -> None:
        self._row, self._week, self._kind, self._labels = row, week, kind, labels
        self.unused: list[Column] = []
        self._off = kind == "closed"  # its hours, or its dates, are not worked
        self._void = self._ticked = self._worked = False
        self._days: list[int] = []
        self._dates: list[date] = []
        self._ends: tuple[list[int], list[int]] = [], []  # of the shifts, and of the breaks
        self._texts: list[str] = []
        self._lengths: list[Column] = []
        self._last: Column | None = None

    def take(self, column: Column, dates: list[date]) -> None:
        row, heading = self._row, column.heading
        cell, text = column.cells[row], column.texts[row]
        is_break, spans, clock = says(heading, "break"), day_spans(text), self._clock(cell, heading)
        yes, no = (key(text) in listed("words", each) for each in ("yes", "no"))
        stopped = says(text, "closed") or says(text, "stopped") or says(text, "break")
        if dates:
            if len(self._dates) + len(dates) > 2 or (
                self._dates and heading and not is_end(heading)
            ):
                raise column.error(row, "is a further date. Head a range's columns From and To")
            self._dates += dates
            self._off |= says(heading, "closed")
        elif column is not self._week and (under := days_in(heading)):
            self._ticked = True
            self._days += under * yes
            self._texts += [hours_text(under, spans)] * bool(spans)
            if not (spans or yes or no or stopped):
                raise column.error(row, "must be a tick, or hours such as 06:00-14:00")
        elif spans or clock is not None:
            self._ends[is_break].extend([end for span in spans for end in span] or [clock or 0])
        elif column is self._week and days_in(text):
            self._days += days_in(text)
        elif week_spans(text):
            self._texts.append(text)
        elif is_length(heading) and not is_break and (text[0].isdigit() or seconds_of(cell) > 0):
            self._lengths.append(column)
        elif is_break and not no:
            raise column.error(row, "does not say when the break is: give its begin and its end")
        elif (yes or no) and self._kind == "closed" and heading and not _says_if_worked(heading):
            self.unused.append(column)
        elif (yes or no) and not is_break and not text.isdigit():
            closes = says(heading, "closed")
            if self._dates and self._kind != "closed" and not closes:  # "Working day"
                self._off, self._worked = no, yes
            else:
                self._off, self._void = (
                    self._off or (closes and yes),
                    no and (not closes or self._off),
                )
        elif stopped:
            self._off = True
            self.unused += [column] * (self._kind == "closed" and is_incidental(column))
        elif column is not self._week and self._is_label(column):
            self.unused.append(column)
        else:
            raise column.error(row, f"is no date, time of day, or hours such as {EXAMPLE}")
        self._last = column if dates or spans or clock is not None else self._last

    def _is_label(self, column: Column) -> bool:
        """Such as "Early", "Shift 2" or "SV_204", unlike a date or hours that are garbled."""
        text, heading = column.texts[self._row], column.heading
        if is_end(heading) or is_length(heading) or role_of(heading) == "due_week":
            return False
        if not any(map(str.isdigit, text)) or is_cost(heading):
            return True
        if re.search(r"\d\s*[-:./]\s*\d", text) and not re.fullmatch(r"\d+\.\d+ ?%?", text):
            return False
        if is_incidental(column) or says(heading, "shifts") or says(heading, "closed"):
            return True
        aside = column in self._labels and hints(heading).isdisjoint({"d", "p"})
        return bool(aside and heading and self._kind == "closed")

    @staticmethod
    def _clock(cell: Any, heading: str) -> int | None:
        """A bare 6 is an hour only under a heading such as "From"."""
        if is_length(heading):
            return None
        if cell == timedelta(1) or text_of(cell) in ("24:00", "24:00:00"):
            return DAY
        return time_of_day(cell, is_end(heading))

    def _error(self, cause: str) -> ValueError:
        return ValueError(f"{self._last.row(self._row) if self._last else 'a row'} {cause}")

    def entries(self) -> list[tuple[str, Any]]:
        if self._void or (self._worked and not self._ends[0]):
            return []
        if self._lengths and self._kind != "shifts":
            self._end_by_length(self._lengths[0])
        if len(self._ends[0]) % 2 or len(self._ends[1]) % 2:
            raise self._error("has a shift or a break that lacks its begin or its end")
        spans = self._spans()
        if self._dates:
            dated = self._closed(spans) if self._off else self._open(spans)
            timed = bool(spans) or any(isinstance(each, datetime) for each in self._dates)
            self._check_lengths(sum(seconds_from(*each) for each in dated), timed)
            return [("closed" if self._off else "open", each) for each in dated]
        if self._kind == "open" and (spans or self._texts):
            raise self._error("has hours, but no date. Hours for every week are shifts")
        self._check_lengths(sum(end - begin for begin, end in spans), True)
        if spans and not self._days and self._week is not None and not self._ticked:
            raise self._error("has hours, but no days such as Mon-Fri")
        days = self._days if self._days or self._ticked or self._week else list(range(7))
        texts = filter(None, [*self._texts, hours_text(days, spans)])
        if self._off and self._days and not spans:
            return [("off", f"{','.join(DAYS[day] for day in days)} off")]
        if self._off:
            return [("off", f"{each} off") for text in texts for each in text.split(";")]
        return [("hours", text) for text in texts]

    def _end_by_length(self, column: Column) -> None:
        """For a stop that has a begin and a length, and no end."""
        clocks, readings = self._ends[0], _lengths(column, self._row)
        if len(self._dates) != 1 or len(clocks) > 1:
            return
        begin = moment("closed", self._dates[0]) + timedelta(seconds=sum(clocks))
        timed, length = bool(clocks) or isinstance(self._dates[0], datetime), readings[0][0]
        if timed and len(readings) > 1:
            raise column.error(self._row, "has no unit. Give it one in its heading, such as (h)")
        if len(readings) == 1 and 0 < length < 1e9 and (timed or length % DAY == 0):
            self._dates, clocks[:] = [begin, begin + timedelta(seconds=round(length))], []

    def _check_lengths(self, seconds: float, timed: bool) -> None:
        """Of whole days, a length may count the working time alone."""
        for column in self._lengths:
            readings = _lengths(column, self._row)
            if any(abs(length - seconds) < max(60, step / 2) for length, step in readings):
                continue
            if timed or not any(length < seconds for length, _ in readings):
                raise column.error(self._row, "is not the time from a begin to an end, less breaks")
            self.unused.append(column)

    def _open(self, spans: list[Span]) -> list[Any]:
        """Between two dates, the hours hold on each day, unless they are one night's."""
        first, last = (moment("open", each) for each in (self._dates[0], self._dates[-1]))
        timed = [isinstance(each, datetime) for each in self._dates]
        if not spans and len(timed) == 2 and any(timed) and seconds_from(first, last) > 0:
            return [(first, last)]
        if not spans or any(timed):
            raise self._error(
                "has a date, but neither its hours, such as 06:00-14:00, nor does it say that the "
                "machine is closed then. Give closed days with --closed or on a sheet named Closed"
            )
        count = (last - first).days + 1
        if not 0 < count <= LONGEST_ROSTER_ROW or last.year == date.max.year:
            raise self._error(f"must have a day, or a range of at most {LONGEST_ROSTER_ROW} days")
        days = [
            first + timedelta(k) for k in range(1 if count == 2 and spans[-1][1] > DAY else count)
        ]
        days = [x for x in days if count == 1 or not self._days or x.weekday() in self._days]
        return [
            (x + timedelta(seconds=a), x + timedelta(seconds=b)) for x in days for a, b in spans
        ]

    def _closed(self, spans: list[Span]) -> list[Any]:
        first, last = (moment("closed", each) for each in (self._dates[0], self._dates[-1]))
        if spans and (len(spans) > 1 or any(isinstance(x, datetime) for x in self._dates)):
            raise self._error("has more times than a begin and an end")
        if spans:
            end = spans[0][1] if first == last else self._ends[0][1]
            return [(first + timedelta(seconds=spans[0][0]), last + timedelta(seconds=end))]
        try:
            return list(dated_spans([self._dates]))
        except ValueError:
            raise self._error("must have a day, or a begin and a later end") from None

    def _spans(self) -> list[Span]:
        """The shifts less the breaks. Those after midnight lie in the next day."""
        (shifts, breaks), spans = self._ends, []
        for begin, end in zip(shifts[::2], shifts[1::2], strict=True):
            if begin == end == 0 and not self._dates:
                if self._lengths:
                    continue
                raise self._error("runs from 0 to 0. Write 00:00 to 24:00, or off")
            if 0 < end < begin < 13 * 3600 and len(self._dates) < 2:
                raise self._error("may be by a 12-hour clock: it ends before it begins")
            end = begin + ((end - begin) % DAY or DAY)
            pairs = zip(breaks[::2], breaks[1::2], strict=True)
            for low, length in sorted((begin + (a - begin) % DAY, (b - a) % DAY) for a, b in pairs):
                if low < end:
                    spans.append((begin, low))
                    begin = max(begin, low + length)
            spans.append((begin, end))
        return [(begin, end) for begin, end in spans if begin < end]


def is_length(heading: str) -> bool:
    measure = of_heading(heading)
    named = role_of(heading) == "p" or key(heading) in listed("words", "total")
    measured = measure.unit and not (measure.per_time or measure.money)
    measured = measured and (says(heading, "closed") or says(heading, "stopped"))
    return bool(named or measured or says(heading, "length")) and not is_end(heading)


def _lengths(column: Column, row: int) -> list[tuple[float, float]]:
    """In seconds: each length that the cell may mean, and what its last decimal is worth."""
    text = column.texts[row]
    values, timed = numbers_in(column, "," if "," in text else ".")
    if timed[row] or math.isnan(length := float(values[row])):
        return [(float(values[row]), 0)]
    unit = of_heading(column.heading).unit or meanings("units").get(key(column.heading), "")
    sizes = [SECONDS[unit]] if unit in SECONDS else [3600, 60, DAY]
    decimals = len("".join(re.findall(r"[.,](\d+)$", text)))
    return [(length * size, bool(decimals) * size / 10**decimals) for size in sizes]


def _says_if_worked(heading: str) -> bool:
    return says(heading, "closed") or says(heading, "worked")
