"""The columns that say which orders must wait for which, and which may pause."""

import csv
import re
from collections.abc import Container, Iterator, Sequence
from itertools import chain

from ..._base.checks import shown
from ..._data.precedences import MOST_PRECEDENCES
from ..cells.column import Column, text_of
from ..cells.numbers import is_blank
from ..settings import Settings, some
from ..words.vocabulary import alike, key, listed
from .roles import MEANINGS, Roles

LINKS = "predecessors", "successors"
_WIDER = ";\n", ",", "|/+&\uff0c\uff1b\u3001"  # separators, each tried with those before it
_AND = r"\s(?:and|und|et|y|e|en)\s"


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


def precedences(roles: Roles, live: Sequence[int], settings: Settings) -> list[tuple[int, int]]:
    """Pairs of places in `live`. `roles` has every row, since a finished order may be named."""
    earlier: dict[int, list[int]] = {}  # by row
    count = 0
    place = {row: index for index, row in enumerate(live)} if roles.keys() & LINKS else {}
    for role in filter(roles.__contains__, LINKS):
        column = roles[role]
        if column.sample and "names" not in roles:
            raise ValueError(
                f"{column.heading!r} names orders, but no column is known as their names. Use "
                f"{settings.column('names', 'HEADING')}, or else {settings.column(role, None)}"
            )
        names = _Names(roles["names"], live) if column.sample else None
        for row, text in enumerate(column.texts):
            try:
                others = names.in_cell(column, row, role, settings) if names and text else []
            except ValueError:
                if row in place:
                    raise
                continue
            for other in others:
                before, after = (other, row) if role == "predecessors" else (row, other)
                earlier.setdefault(after, []).append(before)
            if (count := count + len(others)) > MOST_PRECEDENCES:
                raise column.error(row, f"passes the limit of {MOST_PRECEDENCES:,} precedences")
    gone = {x: None for row in earlier if row in place for x in earlier[row] if x not in place}
    if gone:
        settings.notes.append(
            f"No order waits for {some(roles['names'].texts[each] for each in gone)}: left out."
        )
    direct = ((other, row) for row in earlier for other in earlier[row])
    pairs = dict.fromkeys(chain(direct, _passed_on(earlier, place, MOST_PRECEDENCES - count)))
    return [(place[a], place[b]) for a, b in pairs if a in place and b in place]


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


class _Names:
    def __init__(self, column: Column, live: Sequence[int]) -> None:
        named: dict[str, list[int]] = {}  # by name, exact and loose
        for row, name in enumerate(column.texts):
            for form in {name, "\0" + alike(name).lstrip("0")} if name else ():
                named.setdefault(form, []).append(row)
        is_live = set(live).__contains__
        self._rows = {form: [*filter(is_live, rows)] or rows[:1] for form, rows in named.items()}

    def _find(self, name: str) -> list[int]:
        bare = re.sub(r"(?<=\d)FS$", "", name)  # finish to start, as project planners write it
        forms = name, "\0" + alike(name).lstrip("0"), bare, name.strip("'\"")
        return next(filter(None, map(self._rows.get, forms)), [])

    def in_cell(self, column: Column, row: int, role: str, settings: Settings) -> list[int]:
        cell = column.cells[row]
        text = text_of(cell)
        if not self._find(text) and (is_blank(cell) or text in ("[]", "0")):
            return []
        if not self._find(text) and re.search(r"\d(FS ?[-+]|SS|FF|SF)", text):
            raise column.error(row, "has a lag or a kind of link that a plan cannot keep")
        readings = _readings(text)
        names = min(
            readings, key=lambda names: sum(not self._find(each) for each in names) / len(names)
        )
        for name in names:
            if len(self._find(name)) > 1:
                raise column.error(
                    row, f"is not clear, since several orders are named {shown(name)}"
                )
            if not self._find(name):
                what = (
                    "is no order's name"
                    if name == text
                    else f"has {shown(name)}, which is no order's name"
                )
                if isinstance(cell, float) and not cell.is_integer():
                    what += ". If it is two that were taken for a number, separate them by ';'"
                raise column.error(
                    row,
                    f"{what}. If that order is done, take it out of the cell. If these are no "
                    f"{MEANINGS[role]}, use {settings.column(role, None)}",
                )
        return [self._find(name)[0] for name in names]


def _readings(text: str) -> list[list[str]]:
    """Ways to cut a cell into names, from the coarsest."""
    inner = text[1:-1] if text[0] + text[-1] in ("[]", "()") else text
    ways = [[text]]
    if '"' in inner and len(inner) < 100_000:
        line = re.sub(r"[\r\n]", " ", inner)
        ways += [next(csv.reader([line], delimiter=x, skipinitialspace=True)) for x in ";,"]
    patterns = [f"[{''.join(_WIDER[: k + 1])}]" for k in range(len(_WIDER))]
    patterns += [f"{patterns[1]}|{_AND}", f"{patterns[2]}|{_AND}", rf"{patterns[1]}|\s"]
    ways += [re.split(pattern, inner) for pattern in patterns]
    ways = [list(filter(None, map(str.strip, names))) for names in ways]
    return [names for names in ways if names]
