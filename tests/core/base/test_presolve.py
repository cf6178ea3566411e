"""Presolve changes no cost but by a constant, and takes idle options away."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shop_problem, shops, shops_with_choices

import smtwt
from smtwt._core.base.arguments import arguments_of
from smtwt._core.base.presolve import presolve, unavoidable_cost
from smtwt._core.forms import evaluator_of

IDLE_OPTIONS = [
    {"release": 100},
    {"initial_setup": 100},
    {"setup": 3},
    {"setup": np.tile(np.arange(8), (8, 1)), "initial_setup": np.arange(8) + 5, "setup_cost": 2},
    {"calendar": smtwt.Calendar([(100_000, 100_480)])},
    {"makespan_weight": 2},
    {"deadline": 100_000},
    {"release": 7, "makespan_weight": 1, "deadline": 100_000},
]


def assert_same_costs(stated, random):
    jobs, offset = presolve(stated)
    for _ in range(20):
        order = np.array(random.sample(range(stated.size), stated.size), np.intc)
        cost, simpler = (evaluator_of(each).cost_of(order) for each in (stated, jobs))
        assert (cost < stated.big_m) == (simpler < jobs.big_m)
        assert cost == simpler + offset or cost >= stated.big_m
        assert unavoidable_cost(jobs) <= simpler


@settings(max_examples=600)
@given(shops(1, 6), st.randoms(use_true_random=True))
def test_each_sequence_keeps_its_cost(case, random):
    assert_same_costs(shop_problem(case[0])._ticks.stated, random)


@settings(max_examples=600)
@given(shops_with_choices(1, 5, 0.3), st.randoms(use_true_random=True))
def test_so_it_does_with_contracts_curves_and_optional_jobs(case, random):
    try:
        stated = smtwt.Problem(**case[0])._ticks.stated
    except smtwt.Infeasible:
        return
    assert_same_costs(stated, random)


def test_a_piece_that_lies_at_the_first_break_goes_with_the_breaks():
    curve, calendar = [(4, 2), (5, 2), (6, 16)], smtwt.Calendar([(3, 6)])
    assert smtwt.solve([0], 3, 10, calendar=calendar, late_step=5, cost_curve=[curve]).cost == 2


@pytest.mark.parametrize("options", IDLE_OPTIONS, ids=lambda options: ", ".join(options))
@settings(max_examples=10)
@given(st.integers(0, 1000), st.randoms(use_true_random=True))
def test_an_idle_option_leaves_a_plain_problem(options, seed, random):
    plain = smtwt.generate(8, seed=seed)
    ticks = smtwt.Problem(plain.p, plain.w, plain.d, **options)._ticks
    assert ticks.jobs.plain
    assert_same_costs(ticks.stated, random)


def test_families_without_setups_keep_their_numbers_in_a_variant():
    """There are fewer rows of setups than jobs, so the jobs cannot stand for the families."""
    problem = smtwt.Problem(
        [1, 2, 3], [1, 1, 1], [0, 0, 0], family=[1, 0, 1], setup=np.zeros((2, 2))
    )
    given = arguments_of(problem._ticks.stated)
    assert given["family"].max() < len(given["initial_setup"])
