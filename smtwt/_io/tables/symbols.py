"""The field's own symbols in headings, as in "Weight (w)". Some of them are units too."""

import re
from functools import cache

from ..._words.measures import of_heading
from ..cells.numbers import numbers_in
from ..settings import Settings
from .roles import Roles

_LETTERS = {
    "p": "pt",
    "w": "w",
    "d": "d",
    "release": "r",
    "setup_time": "s",
    "earliness_weight": "h",
}


@cache
def _symbol(role: str) -> re.Pattern[str]:
    """Finds the letter, perhaps with its subscript, unless it is what something is per or in."""
    lone = rf"(?<![^\W_])(?<!/)(?<!/ )(?<!per[ _])(?<!in[ _])[{_LETTERS[role]}]"
    return re.compile(lone + r"(_? ?[ij\u2c7c\u1d62])?(?![^\W_]|[:/])", re.I)


def settle_symbols(roles: Roles, settings: Settings) -> None:
    """A "(d)" stands for days, unless it is among symbols and the durations name no unit."""
    headings = {role: roles[role].heading for role in _LETTERS if role in roles}
    found = {x: symbol for x, each in headings.items() if (symbol := _symbol(x).search(each, 1))}
    bare = {x: headings[x][: each.start()] + headings[x][each.end() :] for x, each in found.items()}
    all_symbols = "p" in bare and not of_heading(bare["p"]).unit
    if "w" in found and "p" in roles and not (settings.unit or settings.unit_of or "unit" in roles):
        timed = numbers_in(roles["p"], settings.decimal).timed.any()
        all_symbols |= not (timed or any(of_heading(x).unit for x in (headings | bare).values()))
    for role, symbol in found.items():
        heading, unit = headings[role], of_heading(headings[role]).unit
        plain = role in ("p", "w") or not unit or symbol[1] or of_heading(bare[role]).unit
        if plain or all_symbols:
            settings.without_symbols[heading] = bare[role]
            if unit != of_heading(bare[role]).unit:
                settings.notes.append(f"The letter in {heading!r} is a symbol, and not {unit}.")
        elif len(found) > 1 and not settings.unit_of.keys() & {role, heading}:
            settings.doubts.append(
                f"{heading!r} is taken to be in {unit}, though its letter may be a symbol. Say "
                f"which unit it has, as with {settings.flag('unit_of', {role: unit})}."
            )
