"""A problem's rules with another aim than its costs, for questions about what is possible."""

from typing import Any

import numpy as np

from .._data.fields import AMOUNT, RATE, fields
from .._data.problem import Problem

_COSTS = (*fields(RATE, AMOUNT).keys() - {"cost_curve costs"}, "cost_curve", "grace", "late_step")


def at_no_cost(problem: Problem, soonest: int | None = None, **changes: Any) -> Problem:
    """Nothing costs anything, except perhaps the time until one job ends."""
    weights, optional = np.zeros(len(problem)), problem._given.get("rejection_cost")
    if soonest is not None:
        weights[soonest] = 1
    free: dict[str, Any] = dict.fromkeys(_COSTS) | {"w": weights, "d": 0, "extra": None}
    if optional is not None:
        free["rejection_cost"] = 0 * optional
    return problem.replace(**free | changes)
