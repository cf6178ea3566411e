"""From a table of orders to a `Problem`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..._base.clock import SECONDS
from ..._data.problem import Problem
from ..settings import Settings, flag_for
from .dates import holds_dates, read_dates, refuse_lookalikes
from .headings import MEANINGS, candidates, key, match, unit_of
from .numbers import not_negative, read_amounts, read_numbers, settle_decimal
from .setups import read_setups
from .table import Column, Grid, Table, find_table

_TOTALS = "total", "totals", "grandtotal", "sum", "summe", "gesamt"


@contextmanager
def within(place: object) -> Iterator[None]:
    """Say where an error happened."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}" if place else str(error)) from None


def header_merit(header: list[str], settings: Settings) -> int:
    """4 or more if the row has both durations and due dates."""
    found = candidates(header, settings.columns)
    return 2 * bool(found["p"]) + 2 * bool(found["d"]) + bool(found["w"] or found["names"])


def order_table(grid: Grid, settings: Settings) -> Table:
    return find_table(grid, lambda header: min(header_merit(header, settings), 4))


def to_problem(table: Table, settings: Settings, setups: tuple[str, Table] | None) -> Problem:
    """`setups` has the place that they come from, for messages."""
    places = match(table.header, settings.columns)
    columns = {name: table.columns[place] for name, place in places.items()}
    notes = [", ".join(f"{MEANINGS[name]}: {each.heading!r}" for name, each in columns.items())]
    notes[0] = f"Columns taken for {notes[0]}."
    if "w" not in columns:
        notes.append("There is no weight column, so every weight is 1.")
    if table.titles:
        notes.append(f"{len(table.titles)} row(s) above the header are taken for a title.")
    for column in columns.get("names", table.columns[0]), table.columns[0]:
        if column.cells and key(column.cells[-1]) in _TOTALS:
            raise column.error(-1, "looks like a row of totals. Delete the row, or rename the job")

    arguments: dict[str, Any] = {"w": 1, **_numbers(columns, table.separator, settings)}
    labels = {}
    if "family" in columns and setups:
        labels["families"] = texts = columns["family"].texts()
        if "" in texts:
            raise columns["family"].error(texts.index(""), "")
    if "names" in columns:
        # A spreadsheet's own mark for text, which `write` adds too.
        names = columns["names"].texts()
        if "'" in "".join(names):
            names = [name[1:] if name[:2] in ("'=", "'+", "'-", "'@") else name for name in names]
        arguments["names"] = labels["jobs"] = names
    if setups:
        with within(setups[0]):
            unit = unit_of(columns["p"].heading)
            kind, distinct, arrays = read_setups(setups[1], labels, unit, settings)
        arguments.update(arrays)
        if kind == "families":
            number = {label: index for index, label in enumerate(distinct)}
            arguments["family"] = [number[label] for label in labels[kind]]
    elif "family" in columns:
        notes.append("No setups are given (--setups), so the families change nothing.")

    used = {place for name, place in places.items() if name != "family"}
    extra: dict[str, Any] = {}
    for place, column in enumerate(table.columns):
        heading = column.heading or f"column {place + 1}"
        if place not in used:
            extra[f"{heading} ({place + 1})" if heading in extra else heading] = column.cells
    if extra:
        notes.append(f"Carried through: {', '.join(map(repr, extra))}.")
    if settings.unit:
        notes.append(f"Times are in {settings.unit}, and weights per {settings.unit[:-1]}.")
    elif settings.start:
        raise ValueError(f"with a start, give the unit of time too: {flag_for('unit', 'hours')}")
    problem = Problem(**arguments, start=settings.start, unit=settings.unit, extra=extra or None)
    return problem._as_read(notes + settings.notes)


def _numbers(columns: dict[str, Column], separator: str, settings: Settings) -> dict[str, Any]:
    moments: dict[str, Column] = {
        name: columns[name] for name in ("d", "release") if name in columns
    }
    dated = {name: each for name, each in moments.items() if holds_dates(each)}
    weights = {name: columns[name] for name in ("w", "earliness_weight") if name in columns}
    times = {"p": columns["p"]} | {name: moments[name] for name in moments if name not in dated}
    settle_decimal([*times.values(), *weights.values()], separator, settings)

    units = {name: unit_of(each.heading) for name, each in (times | weights).items()}
    settings.unit = settings.unit or units["p"]
    values = {"p": read_amounts(columns["p"], settings, units["p"], signed=False)}
    for name, column in (times | weights).items():
        if units[name] and settings.unit is None:
            raise ValueError(
                f"column {column.heading!r} names a unit, but {columns['p'].heading!r} does not. "
                f"Give that of the durations with {flag_for('unit', units[name] or '')}"
            )
        if name in weights:
            values[name] = not_negative(column, read_numbers(column, settings)[0])
            if (own := units[name]) and settings.unit and own != settings.unit:
                values[name] = values[name] * SECONDS[settings.unit] / SECONDS[own]
        elif name != "p":
            if settings.start and not units[name]:
                refuse_lookalikes(column, settings)
            values[name] = read_amounts(column, settings, units[name], signed=True)
    return values | (read_dates(dated, settings) if dated else {})
