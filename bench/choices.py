"""Optional jobs, contracts, curves and the largest tardiness, each beside a peer.

python bench/choices.py small orienteering tails contracts curves
python bench/choices.py acceptance=PATH_OF_LOCALSEARCHSOLVER'S_BINARY
"""

import json
import re
import resource
import subprocess
import sys
import time
from statistics import fmean, median

import numpy as np
from books import book, with_contracts
from instances import DATA, Case, load, replaced
from optional_sets import distances, nodes_of
from pyjobshop_peer import pyjobshop
from scores import above, print_header, print_row

import smtwt

ALGORITHMS = "iterated-local-search", "best-first-local-search"


def small() -> None:
    lines = (DATA / "shop" / "small-costs.jsonl").read_text().splitlines()
    right, started = 0, time.perf_counter()
    for case in map(json.loads, lines):
        try:
            result = smtwt.solve(**case["problem"])
            right += result.optimal and abs(result.cost - case["optimum"]) < 1e-6
        except smtwt.Infeasible as error:
            right += error.proved and case["optimum"] is None
    print(f"{right} of {len(lines)} proved rightly, in {time.perf_counter() - started:.2f} s")


def _print_profits(cases: list[Case], sequences: dict) -> None:
    """Each solver gives a case's sequence, and we cost it."""
    print_header("solver", f"at the reference, of {len(cases)}", "mean profit below it", "worst")
    for name, solver in sequences.items():
        costs = [smtwt.evaluate(case.problem, solver(case)).cost for case in cases]
        below = [
            -above(np.nansum(case.problem.rejection_cost) - cost, case.reference)
            for case, cost in zip(cases, costs, strict=True)
        ]
        reached = sum(each < 1e-3 for each in below)
        print_row(name, reached, f"{fmean(below):.2f}%", f"{max(below):.2f}%")


def _ours(case: Case) -> np.ndarray:
    return smtwt.solve(case.problem, time_limit=1).sequence


def acceptance(binary: str) -> None:
    def peer(algorithm: str, case: Case) -> list[int]:
        options = f"--input={DATA / 'oas' / case.name}", f"--algorithm={algorithm}"
        command = [binary, *options, "--time-limit=1", "--verbosity-level=1"]
        found = re.search(r"Sequence 0:(.*)", subprocess.check_output(command, text=True))
        return list(map(int, found[1].split()))

    cases = load("oas")
    peers = {each: lambda case, each=each: peer(each, case) for each in ALGORITHMS}
    _print_profits(cases, {"auto": _ours, **peers})
    proved = [smtwt.solve(c.problem, time_limit=5).optimal for c in cases if len(c.problem) == 25]
    print(f"With 25 orders, {sum(proved)} of {len(proved)} are proved in 5 s")


def _pyvrp(case: Case) -> list[int]:
    """One vehicle, whose distance costs nothing. Times are in tenths."""
    from pyvrp import Model
    from pyvrp.stop import MaxRuntime

    nodes, model = nodes_of(DATA / "optw" / case.name), Model()
    times, rows = np.rint(10 * distances(nodes)).astype(int), (10 * nodes).astype(int).tolist()
    places = [model.add_location(x, y) for x, y, *_ in rows]
    model.add_depot(places[0])
    model.add_vehicle_type(tw_late=rows[0][5], unit_distance_cost=0)
    for place, (_, _, service, profit, opens, closes) in zip(places[1:], rows[1:], strict=True):
        window = {"tw_early": opens, "tw_late": closes}
        model.add_client(place, service_duration=service, prize=profit, required=False, **window)
    for (i, j), duration in np.ndenumerate(times):
        model.add_edge(places[i], places[j], int(duration), int(duration))
    best = model.solve(MaxRuntime(1), display=False, collect_stats=False).best
    routes = best.routes() if best.is_feasible() else []
    return [*(stop.idx + 1 for route in routes for stop in route if stop.is_client()), 0]


def orienteering() -> None:
    _print_profits(load("optw"), {"auto": _ours, "PyVRP": _pyvrp})


