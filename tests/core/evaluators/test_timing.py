"""Timing against a linear programme, and the solvers against Jeong's mixed-integer model."""

from itertools import combinations, pairwise

import numpy as np
import obvious
import pytest
from hypothesis import assume, given, settings
from scipy.optimize import Bounds, LinearConstraint, milp
from strategies import problems, with_sequence

import smtwt


def programme(problem, sequence=None):
    """Completions, earliness, tardiness, and without a sequence one flag for each pair of jobs.

    Returns the least cost, and the earliest completions that have it.
    """
    n, p = len(problem), problem.p
    pairs = [] if sequence else list(combinations(range(n), 2))
    unit = np.eye(3 * n + len(pairs))
    ends, early, late, flags = unit[:n], unit[n : 2 * n], unit[2 * n : 3 * n], unit[3 * n :]
    rows = [(ends[j] + early[j] - late[j], problem.d[j], problem.d[j]) for j in range(n)]
    rows += [
        (ends[j], max(r, 0) + p[j], np.inf)
        for j, r in enumerate(obvious.column(problem, "release"))
    ]
    for i, j in pairwise([None, *sequence] if sequence else []):
        gap = ends[j] - (0 if i is None else ends[i])
        rows.append((gap, obvious.setup(problem, i, j) + p[j], np.inf))
    big = 1000 + 4 * p.sum()
    for (i, j), flag in zip(pairs, flags, strict=True):  # Jeong's equations (4) and (5)
        rows.append(
            (ends[j] - ends[i] - big * flag, obvious.setup(problem, i, j) + p[j] - big, np.inf)
        )
        rows.append((ends[i] - ends[j] + big * flag, obvious.setup(problem, j, i) + p[i], np.inf))
    cost = problem.w @ late + obvious.column(problem, "earliness_weight") @ early
    whole = flags.sum(axis=0)

    def minimise(objective, rows):
        constraints = LinearConstraint(*map(np.array, zip(*rows, strict=True)))
        bounds = Bounds(0, np.where(whole, 1, np.inf))
        options = {"mip_rel_gap": 0}
        return milp(
            objective, constraints=constraints, integrality=whole, bounds=bounds, options=options
        )

    least = round(minimise(cost, rows).fun)
    return least, minimise(ends.sum(axis=0), [*rows, (cost, 0, least)]).x[:n] if sequence else None


@settings(max_examples=200)
@given(with_sequence(problems(1, 12)))
def test_timing_is_the_earliest_of_the_best(case):
    problem, sequence = case
    assume(problem.p.max() <= 100)
    schedule, (cost, completion) = smtwt.evaluate(problem, sequence), programme(problem, sequence)
    assert schedule.cost == cost
    assert schedule.completion == pytest.approx(completion, abs=1e-3)
    assert np.array_equal(schedule.start, schedule.completion - problem.p)


@pytest.mark.parametrize("n", range(6, 9))
@pytest.mark.parametrize("setups", [False, True])
def test_solvers_match_the_mixed_integer_model(n, setups):
    """The model asks for a setup between any two jobs, so these obey the triangle inequality."""
    jobs = smtwt.generate(n, recipe="jeong", seed=n)
    setup = np.random.default_rng(n).integers(5, 10, (n, n)) if setups else None
    problem = smtwt.Problem(
        jobs.p, 1, jobs.d, release=jobs.release, earliness_weight=1, setup=setup
    )
    optimum, _ = programme(problem)
    for method in "auto", "ts", "pbm", "ga-et":
        assert smtwt.solve(problem, method=method).cost == optimum
    greedy = smtwt.solve(problem, method="ga-et", timing="greedy")
    assert optimum <= greedy.cost == obvious.cost(problem, greedy.sequence)


def test_a_setup_may_be_done_before_its_job_is_released():
    problem = smtwt.Problem([2, 3], 1, 0, release=[0, 10], setup=4, initial_setup=1)
    assert smtwt.evaluate(problem, [0, 1]).start.tolist() == [1, 10]
    assert smtwt.evaluate(problem, [1, 0]).start.tolist() == [17, 10]


@given(with_sequence(problems(1, 6)))
def test_fractions_scale_every_option(case):
    problem, sequence = case
    state = problem._arguments()
    for unit in 0.1, 1 / 3:
        times = ("p", "d", "release", "setup", "initial_setup")
        scaled = {name: state[name] * unit for name in times if state[name] is not None}
        cost = smtwt.evaluate(smtwt.Problem(**state | scaled), sequence).cost
        assert cost == pytest.approx(obvious.cost(problem, sequence) * unit, abs=1e-3)
