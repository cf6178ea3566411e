"""Tables of shifts and of closed days."""

from datetime import date, timedelta
from typing import Any

from ..._base.checks import shown
from ..._base.shifts import DAY, EXAMPLE, working_hours
from ..cells.column import Column, text_of
from ..cells.dates import stamp_of, time_of_day
from ..cells.moments import calendar_moments
from ..cells.numbers import is_blank
from ..settings import Settings
from ..words.headings import role_of, tokens
from ..words.vocabulary import key, listed
from .changeovers import alike
from .grid import Grid, Table, headed

_DAYS = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"
MOST_ROWS = 5000

Span = tuple[int, int]


def is_for(kind: str, name: str) -> bool:
    """Whether a sheet's name says "shifts", or "closed"."""
    return key(name) in listed("words", kind)


def read_calendar(grid: Grid, settings: Settings) -> None:
    """Add to `settings.calendars`. A row has days and their hours, or dates that are closed."""
    if len(grid.numbers) > MOST_ROWS or len(grid.columns) > 100:
        raise ValueError(f"a calendar has at most {MOST_ROWS} rows and 100 columns")
    table, found = _table(grid), dict[str | None, dict[str, Any]]()
    machines = next((x for x in table.columns if role_of(x.heading) == "machine"), None)
    columns = [each for each in table.columns if each is not machines]
    dated = {x: calendar_moments(x, settings) for x in columns if any(map(_is_date, x.cells))}
    week = _day_column(columns)
    for row in range(len(table)):
        own = found.setdefault((machines and alike(machines.texts[row])) or None, {})
        filled = [each for each in columns if not is_blank(each.cells[row])]
        if ends := [end for x in filled if x in dated and (end := dated[x][row])]:
            own.setdefault("closed", []).append(_closed(ends, filled, row))
        elif text := _shifts(filled, row, week):
            own["shifts"] = "; ".join(filter(None, (own.get("shifts"), text)))
    if not any(found.values()):
        raise ValueError(f"it has neither dates, nor days with hours such as {EXAMPLE}")
    for machine, own in found.items():
        known = settings.calendars.setdefault(machine, {})
        known |= (
            own | {"closed": own["closed"] + known.get("closed", [])} if "closed" in own else own
        )


def _table(grid: Grid) -> Table:
    """The header, if there is one, is the last row before the first figure."""
    rows = grid.top()
    first = next(
        (k for k, row in enumerate(rows) if any(x[:1].isdigit() or ":" in x for x in row)), 0
    )
    while first > 1 and _days(rows[first - 1][0]) and not any(map(_days, rows[first - 1][1:])):
        first -= 1
    return headed(grid, rows[first - 1] if first else [""] * len(grid.columns), first)


def _day_column(columns: list[Column]) -> Column | None:
    """The one with most days of the week. A shift in another may be named Weekend."""
    counts = {each: sum(map(bool, map(_days, each.texts))) for each in columns}
    most = max(counts.values(), default=0)
    found = [each for each, count in counts.items() if count == most > 0]
    if len(found) > 1:
        raise ValueError("several columns hold days: write a range in one cell, such as Mon-Fri")
    return next(iter(found), None)


def _is_date(cell: Any) -> bool:
    return bool(stamp_of(cell).days) and time_of_day(cell) is None


def _closed(ends: list[date], filled: list[Column], row: int) -> Any:
    for column in filled:
        cell = column.cells[row]
        if len(ends) > 2 or time_of_day(cell) is not None or _hours(text_of(cell)):
            raise column.error(
                row,
                "stands beside a date. A row with dates closes the machine: give one day, or the "
                "first and the last, each with its time in the same cell",
            )
    return ends


def _parsed(text: str) -> list[Span]:
    try:
        return working_hours(text)
    except ValueError:
        return []


def _days(text: str) -> list[int]:
    wordy = text and not any(map(str.isdigit, text))
    return [begin // DAY for begin, _ in _parsed(f"{text} 00:00-00:01")] if wordy else []


def _hours(text: str) -> list[Span]:
    return _parsed(f"Mon {text}") if text[:1].isdigit() else []


def _shifts(filled: list[Column], row: int, week: Column | None) -> str:
    """The row as text."""
    days: list[int] = []
    ends: tuple[list[int], list[int]] = [], []  # of the shifts, and of the breaks
    texts, ticked = [], False
    for column in filled:
        cell, text = column.cells[row], column.texts[row]
        is_break = not listed("words", "break").isdisjoint(tokens(column.heading))
        spans = _hours(text)
        if under := _days(column.heading):
            ticked = True
            if spans:
                texts.append(_written(under, spans))
            elif key(text) in listed("words", "yes"):
                days += under
            elif key(text) not in listed("words", "no") | {"off", "closed"}:
                raise column.error(row, "must be a tick, or hours such as 06:00-14:00")
        elif spans:
            ends[is_break].extend(end for span in spans for end in span)
        elif (clock := _clock(cell, column.heading)) is not None:
            ends[is_break].append(clock)
        elif is_break and text != "0":
            raise column.error(row, "does not say when the break is: give its begin and its end")
        elif column is week and _days(text):
            days += _days(text)
        elif _parsed(text):
            texts.append(text)
        elif column is week and any(
            _hours(x.texts[row]) or _clock(x.cells[row], x.heading) for x in filled
        ):
            raise column.error(row, "is not a day of the week, nor days such as Mon-Fri")
        elif ":" in text and any(map(str.isdigit, text)):
            raise column.error(row, f"is neither a time of day nor hours such as {EXAMPLE}")
    where = filled[0].row(row) if filled else ""
    if len(ends[0]) % 2 or len(ends[1]) % 2:
        raise ValueError(f"{where} has a shift or a break that lacks its begin or its end")
    if ends[0] and not days and not ticked:
        raise ValueError(
            f"{where} has hours, but no days such as Mon-Fri: {shown(filled[0].texts[row])}"
        )
    return "; ".join(filter(None, [*texts, _written(days, _less_breaks(*ends))]))


def _clock(cell: Any, heading: str) -> int | None:
    """A bare 6 is an hour only under a heading such as "From"."""
    if cell == timedelta(1) or text_of(cell) in ("24:00", "24:00:00"):
        return DAY
    bare = not {
        *listed("words", "from"),
        *listed("words", "to"),
        "start",
        "begin",
        "end",
    }.isdisjoint(tokens(heading))
    lasts = role_of(heading) == "p" and not bare
    return None if lasts else time_of_day(cell, bare)


def _less_breaks(shifts: list[int], breaks: list[int]) -> list[Span]:
    spans = []
    for begin, end in zip(shifts[::2], shifts[1::2], strict=True):
        end = begin + ((end - begin) % DAY or DAY)
        pairs = zip(breaks[::2], breaks[1::2], strict=True)
        for low, length in sorted((begin + (a - begin) % DAY, (b - a) % DAY) for a, b in pairs):
            if low < end:
                spans.append((begin, low))
                begin = max(begin, low + length)
        spans.append((begin, end))
    return [(begin, end) for begin, end in spans if begin < end]


def _written(days: list[int], spans: list[Span]) -> str:
    """A span that begins after midnight belongs to the next day."""

    def clock(seconds: int) -> str:
        return f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}"

    groups: dict[int, list[str]] = {}
    for begin, end in spans if days else ():
        groups.setdefault(begin // DAY, []).append(f"{clock(begin)}-{clock(end)}")
    return "; ".join(
        f"{','.join(_DAYS[(day + later) % 7] for day in days)} {' '.join(hours)}"
        for later, hours in groups.items()
    )
