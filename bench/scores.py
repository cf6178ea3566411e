"""Runs a method over instances, and sums up how it did."""

import time
from collections.abc import Callable, Iterable
from statistics import fmean
from typing import NamedTuple

from instances import Case

import smtwt

ROUNDING = 0.005  # of the references that are fractions


class Outcome(NamedTuple):
    case: Case
    cost: float
    seconds: float
    proved: bool
    gap: float | None

    @property
    def excess(self) -> float:
        """Percent above the reference. A reference of 0 counts as 1, as the papers have it."""
        above = self.cost - self.case.reference
        return 100 * above * (abs(above) > ROUNDING) / max(self.case.reference, 1)


class Score(NamedTuple):
    reached: float  # instances at or below the reference, averaged over the seeds
    proved: float
    mean_excess: float  # over instances with a reference above 0
    worst_excess: float
    seconds: float


class Answer(NamedTuple):
    """What a peer returns."""

    cost: float
    optimal: bool
    gap: float | None = None


def measure(
    solve: Callable[[Case, int], smtwt.Result | Answer], cases: Iterable[Case], seed: int
) -> list[Outcome]:
    outcomes = []
    for case in cases:
        started = time.perf_counter()
        result = solve(case, seed)
        seconds = time.perf_counter() - started
        bound = getattr(result, "lower_bound", None) or 0
        if bound > case.reference + ROUNDING * (1 + 1e-6):
            raise SystemExit(f"{case.name}: the bound {bound} is above the known {case.reference}")
        outcomes.append(Outcome(case, result.cost, seconds, result.optimal, result.gap))
    return outcomes


def score(runs: list[list[Outcome]]) -> Score:
    """From one list of outcomes for each seed."""
    outcomes = [outcome for run in runs for outcome in run]
    excesses = [outcome.excess for outcome in outcomes if outcome.case.reference] or [0.0]
    return Score(
        sum(outcome.excess <= 0 for outcome in outcomes) / len(runs),
        sum(outcome.proved for outcome in outcomes) / len(runs),
        fmean(excesses),
        max(excesses),
        fmean(outcome.seconds for outcome in outcomes),
    )


def above(cost: float, reference: float) -> float:
    """In percent."""
    return 100 * (cost - reference) / max(reference, 1)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*titles: str) -> None:
    print_row(*titles)
    print_row(*["---"] * len(titles))
