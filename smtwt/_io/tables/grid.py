"""Finds the table in a grid of cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import compress, zip_longest
from typing import Any

from ..._base.checks import PastLimit
from ..._data.infeasible import Infeasible
from ..._words.headings import tokens
from ..._words.measures import Measure, of_words
from ..cells.column import Column, text_of
from ..cells.numbers import is_blank

HEADER_WITHIN = 100  # rows
MOST_ROWS = 5_000_000
MOST_BLANKS = 30_000_000  # cells, beyond ten for each that is filled


@contextmanager
def within(place: object) -> Iterator[None]:
    """Say where an error happened."""
    try:
        yield
    except ValueError as error:
        message = f"{place}: {error}" if place else str(error)
        if isinstance(error, Infeasible):
            raise Infeasible(message, error.proved, error.result, error.jobs) from None
        raise ValueError(message) from None


@dataclass
class Origin:
    """What is known of the cells beyond their values. Rows go by their numbers."""

    name: str = ""  # of the sheet
    separator: str = ""
    is_json: bool = False
    is_frame: bool = False
    visible: bool = True
    hidden: set[int] = field(default_factory=set)
    sums: set[int] = field(default_factory=set)  # with a formula that adds up its own column
    struck: set[int] = field(default_factory=set)
    short: set[int] = field(default_factory=set)  # with fewer cells than the header
    merged: dict[int, set[int]] = field(default_factory=dict)  # by column: filled from above


@dataclass
class Grid:
    """The rows that are not blank, column by column."""

    columns: Sequence[Sequence[Any]]
    numbers: Sequence[int]
    origin: Origin
    widths: Sequence[int] | None = None  # of the rows of a text, where they differ

    @classmethod
    def of_rows(cls, rows: list[Sequence[Any]], numbers: Sequence[int], origin: Origin) -> "Grid":
        widths = list(map(len, rows))
        check_area(max(widths, default=0) * len(rows), sum(widths))
        columns = list(zip_longest(*rows, fillvalue=""))
        return cls(columns, numbers, origin, widths if len(set(widths)) > 1 else None)

    def top(self) -> list[list[str]]:
        heads = (map(text_of, column[:HEADER_WITHIN]) for column in self.columns[:1000])
        return list(map(list, zip(*heads, strict=True)))

    def left(self) -> list[list[str]]:
        return [list(map(text_of, column[:HEADER_WITHIN])) for column in self.columns[:3]]


def check_area(area: int, filled: int) -> None:
    if area > MOST_BLANKS + 10 * filled:
        raise PastLimit(
            f"its cells are scattered over more than the limit of {MOST_BLANKS:,} empty ones"
        )


@dataclass
class Table:
    columns: list[Column]
    origin: Origin = field(default_factory=Origin)
    titles: tuple[str, ...] = ()  # the rows above the header
    merged: dict[str, set[int]] = field(default_factory=dict)  # by heading

    def __post_init__(self) -> None:
        self.columns = [each.unmarked() for each in self.columns]

    @property
    def header(self) -> list[str]:
        return [column.heading for column in self.columns]

    def __len__(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def without(self, indices: Iterable[int]) -> "Table":
        kept = [True] * len(self)
        for index in indices:
            kept[index] = False
        rows = list(compress(self.columns[0].rows, kept))
        return replace(self, columns=[column.where(kept, rows) for column in self.columns])


def find_table(grid: Grid, merit: Callable[[list[str]], int], enough: int = 0) -> Table:
    """The header is the first of the top rows that has the highest merit.

    If none has `enough`, one of the first columns may be the header of a transposed table.
    """
    if not grid.numbers:
        raise ValueError("there is no table in it")
    headers = grid.top()
    merits = list(map(merit, headers))
    if max(merits) < enough:
        best = headers[merits.index(max(merits))]
        # A line with a heading and then figures is a row of a transposed table, and no header.
        needed = max(*merits, 2) if 2 * sum(map(_is_figure, best)) >= _filled(best) else enough
        for place, side in enumerate(grid.left()):
            if merit(side) >= needed:
                return _transposed(grid, place)
    skipped = max(
        range(len(headers)), key=lambda k: (merits[k], merits[k] < enough and _filled(headers[k]))
    )
    if 0 < merits[skipped] < enough or (merits[skipped] and not enough):
        skipped = merits.index(max(merits))
    header = [text_of(column[skipped]) for column in grid.columns]
    first = skipped + 1
    if first < len(headers) and (joined := with_units(header, headers[first])):
        header, first = joined, first + 1
    if grid.widths is not None:
        _check_widths(grid, skipped)
    table = headed(grid, header, first)
    table.titles = tuple(" ".join(filter(None, row)) for row in headers[:skipped])
    return table


def headed(grid: Grid, header: Sequence[str], first: int = 0) -> Table:
    numbers = grid.numbers[first:]
    columns = [
        Column(h, cells[first:], numbers) for h, cells in zip(header, grid.columns, strict=True)
    ]
    merged = {header[place]: rows for place, rows in grid.origin.merged.items()}
    columns = [each for each in columns if each.heading or each.sample]
    return Table(columns, grid.origin, (), merged)


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _is_figure(text: str) -> bool:
    return text.lstrip("-+.,")[:1].isdigit()


def with_units(header: list[str], row: list[str]) -> list[str] | None:
    """The header with the units of the row below it, if that is a row of units."""
    if not _are_units(units := list(map(_unit_text, row))):
        return None
    pairs = zip_longest(header, units, fillvalue="")
    return [f"{name} ({unit})" if unit else name for name, unit in pairs]


def _unit_text(cell: str) -> str:
    """Without its brackets. A dash, a rule or n/a stands for no unit."""
    text = cell.strip("()[]")
    return "" if is_blank(text.strip("_=/ ")) else text


def _are_units(row: list[str]) -> bool:
    """A second row of the header, such as "h", "EUR/h" and "h", or no more than dashes."""
    if not (cells := list(filter(None, row))):
        return True
    if any(letter.isdigit() for cell in cells for letter in cell):
        return False
    words = (tokens(cell[:50]) for cell in cells)
    measures = [of_words(each) for each in words if each not in ([], ["date"])]  # [] as for "$"
    known = [each for each in measures if each != Measure() and (each.grave or not each.strange)]
    return any(each.unit or each.grave for each in known) and 2 * len(known) > len(measures)


def _check_widths(grid: Grid, header: int) -> None:
    width = grid.widths[header] if grid.widths else 0
    sizes = zip(grid.numbers, grid.widths or (), strict=True)
    grid.origin.short = {number for number, size in sizes if size < width}
    for column in grid.columns[width:]:
        for index in range(header + 1, len(column)):
            if text_of(column[index]) and grid.widths:
                raise ValueError(
                    f"row {grid.numbers[index]} has {grid.widths[index]} cells, but the header has "
                    f"{width}. Does a cell hold a {grid.origin.separator!r} without quotes?"
                )


def _transposed(grid: Grid, place: int) -> Table:
    lines = [
        (number, column)
        for number, column in enumerate(grid.columns[place + 1 :], place + 2)
        if any(map(text_of, column))
    ]
    numbers, rows = [number for number, _ in lines], zip(*(each for _, each in lines), strict=True)
    columns = [
        Column(text_of(heading), cells, numbers, across=True)
        for heading, cells in zip(grid.columns[place], rows, strict=False)
    ]
    origin = replace(grid.origin, hidden=set(), struck=set(), sums=set(), merged={})
    titles = tuple(each.heading for each in columns if not each.sample)
    return Table([each for each in columns if each.sample], origin, titles)
