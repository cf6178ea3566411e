"""Tables of shifts and of closed days. A cell that is not understood is refused, unless a name."""

import re
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from ..._base.clock import moment
from ..._base.closed_days import RANGE, closed_spans
from ..._base.shifts import DAY, DAYS, EXAMPLE, days_in, hours_text, working_hours
from ..cells.column import Column, text_of
from ..cells.dates import stamp_of, time_of_day
from ..cells.moments import calendar_moments
from ..cells.numbers import is_blank, seconds_of
from ..settings import Settings
from ..words.headings import hints, role_of
from ..words.vocabulary import alike, key, listed
from .grid import Grid, Table, headed
from .machines import machines_in
from .roles import says

MOST_ROWS = 5000
Span = tuple[int, int]


class Entry(NamedTuple):
    machine: str | None  # None for all
    kind: str  # "hours", "off" or "closed"
    value: Any  # text as for `Calendar.weekly`, or a closed day or range


def closed_in(source: Any, settings: Settings) -> list[Any]:
    """Days and ranges, which in text may be written as in a table."""
    try:
        return list(closed_spans([source]))
    except ValueError:
        parts = re.split(r"[;\n]|,(?! \d{4}\b(?![-./]))", source) if isinstance(source, str) else []
        column = Column("closed", [each.strip() for each in parts], range(1, len(parts) + 1))
        found = _dates(column, settings)
        if not found or not all(found):
            raise
        return list(found)


def read_entries(grid: Grid, kind: str, machines: list[str], settings: Settings) -> list[Entry]:
    """`kind` says whether the table is for "shifts", or for when the machine is "closed"."""
    if len(grid.numbers) > MOST_ROWS or len(grid.columns) > 100:
        raise ValueError(f"a calendar has at most {MOST_ROWS} rows and 100 columns")
    table, known = _table(grid), set(map(alike, machines))
    owners = next((each for each in table.columns if _holds_machines(each, known)), None)
    own = [each for each in table.columns if alike(each.heading) in known and each.heading]
    shared = [each for each in table.columns if each is not owners and each not in own]
    dates = {each: _dates(each, settings) for each in table.columns if each is not owners}
    week, entries = _day_column(shared), []
    for row in range(len(table)):
        groups = [(each.heading, [*shared, each]) for each in own]
        for owner, columns in groups or [(owners.texts[row] if owners else "", shared)]:
            line = _Row(row, kind, week)
            for column in (each for each in columns if not is_blank(each.cells[row])):
                line.take(column, dates[column][row])
            entries += [
                Entry(name, *each) for each in line.entries() for name in machines_in(owner, known)
            ]
    if not entries:
        raise ValueError(f"it has neither closed dates, nor days with hours such as {EXAMPLE}")
    return entries


def _table(grid: Grid) -> Table:
    """The header, if there is one, is the last row before the first with a time or a date."""
    rows = grid.top()
    timed = (
        any(re.match(r"\d", x) or re.search(r"\d[-:]\d", x) or _parsed(x) for x in row)
        for row in rows
    )
    first = next((index for index, found in enumerate(timed) if found), 0)
    while first > 1 and days_in(rows[first - 1][0]) and not any(map(days_in, rows[first - 1][1:])):
        first -= 1
    return headed(grid, rows[first - 1] if first else [""] * len(grid.columns), first)


def _holds_machines(column: Column, known: set[str]) -> bool:
    named = "machine" in {role_of(column.heading), *hints(column.heading)}
    wordy = not any(_hours(each) or _parsed(each) for each in column.distinct)
    return wordy and (named or any(alike(x) in known and not x.isdigit() for x in column.distinct))


def _day_column(columns: list[Column]) -> Column | None:
    """The one with most days of the week. A shift in another may be named Weekend."""
    counts = {each: sum(map(bool, map(days_in, each.texts))) for each in columns}
    most = max(counts.values(), default=0)
    found = [each for each, count in counts.items() if count == most > 0]
    if len(found) > 1:
        raise ValueError("several columns hold days: write a range in one cell, such as Mon-Fri")
    return next(iter(found), None)


def _dates(column: Column, settings: Settings) -> list[list[date]]:
    """By row: no date, one, or the two ends of a range."""
    ends = [RANGE.split(x) if isinstance(x, str) else [x] for x in column.cells]
    ends = [
        x if all(stamp_of(end).days and time_of_day(end) is None for end in x) else [] for x in ends
    ]
    rows = [row for row, each in zip(column.rows, ends, strict=True) for _ in each]
    flat = Column(column.heading, [end for each in ends for end in each], rows)
    moments = iter(calendar_moments(flat, settings))
    return [[next(moments) for _ in each] for each in ends]


def _parsed(text: str) -> list[Span]:
    try:
        return working_hours(text)
    except ValueError:
        return []


def _hours(text: str) -> list[Span]:
    return [] if days_in(text.split(" ")[0].rstrip(",:")) else _parsed(f"Mon {text}")


def _is_end(heading: str) -> bool:
    return any(says(heading, each) for each in ("from", "to", "ends"))


