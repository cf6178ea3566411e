"""Checks of single arguments. Each returns the value in its plain Python type."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

LARGEST_COUNT = 2**62


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, np.generic) and value.dtype.kind in "biufUS":
        value = value.item()
    if isinstance(value, int) and value.bit_length() > 200:
        return f"a number of {value.bit_length()} bits"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        value = int(value)
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def unknown(what: str, name: object, valid: Iterable[str], listed: bool = True) -> str:
    """The message for a name that does not exist, with the nearest that does."""
    from difflib import get_close_matches  # which only errors need

    names = list(valid)
    close = get_close_matches(str(name).lower(), names[:10_000], n=1, cutoff=0.5)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    listing = f"Valid: {', '.join(names)}." if names else "There are none."
    return f"unknown {what} {shown(name)}.{hint}" + f" {listing}" * listed


class PastLimit(ValueError):
    """The input is sound, but larger than a stated limit."""


def at_most(name: str, values: Any, most: int) -> Any:
    """Counts them before any is looked at. An iterator becomes a list."""
    values = list(islice(values, most + 1)) if isinstance(values, Iterator) else values
    try:
        count = len(values)
    except TypeError:
        return values
    if count > most:
        raise PastLimit(f"{name} has more than {most:,} entries, which is the limit")
    return values


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64)


def as_float(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
    except ValueError:  # a signalling NaN
        return math.nan


def whole(name: str, value: Any, low: int = 0, high: int = LARGEST_COUNT) -> int:
    if type(value) is not int and not (is_number(value) and isinstance(value, Integral)):
        got = f"the float {value}" if isinstance(value, float) and value % 1 == 0 else shown(value)
        raise TypeError(f"{name} must be a whole number, got {got}")
    number = int(value)
    if number < low:
        raise ValueError(f"{name} must be at least {low}, got {shown(value)}")
    if number > high:
        raise ValueError(f"{name} must be at most {high}, got {shown(value)}")
    return number


def real(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    if type(value) is not float and not is_number(value):
        raise TypeError(f"{name} must be a number, got {shown(value)}")
    number = as_float(value)
    if not low <= number <= high:
        if high < math.inf:
            wanted = f"between {low:g} and {high:g}"
        else:
            wanted = f"at least {low:g}" if low > -math.inf else "a number"
        raise ValueError(f"{name} must be {wanted}, got {shown(value)}")
    return number


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, got {shown(value)}")
    return bool(value)


def choice(name: str, value: object, valid: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in valid:
        raise ValueError(unknown(name, value, valid))
    return str(value)


def random_seed(value: object) -> int:
    return whole("seed", value, 0, 2**64 - 1)
