"""`auto` on large problems: the certified gap, time and memory, each in a process of its own."""

import argparse
import resource
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scores import print_header, print_row

import smtwt

LIMITS = {1000: 0.5, 10_000: 2, 100_000: 10, 1_000_000: 60}
CLASSES = ((0.2, 0.2), (0.4, 0.6), (0.6, 1.0), (0.8, 0.4), (1.0, 0.8))


def megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def certify(n: int, limit: float | None, factor: float, spread: float, seconds: bool) -> tuple:
    problem = smtwt.generate(n, tardiness_factor=factor, due_date_range=spread, seed=1)
    if seconds:
        noise = np.random.default_rng(1).integers(-20, 21, (2, n))
        problem = smtwt.Problem(60 * problem.p + noise[0], problem.w, 60 * problem.d + noise[1])
    result = smtwt.solve(problem, time_limit=limit)
    return 100 * result.gap, result.runtime, megabytes()


def all_options(limit: float, factor: float, spread: float) -> tuple:
    problem = smtwt.generate(
        2000,
        tardiness_factor=factor,
        due_date_range=spread,
        families=30,
        release_range=0.3,
        earliness=True,
        seed=1,
    )
    rule = min(smtwt.solve(problem, method=m).cost for m in ("edd", "wspt", "au", "covert", "spt"))
    result = smtwt.solve(problem, time_limit=limit)
    return 100 * (1 - result.cost / rule), 1000 * (result.runtime - limit), megabytes()


def apart(function, *arguments) -> tuple:
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def row(n: int, limit: float | None, kind=(0.6, 0.4), seconds: bool = False) -> tuple:
    gap, runtime, memory = figures = apart(certify, n, limit, *kind, seconds)
    label = f"{kind[0]}, {kind[1]}" + ", in seconds" * seconds
    print_row(f"{n:,}", label, limit or "none", f"{gap:.3f}%", f"{runtime:.2f}", f"{memory:.0f}")
    return figures


def plot(sizes: list[int], figures: list[tuple], path: str) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    figure = Figure(figsize=(8, 2.8), layout="constrained")
    labels = "certified gap (%)", "seconds", "peak memory (MB)"
    for ax, label, values in zip(figure.subplots(1, 3), labels, np.transpose(figures), strict=True):
        ax.loglog(sizes, values, "o-")
        ax.set(xlabel="jobs", title=label)
        ax.yaxis.set_minor_locator(LogLocator(subs=(2, 5)))
        ax.yaxis.set_major_formatter("{x:g}")
        ax.yaxis.set_minor_formatter("{x:g}")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", metavar="FILE", help="draw the runs that have no time limit")
    arguments = parser.parse_args()
    print_header("jobs", "tardiness factor, due-date range", "limit s", "gap", "s", "MB")
    unlimited = [row(n, None) for n in LIMITS]
    if arguments.plot:
        plot(list(LIMITS), unlimited, arguments.plot)
    for n in 1000, 10_000:
        row(n, None, seconds=True)
    for n, limit in LIMITS.items():
        row(n, limit)
    for kind in CLASSES:
        row(10_000, 2, kind)
        row(100_000, 10, kind)
    print()
    print_header("2,000 jobs, every option", "below the best rule", "ms past 5 s", "MB")
    for kind in (0.6, 0.4), (0.2, 1.2):
        gain, late, memory = apart(all_options, 5, *kind)
        print_row(f"{kind[0]}, {kind[1]}", f"{gain:.1f}%", f"{late:.1f}", f"{memory:.0f}")