def heads_and_tails(n: int, seed: int, delays: bool = False) -> dict:
    """Carlier's recipe. Delays join one job in four to another that is released later."""
    rng = np.random.default_rng([n, seed])
    p, (heads, tails) = rng.integers(1, 51, n), rng.integers(1, (seed % 25 + 1) * n + 1, (2, n))
    arguments = {"p": p, "w": 0, "d": -tails, "release": heads, "max_tardiness_weight": 1}
    if delays:
        pairs = np.argsort(heads)[np.sort(rng.choice(n, (n // 4, 2), replace=False), axis=1)]
        arguments["precedences"] = np.column_stack((pairs, rng.integers(1, 200, len(pairs))))
    return arguments


def _cpsat_proof(given: dict) -> tuple[float, float]:
    """The optimum, and the seconds for solving its model on one thread."""
    from ortools.sat.python import cp_model

    model, solver, p = cp_model.CpModel(), cp_model.CpSolver(), given["p"].tolist()
    start = [model.new_int_var(head, 10**6, "") for head in given["release"].tolist()]
    worst = model.new_int_var(0, 10**6, "")
    model.add_no_overlap(map(model.new_fixed_size_interval_var, start, p, [""] * len(p)))
    for job, due in enumerate(given["d"].tolist()):
        model.add(worst >= start[job] + p[job] - due)
    for before, after, delay in given.get("precedences", np.zeros(0)).tolist():
        model.add(start[after] >= start[before] + p[before] + delay)
    model.minimize(worst)
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, 20
    proved = solver.solve(model) == cp_model.OPTIMAL
    return solver.objective_value if proved else np.nan, solver.wall_time


def _timed(given: dict, repeats: int) -> tuple[smtwt.Result, float]:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = smtwt.solve(**given)
        seconds.append(time.perf_counter() - started)
    return result, median(seconds)


def tails() -> None:
    print_header("jobs", "proved, of 50", "median µs", "mean")
    for n, delays in (20, False), (200, False), (200, True), (1000, False), (1000, True):
        runs = (_timed(heads_and_tails(n, seed, delays), 21) for seed in range(50))
        results, seconds = zip(*runs, strict=True)
        title, proved = f"{n}, with delays" if delays else n, sum(x.optimal for x in results)
        print_row(title, proved, *(f"{1e6 * mean(seconds):,.0f}" for mean in (median, fmean)))
    ratios = []
    for given in (heads_and_tails(200, seed, True) for seed in range(0, 50, 3)):
        (result, ours), (optimum, theirs) = _timed(given, 21), _cpsat_proof(given)
        if abs(result.cost - optimum) > 0:
            raise SystemExit("the two have proved different optima")
        ratios.append(theirs / ours)
    print(f"CP-SAT takes {median(ratios):,.0f} times as long, and at least {min(ratios):,.0f}")


def contracts() -> None:
    """PyJobShop cannot state steps, caps or penalties, so the last two columns are without."""
    print_header("book", "left out", "best of 3 seeds", "worst above it", "worst seed", "PyJobShop")
    for case in load("(family|release|shift)-200"):
        full = with_contracts(case.problem)
        fewer = replaced(with_contracts(case.problem, terms=False), late_penalty=None)
        runs, plain = (
            sorted((smtwt.solve(x, time_limit=2, seed=s) for s in range(3)), key=lambda r: r.cost)
            for x in (full, fewer)
        )
        apart = f"{above(runs[-1].cost, runs[0].cost):.2f}%"
        theirs = pyjobshop(fewer, 20)
        print_row(case.name, len(runs[0].rejected), runs[0].cost, apart, plain[-1].cost, theirs)


def curves() -> None:
    print_header("curves of 100,000 jobs", "limit, s", "taken", "MB")
    base, rng = book(100_000, families=20), np.random.default_rng(0)
    times = base.d[:, None] + 60 * np.cumsum(rng.integers(1, 9, (len(base), 10)), axis=1) - 1000
    rising = 60 * np.cumsum(rng.integers(0, 9, times.shape), axis=1)
    bumpy = np.column_stack((rng.permuted(rising[:, :-1], axis=1), rising[:, -1]))
    for shape, costs in ("rising", rising), ("of any shape", bumpy):
        problem = replaced(base, cost_curve=np.stack((times, costs), axis=2))
        for limit in 1, 5:
            taken = smtwt.solve(problem, time_limit=limit).runtime
            memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
            print_row(shape, limit, f"{taken:.2f}", memory)
        del problem


if __name__ == "__main__":
    for part in sys.argv[1:]:
        name, *arguments = part.split("=", 1)
        globals()[name](*arguments)
