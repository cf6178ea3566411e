"""A column of durations, or of rates, for each machine."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ..._words.headings import SET_ASIDE, WEAK, role_of, tokens
from ..._words.vocabulary import alike, meanings
from ..cells.column import Column
from ..cells.numbers import amount_of, is_blank, says_none
from ..settings import Settings
from .grid import Table
from .roles import TIMINGS, fit_of, is_called, role_named

_WORD = re.compile(r"[^\W_]+")


class Timing(NamedTuple):
    machine: str
    role: str
    column: Column  # as it stands in the table
    heading: str  # without the machine's name

    def has(self, row: int) -> bool:
        """Whether the machine can run that order."""
        text = self.column.texts[row]
        is_zero = (text[:1] == "0" and not text.strip("0.,:")) or amount_of(text)[0] == 0
        return not (is_blank(text) or says_none(text) or is_zero)


def find_timings(table: Table, known: Iterable[str], settings: Settings) -> dict[str, Timing]:
    """By machine, as `alike` spells it. `known` are those that the column of machines names."""
    named = [*filter(None, settings.columns.values()), *settings.carry]
    found: dict[str, Timing] = {}
    machines = sorted(known, key=len, reverse=True)
    for column in table.columns[:2000]:
        if SET_ASIDE.search(column.heading) or column.heading in named:
            continue
        for timing in islice(_readings(column, machines), 1):
            if (other := found.setdefault(alike(timing.machine), timing)) is not timing:
                raise ValueError(
                    f"the columns {other.column.heading!r} and {column.heading!r} could both be "
                    f"for {timing.machine!r}. Leave one unused with "
                    f"{settings.flag('carry', column.heading)}"
                )
    return found


def has_common_timing(table: Table, timings: Iterable[Timing], settings: Settings) -> bool:
    """Whether a column holds durations or rates for any machine."""
    chosen = (role_named(name) for name, heading in settings.columns.items() if heading)
    own = [each.column for each in timings]
    free = (x for x in table.columns if x not in own)
    fits = (fit_of(x) for x in free if not any(is_called(x.heading, y) for y in settings.carry))
    found = [*chosen, *(fit.role for fit in fits if fit and fit.rank < WEAK)]
    return not set(found).isdisjoint(TIMINGS)


def _readings(column: Column, machines: list[str]) -> Iterator[Timing]:
    """Each way in which its heading names a machine, and a duration or a rate."""
    heading, words = column.heading, list(_WORD.finditer(column.heading[:200]))
    spans = [(x.start(), y.end()) for k, x in enumerate(words) for y in words[k : k + 4]]
    names = {alike(heading[low:high]): (low, high) for low, high in spans}
    known = [names[each] for each in machines if each in names]
    for low, high in [*known, *(x for x in spans if _is_like_machine(heading[slice(*x)]))]:
        rest = re.sub(r"[(\[][\s,]*[)\]]", "", f"{heading[:low]} {heading[high:]}")
        rest = " ".join(x for x in rest.replace("_", " ").split() if x not in ("on", "-", ":"))
        if (low, high) in known and meanings("units").keys() >= set(tokens(rest)) - {"per"}:
            rest = f"duration {rest}"
        if (fit := fit_of(Column(rest, column.cells, column.rows))) and fit.role in TIMINGS:
            yield Timing(heading[low:high], fit.role, column, rest)


def _is_like_machine(text: str) -> bool:
    """Such as "L1", "Press 2" or "Line B"."""
    found = re.fullmatch(r"([^\W\d_]+)(?:[ _-]?\d{1,3}|[ _-][A-Z])", text)
    if not found or (found[1].casefold() in meanings("units") and len(found[1]) > 1):
        return False
    return len(found[1]) == 1 or role_of(found[1]) in (None, "machine")
