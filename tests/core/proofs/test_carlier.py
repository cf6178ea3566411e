"""Carlier's branch and bound proves what the dynamic programme over subsets does."""

import math

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.forms import evaluator_of
from smtwt._core.proofs import carlier
from smtwt._core.proofs.labels import LabelProof


@settings(max_examples=500)
@given(st.integers(2, 11), st.integers(0, 2**32), st.integers(0, 8), st.sampled_from([0, 3, 40]))
def test_it_finds_the_optimum_with_heads_tails_and_delays(n, seed, arcs, longest_delay):
    rng = np.random.default_rng(seed)
    heads, tails = rng.integers(0, rng.choice([5, 30, 100]), (2, n))
    pairs = {tuple(sorted(rng.choice(n, 2, replace=False))) for _ in range(arcs)}
    ranks = rng.permutation(n)
    problem = smtwt.Problem(
        rng.integers(0, 20, n), 0, rng.integers(60) - tails, release=heads, max_tardiness_weight=2,
        precedences=[(ranks[i], ranks[j], rng.integers(longest_delay + 1)) for i, j in pairs],
    )  # fmt: skip
    jobs, tree, labels = problem._ticks.stated, Control(n), Control(n)
    assert carlier.applies(jobs)
    carlier.CarlierProof(jobs, tree).advance(math.inf)
    LabelProof(evaluator_of(jobs, labels)).prove(1e8)
    assert tree.stop_reason == "optimal"
    assert tree.best_cost == labels.best_cost == evaluator_of(jobs).cost_of(tree.best_order())


def test_a_thousand_jobs_are_proved_without_a_limit():
    rng = np.random.default_rng(0)
    p, (heads, tails) = rng.integers(1, 51, 1000), rng.integers(1, 18_000, (2, 1000))
    result = smtwt.solve(p, 0, -tails, release=heads, max_tardiness_weight=1)
    assert result.optimal and result.cost == (result.completion + tails).max()
