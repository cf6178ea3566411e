"""A table of setup times, as a labelled matrix or as rows of from, to and time."""

import re
from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._core.base.types import Floats
from ..._words.headings import parts, role_of, tokens
from ..._words.measures import of_heading
from ..._words.vocabulary import alike, key, listed
from ..cells.column import Column, text_of
from ..cells.numbers import forbids, is_blank, is_numeric, numbers_in, settle_decimal
from ..settings import Settings
from .grid import Grid, Table, find_table
from .roles import fit_of
from .side_columns import is_carried, is_cost, is_incidental, machine_column, objects, report_unused
from .units import doubt_ending, need_unit, read_times, row_sizes, size_of, told_size

_TIMES = "p", "setup_time"
_FORBIDDEN = "If a change is not allowed, write 'never' for its time"
_LIST = "rows, with the columns machine, from, to and time"


class Setups(NamedTuple):
    before: list[str]
    after: list[str]
    times: Floats
    listed: bool  # as rows, and not as a matrix
    machines: list[str] | None = None


def _end(heading: str) -> str | None:
    """ "from" or "to", as in "From family" and "colour_to"."""
    words = tokens(parts(heading)[0])
    if len(words) == 1:
        glued = words[0]
        words += [
            end for end in ("from", "to") if glued.startswith(end) and role_of(glued[len(end) :])
        ]
    ends = {
        end
        for end in ("from", "to")
        for word in words[:1] + words[-1:]
        if word in listed("words", end)
    }
    if len(ends) > 1 and words[-1] not in ("from", "to", "nach"):
        ends = {end for end in ends if words[0] in listed("words", end)}
    return ends.pop() if len(ends) == 1 else None


def is_for_setups(name: str) -> bool:
    return any(stem in key(name) for stem in listed("words", "setups"))


def setup_table(grid: Grid) -> Table:
    def wide(header: list[str]) -> bool:
        """Not a title, nor a "To" that spans the labels."""
        return any(header[1:]) and [_end(cell) for cell in header if cell] != ["to"]

    def merit(header: list[str]) -> int:
        return 1 + ({"from", "to"} <= set(map(_end, header))) if wide(header) else 0

    return find_table(grid, merit)


def read_setups(
    table: Table, usual: float | None, machines: Container[str], settings: Settings
) -> Setups:
    """`usual` is the size of a duration without a unit, in seconds. `machines` are the orders'."""
    labels = [
        each for each in table.columns if not _holds_times(each) or role_of(each.heading) is None
    ]
    ends = {_end(each.heading): each for each in reversed(labels)}
    if "from" in ends and "to" in ends:
        return _rows(table, ends["from"], ends["to"], usual, machines, settings)
    numeric = list(map(_holds_times, table.columns))
    if numeric == [False, False, True]:
        one, other = table.header[:2]
        settings.doubts.append(
            f"Setups are taken to lead from {one!r} to {other!r}. To be sure, head those columns "
            "'from' and 'to'."
        )
        return _rows(table, table.columns[0], table.columns[1], usual, machines, settings)
    return _matrix(table, usual, settings)


def _size(table: Table, heading: str, usual: float | None, settings: Settings) -> float | None:
    """From the first of the heading, the titles and the name of the sheet or file that has one."""
    if told := told_size(("setups", heading), settings):
        return told
    for text in filter(None, (heading, *table.titles, table.origin.name)):
        measure = of_heading(text)
        cost = measure.money or ("cost" in key(text) and "time" not in key(text))
        if cost and not measure.unit:
            raise ValueError(
                f"{text!r} speaks of costs, but setups are times. If they are times here too, "
                f"give their unit with {settings.flag('unit_of', {'setups': 'UNIT'})}"
            )
        if measure.unit or (measure.strange and (measure.grave or "(" in text) and "/" not in text):
            size = size_of(measure, repr(text), "setups", settings)
            if size and need_unit(repr(text), settings):
                return size
    if settings.unit and not _end(heading):
        doubt_ending(heading, "setups", settings)
    if settings.unit and not numbers_in(table.columns[-1], settings.decimal).timed.any():
        settings.notes.append("The setups name no unit, and are taken in that of the durations.")
    return usual


def _rows(
    table: Table,
    before: Column,
    after: Column,
    usual: float | None,
    machines: Container[str],
    settings: Settings,
) -> Setups:
    kept = (each for each in table.columns if not is_carried(each.heading, settings))
    others = [each for each in kept if each not in (before, after)]
    if sum(alike(each.heading) in machines for each in others) > 1:
        raise ValueError("the setups have a column for each machine. List them as " + _LIST)
    machine = machine_column([x for x in others if role_of(x.heading) not in _TIMES], machines)
    units = next((each for each in others if (fit := fit_of(each)) and fit.role == "unit"), None)
    bans = {each: rows for each in others if (rows := _banned_rows(each)) is not None}
    others = [each for each in others if each not in (machine, units, *bans)]
    timed = [
        each for each in others if role_of(each.heading) in _TIMES or of_heading(each.heading).unit
    ]
    timed = [each for each in timed if not of_heading(each.heading).money]
    timed = timed or [each for each in others if _holds_times(each) and not is_incidental(each)]
    if len(timed or others) != 1:
        raise ValueError(f"exactly one of the setups' columns {table.header} must be headed 'time'")
    (column,) = timed or others
    for each in (each for each in others if each is not column):
        _refuse_if_it_tells_apart(each, [before, after, *filter(None, [machine])], column)
        if is_cost(each.heading) or objects(each) or not is_incidental(each):
            report_unused(each, "setups", "" if is_numeric(each) else _FORBIDDEN + ".", settings)
    for ban, rows in bans.items():
        cells = ["never" if banned else x for x, banned in zip(column.cells, rows, strict=True)]
        column = column.holding(cells)
        if any(rows):
            settings.notes.append(f"{ban.heading!r} says which changes are forbidden.")
    settle_decimal([column], table.origin.separator, settings)
    size = row_sizes(units, settings) if units else _size(table, column.heading, usual, settings)
    sources, targets, times = before.texts, after.texts, _times(column, size, settings)
    if "" in targets:  # which can only mean any other, and then does so on both sides
        settings.notes.append("In the setups, an empty label stands for every other.")
        sources, targets = ([label or "*" for label in each] for each in (sources, targets))
    return Setups(sources, targets, times, True, machine.texts if machine else None)


