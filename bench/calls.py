"""What embedding costs: the time of a small call, and how promptly every method stops."""

import os
import signal
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scores import print_header, print_row

import smtwt

LIMITS = (0.0, 0.013, 0.05, 0.2)


def microseconds(call: Callable[[], object]) -> float:
    return 1e6 * min(timeit.repeat(call, number=20, repeat=5)) / 20


def small_call(method: str) -> float:
    """Microseconds for 10 jobs, given as lists."""
    problems = [smtwt.generate(10, seed=seed) for seed in range(20)]
    lists = [(each.p.tolist(), each.w.tolist(), each.d.tolist()) for each in problems]
    return microseconds(lambda: [smtwt.solve(*each, method) for each in lists]) / len(lists)


def import_time() -> float:
    """Milliseconds beyond NumPy's, from bytecode as an installed wheel has it."""
    script = "import numpy, time; t = time.time(); import smtwt; print(time.time() - t)"
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-X", f"pycache_prefix={folder}", "-c", script]
        runs = [float(subprocess.check_output(command, cwd=folder, env=env)) for _ in range(10)]
    return 1000 * min(runs)


def small_calls() -> None:
    print_header("10 jobs, from lists", "µs a call")
    for label, method in ("auto", "auto"), ("ts", "ts"), ("checking and wrapping (edd)", "edd"):
        print_row(label, f"{small_call(method):.0f}")
    print(f"\nimport smtwt: {import_time():.0f} ms beyond NumPy")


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
    small_calls()
    print()
    stopping()
    print()
    reading()
