"""Random problems by published recipes."""

import math

import numpy as np

from ._checks import random_seed, real, whole
from ._core.types import Floats
from ._problem import Problem


class _Dice:
    """Draws from the raw stream, which NumPy keeps the same in every version."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def between(self, low: float, high: float, count: int) -> Floats:
        """Whole numbers from low to high inclusive."""
        first = math.ceil(round(low, 6))
        choices = max(1, math.floor(round(high, 6)) - first + 1)
        draws = np.asarray(self._bits.random_raw(count)) % np.uint64(choices)
        return draws.astype(np.float64) + first


def generate(
    n: int, *, tardiness_factor: float = 0.6, due_date_range: float = 0.4, seed: int = 0
) -> Problem:
    """Draw a problem by the recipe of Potts and Van Wassenhove.

    Durations are from 1 to 100 and weights from 1 to 10. With P the total duration, due dates
    spread over a range of `due_date_range` * P around (1 - `tardiness_factor`) * P, and those
    below 0 become 0.

    Examples
    --------
    >>> len(generate(100, tardiness_factor=0.8, seed=1))
    100
    """
    n = whole("n", n, 0, 10**7)
    centre = 1 - real("tardiness_factor", tardiness_factor, 0, 1)
    spread = real("due_date_range", due_date_range, 0, 2) / 2
    dice = _Dice(random_seed(seed))
    p, w = dice.between(1, 100, n), dice.between(1, 10, n)
    d = dice.between(p.sum() * (centre - spread), p.sum() * (centre + spread), n)
    return Problem(p, w, np.maximum(d, 0))
