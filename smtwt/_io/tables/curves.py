"""A column of cost curves. A cell has points of a completion and its cost: "8=0; 16=100"."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.base.types import Floats
from ..._data.curves import MOST_POINTS, checked_curves
from ..._data.fields import CURVE_COSTS, CURVE_TIMES
from ..._data.infeasible import Words
from ..cells.column import Column
from ..cells.numbers import is_blank, with_own_decimal
from ..settings import Settings

_PAIR = re.compile(r"[\[(]([^][(),]+),([^][(),]+)[\])]")  # of a list in JSON or in a frame


def is_curve(text: str) -> bool:
    return "=" in text or bool(_PAIR.search(text))


def _points(text: str) -> list[list[str]]:
    if text[0] + text[-1] in ("[]", "()") and not _PAIR.sub("", text[1:-1]).strip(", \n"):
        return [[each.strip(" '\"") for each in pair] for pair in _PAIR.findall(text[1:-1])]
    points = filter(str.strip, re.split("[;|\n\uff1b]", text))
    return [list(map(str.strip, point.split("="))) for point in points]


class Points:
    """Those of all curves. `times` and `costs` are columns with a cell for each."""

    def __init__(self, column: Column, settings: Settings) -> None:
        self._column, cells, counts = column, list[str](), []
        for index, text in enumerate(column.texts):
            points = [] if is_blank(text) else _points(text)
            if len(points) > MOST_POINTS:
                raise column.error(index, f"passes the limit of {MOST_POINTS:,} points")
            for point in points:
                if len(point) != 2 or "" in point:
                    raise column.error(
                        index, "must be points of a completion and its cost, such as '8=0; 16=100'"
                    )
                cells += point
            counts.append(len(points))
        self._counts = np.array(counts, np.intp)
        self._owners = np.repeat(np.arange(len(counts)), self._counts).tolist()
        self.times, self.costs = (
            with_own_decimal(column.of_parts(cells[k::2], self._owners), settings) for k in (0, 1)
        )

    def curves(self, times: Floats, costs: Floats) -> list[NDArray[Any]]:
        """By order, from the points' values. A fault is told by its row."""
        values, count = {CURVE_TIMES: times, CURVE_COSTS: costs}, len(self._counts)
        try:
            first = checked_curves(values, self._counts, count, Words(None, None, None))[1]
        except ValueError as error:
            if not (found := re.match(r"cost_curve\[(\d+)\]\[(\d+)\].*\): (.*)", str(error))):
                raise
            cause = f"is wrong at point {int(found[2]) + 1}: {found[3]}"
            raise self._column.error(int(found[1]), cause) from None
        return np.split(np.column_stack((times, costs)), first[1:-1])[:count]
