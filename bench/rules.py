"""What it costs to state a problem truly: in the plan, in time, and in memory.

python bench/rules.py planted binding idle tight timing
"""

import signal
import sys
import threading
import time
import timeit
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from beside import output
from books import book
from instances import load, replaced
from scores import above, print_header, print_row

import smtwt

SEEDS = range(3)
SECONDS = 2
IDLE_OPTIONS: dict[str, dict[str, Any]] = {
    "one release date": {"release": 100},
    "one initial setup": {"initial_setup": 100},
    "a break after all work": {"calendar": smtwt.Calendar([(100_000, 100_480)])},
    "a constant makespan": {"makespan_weight": 1},
    "a far deadline": {"deadline": 100_000},
}


def planted() -> None:
    """The rules are kept by a plan of the reference's cost, so they need not cost anything."""
    print_header("instance", "with the rules, mean of 3 seeds", "worst", "without", "proved")
    excesses = []
    for case in load("planted"):
        free = replaced(case.problem, deadline=None, precedences=None)
        ruled, unruled = (
            [smtwt.solve(problem, time_limit=SECONDS, seed=seed) for seed in SEEDS]
            for problem in (case.problem, free)
        )
        own = [
            above(one.cost, max(case.reference, other.cost))
            for one, other in zip(ruled, unruled, strict=True)
        ]
        without = fmean(above(each.cost, case.reference) for each in unruled)
        figures = (f"{each:.2f}%" for each in (fmean(own), max(own), without))
        print_row(case.name, *figures, sum(each.optimal for each in ruled))
        excesses += own
    print_row("all", f"{fmean(excesses):.2f}%", f"{max(excesses):.2f}%", "", "")


def with_binding_rules(problem: smtwt.Problem, seed: int) -> smtwt.Problem:
    """Rules that a rule's plan for other weights keeps, and that a good plan does not."""
    free, n = replaced(problem, deadline=None, precedences=None), len(problem)
    rng = np.random.default_rng(seed)
    other = replaced(free, w=rng.permutation(problem.w), earliness_weight=None)
    plan = smtwt.solve(other, method="au")
    pairs = np.sort([rng.choice(n, 2, replace=False) for _ in range(n // 5)])
    deadline = np.where(rng.random(n) < 0.1, plan.completion, np.nan)
    return replaced(free, deadline=deadline, precedences=plan.sequence[pairs])


def binding() -> None:
    print_header("instance", "cost, mean of 3 seeds", "above a run of 10 s", "worst", "proved")
    for seed, case in enumerate(load("planted")):
        problem = with_binding_rules(case.problem, seed)
        runs = [smtwt.solve(problem, time_limit=SECONDS, seed=seed) for seed in SEEDS]
        costs = [each.cost for each in runs]
        least = min(*costs, smtwt.solve(problem, time_limit=10, seed=len(SEEDS)).cost)
        figures = (f"{above(cost, least):.2f}%" for cost in (fmean(costs), max(costs)))
        print_row(case.name, f"{fmean(costs):.0f}", *figures, sum(each.optimal for each in runs))


def seconds_for(call: Callable[[], object], repeat: int = 3) -> float:
    return min(timeit.repeat(call, number=1, repeat=repeat))


def idle() -> None:
    """Beside the plain call for the same problem: a common start makes all due dates later too."""
    print_header("50 jobs, with", "times as slow, in all", "at most", "proofs kept")
    problems = [smtwt.generate(50, seed=seed) for seed in range(10)]
    for label, options in IDLE_OPTIONS.items():
        start = options.get("release", options.get("initial_setup", 0))
        plain, stated, proofs = [], [], []
        for jobs in problems:
            calls = (
                lambda jobs=jobs: smtwt.solve(jobs.p, jobs.w, jobs.d),
                lambda jobs=jobs, late=start, given=options: smtwt.solve(
                    jobs.p, jobs.w, jobs.d + late, **given
                ),
            )
            plain.append(seconds_for(calls[0]))
            stated.append(seconds_for(calls[1]))
            if calls[0]().optimal:
                proofs.append(calls[1]().optimal)
        ratios = sum(stated) / sum(plain), max(np.divide(stated, plain))
        print_row(label, *(f"{each:.2f}" for each in ratios), f"{sum(proofs)} of {len(proofs)}")


def tight() -> None:
    print_header("instance", "feasible, of 3 seeds", "s to the first", "below the planted plan")
    for case in load("tight"):
        results = []
        for seed in SEEDS:
            try:
                results.append(smtwt.solve(case.problem, time_limit=5, seed=seed))
            except smtwt.Infeasible as error:
                if error.proved:
                    raise SystemExit(f"{case.name} is called impossible: {error}") from None
        figures = ["", ""]
        if results:
            gain = -fmean(above(each.cost, case.reference) for each in results)
            figures = [f"{max(each.history[0].seconds for each in results):.2f}", f"{gain:.1f}%"]
        print_row(case.name, len(results), *figures)


def books_with_earliness(n: int) -> list[smtwt.Problem]:
    """Due dates that follow the work, and due dates that crowd around the middle of it."""
    return [
        book(n, families=8, load=0.8, shifts=True, earliness=True),
        smtwt.generate(n, shifts=True, earliness=True),
    ]


def _answer_to_stop(problem: smtwt.Problem) -> float:
    stop, started = threading.Event(), time.perf_counter()
    threading.Timer(1, stop.set).start()
    smtwt.solve(problem, time_limit=60, stop=stop)
    return time.perf_counter() - started - 1


def _answer_to_ctrl_c(problem: smtwt.Problem) -> float:
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    started = time.perf_counter()
    signal.setitimer(signal.ITIMER_REAL, 1)
    try:
        smtwt.solve(problem, time_limit=60)
    except KeyboardInterrupt:
        return time.perf_counter() - started - 1
    raise SystemExit("the run ended before Ctrl-C")


def _past_the_limit(problem: smtwt.Problem) -> float:
    return seconds_for(lambda: smtwt.solve(problem, time_limit=1), repeat=1) - 1


def _seconds_to_time(problem: smtwt.Problem) -> float:
    order = smtwt.solve(replaced(problem, earliness_weight=None), method="edd").sequence
    return seconds_for(lambda: smtwt.evaluate(problem, order))


def memory() -> None:
    """Of a whole process, which must do nothing else."""
    for problem in books_with_earliness(1000):
        smtwt.solve(problem, time_limit=5)
    status = Path("/proc/self/status").read_text()  # getrusage would count the parent's peak too
    print(int(status.split("VmHWM:")[1].split()[0]) // 1024)


def timing() -> None:
    print(f"1,000 jobs, 5 s: {output(sys.executable, 'rules.py', 'memory').strip()} MB\n")
    print_header("shifts and earliness", "an order book", "crowded due dates")
    for label, measure in (
        ("s past a limit of 1 s", _past_the_limit),
        ("s to answer stop=", _answer_to_stop),
        ("s to answer Ctrl-C", _answer_to_ctrl_c),
    ):
        figures = (f"{measure(problem):.3f}" for problem in books_with_earliness(30_000))
        print_row(f"30,000 jobs: {label}", *figures)
    for n in 100, 300, 1000, 3000, 10_000, 30_000, 100_000:
        figures = (f"{1000 * _seconds_to_time(each):.2f}" for each in books_with_earliness(n))
        print_row(f"{n:,} jobs: ms to time them", *figures)


if __name__ == "__main__":
    for part in sys.argv[1:]:
        globals()[part]()
