"""Units of time, and real dates."""

import re
from datetime import date, datetime, timedelta, timezone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .checks import shown, unknown
from .doubts import warn
from .zones import is_fixed, zone_name, zone_named, zone_of

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400, "weeks": 604800}
_SPELLINGS = {
    "seconds": "s sec secs second",
    "minutes": "m min mins minute minuten",
    "hours": "h hr hrs hour std stunden heures horas",
    "days": "d day tage jours",
    "weeks": "w wk week",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in [unit, *words.split()]}
_LAST_DAY = datetime(9999, 12, 31)  # which stands for every later time
END_OF_DAY = "A due date without a time, or at midnight, means the end of that day."


def time_unit(value: object) -> str:
    if not isinstance(value, str) or value.lower() not in UNITS:
        raise ValueError(unknown("unit", value, SECONDS))
    return UNITS[value.lower()]


def moment(name: str, value: object) -> datetime:
    """From a datetime, a date (its midnight), "now", or ISO text that a zone's name may follow."""
    if isinstance(value, np.datetime64):
        value = value.astype("M8[us]").item()
    if isinstance(value, str):
        value = _parsed(name, value)
    if not isinstance(value, date) or value != value:
        raise TypeError(f"{name} must be a date and time, got {shown(value)}")
    if not isinstance(value, datetime):
        return datetime(value.year, value.month, value.day)
    clock = datetime.combine(value.date(), value.time(), zone_of(value))
    return clock if clock.utcoffset() == value.utcoffset() else clock.replace(fold=1)


def instant(value: datetime) -> datetime:
    """With a fixed offset for its zone. In a zone, the two like hours of a change are equal."""
    offset = value.utcoffset()
    return (
        value if offset is None else datetime.combine(value.date(), value.time(), timezone(offset))
    )


def _parsed(name: str, text: str) -> datetime:
    named = re.fullmatch(r"(.*?(?:\d|Z|(?i:now|today)))[ \[]+([A-Za-z][-+\w/]+)]?", text.strip())
    clock, zone = (named[1], zone_named(named[2])) if named else (text.strip(), None)
    if clock.lower() in ("now", "today"):
        now = datetime.now(zone).replace(second=0, microsecond=0)
        return now if clock.lower() == "now" else now.replace(hour=0, minute=0)
    try:
        value = datetime.fromisoformat(clock.replace("Z", "+00:00"))
    except ValueError:
        raise ValueError(
            f"{name} must be 'now' or a date such as 2027-03-01T08:00, got {shown(text)}"
        ) from None
    if zone is None:
        return value
    return value.astimezone(zone) if value.tzinfo else value.replace(tzinfo=zone)


def moment_text(value: datetime) -> str:
    """As `moment` reads it."""
    name = zone_name(value.tzinfo)
    if not name and not is_fixed(value.tzinfo):
        warn(
            f"The zone {value.tzinfo!r} has no name, so the file lacks its clock changes. Give "
            "the start a zone such as ZoneInfo('Europe/Berlin')."
        )
    return value.isoformat() + (f"[{name}]" if name else "")


def seconds_from(start: datetime, end: datetime) -> float:
    """The time that really passes. An end without a zone is by the start's clock."""
    end = end if end.tzinfo else end.replace(tzinfo=start.tzinfo)
    shift = (end.utcoffset() or timedelta()) - (start.utcoffset() or timedelta())
    return (end.replace(tzinfo=None) - start.replace(tzinfo=None) - shift).total_seconds()


def day_ends(untimed: NDArray[np.bool_], midnight: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The due dates that mean a whole day: without a time, or at midnight where most are."""
    return midnight if 2 * midnight.sum() > len(midnight) else untimed


def clock_changes(start: datetime, seconds: NDArray[Any], by_clock: bool = False) -> NDArray[Any]:
    """How far the clock has been put forward, so many seconds (real, or by the clock) later."""
    offset = start.utcoffset()
    if offset is None or is_fixed(start.tzinfo):
        return np.zeros(len(seconds))
    past = start.minute % 15 * 60 + start.second  # clocks change on a quarter of an hour
    quarters, where = np.unique((np.clip(seconds, -1e10, 1e10) + past) // 900, return_inverse=True)
    origin = (start if by_clock else start.astimezone(timezone.utc)) - timedelta(seconds=past)
    moments = (origin + timedelta(seconds=900 * each) for each in quarters.tolist())
    offsets = ((x if by_clock else x.astimezone(start.tzinfo)).utcoffset() for x in moments)
    return np.array([((each or timedelta()) - offset).total_seconds() for each in offsets])[where]


def to_dates(start: datetime, unit: str, times: NDArray[Any]) -> NDArray[np.datetime64]:
    """To the second, by the clock that `start` is given in, and within the years 1 to 9999."""
    origin, second = start.replace(tzinfo=None, microsecond=0), timedelta(seconds=1)
    limits = (datetime(1, 1, 2) - origin) / second, (_LAST_DAY - origin) / second
    seconds = np.rint(np.clip(np.nan_to_num(times), -1e12, 1e12) * SECONDS[unit])
    seconds = (seconds + clock_changes(start, seconds)).clip(*limits)
    dates: NDArray[np.datetime64] = np.datetime64(origin, "s") + seconds.astype("m8[s]")
    dates[np.isnan(times)] = np.datetime64("NaT", "s")
    return dates


def date_texts(dates: NDArray[np.datetime64], due: bool = False) -> list[str | None]:
    """A due date at midnight is written as the day that it ends, which is how it is read."""
    whole_minutes = bool(((dates == dates.astype("M8[m]")) | np.isnat(dates)).all())
    texts = np.datetime_as_string(dates, "m" if whole_minutes else "s")
    if due:
        days = dates.astype("M8[D]")
        ended = np.where(dates == np.datetime64(_LAST_DAY), days, days - np.timedelta64(1, "D"))
        texts = np.where(dates == days, np.datetime_as_string(ended), texts)
    return [None if text == "NaT" else text.replace("T", " ") for text in texts.tolist()]
