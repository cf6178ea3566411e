"""How far a plan may be from a deadline, a fixed start or a release date, and still keep it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.clock import SECONDS
from .._base.fractions import DOUBLE_NOISE
from .._core.base.digits import greatest
from .._core.base.types import Floats
from .infeasible import Words

_SUBSECOND = 1e-6  # seconds; what is nearer than this to a whole second is one


class Leeway(NamedTuple):
    """In the problem's unit."""

    noise: float  # of the sums that give a time
    early: float = 0
    late: float = 0


def leeway_of(times: dict[str, Floats], reach: float, words: Words) -> Leeway:
    """Dates are written to the second, so a rule on a whole second stands for any time near it.

    That matters only where a job can end between two seconds. And times that are all on whole
    minutes were typed rather than copied from a plan, so no job needs to start before them.
    `reach` is the most working time that a plan can take.
    """
    leeway = Leeway(DOUBLE_NOISE * max(reach, greatest(times.get("breaks"))))
    if words.start is None or words.unit is None:
        return leeway
    size = SECONDS[words.unit]
    rules, releases = (
        size * np.concatenate([times.get(name, ()) for name in names])
        for names in (("deadline", "fixed_start"), ("release",))
    )
    others = (each[np.abs(each) < 1e9 / size] * size for each in times.values())
    if np.isnan(rules).all() or all(_on(each, 1).all() for each in others):
        return leeway
    given = np.concatenate((rules, releases))
    copied = (_on(given, 1) & ~_on(given, 60)).any()
    early = bool(copied) and ("fixed_start" in times or "release" in times)
    return leeway._replace(early=early * 0.5 / size, late=bool(_on(rules, 1).any()) * 0.5 / size)


def _on(seconds: Floats, step: int) -> NDArray[np.bool_]:
    """Which are a whole number of steps."""
    near: NDArray[np.bool_] = np.abs(seconds - step * np.rint(seconds / step)) <= _SUBSECOND
    return near
