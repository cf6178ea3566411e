"""Tables of shifts and of closed days. What each column is for is settled here."""

import re
from datetime import date
from typing import Any, NamedTuple

from ..._base.checks import at_most
from ..._base.closed_days import MOST_CLOSED, RANGE, dated_spans
from ..._base.shifts import EXAMPLE, days_in
from ..._words.headings import role_of
from ..._words.vocabulary import alike
from ..cells.column import Column
from ..cells.dates import stamp_of, time_of_day
from ..cells.moments import calendar_moments, holds_dates
from ..cells.numbers import is_blank
from ..settings import Settings
from .calendar_rows import Row, day_spans, is_end, is_length, week_spans
from .grid import Grid, Table, headed, with_units
from .leftovers import is_machine_name
from .machines import machines_in, mentioned
from .roles import holds, says, ticks
from .side_columns import is_carried, is_cost, is_incidental, machine_column, objects, report_unused

MOST_ROWS = 5000
_HOURS = re.compile(r" (?=\d\d?:\d\d ?[-\u2013] ?\d\d?:\d\d)")  # the space before them


class Entry(NamedTuple):
    machine: str | None  # None for all
    kind: str  # "hours", "off", "closed" or "open"
    value: Any  # text as for `Calendar.weekly`, or a span between two dates


def spans_in(source: Any, kind: str, settings: Settings) -> list[Any]:
    """Those that are "closed" or "open". In text, their dates may be written as in a table."""
    try:
        return list(dated_spans([source], kind))
    except ValueError:
        parts = re.split(r"[;\n]|,(?! \d{4}\b(?![-./]))", source) if isinstance(source, str) else []
        split = [_HOURS.split(each.strip(), maxsplit=1) for each in parts]
        found = _dates(Column(kind, [x[0] for x in split], range(1, len(parts) + 1)), settings)
        if not found or not all(found):
            raise
        pairs = zip(found, split, strict=True)
        entries = [f"{'..'.join(map(str, days))} {x[1]}" if x[1:] else days for days, x in pairs]
        return list(dated_spans(entries, kind))


def read_entries(grid: Grid, kind: str, machines: list[str], settings: Settings) -> list[Entry]:
    """`kind` says whether the table is for "shifts", or for dates that are "closed" or "open"."""
    if len(grid.numbers) > MOST_ROWS or len(grid.columns) > 100:
        raise ValueError(f"a calendar has at most {MOST_ROWS} rows and 100 columns")
    table, known = _table(grid), set(map(alike, machines))
    table.columns = [x for x in table.columns if not is_carried(x.heading, settings)]
    owners = machine_column([x for x in table.columns if not _holds_times(x)], known)
    unused = dict.fromkeys(x for x in table.columns if x is not owners and _is_id_or_cost(x, known))
    table.columns = [x for x in table.columns if x not in unused]
    if sum(is_end(each.heading) for each in table.columns) > 1:  # so "Created" is no third date
        table.columns = [x for x in table.columns if not _is_record_date(x)]
    own = [each for each in table.columns if alike(each.heading) in known and each.heading]
    shared = [each for each in table.columns if each is not owners and each not in own]
    dates = {each: _dates(each, settings) for each in table.columns if each is not owners}
    week, entries = _day_column(shared), list[Entry]()
    labels = {x for x in shared if x is not week and not any(dates[x]) and not _holds_times(x)}
    for row in range(len(table)):
        groups = [(each.heading, [*shared, each]) for each in own]
        at_most("a calendar", entries, 10 * MOST_CLOSED)
        for owner, columns in groups or [(owners.texts[row] if owners else "", shared)]:
            line = Row(row, kind, week, labels)
            for column in (each for each in columns if not is_blank(each.cells[row])):
                line.take(column, dates[column][row])
            entries += [
                Entry(name, *each) for each in line.entries() for name in machines_in(owner, known)
            ]
            unused |= dict.fromkeys(line.unused)
    for column in unused:
        _report(column, kind, set() if owners or own else known, settings)
    if not entries:
        raise ValueError(f"it has neither closed dates, nor days with hours such as {EXAMPLE}")
    return entries


def _table(grid: Grid) -> Table:
    """The header, if there is one, is the last row before the first with a time or a date."""
    rows = grid.top()
    timed = (
        any(re.match(r"\d", x) or re.search(r"\d[-:]\d", x) or week_spans(x) for x in row)
        for row in rows
    )
    titles = _titles(rows)
    first = next((index for index, found in enumerate(timed) if found and index >= titles), 0)
    while first > 1 and days_in(rows[first - 1][0]) and not any(map(days_in, rows[first - 1][1:])):
        first -= 1
    header = rows[first - 1] if first else [""] * len(grid.columns)
    if first > titles + 1 and _worded(rows[first - 2]) >= _worded(header):  # and so is no title
        header = with_units(rows[first - 2], header) or header
    return headed(grid, header, first)


def _worded(row: list[str]) -> int:
    return sum(any(map(str.isalpha, cell)) for cell in row)


def _titles(rows: list[list[str]]) -> int:
    """How many lines of prose, which may hold a date, stand above a header with From and To."""
    for index, row in enumerate(rows):
        if sum(map(is_end, row)) > 1:
            return index
        if any(row[1:]) or row[0][:1].isdigit() or stamp_of(row[0]).days or week_spans(row[0]):
            break
    return 0


def _holds_times(column: Column) -> bool:
    return any(
        day_spans(x) or week_spans(x) or (":" in x and time_of_day(x)) for x in column.distinct
    )


def _is_id_or_cost(column: Column, known: set[str]) -> bool:
    """Its figures could pass for a date or a time."""
    heading = column.heading
    if is_end(heading) or says(heading, "break") or days_in(heading) or alike(heading) in known:
        return False
    figures = all(re.fullmatch(r"[^:]*\d[^:]*", x) or is_blank(x) for x in column.distinct)
    dated = holds_dates(column) and not all(map(str.isdigit, column.distinct))
    timed = is_length(heading) or _holds_times(column)
    return figures and not dated and is_incidental(column) and (is_cost(heading) or not timed)


def _is_record_date(column: Column) -> bool:
    return role_of(column.heading) == "other" and holds_dates(column)


def _report(column: Column, kind: str, machines: set[str], settings: Settings) -> None:
    """`machines` are those of the orders, unless a column here is known to name them."""
    heading, may_own = column.heading, bool(machines)
    named = is_incidental(column) or says(heading, "shifts") or says(heading, "closed")
    if may_own and any(map(is_machine_name, column.distinct)):
        raise ValueError(
            f"the column {heading!r} may name machines. If so, head it 'machine'; if not, "
            f"use {settings.flag('carry', heading)}"
        )
    figures = any(re.search(r"\d", text) for text in column.distinct)
    matters = figures or (may_own and kind == "closed") or holds(column, ticks())
    wordy = not (figures or named or holds(column, ticks()))
    names = len(machines) > 1 and any(mentioned(text, machines) for text in column.distinct)
    if heading and (names or objects(column) or (matters and (is_length(heading) or not named))):
        advice = "If it names machines, head it 'machine'." * (names or (may_own and wordy))
        report_unused(column, "closed days" if kind == "closed" else "shifts", advice, settings)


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
