"""Time zones, and their names. `zoneinfo` loads on first use, since few calls need it."""

import os
from datetime import datetime, timedelta, timezone, tzinfo
from functools import lru_cache

from .checks import shown

_YEARS = 1, 5  # before and after a start, for which two zones must agree
_QUARTER = timedelta(minutes=15)  # clocks change on a quarter of an hour
_WEEK = 672  # quarters

Offsets = tuple[tuple[datetime, timedelta | None], ...]


def zone_named(name: str) -> tzinfo:
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        raise ValueError(f"unknown time zone {shown(name)}") from None


def zone_name(zone: tzinfo | None) -> str | None:
    """Such as Europe/Berlin, from the zones of zoneinfo, pytz and dateutil."""
    path = str(getattr(zone, "_filename", "")).partition("zoneinfo/")[2]
    name = getattr(zone, "key", None) or getattr(zone, "zone", None) or path
    return name if name and name != "UTC" else None


def is_fixed(zone: tzinfo | None) -> bool:
    """Of a zone that `zone_of` gave: whether it has no clock changes."""
    return zone is None or isinstance(zone, timezone)


def zone_of(value: datetime) -> tzinfo | None:
    """A named zone or a fixed offset, which files can hold; or else the value's own zone."""
    offset, zone = value.utcoffset(), value.tzinfo
    if offset is None or zone is None:
        return None
    if name := zone_name(zone):
        return zone_named(name)
    if not is_fixed(zone) and _YEARS[0] + 1 < value.year < 9999 - _YEARS[1]:
        offsets = _offsets(zone, value.year)
        if len({each for _, each in offsets}) > 1:
            return _alike(offsets, value.tzname()) or zone
    return timezone(offset)


def _offsets(zone: tzinfo, year: int) -> Offsets:
    """Once a week, and on both sides of each clock change."""
    origin = datetime(year - _YEARS[0], 1, 1, tzinfo=timezone.utc)

    def offset(quarter: int) -> timedelta | None:
        return (origin + quarter * _QUARTER).astimezone(zone).utcoffset()

    found = {week * _WEEK: offset(week * _WEEK) for week in range(52 * sum(_YEARS))}
    for low in list(found)[:-1]:
        before, high = found[low], low + _WEEK
        while before != found[high] and high - low > 1:
            middle = (low + high) // 2
            found[middle] = offset(middle)
            low, high = (middle, high) if found[middle] == before else (low, middle)
    return tuple((origin + quarter * _QUARTER, each) for quarter, each in found.items())


@lru_cache(16)
def _alike(offsets: Offsets, abbreviation: str | None) -> tzinfo | None:
    """A named zone with these offsets: the system's own if it fits, as for dateutil's tzlocal."""
    import zoneinfo

    system = os.environ.get("TZ") or os.path.realpath("/etc/localtime").partition("zoneinfo/")[2]
    for name in sorted(
        zoneinfo.available_timezones() - {"localtime"},
        key=lambda name: (name != system.lstrip(":"), name != abbreviation, "/" in name, name),
    ):
        zone = zoneinfo.ZoneInfo(name)
        if all(when.astimezone(zone).utcoffset() == offset for when, offset in offsets):
            return zone
    return None
