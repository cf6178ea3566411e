"""Tells rows of totals from orders, by their labels and by their arithmetic."""

import re

import numpy as np

from ..._words.headings import tokens
from ..._words.vocabulary import key, listed
from ..cells.column import Column, text_of
from ..cells.moments import holds_dates
from ..cells.numbers import is_blank, numbers_in
from ..settings import Settings, some
from .grid import Table
from .roles import Roles

NAMED, MENTIONED, BLANK, ORDINARY = range(4)  # how much a row's label says that it is a total


def _words() -> frozenset[str]:
    return listed("words", "total") | listed("words", "average")


def _label(text: str) -> int:
    if key(text) in _words() or text in ("Σ", "∑"):
        return NAMED
    words = tokens(text[:80])
    unspaced = not text.isascii() and any(text.endswith(x) or text.startswith(x) for x in _words())
    return MENTIONED if unspaced or not _words().isdisjoint(words) else ORDINARY if text else BLANK


def _suspects(column: Column) -> set[int]:
    """The rows whose text here is empty or has a word for a total. Digits are set aside first."""
    if column.joined is None:
        stems = [
            cell if isinstance(cell, str) else "1" * (cell is not None) for cell in column.cells
        ]
    else:
        stems = column.joined.translate(str.maketrans("023456789", "1" * 9)).split("\0")
    distinct = set(stems)
    if len(distinct) > 20_000:  # names in plenty: look only at how each begins
        heads = {word[:3] for word in _words()}
        distinct = {text for text in distinct if text.lstrip()[:3].lower() in heads or not text}
    odd = {text for text in distinct if _label(text.strip()) != ORDINARY}
    return {index for index, text in enumerate(stems) if text in odd} if odd else set()


def totals(
    table: Table, roles: Roles, out: set[int], settings: Settings, trusted: bool
) -> set[int]:
    main = next(roles[role] for role in ("p", "quantity", "piece_time", "rate") if role in roles)
    figures = [main, *(roles[role] for role in ("w", "d", "setup_time") if role in roles)]
    figures = [each for each in figures if each is main or not holds_dates(each)]
    labels = [each for each in table.columns if each not in figures]
    live = np.ones(len(table), bool)
    live[list(out)] = False
    if live.sum() < 2:
        return set()
    ends = np.flatnonzero(live)[[0, -1]].tolist()
    names = roles.get("names")
    suspects = set().union(*(_suspects(each) for each in {names, *labels[:1]} if each))
    if len(suspects) > len(table) / 2 + 1 or trusted:  # most rows have no name
        suspects = set()
    suspects |= set(range(max(len(table) - 6, 0), len(table)))
    formulas = table.origin.sums
    suspects |= {k for k, row in enumerate(main.rows if formulas else ()) if row in formulas}
    kept, found, begin = set(settings.use("keep_rows")), [], 0
    for index in sorted((suspects | set(ends)) - out):
        if main.rows[index] in kept:
            continue
        texts = [(x, text_of(x.cells[index])) for x in labels if _wordy(x, index)]
        named = bool(names and text_of(names.cells[index]))
        # Beside a job's own name, a customer called Total says little.
        label = min(
            (max(_label(text), MENTIONED * (named and x is not names)) for x, text in texts),
            default=ORDINARY,
        )
        label = BLANK if label == ORDINARY and names and not named else label
        live[index] = False
        spans = [slice(begin, index), slice(0, index)] if index != ends[0] else [slice(None)]
        adding, rows, *rest = max(_evidence(figures, live, x, index, settings) for x in spans)
        words = {word for _, text in texts for word in tokens(text[:80])}
        dated = not is_blank(roles["d"].cells[index])
        complete = dated and (trusted or (holds_dates(roles["d"]) and not adding))
        if not adding and words.isdisjoint(listed("words", "average")):
            rows = 0
        rows += bool(adding and label == NAMED and len(table) > 3)  # under a group of one
        verdict = _verdict(ORDINARY if complete else label, adding, rows, *rest)
        if not words.isdisjoint(listed("words", "summary")) and not complete:
            verdict = "total" if begin == index > 0 else verdict if dated else "unsure"
        if label == ORDINARY and index not in ends and words.isdisjoint(listed("words", "summary")):
            verdict = None
        if main.rows[index] in formulas or (verdict == "total" and not (complete and trusted)):
            found.append(index)
            begin = index + 1
            continue
        live[index] = True
        if verdict and not complete:
            row = [main.rows[index]]
            raise ValueError(
                f"{main.row(index)} looks like a row of totals. If it is, use "
                f"{settings.flag('skip_rows', row)}; if it is an order, "
                f"{settings.flag('keep_rows', row)}"
            )
    if not trusted and not kept:
        _refuse_group_heads(figures, roles, live, settings)
    if found:
        settings.notes.append(f"Left out as totals: row {some(main.rows[k] for k in found)}.")
    return set(found)


