"""One date or time of day, as people write it."""

import re
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..._words.vocabulary import folded, listed, ranked
from .column import text_of

DAY = 86400
ORDERS = "dmy", "mdy", "ymd"
_TIME = re.compile(
    r"(?:(?<=\d)t|[ ,]+|(?<=[^\x00-\x7f]))(?P<hour>\d\d?)"
    r"(?P<mark>(?::|\.(?=\d\d)| ?[h時时点點시] ?)(?:(?P<minute>\d\d?)[分분]?"
    r"(?:[:. ]?(?P<second>\d\d)(?:[.,](?P<tenth>\d)\d*)?[秒초]?)?)?| ?uhr)? ?(?:uhr|h|hrs)? ?"
    r"(?P<zone>z|(?:utc|gmt)? ?[-+]\d\d?(?::?\d\d)?|utc|gmt)?$"
)


class Stamp(NamedTuple):
    days: dict[str, int]  # the day under each order that makes sense of it; none if it is no date
    seconds: int | None = None  # into the day
    offset: int | None = None  # of the time zone, in seconds


@cache
def _months() -> dict[str, int]:
    """The names, and those of their beginnings that only one month has."""
    beginnings: dict[str, set[int]] = {}
    for name, month in ranked("dates", "months").items():
        for length in range(3, len(name)):
            beginnings.setdefault(name[:length], set()).add(month)
    only = {text: min(months) for text, months in beginnings.items() if len(months) == 1}
    return only | ranked("dates", "months")


def _parts(text: str) -> list[str]:
    """Three for a date. A word that is a weekday in one language may be a month in another."""
    parts = re.findall(r"[0-9]+|[^\W\d_]+", text)
    fillers = listed("dates", "fillers")
    kept = [part for part in parts if part not in fillers and not _unspaced(part, fillers)]
    months = [part for part in parts if part in _months() or part.isdigit()]
    if len(kept) == 4 and kept[0] in _months() and kept[2] in _months():
        return kept[1:]
    return kept if len(kept) != 2 else months[-3:]


def _unspaced(word: str, fillers: frozenset[str]) -> bool:
    """Such as a day's sign with the weekday straight after it."""
    return not word.isascii() and word[0] in fillers and word[1:] in fillers


