"""Bad costs and choices get an error that names the job and the value."""

import math

import pytest

import smtwt

JOBS = {"p": [2, 3, 4], "w": 1, "d": [2, 3, 4], "names": ["A", "B", "C"]}
NEVER = math.inf


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(5, 0), (3, 1)], r"\[1\] \(B\) is \(3, 1\): its time must not be before"),
        ([(5, -2)], r"\[0\] \(B\) is \(5, -2\): its cost must not be negative"),
        ([(5, 2), (6, 1)], r"\[1\] \(B\) is \(6, 1\): the curve would fall for ever"),
        ([(5, 1), (5, 2), (5, 3)], r"\[2\] \(B\) is \(5, 3\): at most two points"),
        ([(math.nan, 1)], r"\[0\] \(B\) is \(nan, 1.*time must be a finite number"),
        ([(5, 2, 3)], r"\[0\] \(job 1\) must be a pair .*got \(5, 2, 3\)"),
        (7, r" \(job 1\) must be a list of points .*got 7"),
        ([(1, 1)] * 10_001, r" \(job 1\) has 10,001 points, .* at most 10,000"),
    ],
)
def test_a_bad_curve(points, message):
    with pytest.raises((TypeError, ValueError), match=r"cost_curve\[1\]" + message):
        smtwt.Problem(**JOBS, cost_curve=[None, points, None])


def test_too_many_points_in_all():
    with pytest.raises(ValueError, match="20,000,000 points in all"):
        smtwt.Problem([1] * 2000, 1, 0, cost_curve=[(time, 1) for time in range(10_000)])


@pytest.mark.parametrize(
    ("name", "value"),
    [("rejection_cost", -2), ("grace", -2), ("late_cap", -2), ("late_step", -2), ("late_step", 0)],
)
def test_a_bad_term(name, value):
    with pytest.raises(ValueError, match=rf"{name}\[1\] \(job 1\) must .*got {value}$"):
        smtwt.Problem(**JOBS, **{name: [1, value, None]})


@pytest.mark.parametrize("delay", [-3, math.inf, "soon"])
def test_a_bad_delay(delay):
    with pytest.raises(ValueError, match=f"the delay from A to B must .*got '?{delay}"):
        smtwt.Problem(**JOBS, precedences=[("A", "B", delay)])


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        (
            {"precedences": [(0, 1)], "rejection_cost": [5, None, 5], "deadline": [1, None, None]},
            "B must run and waits for it",
        ),
        ({"precedences": [(0, 1, 10)], "deadline": [None, 12, None]}, "delays"),
        (
            {"precedences": [(0, 1)], "setup": [[0, NEVER, NEVER], [1, 0, 1], [1, 1, 0]]},
            "forbidden changes",
        ),
    ],
)
def test_rules_that_leave_no_plan(rules, cause):
    with pytest.raises(smtwt.Infeasible, match=cause) as caught:
        smtwt.solve(**JOBS, **rules)
    assert caught.value.proved and set(caught.value.jobs) == {0, 1}
    assert {"A", "B"} <= set(str(caught.value).split())


def test_a_conflict_names_the_deadline_behind_a_delay():
    with pytest.raises(smtwt.Infeasible, match=r"delays with B set .*, and B must end by time 12"):
        smtwt.solve([2, 3], 1, 0, names=["A", "B"], precedences=[(0, 1, 10)], deadline=[None, 12])


def test_the_cost_that_falls_beside_a_delay_is_named():
    with pytest.raises(ValueError, match="which job 1 has"):
        smtwt.Problem([2, 3], 1, 9, earliness_weight=[0, 1], precedences=[(0, 1, 10)])
