"""A problem as a model of PyJobShop, which CP-SAT solves on both cores."""

from typing import Any

import numpy as np
from instances import replaced

import smtwt


def _add_outsourcing(model: Any, problem: smtwt.Problem, tasks: list[Any]) -> list[int]:
    """An optional job may take no time elsewhere. A job that stands for its bill is then late."""
    if problem.rejection_cost is None:
        return []
    optional = np.flatnonzero(~problem._ticks.choices.required).tolist()
    elsewhere, modes = model.add_renewable(0), {}
    for j in optional:
        modes[j] = model.add_mode(tasks[j], elsewhere, 0)
        bill = model.add_task(model.add_job(int(problem.rejection_cost[j]), due_date=0))
        model.add_mode(bill, elsewhere, 0)
        model.add_mode_dependency(modes[j], [model.add_mode(bill, elsewhere, 1)])
    for i, j in () if problem.precedences is None else problem.precedences.tolist():
        if i in modes:
            model.add_mode_dependency(modes[i], [modes[j]])
    return optional


def pyjobshop(problem: smtwt.Problem, seconds: float) -> float:
    """Its sequence at its true cost. A task that takes no time stands for the start.

    It starts from the plan of apparent urgency, which keeps every rule.
    """
    from pyjobshop import Model, ScheduledTask, Solution

    n, model = len(problem), Model()
    untimed = isinstance(problem.setup_cost, np.ndarray)  # then the costs are its setup times
    between = problem.setup_cost if untimed else problem.setup
    scale = 1 if between.dtype.kind == "i" else 10_000
    kinds = np.arange(n) if problem.family is None else problem.family

    def ticks(values: Any, job: int, missing: Any) -> Any:
        return missing if values is None or np.isnan(values[job]) else round(values[job] * scale)

    due = problem.d + (0 if problem.grace is None else problem.grace)
    machine = model.add_machine([tuple(map(int, each)) for each in problem._ticks.breaks])
    first, tasks = model.add_task(latest_end=0), []
    model.add_mode(first, machine, 0)
    for j in range(n):
        window = ticks(problem.release, j, 0), ticks(problem.deadline, j, 2**42)
        job = model.add_job(int(problem.w[j]), *window, ticks(due, j, None))
        pauses = problem.calendar is not None and bool(problem.pausable[j])
        tasks.append(model.add_task(job, allow_breaks=pauses))
        model.add_mode(tasks[j], machine, 1 if untimed else ticks(problem.p, j, 0))
        model.add_setup_time(machine, first, tasks[j], ticks(problem.initial_setup, kinds[j], 0))
        model.add_setup_time(machine, tasks[j], first, 1)
    for i, j in np.argwhere(between[np.ix_(kinds, kinds)]).tolist():
        model.add_setup_time(machine, tasks[i], tasks[j], ticks(between[kinds[i]], kinds[j], 0))
    for i, j in () if problem.precedences is None else problem.precedences.tolist():
        model.add_end_before_start(tasks[i], tasks[j])
    optional = _add_outsourcing(model, problem, tasks)
    model.set_objective(
        weight_makespan=int(problem.makespan_weight or 0),
        weight_total_tardiness=int(problem.w.any()),
        weight_total_earliness=int(problem.earliness_weight is not None),
        weight_total_setup_time=1 if untimed else int(problem.setup_cost or 0),
    )
    hint = smtwt.solve(replaced(problem, rejection_cost=None), method="au")
    start, end = np.rint(hint.start * scale), np.rint(hint.completion * scale)
    if untimed:
        steps = between[hint.sequence[:-1], hint.sequence[1:]] + 1
        start[hint.sequence] = np.cumsum([0, *steps])
        end = start + 1
    paused = (0 if untimed else end - start - problem.p * scale) + np.zeros(n)
    rows = np.column_stack((start, end, 0 * paused, paused)).astype(int).tolist()
    placed = [ScheduledTask(k, [0], *row) for k, row in enumerate([[0, 0, 0, 0], *rows])]
    placed += [ScheduledTask(n + 2 + 3 * k, [1], 0, 0, 0, 0) for k in range(len(optional))]
    limits = {"time_limit": seconds, "display": False, "num_workers": 2}
    found = model.solve(initial_solution=Solution(model.data(), placed), **limits).best.tasks[1:]
    try:
        here = (j for j, task in enumerate(found[:n]) if task.resources == [0])
        order = sorted(here, key=lambda j: (found[j].start, found[j].end))
        return min(smtwt.evaluate(problem, order).cost, hint.cost) if found else hint.cost
    except smtwt.Infeasible:  # it lets a setup pass during a break
        return hint.cost


def pyjobshop_lines(
    problems: dict[str, smtwt.Problem], hints: list[smtwt.Result], seconds: float
) -> float:
    """The same for the lines of `books.lines`, from a plan for each."""
    from pyjobshop import Model, ScheduledTask, Solution

    model, tasks, modes, placed = Model(), {}, {}, {}
    for line, problem in enumerate(problems.values()):
        machine = model.add_machine([tuple(map(int, each)) for each in problem._ticks.breaks])
        tasks[line] = first = model.add_task(latest_end=0)
        placed[line] = ScheduledTask(len(model.modes), [line], 0, 0, 0, 0)
        model.add_mode(first, machine, 0)
        for j, name in enumerate(problem.names):
            if name not in tasks:
                dates = {"release_date": int(problem.release[j]), "due_date": int(problem.d[j])}
                job = model.add_job(int(problem.w[j]), **dates)
                tasks[name] = model.add_task(job, allow_breaks=True)
            modes[line, name] = len(model.modes)
            model.add_mode(tasks[name], machine, int(problem.p[j]))
            opening = int(problem.initial_setup[problem.family[j]])
            model.add_setup_time(machine, first, tasks[name], opening)
            model.add_setup_time(machine, tasks[name], first, 1)
        between = problem.setup[np.ix_(problem.family, problem.family)]
        for i, j in np.argwhere(between).tolist():
            pair = tasks[problem.names[i]], tasks[problem.names[j]]
            model.add_setup_time(machine, *pair, int(between[i, j]))
    model.set_objective(weight_total_tardiness=1)
    for line, hint in enumerate(hints):
        rows = np.column_stack((hint.start, hint.completion, hint.problem.p)).tolist()
        for name, (start, end, p) in zip(hint.problem.names, rows, strict=True):
            placed[name] = ScheduledTask(modes[line, name], [line], start, end, 0, end - start - p)
    start = Solution(model.data(), [placed[name] for name in tasks])
    limits = {"time_limit": seconds, "display": False, "num_workers": 2}
    found = dict(zip(tasks, model.solve(initial_solution=start, **limits).best.tasks, strict=False))
    cost = 0
    for line, problem in enumerate(problems.values() if found else ()):
        own = [name for name in problem.names if found[name].resources == [line]]
        own.sort(key=lambda name: found[name].start)
        cost += smtwt.evaluate(problem.subset(own), range(len(own))).cost
    return min(cost if found else np.inf, sum(each.cost for each in hints))