def _banned_rows(column: Column) -> list[bool] | None:
    """From yes and no under a heading such as "Allowed" or "Forbidden". None for any other."""
    heading, yes, no = key(column.heading), listed("words", "yes"), listed("words", "no")
    bans = no if heading in listed("words", "permitted") else yes
    known = heading in listed("words", "permitted") | listed("words", "never")
    if not known or not set(map(key, column.distinct)) <= yes | no:
        return None
    if bans is no and "" in column.texts and no.isdisjoint(map(key, column.distinct)):
        return None  # ticks and gaps, of which the gaps may be meant as noes
    return [key(text) in bans for text in column.texts]


def _refuse_if_it_tells_apart(column: Column, labels: list[Column], times: Column) -> None:
    first: dict[tuple[str, ...], int] = {}
    for row, change in enumerate(zip(*(each.texts for each in labels), strict=True)):
        other = first.setdefault(change, row)
        if times.texts[row] != times.texts[other] and column.texts[row] != column.texts[other]:
            raise ValueError(
                f"the setup from {change[0]!r} to {change[1]!r} is given twice, for "
                f"{column.texts[other]!r} and {column.texts[row]!r} under {column.heading!r}. If "
                "those are machines, head that column 'machine'; or else keep one row for a change"
            )


def _as_figures(column: Column) -> tuple[Column, list[bool]]:
    """With 0 for each cell that forbids its change, and which those are."""
    words = {text for text in column.distinct if not text[0].isdigit() and forbids(text)}
    if not words:
        return column, []
    never = [text in words for text in column.texts]
    return column.holding(
        [0 if no else x for x, no in zip(column.cells, never, strict=True)]
    ), never


def _holds_times(column: Column) -> bool:
    return is_numeric(_as_figures(column)[0])


def _times(column: Column, size: float | Floats | None, settings: Settings) -> Floats:
    column, never = _as_figures(column)
    for text in column.distinct[:1000]:
        if text[0] not in "#=" and not re.search(r"\d", text):
            raise column.error(column.texts.index(text), f"is not a number or a time. {_FORBIDDEN}")
    if "" in column.texts:
        raise ValueError(f"{column.error(column.texts.index(''), '')}. {_FORBIDDEN}")
    return np.where(never or False, np.inf, read_times(column, size, settings))


def _matrix(table: Table, usual: float | None, settings: Settings) -> Setups:
    if len(table.columns) < 2:
        raise ValueError("setups must be a labelled matrix, or have the columns from, to and time")
    if any(role_of(x.heading) == "machine" for x in table.columns[:2]) and not any(
        map(_holds_times, table.columns[:2])
    ):
        raise ValueError("a matrix holds for all machines. List each one's setups as " + _LIST)
    notes = [k for k in range(len(table)) if not any(x.texts[k] for x in table.columns[1:])]
    titles = (*table.titles, *(table.columns[0].texts[k] for k in notes))
    table = replace(table.without(notes), titles=titles)
    if (
        len(table.columns) > 2
        and not _holds_times(table.columns[1])
        and len(table.columns[0].distinct) == 1
    ):
        table.columns = table.columns[1:]  # "From", beside the labels
    corner, *columns = table.columns
    for index, column in enumerate(columns):  # the diagonal may be left out
        cells = [
            0 if key(source) == key(column.heading) and _is_void(cell) else cell
            for source, cell in zip(corner.texts, column.cells, strict=True)
        ]
        columns[index] = column.holding(cells)
    settle_decimal(columns, table.origin.separator, settings)
    size = _size(table, corner.heading, usual, settings)
    times = np.concatenate([_times(column, size, settings) for column in columns])
    down, across = corner.texts * len(columns), [x.heading for x in columns for _ in corner.texts]
    words = [word for word in tokens(parts(corner.heading)[0]) if _end(word)]
    for title in () if words else titles:
        if re.search(
            r"\brows?\W+(are\W+)?(the\W+)?(to|next)\b|\bcolumns?\W+(are\W+)?(the\W+)?(from|prev)",
            title.lower(),
        ):
            words = ["to", "from"]
    flipped = list(map(_end, words))[:2] == ["to", "from"] or key(corner.heading) == "tofrom"
    flipped |= key(corner.heading) == "to" and any(map(is_initial, across))
    return Setups(across, down, times, False) if flipped else Setups(down, across, times, False)


def _is_void(cell: object) -> bool:
    return is_blank(cell) or text_of(cell) in ("x", "X")


def is_initial(label: str) -> bool:
    """Whether it stands for the machine before the first job."""
    words, initial = tokens(label), listed("words", "initial")
    rest = [word for word in words if word not in initial]
    plain = len(rest) < len(words) and all(
        is_for_setups(x) or x in ("state", "time", "job", "up") for x in rest
    )
    return label in ("", "-", "-1") or key(label) in initial or plain
