"""The orders that some plans leave out, as every view lists them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.spoken import amount
from .._base.text import cell, shortened
from .._data.problem import job_names
from .._data.schedule import Schedule
from .._io.formats.documents import machine_names

LONGEST_NAME = 30  # columns, within a sentence


class LeftOut(NamedTuple):
    name: str
    machine: str  # empty if there is only one
    cost: float
    duration: float
    due: float  # NaN if it has none


def left_out(plans: Sequence[Schedule], most: int) -> list[LeftOut]:
    """At most so many, the dearest first."""
    found = []
    for machine, plan in zip(machine_names(plans), plans, strict=True):
        problem, jobs = plan.problem, dearest_left_out(plan, most)
        owner = cell(machine) if len(plans) > 1 else ""
        for job, name in zip(jobs, job_names(problem)[jobs].tolist(), strict=True):
            numbers = (float(problem._given[x][job]) for x in ("rejection_cost", "p", "d"))
            found.append(LeftOut(cell(name), owner, *numbers))
    return sorted(found, key=lambda each: -each.cost)[:most]


def dearest_left_out(plan: Schedule, most: int) -> list[int]:
    if not len(jobs := plan.rejected):
        return []
    costs = plan.problem._given["rejection_cost"][jobs]
    return list(map(int, jobs[np.argsort(-costs, kind="stable")[:most]]))


def in_a_sentence(plans: Sequence[Schedule], most: int) -> str:
    """Empty if all orders run."""
    named = [
        f"{shortened(each.name, LONGEST_NAME)} ({amount(each.cost)})"
        for each in left_out(plans, most)
    ]
    if more := sum(len(each.rejected) for each in plans) - len(named):
        named.append(f"and {more:,} more")
    return f"Left out, with what each costs: {', '.join(named)}" if named else ""
