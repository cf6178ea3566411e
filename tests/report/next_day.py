"""Plans that were made from a previous one."""

from functools import cache

import numpy as np
import plans

import smtwt
from smtwt._data.changes import revised


def as_result(plan, bound):
    facts = {"method": "auto", "seed": 0, "runtime": 1, "iterations": 1, "stop_reason": "finished"}
    facts |= {"lower_bound": bound, "optimal": bound == plan.cost}
    return smtwt.Result(plan.problem, plan.sequence, history=[], bound_history=[], **facts)


def with_facts(plan, **facts):
    return plan._revised(plan._revision._replace(**facts))


def tuesday(stability_cost=2, bound=20, names="ABCDEFG", machine=None):
    """A is gone, B and C are frozen, G is new, and D has moved and is newly late. It costs 22."""
    a, b, c, d, e, f, g = names
    options = {"start": "2027-03-02T06:00", "unit": "hours"}
    old = smtwt.Problem([2] * 6, 1, [2, 4, 6, 8, 10, 12], names=[a, b, c, d, e, f], **options)
    new = smtwt.Problem([2] * 6, 5.5, [4, 6, 8, 10, 12, 6], names=[b, c, d, e, f, g], **options)
    for problem in old, new:
        problem._as_read([], [], machine)
    plan = as_result(smtwt.evaluate(new, [b, c, g, e, f, d]), bound)
    revised([smtwt.evaluate(old, range(6))], [plan])
    return with_facts(plan, frozen=(0, 1), freeze=5.0, stability_cost=stability_cost)


@cache
def book(n):
    """Every twentieth order is new, five are frozen, one has moved to the end, and one is out."""
    order, problem = plans.book(n).sequence, plans.book(n).problem.replace(rejection_cost=1000)
    old = smtwt.evaluate(problem, order[np.arange(n) % 20 != 7])
    new = smtwt.evaluate(problem, [*order[:5], *order[6:-1], order[5]])
    revised([old], [new])
    return with_facts(new, frozen=tuple(order[:5].tolist()), freeze=480.0, stability_cost=0)


def machines(count):
    """Each has what `tuesday` has."""
    return [tuesday(names=[f"{x}{k}" for x in "ABCDEFG"], machine=f"L{k}") for k in range(count)]
