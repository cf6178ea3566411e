"""Proofs and certified gaps beyond the plain problem, and on it with a fine unit of time.

python bench/bounds.py gaps setups generated common books rates landings tours fine
"""

import sys
from itertools import product
from statistics import fmean

import numpy as np
from books import by_rates
from instances import Case, load
from scores import measure, print_header, print_row

import smtwt

CLASSES = 0.2, 0.4, 0.6, 0.8, 1.0  # of the tardiness factor, and of the range of due dates


def report(name: str, cases: list[Case], method: str, seconds: float) -> None:
    outcomes = measure(
        lambda case, seed: smtwt.solve(case.problem, method=method, time_limit=seconds, seed=seed),
        cases,
        0,
    )
    proved = [outcome.seconds for outcome in outcomes if outcome.proved]
    print_row(
        name,
        f"`{method}`, {seconds} s",
        f"{len(proved)} of {len(cases)}",
        f"{fmean(proved):.2f}, {max(proved):.1f}" if proved else "",
        f"{100 * fmean(outcome.gap or 0 for outcome in outcomes):.2f}%",
    )


def gaps() -> None:
    report("Cicirello 41 to 120", load("cicirello")[40:], "auto", 10)


def setups() -> None:
    report("every fourth of those", load("cicirello")[40::4], "exact", 60)


def generated() -> None:
    report("generated", load("generated"), "exact", 20)


def common() -> None:
    report("common due date, up to 50 jobs", load("sch(10|20|50)"), "exact", 20)


def books() -> None:
    for size in 25, 50, 200:
        for kinds in "family|release", "shift":
            report(
                f"{kinds}, {size} jobs".replace("|", ", "), load(f"({kinds})-{size}"), "auto", 10
            )
    report("family, release, 1000 jobs", load("(family|release)-1000"), "auto", 20)


def rates() -> None:
    """The same books, with durations of quantity / rate. No cost is known for those."""
    for size in 25, 50, 200:
        for kinds in "family|release", "shift":
            cases = load(f"({kinds})-{size}")
            cases = [x._replace(problem=by_rates(x.problem), reference=np.inf) for x in cases]
            report(f"{kinds}, {size} jobs, by rates".replace("|", ", "), cases, "auto", 10)


def landings() -> None:
    report("airland 1 to 7", load("airland")[:7], "exact", 20)


def tours() -> None:
    report("tsptw, by cost", load("tsptw-cost"), "exact", 20)


def fine() -> None:
    """By Potts and Van Wassenhove's recipe. The known cost is that of `ils`."""
    cases = []
    for seed, (factor, spread) in enumerate(product(CLASSES, CLASSES)):
        rng = np.random.default_rng(seed)
        p, w = rng.integers(1, 30_001, 100), rng.integers(1, 11, 100)
        d = np.rint(p.sum() * (1 - factor + spread * (rng.random(100) - 0.5))).clip(0)
        problem = smtwt.Problem(p, w, d)
        cases.append(
            Case(f"{factor}, {spread}", problem, smtwt.solve(problem, method="ils").cost, None)
        )
    report("plain, 100 jobs, durations up to 30,000", cases, "exact", 20)


if __name__ == "__main__":
    print_header("set", "method", "proved", "their mean and longest s", "mean gap")
    for part in sys.argv[1:]:
        globals()[part]()
