"""Finds the simple fractions that computed numbers stand for."""

import math
from fractions import Fraction

import numpy as np

from .._core.base.types import Floats

DOUBLE_NOISE = 2.0**-44  # relative to a number's size: some hundreds of roundings
SINGLE_NOISE = 2.0**-22
_USUAL = 10, 60, 100, 1000, 1440, 3600, 10**4, 86400, 10**5, 604800, 10**6


def common_parts(values: Floats, noise: Floats) -> int:
    """The parts of a unit in which each value is whole, give or take its noise, or 0.

    A part must be far larger than the noise, since otherwise any number would do.
    """
    parts, most = 1, min(1e12, 0.01 / max(noise.max(initial=0), 1e-300))
    while parts <= most:
        scaled = values * parts
        off = np.abs(scaled - np.rint(scaled)) > noise * parts
        if not off.any():
            return parts
        value, slack = float(values[off.argmax()]), float(noise[off.argmax()])
        simplest = Fraction(value).limit_denominator(max(1, int((1e-4 / slack) ** 0.5)))
        for own in sorted((*_USUAL, simplest.denominator)):
            if abs(value * own - round(value * own)) <= slack * own:
                break
        else:
            return 0
        finer = math.lcm(parts, Fraction(round(value * own), own).denominator)
        if finer == parts:
            return 0
        parts = finer
    return 0


def widened(values: np.ndarray) -> Floats:
    """Short floats as the doubles that they mean: the 0.1 of a float32 is 0.1, and 1/3 is 1/3."""
    decimals: Floats = values.astype(str).astype(np.float64, order="C")
    finite = decimals[np.isfinite(decimals)]
    if values.itemsize == 4 and (np.char.mod("%.6g", finite).astype(float) != finite).any():
        parts = common_parts(finite, np.abs(finite) * SINGLE_NOISE)
        return np.rint(decimals * parts) / parts if parts else decimals
    return decimals
