"""Random problems by published recipes."""

import math
from typing import Any

import numpy as np

from .._base.checks import choice, flag, random_seed, real, whole
from .._core.base.types import Floats
from .._data.problem import Problem

LARGEST_MATRIX = 10_000  # rows


class _Dice:
    """Draws from the raw stream, which NumPy keeps the same in every version."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def between(self, low: float, high: float | Floats, count: int) -> Floats:
        """Whole numbers from low to high inclusive."""
        first = math.ceil(round(low, 6))
        choices = np.maximum(1, np.floor(np.round(high, 6)) - first + 1).astype(np.uint64)
        draws: Floats = (np.asarray(self._bits.random_raw(count)) % choices).astype(np.float64)
        return draws + first


def generate(
    n: int,
    *,
    tardiness_factor: float = 0.6,
    due_date_range: float = 0.4,
    setup_severity: float | None = None,
    families: int | None = None,
    release_range: float = 0,
    earliness: bool = False,
    recipe: str = "potts",
    seed: int = 0,
) -> Problem:
    """Draw a random problem. The same arguments give the same problem on every machine.

    Parameters
    ----------
    tardiness_factor, due_date_range : float
        With P the expected makespan, due dates spread over a range of `due_date_range` * P around
        (1 - `tardiness_factor`) * P, and those below 0 become 0.
    setup_severity : float, optional
        The mean setup as a share of the mean duration. By default 0, or 0.5 with `families`.
    families : int, optional
        Setups are then between so many families, and 0 within one.
    release_range : float
        A job is released up to this share of P before its last start that is on time.
    earliness : bool
        Whether to draw earliness weights, from 1 to 5.
    recipe : {"potts", "jeong"}
        Potts and Van Wassenhove draw durations from 1 to 100 and weights from 1 to 10. Jeong's
        shipyard has durations from 30 to 40, release dates from 1 to 365, up to 30 of slack, and a
        cost of 1 for being early or late; it takes no other argument but `seed`.

    Examples
    --------
    >>> generate(100, families=5, earliness=True, seed=1).setup.shape
    (5, 5)
    """
    n, dice = whole("n", n, 0, 10**7), _Dice(random_seed(seed))
    centre = 1 - real("tardiness_factor", tardiness_factor, 0, 1)
    spread = real("due_date_range", due_date_range, 0, 2) / 2
    if choice("recipe", recipe, ("potts", "jeong")) == "jeong":
        others = (
            tardiness_factor,
            due_date_range,
            setup_severity,
            families,
            release_range,
            earliness,
        )
        if others != (0.6, 0.4, None, None, 0, False):
            raise ValueError("recipe='jeong' takes no other argument but n and seed")
        return _shipyard(n, dice)

    p, w = dice.between(1, 100, n), dice.between(1, 10, n)
    options = _setups(n, setup_severity, families, dice)
    makespan = p.sum() + (0.25 * n * options["setup"].mean() if options and n else 0)
    d = np.maximum(dice.between(makespan * (centre - spread), makespan * (centre + spread), n), 0)
    if real("release_range", release_range, 0, 10):
        options["release"] = np.maximum(d - p - dice.between(0, release_range * makespan, n), 0)
    if flag("earliness", earliness):
        options["earliness_weight"] = dice.between(1, 5, n)
    return Problem(p, w, d, **options)


def _shipyard(n: int, dice: _Dice) -> Problem:
    p, release = dice.between(30, 40, n), dice.between(1, 365, n)
    slack = dice.between(0, dice.between(10, 30, n), n)
    return Problem(p, 1, release + p + slack, release=release, earliness_weight=1)


def _setups(n: int, severity: float | None, families: int | None, dice: _Dice) -> dict[str, Any]:
    if severity is None:
        severity = 0 if families is None else 0.5
    longest, size, options = 101 * real("setup_severity", severity, 0, 100), n, {}
    if families is not None:
        size = whole("families", families, 1, LARGEST_MATRIX)
        options["family"] = dice.between(0, size - 1, n)
    elif not longest:
        return {}
    elif n > LARGEST_MATRIX:
        raise ValueError(f"setups between jobs need n at most {LARGEST_MATRIX}: use `families`")
    setup = dice.between(0, longest, size * size).reshape(size, size)
    np.fill_diagonal(setup, 0)
    return {**options, "setup": setup, "initial_setup": dice.between(0, longest, size)}
