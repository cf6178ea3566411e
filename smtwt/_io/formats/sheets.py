"""Gathers a sheet's cells as they are read. Memory goes by the cells, not by how far they lie."""

from bisect import bisect_left, bisect_right
from typing import Any

from ..._base.checks import PastLimit
from ..tables.grid import MOST_ROWS, Grid, Origin, check_area


class Sheet:
    def __init__(self, name: str, visible: bool) -> None:
        self.origin = Origin(name, visible=visible)
        self.columns: dict[int, list[Any]] = {}  # by place, from 0
        self.numbers: list[int] = []
        self._filled = 0
        self._merges: list[tuple[int, int, int]] = []

    def add(self, number: int, cells: dict[int, Any]) -> None:
        """A row with its cells that are not blank."""
        if not cells:
            return
        count, columns = len(self.numbers), self.columns
        self._filled += len(cells)
        if count > MOST_ROWS:
            raise PastLimit(f"a sheet has more than the limit of {MOST_ROWS:,} rows")
        for place, cell in cells.items():
            column = columns.get(place)
            if column is None or len(column) < count:
                column = columns.setdefault(place, [])
                check_area(len(columns) * count, self._filled)
                column += [""] * (count - len(column))
            column.append(cell)
        self.numbers.append(number)

    def merge(self, place: int, first: int, last: int) -> None:
        """The cell in the first of these rows holds for them all."""
        if first < last:
            self._merges.append((place, first, last))

    def grid(self) -> Grid:
        check_area(len(self.columns) * len(self.numbers), self._filled)
        places = {place: index for index, place in enumerate(sorted(self.columns))}
        for column in self.columns.values():
            column += [""] * (len(self.numbers) - len(column))
        reached: dict[int, int] = {}  # merged cells never overlap
        for place, first, last in sorted(self._merges):
            low, high = bisect_left(self.numbers, first), bisect_right(self.numbers, last)
            if (
                place in places
                and reached.get(place, 0) <= low < high
                and self.numbers[low] == first
            ):
                cells, reached[place] = self.columns[place], high
                cells[low + 1 : high] = [cells[low]] * (high - low - 1)
                self.origin.merged.setdefault(places[place], set()).update(
                    self.numbers[low + 1 : high]
                )
        return Grid([self.columns[place] for place in places], self.numbers, self.origin)
