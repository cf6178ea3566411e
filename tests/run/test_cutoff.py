"""A run stops for its cutoff only if no plan costs less, and is not changed by one above that."""

import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import shop_problem, shops_with_choices

import smtwt


@settings(max_examples=300)
@given(
    shops_with_choices(1, 4, 0.5),
    st.sampled_from([-50, -1, 0, 0.01, 9]),
    st.sampled_from(["auto", "ts"]),
)
def test_it_agrees_with_brute_force(case, margin, method):
    optimum = float(case[1].optimum())
    assume(optimum < math.inf)
    cutoff = optimum + margin - 1e-9 * (optimum % 1 > 0)
    result = smtwt.solve(shop_problem(case[0]), method=method, cutoff=cutoff)
    if result.stop_reason == "cutoff":
        assert cutoff <= result.lower_bound <= optimum + 1e-9
    if method == "auto":
        assert (result.stop_reason == "cutoff") == (margin <= 0)
        assert margin <= 0 or result.cost == pytest.approx(optimum)


@pytest.mark.parametrize("options", [{}, {"release_range": 0.3}, {"families": 4}])
@pytest.mark.parametrize(("method", "threads"), [("auto", 1), ("exact", 2), ("ts", 1), ("ils", 2)])
@pytest.mark.parametrize("unit", [1, math.pi])
def test_a_long_run_ends_at_once(options, method, threads, unit):
    problem = smtwt.generate(300, tardiness_factor=0.8, seed=1, **options)
    problem = problem.replace(w=problem.w * unit)
    cutoff = smtwt.solve(problem, method="au").cost / 4
    result = smtwt.solve(problem, method=method, threads=threads, cutoff=cutoff, time_limit=60)
    assert result.stop_reason == "cutoff" and cutoff <= result.lower_bound <= result.cost
    assert result.iterations < 300


def test_it_must_be_a_number():
    with pytest.raises(ValueError, match="cutoff must be a number, got nan"):
        smtwt.solve([1, 2], 1, 0, cutoff=math.nan)
