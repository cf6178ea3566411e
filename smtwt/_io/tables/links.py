"""A cell that names other orders, each perhaps with a delay: "OP10+12h; OP11"."""

import csv
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..._base.checks import shown
from ..._words.measures import of_heading
from ..._words.vocabulary import alike
from ..cells.column import Column, text_of
from ..cells.numbers import is_blank, seconds_of
from ..settings import Settings
from .roles import MEANINGS

_WIDER = ";\n", ",", "|/&\uff0c\uff1b\u3001"  # separators, each tried with those before it
_AND = r"\s(?:and|und|et|y|e|en)\s"
FIGURE = r"-?(?:\d[\d.,]*|[.,]\d+)(?:e-\d+)?"


class Link(NamedTuple):
    name: str
    delay: str = ""  # as it is written


class Names:
    """Finds the rows that a cell names. `live` are those of the orders to plan."""

    def __init__(self, column: Column, live: Sequence[int], settings: Settings) -> None:
        named: dict[str, list[int]] = {}  # by name, exact and loose
        for row, name in enumerate(column.texts):
            for form in {name, "\0" + alike(name).lstrip("0")} if name else ():
                named.setdefault(form, []).append(row)
        is_live = set(live).__contains__
        self._rows = {form: [*filter(is_live, rows)] or rows[:1] for form, rows in named.items()}
        self._settings, self._numbered = settings, any(map(str.isdigit, column.texts))
        self._doubted = False

    def _find(self, name: str) -> list[int]:
        bare = re.sub(r"(?<=\d)FS$", "", name)  # finish to start, as project planners write it
        forms = name, "\0" + alike(name).lstrip("0"), bare, name.strip("'\"")
        return next(filter(None, map(self._rows.get, forms)), [])

    def in_cell(self, column: Column, row: int, role: str) -> list[tuple[int, str]]:
        """The rows, each with the text of its delay."""
        cell = column.cells[row]
        text = text_of(cell)
        if not self._find(text) and (is_blank(cell) or text in ("[]", "0")):
            return []
        if not self._find(text) and re.search(r"\d(FS ?[-+]|SS|FF|SF)", text):
            raise column.error(
                row,
                "has a lag or a kind of link that a plan cannot keep. A delay by the clock, from "
                "an order's end to the next one's start, is written as in OP10+12h",
            )
        links = self._reading(column, row)
        for name, _ in links:
            if len(self._find(name)) > 1:
                raise column.error(
                    row, f"is not clear, since several orders are named {shown(name)}"
                )
            if not self._find(name):
                raise self._unknown(name, column, row, role)
        return [(self._find(name)[0], delay) for name, delay in links]

    def _share_unknown(self, links: list[Link]) -> float:
        return sum(not self._find(each.name) for each in links) / len(links)

    def _reading(self, column: Column, row: int) -> list[Link]:
        """A plus is part of a name if it can be. Or else it joins names, or else adds a delay."""
        text, heading = column.texts[row], column.heading
        announced = self._settings.is_plan or "+" in heading or bool(of_heading(heading).unit)
        plain = (list(map(Link, names)) for names in _cuts(text, at_plus=not announced))
        best = min(plain, key=self._share_unknown)
        if "+" not in text:
            return best
        if not self._share_unknown(best):
            if any(each.name.isdigit() for each in best[1:]) and not announced:
                self._settings.notes.append(
                    f"In {heading!r}, a plus before an order's number is taken for 'and'."
                )
            return best
        delayed = [list(map(self._link, names)) for names in _cuts(text, at_plus=False)]
        whole = {tuple(each) for each in delayed if not self._share_unknown(each)}
        if len(whole) > 1:
            raise column.error(row, "can be read in two ways. Separate its orders by ';'")
        best = min(*delayed, best, key=self._share_unknown)
        bare = [each.delay for each in best if each.delay.isdigit()]
        if whole and bare and self._numbered and not (announced or self._doubted):
            self._doubted = True
            cause = f"is taken to have a delay of {bare[0]}, which may be meant as an order"
            self._settings.doubts.append(
                f"In {column.error(row, cause)}. To confirm it, write a delay with its unit, or "
                f"head the column {heading + ' + delay'!r}."
            )
        return best

    def _link(self, text: str) -> Link:
        name, _, delay = map(str.strip, text.rpartition("+"))
        return (
            Link(name, delay) if name and _is_delay(delay) and not self._find(text) else Link(text)
        )

    def _unknown(self, name: str, column: Column, row: int, role: str) -> ValueError:
        cell, text = column.cells[row], column.texts[row]
        what = "is no order's name"
        if name != text:
            what = f"has {shown(name)}, which {what}"
        if "+" in text:
            what += ". A delay is written as in OP10+12h"
        if isinstance(cell, float) and not cell.is_integer():
            what += ". If it is two that were taken for a number, separate them by ';'"
        return column.error(
            row,
            f"{what}. If that order is done, take it out of the cell. If these are no "
            f"{MEANINGS[role]}, use {self._settings.column(role, None)}",
        )


def _is_delay(text: str) -> bool:
    """Even a negative one, which is refused later for what it is."""
    size = re.sub(f"^{FIGURE}(?= ?[^\\W\\d])", "1", text)
    return bool(re.fullmatch(FIGURE, text)) or not math.isnan(seconds_of(size))


def _cuts(text: str, at_plus: bool) -> list[list[str]]:
    """Ways to cut a cell into names, from the coarsest."""
    inner = text[1:-1] if text[0] + text[-1] in ("[]", "()") else text
    ways = [[text]]
    if '"' in inner and len(inner) < 100_000:
        line = re.sub(r"[\r\n]", " ", inner)
        ways += [next(csv.reader([line], delimiter=x, skipinitialspace=True)) for x in ";,"]
    wider = *_WIDER[:2], _WIDER[2] + "+" * at_plus
    patterns = [f"[{''.join(wider[: k + 1])}]" for k in range(len(wider))]
    patterns += [f"{patterns[1]}|{_AND}", f"{patterns[2]}|{_AND}", rf"{patterns[1]}|\s"]
    ways += [re.split(pattern, inner) for pattern in patterns]
    ways = [list(filter(None, map(str.strip, names))) for names in ways]
    return [names for names in ways if names]
