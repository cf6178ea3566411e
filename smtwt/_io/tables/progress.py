"""How far the orders have got: which one is running, and what is left of each."""

from collections.abc import Sequence

import numpy as np

from ..._base.checks import shown, unknown
from ..._core.base.types import Floats
from ..._words.headings import role_of
from ..._words.vocabulary import alike, key, listed
from ..cells.column import Column
from ..cells.numbers import is_blank, numbers_in
from ..settings import Purpose, Settings, some
from .grid import Table
from .roles import Roles
from .weights import read_rates

INCLUDED = " (included)"  # after the heading of a column that the durations already allow for


def named_rows(names: Sequence[str], name: str, live: Sequence[int]) -> list[int]:
    """The open order that is said to be running, as a list of one, or one for each machine."""
    exact = [row for row, each in enumerate(names) if each == name]
    rows = exact or [row for row, each in enumerate(names) if alike(each) == alike(name)]
    if not rows:
        raise ValueError("running: " + unknown("order", name, names, listed=False))
    if not (found := sorted(set(rows).intersection(live))):
        raise ValueError(
            f"running: the order {shown(name)} is finished or left out, so it cannot run"
        )
    return found


def running_rows(
    roles: Roles, live: Sequence[int], marked: Sequence[int], settings: Settings
) -> set[int]:
    """One for a machine at most. A flag goes before a plan's mark, and that before a status."""
    count = len(next(iter(roles.values())).cells)
    names = roles["names"].texts if "names" in roles else list(map(str, range(count)))
    owners = list(map(alike, roles["machine"].texts)) if "machine" in roles else [""] * count
    found: dict[str, int] = {}
    for name in settings.use("running"):
        rows = named_rows(names, name, live)
        if settings.machine is not None and "machine" in roles:
            rows = [row for row in rows if owners[row] == alike(settings.machine)] or rows
        if len(rows) > 1:
            raise ValueError(f"running: several orders are named {shown(name)}")
        if (other := found.setdefault(owners[rows[0]], rows[0])) != rows[0]:
            raise ValueError(
                f"running: {shown(names[other])} and {shown(name)} cannot both be on one machine"
            )
    for row in sorted(set(marked).intersection(live)):
        found.setdefault(owners[row], row)
    is_as_saved = settings.is_plan and settings.purpose is not Purpose.ORDERS
    if (status := roles.get("status")) and not is_as_saved:
        words = {x for x in status.distinct if key(x) in listed("words", "running")}
        groups: dict[str, list[int]] = {}
        for row in (row for row in live if status.texts[row] in words) if words else ():
            groups.setdefault(owners[row], []).append(row)
        for owner, rows in groups.items():
            if len(rows) == 1:
                found.setdefault(owner, rows[0])
            elif owner not in found:
                settings.doubts.append(
                    f"{status.heading!r} says {status.texts[rows[0]]!r} for "
                    f"{some(names[row] for row in rows)}, but a machine runs one order at a time. "
                    "None is put first. Name the one that is on the machine, in the manner of "
                    f"{settings.flag('running', names[rows[0]])}."
                )
    return set(found.values())


def complete_rows(roles: Roles, out: set[int], settings: Settings) -> set[int]:
    """Those of which nothing is left to do. `out` has the rows that are no open orders anyway."""
    found: set[int] = set()
    for role in (x for x in ("produced", "remaining") if x in roles):
        column = roles[role]
        values = numbers_in(column, settings.decimal).values
        whole = 0 if role == "remaining" else numbers_in(roles["quantity"], settings.decimal).values
        is_complete = (values == whole) & ((values > 0) | (role == "remaining"))
        rows = set(np.flatnonzero(is_complete).tolist()) - out - found
        text = (
            f"{len(rows)} order(s) are left out, since by {column.heading!r} nothing is left of "
            f"them: row {some(column.rows[k] for k in sorted(rows))}."
        )
        is_most = 2 * len(rows) > len(values) - len(out)
        if role == "remaining" and is_most and role not in settings.columns:
            settings.doubts.append(
                f"{text} If 0 stands for not begun, empty those cells. To confirm it, use "
                f"{settings.column(role, column.heading)}."
            )
        elif rows:
            settings.notes.append(text)
        found |= rows
    return found


def _counts(column: Column, settings: Settings) -> Floats:
    """NaN where a cell is empty."""
    values = read_rates(column, None, settings, blanks=True)[0]
    return np.where([is_blank(text) for text in column.texts], np.nan, values)


def shortened(
    p: Floats, remaining: Floats | None, table: Table, roles: Roles, settings: Settings
) -> Floats:
    """The durations less what is done. A time remaining goes before a quantity produced."""
    left = p
    if made := roles.get("produced"):
        quantity = roles["quantity"]
        whole, counts, counted = _counts(quantity, settings), _counts(made, settings), 0 * p
        for column in (x for x in table.columns if x.heading.endswith(INCLUDED)):
            if settings.is_plan and role_of(column.heading.removesuffix(INCLUDED)) == "produced":
                counted = np.nan_to_num(_counts(column, settings))
        for row in np.flatnonzero((counts > 0) & ~(counts <= whole))[:1].tolist():
            if np.isnan(whole[row]):
                raise quantity.error(row, "must be a number")
            name = f" of {shown(roles['names'].texts[row])}" if "names" in roles else ""
            raise made.error(row, f"is more than the quantity{name}, {quantity.texts[row]}")
        begun = (counts > 0) & (counted < whole)
        left = p.copy()
        left[begun] *= (whole - counts)[begun] / (whole - counted)[begun]
        if begun.any():
            settings.notes.append(
                f"{begun.sum()} order(s) are shorter by what {made.heading!r} says is made."
            )
    if remaining is not None and (known := ~np.isnan(remaining)).any():
        heading = roles["remaining"].heading
        settings.notes.append(f"{known.sum()} order(s) take the time under {heading!r}.")
        if 2 * (remaining > p).sum() > max(known.sum(), 2) and "remaining" not in settings.columns:
            settings.doubts.append(
                f"{heading!r} is taken for the work that is left, though it is mostly above the "
                f"duration. To confirm it, use {settings.column('remaining', heading)}; if it is "
                f"the time until an order is due, {settings.flag('carry', heading)}."
            )
        left = np.where(known, remaining, left)
    return left
