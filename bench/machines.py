"""Several machines: identical ones against their optima, and unlike lines against rivals.

python bench/machines.py large identical books peer
"""

import resource
import sys
import time
from collections.abc import Iterator
from statistics import fmean

import numpy as np
from books import lines
from instances import load
from pyjobshop_peer import pyjobshop_lines
from scores import above, measure, print_header, print_row, score

import smtwt

Lines = dict[str, smtwt.Problem]
BOOKS = {200: 5, 1000: 20}  # seconds, by the number of orders
PEER_BYTES = 12 * 10**9  # with 1,000 orders, it would take all that there is


def identical(seeds: int = 3) -> None:
    print_header("jobs", "at the reference", "mean above", "proved", "mean gap")
    cases = load("parallel")
    runs = [
        measure(
            lambda case, seed: smtwt.assign(
                case.problem, int(case.name[-1]), time_limit=1, seed=seed
            ),
            cases,
            seed,
        )
        for seed in range(seeds)
    ]
    for size in 40, 50, 100, None:
        own = [[x for x in run if size in (None, len(x.case.problem))] for run in runs]
        total, gap = score(own), fmean(x.gap for run in own for x in run if x.cost)
        figures = f"{total.mean_excess:.4f}%", f"{total.proved:.1f}", f"{gap:.2%}"
        print_row(size or "all", f"{total.reached:.1f} of {len(own[0])}", *figures)


def all_books() -> Iterator[tuple[str, Lines, float]]:
    for size, seconds in BOOKS.items():
        for count, busy in (3, 1.0), (4, 1.0), (5, 1.0), (4, 0.85):
            yield (
                f"{size} orders, {count} lines, load {busy}",
                lines(size, count, load=busy),
                seconds,
            )


def splits(problems: Lines) -> Iterator[dict[str, str]]:
    """By order, its line: the fastest, or the least loaded as families or single orders come."""
    choices: dict[str, dict[str, float]] = {}
    facts = {}
    for line, problem in problems.items():
        hours = 1 - np.diff(problem.calendar.breaks).sum() / problem.calendar.period
        for name, p, *more in zip(problem.names, problem.p, problem.d, problem.family, strict=True):
            choices.setdefault(name, {})[line], facts[name] = p / hours, more
    yield {name: min(own, key=own.get) for name, own in choices.items()}
    families: dict[int, list[str]] = {}
    for name, (_, family) in facts.items():
        families.setdefault(family, []).append(name)
    by_date = [[name] for name in sorted(facts, key=facts.get)]
    for groups in sorted(families.values(), key=len, reverse=True), by_date:
        loads, split = dict.fromkeys(problems, 0.0), {}
        for group in groups:
            ends = {x: loads[x] + sum(choices[y][x] for y in group) for x in choices[group[0]]}
            line = min(ends, key=ends.get)
            loads[line] = ends[line]
            split |= dict.fromkeys(group, line)
        yield split


def split_plans(problems: Lines, seconds: float) -> list[smtwt.Result]:
    """The best of the splits. Each gets so many seconds."""
    plans = (
        [
            smtwt.solve(
                problem.subset([name for name in problem.names if split[name] == line]),
                time_limit=seconds / len(problems),
            )
            for line, problem in problems.items()
        ]
        for split in splits(problems)
    )
    return min(plans, key=lambda results: sum(each.cost for each in results))


def books() -> None:
    print_header("book", "mean of 3 seeds", "seeds apart", "gap", "the best simple split")
    for name, problems, seconds in all_books():
        plans = [smtwt.assign(problems, time_limit=seconds, seed=seed) for seed in range(3)]
        costs = [each.cost for each in plans]
        split = sum(each.cost for each in split_plans(problems, seconds / 2))
        figures = f"{above(max(costs), min(costs)):.1f}%", f"{plans[0].gap:.0%}"
        print_row(name, f"{fmean(costs):,.0f}", *figures, f"{above(split, max(costs)):+.0f}%")


def peer() -> None:
    """It starts from the best simple split, and has ten times as long on two cores.

    Run it last: the limit on memory stays.
    """
    resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES))
    print_header("book", "smtwt", "PyJobShop")
    for name, problems, seconds in all_books():
        own = smtwt.assign(problems, time_limit=seconds).cost
        try:
            cost = pyjobshop_lines(problems, split_plans(problems, 1), 10 * seconds)
        except MemoryError:
            print_row(name, f"{own:,}", "out of memory")
            return
        print_row(name, f"{own:,}", f"{cost:,.0f} ({above(cost, own):+.0f}%)")


def large() -> None:
    print_header("10,000 orders on 20 lines: limit, s", "took, s", "cost", "peak, MB")
    problems = lines(10_000, 20, families=30)
    for seconds in 1, 5, 20:
        began = time.perf_counter()
        cost = smtwt.assign(problems, time_limit=seconds).cost
        took, peak = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        print_row(seconds, f"{took:.2f}", f"{cost:,}", peak // 1024)


if __name__ == "__main__":
    for part in sys.argv[1:]:
        globals()[part]()
