"""Which heading means what."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from ..._base.checks import unknown
from ..._base.clock import SECONDS, UNITS

_USUAL = {
    "p": "p, p_j, p_i, duration, processing time, process time, proc time, processing, run time",
    "w": "w, w_j, w_i, weight, tardiness weight, tardiness cost, tardiness penalty, late cost, "
    "late penalty, lateness cost, penalty",
    "d": "d, d_j, d_i, due, due date, due time, due by, due at, date due, deadline",
    "release": "r, r_j, r_i, release, release date, release time, ready time, earliest start",
    "earliness_weight": "earliness weight, earliness cost, earliness penalty, early cost",
    "family": "family, job family, product family, setup family, setup group",
    "names": "job, job name, name, order, job id, order id, job no, order no, job number, "
    "order number, order name, id, task",
}
MEANINGS = {
    "p": "duration",
    "w": "weight",
    "d": "due date",
    "release": "release date",
    "earliness_weight": "earliness weight",
    "family": "family",
    "names": "job name",
}
_MASS = re.compile(r"[(\[] *(kg|g|lbs?|t|tons?|tonnes?) *[)\]]", re.I)  # another kind of weight
_BRACKETS = re.compile(r"[(\[].*?[)\]]")


def key(heading: Any) -> str:
    """A heading without its case, spacing, punctuation or unit."""
    if not isinstance(heading, str) or len(heading) > 200 or _MASS.search(heading):
        return ""
    words = re.findall(
        r"[^\W_]+", _BRACKETS.sub("", unicodedata.normalize("NFKC", heading)).lower()
    )
    if len(words) > 1 and words[-1] in UNITS and "".join(words) not in _FIELDS:
        words = words[: -2 if words[-2] in ("in", "per") else -1]
    return "".join(words)


_NAMES = {
    name: [re.sub("[ _]", "", each) for each in usual.split(",")] for name, usual in _USUAL.items()
}
_FIELDS = {each: name for name, usual in _NAMES.items() for each in usual}


def unit_of(heading: str) -> str | None:
    """From "Duration (min)", "duration_h" or "Penalty [EUR per day late]"."""
    text = unicodedata.normalize("NFKC", heading).lower()
    if re.search(r"h:m|y{2}", text):  # a format, not a unit
        return None
    words = re.findall(r"[^\W_]+", " ".join(_BRACKETS.findall(text)))
    words = words or re.findall(r"[^\W_]+", text)[1:][-1:]
    for word in words:
        if re.fullmatch("ms|milliseconds?|months?|years?|shifts?|mm", word):
            raise ValueError(unknown(f"unit in the heading {heading!r}:", word, SECONDS))
    return next((UNITS[word] for word in words if word in UNITS), None)


def recognised(row: Iterable[Any]) -> int:
    return len({_FIELDS.get(key(cell)) for cell in row} - {None})


def _field(name: str) -> str:
    if name not in _USUAL and key(name) not in _FIELDS:
        raise ValueError(unknown("meaning of a column", name, _USUAL))
    return name if name in _USUAL else _FIELDS[key(name)]


def _mapped(header: list[str], heading: str) -> list[int]:
    exact = [place for place, each in enumerate(header) if each == heading.strip()]
    return exact or [place for place, each in enumerate(header) if key(each) == key(heading) != ""]


def candidates(header: list[str], mapping: Mapping[str, str | None]) -> dict[str, list[int]]:
    """For each argument of `Problem`, the columns that may give it."""
    given = {
        _field(name): _mapped(header, str(each)) if each else [] for name, each in mapping.items()
    }
    taken = {place for places in given.values() for place in places}
    keys = ["" if place in taken else key(each) for place, each in enumerate(header)]
    usual = {
        name: [place for wanted in names for place, each in enumerate(keys) if each == wanted]
        for name, names in _NAMES.items()
    }
    return usual | given


def match(header: list[str], mapping: Mapping[str, str | None]) -> dict[str, int]:
    def settle(name: str, heading: str = "HEADING") -> str:
        return f"--column '{name}={heading}' (in Python, columns={{{name!r}: {heading!r}}})"

    found = candidates(header, mapping)
    for name, heading in mapping.items():
        if heading and not found[_field(name)]:
            raise ValueError(unknown("column", heading, filter(None, header)))
    for name, places in found.items():
        if len(places) > 1 and name != "names":
            one, other = (header[place] for place in places[:2])
            raise ValueError(
                f"the columns {one!r} and {other!r} could both be the {MEANINGS[name]}. "
                f"Choose with {settle(name, one)}"
            )
        if not places and name in ("p", "d"):
            raise ValueError(
                f"none of the columns {[each for each in header if each]} is known as the "
                f"{MEANINGS[name]}. Name it with {settle(name)}"
            )
    if not found["w"] and "w" not in map(_field, mapping):
        for heading in header:
            if re.search("prio|importance|urgency", key(heading)):
                raise ValueError(
                    f"the column {heading!r} may rank either way. If a higher number costs more "
                    f"when late, use {settle('w', heading)}. For equal weights, use --column w="
                )
    return {name: places[0] for name, places in found.items() if places}
