"""Reads a week's working hours, and the days that are closed, as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, timedelta

import numpy as np

from .checks import shown
from .clock import moment

DAY, WEEK = 86400, 604800
EXAMPLE = "'Mon-Fri 06:00-14:00 14:30-22:00; Sat 06:00-12:00'"

_WEEKS = [  # each may be cut short
    names.split()
    for names in (
        "monday tuesday wednesday thursday friday saturday sunday",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "lunes martes miercoles jueves viernes sabado domingo",
        "lunedi martedi mercoledi giovedi venerdi sabato domenica",
        "segunda terca quarta quinta sexta sabado domingo",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    )
]
_GROUPS = {
    **dict.fromkeys(("daily", "everyday", "taglich"), range(7)),
    **dict.fromkeys(("weekday", "weekdays"), range(5)),
    **dict.fromkeys(("weekend", "weekends"), range(5, 7)),
}
_TIME = r"\d{1,2}(?:[:.h]?\d\d(?::\d\d)?|h)?(?: ?[ap]\.?m\b\.?)?"
_TO = r" ?(?:-|\bto\b|\bbis\b) ?"
_TOKEN = re.compile(
    rf"(?P<begin>{_TIME}){_TO}(?P<end>{_TIME})(?![\w:-])"
    r"|(?P<off>off|closed)\b|(?P<stop>[;\n])|(?:and|uhr)\b|[ ,:&/+]"
    rf"|(?P<first>[a-z]+)\.?(?:{_TO}(?P<last>[a-z]+)\.?)?"
)
_RANGE = re.compile(r"\s*(?:\.\.+|\s(?:-|to)\s|[\u2013\u2014]|(?<=\d)[/:](?=\d{4}-))\s*")


def working_hours(text: object) -> list[tuple[int, int]]:
    """Each shift's begin and end, in seconds from Monday's midnight."""
    if not isinstance(text, str):
        raise TypeError(f"shifts must be text such as {EXAMPLE}, got {shown(text)}")
    try:
        groups = _groups(_plain(text))
        number = _day_numbers({word for spans, _ in groups for span in spans for word in span})
    except ValueError as error:
        raise ValueError(f"the shifts {shown(text)}: {error}. Write them like {EXAMPLE}") from None
    shifts: list[tuple[int, int]] = []
    closed = set[int]()
    for spans, hours in groups:
        days = [] if spans else list(range(7))
        for first, last in spans:
            if first in _GROUPS:
                days += _GROUPS[first]
            else:
                count = (number[last] - number[first]) % 7 + 1
                days += [(number[first] + step) % 7 for step in range(count)]
        closed.update(() if hours else days)
        shifts += [(day * DAY + begin, day * DAY + end) for day in days for begin, end in hours]
    return [shift for shift in shifts if shift[0] // DAY not in closed]


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.casefold())
    text = re.sub("[\u0300-\u036f]", "", re.sub("[\u2010-\u2015\u2212~]", "-", text))
    text = re.sub(r"[^\S\n]+", " ", text).replace("every day", "daily").replace("-feira", "")
    return text.replace("24/7", "daily 00:00-24:00")


def _groups(text: str) -> list[tuple[list[tuple[str, str]], list[tuple[int, int]]]]:
    """Ranges of days, each with its hours."""
    groups: list[tuple[list[tuple[str, str]], list[tuple[int, int]]]] = []
    days: list[tuple[str, str]] = []
    hours: list[tuple[int, int]] = []
    place, said = 0, False
    text += ";"
    while place < len(text):
        if (token := _TOKEN.match(text, place)) is None:
            raise ValueError(f"{shown(text[place:-1].split(';')[0])} is not a span of hours")
        place = token.end()
        if said and (token["first"] or token["stop"]):
            if groups and not days and groups[-1][0]:
                raise ValueError("some hours have no days")
            groups.append((days, hours))
            days, hours, said = [], [], False
        if token["first"]:
            days.append((token["first"], token["last"] or token["first"]))
            if token["last"] and not _GROUPS.keys().isdisjoint(days[-1]):
                raise ValueError(f"{shown(token[0])} is not a range of days")
        elif token["stop"] and days:
            raise ValueError(f"{shown(days[-1][1])} has no hours")
        elif token["begin"]:
            hours.append(_span(token["begin"], token["end"]))
        said |= bool(token["begin"] or token["off"])
    if not groups:
        raise ValueError("there are no hours")
    return groups


def _span(first: str, last: str) -> tuple[int, int]:
    begin, end = _time_of_day(first) % DAY, _time_of_day(last)
    both = first + last
    afternoon = end <= begin < 13 * 3600 and "m" not in last and not last.startswith("0")
    if afternoon or ("m" in both and "m" not in first and 3600 <= begin <= end - DAY // 2):
        raise ValueError(f"'{first}-{last}' may be by a 12-hour clock")
    return begin, end + DAY * (end <= begin)


def _time_of_day(text: str) -> int:
    digits = re.match(r"(\d\d?)(?:[:.h]?(\d\d))?(?::(\d\d))?(?!\d)", text)
    hour, minute, second = (int(each or 0) for each in digits.groups()) if digits else (99, 0, 0)
    if "m" in text:
        hour = hour % 12 + 12 * ("p" in text) if 1 <= hour <= 12 else 99
    if max(minute, second) > 59 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(f"{shown(text)} is not a time of day")
    return 3600 * hour + 60 * minute + second


def _day_numbers(words: set[str]) -> dict[str, int]:
    """By the one language that has them all."""
    words = words - _GROUPS.keys()
    readings = [
        {
            word: day
            for word in words
            for day, name in enumerate(week)
            if len(word) > 1 and (name.startswith(word) or word in (name + "s", name[:3] + "s"))
        }
        for week in _WEEKS
    ]
    best = max(readings, key=len)
    for word in sorted(words - best.keys()):
        raise ValueError(f"{shown(word)} is not a day of the week")
    for other in readings:
        for word in sorted(words) if len(other) == len(best) else ():
            if other[word] != best[word]:
                raise ValueError(f"{shown(word)} may be either of two days")
    return best


def closed_spans(closed: object) -> list[tuple[datetime, datetime]]:
    """From days, and ranges as pairs or text. A range of days includes its last."""
    if isinstance(closed, str | date | np.datetime64):
        closed = [closed]
    if not isinstance(closed, Iterable):
        raise TypeError(f"closed must be a list of days and ranges, got {shown(closed)}")
    spans = []
    for entry in closed:
        if isinstance(entry, str):
            parts = filter(None, map(str.strip, re.split("[,;\n]", entry)))
            spans += [_closed_span(_RANGE.split(part), part) for part in parts]
        else:
            spans.append(_closed_span(list(entry) if np.ndim(entry) else [entry], entry))
    return spans


def _closed_span(ends: list[object], entry: object) -> tuple[datetime, datetime]:
    try:
        begin, end = moment("closed", ends[0]), moment("closed", ends[-1])
        whole_day = len(ends) == 1 and end.time() == datetime.min.time()
        end += timedelta(whole_day or _is_day(ends[-1]))
        if len(ends) <= 2 and begin < end:
            return begin, end
    except (ValueError, TypeError, IndexError, OverflowError):
        pass
    raise ValueError(
        "closed takes days such as 2027-03-26, and rising ranges such as 2027-12-24..2027-12-31 "
        f"or 2027-03-02T12:00..2027-03-02T16:00, got {shown(entry)}"
    )


def _is_day(value: object) -> bool:
    if isinstance(value, np.datetime64):
        return value.dtype == "M8[D]"
    return len(value.strip()) <= 10 if isinstance(value, str) else not isinstance(value, datetime)
