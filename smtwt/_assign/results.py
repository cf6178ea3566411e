"""From a plant's plan to each machine's `Result`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.arrays import read_only
from .._base.text import cell
from .._core.base.control import now
from .._core.base.types import Order
from .._data.arguments import carried
from .._data.changes import revised
from .._data.infeasible import Infeasible
from .._data.problem import Problem
from .._data.result import JointBound, Result
from .._data.ticks import TOLERANCE
from .._words.headings import role_of
from .._words.vocabulary import alike
from .assignment import Assignment
from .beginning import Beginning, Head
from .shop import Shop

_NONE = np.zeros(0, np.intc)


def assignment_of(
    shop: Shop,
    keys: Sequence[Any],
    beginning: Beginning,
    plan: Order,
    *,
    paid: float,
    bound: float,
    started: float,
    **facts: Any,
) -> Assignment:
    """`paid` is for stability. It and `bound` are in ticks."""
    *own, rejected = shop.split(plan)
    sequences, heads = [_NONE] * len(keys), [Head()] * len(keys)
    for line, jobs, head in zip(shop.lines, own, beginning.heads, strict=True):
        sequences[line.machine], heads[line.machine] = jobs, head
    owner, parted = _owners(shop, sequences, rejected)
    results = [
        _result(shop, machine, jobs, np.flatnonzero(owner == machine), heads[machine], facts)
        for machine, jobs in enumerate(sequences)
    ]
    cost = sum(each.cost for each in results)
    cost = shop.cost(round(cost / shop.unit)) if shop.exact else cost
    feasible = not any(each.violations for each in results)
    lower_bound = min(shop.bound(max(bound, 0)), cost) if feasible else 0
    optimal = feasible and lower_bound >= cost * (1 - TOLERANCE * (not shop.exact))
    lower_bound = cost if optimal else lower_bound
    joint, runtime = JointBound(cost, lower_bound, optimal), now() - started
    if facts["stop_reason"] == "optimal" and not optimal:
        facts["stop_reason"] = "finished"
    for each in results:  # which cannot save more than all could
        saving = each.cost if parted else min(each.cost, cost - lower_bound)
        each.__dict__.update(
            facts, runtime=runtime, lower_bound=each.cost - saving, optimal=feasible and not saving,
            _joint=joint,
        )  # fmt: skip
    paid = shop.cost(paid)
    if beginning.previous is not None:
        revised(beginning.previous, results)
        for machine, each in enumerate(results):
            assert each._revision is not None
            frozen = np.searchsorted(np.flatnonzero(owner == machine), heads[machine].frozen)
            each._revised(
                each._revision._replace(
                    frozen=tuple(frozen.tolist()),
                    freeze=beginning.freeze[machine],
                    stability_cost=0 if machine else paid,
                )
            )
    numbers = (shop.own_numbers(k, x).astype(np.int64) for k, x in enumerate(sequences))
    return Assignment(
        cost=cost,
        sequences=dict(zip(keys, map(read_only, numbers), strict=True)),
        results=dict(zip(keys, results, strict=True)),
        rejected=(shop.jobs.names[rejected] if shop.jobs.named else rejected).tolist(),
        lower_bound=lower_bound,
        optimal=optimal,
        stability_cost=paid,
        runtime=now() - started,
        stop_reason=facts["stop_reason"],
    )


def _owners(shop: Shop, sequences: list[Order], rejected: Order) -> tuple[Order, bool]:
    """By job: the machine in whose result it stands. And whether that parts it from a predecessor.

    One that is left out goes with a predecessor, or else to the first machine that could run it.
    """
    owner, has = np.full(shop.jobs.count, -1, np.intc), np.zeros_like(shop.able)
    for machine, jobs in enumerate(sequences):
        owner[jobs], has[machine, shop.jobs.of_machine[machine]] = machine, True
    owner[rejected] = (has[:, rejected] + 2 * shop.able[:, rejected]).argmax(axis=0)
    arcs = shop.jobs.arcs[np.isin(shop.jobs.arcs[:, 1], rejected)]
    for before, after in arcs.tolist():
        owner[after] = owner[before] if has[owner[before], after] else owner[after]
    return owner, bool((owner[arcs[:, 0]] != owner[arcs[:, 1]]).any() or shop.jobs.barred)


def _result(
    shop: Shop, machine: int, order: Order, jobs: Any, head: Head, facts: dict[str, Any]
) -> Result:
    try:
        part = shop.part(machine, jobs)
    except Infeasible:  # in the nearest plan, whose fixed starts may clash
        part = shop.part(machine, jobs, pooled=True)
    given, label = shop.problems[machine], shop.jobs.labels[machine]
    part.__dict__["extra"] = _with_machine(part, label)
    part._as_read([*head.notes, *given.notes], given.doubts, label)
    unknown = {"runtime": 0.0, "lower_bound": None, "optimal": False}
    own = np.searchsorted(jobs, order)
    return Result(part, own, history=(), bound_history=(), method="assign", **facts, **unknown)


def _with_machine(part: Problem, label: str) -> Any:
    """Its carried columns, of which one must say where its jobs run, so that a table reads back."""
    extra, has_own = {}, False
    for heading, cells in (part.extra or {}).items():
        is_own = {alike(cell(each)) for each in set(cells)} == {alike(label)}
        extra[heading + " (input)" * (role_of(heading) == "machine" and not is_own)] = cells
        has_own |= is_own and (role_of(heading) == "machine" or part.machine == label)
    return carried(extra if has_own else {"machine": [label] * len(part)} | extra, len(part))
