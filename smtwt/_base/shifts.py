"""Reads a week's working hours as people write them, and writes them plainly."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

from .checks import shown

DAY, WEEK = 86400, 604800
DAYS = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"
LONGEST = 200_000  # characters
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
_REWRITES = {
    r"every day": "daily",
    r"-feira": "",
    r"\b24/7\b": "daily 00:00-24:00",
    r"(?<![-\d:])\b24 ?h(?:ours|rs)?\b(?! ?-)|\ball day\b": "00:00-24:00",
    r"\bm ?- ?f\b": "mon-fri",
    r"\bnoon\b": "12pm",
    r"\bmidnight\b": "12am",
    r"(?m)(^|;) ?(\d[^a-z;\n]*\d) "  # the hours first
    r"((?!off|closed|break|pause|lunch|uhr)[a-z]{2}[-a-z, .]*)(?=;|$)": r"\1\3 \2",
}
Span = tuple[int, int]
_TIME = r"\d{1,2}(?:[:.h]?\d\d(?::\d\d)?|h)?(?: ?[ap]\.?m\b\.?)?"
_TO = r" ?(?:-|\b(?:to|through|thru|until|till|bis|a|al|tot|t/m)\b) ?"
_TOKEN = re.compile(
    rf"(?P<begin>{_TIME}){_TO}(?P<end>{_TIME})(?![\w:-])"
    r"|(?P<off>off|closed|break|pause|lunch|except)\b|(?P<stop>[;\n])"
    r"|(?:and|und|et|y|from|von|de|uhr)\b|[ ,:&/+]"
    rf"|(?P<first>[a-z]+)\.?(?:{_TO}(?P<last>[a-z]+)\.?)?"
)


def working_hours(text: object) -> list[Span]:
    """Each shift's begin and end, in seconds from Monday's midnight."""
    if not isinstance(text, str):
        raise TypeError(f"shifts must be text such as {EXAMPLE}, got {shown(text)}")
    if len(text) > LONGEST:
        raise ValueError(f"the shifts {shown(text)} have more than {LONGEST:,} characters")
    try:
        groups = _groups(_plain(text))
        number = _day_numbers({word for spans, *_ in groups for span in spans for word in span})
    except ValueError as error:
        raise ValueError(f"the shifts {shown(text)}: {error}. Write them like {EXAMPLE}") from None
    shifts: list[Span] = []
    closed, stops = set[int](), list[Span]()
    for spans, hours, off in groups:
        days = [] if spans else list(range(7))
        for first, last in spans:
            if first in _GROUPS:
                days += _GROUPS[first]
            else:
                count = (number[last] - number[first]) % 7 + 1
                days += [(number[first] + step) % 7 for step in range(count)]
        closed.update(() if hours else days)
        for day in days:
            own = [(day * DAY + begin, day * DAY + end) for begin, end in hours]
            earlier = [shift for shift in shifts if shift[0] // DAY == day]
            if not off and own and not _without(own, earlier):  # it can only mean shorter hours
                shifts = [shift for shift in shifts if shift not in earlier]
            (stops if off else shifts).extend(own)
    stops += [(begin + shift, end + shift) for begin, end in stops for shift in (-WEEK, WEEK)]
    return _without([shift for shift in shifts if shift[0] // DAY not in closed], stops)


def days_in(text: str) -> list[int]:
    """From Monday as 0, if the text is nothing but days of the week."""
    try:
        ((spans, hours, off),) = _groups(_plain(text) + " 00:00-00:01")
        named = spans and len(hours) == 1 and not off
        return [begin // DAY for begin, _ in working_hours(text + " 00:00-00:01")] if named else []
    except ValueError:
        return []


def _without(spans: list[Span], stops: list[Span]) -> list[Span]:
    for low, high in stops:
        pieces = (
            x for begin, end in spans for x in ((begin, min(end, low)), (max(begin, high), end))
        )
        spans = [(begin, end) for begin, end in pieces if begin < end]
    return spans


def hours_text(days: Iterable[int], spans: list[Span]) -> str:
    """The same spans on each of these days. One that begins after midnight is the next day's."""

    def clock(seconds: int) -> str:
        text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
        return text + f":{seconds % 60:02}" * bool(seconds % 60)

    groups: dict[str, list[str]] = {}
    for begin, end in spans if (days := list(days)) else ():
        runs: list[list[int]] = []
        for day in sorted({(each + begin // DAY) % 7 for each in days}):
            runs += [] if runs and runs[-1][-1] == day - 1 else [[]]
            runs[-1].append(day)
        named = ",".join("-".join(DAYS[x] for x in sorted({run[0], run[-1]})) for run in runs)
        groups.setdefault(named, []).append(f"{clock(begin % DAY)}-{clock(end % DAY or DAY)}")
    return "; ".join(f"{named} {' '.join(hours)}" for named, hours in groups.items())


def week_text(text: str) -> str:
    """The same hours, written plainly, with the days together that are alike."""
    hours: dict[int, list[Span]] = {}
    for begin, end in sorted({(a % WEEK, a % WEEK + b - a) for a, b in working_hours(text)}):
        day = begin // DAY
        hours.setdefault(day, []).append((begin - day * DAY, end - day * DAY))
    alike: dict[tuple[Span, ...], list[int]] = {}
    for day, spans in hours.items():
        alike.setdefault(tuple(spans), []).append(day)
    return "; ".join(hours_text(days, list(spans)) for spans, days in alike.items()) or "daily off"


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.casefold())
    text = re.sub("[\u0300-\u036f]", "", re.sub("[\u2010-\u2015\u2212~]", "-", text))
    text = re.sub(r"[^\S\n]+", " ", text)
    for pattern, plain in _REWRITES.items():
        text = re.sub(pattern, plain, text)
    return re.sub(rf"([a-z]+) ({_TIME}){_TO}([a-z]+) ({_TIME})(?![\d:]|{_TO})", _across_days, text)


def _across_days(found: re.Match[str]) -> str:
    """Such as "sun 22:00 - fri 22:00"."""
    number = _day_numbers({found[1], found[3]})
    if not number.keys() >= {found[1], found[3]}:
        return found[0]
    begin, end = (number[found[k]] * DAY + _time_of_day(found[k + 1]) for k in (1, 3))
    end = begin + ((end - begin) % WEEK or WEEK)
    cuts = sorted({begin, end, *range(begin - begin % DAY + DAY, end, DAY)})
    return hours_text([0], list(pairwise(cuts))).lower()


def _groups(text: str) -> list[tuple[list[tuple[str, str]], list[Span], bool]]:
    """Ranges of days, each with its hours, and whether those are off."""
    groups: list[tuple[list[tuple[str, str]], list[Span], bool]] = []
    days: list[tuple[str, str]] = []
    hours: list[Span] = []
    place, off = 0, False
    text += ";"
    while place < len(text):
        if (token := _TOKEN.match(text, place)) is None:
            raise ValueError(f"{shown(text[place:-1].split(';')[0])} is not a span of hours")
        place = token.end()
        if token["off"] and hours and re.match(r"[ :,]*\d", text[place:]):  # a break among them
            groups.append((days, hours, False))
            hours = []
        if (hours or off) and (token["stop"] or (token["first"] and days)):
            if groups and not days and groups[-1][0] and not off:
                raise ValueError("some hours have no days")
            groups.append((days, hours, off))
            days, hours, off = [], [], False
        if token["first"]:
            days.append((token["first"], token["last"] or token["first"]))
            if token["last"] and not _GROUPS.keys().isdisjoint(days[-1]):
                raise ValueError(f"{shown(token[0])} is not a range of days")
        elif token["stop"] and days:
            raise ValueError(f"{shown(days[-1][1])} has no hours")
        elif token["begin"]:
            hours.append(_span(token["begin"], token["end"], hours[-1] if hours else (0, 0)))
        off |= bool(token["off"])
    if not groups:
        raise ValueError("there are no hours")
    return groups


def _span(first: str, last: str, previous: Span) -> Span:
    begin, end = _time_of_day(first) % DAY, _time_of_day(last)
    padded = re.match(r"0|\d\d[:.h]?\d", first)
    doubts = (
        end < begin < 13 * 3600 and "m" not in last and not last.startswith("0"),  # 9-5
        end <= begin and "m" in first and "m" not in last,  # 2pm-10
        "m" in last and "m" not in first and 3600 <= begin <= end - DAY // 2,  # 2-10pm
        begin < end <= previous[0] < previous[1] <= 13 * 3600
        and not padded
        and "m" not in first + last,
    )
    if any(doubts):
        raise ValueError(f"'{first}-{last}' may be by a 12-hour clock")
    end += DAY * (end <= begin)
    after_a_break = 0 < begin + DAY - previous[1] <= 7200 and end + DAY - previous[0] <= DAY // 2
    return (begin + DAY, end + DAY) if after_a_break else (begin, end)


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
