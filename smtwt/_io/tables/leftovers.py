"""The columns without a role. One that could change the plan is reported or refused."""

import re
from collections.abc import Container

from ..._words.headings import SET_ASIDE, hints, parse, role_of, tokens
from ..._words.vocabulary import key, listed, ranked
from ..cells.column import Column, text_of
from ..cells.moments import holds_clocks, holds_dates
from ..cells.numbers import is_blank, is_numeric
from ..settings import Settings, some
from .grid import Table
from .roles import (
    MEANINGS,
    RULES,
    TERMS,
    Roles,
    carried_columns,
    fit_in,
    holds,
    holds_statuses,
    role_named,
    ticks,
)
from .rules import LINKS
from .terms import doubt_misfit
from .weights import holds_priorities, priority_advice

_NUMERIC = "w", "release", "setup_time", "earliness_weight"
_FACTOR = re.compile(
    r"[-+~<>]? ?[\d.,]+\s?([%\uff05\u2030x\u00d7]|pct|percent)|[%x\u00d7] ?[\d.,]+"
)
_RIVALS = {"p": "duration", "d": "due", "due_week": "due", "w": "weight", "priority": "weight"}


def review(
    table: Table, roles: Roles, settings: Settings, old: Container[str] | None, next_day: bool
) -> None:
    """`old` has the headings that a plan was written with, if the table is one.

    Such a column was reported or settled back then. On the `next_day` its cells may be others.
    """
    settled = roles.keys() | set(map(role_named, settings.columns))
    carried = carried_columns(table, settings)
    unknown = []
    for place, column in enumerate(table.columns):
        if column in roles.values() or column in carried or SET_ASIDE.search(column.heading):
            continue
        if all(map(is_blank, column.sample)):
            continue
        fit, named = fit_in(table, place), parse(column.heading)[0]
        role, written = fit and fit.role, column.heading in (old or ())
        if not written and not role and _names_orders(column, roles):
            settings.doubts.append(
                f"{column.heading!r} names other orders, and is not used. If they must run first, "
                f"use {settings.column('predecessors', column.heading)}; if later, "
                f"{settings.column('successors', column.heading)}. {_carry(column, settings)}"
            )
        elif role == "mass" and "w" not in settled:
            settings.notes.append(f"{column.heading!r} is a mass, and no cost of lateness.")
        elif role == "other":
            _mentions_done(column, settings)
        elif old and not written and (rival := _RIVALS.get(role or "")):
            settings.doubts.append(
                f"{column.heading!r} is not used: change the plan's own column {rival!r} instead. "
                + _carry(column, settings)
            )
        elif not (role or written) and named and named.role in set(TERMS) - settled:
            doubt_misfit(named.role, column, settings)
        elif next_day or not written:
            smacks = (
                {role}
                if role
                else hints(column.heading)
                | {named.role if named and named.role != "status" else ""}
            )
            try:
                if _is_unknown(column, smacks, settled, settings) and not role and not written:
                    unknown.append(column)
            except ValueError as error:
                if not written:
                    raise
                settings.doubts.append(f"Not used: {error}.")
    open_roles = [role for role in _NUMERIC if role not in settled]
    for column in unknown[:5]:
        hinted = [role for role in ("d", "p") if role in hints(column.heading)]
        likely = (
            ["release", "hard_deadline", "fixed_start", "done"]
            if holds_dates(column)
            else [*open_roles, "flat_penalty", "rejection_cost"]
        )
        likely = [role for role in likely if role not in settled] + hinted
        advice = ""
        if links := _links_beside(column, roles):
            advice = f"If it is a delay, write it under {links.heading!r}, as in OP10+12h. "
        if likely:
            others = f", or likewise {', '.join(likely[1:])}" if likely[1:] else ""
            flag = settings.column(likely[0], column.heading)
            advice += f"If it has a role, name it: {flag}{others}. "
        settings.doubts.append(
            f"{column.heading!r} is not used. {advice}{_carry(column, settings)}"
        )
    if len(unknown) > 5:
        settings.doubts.append(f"Nor are {some(each.heading for each in unknown[5:])} used.")


