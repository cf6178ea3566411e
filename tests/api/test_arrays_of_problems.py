"""A batch gives what a loop of single calls does."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import problems, shop_problem, shops_with_choices

import smtwt

seeds = st.integers(0, 2**32)


def draw(seed, rows, n):
    rng = np.random.default_rng(seed)
    return (
        rng,
        rng.integers(20, size=(rows, n)),
        rng.integers(5, size=(rows, n)),
        rng.integers(-5, 8 * n + 1, (rows, n)),
    )


@settings(max_examples=60)
@given(
    seeds,
    st.integers(0, 4),
    st.sampled_from([1, 3, 9, 26]),
    st.sampled_from([1, 0.1]),
    st.booleans(),
)
def test_plain_rows(seed, rows, n, unit, shared):
    _, p, w, d = draw(seed, rows, n)
    batch = smtwt.solve_batch(p * unit, np.arange(n) if shared else w, (d * unit).tolist() or d)
    assert batch.sequence.shape == (rows, n) and batch.optimal.all()
    for row in range(rows):
        result = smtwt.solve(p[row] * unit, np.arange(n) if shared else w[row], d[row] * unit)
        cost = smtwt.evaluate(result.problem, batch.sequence[row]).cost
        assert [cost, batch.cost[row], batch.lower_bound[row]] == pytest.approx([result.cost] * 3)


@settings(max_examples=40)
@given(seeds, st.sampled_from(["auto", "ts", "edd"]), st.integers(1, 2))
def test_rows_with_options(seed, method, threads):
    rng, p, w, d = draw(seed, 4, 4)
    own = {"deadline": d + 25, "setup": rng.integers(4, size=(4, 4, 4)), "makespan_weight": w[0]}
    shared = {"rejection_cost": [None, None, 9, 30], "release": 2, "precedences": [(0, 1)]}
    batch = smtwt.solve_batch(p, w, d, method, threads=threads, seed=3, **own, **shared)
    for row, order in enumerate(batch.sequence):
        options = {name: values[row] for name, values in own.items()} | shared
        try:
            result = smtwt.solve(p[row], w[row], d[row], method, seed=3, **options)
        except smtwt.Infeasible:
            assert batch.cost[row] == batch.lower_bound[row] == math.inf and (order == -1).all()
            continue
        assert (batch.cost[row], batch.optimal[row]) == (result.cost, result.optimal)
        assert order.tolist() == [*result.sequence, *[-1] * len(result.rejected)]
        assert smtwt.evaluate_batch(result.problem, [order]).tolist() == [result.cost]


def test_threads_change_nothing():
    _, p, w, d = draw(0, 1500, 8)
    one, two = (smtwt.solve_batch(p, w, d, threads=threads) for threads in (1, 2))
    assert all(map(np.array_equal, one, two))


@settings(max_examples=100)
@given(problems(1, 6), seeds, st.sets(st.sampled_from(["p", "w", "d", "release"])), st.booleans())
def test_scenarios(problem, seed, names, many):
    rng, n = np.random.default_rng(seed), len(problem)
    scenarios = {name: rng.integers(30, size=(3, n)) / 2 for name in sorted(names)}
    orders = np.array([rng.permutation(n) for _ in range(3)])
    costs = smtwt.evaluate_batch(problem, orders if many else orders[0], **scenarios)
    assert len(costs) == (3 if many or names else 1)
    for row, cost in enumerate(costs):
        changed = problem.replace(**{name: values[row] for name, values in scenarios.items()})
        assert cost == pytest.approx(smtwt.evaluate(changed, orders[row * many]).cost)


@settings(max_examples=60)
@given(shops_with_choices(1, 4, strict=0.5), seeds)
def test_a_sequence_that_breaks_a_rule_costs_infinity(case, seed):
    orders = np.random.default_rng(seed).permuted([range(case[1].n)] * 4, axis=1).tolist()
    costs = smtwt.evaluate_batch(shop_problem(case[0]), orders)
    assert costs.tolist() == pytest.approx([float(case[1].cost(each)) for each in orders])


GOOD, PROBLEM = [[1, 2], [3, 4]], smtwt.Problem([1, 2], 1, 0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: smtwt.solve_batch([[1, 2], [3, -4]], 1, 0), r"row 1: p\[1\] .* got -4"),
        (lambda: smtwt.solve_batch(GOOD, [[1, 1], [np.nan, 1]], 0), r"row 1: w\[0\]"),
        (lambda: smtwt.solve_batch(GOOD, 1, [[1, 1], [1, "x"]]), r"row 1: d\[1\]"),
        (lambda: smtwt.solve_batch([[1, 2], [1, 2**40]], [1, 2**30], 0), "row 1: .* too large"),
        (lambda: smtwt.solve_batch([[1, 2], [3]], 1, 0), "row 1: p has 1 values, and 2 in row 0"),
        (lambda: smtwt.solve_batch(GOOD, [[1, 1]], 0), "p has 2 rows, but w has 1"),
        (lambda: smtwt.solve_batch(GOOD, [1, 1, 1], 0), "p has 2 values, but w has 3"),
        (lambda: smtwt.solve_batch([GOOD], 1, 0), "at most 2 dimensions"),
        (lambda: smtwt.solve_batch(GOOD, 1, 0, relase=1), "Did you mean 'release'"),
        (lambda: smtwt.evaluate_batch(PROBLEM, [[0, 1], [1, 1]]), "row 1: .*job 0 is missing"),
        (lambda: smtwt.evaluate_batch(PROBLEM, [[0, 1], [0, 2]]), "row 1: .*got 2"),
        (lambda: smtwt.evaluate_batch(PROBLEM, [0, 1], p=[[1, 1], [1, -1]]), r"row 1: p\[1\]"),
        (lambda: smtwt.evaluate_batch(PROBLEM, [[0, 1]] * 3, p=GOOD), "3 rows, but p has 2"),
        (lambda: smtwt.evaluate_batch(PROBLEM, [0, 1], p=[[1, 2, 3]]), "p has 3 values"),
        (lambda: smtwt.evaluate_batch(PROBLEM, [0, 1], q=GOOD), "unknown field 'q'"),
    ],
)
def test_an_error_names_its_row(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


def test_noise_is_no_lateness():
    assert smtwt.evaluate_batch(smtwt.Problem([0.1, 0.2], 1, 0.3), [0, 1]).tolist() == [0]
    assert smtwt.solve_batch([[0.1, 0.2]], 1, 0.3).cost.tolist() == [0]