def _refuse_group_heads(
    figures: list[Column], roles: Roles, live: np.ndarray, settings: Settings
) -> None:
    """As in a pivot table: from first to last, a row is the sum of those that follow it."""
    rows = np.flatnonzero(live)
    values = [numbers_in(each, settings.decimal).values[rows] for each in figures[:2]]
    running, heads, place = np.cumsum(np.nan_to_num(values[0])), [], 0
    while place < len(rows) and values[0][place] > 0:
        wanted = running[place] + values[0][place]
        last = int(np.searchsorted(running, wanted - 1e-9 * wanted))
        if not place + 1 < last < len(rows) or running[last] > wanted + 1e-9 * wanted:
            return
        second = len(values) > 1 and np.isclose(
            values[1][place + 1 : last + 1].sum(), values[1][place]
        )
        if not second and not is_blank(roles["d"].cells[rows[place]]):
            return
        heads.append(figures[0].rows[rows[place]])
        place = last + 1
    if place == len(rows) and len(heads) > 1:
        raise ValueError(
            f"row {some(heads)} each add up the rows below them. If they are totals, use "
            f"{settings.flag('skip_rows', heads)}; if they are orders, "
            f"{settings.flag('keep_rows', heads[:1])}"
        )


def _wordy(column: Column, index: int) -> bool:
    return isinstance(cell := column.cells[index], str) and bool(re.search(r"[^\W\d]|∑", cell))


def _evidence(
    figures: list[Column], live: np.ndarray, span: slice, index: int, settings: Settings
) -> tuple[int, int, bool, bool]:
    """How many columns add up (0 if the first does not), and over how many rows; whether the row
    has no other figure; and whether its duration is too large or too absent for an order's."""
    adding, other, large = 0, False, False
    rows = int(live[span].sum())
    for place, column in enumerate(figures):
        values = numbers_in(column, settings.decimal).values
        own, above = values[index], values[span][live[span]]
        above = above[~np.isnan(above)]
        if not place:
            large = bool(np.isnan(own) or own >= above.max(initial=0))
        slack = 1e-9 * abs(own) if own % 1 == 0 and not (above % 1).any() else 0.005 * abs(own)
        if len(above) and own and abs(above.sum() - own) <= slack:
            adding += 1
        elif not place:
            mean = bool(len(above)) and abs(above.mean() - own) <= 0.051
            return 0, rows * mean, bool(np.isnan(own)), large
        else:
            other |= not np.isnan(own)
    return adding, rows, not other, large


def _verdict(label: int, adding: int, rows: int, nothing_else: bool, large: bool) -> str | None:
    """ "total", "unsure", or None for an order."""
    if not adding:  # `rows` is then 0 unless it is their mean
        if label == NAMED and (rows > 1 or nothing_else):
            return "total"
        if label == MENTIONED and nothing_else:
            return "total"
        return "unsure" if label == NAMED and (large or rows) else None
    if label == NAMED:
        return "total" if rows > 1 else "unsure"
    if label in (MENTIONED, BLANK) and rows > 1:
        return "total" if nothing_else or (adding > 1 and rows > 2) else "unsure"
    return "unsure" if rows > 2 and nothing_else else None
