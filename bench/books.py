"""Order books of many shapes, in minutes, to tune on and to measure with."""

from typing import Any

import numpy as np

import smtwt

DAY, SHIFT = 480, 930  # minutes of work in a day: round the clock, and with `shifts`
WEEK = [
    (1440 * day + low, 1440 * day + high)
    for day in range(5)
    for low, high in ((480, 510), (960, 1440))
]


def book(
    n: int,
    seed: int = 0,
    families: int = 10,
    load: float = 0.9,
    releases: bool = True,
    rush: float = 0,
    shifts: bool = False,
    earliness: bool = False,
) -> smtwt.Problem:
    """`load` is the work over the time until the last due date, and `rush` a share of the orders.

    With `shifts` come breaks, penalties, costs of setups, precedences and a few deadlines.
    """
    rng = np.random.default_rng([seed, n, families])
    p = 5 * np.clip(np.rint(rng.lognormal(2.25, 0.6, n)), 2, 60)
    w = rng.choice([1, 2, 3, 5, 10], n, p=[0.35, 0.2, 0.15, 0.15, 0.15])
    days = max(1, round(p.sum() / load / (SHIFT if shifts else DAY)))
    due, lead = rng.integers(days, size=n), rng.integers(5, size=n)
    urgent = rng.random(n) < rush
    w, lead = np.where(urgent, 30, w), np.where(urgent, 0, lead)

    def begin(day: Any) -> Any:
        return 1440 * (day + day // 5 * 2) if shifts else DAY * day

    options: dict[str, Any] = {}
    if families > 1:
        share = 1 / np.arange(1, families + 1) ** 0.7
        options["family"] = rng.choice(families, n, p=share / share.sum())
        options["setup"] = 5 * rng.integers(3, 19, (families, families)) * (1 - np.eye(families))
        options["initial_setup"] = 5 * rng.integers(3, 10, families)
    if releases:
        options["release"] = begin(np.maximum(due - lead, 0))
    if earliness:
        options["earliness_weight"] = rng.integers(2, size=n)
    if shifts:
        ranked = np.argsort(due, kind="stable")
        first = rng.choice(n - 3, n // 8, replace=False)
        margin = 3 + days // 2 if load > 0.75 else 4
        options |= {
            "calendar": smtwt.Calendar([*WEEK, (7200, 10080)], 10080),
            "pausable": rng.random(n) > 0.14,
            "late_penalty": 500 * (rng.random(n) < 0.2),
            "setup_cost": 2 if families > 1 else None,
            "precedences": np.column_stack((ranked[first], ranked[first + 3])),
            "deadline": np.where(rng.random(n) < 0.06, begin(due + min(margin, 8)) + 960, np.nan),
        }
    return smtwt.Problem(p, w, begin(due) + (960 if shifts else DAY), **options)


def with_contracts(problem: smtwt.Problem, seed: int = 0, terms: bool = True) -> smtwt.Problem:
    """Half the orders can be outsourced, and some have a grace period. With `terms`, others pay
    for each day begun, or have a cap."""
    n, rng = len(problem), np.random.default_rng([seed, len(problem)])
    day = DAY if problem.calendar is None else 1440
    share, price = rng.random((4, n)), np.rint(problem.p * rng.uniform(4, 16, n))
    options = {
        "rejection_cost": np.where(share[0] < 0.5, price, np.nan),
        "grace": np.where(share[1] < 0.3, rng.choice([120, day], n), 0),
    }
    if terms:
        options["late_step"] = np.where(share[2] < 0.4, day, np.nan)
        options["late_cap"] = np.where(share[3] < 0.3, 3 * day * problem.w, np.nan)
    return smtwt.Problem(**problem._arguments() | options)


def lines(
    n: int, count: int, seed: int = 0, families: int = 12, load: float = 0.85
) -> dict[str, smtwt.Problem]:
    """Unlike lines for one book. Each has its own speed for each family, its own setups and its own
    shifts, and cannot run a quarter of the families. `load` leaves out the setups."""
    rng = np.random.default_rng([seed, n, count])
    share = 1 / np.arange(1, families + 1) ** 0.7
    family = rng.choice(families, n, p=share / share.sum())
    work = np.clip(rng.lognormal(3.9, 0.6, n), 10, 300)
    w = rng.choice([1, 2, 3, 5, 10], n, p=[0.35, 0.2, 0.15, 0.15, 0.15])
    speed = rng.uniform(0.7, 1.4, (count, 1)) * rng.uniform(0.85, 1.15, (count, families))
    able = rng.random((count, families)) < 0.75
    able[rng.integers(count, size=families), np.arange(families)] = True
    short = np.arange(count) % 3 == 2  # these work one shift a day
    days = max(
        1, round(work.sum() / load / (speed.mean(axis=1) * np.where(short, DAY, SHIFT)).sum())
    )
    due, lead = rng.integers(days, size=n), rng.integers(5, size=n)
    begins = 1440 * (np.arange(days) + np.arange(days) // 5 * 2)
    d, release = begins[due] + rng.choice([480, 960], n), begins[np.maximum(due - lead, 0)]
    found = {}
    for line in range(count):
        jobs = np.flatnonzero(able[line, family])
        week = [(1440 * day + DAY, 1440 * day + 1440) for day in range(5)] if short[line] else WEEK
        found[f"L{line + 1}"] = smtwt.Problem(
            np.rint(work / speed[line, family])[jobs],
            w[jobs],
            d[jobs],
            release=release[jobs],
            family=family[jobs],
            setup=5 * rng.integers(3, 19, (families, families)) * (1 - np.eye(families)),
            initial_setup=5 * rng.integers(3, 10, families),
            calendar=smtwt.Calendar([*week, (7200, 10080)], 10080),
            names=[f"order {job}" for job in jobs],
        )
    return found


def by_rates(problem: smtwt.Problem, seed: int = 0) -> smtwt.Problem:
    """About the same durations, as whole quantities divided by each family's own rate."""
    rng = np.random.default_rng([seed, len(problem)])
    rates = np.round(rng.uniform(3, 40, problem.family.max() + 1), 2)[problem.family]
    return problem.replace(
        p=np.floor(problem.p * rates * rng.uniform(0.98, 1.02, len(problem))) / rates
    )
