"""Reads problems from a file, whose format is recognised by its content."""

import os
import re
from typing import Any

from .._base.checks import shown, unknown, whole
from .._data.problem import Problem
from .._data.result import Result
from .files import FilePath, load
from .formats import documents
from .formats.benchmarks import read_benchmark
from .formats.text import decode, text_grid
from .formats.workbooks import is_workbook, sheets
from .settings import Settings, flag_for
from .tables.headings import key
from .tables.orders import header_merit, order_table, to_problem, within
from .tables.setups import setup_table
from .tables.table import HEADER_WITHIN, Grid, Table, text_of


def read(path: FilePath, *, instance: int | None = None, **options: Any) -> Problem:
    """Read a problem from CSV, TSV, xlsx, ods, JSON or a benchmark file.

    The problem's `notes` say which column was taken for what, and what else was inferred.

    Parameters
    ----------
    instance : int, optional
        Which problem of a file that holds several, counted from 1 as the literature does.
    columns : dict, optional
        The heading for "p", "w", "d", "release", "earliness_weight", "family" or "names", where it
        is not a usual one. None means that there is no such column.
    sheet : str, optional
        The sheet with the orders.
    setups : path or str, optional
        A file or a sheet of setup times. By default a sheet named Setups or Changeovers.
    start : datetime or str, optional
        When the machine is free. Needed if the file has dates.
    unit : {"seconds", "minutes", "hours", "days", "weeks"}, optional
        Of durations and weights.
    decimal : {".", ","}, optional
    date_order : {"dmy", "mdy", "ymd"}, optional
    charset : str, optional
        These three settle what the file leaves ambiguous.
    jobs : int, optional
        The size of the instances in an OR-Library file that does not hold the usual 125.
    h : float, optional
        For a common-due-date file: the due date as a share of the total duration.
    """
    problems = _instances(path, Settings.of(options))
    if instance is None and len(problems) > 1:
        raise ValueError(
            f"{path} holds {len(problems)} problems. Choose one with {flag_for('instance', '1')}"
        )
    variants = problems[
        whole("instance", 1 if instance is None else instance, 1, len(problems)) - 1
    ]
    if len(variants) > 1:
        share = flag_for("h", "0.2")
        raise ValueError(f"{path} has no due date. Give its share of the total duration: {share}")
    return variants[0]


def read_all(path: FilePath, **options: Any) -> list[Problem]:
    """Read every problem in a file, with the options of `read`.

    Without `h`, each common-due-date instance comes four times: for 0.2, 0.4, 0.6 and 0.8.
    """
    return [each for variants in _instances(path, Settings.of(options)) for each in variants]


def read_result(path: FilePath) -> Result:
    """Read a result that `write` saved as JSON."""
    with within(path):
        content = documents.parse(decode(load(path), Settings()))
        result = documents.restore(content) if documents.is_ours(content) else None
        if not isinstance(result, Result):
            raise ValueError("it holds no result")
        return result


def _instances(path: FilePath, settings: Settings) -> list[list[Problem]]:
    with within(path):
        data = load(path)
        if is_workbook(data):
            return [[_from_workbook(sheets(data), settings)]]
        text = decode(data, settings)
        if re.match(r'\s*(\{\s*["}]|\[\s*[]{[\d"])', text):
            content = documents.parse(text)
            if not documents.is_ours(content):
                return [[to_problem(documents.table_of(content), settings, _setups(settings))]]
            item = documents.restore(content)
            problems = [[item if isinstance(item, Problem) else item.problem]]
        else:
            headed = (
                re.search("[a-df-zA-DF-Z]", text[:2000]) and "Problem Instance" not in text[:99]
            )
            problems = [] if headed else read_benchmark(text, settings.jobs, settings.h)
        if not problems:
            table = order_table(text_grid(text), settings)
            return [[to_problem(table, settings, _setups(settings))]]
        for name in "columns", "setups", "start", "unit":
            if getattr(settings, name):
                raise ValueError(f"{name} applies to order lists, and this file is not one")
        return problems


def _is_for_setups(grid: Grid) -> bool:
    return key(grid.name).startswith(("setup", "changeover"))


def _from_workbook(grids: list[Grid], settings: Settings) -> Problem:
    def has_orders(grid: Grid) -> bool:
        top = (list(map(text_of, row)) for row in grid.rows[:HEADER_WITHIN])
        return any(header_merit(row, settings) >= 4 for row in top)

    named = {grid.name: grid for grid in grids}
    if settings.sheet is not None and settings.sheet not in named:
        raise ValueError(unknown("sheet", settings.sheet, named))
    found = [named[settings.sheet]] if settings.sheet else list(filter(has_orders, grids))
    if len(found) > 1:
        raise ValueError(
            f"the sheets {[grid.name for grid in found]} all hold orders. "
            f"Choose with {flag_for('sheet', found[0].name)}"
        )
    orders = next(iter(found + [grid for grid in grids if grid.rows]), Grid([]))
    others = [grid for grid in grids if grid is not orders and grid.rows]
    if settings.setups is None:
        settings.setups = next((grid.name for grid in others if _is_for_setups(grid)), None)
    if isinstance(settings.setups, str) and settings.setups in named:
        with within(place := f"sheet {settings.setups!r}"):
            setups: tuple[str, Table] | None = place, setup_table(named[settings.setups])
    else:
        setups = _setups(settings)
    if unread := [grid.name for grid in others if grid.name != settings.setups]:
        settings.notes.append(f"Orders are from the sheet {orders.name!r}. Not read: {unread}.")
    with within(f"sheet {orders.name!r}"):
        return to_problem(order_table(orders, settings), settings, setups)


def _setups(settings: Settings) -> tuple[str, Table] | None:
    if settings.setups is None:
        return None
    if not isinstance(settings.setups, str | os.PathLike):
        raise TypeError(f"setups must be a path or a sheet's name, got {shown(settings.setups)}")
    with within(place := str(settings.setups)):
        data = load(settings.setups)
        if not is_workbook(data):
            return place, setup_table(text_grid(decode(data, settings)))
        grids = [grid for grid in sheets(data) if grid.rows]
        return place, setup_table(max(grids, key=_is_for_setups, default=Grid([])))
