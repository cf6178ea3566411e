"""What the cells of a sheet mean. The readers of xlsx and ods only say what each one holds."""

import re
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from ..cells.column import Uncalculated
from ..tables.grid import Grid
from .number_formats import ORIGIN, PLAIN, NumberFormat, iso_days, number_format
from .sheets import Sheet

_SUM = re.compile(r"\+?(?:SUM|AVERAGE|SUBTOTAL)\((?:\d+,)?\$?([A-Z]+)\$?(\d+):\$?\1\$?(\d+)\)")


class Style(NamedTuple):
    format: NumberFormat = PLAIN
    struck: bool = False


class IsoTime(str):
    """A date, a time or a duration, as the file spells it."""


# Its place in the row, from 0; its value, or None; its style; and its formula, in Excel's syntax.
Cell = tuple[int, float | bool | str | None, Style, str | None]


@lru_cache(4096)
def place_of(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"{letters[:9]!r} is no column")
    return sum(26**power * (ord(letter) - 64) for power, letter in enumerate(letters[::-1])) - 1


class StyledSheet(Sheet):
    """With `stale`, the workbook asks to be calculated on loading.

    Programs that cannot calculate save it so, with 0 for every formula.
    """

    def __init__(
        self, name: str, visible: bool, origin: datetime = ORIGIN, stale: bool = False
    ) -> None:
        super().__init__(name, visible)
        self._first_day, self._stale = origin, stale
        self._zeros: dict[int, dict[int, str] | None] = {}  # by column, while no formula has more

    def add_row(self, number: int, cells: Iterable[Cell], hidden: bool) -> None:
        values, struck = {}, 0
        for place, held, style, formula in cells:
            value: Any = held
            if type(held) is float and style.format is not PLAIN:
                value = style.format.read(held, self._first_day)
            elif isinstance(held, IsoTime):
                days, implied = iso_days(held, self._first_day)
                shown = style.format if style.format.shows else number_format(implied)
                value = shown.read(days, self._first_day)
            if formula is not None:
                self._note_formula(number, place, formula, held)
                value = Uncalculated("=" + formula) if held is None else value
            if value is not None and (not isinstance(value, str) or value.strip()):
                values[place] = value
                struck += style.struck
        self.add(number, values)
        if values and hidden:
            self.origin.hidden.add(number)
        if 2 * struck > len(values):
            self.origin.struck.add(number)

    def _note_formula(self, number: int, place: int, formula: str, value: object) -> None:
        total = _SUM.fullmatch(formula)
        if total and len(total[1]) < 4 and place_of(total[1]) == place and total[2] != total[3]:
            self.origin.sums.add(number)
        zeros = self._zeros.setdefault(place, {})
        if self._stale and value is not None and zeros is not None:
            zeros[len(self.numbers)] = "=" + formula
            self._zeros[place] = zeros if type(value) is float and value == 0 else None

    def grid(self) -> Grid:
        for place, formulas in self._zeros.items():
            for index, formula in (formulas or {}).items():
                self.columns[place][index] = Uncalculated(formula)
        return super().grid()
