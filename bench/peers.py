"""What a Python user would pick instead, each on one thread and started from a good rule."""

import math
from collections.abc import Callable

from scores import Answer

import smtwt


def _answer(problem: smtwt.Problem, sequence: list[int] | None, optimal: bool) -> Answer:
    """The peer's sequence at its true cost, or the rule's if that is better."""
    cost = math.inf if sequence is None else smtwt.evaluate(problem, sequence).cost
    return Answer(min(cost, smtwt.solve(problem, method="au").cost), optimal)


def _precedes(problem: smtwt.Problem) -> list[tuple[int, int]]:
    """Emmons's rule: a job that is no longer, no lighter and due no later goes first."""
    keys = list(zip(problem.p.tolist(), (-problem.w).tolist(), problem.d.tolist(), strict=True))
    return [
        (i, j)
        for i, one in enumerate(keys)
        for j, other in enumerate(keys)
        if all(a <= b for a, b in zip(one, other, strict=True)) and (one != other or i < j)
    ]


def cpsat(problem: smtwt.Problem, time_limit: float, seed: int) -> Answer:
    """Intervals that may not overlap, with known precedences and a hint."""
    from ortools.sat.python import cp_model

    p, w, d = problem.p.tolist(), problem.w.tolist(), problem.d.tolist()
    jobs, horizon, hint = range(len(p)), sum(p), smtwt.solve(problem, method="au")
    model = cp_model.CpModel()
    start = [model.new_int_var(0, horizon - p[j], f"start{j}") for j in jobs]
    late = [model.new_int_var(0, max(0, horizon - d[j]), f"late{j}") for j in jobs]
    model.add_no_overlap([model.new_fixed_size_interval_var(start[j], p[j], "") for j in jobs])
    for j in jobs:
        model.add(late[j] >= start[j] + p[j] - d[j])
        model.add_hint(start[j], int(hint.start[j]))
        model.add_hint(late[j], int(hint.tardiness[j]))
    for i, j in _precedes(problem):
        model.add(start[i] + p[i] <= start[j])
    model.minimize(sum(w[j] * late[j] for j in jobs))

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
