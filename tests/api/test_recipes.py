"""Random problems with optional jobs, contracts, curves, delays and forbidden changes."""

import numpy as np
import pytest

import smtwt

RULES = {"families": 4, "release_range": 0.3, "precedence_share": 0.4}
RULES |= {"deadline_share": 0.3, "fixed_share": 0.1}
CHOICES = {f"{name}_share": 0.5 for name in ("optional", "contract", "curve", "delay", "forbidden")}


@pytest.mark.parametrize("shifts", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_due_dates_keeps_every_rule(seed, shifts):
    whole = {"max_tardiness_weight": 1, "setup_before_release": False}
    problem = smtwt.generate(8, seed=seed, shifts=shifts, **RULES, **CHOICES, **whole)
    assert not smtwt.evaluate(problem, np.argsort(problem.d, kind="stable")).violations


def test_a_share_says_how_many_have_the_option():
    problem = smtwt.generate(2000, precedence_share=1, setup_severity=0.1, **CHOICES)
    having = (
        ~np.isnan(problem.rejection_cost),
        ~np.isnan(problem.late_step),
        [each is not None for each in problem.cost_curve],
        problem.precedences[:, 2] > 0,
        np.isinf(problem.setup),
    )
    assert list(map(np.mean, having)) == pytest.approx([0.5] * 5, abs=0.04)


def test_a_cost_changes_nothing_else_that_a_seed_draws():
    plain, optional = smtwt.generate(20, **RULES), smtwt.generate(20, optional_share=1, **RULES)
    more = smtwt.generate(20, optional_share=1, curve_share=1, **RULES)
    assert more.replace(cost_curve=None) == optional
    assert optional.replace(rejection_cost=None) == plain


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"delay_share": 0.5}, "give precedence_share too"),
        ({"forbidden_share": 0.5}, "needs setups"),
        ({"curve_share": 2}, "curve_share.*2"),
        ({"optional_share": 1, "recipe": "jeong"}, "takes no other argument"),
    ],
)
def test_an_option_that_cannot_be_drawn_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        smtwt.generate(5, **options)


@pytest.mark.parametrize("n", [0, 1])
def test_the_smallest_problems_take_every_option(n):
    assert len(smtwt.generate(n, **RULES, **CHOICES)) == n
