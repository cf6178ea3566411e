"""DataFrames of pandas and polars."""

from collections.abc import Hashable
from typing import Any

from ..._base.checks import shown
from ..._base.fractions import widened
from ..._words.headings import role_of
from ..cells.column import Column, text_of
from ..tables.grid import Origin, Table


def frame_table(frame: Any, labelled: bool = False) -> Table:
    """Rows count from 0. With `labelled`, it may be a matrix whose index labels its rows."""
    if not hasattr(frame, "get_columns") and not (hasattr(frame, "iloc") and frame.ndim == 2):
        raise TypeError(f"expected a DataFrame of pandas or polars, got {shown(frame)}")
    rows = range(len(frame))
    if hasattr(frame, "get_columns"):
        columns = [Column(each.name, _cells(each), rows) for each in frame.get_columns()]
        return Table(columns, Origin(is_frame=True))
    columns = [Column(_label(name, " "), _cells(each), rows) for name, each in frame.items()]
    index = frame.index
    if any(name is not None for name in index.names):
        for level in reversed(range(index.nlevels)):
            name = text_of(index.names[level]) or f"index {level}"
            columns.insert(0, Column(name, _cells(index.get_level_values(level)), rows))
    elif labelled and set(frame.columns) <= set(index):
        columns.insert(0, Column("", index.tolist(), rows))
    elif index.nlevels > 1 or index.inferred_type == "string":
        columns = with_index(columns, [_label(each, " / ") for each in index], True)
    elif not labelled and index.tolist() != list(rows):
        columns = with_index(columns, index.tolist(), False)
    return Table(columns, Origin(is_frame=True))


def with_index(columns: list[Column], labels: list[Any], as_names: bool) -> list[Column]:
    """Labels without a heading name the jobs, unless a column does. Others are only carried."""
    named = any(role_of(each.heading) == "names" for each in columns)
    heading = "index" if not as_names else "task" if named else "job"
    return [Column(heading, labels, columns[0].rows if columns else ()), *columns]


def _label(label: Any, joint: str) -> str:
    return (
        joint.join(filter(None, map(text_of, label)))
        if isinstance(label, tuple)
        else text_of(label)
    )


def _cells(series: Any) -> list[Any]:
    if str(series.dtype).lower().startswith(("float32", "float16")):
        values = series.to_numpy()
        values = (
            values if values.dtype.kind == "f" else series.to_numpy("f4", na_value=float("nan"))
        )
        cells = widened(values).tolist()
    else:
        cells = series.to_list()
    absent = series.isna().tolist() if hasattr(series, "isna") else [x != x for x in cells]
    return [
        None if missing is True else cell if isinstance(cell, Hashable) else str(cell)
        for cell, missing in zip(cells, absent, strict=True)
    ]
