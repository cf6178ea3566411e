"""DataFrames of pandas and polars."""

from datetime import datetime, time
from typing import Any

from .._base.checks import shown
from .._data.problem import Problem
from .settings import Settings
from .tables.orders import to_problem
from .tables.table import Column, Table, text_of


def from_frame(frame: Any, options: dict[str, Any]) -> Problem:
    settings, setups = Settings.of(options), None
    if settings.setups is not None:
        setups = "setups", _table(settings.setups, labelled=True)
    return to_problem(_table(frame), settings, setups)


def _table(frame: Any, labelled: bool = False) -> Table:
    """Rows count from 0. An index is a column if it has a name, holds text or labels a matrix."""
    if hasattr(frame, "get_columns"):
        series = [(each.name, each.to_list()) for each in frame.get_columns()]
    elif hasattr(frame, "iloc") and hasattr(frame, "columns"):
        series = [(name, _cells(each)) for name, each in frame.items()]
        matrix = labelled and set(frame.columns) <= set(frame.index)
        if matrix or frame.index.name is not None or frame.index.inferred_type == "string":
            series.insert(0, (frame.index.name or "task", frame.index.tolist()))
    else:
        raise TypeError(f"expected a DataFrame of pandas or polars, got {shown(frame)}")
    return Table([Column(text_of(name), _days(cells), range(len(cells))) for name, cells in series])


def _cells(series: Any) -> list[Any]:
    pairs = zip(series.tolist(), series.isna().tolist(), strict=True)
    return [None if missing else cell for cell, missing in pairs]


def _days(cells: list[Any]) -> list[Any]:
    """pandas has no type for a date alone, so a column of midnights is taken for one."""
    if all(isinstance(cell, datetime) and cell.timetz() == time() for cell in cells):
        return [cell.date() for cell in cells]
    return cells
