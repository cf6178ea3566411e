"""Units of time, and real dates."""

from datetime import date, datetime, timedelta, timezone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .checks import shown, unknown

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400, "weeks": 604800}
_SPELLINGS = {
    "seconds": "s sec secs second",
    "minutes": "m min mins minute minuten",
    "hours": "h hr hrs hour std stunden heures horas",
    "days": "d day tage jours",
    "weeks": "w wk week",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in [unit, *words.split()]}


def time_unit(value: object) -> str:
    if not isinstance(value, str) or value.lower() not in UNITS:
        raise ValueError(unknown("unit", value, SECONDS))
    return UNITS[value.lower()]


def moment(name: str, value: object) -> datetime:
    """From a datetime, a date (its midnight) or ISO text."""
    if isinstance(value, np.datetime64):
        value = value.astype("M8[us]").item()
    if isinstance(value, str):
        try:
            value = datetime.fromisoformat(value.strip().replace("Z", "+00:00"))
        except ValueError:
            raise ValueError(
                f"{name} must be a date such as 2027-03-01 or 2027-03-01T08:00, got {shown(value)}"
            ) from None
    if not isinstance(value, date) or value != value:
        raise TypeError(f"{name} must be a date and time, got {shown(value)}")
    if not isinstance(value, datetime):
        return datetime(value.year, value.month, value.day)
    offset = value.utcoffset()
    zone = None if offset is None else timezone(offset)
    return datetime.combine(value.date(), value.time(), zone)


def to_dates(start: datetime, unit: str, times: NDArray[Any]) -> NDArray[np.datetime64]:
    """To the second, by the clock that `start` is given in, and within the years 1 to 9999."""
    origin, second = start.replace(tzinfo=None, microsecond=0), timedelta(seconds=1)
    limits = (datetime(1, 1, 2) - origin) / second, (datetime(9999, 12, 31) - origin) / second
    seconds = np.rint(np.clip(times, -1e12, 1e12) * SECONDS[unit]).clip(*limits)
    dates: NDArray[np.datetime64] = np.datetime64(origin, "s") + seconds.astype("m8[s]")
    return dates


def date_texts(dates: NDArray[np.datetime64], due: bool = False) -> list[str]:
    """A due date at midnight is written as the day that it ends, which is how it is read."""
    whole_minutes = bool((dates == dates.astype("M8[m]")).all())
    texts = np.datetime_as_string(dates, "m" if whole_minutes else "s")
    if due:
        days = dates.astype("M8[D]")
        texts = np.where(dates == days, np.datetime_as_string(days - 1), texts)
    return [text.replace("T", " ") for text in texts.tolist()]
