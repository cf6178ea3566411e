"""What embedding costs: small calls, insertions and batches, and how promptly every method stops.

python bench/calls.py small insertions batches middling stopping reading
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import fmean, geometric_mean, median

import numpy as np
from forms import FORMS, calls
from scores import print_header, print_row

import smtwt

Call = Callable[[dict], Callable[[], object]]  # from the keywords of a problem to what is timed
LIMITS = (0.0, 0.013, 0.05, 0.2)


def microseconds(call: Callable[[], object]) -> float:
    """The best of three runs, each of a millisecond or of one call."""
    once = timeit.timeit(call, number=1)
    number = max(1, int(1e-3 / once))
    return 1e6 * min(once, min(timeit.repeat(call, number=number, repeat=2)) / number)


def import_time() -> float:
    """Milliseconds beyond NumPy's, from bytecode as an installed wheel has it."""
    script = "import numpy, time; t = time.time(); import smtwt; print(time.time() - t)"
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-X", f"pycache_prefix={folder}", "-c", script]
        runs = [float(subprocess.check_output(command, cwd=folder, env=env)) for _ in range(10)]
    return 1000 * min(runs)


def median_time(form: str, n: int, call: Call) -> float:
    return median(microseconds(call(each)) for each in calls(form, n))


def solving(method: str) -> Call:
    return lambda given: partial(smtwt.solve, **given, method=method)


def _print_times(title: str, call: Call, n: int) -> None:
    """The better of two passes, since a shared machine has slow spells."""
    times = np.min([[median_time(form, n, call) for form in FORMS] for _ in range(2)], axis=0)
    print_row(title, *(f"{each:,.1f}" for each in (*times, geometric_mean(times))))


def _refused(given: dict) -> None:
    with suppress(smtwt.Infeasible):
        smtwt.solve(**given)
        raise SystemExit("it is feasible")


def _evaluation(given: dict) -> Callable[[], object]:
    result = smtwt.solve(**given)
    return partial(smtwt.evaluate, result.problem, result.sequence.tolist())


def small() -> None:
    print_header("median µs a call", *FORMS, "geometric mean")
    for n, method in (10, "auto"), (10, "ts"), (20, "auto"):
        _print_times(f"{n}, `{method}`", solving(method), n)
    _print_times("10, `evaluate`", _evaluation, 10)
    print_header("of 25", *FORMS)
    for n in 10, 20:
        results = [[smtwt.solve(**each) for each in calls(form, n)] for form in FORMS]
        print_row(f"{n}, `auto` proves", *(sum(x.optimal for x in row) for row in results))
        if n == 10:
            found = [
                [smtwt.solve(x.problem, method="ts").cost == x.cost for x in y] for y in results
            ]
            print_row("10, `ts` finds the optimum", *map(sum, found))
    refusal = median_time("infeasible", 10, lambda given: partial(_refused, given))
    print(f"\nTen jobs are found infeasible in {refusal:.0f} µs")
    print(f"import smtwt: {import_time():.0f} ms beyond NumPy")


def middling() -> None:
    print_header("plain jobs", "method", "proved, of 25", "mean µs")
    for n in 25, 30, 40:
        for method in "auto", "exact":
            runs = [partial(smtwt.solve, **each, method=method) for each in calls("plain", n)]
            proved = sum(run().optimal for run in runs)
            print_row(n, method, proved, f"{fmean(map(microseconds, runs)):.0f}")


def _line(given: dict) -> "smtwt.Evaluator":
    """All jobs but job 1, in a good order."""
    result = smtwt.solve(**given, max_iterations=20)
    return smtwt.Evaluator(result.problem, result.sequence[result.sequence != 1])


def insertions() -> None:
    problems = [smtwt.Problem(**each) for each in calls("plain", 25)]
    moves = (partial(smtwt.kernels.insert_delta, x, np.arange(25), 3, 17) for x in problems)
    print(f"One plain insert_delta: {median(map(microseconds, moves)):.2f} µs")
    if hasattr(smtwt, "Evaluator"):
        from in_numba import nanoseconds

        print_header("median µs, among 25 places", *FORMS, "geometric mean")
        _print_times("`best_insertion`", lambda x: partial(_line(x).best_insertion, 1), 25)
        times = np.median([nanoseconds(_line(each), 1) for each in calls("plain", 25)], axis=0)
        print(
            "\nIn Numba: {:.0f} ns. By hand, {:.0f} place by place, {:.0f} in two passes".format(
                *times
            )
        )


