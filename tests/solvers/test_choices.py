"""Optional jobs, contracts, curves, delays and the rest, with every older option."""

import json
import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shop_problem, shops_with_choices

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.forms import evaluator_of, move_evaluator, strongest_descent
from smtwt._core.proofs.labels import LabelProof
from smtwt._core.proofs.subsets import SubsetProof

METHODS = [name for name in smtwt.methods() if name != "ga-binary"]


def outcome(call):
    """Its cost, and whether that is proved."""
    try:
        result = call()
    except smtwt.Infeasible as error:
        return math.inf, error.proved
    return result.cost, getattr(result, "optimal", True)


def in_units(ticks, cost):
    return math.inf if cost >= ticks.stated.big_m else ticks.cost(cost)


def test_the_small_problems_are_proved_at_their_optimum(data):
    for line in (data / "shop" / "small-costs.jsonl").read_text().splitlines():
        case = json.loads(line)
        optimum = math.inf if case["optimum"] is None else pytest.approx(case["optimum"])
        assert outcome(lambda: smtwt.solve(**case["problem"])) == (optimum, True)  # noqa: B023


@settings(max_examples=400)
@given(shops_with_choices(1, 4), st.sampled_from(["auto", "exact"]))
def test_proofs_agree_with_brute_force(case, method):
    found = outcome(lambda: smtwt.solve(**case[0], method=method))
    assert found == (pytest.approx(float(case[1].optimum())), True)


@settings(max_examples=200)
@given(shops_with_choices(1, 4, strict=0.5))
def test_each_programme_over_subsets_needs_no_incumbent(case):
    ticks, optimum = shop_problem(case[0])._ticks, float(case[1].optimum())
    jobs = ticks.stated
    for proof in [LabelProof] * jobs.regular + [SubsetProof] * (not jobs.coupled):
        control = Control(jobs.size)
        proof(evaluator_of(jobs, control)).prove(1e8)
        assert in_units(ticks, control.best_cost) == pytest.approx(optimum)


@settings(max_examples=200)
@given(shops_with_choices(1, 6, strict=0.5), st.randoms(use_true_random=True))
def test_evaluate_gives_the_best_timing_and_no_bound_is_above_it(case, random):
    problem, shop = shop_problem(case[0]), case[1]
    bound = smtwt.lower_bound(problem)
    for _ in range(5):
        order = random.sample(range(shop.n), shop.n)
        order = [
            x
            for x in order
            if shop.value("rejection_cost", x, None) is None or random.random() < 0.7
        ]
        cost = outcome(lambda: smtwt.evaluate(problem, order))[0]  # noqa: B023
        assert cost == pytest.approx(float(shop.cost(order)))
        assert bound <= cost + 1e-9


@settings(max_examples=200)
@given(shops_with_choices(2, 7, strict=0.3), st.randoms(use_true_random=True))
def test_moves_are_priced_as_whole_sequences_are(case, random):
    """Along a walk, and across the divider too."""
    jobs = shop_problem(case[0])._ticks.stated
    evaluator = move_evaluator(jobs)
    order = evaluator.repaired(np.array(random.sample(range(jobs.size), jobs.size), np.intc))
    evaluator.set_order(order)
    for _ in range(4):
        allowed = []
        for first, middle, end in combinations(range(jobs.size + 1), 3):
            moved = np.r_[order[:first], order[middle:end], order[first:middle], order[end:]]
            if not np.array_equal(evaluator.repaired(moved), moved):
                assert evaluator.rotation_change(first, middle, end) == math.inf
                continue
            delta = evaluator.cost_of(moved) - evaluator.cost
            assert evaluator.rotation_change(first, middle, end, delta) == delta
            assert evaluator.rotation_change(first, middle, end, delta - 1) > delta - 1
            allowed.append((moved, (first, middle, end)))
        if allowed:
            order, move = random.choice(allowed)
            evaluator.apply_rotation(*move)
            assert evaluator.cost == evaluator.cost_of(order)


@settings(max_examples=300)
@given(shops_with_choices(2, 12, strict=0.3), st.randoms(use_true_random=True))
def test_the_descent_returns_the_true_cost(case, random):
    ticks = shop_problem(case[0])._ticks
    order = np.array(random.sample(range(ticks.stated.size), ticks.stated.size), np.intc)
    cost = in_units(ticks, strongest_descent(ticks.stated, Control(len(order))).improve(order))
    assert sorted(order) == list(range(len(order)))
    assert cost == pytest.approx(float(case[1].cost(ticks.running(order).tolist())))


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=25)
@given(shops_with_choices(2, 7, strict=0.3))
def test_every_method_returns_a_feasible_plan_at_its_cost(method, case):
    problem = shop_problem(case[0])
    best = outcome(lambda: smtwt.solve(problem, method="exact"))[0]
    if best < math.inf:
        result = smtwt.solve(problem, method=method, max_iterations=200)
        assert result.cost == pytest.approx(float(case[1].cost(result.sequence.tolist())))
        assert sorted([*result.sequence, *result.rejected]) == list(range(len(problem)))
        assert result.cost == best or (result.cost > best and method not in ("auto", "ils"))


def test_prices_with_all_their_digits_keep_a_close_bound():
    """As the duals of a linear programme have them."""
    prices = np.random.default_rng(0).random(20) * 300
    result = smtwt.solve(smtwt.generate(20, seed=1).replace(rejection_cost=prices))
    assert result.cost > 0 and 0 <= result.gap < 1e-4
