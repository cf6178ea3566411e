"""Looks up what precedes each job of a sequence."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.types import Floats


def before_each(
    count: int, family: NDArray[Any] | None, order: NDArray[Any], between: Any, first: Any = None
) -> Floats:
    """By job: the entry of a table of changes, or of `first` for the job that begins the plan.

    There are `count` jobs. One that is not in the order gets 0.
    """
    kinds = order if family is None else family[order]
    values = np.zeros(count)
    if between is not None:
        values[order[1:]] = between[kinds[:-1], kinds[1:]] if np.ndim(between) else between
    if first is not None:
        values[order[:1]] = first[kinds[:1]] if np.ndim(first) else first
    return values
