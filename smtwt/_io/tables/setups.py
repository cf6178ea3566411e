"""Setup times, as a labelled matrix or as rows of from, to and time."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from ..._base.clock import UNITS
from ..._core.base.types import Floats
from ..settings import Settings, flag_for
from .headings import key, unit_of
from .numbers import read_amounts, settle_decimal
from .table import Column, Grid, Table, find_table, text_of

MOST_LABELS = 10_000
_INITIAL = ("", "start", "initial", "none", "idle", "-1", "-")
_TIME_KEYS = ("time", "setup", "setuptime", "changeover", "changeovertime", "duration")


def _role(heading: str) -> str | None:
    name = key(heading)
    if end := re.fullmatch("(from|to)(job|family|order|product|item|type|group)?", name):
        return end[1]
    return "time" if name in _TIME_KEYS or name in UNITS else None


def _unit(texts: Iterable[str], usual: str | None, settings: Settings) -> str | None:
    """From the first of these headings and titles that names one."""
    own = next(filter(None, (unit_of(f"in {text}") for text in texts)), None)
    if own and settings.unit is None:
        raise ValueError(
            f"the setups are in {own}, but the durations have no unit. "
            f"Give it with {flag_for('unit', own)}"
        )
    return own or usual


def _respelt(texts: list[str], labels: Iterable[str]) -> list[str]:
    """In the orders' own spelling, where only the case or the Unicode form differs."""

    def folded(text: str) -> str:
        return unicodedata.normalize("NFKC", text).casefold()

    exact = set(labels)
    spelling = {folded(label): label for label in sorted(exact)}
    known = {text: text if text in exact else spelling.get(folded(text), text) for text in {*texts}}
    return [known[text] for text in texts]


def setup_table(grid: Grid) -> Table:
    def merit(header: list[str]) -> int:
        return 1 + ({"from", "to"} <= set(map(_role, header))) if any(header[1:]) else 0

    return find_table(grid, merit)


def read_setups(
    table: Table, labels: dict[str, list[str]], unit: str | None, settings: Settings
) -> tuple[str, list[str], dict[str, Any]]:
    """Between what the setups are, those labels in the matrix's order, and the arrays.

    `labels` has each job's label, for "families" and for "jobs" as far as the orders give them.
    """
    roles = {_role(column.heading): column for column in table.columns}
    listed = "from" in roles and "to" in roles
    if listed:
        before, after, times = _rows(table, roles, unit, settings)
    else:
        before, after, times = _matrix(table, unit, settings)
    before, after = (_respelt(texts, chain(*labels.values())) for texts in (before, after))
    named = {*before} | {*after} if listed else {*before} & {*after}
    if not labels:
        raise ValueError("the orders have neither job names nor families for setups to refer to")
    kind = min(
        labels, key=lambda each: len(set(labels[each]) - named) / max(len(set(labels[each])), 1)
    )
    where = "" if listed else ", in both a row and a column"
    distinct = list(dict.fromkeys(labels[kind]))
    for label in distinct:
        if label not in named:
            raise ValueError(f"the setups do not mention {label!r}, one of the {kind}{where}")
    if kind == "jobs" and len(distinct) < len(labels[kind]):
        twice = next(each for each, count in Counter(labels[kind]).items() if count > 1)
        raise ValueError(f"setups are between jobs, but two jobs are named {twice!r}")
    if len(distinct) > MOST_LABELS:
        raise ValueError(
            f"setups between {len(distinct)} {kind} are past the limit of {MOST_LABELS}"
        )

    place = {label: index for index, label in enumerate(distinct)}
    matrix, unused = np.full((len(place) + 1, len(place)), np.nan), set()
    for source, target, time in zip(before, after, times.tolist(), strict=True):
        row = place.get(source, -1 if source.lower() in _INITIAL else None)
        if row is None or target not in place:
            unused.add(source if row is None else target)
        elif matrix[row, place[target]] == time or np.isnan(matrix[row, place[target]]):
            matrix[row, place[target]] = time
        else:
            raise ValueError(f"the setup from {source!r} to {target!r} is given twice")
    missing = np.argwhere(np.isnan(matrix[:-1]) & ~np.eye(len(place), dtype=bool))
    settings.notes.append(f"Setups are between {len(place)} {kind}.")
    if len(missing):
        source, target = (distinct[index] for index in missing[0])
        settings.notes.append(
            f"{len(missing)} setups are not given and count as 0, such as {source!r} to {target!r}."
        )
    if unused:
        settings.notes.append(
            f"No order has {', '.join(map(repr, sorted(unused)[:5]))} of the setups."
        )
    initial = None if np.isnan(matrix[-1]).all() else np.nan_to_num(matrix[-1])
    return kind, distinct, {"setup": np.nan_to_num(matrix[:-1]), "initial_setup": initial}


Entries = tuple[list[str], list[str], Floats]


def _rows(table: Table, roles: dict[Any, Column], unit: str | None, settings: Settings) -> Entries:
    others = [each for each in table.columns if _role(each.heading) not in ("from", "to")]
    if "time" not in roles and (len(others) != 1 or "cost" in key(others[0].heading)):
        raise ValueError(f"none of the setups' columns {table.header} is headed 'time'")
    column = roles.get("time", others[0])
    settle_decimal([column], table.separator, settings)
    own = _unit([column.heading, *table.titles], unit, settings)
    return roles["from"].texts(), roles["to"].texts(), read_amounts(column, settings, own, False)


def _matrix(table: Table, unit: str | None, settings: Settings) -> Entries:
    if len(table.columns) < 2:
        raise ValueError("setups must be a labelled matrix, or have the columns from, to and time")
    corner, *columns = table.columns
    sources = corner.texts()
    for index, column in enumerate(columns):  # the diagonal may be left out
        cells = [
            0 if source == column.heading and text_of(cell) in ("", "-", "x", "X") else cell
            for source, cell in zip(sources, column.cells, strict=True)
        ]
        columns[index] = column._replace(cells=cells)
    settle_decimal(columns, table.separator, settings)
    own = _unit([corner.heading, *table.titles], unit, settings)
    times = np.concatenate([read_amounts(column, settings, own, False) for column in columns])
    down, across = sources * len(columns), [each.heading for each in columns for _ in sources]
    return (across, down, times) if key(corner.heading) == "tofrom" else (down, across, times)
