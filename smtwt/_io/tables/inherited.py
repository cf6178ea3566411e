"""Fits the settings of a previous plan to today's table. What the table says itself goes first."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._data.fields import FIELDS, JOB
from ..._words.headings import role_of
from ..._words.measures import of_heading
from ..._words.vocabulary import alike, key, listed
from ..cells.column import Column, text_of
from ..cells.numbers import is_numeric
from ..known_setups import kinds_of
from ..previous import Previous
from ..settings import HEADINGS_OF, OF_THE_FILE, Settings
from .grid import Table
from .roles import KEYWORD_OF, MEANINGS, Roles, is_called, role_named
from .setups import Setups


def _column(table: Table, name: str) -> Column | None:
    return next((x for x in table.columns if x.heading == name or is_called(x.heading, name)), None)


def fit_headings(table: Table, settings: Settings) -> dict[str, str]:
    """Drop what names a column that the table lacks. Returns those columns' headings, by role."""
    lent, given = settings.lent, settings.given
    if settings.is_plan:  # whose columns are our own
        for name in (lent.keys() | settings.standing) & set(OF_THE_FILE):
            settings.drop(name)
    named = [*given.get("columns", {}).values(), *given.get("carry", ())]
    chosen, absent = set(map(role_named, given.get("columns", ()))), {}
    for name, heading in list(lent.get("columns", {}).items()):
        if role_named(name) in chosen or any(x and is_called(x, heading) for x in named):
            settings.drop("columns", name)
        elif heading and not _column(table, heading):
            settings.drop("columns", name)
            absent[role_named(name)] = heading
    for name in list(lent.get("unit_of", ())):
        if name == "setups":
            if settings.setups is None or settings.is_plan:
                settings.drop("unit_of", name)
        elif name not in MEANINGS and not _column(table, name):
            settings.drop("unit_of", name)
    return absent


def fit_roles(table: Table, roles: Roles, absent: dict[str, str], settings: Settings) -> None:
    """A column under a new heading has the unit or the weights that it states itself."""
    before = settings.kept.get(HEADINGS_OF, {})
    for role in absent.keys() - roles.keys():
        settings.doubts.append(
            f"The previous plan had its {MEANINGS[role]} from {absent[role]!r}, and this file has "
            f"no such column. Name another with {settings.column(role, 'HEADING')}, or to confirm "
            f"it use {settings.column(role, None)}."
        )
    for name in list(settings.lent.get("unit_of", ())):
        column = roles.get(name) or _column(table, name)
        if column and column.heading not in before.values() and of_heading(column.heading).unit:
            settings.drop("unit_of", name)
    weights = roles.get("w")
    is_new = weights and weights.heading != before.get("w") and role_of(weights.heading) == "w"
    if "priorities" in settings.lent and weights and is_new and is_numeric(weights):
        settings.drop("priorities")


def take_costs(previous: Previous, roles: Roles, settings: Settings) -> None:
    """Those that no flag gives, unless the table has a column for them."""
    own = {KEYWORD_OF.get(role, role) for role in roles} | (
        {"pausable"} if "unbroken" in roles else set()
    )
    for name, value in previous.costs(settings.unit).items():
        if getattr(settings, name) is None and not (FIELDS[name].scope is JOB and name in own):
            settings.borrow(name, value)


def inherited_setups(
    previous: Previous, machines: Iterable[str | None], unit: str | None
) -> Setups:
    rows: list[tuple[Any, ...]] = [
        (source or "start", target, time, machine or "")
        for machine in machines
        for (source, target), time in previous.setups(machine, unit).items()
    ]
    before, after, times, owners = ([row[k] for row in rows] for k in range(4))
    return Setups(before, after, np.array(times, float), True, owners if any(owners) else None)


def last_labels(
    previous: Previous,
    machines: Iterable[str | None],
    roles: Roles,
    labels: Column,
    live: Iterable[int],
    settings: Settings,
) -> dict[str | None, tuple[str, str]]:
    """By machine: the order that it has worked on last, and that order's label of the setups."""
    names, found = roles["names"].texts if "names" in roles else [], {}
    marks = [roles[role].texts for role in ("status", "done") if role in roles]
    void, is_live = listed("words", "void"), set(live).__contains__
    rows = {name: row for row, name in enumerate(names)}
    state = {
        name: not is_live(row)
        for name, row in rows.items()
        if is_live(row) or any(each[row] and key(each[row]) not in void for each in marks)
    }
    for machine in machines:
        plan = previous.plan_of(machine)
        if plan is None or (job := previous.last_job(plan, settings.start, state)) is None:
            continue
        problem = plan.problem
        name = str(job if problem.names is None else problem.names[job])
        carried = {alike(heading): cells for heading, cells in problem._carried.items()}
        if labels is roles.get("names"):
            found[machine] = name, name
        elif name in rows and labels.texts[rows[name]]:
            found[machine] = name, labels.texts[rows[name]]
        else:
            cells = carried.get(alike(labels.heading)) or kinds_of(problem)[1]
            found[machine] = name, text_of(cells[job])
    return found
