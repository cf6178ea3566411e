"""Dates and times as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.clock import SECONDS
from ..._core.base.types import Floats
from ..settings import Settings, flag_for
from .headings import unit_of
from .table import Column, shapes, text_of

_MONTH_NAMES = (  # by their beginnings, in English, German, French, Spanish, Italian and Dutch
    "jan ene gen, feb fev, mar mrz mae mrt maa, apr avr abr, may mai mag mei, jun juin giu, "
    "jul juil lug, aug aou ago, sep set, oct okt ott, nov, dec dez dic"
)
_MONTHS = {name: k for k, names in enumerate(_MONTH_NAMES.split(","), 1) for name in names.split()}
_FILLERS = re.compile(
    r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\b(?:mo|di|mi|do|fr|sa|so|of|de|at)\b"
    r"|(?<=\d)(?:st|nd|rd|th|er)\b"
)
_TIME = re.compile(
    r"(?:(?<=\d)t|[ ,]+)(\d\d?)(?=:| ?[ap]\.?m)(?::(\d\d))?(?::(\d\d)(?:[.,]\d+)?)? ?"
    r"(?:([ap])\.?m\.?|uhr)? ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_DAY = 86400


@lru_cache(16384)
def _readings(text: str) -> dict[str, int]:
    """The day that a date without a time stands for, under each order that makes sense of it."""
    letters = unicodedata.normalize("NFKD", text)
    text = _FILLERS.sub("", re.sub("[\u0300-\u036f]", "", letters)).strip(" ,.")
    if re.fullmatch(r"(19|20)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall("[0-9]+|[a-z]+", text)
    if len(parts) != 3 or ":" in text or len(text) > 40:
        return {}
    if len(parts[0]) == 4 and parts[0].isdigit():
        orders: tuple[str, ...] = ("ymd",)
    elif parts[0].isalpha():
        orders = ("mdy",)
    elif parts[1].isalpha():
        orders = ("dmy",)
    else:
        orders = ("dmy", "mdy", "ymd")
    readings = {}
    for order in orders:
        day, month, year = (parts[order.index(letter)] for letter in "dmy")
        try:
            number = _MONTHS.get(month[:4]) or _MONTHS.get(month[:3]) or int(month)
            if len(year) in (2, 4) and len(day) <= 2:
                full_year = int(year) + 2000 * (len(year) == 2)
                readings[order] = date(full_year, number, int(day)).toordinal()
        except ValueError:
            pass
    if len(orders) == 1 and readings:
        return dict.fromkeys(("dmy", "mdy", "ymd"), readings[orders[0]])
    return readings | {"dotted": 1} if readings and text.count(".") == 2 else readings


def _split(cell: Any) -> tuple[dict[str, int], int | None, int | None]:
    """The readings of the day, the seconds into it, and the time zone's offset in seconds."""
    if isinstance(cell, date) and cell == cell:
        days = dict.fromkeys(("dmy", "mdy", "ymd"), cell.toordinal())
        if not isinstance(cell, datetime):
            return days, None, None
        seconds = 3600 * cell.hour + 60 * cell.minute + cell.second + round(cell.microsecond / 1e6)
        shift = cell.utcoffset()
        return days, seconds, None if shift is None else int(shift.total_seconds())
    text = " ".join(text_of(cell)[:80].lower().split())
    day, _, clock = text.rpartition(" ")  # days and times recur more than whole cells do
    if ":" in clock and (days := _readings(day)) and (time := _time("00000 " + clock)):
        return days, time[1], time[2]
    time = _time(text)
    return (_readings(text[: time[0]]), time[1], time[2]) if time else (_readings(text), None, None)


@lru_cache(4096)
def _time(text: str) -> tuple[int, int, int | None] | None:
    """Where the time at the end of a text begins, its seconds, and its zone's offset."""
    found = _TIME.search(text, 5)
    if found is None:
        return None
    hour, minute, second = int(found[1]), int(found[2] or 0), int(found[3] or 0)
    seconds = (
        3600 * (hour % 12 + 12 * (found[4] == "p") if found[4] else hour) + 60 * minute + second
    )
    if minute > 59 or second > 59 or seconds > _DAY or (found[4] and hour > 12):
        return None
    zone = found[5]
    offset = 0 if zone else None
    if zone and zone[0] in "+-":
        offset = int(zone[0] + "1") * (3600 * int(zone[1:3]) + 60 * int(zone[3:].lstrip(":") or 0))
    return found.start(), seconds, offset


def holds_dates(column: Column) -> bool:
    """One date is enough, but numbers such as 20270304 count only if all are like that."""
    dated = [(text_of(cell).isdigit(), bool(_split(cell)[0])) for cell in column.cells[:20]]
    return (False, True) in dated or (set(dated) == {(True, True)} and not unit_of(column.heading))


