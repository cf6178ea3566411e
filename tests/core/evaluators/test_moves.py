"""Each evaluator prices moves as a full evaluation does."""

from itertools import combinations, product

import numpy as np
import obvious
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import problems, with_sequence

import smtwt
from smtwt import kernels
from smtwt._core.forms import move_evaluator


@given(with_sequence(problems(1, 7)))
def test_kernels_agree_with_a_full_evaluation(case):
    problem, sequence = case
    cost = obvious.cost(problem, sequence)
    assert kernels.cost(problem, sequence) == cost
    for i, j in product(range(len(problem)), repeat=2):
        swap = obvious.cost(problem, obvious.swapped(sequence, i, j))
        insert = obvious.cost(problem, obvious.inserted(sequence, i, j))
        assert kernels.swap_delta(problem, sequence, i, j) == swap - cost
        assert kernels.insert_delta(problem, sequence, i, j) == insert - cost


@given(with_sequence(problems(2, 12)), st.randoms(use_true_random=True))
def test_no_bound_hides_a_move_within_the_limit(case, random):
    """Checked along a walk, so that stale prefix sums show too."""
    problem, sequence = case
    evaluator, n = move_evaluator(problem._ticks.jobs), len(problem)
    evaluator.set_order(np.array(sequence, np.intc))
    swaps = [
        (evaluator.swap_change, evaluator.apply_swap, obvious.swapped, move)
        for move in combinations(range(n), 2)
    ]
    rotations = [
        (evaluator.rotation_change, evaluator.apply_rotation, obvious.rotated, move)
        for move in combinations(range(n + 1), 3)
    ]
    for _ in range(4):
        for price, _, change, move in swaps + rotations:
            delta = evaluator.cost_of(np.array(change(sequence, *move), np.intc)) - evaluator.cost
            assert price(*move, delta) == delta
            assert price(*move, delta - 1) > delta - 1
        _, apply, change, move = random.choice(random.choice([swaps, rotations]))
        apply(*move)
        sequence = change(sequence, *move)
        assert evaluator.cost == evaluator.cost_of(np.array(sequence, np.intc))


@pytest.mark.parametrize("n", [90, 1500])
@pytest.mark.parametrize("seed", range(3))
def test_curves_that_forget_points_still_price_exactly(n, seed):
    """Due dates that are close together give every curve many points."""
    jobs = smtwt.generate(n, due_date_range=0.05 * seed, earliness=True, families=3, seed=seed)
    evaluator, rng = move_evaluator(jobs._ticks.jobs), np.random.default_rng(seed)
    sequence = rng.permutation(n).tolist()
    evaluator.set_order(np.array(sequence, np.intc))
    for _ in range(60):
        move = sorted(rng.choice(n + 1, 3, replace=False).tolist())
        sequence = obvious.rotated(sequence, *move)
        cost = evaluator.cost_of(np.array(sequence, np.intc))
        assert evaluator.rotation_change(*move, cost - evaluator.cost) == cost - evaluator.cost
        evaluator.apply_rotation(*move)
        assert evaluator.cost == cost


@given(st.integers(2, 7), st.integers(0, 2**32), st.booleans())
def test_an_open_joint_is_priced_as_if_its_setup_were_0(n, seed, released):
    rng = np.random.default_rng(seed)
    jobs = rng.integers(1, 9, n), rng.integers(4, size=n), rng.integers(8 * n, size=n)
    setup, release = rng.integers(1, 9, (n, n)), rng.integers(4 * n, size=n) * released
    problem, sequence = smtwt.Problem(*jobs, setup=setup, release=release), list(range(n))
    evaluator = move_evaluator(problem._ticks.stated)
    evaluator.set_order(np.array(sequence, np.intc))
    for move in combinations(range(n + 1), 3):
        for cut in filter(None, move):
            without = setup * (np.arange(n) != cut - 1)[:, None]
            opened = smtwt.Problem(*jobs, setup=without, release=release)
            cost = obvious.cost(opened, obvious.rotated(sequence, *move))
            delta = cost / problem._ticks.search_unit - evaluator.cost
            assert evaluator.open_change(*move, cut, delta) == delta
            assert evaluator.open_change(*move, cut, delta - 1) > delta - 1
