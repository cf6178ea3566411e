"""What a spreadsheet's number stands for, by the format that shows it.

Formats are codes as ECMA-376 has them. A date or a time is a number of days.
"""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from ..._base.clock import SECONDS
from ..._words.headings import tokens
from ..._words.measures import of_words
from ..cells.numbers import CURRENCY

DAY, MOMENT, CLOCK, SPAN = "yyyy-mm-dd", "yyyy-mm-dd hh:mm", "hh:mm", "[h]:mm"
ORIGIN = datetime(1899, 12, 30)
_LEAP_DAY = 61  # Excel counts 29 February 1900. A smaller number is rather a length of time
_LONGEST_CLOCK = 10_000  # days; a larger number that shows as a time of day has a date too
_PIECE = re.compile(
    r'"[^"]*"?|\[[^]]*]?|[\\_*].|general|am/pm|a/p|e[-+]|(?<=s)[.,]0+|.', re.I | re.S
)
_DIGITS = "0", "#", "?", "general"


class _Span(timedelta):
    """A number with a unit of time in its format. As a name, such as S 1001, it keeps its look."""

    text = ""

    def __str__(self) -> str:
        return self.text


class NumberFormat(NamedTuple):
    shows: str = ""  # DAY, MOMENT, CLOCK or SPAN
    unit: str = ""  # as in 0 "min" or 0.0 "kg"
    pattern: tuple[str, ...] = ()  # of an order number such as S-0000, with "" for each digit
    unit_first: bool = False

    def read(self, number: float, origin: datetime) -> Any:
        if self.shows:
            return _time(number, self.shows, origin)
        if self.unit:
            measure, text = of_words(tokens(self.unit)), f"{number:.15g} {self.unit}"
            if measure.unit and not (measure.per_time or measure.pieces) and abs(number) < 1e8:
                span = _Span(seconds=number * SECONDS[measure.unit])
                span.text = f"{self.unit} {number:.15g}" if self.unit_first else text
                return span
            return text
        if self.pattern and number.is_integer() and 0 <= number < 1e15:
            digits = f"{number:0{self.pattern.count('')}.0f}"
            spare = len(digits) - self.pattern.count("")
            places = iter([digits[: spare + 1], *digits[spare + 1 :]])
            return "".join(each or next(places) for each in self.pattern)
        return number


PLAIN = NumberFormat()


@lru_cache(1024)
def number_format(code: str) -> NumberFormat:
    """Of its sections, that for positive numbers says what all of them mean."""
    pieces = _PIECE.findall(code[:300])
    pieces = pieces[: pieces.index(";")] if ";" in pieces else pieces
    lower = [each.lower() for each in pieces]
    if any(re.fullmatch(r"\[(h+|m+|s+)]", each) for each in lower):
        return NumberFormat(SPAN)
    places = [k for k, each in enumerate(lower) if each in _DIGITS]
    if not places:
        clock = "h" in lower or "s" in lower
        if "d" in lower or "y" in lower or ("m" in lower and not clock):
            return NumberFormat(MOMENT if clock else DAY)
        return NumberFormat(CLOCK * clock)
    before, after = _shown(pieces[: places[0]]), _shown(pieces[places[-1] + 1 :])
    pattern = tuple("" if k in places else _shown([x]) or None for k, x in enumerate(pieces))
    if _is_order_number(before, after, lower):
        return NumberFormat(pattern=tuple(each for each in pattern if each is not None))
    for text in after.strip(), before.strip() * before.endswith(" "):
        measure = of_words(tokens(text))
        if (measure.unit or measure.mass or measure.grave) and "%" not in lower and text[0] != ",":
            return NumberFormat(unit=text.strip(), unit_first=text != after.strip())
    return PLAIN


def _shown(pieces: list[str]) -> str:
    """The text that these pieces of a code show. Colours, conditions and padding show none."""
    return "".join(
        x.strip('"') if x[0] == '"' else x[1:] if x[0] == "\\" else x * (x[0] not in "[_*")
        for x in pieces
    )


def _is_order_number(before: str, after: str, pieces: list[str]) -> bool:
    """Whether a whole number gets a code glued to it, or leading zeros."""
    if not {".", ",", "%", "/", "e+", "e-", "?"}.isdisjoint(pieces) or CURRENCY.search(before):
        return False
    glued = re.search(r"[^\W\d_][-_/.#]?$", before) or re.match(r"[-_][^\W\d_]", after)
    return bool(glued or (pieces.count("0") > 1 and "#" not in pieces and not after.strip()))


def _time(days: float, shows: str, origin: datetime) -> Any:
    if not (datetime.min - origin).days < days < (datetime.max - origin).days + 1:
        return days
    span = timedelta(milliseconds=round(days * 86_400_000))
    if shows == SPAN or abs(days) < (_LONGEST_CLOCK if shows == CLOCK else _LEAP_DAY):
        return (datetime.min + span).time() if shows != SPAN and not span.days else span
    moment = origin + min(span, datetime.max - origin)
    value = moment.date() if shows == DAY and not (span.seconds or span.microseconds) else moment
    # As an object, a date of 1900 would pass for a length of time.
    return value if moment.year > 1900 else str(value)


def iso_days(text: str, origin: datetime) -> tuple[float, str]:
    """A date, a time or a duration in ISO 8601 as a number, and the format that it implies."""
    if found := re.fullmatch(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?", text):
        parts = zip(found.groups("0")[1:], (86_400, 3600, 60, 1), strict=True)
        return sum(float(found[1] + part) * size for part, size in parts) / 86_400, CLOCK
    day, _, clock = text.partition("T") if text[4:5] == "-" else ("", "", text.lstrip("T"))
    parts = zip(re.match(r"[\d:.]*", clock)[0].split(":"), (24, 1440, 86_400), strict=False)  # type: ignore[index]
    days = sum(float(part or 0) / size for part, size in parts)
    if not day:
        return days, CLOCK
    return days + (datetime.fromisoformat(day[:10]) - origin).days, MOMENT if clock else DAY
