"""A shop's sequences and moves cost what the obvious model says."""

import math
from itertools import combinations, product

import numpy as np
import obvious
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import shop_problem, shops

import smtwt
from smtwt import kernels
from smtwt._core.base.control import Control
from smtwt._core.forms import adjacent_descent, move_evaluator, strongest_descent

randoms = st.randoms(use_true_random=True)


def shuffled(problem, random):
    """An order that keeps the precedences."""
    order = np.array(random.sample(range(len(problem)), len(problem)), np.intc)
    return move_evaluator(problem._ticks.stated).repaired(order)


@settings(max_examples=400)
@given(shops(most=8), randoms)
def test_a_sequence_gets_its_best_timing_or_is_refused(case, random):
    arguments, shop = case
    problem = shop_problem(arguments)
    sequence = shuffled(problem, random).tolist()[:: random.choice([1, 1, -1])]
    if (cost := shop.cost(sequence)) == math.inf:
        with pytest.raises(smtwt.Infeasible, match="not feasible") as caught:
            smtwt.evaluate(problem, sequence)
        assert caught.value.result.violations
        return
    plan = smtwt.evaluate(problem, sequence)
    assert plan.cost == cost == sum(plan.cost_parts.values())
    for job, (start, end) in enumerate(zip(plan.start, plan.completion, strict=True)):
        assert (start, end) in [run[:2] for run in shop.runs[job]]
        assert sum(b - a for a, b in plan.pauses[job]) == end - start - arguments["p"][job]


@settings(max_examples=150)
@given(shops(2, 6, strict=0.5), randoms)
def test_kernels_price_moves_and_forbid_those_that_break_a_rule(case, random):
    arguments, shop = case
    problem = shop_problem(arguments)
    sequence = shuffled(problem, random).tolist()
    assume((cost := shop.cost(sequence)) < math.inf)
    for i, j in product(range(len(problem)), repeat=2):
        swap, insert = (shop.cost(x(sequence, i, j)) for x in (obvious.swapped, obvious.inserted))
        assert kernels.swap_delta(problem, sequence, i, j) == swap - cost
        assert kernels.insert_delta(problem, sequence, i, j) == insert - cost


@settings(max_examples=200)
@given(shops(2, 9), randoms)
def test_no_shortcut_hides_a_move_along_a_walk_through_missed_deadlines(case, random):
    problem = shop_problem(case[0])
    evaluator, sequence = move_evaluator(problem._ticks.stated), shuffled(problem, random)
    evaluator.set_order(sequence)
    for _ in range(4):
        lawful = []
        for move in combinations(range(len(problem) + 1), 3):
            after = np.array(obvious.rotated(sequence, *move), np.intc)
            if (evaluator.repaired(after) != after).any():
                assert evaluator.rotation_change(*move) == math.inf
                continue
            lawful.append((move, after))
            delta = evaluator.cost_of(after) - evaluator.cost
            assert evaluator.rotation_change(*move, delta) == delta
            assert evaluator.rotation_change(*move, delta - 1) > delta - 1
        if lawful:
            move, sequence = random.choice(lawful)
            evaluator.apply_rotation(*move)
            assert evaluator.cost == evaluator.cost_of(sequence)


@settings(max_examples=300)
@given(shops(2, 25, strict=0.3), randoms)
def test_descents_return_the_true_cost_and_never_a_higher_one(case, random):
    problem = shop_problem(case[0])
    jobs = problem._ticks.stated
    for make in strongest_descent, adjacent_descent:
        order, evaluator = shuffled(problem, random), move_evaluator(jobs)
        before, ticks = evaluator.cost_of(order), make(jobs, Control(len(problem))).improve(order)
        assert ticks == evaluator.cost_of(order) <= before
        cost = problem._ticks.cost(ticks) if ticks < jobs.big_m else math.inf
        assert cost == case[1].cost(order.tolist())