def batches() -> None:
    rng, plain = np.random.default_rng(0), calls("plain", 10)
    p, w = rng.integers(1, 101, (10_000, 10)), rng.integers(1, 11, (10_000, 10))
    d = np.array([x["d"] / x["p"].sum() for x in plain] * 400) * p.sum(axis=1, keepdims=True)
    d, problem, order = d.astype(int), smtwt.Problem(**plain[12]), rng.permutation(10)
    results = list(map(smtwt.solve, p, w, d))
    runs = {
        "a loop of `solve`": lambda: list(map(smtwt.solve, p, w, d)),
        "pickling its results": lambda: pickle.dumps(results),
        "scenarios in NumPy": lambda: (
            np.maximum(np.cumsum(p[:, order], axis=1) - problem.d[order], 0) @ problem.w[order]
        ),
    }
    if hasattr(smtwt, "solve_batch"):
        runs["`evaluate_batch`"] = partial(smtwt.evaluate_batch, problem, order, p=p)
        runs["`solve_batch`"] = partial(smtwt.solve_batch, p, w, d)
        runs["on two threads"] = partial(smtwt.solve_batch, p, w, d, threads=2)
    print_header("10,000 rows of 10 plain jobs", "ms")
    for title, run in runs.items():
        print_row(title, f"{microseconds(run) / 1000:.2f}")


def overrun(problem: smtwt.Problem, method: str) -> float:
    worst = 0.0
    for limit in LIMITS:
        started = time.perf_counter()
        smtwt.solve(problem, method=method, time_limit=limit)
        worst = max(worst, time.perf_counter() - started - limit)
    return worst


def interruption(problem: smtwt.Problem, method: str) -> float | None:
    """Seconds from the signal to the exception. None if the method ended before it."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    due = time.perf_counter() + 0.11
    signal.setitimer(signal.ITIMER_REAL, 0.11)
    try:
        smtwt.solve(problem, method=method, time_limit=5)
    except smtwt.Interrupted:
        return time.perf_counter() - due
    signal.setitimer(signal.ITIMER_REAL, 0)
    return None


def stopping() -> None:
    problems = [smtwt.generate(5000, tardiness_factor=factor) for factor in (0.3, 0.6, 0.9)]
    print_header("5,000 jobs, any method", "worst ms", "method")
    for label, measure in ("past time_limit", overrun), ("to answer Ctrl-C", interruption):
        runs = [(measure(each, name) or 0, name) for name in smtwt.methods() for each in problems]
        print_row(label, f"{1000 * max(runs)[0]:.1f}", max(runs)[1])


def reading_time(n: int, dated: bool) -> float:
    jobs = smtwt.generate(n)
    options = {"start": "2027-03-01", "unit": "minutes"} if dated else {}
    due = jobs.d.astype("m8[m]") + np.datetime64("2027-03-01T00:00") if dated else jobs.d
    rows = zip(range(n), jobs.p.tolist(), jobs.w.tolist(), due.astype(str).tolist(), strict=True)
    lines = [f"J{job},{p},{w},{d.replace('T', ' ')}\n" for job, p, w, d in rows]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "orders.csv")
        path.write_text("".join(["job,duration,weight,due\n", *lines]))
        del lines
        started = time.perf_counter()
        smtwt.read(path, **options)
        return time.perf_counter() - started


def reading() -> None:
    print_header("CSV rows", "s with numbers", "s with dates")
    for n in 100_000, 1_000_000:
        print_row(f"{n:,}", *(f"{reading_time(n, dated):.2f}" for dated in (False, True)))


if __name__ == "__main__":
    for part in sys.argv[1:] or (
        "small",
        "insertions",
        "batches",
        "middling",
        "stopping",
        "reading",
    ):
        globals()[part]()
        print()
