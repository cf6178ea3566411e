"""The rows that are no orders to plan: hidden ones, remarks, repeated headers and finished work."""

import re

import numpy as np

from ..._base.checks import shown
from ..._words.vocabulary import key, listed
from ..cells.column import Column, text_of
from ..cells.dates import stamp_of
from ..cells.numbers import is_blank, numbers_in
from ..settings import Purpose, Settings, some
from .grid import Table
from .progress import complete_rows
from .roles import Roles
from .totals import totals

_FIGURES = "p", "piece_time", "rate", "quantity", "w", "d"
_ERRORS = "#N", "#R", "#V", "#D", "#W", "#B", "="  # as they begin


def left_out(table: Table, roles: Roles, settings: Settings, trusted: bool) -> set[int]:
    """Their indices. In a table that is `trusted`, no row is a total for its name alone."""
    first, out = table.columns[0], set[int]()
    if skipped := set(settings.use("skip_rows")):
        out = {index for index, row in enumerate(first.rows) if row in skipped}
        for row in skipped - {first.rows[index] for index in out}:
            raise ValueError(f"row {row} is not among the table's, and so cannot be skipped")
        settings.notes.append(f"Skipped as asked: row {some(sorted(skipped))}.")
    out |= _remarks(table, roles, out, settings)
    out |= totals(table, roles, out, settings, trusted)
    if settings.is_plan and settings.purpose is Purpose.PREVIOUS:
        return out
    finished = _finished(roles, out, settings)
    finished |= complete_rows(roles, out | finished, settings)
    rows = enumerate(first.rows if table.origin.struck else ())
    if struck := [
        row for k, row in rows if row in table.origin.struck and k not in out and k not in finished
    ]:
        settings.doubts.append(
            f"Row {some(struck)} is struck through, and is planned. To leave it out, use "
            f"{settings.flag('skip_rows', struck[:20])}."
        )
    return out | finished | _hidden(table, out | finished, settings)


def _hidden(table: Table, out: set[int], settings: Settings) -> set[int]:
    rows = table.columns[0].rows if table.origin.hidden else ()
    hidden = {k: row for k, row in enumerate(rows) if row in table.origin.hidden and k not in out}
    if not hidden:
        return set()
    text = f"{len(hidden)} hidden or filtered row(s) are {{}}: {some(hidden.values())}."
    if settings.use("hidden") == "skip":
        settings.notes.append(text.format("left out"))
        return set(hidden)
    if settings.hidden:
        settings.notes.append(text.format("planned"))
    else:
        settings.doubts.append(
            f"{text.format('planned')} To leave them out, use {settings.flag('hidden', 'skip')}; "
            f"to confirm it, {settings.flag('hidden', 'plan')}."
        )
    return set()


def _remarks(table: Table, roles: Roles, out: set[int], settings: Settings) -> set[int]:
    """Rows without a duration: the header again, a cell beside the table, or a line below it."""
    main = next(roles[role] for role in _FIGURES if role in roles)
    lacking = np.isnan(numbers_in(main, settings.decimal).values)
    if lacking.all():
        return set()
    last = len(lacking) - 1 - int(lacking[::-1].argmin())
    figures = [roles[role] for role in _FIGURES if role in roles]
    headers, remarks = [], {}
    for index in np.flatnonzero(lacking)[:100_000].tolist():
        filled = [each for each in table.columns if text_of(each.cells[index])]
        if index in out or not filled:
            continue
        text = text_of(filled[0].cells[index])
        figured = any(each in figures and _is_figure(each.cells[index]) for each in filled)
        alone = len(filled) == 1 and not figured
        if text_of(main.cells[index]) and all(
            each.heading.startswith(text_of(each.cells[index])) for each in figures
        ):
            headers.append(index)
        elif key(text) in listed("words", "total") or text.startswith(_ERRORS):
            continue
        elif (
            set(filled).isdisjoint(roles.values())
            or (alone and _is_rule(text))
            or (index > last and (alone or set(filled).isdisjoint(figures)))
        ):
            remarks[index] = text
        elif alone and filled[0] not in figures:
            raise ValueError(
                f"{main.row(index)} holds nothing but {shown(text)}. If it is an order, complete "
                f"it. If it is a remark, use {settings.flag('skip_rows', [main.rows[index]])}. If "
                "it says what the rows below it share, such as their machine, put that in a column"
            )
    if headers:
        settings.notes.append(
            f"The header is repeated in row {some(main.rows[k] for k in headers)}."
        )
    if doubted := {k: text for k, text in remarks.items() if not _is_rule(text)}:
        rows = [main.rows[index] for index in doubted]
        settings.doubts.append(
            f"Left out, for want of a duration: row {some(rows)}, with {some(doubted.values(), 3)}."
            f" To confirm it, use {settings.flag('skip_rows', rows[:20])}."
        )
    return {*headers, *remarks}


def _is_figure(cell: object) -> bool:
    return text_of(cell)[:1].isdigit() and not re.search(r"[^\W\d]{4}", text_of(cell))


def _is_rule(text: str) -> bool:
    return not text.strip("-=_+*| ")


def _finished(roles: Roles, out: set[int], settings: Settings) -> set[int]:
    found: set[int] = set()
    for role in "status", "done", "cancelled":
        if column := roles.get(role):
            live = {text for index, text in enumerate(column.texts) if index not in out}
            words = _done_words(role, column, [x for x in column.distinct if x in live], settings)
            rows = {k for k, text in enumerate(column.texts) if text in words} - out - found
            if rows:
                settings.notes.append(
                    f"{len(rows)} order(s) are left out, since {column.heading!r} says "
                    f"{some(words, 3)}: row {some(column.rows[k] for k in sorted(rows))}."
                )
            found |= rows
    return found


def _done_words(role: str, column: Column, texts: list[str], settings: Settings) -> dict[str, None]:
    given = set(map(key, settings.use("done")))
    done, still = listed("words", "done") | given, listed("words", "open")
    still |= listed("words", "running")
    if role != "status":
        done, still = done | listed("words", "yes"), still | listed("words", "no")
    words = [x for x in texts if key(x) in done or (role != "status" and stamp_of(x).days)]
    known = dict.fromkeys(words)
    strange = [x for x in texts if x not in known and key(x) not in still and not is_blank(x)]
    if strange and not given:
        settings.doubts.append(
            f"Orders whose {column.heading!r} is {some(strange)} are planned in full. Name each "
            f"status that needs no machine time with {settings.flag('done', 'STATUS')}; "
            f"to plan every row, use {settings.column(role, None)}."
        )
    return known
