"""The orders that some plans leave out, as every view lists them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.text import cell
from .._data.job_table import job_names
from .._data.schedule import Schedule
from .._io.formats.documents import machine_names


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
