"""Small problems in each form, as the keywords of one call."""

from itertools import product
from typing import Any

import numpy as np

import smtwt

FORMS = "plain", "releases", "setups", "a deadline", "a precedence", "a calendar", "earliness"
SHARES = 0.2, 0.4, 0.6, 0.8, 1.0
CALENDAR = smtwt.Calendar([(240, 270), (480, 720)], 720)


def calls(form: str, n: int) -> list[dict[str, Any]]:
    """One for each tardiness factor and range of due dates of the OR-Library's recipe."""
    return [
        _call(form, smtwt.generate(n, tardiness_factor=factor, due_date_range=spread, seed=k), k)
        for k, (factor, spread) in enumerate(product(SHARES, SHARES))
    ]


def _call(form: str, jobs: smtwt.Problem, seed: int) -> dict[str, Any]:
    rng, n, work = np.random.default_rng(seed), len(jobs), int(jobs.p.sum())
    options: dict[str, dict[str, Any]] = {
        "plain": {},
        "releases": {"release": rng.integers(work // 2, size=n)},
        "setups": {"setup": rng.integers(30, size=(n, n))},
        "a deadline": {"deadline": [work // 2] + [None] * (n - 1)},
        "a precedence": {"precedences": [(0, 1)]},
        "a calendar": {"calendar": CALENDAR},
        "earliness": {"earliness_weight": rng.integers(1, 6, n)},
        "infeasible": {"deadline": [int(jobs.p[:3].sum()) - 1] * 3 + [None] * (n - 3)},
    }
    return {"p": jobs.p, "w": jobs.w, "d": jobs.d, **options[form]}
