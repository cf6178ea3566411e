"""From one day to the next: how many jobs move, what that costs, and how quick a quote is.

python bench/next_day.py moves unchanged quotes growth
"""

import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
from books import book
from instances import load
from scores import above, print_header, print_row

import smtwt

CANCELLED, NEW, LONGER = 0.02, 0.05, 0.02  # shares of the orders
SECONDS = 2


def named(problem: smtwt.Problem) -> smtwt.Problem:
    names = [f"order {job}" for job in range(len(problem))]
    return problem.replace(names=names, start="2027-03-01T06:00", unit="minutes")


def a_day_later(plan: smtwt.Schedule, seed: int) -> smtwt.Problem:
    """What began on the first day is done. A new order is like an old one, due like another."""
    problem, rng = plan.problem, np.random.default_rng(seed)
    done = plan.sequence[plan.start[plan.sequence] < (480 if problem.calendar is None else 1440)]
    now, count = int(plan.completion[done].max()), len(problem)
    rest = rng.permutation(np.setdiff1d(plan.sequence, done))
    kept = np.sort(rest[round(CANCELLED * count) :])
    like, due_like = rng.choice(rest, (2, round(NEW * count)))
    old = problem.subset(kept)
    fields: dict[str, Any] = {"precedences": old.precedences, "setup_cost": problem.setup_cost}
    for name in "p", "w", "family", "pausable", "late_penalty", "d", "release", "deadline":
        if (values := getattr(problem, name)) is not None:
            timed = name in ("d", "release", "deadline")
            added = np.nan * like if name == "deadline" else values[due_like if timed else like]
            fields[name] = np.concatenate((values[kept], added))
            fields[name] = fields[name] - now if timed else fields[name]
    longer = rng.choice(len(kept), round(LONGER * count), replace=False)
    fields["p"][longer] = np.minimum(fields["p"][longer] * 3 // 2, problem.p.max())
    if (calendar := problem.calendar) is not None:
        fields["calendar"] = smtwt.Calendar(calendar.breaks - now, calendar.period)
    return smtwt.Problem(
        **fields,
        setup=problem.setup,
        initial_setup=problem.setup[problem.family[done[-1]]],
        names=[*old.names, *(f"new {job}" for job in range(len(like)))],
        start=problem.start + np.timedelta64(now, "m").item(),
        unit="minutes",
    )


def days(seeds: int = 3) -> Iterator[tuple[str, int, smtwt.Result, smtwt.Problem]]:
    for case in load("(family|release|shift)-200"):
        for seed in range(seeds):
            monday = smtwt.solve(named(case.problem), time_limit=SECONDS, seed=seed)
            yield case.name, seed, monday, a_day_later(monday, seed)


def moves() -> None:
    print_header("book", "moved afresh", "with previous", "cost", "with 8 h frozen", "cost")
    rows: dict[str, list[list[float]]] = {}
    for name, seed, monday, tuesday in days(6):
        fresh, *steady = (
            smtwt.solve(tuesday, time_limit=SECONDS, seed=seed, **how)
            for how in ({}, {"previous": monday}, {"previous": monday, "freeze": 480})
        )
        row = [len(smtwt.changes(monday, fresh).moved)]
        for plan in steady:
            row += [len(smtwt.changes(monday, plan).moved), above(plan.cost, fresh.cost)]
        for title in name, "all":
            rows.setdefault(title, []).append(row)
    for name in sorted(rows, key="all".__eq__):
        afresh, moved, cost, frozen, its_cost = np.mean(rows[name], axis=0)
        shares = (f"{each:.0f} ({each / afresh:.0%})" for each in (moved, frozen))
        costs = (f"{each:+.2f}%" for each in (cost, its_cost))
        print_row(name, f"{afresh:.0f}", *chain(*zip(shares, costs, strict=True)))


def unchanged() -> None:
    """The same list again, with another seed."""
    savings = []
    for _, seed, monday, _ in days():
        again = smtwt.solve(monday.problem, time_limit=SECONDS, seed=seed + 9, previous=monday)
        savings.append(-above(again.cost, monday.cost) if smtwt.changes(monday, again).moved else 0)
    gains = [each for each in savings if each]
    least = min(gains, default=0)
    print(f"{len(gains)} of {len(savings)} plans move jobs. The least of those saves {least:.2f}%")


def plain_insertion(plan: smtwt.Schedule, offer: smtwt.Offer) -> float:
    """The earliest harmless completion at any place of the plan's own order."""
    count, ends = len(plan.problem), []
    for place in range(count + 1):
        with suppress(smtwt.Infeasible):
            new = smtwt.evaluate(offer.plan.problem, np.insert(plan.sequence, place, count))
            if (new.tardiness[:count] <= plan.tardiness).all():
                ends.append(new.completion[count])
    return min(ends)


def quotes() -> None:
    print_header("book", "harmed", "later", "earlier", "moved", "most s", "with by")
    for name, seed, monday, _ in days(1):
        rng, rows = np.random.default_rng(seed), []
        for job in rng.choice(len(monday.problem), 8):
            fields = {"p": monday.problem.p[job], "family": monday.problem.family[job]}
            began = time.perf_counter()
            offer = smtwt.quote(monday, **fields)
            between = time.perf_counter()
            smtwt.quote(monday, **fields, by=1440)
            seconds = between - began, time.perf_counter() - between
            harmed = (offer.plan.tardiness[:-1] > monday.tardiness).any()
            gain = plain_insertion(monday, offer) - offer.plan.completion[-1]
            moved = len(smtwt.changes(monday, offer.plan).moved)
            rows.append([harmed, gain < 0, gain > 0, moved / 8, *seconds])
        counts, longest = np.sum(rows, axis=0)[:4], np.max(rows, axis=0)[4:]
        print_row(name, *(f"{x:.0f}" for x in counts), *(f"{x:.2f}" for x in longest))


def growth() -> None:
    """Without a time limit."""
    print_header("orders", "afresh, s", "moved", "with previous, s", "moved", "cost", "changes, s")
    for count in 1000, 3000, 10_000, 30_000:
        monday = smtwt.solve(named(book(count, load=0.8)))
        tuesday = a_day_later(monday, 0)
        fresh, steady = smtwt.solve(tuesday), smtwt.solve(tuesday, previous=monday, freeze=480)
        began = time.perf_counter()
        moved = len(smtwt.changes(monday, steady).moved)
        seconds = time.perf_counter() - began
        figures = f"{fresh.runtime:.1f}", len(smtwt.changes(monday, fresh).moved)
        cost = f"{above(steady.cost, fresh.cost):+.1f}%"
        print_row(count, *figures, f"{steady.runtime:.1f}", moved, cost, f"{seconds:.3f}")


if __name__ == "__main__":
    for part in sys.argv[1:]:
        globals()[part]()
