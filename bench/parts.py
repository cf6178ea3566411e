"""What each part of the search is worth: the same runs with that part taken out.

python bench/parts.py
"""

from collections.abc import Iterator
from functools import partial
from statistics import fmean
from typing import Any
from unittest.mock import patch

from books import book
from instances import load
from scores import above, print_header, print_row

import smtwt
from smtwt._core import forms
from smtwt._core.batches import rolling_horizon
from smtwt._core.search.iterated import IteratedSearch
from smtwt.solvers import _toolkit

Removal = tuple[Any, str, Any]  # a module, a name in it, and what takes its place


def problems(pattern: str, every: int = 1) -> list[smtwt.Problem]:
    return [case.problem for case in load(pattern)][::every]


def trials() -> Iterator[tuple[str, str, list[smtwt.Problem], float, Removal]]:
    """Each part, what it is for, such problems, their time limit, and how to do without it."""
    setups = [smtwt.generate(200, setup_severity=0.5, seed=seed) for seed in range(6)]
    small, families = problems("cicirello", 5), problems("(family|release|shift)-200")
    long = [book(3000, families=count, load=0.9) for count in (8, 12, 20, 30)]
    yield "AnnealedSearch", "200 jobs with setups", setups, 2, (
        _toolkit, "AnnealedSearch", IteratedSearch,
    )  # fmt: skip
    yield "MemeticSearch", "Cicirello's", small, 1, (_toolkit, "MOST_BRED", 0)
    yield "OrChain", "200 jobs with setups", setups, 2, (
        forms, "BlockDescent", partial(forms.BlockDescent, chains=False),
    )  # fmt: skip
    yield "RelaxationBeam", "the generated set", problems("generated"), 0.3, (
        _toolkit, "BEAM_JOBS", (),
    )  # fmt: skip
    yield "ChainBeam", "books of 200 jobs", families, 2, (forms, "MOST_FAMILIES", 0)
    yield "RollingHorizon", "books of 3,000 jobs", long, 4, (_toolkit, "LONG", 10**9)
    yield "Survey", "books of 3,000 jobs", long, 4, (rolling_horizon, "MOST_SURVEYED", 0)
    yield "VShapeDescent", "1,000 jobs, one due date", problems("biskup")[-8:], 0.3, (
        forms, "VShapeDescent", lambda own, _: forms.BlockDescent(own.prepare()),
    )  # fmt: skip


def costs(chosen: list[smtwt.Problem], seconds: float) -> list[float]:
    return [smtwt.solve(problem, method="ils", time_limit=seconds).cost for problem in chosen]


if __name__ == "__main__":
    print_header("without", "on", "s", "dearer in the mean")
    for part, label, chosen, seconds, removal in trials():
        whole = costs(chosen, seconds)
        with patch.object(*removal):
            excess = fmean(map(above, costs(chosen, seconds), whole))
        print_row(f"`{part}`", label, seconds, f"{excess:.1f}%")
