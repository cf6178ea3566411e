"""The unit that a heading, a title or a cell names."""

import re
from functools import lru_cache
from typing import NamedTuple

from .._base.clock import SECONDS
from .headings import hints, parse, parts, role_of, tokens
from .vocabulary import listed, meanings

_FORMAT = re.compile(r"\b(?:h+:m+(?::s+)?|[dmyjta]+([-./])[dmyjta]+\1[dmyjta]+)\b", re.I)


class Measure(NamedTuple):
    unit: str | None = None  # of time
    per_time: bool = False  # the time is the divisor, as in pcs/h
    pieces: float | None = None  # it is for so many pieces, as in min/100 pcs
    mass: str = ""
    money: bool = False
    strange: str = ""  # what was not understood
    grave: bool = False  # and that is surely a unit


@lru_cache(4096)
def of_heading(heading: str) -> Measure:
    outside, within = parts(_FORMAT.sub(" ", heading))
    fit, rest = parse(outside)
    every = tokens(outside)
    if fit is None:  # a heading of the caller's choice, or a title
        kinds = [meanings("units").get(word) for word in every]
        lead = next((k for k, kind in enumerate(kinds) if k and kind in ("per", "in")), len(every))
        rest = [
            word
            for k, word in enumerate(every)
            if (k >= lead and kinds[lead] == "per") or (kinds[k] and _stands_out(every, k))
        ]
    else:  # "Machine hours"
        own = [word for word in every if word not in rest and (len(word) > 3 or word == "hrs")]
        rest = [word for word in own if meanings("units").get(word) in SECONDS][:1] + rest
    each = (
        fit is not None
        and fit.role == "p"
        and listed("units", "per").isdisjoint(set(rest) - {"each"})
    )
    pieces = [word for word in rest if each and meanings("units").get(word) == "piece"]
    found = of_words([*(word for word in rest if word not in pieces), *tokens(within)])
    found = found._replace(pieces=found.pieces or 1) if pieces else found  # "Unit run time"
    return found._replace(money=found.money or bool(re.search("[$€£¥₩₽₺₴₹]", heading)))


def strange_ending(heading: str) -> str:
    """What follows the last underscore of a heading that names no unit, if it is no known word."""
    found = re.search(r"[^\W_]_([^\W\d_]+)$", heading)
    if not found or role_of(heading) or of_heading(heading) != Measure() or hints(found[1]):
        return ""
    return of_words(tokens(found[1])).strange


def _stands_out(words: list[str], place: int) -> bool:
    """A short word counts as a unit only at the end."""
    last = 0 < place == len(words) - 1 and role_of(words[place]) != "p"
    return len(words[place]) > 3 or last or words[place] in ("min", "hrs", "sec", "day", "per")


def _is_filler(word: str) -> bool:
    return bool(role_of(word)) or any(word in listed("words", x) for x in ("neutral", "from", "to"))


def of_words(words: list[str]) -> Measure:
    units, found, divides, count = meanings("units"), Measure(), False, 1.0
    words, strange = list(words), []
    timed = [word for word in words if units.get(word) in SECONDS]
    if len(timed) > 1:  # metres, and "standard"
        words = ["pcs" if x == "m" else x for x in words if x != "std" or timed[0] != "std"]
    if re.search(r"per 24 ?h", " ".join(words)):
        words = re.sub(r"24 ?h\w*", "day", " ".join(words)).split()
    while words:
        if len(words) > 1 and "".join(words[:2]) in units and words[0] != "per":
            words[:2] = [" ".join(words[:2])]
        word = words.pop(0)
        kind = units.get(word.replace(" ", ""))
        if word == "w" and words and units.get(words[0]) in SECONDS:  # Polish for "in"
            kind = "in"
        if word in ("each", "ea") and not (words and units.get(words[0]) in SECONDS):
            kind, divides = "piece", True
        if glued := re.fullmatch(r"(\d+)(\D+)", word):
            words[:0] = glued.groups()
        elif word.isdigit():
            count = float(word[:15]) if divides or words else 1
            found = found._replace(pieces=count) if divides and not words else found
        elif kind == "per":
            divides, count = True, 1
        elif kind in SECONDS and found.unit in (None, kind) and count == 1:
            found = found._replace(unit=kind, per_time=divides or found.per_time)
        elif kind in ("piece", "mass"):
            found = found._replace(mass=word) if kind == "mass" else found
            found = found._replace(pieces=count) if divides else found
            count, divides = 1, False
        elif kind == "money":
            found = found._replace(money=True)
        elif kind in SECONDS or kind == "unfixed" or word == "percent":
            strange.append(word if count == 1 else f"{count:g} {word}")
            found = found._replace(grave=True)
        elif kind != "in" and not _is_filler(word):
            strange.append(word)
            found = found._replace(grave=found.grave or (divides and not found.per_time))
    if "time" in strange or (found.unit and not found.grave):
        strange = []  # a remark beside a unit that is understood
    return found._replace(strange=" ".join(strange))
