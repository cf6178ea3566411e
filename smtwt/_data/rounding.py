"""Ticks for a shop whose times have too many digits.

Under hard rules all times are rounded down, in working time. Rounding a feasible plan's starts down
then gives a feasible plan in ticks. So the rounded problem is a relaxation: it loses no plan, and a
proof that it has none holds for the caller's numbers.

Mostly only the durations have too many, being quantities divided by rates. They alone are then
rounded, and down. Where no cost falls with time, no plan costs more for that, so a bound holds too.
"""

import math

import numpy as np

from .._base.arrays import LARGEST
from .._core.base.types import Floats
from .fields import DELAY, LENGTH, fields
from .ticks import Scaled, exactly, rounded
from .working_time import WorkingTime

_LENGTHS = fields(LENGTH)
_OF_WORK = "p", "setup", "initial_setup"


def refined(time: Scaled, steps: int) -> Scaled:
    """The same times in the longest ticks that also divide one of so many steps of the unit."""
    parts = math.lcm(time.parts, steps)
    old = time.divisor * parts // time.parts
    new = math.gcd(old, parts // steps)
    return Scaled({name: ticks * (old // new) for name, ticks in time.arrays.items()}, new, parts)


def exact_but_for_work(times: dict[str, Floats]) -> Scaled | None:
    """All times but the durations and setups, if those others are exact."""
    return exactly({name: values for name, values in times.items() if name not in _OF_WORK})


def with_short_work(times: dict[str, Floats], rest: Scaled, finer: int, noise: float) -> Scaled:
    """The rest in ticks that are so many times finer, and the work rounded down to those."""
    arrays = {name: values * float(rest.divisor * finer) for name, values in rest.arrays.items()}
    parts = rest.parts * finer
    for name in times.keys() & _OF_WORK:
        ticks, slack = np.minimum(times[name], LARGEST) * float(parts), min(noise * parts, 0.01)
        arrays[name] = np.asarray(np.floor(ticks + slack))
    return Scaled(arrays, 1, parts)


def coarse_times(times: dict[str, Floats], parts: int, noise: float, down: bool) -> Scaled:
    """Where `noise` leaves a tick in doubt, a length gets the lower and a moment the higher."""

    def ticks(values: Floats) -> Floats:
        return np.floor(np.minimum(values + noise, LARGEST) * float(parts) + 0.5 * (not down))

    time = WorkingTime(times.get("breaks", np.zeros((0, 2))))
    lengths = np.maximum(np.rint(np.diff(time.offs) * float(parts)), 1)
    offs = np.concatenate(([0], np.cumsum(lengths)))
    begins = ticks(time.edges) + offs[:-1]
    arrays = {"breaks": np.column_stack((begins, begins + lengths))}
    for name in times.keys() - arrays.keys():
        if name in _LENGTHS:
            arrays[name] = np.asarray(np.maximum(ticks(times[name] - 2 * noise), 0))
            continue
        over = np.searchsorted(time.breaks[:, 1], times[name], "right")
        clock = ticks(times[name] - time.offs[over]) + offs[over]
        arrays[name] = np.minimum(clock, np.append(begins + lengths, np.inf)[over])
    if DELAY in arrays and len(begins):  # each break within a delay may have lost half a tick
        spanned = np.searchsorted(begins, begins + arrays[DELAY].max()) - np.arange(len(begins))
        arrays[DELAY] = np.maximum(arrays[DELAY] - spanned.max() - 2, 0)
    return Scaled(arrays, 1, parts)


def coarse_weights(weights: dict[str, Floats], steps: float) -> Scaled:
    """Exact, unless a usual weight would then have more than about so many steps."""
    positive = np.concatenate([each[each > 0] for each in weights.values()])
    usual = float(np.median(positive)) if len(positive) else 1
    parts = math.ceil(steps / max(usual, 1e-9))
    exact = exactly(weights)
    if exact and exact.parts <= 4 * parts:
        return exact
    # A small weight still counts for something.
    ticks = {x: np.asarray(np.maximum(rounded(y, float(parts)), y > 0)) for x, y in weights.items()}
    return Scaled(ticks, 1, parts)


def true_share(weights: dict[str, Floats], ticks: Scaled) -> float:
    """No weight is less than this share of what it is in ticks."""
    pairs = ((weights[x][y > 0], y[y > 0]) for x, y in ticks.arrays.items())
    least = min((true / own).min(initial=math.inf) for true, own in pairs)
    return min(1.0, float(least) * ticks.parts / ticks.divisor)
