"""How far a plan may be from a deadline or a fixed start, and still keep it."""

from typing import NamedTuple

import numpy as np

from .._base.clock import SECONDS
from .._base.fractions import DOUBLE_NOISE
from .._core.base.types import Floats
from .infeasible import Words
from .working_time import waiting_and_work

_SUBSECOND = 1e-6  # seconds; what is nearer than this to a whole second is one


class Leeway(NamedTuple):
    """In the problem's unit."""

    noise: float  # of the sums that give a time
    early: float = 0
    late: float = 0


def leeway_of(times: dict[str, Floats], words: Words) -> Leeway:
    """Dates are written to the second, so a rule on a whole second stands for any time near it.

    That matters only where a job can end between two seconds. And rules that are all on whole
    minutes were typed rather than copied from a plan, so no job needs to start before them.
    """
    leeway = Leeway(
        DOUBLE_NOISE * max(sum(waiting_and_work(times)), times["breaks"].max(initial=0))
    )
    if words.start is None or words.unit is None:
        return leeway
    size = SECONDS[words.unit]
    rules = size * np.concatenate([times.get(name, ()) for name in ("deadline", "fixed_start")])
    rules = rules[_off(rules, 1) <= _SUBSECOND]
    others = (each[np.abs(each) < 1e9 / size] * size for each in times.values())
    if not len(rules) or all((_off(each, 1) <= _SUBSECOND).all() for each in others):
        return leeway
    copied = "fixed_start" in times and bool((_off(rules, 60) > _SUBSECOND).any())
    return leeway._replace(early=copied * 0.5 / size, late=0.5 / size)


def _off(seconds: Floats, step: int) -> Floats:
    distance: Floats = np.abs(seconds - step * np.rint(seconds / step))
    return distance
