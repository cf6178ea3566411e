"""Numbers and durations as people write them."""

import math
import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import as_float, is_number
from ..._base.clock import SECONDS
from ..._core.base.types import Floats
from ..._words.headings import tokens
from ..._words.measures import Measure, of_words
from ..._words.vocabulary import folded, key, listed, meanings
from ..settings import Settings
from .column import DASHES, Column, shapes, text_of
from .dates import stamp_of

_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_CLOCK = re.compile(r"(?:(\d{1,6})(?: days?,? |\.))?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_ISO = re.compile(r"p(?:(\d+)w)?(?:([\d.]+)d)?(?:t(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?)?")
_PART = re.compile(r"(\d[\d.,]*|[.,]\d+) ?([^\W\d_]+)\.?,? ?")
_MONEY = r"(?:[$€£¥₩₽₺₴₹]|R\$|EUR|USD|GBP|CHF|zł|Kč|kr\.?|元|円|원)"
CURRENCY = re.compile(f"^{_MONEY} ?| ?{_MONEY}$")
_SPACES = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x2212: "-", 0x2019: "'", 0x200B: None}
_WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def _tidy(text: str) -> str:
    return CURRENCY.sub("", text.translate(_SPACES).translate(_WIDE).strip())


def is_blank(cell: Any) -> bool:
    """Empty, or a dash or a word that stands for nothing. #N/A is an error, and so is not."""
    text = text_of(cell)
    if not text.strip(DASHES):
        return True
    return text[0].isalpha() and key(text) in listed("words", "nothing")


def says_none(text: str) -> bool:
    """In place of a price, a cap or the like."""
    return forbids(text) or key(text) in listed("words", "unlimited")


def forbids(cell: Any) -> bool:
    """Whether it says "no" or "never" in place of a figure. A lone "N" may be anything."""
    word = key(text_of(cell))
    refuses = word in listed("words", "no") and (len(word) > 1 or not word.isascii())
    return word in listed("words", "never") or (refuses and not is_blank(cell))


def with_own_decimal(parts: Column, settings: Settings) -> Column:
    """Settles the decimal mark for figures that stand within text.

    A plan has a point there, even after a spreadsheet has saved its numbers with commas.
    """
    if not settings.is_plan or "," in (parts.joined or ""):
        settle_decimal([parts], "", settings)
    elif settings.decimal == ",":
        return parts.holding([x if x.count(".") > 1 else x.replace(".", ",") for x in parts.cells])
    return parts


def settle_decimal(columns: Iterable[Column], separator: str, settings: Settings) -> None:
    """Find the decimal mark from the numbers that can be read in one way only."""
    is_lent = "decimal" in settings.lent  # and then counts only where the numbers do not tell
    marks: dict[str, tuple[Column, int]] = {}
    doubtful: dict[str, tuple[Column, int]] = {}
    for column in columns:
        joined = column.joined
        if joined is None:
            joined = "\0".join(cell if isinstance(cell, str) else "" for cell in column.cells)
        if joined.strip("\0") and settings.use("decimal") and not is_lent:
            return
        texts = shapes(joined) if "," in joined or "." in joined else []
        for text in dict.fromkeys(texts):
            found = re.fullmatch(r"([-+]?[\d' ]*[.,][\d.,]*?\d)(?: ?[^\d.,:][^\d:]*)?", _tidy(text))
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
    if is_lent and marks.keys() <= {settings.decimal}:
        return
    if is_lent:
        settings.drop("decimal")
    if len(marks) == 2:
        column, index = marks[","]
        raise column.error(index, "has a decimal comma, but other numbers have a decimal point")
    for mark, (column, index) in doubtful.items() if not marks else ():
        other, text = ",."[mark == ","], text_of(column.cells[index])
        cause = (
            f"may have a decimal mark or a thousands separator. If it is {text.replace(mark, '')}, "
            f"use {settings.flag('decimal', other)}; if it is a fraction, "
            f"{settings.flag('decimal', mark)}"
        )
        if separator == ";" or (mark == "," and separator != ","):
            raise column.error(index, cause)
        if mark == "," or separator == "\t":
            taken = "thousands" if mark == "," else "a fraction"
            settings.doubts.append(f"Taken for {taken}: {column.error(index, cause)}.")
    if marks or doubtful:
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


def seconds_of(cell: Any, decimal: str = ".") -> float:
    """Of a cell that names its own unit, as 1:30 and 2h do. NaN for any other."""
    if isinstance(cell, time):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + round(cell.microsecond / 1e6, 3)
    if isinstance(cell, datetime) and cell.year == 1900:  # a spreadsheet's time past 24 hours
        cell -= datetime(1899, 12, 31 - (cell.month > 2))
    if isinstance(cell, timedelta):
        return round(cell.total_seconds(), 3)
    text = folded(_tidy(text_of(cell)))[:80]
    if clock := _CLOCK.fullmatch(re.sub(r" ?(?:h|hrs?|std)\.?$", "", text)):
        hours = 24 * int(clock[1] or 0) + int(clock[2])
        return 3600.0 * hours + 60 * int(clock[3]) + float(clock[4] or 0)
    if (iso := _ISO.fullmatch(text)) and any(iso.groups()):
        sizes = sorted(SECONDS.values(), reverse=True)
        return sum(_number(x or "0", ".") * k for x, k in zip(iso.groups(), sizes, strict=True))
    text += "m" if re.fullmatch(r"\d+ ?h ?\d\d", text) else ""
    parts = [(amount, meanings("units").get(word, "")) for amount, word in _PART.findall(text)]
    if not parts or _PART.sub("", text) or any(unit not in SECONDS for _, unit in parts):
        return math.nan
    return sum(_number(amount, decimal) * SECONDS[unit] for amount, unit in parts)


@lru_cache(4096)
def amount_of(text: str, decimal: str = ".") -> tuple[float, Measure]:
    """From "40 €/h" or "120 kg". NaN if it is no such thing."""
    found = re.fullmatch(r"([-+]?[\d.,' ]*\d) ?(\D.*)", _tidy(text)[:80])
    measure = of_words(tokens(found[2])) if found else Measure()
    if not found or measure.strange or not re.search(r"[^\W\d_]", found[2]):
        return math.nan, measure
    return _number(found[1], decimal), measure


def _at_once(column: Column, decimal: str) -> Floats | None:
    """The column, if all its cells are plain numbers."""
    cells: Iterable[Any] = column.cells
    if column.joined is None and not set(map(type, cells)) <= {int, float}:
        return None
    if column.joined is not None and not column.is_digits:
        joined = column.joined.translate(_SPACES)
        if any(math.isnan(_number(shape.strip(), decimal)) for shape in set(shapes(joined))):
            return None
        marks = dict.fromkeys(" '.,", "") | {decimal: "."}
        cells = joined.translate(str.maketrans(marks)).split("\0")
    try:
        values = np.fromiter(map(float, cells), float)
    except (ValueError, OverflowError):
        return None
    return values if len(values) == len(column.cells) else None


class Numbers(NamedTuple):
    values: Floats  # NaN where a cell holds none
    timed: NDArray[np.bool_]  # the cell names a unit, and its value is in seconds


def numbers_in(column: Column, decimal: str | None) -> Numbers:
    decimal = decimal or "."
    if decimal not in column.parsed:
        values, timed = _at_once(column, decimal), np.zeros(len(column.cells), bool)
        if values is None:
            known = {cell: _read(cell, decimal) for cell in set(filter(_is_text, column.cells))}
            pairs = [known[x] if _is_text(x) else _read(x, decimal) for x in column.cells]
            table = np.array(pairs, float).reshape(-1, 2)
            values, timed = table[:, 0].copy(), (table[:, 1] > 0) & ~np.isnan(table[:, 0])
        column.parsed[decimal] = Numbers(np.where(np.isfinite(values), values, np.nan), timed)
    found: Numbers = column.parsed[decimal]
    return found


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str)