class _Row:
    """Gathers the cells of one row."""

    def __init__(self, row: int, kind: str, week: Column | None) -> None:
        self._row, self._week, self._kind = row, week, kind
        self._off = kind == "closed"  # its hours, or its dates, are not worked
        self._void = self._ticked = False
        self._days: list[int] = []
        self._dates: list[date] = []
        self._ends: tuple[list[int], list[int]] = [], []  # of the shifts, and of the breaks
        self._texts: list[str] = []
        self._lengths: list[Column] = []
        self._last: Column | None = None

    def take(self, column: Column, dates: list[date]) -> None:
        row, heading = self._row, column.heading
        cell, text = column.cells[row], column.texts[row]
        is_break, spans, clock = says(heading, "break"), _hours(text), self._clock(cell, heading)
        yes, no = (key(text) in listed("words", each) for each in ("yes", "no"))
        stopped = says(text, "closed") or says(text, "stopped") or says(text, "break")
        if dates:
            if len(self._dates) + len(dates) > 2 or (
                self._dates and heading and not _is_end(heading)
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
        elif _parsed(text):
            self._texts.append(text)
        elif _is_length(heading) and not is_break and text[0].isdigit():
            self._lengths.append(column)
        elif is_break and not no:
            raise column.error(row, "does not say when the break is: give its begin and its end")
        elif (yes or no) and not is_break and not text.isdigit():
            closes = says(heading, "closed")
            if self._dates and self._kind != "closed" and not closes:  # "Working day"
                self._off, self._void = no, yes
            else:
                self._off, self._void = (
                    self._off or (closes and yes),
                    no and (not closes or self._off),
                )
        elif stopped:
            self._off = True
        elif not _is_name(text, heading) or column is self._week:
            raise column.error(row, f"is no date, time of day, or hours such as {EXAMPLE}")
        self._last = column if dates or spans or clock is not None else self._last

    @staticmethod
    def _clock(cell: Any, heading: str) -> int | None:
        """A bare 6 is an hour only under a heading such as "From"."""
        if cell == timedelta(1) or text_of(cell) in ("24:00", "24:00:00"):
            return DAY
        return None if _is_length(heading) else time_of_day(cell, _is_end(heading))

    def _error(self, cause: str) -> ValueError:
        return ValueError(f"{self._last.row(self._row) if self._last else 'a row'} {cause}")

    def entries(self) -> list[tuple[str, Any]]:
        if self._void:
            return []
        if len(self._ends[0]) % 2 or len(self._ends[1]) % 2:
            raise self._error("has a shift or a break that lacks its begin or its end")
        spans = self._spans()
        worked = sum(end - begin for begin, end in spans)
        for column in self._lengths:
            text = column.texts[self._row]
            length = (
                seconds_of(column.cells[self._row])
                if ":" in text
                else seconds_of(text.replace(",", ".") + "h")
            )
            if abs(length - worked) >= 60 or length != length:
                raise column.error(self._row, "is not the time from a begin to an end, less breaks")
        if self._dates:
            return [("closed", each) for each in self._closed(spans)]
        if spans and not self._days and self._week is not None and not self._ticked:
            raise self._error("has hours, but no days such as Mon-Fri")
        days = self._days if self._days or self._ticked or self._week else list(range(7))
        texts = filter(None, [*self._texts, hours_text(days, spans)])
        if self._off and self._days and not spans:
            return [("off", f"{','.join(DAYS[day] for day in days)} off")]
        if self._off:
            return [("off", f"{each} off") for text in texts for each in text.split(";")]
        return [("hours", text) for text in texts]

    def _closed(self, spans: list[Span]) -> list[Any]:
        if not self._off:
            raise self._error(
                "has a date, but does not say that the machine is closed then. Give the hours by "
                "days of the week, and closed days with --closed or on a sheet named Closed"
            )
        first, last = (moment("closed", each) for each in (self._dates[0], self._dates[-1]))
        if spans and (len(spans) > 1 or any(isinstance(x, datetime) for x in self._dates)):
            raise self._error("has more times than a begin and an end")
        if spans:
            end = spans[0][1] if first == last else self._ends[0][1]
            return [(first + timedelta(seconds=spans[0][0]), last + timedelta(seconds=end))]
        try:
            return list(closed_spans([self._dates]))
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


def _is_length(heading: str) -> bool:
    return (role_of(heading) == "p" or key(heading) in listed("words", "total")) and not _is_end(
        heading
    )


def _is_name(text: str, heading: str) -> bool:
    """Such as "Early", "Shift 2" or "Easter Monday", unlike a date or hours that are garbled."""
    if not any(map(str.isdigit, text)):
        return not (_is_end(heading) or _is_length(heading) or role_of(heading) == "due_week")
    labelled = (
        role_of(heading) in ("names", "other") or says(heading, "shifts") or says(heading, "closed")
    )
    return labelled and not _is_end(heading) and not re.search(r"\d\s*[-:./]\s*\d", text)
