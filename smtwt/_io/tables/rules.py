"""The columns that say which orders must wait for which, and which may pause."""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import chain

import numpy as np

from ..._base.clock import SECONDS
from ..._data.precedences import MOST_PRECEDENCES
from ..._words.vocabulary import key, listed, meanings
from ..cells.column import Column
from ..cells.numbers import is_blank, with_own_decimal
from ..settings import Settings, some
from .links import FIGURE, Names
from .roles import Roles
from .units import column_size, length_text, read_times

LINKS = "predecessors", "successors"
Arc = tuple[int, int, float]  # before, after and the delay


def pausable(roles: Roles, settings: Settings) -> list[bool] | None:
    """An empty cell means yes, unless the column holds nothing but ticks."""
    flags = None
    for role in filter(roles.__contains__, ("pausable", "unbroken")):
        column, yes, no = roles[role], listed("words", "yes"), listed("words", "no")
        for text in column.distinct:
            if key(text) not in yes | no and not is_blank(text):
                raise column.error(column.texts.index(text), "must be yes or no")
        ticks = [key(text) in yes for text in column.texts]
        own = [key(text) not in no for text in column.texts]
        if role == "unbroken":
            own = [not tick for tick in ticks]
        elif all(own) and any(ticks) and not all(ticks):
            own = ticks
            settings.doubts.append(
                f"Orders without a tick under {column.heading!r} are taken not to be. Write yes or "
                "no in every row."
            )
        flags = own if flags is None else [a and b for a, b in zip(flags, own, strict=True)]
    return flags


def precedences(
    roles: Roles, live: Sequence[int], size: float | None, settings: Settings
) -> list[Arc]:
    """Between places in `live`. `roles` has every row, since a finished order may be named.

    `size` is that of a delay without a unit, in seconds.
    """
    earlier: dict[int, list[int]] = {}  # by row
    delays: dict[tuple[int, int], float] = {}
    count = 0
    place = {row: index for index, row in enumerate(live)} if roles.keys() & LINKS else {}
    for role in filter(roles.__contains__, LINKS):
        column = roles[role]
        if column.sample and "names" not in roles:
            raise ValueError(
                f"{column.heading!r} names orders, but no column is known as their names. Use "
                f"{settings.column('names', 'HEADING')}, or else {settings.column(role, None)}"
            )
        names = Names(roles["names"], live, settings) if column.sample else None
        delayed = []
        for row, text in enumerate(column.texts):
            try:
                others = names.in_cell(column, row, role) if names and text else []
            except ValueError:
                if row in place:
                    raise
                continue
            for other, delay in others:
                before, after = (other, row) if role == "predecessors" else (row, other)
                earlier.setdefault(after, []).append(before)
                if delay and after in place:
                    delayed.append(((before, after), delay, row))
            if (count := count + len(others)) > MOST_PRECEDENCES:
                raise column.error(row, f"passes the limit of {MOST_PRECEDENCES:,} precedences")
        if delayed:
            links, texts, rows = zip(*delayed, strict=True)
            times = _delays(role, column.of_parts(texts, rows), size, settings)
            for link, time in zip(links, times, strict=True):
                delays[link] = max(time, delays.get(link, 0))
    if lost := [link for link, time in delays.items() if time and link[0] not in place]:
        done, waiting = (some(roles["names"].texts[x[end]] for x in lost) for end in (0, 1))
        settings.doubts.append(
            f"The delay after {done} is not kept, since that order is left out. If it is not over "
            f"yet, give {waiting} a release date. Then take it out of the cell."
        )
    gone = {x: None for row in earlier if row in place for x in earlier[row] if x not in place}
    if gone:
        settings.notes.append(
            f"No order waits for {some(roles['names'].texts[each] for each in gone)}: left out."
        )
    direct = ((other, row) for row in earlier for other in earlier[row])
    pairs = dict.fromkeys(chain(direct, _passed_on(earlier, place, MOST_PRECEDENCES - count)))
    kept = ((a, b) for a, b in pairs if a in place and b in place)
    return [(place[a], place[b], delays.get((a, b), 0)) for a, b in kept]


def _delays(role: str, column: Column, usual: float | None, settings: Settings) -> list[float]:
    """Figure and unit are read apart, so that a delay in the problem's unit keeps every digit."""
    cells = list(column.cells)
    size = column_size(role, column, settings) or usual or SECONDS.get(settings.unit or "")
    sizes = np.full(len(cells), size or np.nan)
    for index, text in enumerate(column.cells if size else ()):
        found = re.fullmatch(rf"({FIGURE}) ?([^\W\d]+)", text)
        if found and (unit := meanings("units").get(key(found[2]), "")) in SECONDS:
            cells[index], sizes[index] = found[1], SECONDS[unit]
    figures = with_own_decimal(column.holding(cells), settings)
    times: list[float] = read_times(figures, sizes if size else None, settings).tolist()
    settings.notes.append(
        f"{column.heading!r} has {len(times)} delay(s) from one order's end to the next one's "
        f"start, by the clock, such as {length_text(times[0], settings.unit if size else None)} in "
        f"{column.row(0)}."
    )
    return times


def _passed_on(
    earlier: dict[int, list[int]], live: Container[int], room: int
) -> Iterator[tuple[int, int]]:
    """Who waits for an order that is left out, waits for what that waits for."""
    later: dict[int, list[int]] = {}
    for row, others in earlier.items():
        for other in others:
            if row not in live or other not in live:
                later.setdefault(other, []).append(row)
    for first in filter(live.__contains__, later):
        waiting, seen = [first], set[int]()
        for row in waiting:
            for other in later.get(row, ()):
                if other in live:
                    yield first, other
                elif other not in seen:
                    waiting.append(other)
                    seen.add(other)
                room -= row != first
            if room < 0:
                raise ValueError(
                    "with those that pass through finished orders, the table has more than the "
                    f"limit of {MOST_PRECEDENCES:,} precedences"
                )
