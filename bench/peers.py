"""What a Python user would pick instead, each on one thread and started from a good rule."""

import math
from collections.abc import Callable
from itertools import pairwise, permutations

import numpy as np
from scores import Answer

import smtwt


def _answer(problem: smtwt.Problem, sequence: list[int] | None, optimal: bool) -> Answer:
    """The peer's sequence at its true cost, or the rule's if that is better."""
    cost = math.inf if sequence is None else smtwt.evaluate(problem, sequence).cost
    return Answer(min(cost, smtwt.solve(problem, method="au").cost), optimal)


def _is_plain(problem: smtwt.Problem) -> bool:
    return problem.setup is None and problem.release is None and problem.earliness_weight is None


def _precedes(problem: smtwt.Problem) -> list[tuple[int, int]]:
    """Emmons's rule: a job that is no longer, no lighter and due no later goes first."""
    keys = list(zip(problem.p.tolist(), (-problem.w).tolist(), problem.d.tolist(), strict=True))
    return [
        (i, j)
        for i, one in enumerate(keys)
        for j, other in enumerate(keys)
        if all(a <= b for a, b in zip(one, other, strict=True)) and (one != other or i < j)
    ]


def _add_circuit(model, problem: smtwt.Problem, start: list, hint: smtwt.Schedule) -> None:
    """An arc for each pair of neighbours, through a node -1 that stands for the start and end."""
    nodes = range(-1, len(problem))
    hinted, arcs = set(pairwise([-1, *hint.sequence.tolist(), -1])), []
    for i, j in permutations(nodes, 2):
        used = model.new_bool_var("")
        arcs.append((i + 1, j + 1, used))
        model.add_hint(used, (i, j) in hinted)
        if j >= 0:
            gap = problem.initial_setup[j] if i < 0 else problem.p[i] + problem.setup[i, j]
            model.add(start[j] >= (0 if i < 0 else start[i]) + int(gap)).only_enforce_if(used)
    model.add_circuit(arcs)


def cpsat(problem: smtwt.Problem, time_limit: float, seed: int) -> Answer:
    """Intervals that may not overlap and a hint, with known precedences or a circuit of setups."""
    from ortools.sat.python import cp_model

    p, w, d = problem.p.tolist(), problem.w.tolist(), problem.d.tolist()
    release, early = (
        [0] * len(p) if values is None else values.tolist()
        for values in (problem.release, problem.earliness_weight)
    )
    horizon = sum(p) + max(release + d * any(early))
    if problem.setup is not None:
        horizon += int(np.maximum(problem.setup.max(axis=0), problem.initial_setup).sum())
    jobs, hint = range(len(p)), smtwt.solve(problem, method="au")
    model = cp_model.CpModel()
    start = [model.new_int_var(release[j], horizon - p[j], f"start{j}") for j in jobs]
    cost = [model.new_int_var(0, (w[j] + early[j]) * horizon, f"cost{j}") for j in jobs]
    model.add_no_overlap([model.new_fixed_size_interval_var(start[j], p[j], "") for j in jobs])
    for j in jobs:
        model.add(cost[j] >= w[j] * (start[j] + p[j] - d[j]))
        model.add(cost[j] >= early[j] * (d[j] - start[j] - p[j]))
        model.add_hint(start[j], int(hint.start[j]))
        model.add_hint(cost[j], int(w[j] * hint.tardiness[j] + early[j] * hint.earliness[j]))
    for i, j in _precedes(problem) if _is_plain(problem) else ():
        model.add(start[i] + p[i] <= start[j])
    if problem.setup is not None:
        _add_circuit(model, problem, start, hint)
    model.minimize(sum(cost))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return _answer(problem, None, False)
    sequence = sorted(jobs, key=lambda j: (solver.value(start[j]), p[j]))
    return _answer(problem, sequence, status == cp_model.OPTIMAL)


def didp(problem: smtwt.Problem, time_limit: float, seed: int) -> Answer:
    """A dynamic programme over the set of scheduled jobs, by complete anytime beam search."""
    import didppy

    if not _is_plain(problem):
        raise SystemExit("the didp model is for the plain problem")
    p, w, d = problem.p.tolist(), problem.w.tolist(), problem.d.tolist()
    model = didppy.Model()
    job = model.add_object_type(number=len(p))
    done = model.add_set_var(object_type=job, target=[])
    duration, pairs = model.add_int_table(p), _precedes(problem)
    for j in range(len(p)):
        before = model.create_set_const(object_type=job, value=[i for i, k in pairs if k == j])
        model.add_transition(
            didppy.Transition(
                name=str(j),
                cost=w[j] * didppy.max(0, duration[done] + p[j] - d[j])
                + didppy.IntExpr.state_cost(),
                effects=[(done, done.add(j))],
                preconditions=[~done.contains(j), before.issubset(done)],
            )
        )
    model.add_base_case([done.len() == len(p)])
    model.add_dual_bound(0)
    solution = didppy.CABS(model, time_limit=time_limit, quiet=True).search()
    sequence = [int(step.name) for step in solution.transitions] or None
    return _answer(problem, sequence, solution.is_optimal)


PEERS: dict[str, Callable[[smtwt.Problem, float, int], Answer]] = {"cpsat": cpsat, "didp": didp}
