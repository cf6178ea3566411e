"""A column of cells, which knows where each came from."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import Any

from ..._base.checks import shown

DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2015\u2212\uff0d"
_MARK = re.compile(r"^'(?=\s*[-+=@])")


class Uncalculated(str):
    """A formula that was saved without its value."""


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else str(cell).strip()


def shapes(joined: str) -> list[str]:
    """Cells joined by NUL, with 1 for every digit but 0. A column has few, which read alike."""
    return joined.translate(str.maketrans("23456789", "11111111")).split("\0")


class Column:
    def __init__(
        self, heading: str, cells: Sequence[Any], rows: Sequence[int], across: bool = False
    ) -> None:
        self.heading, self.cells = heading, cells
        self.rows = rows  # their numbers, as the user sees them
        self.across = across  # the table is transposed, so that each of them is a column
        self.parsed: dict[Any, Any] = {}  # what has been made of the cells so far

    def holding(self, cells: Sequence[Any]) -> "Column":
        return Column(self.heading, cells, self.rows, self.across)

    def of_parts(self, parts: Sequence[Any], indices: Sequence[int]) -> "Column":
        """Of the values that stand within its cells, each from the cell with that index."""
        return Column(self.heading, parts, [self.rows[index] for index in indices], self.across)

    def unmarked(self) -> "Column":
        """Without a spreadsheet's own mark for text, which `write` adds too."""
        text = self.joined or "".join(cell for cell in self.cells if type(cell) is str)
        if "'" not in text and "'" not in self.heading:
            return self
        cells = [_MARK.sub("", cell) if type(cell) is str else cell for cell in self.cells]
        return Column(_MARK.sub("", self.heading), cells, self.rows, self.across)

    def where(self, kept: Sequence[bool], rows: Sequence[int]) -> "Column":
        return Column(self.heading, list(compress(self.cells, kept)), rows, self.across)

    def row(self, index: int) -> str:
        return f"{'column' if self.across else 'row'} {self.rows[index]}"

    def error(self, index: int, cause: str) -> ValueError:
        cell = self.cells[index]
        if isinstance(cell, Uncalculated):
            cause = "is a formula that was never calculated. Recalculate and save the workbook"
        problem = f"{shown(text_of(cell))} {cause}" if text_of(cell) else "the cell is empty"
        kind = "row" if self.across else "column"
        return ValueError(f"{self.row(index)}, {kind} {self.heading!r}: {problem}")

    @cached_property
    def joined(self) -> str | None:
        """The cells joined by NUL, if all are text."""
        try:
            return "\0".join(self.cells)
        except TypeError:
            return None

    @cached_property
    def is_digits(self) -> bool:
        """Whether the cells are text with nothing but digits: the commonest case by far."""
        text = self.joined
        return bool(text and text.isascii() and not text.encode().translate(None, b"0123456789\0"))

    @cached_property
    def texts(self) -> list[str]:
        return list(map(text_of if self.joined is None else str.strip, self.cells))

    @cached_property
    def distinct(self) -> list[str]:
        """The texts that are not empty, each once."""
        return list(filter(None, dict.fromkeys(self.texts)))

    @cached_property
    def sample(self) -> list[Any]:
        """The first cells that are not empty."""
        found = []
        for cell in filter(lambda each: each is not None and each != "", self.cells):
            found += [cell] if text_of(cell) else []
            if len(found) == 30:
                break
        return found
