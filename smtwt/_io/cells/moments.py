"""Columns of dates, as times from the start."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.clock import END_OF_DAY, SECONDS, clock_changes, day_ends, instant
from ..._base.zones import zone_of
from ..._core.base.types import Floats
from ..._words.headings import role_of
from ..._words.measures import of_heading
from ..settings import Settings
from .column import Column, shapes, text_of
from .dates import DAY, ORDERS, Stamp, stamp_of, time_of_day, week_of
from .numbers import check, is_blank, numbers_in

_ENDS = "d", "hard_deadline"  # for which a day means its end
_UNIX, _SHEETS = datetime(1970, 1, 1), datetime(1899, 12, 30)


class Moments(NamedTuple):
    seconds: Floats  # by the column's own clock, from day 0. NaN where a cell is blank
    untimed: NDArray[np.bool_]
    midnight: NDArray[np.bool_]  # or no time. 24:00 is not, since it says which day it ends
    offsets: Floats  # NaN where a cell has no zone


def holds_dates(column: Column) -> bool:
    """One date is enough, but numbers such as 20270304 count only if all are like that."""
    cells = (cell for cell in column.sample if not is_blank(cell))
    dated = {(text_of(x).isdigit(), bool(stamp_of(x).days or week_of(x))) for x in cells}
    return (False, True) in dated or (
        dated == {(True, True)} and not of_heading(column.heading).unit
    )


def holds_clocks(column: Column, bare: bool = False) -> bool:
    cells = [cell for cell in column.sample if not is_blank(cell)]
    return 3 * sum(time_of_day(cell, bare) is not None for cell in cells) > 2 * len(cells)


def coded_dates(column: Column, settings: Settings, in_json: bool) -> Column | None:
    """The column with real dates, if its numbers are those of pandas, Unix or a spreadsheet."""
    values, timed = numbers_in(column, settings.decimal)
    known = values[~np.isnan(values)]
    if not len(known) or timed.any():
        return None
    low, high, start = known.min(), known.max(), settings.start
    if low >= 1e12 and high < 4e12 and (start or in_json):
        origin, size = _UNIX, 0.001
    elif low >= 1e9 and high < 4e9 and start:
        origin, size = _UNIX, 1.0
    elif start and max(abs(x - (start.date() - _SHEETS.date()).days) for x in (low, high)) < 400:
        origin, size = _SHEETS, float(DAY)
    else:
        return None
    cells = [
        cell if value != value else origin + timedelta(seconds=round(value * size))
        for cell, value in zip(column.cells, values.tolist(), strict=True)
    ]
    if size == DAY:
        cells = [x.date() if v % 1 == 0 else x for x, v in zip(cells, values.tolist(), strict=True)]
    if size != 0.001 or (start and start.tzinfo):
        first = int(np.isnan(values).argmin())
        counted = settings.flag("unit_of", {column.heading: "UNIT"})
        settings.doubts.append(
            f"The numbers in {column.heading!r} are taken for dates by the start's clock: "
            f"{text_of(column.cells[first])} is {cells[first]}. If they count from the start, "
            f"use {counted}."
        )
    return column.holding(cells)


def refuse_lookalikes(column: Column, settings: Settings) -> None:
    """Beside a start, a cell that is no date counts from it, unless it seems meant as one."""
    counted = settings.flag("unit_of", {column.heading: settings.unit or "hours"})
    remedy = f"Write whole dates, or if it counts {settings.unit} from the start use {counted}"
    for index, text in enumerate(map(text_of, column.cells[:20])):
        if ":" in text or re.fullmatch(r"0\d\.\d\d", text):
            raise column.error(index, f"may be a time of day or part of a date. {remedy}")
    texts = list(map(text_of, column.sample))
    if texts and all(re.fullmatch(r"4[3-9]\d{3}([.,]\d+)?", text) for text in texts):
        raise column.error(0, f"may be a spreadsheet's number for a date. {remedy}")
    if texts and all(re.fullmatch(r"[23]\d(0[1-9]|1[0-2])[0-3]\d", text) for text in texts):
        raise column.error(0, f"may be a date without its century. {remedy}")
    settings.notes.append(f"{column.heading!r} counts from the start.")


def read_dates(
    columns: dict[str, Column], clocks: dict[str, Column], settings: Settings
) -> dict[str, Floats]:
    """As times from the start. `clocks` has the times of day that stand in columns of their own."""
    first = next(each for each in columns.values())
    if not len(first.cells):
        return {name: np.zeros(0) for name in columns}
    filled = next((k for k, cell in enumerate(first.cells) if not is_blank(cell)), 0)
    if settings.start is None:
        what = "a week of the calendar" if role_of(first.heading) == "due_week" else "a date"
        advice = (
            f"Say when the machine is free: {settings.flag('start', 'now')}, or a date and time"
        )
        if what != "a date":
            counted = settings.flag("unit_of", {first.heading: "weeks"})
            advice += f". If it counts weeks from now, use {counted}"
        raise first.error(filled, f"is {what}. {advice}")
    if settings.unit is None:
        raise first.error(
            filled, f"is a date, so the durations need a unit. {unit_advice(settings)}"
        )
    given = {name: _without_fraction(each, settings.start) for name, each in columns.items()}
    columns = {name: _with_offsets(each) for name, each in given.items()}
    iso = {name: _iso(column) for name, column in columns.items()}
    stamps = {
        name: _stamps(each, name, settings) for name, each in columns.items() if not iso[name]
    }
    order = _order(((columns[name], cells) for name, cells in stamps.items()), settings)
    times = {}
    for name, column in columns.items():
        seconds, untimed, midnight, offsets = iso[name] or _moments(column, stamps[name], order)
        check(column, seconds, "a date", settings, blanks=True)
        known = ~np.isnan(seconds)
        midnight &= np.isnan(offsets)
        if name in clocks:
            clock = _clock_seconds(clocks[name], settings)
            if (clash := ~np.isnan(clock) & known & ~midnight).any():
                raise column.error(
                    int(clash.argmax()), f"has a time, as {clocks[name].heading!r} has"
                )
            seconds, ends = seconds + np.nan_to_num(clock), midnight & np.isnan(clock)
        else:
            ends = untimed.copy()
            if not settings.exact_midnights:
                ends[known] = day_ends(untimed[known], midnight[known])
        if name in _ENDS and (ends & known).any():
            settings.notes.append(END_OF_DAY)
            seconds = seconds + DAY * ends
        if name in _ENDS and name not in clocks and (lone := midnight & ~ends).any():
            where = column.row(int(lone.argmax()))
            settings.notes.append(f"Midnight among other times, as in {where}, begins its day.")
        times[name] = _from_start(given[name], seconds, offsets, settings) / SECONDS[settings.unit]
    return times


def _without_fraction(column: Column, start: datetime) -> Column:
    """A plan's dates count from its start's whole second. So must those made from `now()`."""

    def cut(cell: object) -> object:
        if isinstance(cell, datetime) and cell.microsecond == start.microsecond:
            return cell.replace(microsecond=0)
        return cell.replace(f".{start.microsecond:06}", "") if type(cell) is str else cell

    return column.holding(list(map(cut, column.cells))) if start.microsecond else column


def _with_offsets(column: Column) -> Column:
    if column.joined is not None:
        return column
    return column.holding([instant(x) if isinstance(x, datetime) else x for x in column.cells])


def calendar_moments(column: Column, settings: Settings) -> list[date]:
    """Each cell, which is a date, as a day; or with a zone or a time after midnight as a moment."""
    stamps = {cell: stamp_of(cell) for cell in column.cells}
    order, found = _order([(column, stamps)], settings), list[date]()
    for days, seconds, offset in map(stamps.__getitem__, column.cells):
        zone = None if offset is None else timezone(timedelta(seconds=offset))
        day = datetime.fromordinal(days[order]).replace(tzinfo=zone)
        found.append(day + timedelta(seconds=seconds or 0) if seconds or zone else day.date())
    return found


def unit_advice(settings: Settings) -> str:
    return (
        f"If they are in minutes, use {settings.flag('unit', 'minutes')}; or else say seconds, "
        "hours, days or weeks"
    )


def _clock_seconds(column: Column, settings: Settings) -> Floats:
    known = {cell: time_of_day(cell, True) for cell in set(column.cells)}
    seconds = np.array([known[cell] for cell in column.cells], float)
    check(column, seconds, "a time of day", settings, blanks=True)
    return seconds


def _from_start(column: Column, seconds: Floats, offsets: Floats, settings: Settings) -> Floats:
    start, zoned = settings.start or _UNIX, ~np.isnan(offsets)
    if start.tzinfo is None and zoned.any():
        cell = column.cells[int(zoned.argmax())]
        if isinstance(cell, datetime):
            start = settings.start = start.replace(tzinfo=zone_of(cell))
            settings.notes.append(f"The start is taken to be in the dates' zone, {start.tzinfo}.")
        elif len(set(offsets[zoned])) > 1:
            raise ValueError(
                f"column {column.heading!r} has several time zones. Give the start one too, by "
                "adding its offset or its name, such as +01:00 or [Europe/Berlin], to --start"
            )
        else:
            settings.doubts.append(
                f"The start is taken to be in the file's zone, UTC{offsets[zoned][0] / 3600:+g}. "
                "If it is not, add its offset or its name, such as [Europe/Berlin], to --start."
            )
    since_midnight = start - start.replace(hour=0, minute=0, second=0, microsecond=0)
    passed = seconds - DAY * start.toordinal() - since_midnight.seconds
    if (offset := start.utcoffset()) is None:
        return passed
    changes = clock_changes(start, np.nan_to_num(passed), by_clock=True)
    return np.where(zoned, passed + offset.total_seconds() - offsets, passed - changes)


def _iso(column: Column) -> Moments | None:
    """The quick way, for a column that is all like 2027-03-01 or 2027-03-01 08:00."""
    if column.joined is None:
        return None
    iso = re.compile(r"(1[01]{3}-[01]{2}-[01]{2}([ T][01]{2}(:[01]{2}){1,2})?)?")
    found = set(shapes(column.joined))
    if not all(map(iso.fullmatch, found)):
        return None
    try:
        moments = np.array(column.cells, "M8[s]")
    except ValueError:
        return None
    seconds = (moments - np.datetime64("0000-12-31")) / np.timedelta64(1, "s")
    untimed = np.zeros(len(seconds), bool)
    if 10 in map(len, found):
        untimed = np.fromiter(map(len, column.cells), int) == 10
    return Moments(seconds, untimed, seconds % DAY == 0, np.full(len(seconds), np.nan))


def _stamps(column: Column, name: str, settings: Settings) -> dict[object, Stamp]:
    """For each cell, once."""
    expected, stamps = role_of(column.heading) == "due_week", {}
    for cell in dict.fromkeys(column.cells):
        stamps[cell] = stamp_of(cell)
        if not stamps[cell].days and (week := week_of(cell, expected)):
            monday = _monday(*week, (settings.start or _UNIX).date())
            stamps[cell] = Stamp(
                dict.fromkeys(ORDERS, monday + 6 * (name in _ENDS)) if monday else {}
            )
            if monday and len(stamps) == 1:
                settings.notes.append(
                    f"{column.heading!r} has ISO weeks: {text_of(cell)} runs from Monday "
                    f"{date.fromordinal(monday)} to the end of Sunday."
                )
    return stamps


def _monday(year: int | None, week: int, today: date) -> int:
    """Without a year, the nearest such week, with a lean to the future. 0 if there is none."""
    mondays = []
    for each in range(today.year - 1, today.year + 2) if year is None else [year]:
        if 1 < each < 9999 and week <= date(each, 12, 28).isocalendar().week:
            mondays.append(date.fromisocalendar(each, week, 1).toordinal())
    return min(mondays, key=lambda day: abs(day - today.toordinal() - 60), default=0)


def _moments(column: Column, stamps: dict[object, Stamp], order: str) -> Moments:
    number = {cell: index for index, cell in enumerate(stamps)}
    rows = [(x.days.get(order), x.seconds, x.offset) for x in stamps.values()]
    places = np.fromiter(map(number.__getitem__, column.cells), int)
    days, seconds, offsets = np.array(rows, float).reshape(-1, 3)[places].T
    clock = np.nan_to_num(seconds)
    return Moments(DAY * days + clock, np.isnan(seconds), clock == 0, offsets)


def _order(parsed: Iterable[tuple[Column, dict[object, Stamp]]], settings: Settings) -> str:
    """That of a previous plan holds, unless the dates rule it out."""
    columns = list(parsed)
    if "date_order" in settings.lent:
        with suppress(ValueError):
            return _fitting_order(columns, settings)
        settings.drop("date_order")
    return _fitting_order(columns, settings)


def _fitting_order(parsed: list[tuple[Column, dict[object, Stamp]]], settings: Settings) -> str:
    """The one order of day and month that fits every date. The year is first only on request."""
    orders, doubt, asked = ["dmy", "mdy"], None, settings.date_order
    today = settings.start.toordinal() if settings.start else 0
    for column, stamps in parsed:
        if any(isinstance(cell, str) for cell in stamps):
            asked = settings.use("date_order") or asked or _order_in(column.heading)
        orders, seen = [asked] if asked else orders, set()
        for cell, (days, _, _) in stamps.items():
            if not days or id(days) in seen:
                continue
            seen.add(id(days))
            usual = ["dmy"] if "dotted" in days and not asked else orders
            fitting = [order for order in orders if order in days and order in usual]
            away = {order: abs(day - today) for order, day in days.items()}
            cause = None if fitting else f"is not a date in the order {' or '.join(orders)}"
            if not asked and min((away[x] for x in fitting), default=999) > 730 > away.get(
                "ymd", 730
            ):
                cause = f"may have the year first. {_choices(days, ORDERS, settings)}"
            if cause:
                raise column.error(column.cells.index(cell), cause)
            orders = fitting
            if doubt is None and days.get("dmy") != days.get("mdy"):
                doubt = column, cell, days
    if doubt and len(orders) > 1:
        cause = f"may have the day or the month first. {_choices(doubt[2], orders, settings)}"
        raise doubt[0].error(doubt[0].cells.index(doubt[1]), cause)
    if doubt:
        settings.notes.append(f"Dates are in the order {orders[0]} (--date-order).")
    return orders[0]


def _order_in(heading: str) -> str | None:
    """From "Due (dd/mm/yyyy)"."""
    found = re.search(r"\b([dmy])\1+[-./]([dmy])\2+[-./]([dmy])\3+\b", heading.lower())
    return order if found and (order := "".join(found.groups())) in ORDERS else None


def _choices(days: dict[str, int], orders: Iterable[str], settings: Settings) -> str:
    return " ".join(
        f"For {date.fromordinal(days[order]):%d %B %Y}, use {settings.flag('date_order', order)}."
        for order in orders
        if order in days
    )[:-1]
