"""Finds the table in a grid, and knows where each of its cells came from."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from ..._base.checks import shown

HEADER_WITHIN = 100  # rows


class Grid(NamedTuple):
    rows: list[Sequence[Any]]
    name: str = ""  # of the sheet
    separator: str = ""


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else str(cell).strip()


class Column(NamedTuple):
    heading: str
    cells: Sequence[Any]
    rows: Sequence[int]  # their numbers, as the user sees them

    def error(self, index: int, cause: str) -> ValueError:
        found = text_of(self.cells[index])
        problem = f"{shown(found)} {cause}" if found else "the cell is empty"
        return ValueError(f"row {self.rows[index]}, column {self.heading!r}: {problem}")

    @property
    def is_text(self) -> bool:
        return set(map(type, self.cells)) == {str}

    def texts(self) -> list[str]:
        return list(map(str.strip if self.is_text else text_of, self.cells))


def shapes(joined: str) -> list[str]:
    """Cells joined by NUL, with 1 for every digit but 0. A column has few, which read alike."""
    return joined.translate(str.maketrans("23456789", "11111111")).split("\0")


class Table(NamedTuple):
    columns: list[Column]
    titles: tuple[str, ...] = ()  # the rows above the header that are not blank
    separator: str = ""

    @property
    def header(self) -> list[str]:
        return [column.heading for column in self.columns]


def find_table(grid: Grid, merit: Callable[[list[str]], int]) -> Table:
    """The header is the first of the top rows that has the highest merit."""
    if grid.separator:  # all cells are text
        filled = [index for index, row in enumerate(grid.rows) if "".join(row).strip()]
    else:
        filled = [index for index, row in enumerate(grid.rows) if any(map(text_of, row))]
    if not filled:
        raise ValueError("there is no table in it")
    headers = [list(map(text_of, grid.rows[index])) for index in filled[:HEADER_WITHIN]]
    skipped = max(
        range(len(headers)),
        key=lambda k: (merit(headers[k]), merit(headers[k]) == 0 and sum(map(bool, headers[k]))),
    )
    header, numbers = headers[skipped], [index + 1 for index in filled[skipped + 1 :]]
    rows, width = [grid.rows[number - 1] for number in numbers], len(header)
    if set(map(len, rows)) - {width}:
        for number, row in zip(numbers, rows, strict=True):
            if any(map(text_of, row[width:])):
                raise ValueError(
                    f"row {number} has {len(row)} cells, but the header has {width}. "
                    f"Does a cell hold a {grid.separator!r} without quotes?"
                )
        rows = [(*row[:width], *[""] * (width - len(row))) for row in rows]
    columns = [
        Column(heading, list(map(itemgetter(place), rows)), numbers)
        for place, heading in enumerate(header)
    ]
    used = [column for column in columns if column.heading or any(map(text_of, column.cells))]
    return Table(used, tuple(" ".join(row).strip() for row in headers[:skipped]), grid.separator)
