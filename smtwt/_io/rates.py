"""How long a new quantity takes, to judge by the orders that a problem has."""

from typing import NamedTuple

import numpy as np

from .._base.checks import shown, unknown
from .._data.families import shown_families
from .._data.problem import Problem
from .._words.headings import role_of
from .._words.vocabulary import alike
from .cells.column import Column
from .cells.numbers import numbers_in, settle_decimal
from .running import running_job
from .settings import HEADINGS_OF, Settings


class Pace(NamedTuple):
    """The times that some orders take for each piece."""

    heading: str  # of their quantities
    orders: int
    least: float
    median: float
    most: float


def pace_of(problem: Problem, family: str | None) -> Pace:
    """Of that family's orders, or of all. The running one may be half done, and counts last."""
    kept = problem._origin.options.get(HEADINGS_OF, {}).get("quantity")
    headings = [x for x in problem._carried if x == kept or role_of(x) == "quantity"]
    if not headings:
        raise ValueError("the plan has no column of quantities to take a rate from")
    heading = kept if kept in headings else headings[0]
    column = Column(heading, list(problem._carried[heading]), range(len(problem)))
    settings = Settings(decimal=problem._origin.options.get("decimal"))
    settle_decimal([column], "", settings)
    quantities = numbers_in(column, settings.decimal).values
    counts = quantities > 0
    if family is not None:
        labels = shown_families(problem) or []
        if alike(family) not in map(alike, labels):
            text = unknown("family", family, dict.fromkeys(labels))
            raise ValueError(f"the plan has no order to take a rate from: {text}")
        counts &= np.array([alike(each) == alike(family) for each in labels])
    if (running := running_job(problem)) is not None and counts.sum() > counts[running]:
        counts[running] = False
    if not counts.any():
        raise ValueError(f"no such order has a number under {shown(heading)} to take a rate from")
    times = problem.p[counts] / quantities[counts]
    return Pace(heading, len(times), times.min(), float(np.median(times)), times.max())