def _links_beside(column: Column, roles: Roles) -> Column | None:
    """The predecessors or successors, if the column has figures only in rows that name some."""
    rows = [row for row, text in enumerate(column.texts) if text != "0" and not is_blank(text)]
    links = (roles[role] for role in LINKS if role in roles and rows and not holds_dates(column))
    return next((each for each in links if all(each.texts[row] for row in rows)), None)


def _names_orders(column: Column, roles: Roles) -> bool:
    """Whether its cells begin with other rows' names, as a full column of figures may by chance."""
    if "names" not in roles or ("" not in column.texts and is_numeric(column)):
        return False
    names, own = set(roles["names"].texts), roles["names"].texts
    cells = [
        (x, name) for x, name in zip(column.texts[:2000], own, strict=False) if not is_blank(x)
    ]
    return bool(cells) and all(
        text != name and (text in names or re.split("[,;]", text)[0].strip() in names)
        for text, name in cells
    )


def _carry(column: Column, settings: Settings) -> str:
    return f"To carry it through unused, {settings.flag('carry', column.heading)}."


def _is_unknown(column: Column, smacks: set[str], settled: set[str], settings: Settings) -> bool:
    """Refuses a column that probably has a role. True if it holds figures, and might have one."""

    def refuse(role: str, what: str = "") -> ValueError:
        return ValueError(
            f"the column {column.heading!r} may be the {what or MEANINGS[role]}. If it is, use "
            f"{settings.column(role, column.heading)}; if not, "
            f"{settings.flag('carry', column.heading)}"
        )

    dated, smacks = holds_dates(column), smacks - settled
    numeric = not dated and is_numeric(column)
    for role in RULES:
        fits = holds(column, ticks()) if role in ("pausable", "unbroken") else numeric or dated
        if (
            role in smacks
            and (fits or role == "predecessors")
            and not (role == "fixed_start" and "w" in smacks)
        ):
            settings.doubts.append(f"Not used: {refuse(role)}.")
            return False
    if "fixed_start" in smacks and holds(column, ticks()):
        settings.doubts.append(
            f"{column.heading!r} is not used. To hold an order in its place, give its time in a "
            f"column 'Fixed start'. {_carry(column, settings)}"
        )
        return False
    if "w" not in settled and ("priority" in smacks or holds_priorities(column)):
        raise ValueError(f"the column {column.heading!r} {priority_advice(column, settings)}")
    if holds(column, ticks()) and len(set(map(key, column.distinct))) + ("" in column.texts) > 1:
        _refuse_ticks(column, smacks, settled, settings)
    if "done" in smacks and dated and "" in column.texts:
        raise refuse("done", "day on which an order was done")
    if "quantity" in smacks:
        return False
    if numeric and "w" in smacks:
        raise refuse("w", "cost of being late for a unit of time")
    if (numeric or dated) and "release" in smacks and set(map(text_of, column.sample)) - {"0", "1"}:
        raise refuse("release")
    if "status" not in settled and holds_statuses(column):
        if not listed("words", "done").isdisjoint(map(key, column.distinct)):
            raise refuse("status", "status, which leaves out orders that are done")
        return False
    repeats = not dated and 2 <= len(set(map(text_of, column.sample))) < len(column.sample)
    if "machine" not in settled and repeats and not numeric and _names_machines(column, smacks):
        raise refuse("machine")
    for role in "machine", "status", "setup_time", "earliness_weight", "done":
        if role in smacks and (
            repeats if role in ("machine", "status") else numeric or "%" in column.distinct[0]
        ):
            settings.doubts.append(f"Not used: {refuse(role)}.")
            return False
    if holds_clocks(column) and "due_clock" not in settled and (not numeric or "clock" in smacks):
        settings.doubts.append(f"Not used: {refuse('due_clock')}.")
        return False
    if numeric or dated or _holds_factors(column):
        return not counts_rows(column)
    _review_words(column, settled, settings)
    return False


