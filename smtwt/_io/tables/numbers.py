"""Numbers and durations as people write them."""

import math
import re
from collections.abc import Iterable
from datetime import time, timedelta
from typing import Any

import numpy as np

from ..._base.checks import as_float, is_number
from ..._base.clock import SECONDS, UNITS
from ..._core.base.types import Floats
from ..settings import Settings, flag_for
from .table import Column, shapes, text_of

_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_CLOCK = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_PART = re.compile(r"([\d.,]+) ?([a-z]+) ?")
_CURRENCY = re.compile(r"^(?:[$€£¥]|EUR|USD|GBP|CHF) ?| ?(?:[$€£¥]|EUR|USD|GBP|CHF)$")
_SPACES = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x2212: "-", 0x2019: "'", 0x200B: None}


def _tidy(text: str) -> str:
    return _CURRENCY.sub("", text.translate(_SPACES).strip())


def settle_decimal(columns: Iterable[Column], separator: str, settings: Settings) -> None:
    """Find the decimal mark from the numbers that can be read in one way only."""
    marks: dict[str, tuple[Column, int]] = {}
    doubtful: dict[str, tuple[Column, int]] = {}
    for column in columns if settings.decimal is None else ():
        texts = column.cells
        if not column.is_text:
            texts = [cell if isinstance(cell, str) else "" for cell in texts]
        joined = "\0".join(texts)
        texts = shapes(joined) if "," in joined or "." in joined else []
        for text in dict.fromkeys(texts):
            found = re.fullmatch(r"([-+]?[\d' ]*[.,][\d.,]*?\d)(?: ?[a-zA-Z]+)?", _tidy(text))
            if found is None:
                continue
            last = re.findall("[.,]", found[1])[-1]
            if _EITHER_WAY.fullmatch(found[1]):
                kind, mark = doubtful, last
            elif found[1].count(last) == 1:
                kind, mark = marks, last
            elif re.fullmatch(r"[-+]?\d{1,3}([.,]\d{3})+", found[1]):
                kind, mark = marks, "," if last == "." else "."
            else:
                continue  # a date
            if mark not in kind:
                kind[mark] = column, texts.index(text)
    if len(marks) == 2:
        column, index = marks[","]
        raise column.error(index, "has a decimal comma, but other numbers have a decimal point")
    for mark, (column, index) in doubtful.items() if not marks else ():
        if separator == ";" or (mark == "," and separator != ","):
            cause = "may have a decimal mark or a thousands separator."
            raise column.error(
                index, f"{cause} Name the decimal mark with {flag_for('decimal', ',')}"
            )
        if mark == ",":
            settings.notes.append("Commas within numbers separate thousands (--decimal).")
    if settings.decimal is None and (marks or doubtful):
        settings.decimal = next(iter(marks), ".")


def _number(text: str, decimal: str) -> float:
    """NaN if it is none."""
    whole, _, fraction = text.partition(decimal)
    groups = re.fullmatch(r"[-+]?\d{1,3}(?:([ '.,])\d{2,3}(?=\1))*([ '.,])\d{3}", whole)
    if groups:
        whole = whole.replace(groups[2], "")
    text = f"{whole}.{fraction}" if decimal in text else whole
    valid = re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", text)
    return float(text) if valid and (decimal == "." or "." not in whole) else math.nan


def _seconds(cell: Any, decimal: str) -> float:
    """Of a cell that names its own unit, as 1:30 and 2h do. NaN for any other."""
    if isinstance(cell, time):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + round(cell.microsecond / 1e6, 3)
    if isinstance(cell, timedelta):
        return round(cell.total_seconds(), 3)
    text = _tidy(text_of(cell)).lower()
    if clock := _CLOCK.fullmatch(text):
        hours = 24 * int(clock[1] or 0) + int(clock[2])
        return 3600.0 * hours + 60 * int(clock[3]) + int(clock[4] or 0)
    text += "m" if re.fullmatch(r"\d+ ?h ?\d\d", text) else ""
    parts = _PART.findall(text[:50])
    if not parts or _PART.sub("", text) or any(unit not in UNITS for _, unit in parts):
        return math.nan
    return sum(_number(amount, decimal) * SECONDS[UNITS[unit]] for amount, unit in parts)


def _at_once(column: Column, decimal: str) -> Floats | None:
    """The column, if all its cells are plain numbers."""
    if column.is_text:
        joined = "\0".join(column.cells).translate(_SPACES)
        if any(math.isnan(_number(shape.strip(), decimal)) for shape in set(shapes(joined))):
            return None
        marks = dict.fromkeys(" '.,", "") | {decimal: "."}
        cells: Iterable[Any] = joined.translate(str.maketrans(marks)).split("\0")
    elif set(map(type, column.cells)) <= {int, float}:
        cells = column.cells
    else:
        return None
    try:
        values = np.array(list(map(float, cells)))
    except (ValueError, OverflowError):
        return None
    return values if len(values) == len(column.cells) else None


def read_numbers(column: Column, settings: Settings, times: bool = False) -> tuple[Floats, Any]:
    """The values, and which of them are in seconds because their cells name a unit."""
    decimal = settings.decimal or "."
    values, timed = _at_once(column, decimal), np.zeros(len(column.cells), bool)
    if values is None:
        known: dict[str, tuple[float, bool]] = {}

        def read(cell: Any) -> tuple[float, bool]:
            if is_number(cell):
                return as_float(cell), False
            if not isinstance(cell, str):
                return _seconds(cell, decimal) if times else math.nan, True
            if cell not in known:
                value = _number(_tidy(cell), decimal)
                named = math.isnan(value) and times
                known[cell] = (_seconds(cell, decimal) if named else value), named
            return known[cell]

        pairs = np.array(list(map(read, column.cells)), float).reshape(-1, 2)
        values, timed = pairs[:, 0].copy(), pairs[:, 1] > 0
    wrong = ~np.isfinite(values)
    if wrong.any():
        raise column.error(int(wrong.argmax()), "is not a number" + " or a time" * times)
    return values, timed


def read_amounts(column: Column, settings: Settings, own_unit: str | None, signed: bool) -> Floats:
    """Durations, or times from the start, in the problem's unit."""
    values, timed = read_numbers(column, settings, times=True)
    if timed.any():
        first = int(timed.argmax())
        if own_unit in ("minutes", "seconds") and text_of(column.cells[first]).count(":") == 1:
            raise column.error(first, "may be h:mm or m:ss. Write it as h:mm:ss")
        if not (own_unit or settings.unit or timed.all()):
            cause = f"has no unit, though other cells do. Set it with {flag_for('unit', 'hours')}"
            raise column.error(int(timed.argmin()), cause)
        if settings.unit is None:
            settings.unit = own_unit or "hours"
    if settings.unit is not None:
        unit, own = SECONDS[settings.unit], SECONDS[own_unit or settings.unit]
        values = np.where(timed, values / unit, values if own == unit else values * own / unit)
    return values if signed else not_negative(column, values)


def not_negative(column: Column, values: Floats) -> Floats:
    if (values < 0).any():
        raise column.error(int((values < 0).argmax()), "must not be negative")
    return values
