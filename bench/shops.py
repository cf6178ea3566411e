"""The shop's rules: tiny problems, the public sets beside PyJobShop, and a very large book.

python bench/shops.py small peer large
"""

import json
import resource
import sys
import time
from typing import Any

import numpy as np
from books import book
from instances import DATA, load, replaced
from scores import print_header, print_row

import smtwt

OUR_SECONDS, PEER_SECONDS = 0.5, 10
SAMPLES = {
    "tsptw-cost": slice(2, None, 8),
    "tsptw-makespan": slice(3, None, 8),
    "sop": slice(3, None, 5),
    "airland": slice(2, 7, 2),
    "shift": slice(0, 6),
}


def small() -> None:
    cases = list(map(json.loads, (DATA / "shop" / "small.jsonl").read_text().splitlines()))
    right, started = 0, time.perf_counter()
    for case in cases:
        try:
            result = smtwt.solve(**case["problem"])
            right += result.optimal and result.cost == case["optimum"]
        except smtwt.Infeasible as error:
            right += error.proved and case["optimum"] is None
    print(f"{right} of {len(cases)} proved rightly, in {time.perf_counter() - started:.2f} s")


def pyjobshop(problem: smtwt.Problem) -> float:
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

    machine = model.add_machine([tuple(map(int, each)) for each in problem._ticks.breaks])
    first, tasks = model.add_task(latest_end=0), []
    model.add_mode(first, machine, 0)
    for j in range(n):
        window = ticks(problem.release, j, 0), ticks(problem.deadline, j, 2**42)
        job = model.add_job(int(problem.w[j]), *window, ticks(problem.d, j, None))
        pauses = problem.calendar is not None and bool(problem.pausable[j])
        tasks.append(model.add_task(job, allow_breaks=pauses))
        model.add_mode(tasks[j], machine, 1 if untimed else ticks(problem.p, j, 0))
        model.add_setup_time(machine, first, tasks[j], ticks(problem.initial_setup, kinds[j], 0))
        model.add_setup_time(machine, tasks[j], first, 1)
    for i, j in np.argwhere(between[np.ix_(kinds, kinds)]).tolist():
        model.add_setup_time(machine, tasks[i], tasks[j], ticks(between[kinds[i]], kinds[j], 0))
    for i, j in () if problem.precedences is None else problem.precedences.tolist():
        model.add_end_before_start(tasks[i], tasks[j])
    model.set_objective(
        weight_makespan=int(problem.makespan_weight or 0),
        weight_total_tardiness=int(problem.w.any()),
        weight_total_earliness=int(problem.earliness_weight is not None),
        weight_total_setup_time=1 if untimed else int(problem.setup_cost or 0),
    )
    hint = smtwt.solve(problem, method="au")
    start, end = np.rint(hint.start * scale), np.rint(hint.completion * scale)
    if untimed:
        steps = between[hint.sequence[:-1], hint.sequence[1:]] + 1
        start[hint.sequence] = np.cumsum([0, *steps])
        end = start + 1
    paused = (0 if untimed else end - start - problem.p * scale) + np.zeros(n)
    rows = np.column_stack((start, end, 0 * paused, paused)).astype(int).tolist()
    placed = [ScheduledTask(k, [0], *row) for k, row in enumerate([[0, 0, 0, 0], *rows])]
    limits = {"time_limit": PEER_SECONDS, "display": False, "num_workers": 2}
    found = model.solve(initial_solution=Solution(model.data(), placed), **limits).best.tasks[1:]
    try:
        order = sorted(range(len(found)), key=lambda j: (found[j].start, found[j].end))
        return min(smtwt.evaluate(problem, order).cost, hint.cost) if found else hint.cost
    except smtwt.Infeasible:  # it lets a setup pass during a break
        return hint.cost


def peer() -> None:
    """Penalties are left out for both, since PyJobShop has one weight for all of a job's costs."""
    print_header("set", "instance", "jobs", "smtwt", "PyJobShop")
    for name, sample in SAMPLES.items():
        for case in load(name)[sample]:
            problem = replaced(case.problem, late_penalty=None)
            ours = smtwt.solve(problem, time_limit=OUR_SECONDS).cost
            print_row(name, case.name, len(problem), f"{ours:.8g}", f"{pyjobshop(problem):.8g}")


def large() -> None:
    print_header("load", "best rule", "auto", "s", "MB")
    for load_ in 0.6, 0.8:
        problem = book(100_000, families=20, load=load_, shifts=True)
        rules = "edd", "spt", "wspt", "bwf", "au", "covert", "mdr"
        best = min(smtwt.solve(problem, method=rule, time_limit=10).cost for rule in rules)
        result = smtwt.solve(problem, time_limit=10)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print_row(load_, f"{best:.3g}", f"{result.cost:.3g}", f"{result.runtime:.3f}", memory)


if __name__ == "__main__":
    for part in sys.argv[1:]:
        {"small": small, "peer": peer, "large": large}[part]()