@lru_cache(16384)
def _readings(text: str) -> dict[str, int]:
    text = text.strip(" ,.'")
    if re.fullmatch(r"(19|20)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = _parts(text) if ":" not in text else []
    if len(parts) != 3:
        return {}
    if len(parts[0]) == 4 and parts[0].isdigit():
        orders: tuple[str, ...] = ("ymd",)
    elif parts[0].isalpha():
        orders = ("mdy",)
    else:
        orders = ("dmy",) if parts[1].isalpha() else ORDERS
    readings = {}
    for order in orders:
        day, month, year = (parts[order.index(letter)] for letter in "dmy")
        try:
            if len(year) in (2, 4) and len(day) <= 2:
                full_year = int(year) + 2000 * (len(year) == 2)
                number = _months().get(month) or int(month)
                readings[order] = date(full_year, number, int(day)).toordinal()
        except (ValueError, OverflowError):
            pass
    if re.match(r"\d\d ?[年년]", text):
        orders, readings = ("ymd",), {"ymd": readings["ymd"]} if "ymd" in readings else {}
    if len(orders) == 1 and readings:
        return dict.fromkeys(ORDERS, readings[orders[0]])
    return readings | {"dotted": 1} if readings and text.count(".") == 2 else readings


@cache
def _halves() -> re.Pattern[str]:
    """Finds a word for morning or afternoon. One in Latin letters follows the time."""

    def choice(half: str) -> str:
        words = sorted(listed("dates", half), key=len, reverse=True)
        spelt = (r"[. ]{0,2}".join(map(re.escape, word)) + r"\.?" for word in words)
        return "|".join(
            rf"(?<=\d) ?{each}(?![a-z]| ?\d)" if word.isascii() else each
            for word, each in zip(words, spelt, strict=True)
        )

    return re.compile(f"(?P<am>{choice('am')})|(?P<pm>{choice('pm')})")


@lru_cache(4096)
def _with_time(text: str) -> tuple[str, int, int | None] | None:
    """What stands before the time, the time in seconds, and its zone's offset."""
    half = _halves().search(text)
    if half:
        text = f"{text[: half.start()]} {text[half.end() :]}".strip()
    found = _TIME.search(text, 5)
    if found is None or not (half or found["mark"]):
        return None
    hour, minute, second = (int(found[name] or 0) for name in ("hour", "minute", "second"))
    if half and hour > 12 and half["am"]:
        return None
    hour = hour % 12 + 12 * bool(half["pm"]) if half else hour
    seconds = 3600 * hour + 60 * minute + second + (int(found["tenth"] or 0) >= 5)
    if minute > 59 or second > 59 or seconds > DAY:
        return None
    offset = 0 if found["zone"] else None
    if shift := re.search(r"([-+])(\d\d?):?(\d\d)?$", found["zone"] or ""):
        offset = int(shift[1] + "1") * (3600 * int(shift[2]) + 60 * int(shift[3] or 0))
    return text[: found.start()], seconds, offset


def _seconds(clock: time | datetime) -> int:
    return 3600 * clock.hour + 60 * clock.minute + clock.second + round(clock.microsecond / 1e6)


def _plain(cell: Any) -> str:
    return " ".join(folded(text_of(cell)[:80]).split())


def stamp_of(cell: Any) -> Stamp:
    if isinstance(cell, date) and cell == cell:
        days = dict.fromkeys(ORDERS, cell.toordinal()) if cell.year > 1900 else {}
        if not isinstance(cell, datetime):
            return Stamp(days)
        shift = cell.utcoffset()
        return Stamp(days, _seconds(cell), None if shift is None else int(shift.total_seconds()))
    text = _plain(cell)
    day, _, clock = text.rpartition(" ")  # days and times recur more than whole cells do
    timed = _with_time("00000 " + clock) if ":" in clock else None
    if timed and timed[0].strip() == "00000" and (days := _readings(day)):
        return Stamp(days, timed[1], timed[2])
    timed = _with_time(text)
    if timed and (days := _readings(timed[0])):
        return Stamp(days, timed[1], timed[2])
    return Stamp(_readings(text))


def time_of_day(cell: Any, bare: bool = False) -> int | None:
    """In seconds, if the cell holds nothing else. With `bare`, 14 and 1430 count too."""
    if isinstance(cell, time) or (isinstance(cell, datetime) and cell.year <= 1900):
        return _seconds(cell)
    if isinstance(cell, timedelta):
        return round(cell.total_seconds()) if timedelta() <= cell <= timedelta(1) else None
    if bare and (digits := re.fullmatch(r"([01]?\d|2[0-4])([0-5]\d)?", text_of(cell))):
        return min(DAY, 3600 * int(digits[1]) + 60 * int(digits[2] or 0))
    wordy = isinstance(cell, str) and not stamp_of(cell).days  # 02.03.27 is a date
    timed = _with_time("00000 " + _plain(cell)) if wordy else None
    return timed[1] if timed and timed[0].strip() == "00000" and timed[2] is None else None


def week_of(cell: Any, expected: bool = False) -> tuple[int | None, int] | None:
    """The year, if given, and the week: from 2027-W09, KW 9, or where a week is expected, 9."""
    parts = re.findall(r"[0-9]+|[^\W\d_]+", _plain(cell))
    numbers = [part for part in parts if part.isdigit()]
    words = set(parts) - set(numbers) - {"年", "년", "年第"}
    if not words <= listed("dates", "week") or not (expected or (words and not _counts(parts))):
        return None
    if len(numbers) == 1 and len(numbers[0]) == 6:
        numbers = [numbers[0][:4], numbers[0][4:]]
    if len(numbers) == 2 and len(numbers[0]) == 4:
        numbers.reverse()
    if len(numbers) not in (1, 2) or not 1 <= int(numbers[0]) <= 53:
        return None
    if len(numbers) == 1:
        return None, int(numbers[0])
    year = int(numbers[1]) + 2000 * (len(numbers[1]) == 2)
    return (year, int(numbers[0])) if 1900 < year < 3000 else None


def _counts(parts: list[str]) -> bool:
    """ "2 weeks" is a length of time."""
    return len(parts) == 2 and parts[0].isdigit() and parts[1] not in ("kw", "cw")