def _holds_factors(column: Column) -> bool:
    """Such as 85%, perhaps among words such as "unknown"."""
    figures = [text for text in column.distinct[:30] if re.search(r"\d", text)]
    return bool(figures) and all(map(_FACTOR.fullmatch, figures))


def _review_words(column: Column, settled: set[str], settings: Settings) -> None:
    """Words that hold an order back without a time, tell orders apart, or say that one is done."""
    yes, no = listed("words", "yes"), listed("words", "no")
    answers = {key(text) for text in column.distinct[:1000] if not is_blank(text)}
    if "release" in {role_of(column.heading), *hints(column.heading)} and answers - yes:
        waiting = answers & no or answers - yes
        texts = {text for text in column.distinct[:1000] if key(text) in waiting}
        _doubt_rows(column, texts, "may start at once", settings)
    elif barred := {x for x in column.distinct[:1000] if key(x) in listed("words", "barred")}:
        _doubt_rows(column, barred, "is planned", settings)
    elif answers <= yes | no and (len(answers) > 1 or (answers <= yes and "" in column.texts)):
        settings.doubts.append(f"{column.heading!r} is not used. {_carry(column, settings)}")
    elif role_of(column.heading) not in settled:
        _mentions_done(column, settings)


def _refuse_ticks(column: Column, smacks: set[str], settled: set[str], settings: Settings) -> None:
    """A column of yes and no, whose heading bears on what is planned or how urgently."""
    name, carry = key(column.heading), settings.flag("carry", column.heading)
    if name in listed("words", "open") and "status" not in settled:
        noes = [x for x in column.distinct if key(x) in listed("words", "no")]
        if noes and name not in ("ready", "late", "overdue", "new"):
            raise ValueError(
                f"the column {column.heading!r} may say which orders to plan. If so, use "
                f"{settings.column('status', column.heading)} and "
                f"{settings.flag('done', noes[0])}; if not, {carry}"
            )
    elif "done" in smacks:
        raise ValueError(
            f"the column {column.heading!r} may mark orders that are not to be planned. If so, use "
            f"{settings.column('done', column.heading)}; if not, {carry}"
        )
    elif name in ranked("words", "priorities") and "w" not in settled:
        raise ValueError(f"the column {column.heading!r} {priority_advice(column, settings)}")


def _mentions_done(column: Column, settings: Settings) -> None:
    done = listed("words", "done")
    texts = {x for x in column.distinct[:1000] if key(x) in done or key(x.split()[0]) in done}
    if texts:
        _doubt_rows(column, texts, "is planned", settings)


def _doubt_rows(column: Column, texts: set[str], fate: str, settings: Settings) -> None:
    rows = [row for row, text in zip(column.rows, column.texts, strict=True) if text in texts]
    settings.doubts.append(
        f"Row {some(rows)} {fate}, though {column.heading!r} says {some(sorted(texts), 2)}. To "
        f"leave it out, use {settings.flag('skip_rows', rows[:20])}. {_carry(column, settings)}"
    )


def _names_machines(column: Column, smacks: set[str]) -> bool:
    """By its heading, or by cells such as "Press 2"."""
    numbered = (
        len(tokens(x[:50])) == 2 and is_machine_name(x) for x in map(text_of, column.sample)
    )
    return "machine" in smacks or all(numbered)


def is_machine_name(text: str) -> bool:
    """Such as "Lathe" or "Press 2"."""
    words = tokens(text[:50])
    short = 0 < len(words) < 3 and all(len(number) < 4 for number in words[1:])
    return short and "machine" in {role_of(words[0]), *hints(words[0])}


def counts_rows(column: Column) -> bool:
    texts = list(map(text_of, column.sample))
    return len(texts) > 2 and texts in ([str(k + low) for k in range(len(texts))] for low in (0, 1))
