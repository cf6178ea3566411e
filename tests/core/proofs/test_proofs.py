"""No bound is above the optimum, and no proof ends above it."""

import math
from functools import cache

import numpy as np
import obvious
import pytest
from hypothesis import given, settings
from strategies import problems

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.bounds.prices import Prices
from smtwt._core.bounds.reduction import Reduction
from smtwt._core.forms import evaluator_of
from smtwt._core.proofs.branching import Branching
from smtwt._core.proofs.dominance import Dominance
from smtwt._core.proofs.stages import sublimate
from smtwt._core.proofs.subsets import SubsetProof


def by_subsets(problem):
    """The optimum of a plain problem."""
    sets = np.arange(2 ** len(problem))
    has = sets[:, None] >> np.arange(len(problem)) & 1
    last = problem.w * np.maximum((has @ problem.p)[:, None] - problem.d, 0)
    least = np.zeros(len(sets))
    for size in range(1, len(problem) + 1):
        layer = sets[has.sum(axis=1) == size]
        options = least[layer[:, None] ^ 2 ** np.arange(len(problem))] + last[layer]
        least[layer] = np.where(has[layer], options, np.inf).min(axis=1)
    return least[-1]


@cache
def awkward(seed):
    """Rich in ties, duplicates, zeros and overdue jobs."""
    rng = np.random.default_rng(seed)
    n, low = rng.integers(2, 13), rng.integers(2)
    p = rng.integers(low, rng.choice([3, 6, 30, 100]), n) * rng.choice([1, 1, 3])
    w = rng.integers(low, rng.choice([2, 4, 11]), n)
    d = rng.integers(p.sum() * rng.choice([-0.2, 0, 0.3]), p.sum() * rng.choice([0.5, 1]) + 1, n)
    pick = rng.integers(n, size=n) if seed % 3 == 0 else np.arange(n)
    problem = smtwt.Problem(p[pick], w[pick], d[pick] // rng.choice([1, 5]))
    return problem, by_subsets(problem)


def poorly_started(problem, cost):
    """A run whose best is said to cost this much, so that no heuristic can do the proof's work."""
    control = Control(len(problem))
    control.offer(np.arange(len(problem), dtype=np.intc), cost)
    return control, evaluator_of(problem._ticks.jobs, control)


def sublimated(problem, incumbent, step=0):
    jobs, (control, evaluator) = problem._ticks.jobs, poorly_started(problem, incumbent)
    reduction = Reduction(jobs)
    prices = Prices(evaluator, reduction)  # unsolved, so the multipliers start at 0
    if reduction.count == 0:
        prices.solve(math.inf)
    else:
        list(sublimate(Dominance(reduction, control), control, prices, 1e9, step))
    assert control.stop_reason == "optimal"
    return problem._ticks.cost(control.best_cost)


@pytest.mark.parametrize("slack", [1, 1000])
def test_sublimation_finds_the_optimum_that_it_is_not_given(slack):
    for seed in range(2000):
        problem, optimum = awkward(seed)
        assert sublimated(problem, optimum / problem._ticks.cost(1) + slack) == optimum, seed


@pytest.mark.parametrize("step", [2, 7, 40])
def test_so_it_does_with_durations_rounded(step):
    for seed in range(1000):
        problem, optimum = awkward(seed)
        incumbent = optimum / problem._ticks.cost(1) + (1, 1000)[seed % 2]
        assert sublimated(problem, incumbent, step) == optimum, seed


def test_branching_finds_the_optimum_that_it_is_not_given():
    for seed in range(2000):
        problem, optimum = awkward(seed)
        reduction = Reduction(problem._ticks.jobs)
        prices = Prices(evaluator_of(problem._ticks.jobs, Control(len(problem))), reduction)
        prices.solve(math.inf)  # for another run, which gets the sequence that they suggest
        for slack in 1, 1000:
            control, _ = poorly_started(problem, optimum / problem._ticks.cost(1) + slack)
            rules = Dominance(reduction, control)
            rules.find_windows()
            Branching(rules, prices).prove(1e8)
            assert control.stop_reason == "optimal"
            assert obvious.cost(problem, control.best_order()) == optimum, seed


def test_sublimation_from_poor_incumbents_on_published_instances(data, reference):
    for number, problem in enumerate(smtwt.read_all(data / "orlib" / "wt40.txt"), 1):
        optimum = reference[f"wt40.txt:{number}"]
        assert sublimated(problem, round(1.02 * optimum) + 1) == optimum


@pytest.mark.parametrize("unit", [1, 10, math.pi])
@pytest.mark.parametrize("outright", [True, False])
def test_bounds_and_claims_hold_in_any_unit(unit, outright, monkeypatch):
    if not outright:
        monkeypatch.setattr("smtwt.solvers._proving.prove_outright", lambda *_: False)
    for seed in range(1000):
        problem, optimum = awkward(seed)
        problem = smtwt.Problem(problem.p / unit, problem.w, problem.d / unit)
        optimum, slack = optimum / unit, 1e-9 * (1 + optimum)
        assert smtwt.lower_bound(problem) <= optimum + slack, seed
        for method in "auto", "exact":
            result = smtwt.solve(problem, method=method)
            assert result.lower_bound <= optimum + slack
            assert result.cost == pytest.approx(optimum, abs=1e-6)
        assert result.optimal or (unit == math.pi and result.cost - result.lower_bound < 1e-5)


def test_a_few_plain_jobs_are_solved_outright():
    for seed in range(300):
        problem, optimum = awkward(seed)
        result = smtwt.solve(problem)
        assert (result.cost, result.lower_bound, result.iterations) == (optimum, optimum, 1), seed
        assert obvious.cost(problem, result.sequence) == optimum
    assert smtwt.solve([1] * 4, [0, 0, 0, 1], [3, 1, 2, 1]).sequence.tolist() == [3, 1, 2, 0]


@settings(max_examples=300)
@given(problems(2, 5))
def test_subsets_and_prices_agree_with_brute_force_on_every_form(problem):
    optimum = obvious.optimum(problem)
    assert smtwt.lower_bound(problem) <= optimum
    for incumbent in 1e15, optimum / problem._ticks.cost(1) + 1:
        control, evaluator = poorly_started(problem, incumbent)
        assert SubsetProof(evaluator).prove(1e9)
        assert obvious.cost(problem, control.best_order()) == optimum
        assert control.stop_reason == "optimal"


@settings(max_examples=200)
@given(problems(8, 11))
def test_subsets_are_never_beaten_by_the_search(problem):
    searched = smtwt.solve(problem, method="ils").cost
    control, evaluator = poorly_started(problem, searched / problem._ticks.cost(1) + 1)
    assert SubsetProof(evaluator).prove(1e9)
    assert smtwt.lower_bound(problem) <= obvious.cost(problem, control.best_order()) <= searched


@pytest.mark.parametrize("n", [200, 6000, 40000])
def test_prices_certify_large_problems(n):
    result = smtwt.solve(smtwt.generate(n, seed=n), method="ils", rounds=50)
    assert result.cost == smtwt.evaluate(result.problem, result.sequence).cost
    assert 0 <= result.gap < 0.01


def test_published_optima_are_proved(data, reference):
    for number, problem in list(enumerate(smtwt.read_all(data / "orlib" / "wt100.txt"), 1))[::3]:
        result = smtwt.solve(problem, method="exact")
        assert smtwt.lower_bound(problem) <= reference[f"wt100.txt:{number}"] == result.cost
        assert (result.optimal, result.gap, result.stop_reason) == (True, 0, "optimal")


def test_a_proof_survives_a_fine_unit_of_time():
    coarse = smtwt.generate(100, seed=2)
    noise = np.random.default_rng(0).integers(-149, 150, (2, 100))
    fine = smtwt.Problem(300 * coarse.p + noise[0], coarse.w, 300 * coarse.d + noise[1])
    result = smtwt.solve(fine, method="exact")
    assert result.optimal
    assert result.cost <= smtwt.solve(fine, method="ils", seed=1).cost


@pytest.mark.parametrize(
    ("reason", "scale", "options", "memory"),
    [
        ("memory_limit", 1, {}, 4e6),
        ("memory_limit", 1, {"families": 4}, 4e6),
        ("horizon_too_long", 10**3, {"release_range": 0.3, "earliness": True}, 2e7),
    ],
)
def test_a_proof_that_cannot_be_had_says_why(reason, scale, options, memory):
    state = smtwt.generate(100, seed=2, **options)._arguments()
    problem = smtwt.Problem(**state | {"p": state["p"] * scale + 1, "d": state["d"] * scale})
    result = smtwt.solve(problem, method="exact", memory_limit=memory)
    assert (result.stop_reason, result.optimal) == (reason, False)
    assert 0 < result.lower_bound < result.cost