def _read(cell: Any, decimal: str) -> tuple[float, bool]:
    if is_number(cell):
        return as_float(cell), False
    value = _number(_tidy(cell), decimal) if isinstance(cell, str) else math.nan
    return (seconds_of(cell, decimal), True) if math.isnan(value) else (value, False)


def is_numeric(column: Column) -> bool:
    """Whether its first cells are mostly numbers or durations."""
    cells = [cell for cell in column.sample if not is_blank(cell)]
    readable = sum(
        any(not math.isnan(_read(cell, mark)[0]) for mark in ".,")
        or any(not math.isnan(amount_of(text_of(cell), mark)[0]) for mark in ".,")
        for cell in cells
    )
    return 3 * readable > 2 * len(cells)


def check(
    column: Column, values: Floats, what: str, settings: Settings, blanks: Any = False
) -> None:
    """Refuse the first NaN, but for blank cells where `blanks` is true."""
    allowed = np.broadcast_to(blanks, values.shape)
    for index in np.flatnonzero(np.isnan(values)).tolist():
        cell = column.cells[index]
        if not (allowed[index] and is_blank(cell)):
            cause = f"is not {what}"
            if text_of(cell).startswith("#"):
                skip = settings.flag("skip_rows", [column.rows[index]])
                cause += f", but a spreadsheet's error. Mend it, or plan without it with {skip}"
            elif stamp_of(text_of(cell) + " 2000").days:
                cause += ". If it is a date, it lacks its year"
            raise column.error(index, cause)


def not_negative(column: Column, values: Floats) -> Floats:
    if (values < 0).any():
        raise column.error(int((values < 0).argmax()), "must not be negative")
    return values