def refuse_lookalikes(column: Column, settings: Settings) -> None:
    """Beside a start, a cell that is no date counts from it, unless it seems meant as one."""
    texts = list(map(text_of, column.cells[:20]))
    remedy = "Write whole dates, or for times from the start put their unit in the heading"
    for index, text in enumerate(texts):
        if ":" in text or re.fullmatch(r"0\d\.\d\d", text):
            raise column.error(index, f"may be a time of day or part of a date. {remedy}")
    if texts and all(re.fullmatch(r"4[3-9]\d{3}([.,]\d+)?", text) for text in texts):
        raise column.error(0, f"may be a spreadsheet's number for a date. {remedy}")
    settings.notes.append(f"{column.heading!r} counts from the start.")


def read_dates(columns: dict[str, Column], settings: Settings) -> dict[str, Floats]:
    """As times from the start. A due date without a time means the end of its day."""
    iso = {name: _iso_seconds(column) for name, column in columns.items()}
    parsed = {name: _parse(column) for name, column in columns.items() if iso[name] is None}
    first = next(iter(columns.values()))
    if settings.start is None:
        start = flag_for("start", "2027-03-01T08:00")
        raise first.error(0, f"is a date. Say when the machine is free with {start}")
    if settings.unit is None:
        unit = flag_for("unit", "hours")
        raise first.error(0, f"is a date. Give the unit of durations and weights with {unit}")
    order = _order(((columns[name], cells) for name, cells in parsed.items()), settings)
    origin_days, origin_seconds, zone = _split(settings.start)
    origin, times = _DAY * origin_days["ymd"] + (origin_seconds or 0), {}
    for name, column in columns.items():
        seconds, untimed = iso[name] or _seconds(column, parsed[name], order, zone, settings)
        if name == "d" and untimed.any():
            settings.notes.append("A due date without a time means the end of that day.")
            seconds = seconds + _DAY * untimed
        times[name] = (seconds - origin) / SECONDS[settings.unit]
    return times


Moments = tuple[NDArray[np.int64], NDArray[np.bool_]]  # seconds, and where no time was given
Parsed = list[tuple[dict[str, int], int | None, int | None]]


def _iso_seconds(column: Column) -> Moments | None:
    """The quick way, for a column that is all like 2027-03-01 or 2027-03-01 08:00."""
    if not column.is_text:
        return None
    iso = re.compile(r"1[01]{3}-[01]{2}-[01]{2}([ T][01]{2}(:[01]{2}){1,2})?")
    if not all(map(iso.fullmatch, set(shapes("\0".join(column.cells))))):
        return None
    try:
        moments = np.array(column.cells, "M8[s]") - np.datetime64("0000-12-31")
    except ValueError:
        return None
    return moments.astype(np.int64), np.array(list(map(len, column.cells))) == 10


def _seconds(
    column: Column, cells: Parsed, order: str, zone: int | None, settings: Settings
) -> Moments:
    """By the clock of `zone`, if the start has one."""
    offsets = {offset for _, _, offset in cells if offset is not None}
    if zone is None and len(offsets) > 1:
        raise ValueError(
            f"column {column.heading!r} has several time zones. "
            f"Give the start one too, with {flag_for('start', '2027-03-01T08:00+01:00')}"
        )
    if zone is None and offsets:
        hours = offsets.pop() / 3600
        settings.notes.append(f"The start is taken to be in the file's zone, UTC{hours:+g}.")
    seconds = [
        _DAY * days[order] + (time or 0) + (0 if zone is None or offset is None else zone - offset)
        for days, time, offset in cells
    ]
    return np.array(seconds, np.int64), np.array([time is None for _, time, _ in cells])


def _parse(column: Column) -> Parsed:
    known = {cell: _split(cell) for cell in set(column.cells)}
    cells = list(map(known.__getitem__, column.cells))
    if not all(days for days, _, _ in known.values()):
        raise column.error([bool(cell[0]) for cell in cells].index(False), "is not a date")
    return cells


def _order(parsed: Iterable[tuple[Column, Parsed]], settings: Settings) -> str:
    """The one order of day and month that fits every date. The year is first only on request."""
    orders = [settings.date_order] if settings.date_order else ["dmy", "mdy"]
    doubt, today = None, settings.start.toordinal() if settings.start else 0
    for column, cells in parsed:
        seen = set()
        for index, (days, _, _) in enumerate(cells):
            if id(days) in seen:
                continue
            seen.add(id(days))
            usual = ["dmy"] if "dotted" in days and not settings.date_order else orders
            fitting = [order for order in orders if order in days and order in usual]
            if not fitting:
                raise column.error(index, f"is not a date in the order {' or '.join(orders)}")
            orders = fitting
            away = {order: abs(day - today) for order, day in days.items()}
            if not settings.date_order and away[orders[0]] > 730 > away.get("ymd", 730):
                ymd = flag_for("date_order", "ymd")
                raise column.error(index, f"may have the year first. Say so with {ymd}")
            if doubt is None and days.get("dmy") != days.get("mdy"):
                doubt = column, index
    if doubt and len(orders) > 1:
        cause = (
            f"may have the day or the month first. Say which with {flag_for('date_order', 'dmy')}"
        )
        raise doubt[0].error(doubt[1], cause)
    if doubt:
        settings.notes.append(f"Dates are in the order {orders[0]} (--date-order).")
    return orders[0]
