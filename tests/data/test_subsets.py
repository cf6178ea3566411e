"""`subset` and `replace` give the problem that one would have typed."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import alone, shop_problem, shops_with_choices

import smtwt

PROBLEM = smtwt.Problem(
    [3, 1, 2], 1, [4, 2, 3], names=list("ABC"), family=["red", "blue", "red"],
    setup={("red", "blue"): 2, ("blue", "red"): 1}, extra={"customer": ["x", "y", "z"]},
    precedences=[("C", "A", 5), ("B", "C")], start="2027-03-01", unit="hours",
)  # fmt: skip


@settings(max_examples=200)
@given(shops_with_choices(1, 6, strict=0.3), st.randoms(use_true_random=True))
def test_a_subset_costs_what_its_jobs_do_alone(case, random):
    problem = shop_problem(case[0])
    assert problem.subset(range(len(problem))).replace(precedences=problem.precedences) == problem
    assert problem.replace() == problem and len(problem.subset([])) == 0
    jobs = random.sample(range(len(problem)), random.randrange(1, len(problem) + 1))
    try:
        cost = smtwt.evaluate(problem.subset(jobs), range(len(jobs))).cost
    except smtwt.Infeasible:
        cost = math.inf
    assert cost == pytest.approx(float(alone(case[0], jobs).cost(list(range(len(jobs))))))


@pytest.mark.parametrize(
    "jobs", [[0, 2], slice(0, 3, 2), ["A", "C"], [True, False, True], np.array([3, 1, 2]) > 1]
)
def test_jobs_keep_their_names_columns_and_delays(jobs):
    part = PROBLEM.subset(jobs)
    assert part.names.tolist() == ["A", "C"] and part.precedences.tolist() == [[1, 0, 5]]
    assert dict(part.extra) == {"family": ("red", "red"), "customer": ("x", "z")}
    assert part.start == PROBLEM.start


def test_replace_takes_what_the_constructor_does():
    changed = PROBLEM.replace(d={"C": 1, "A": 2, "B": 3}, precedences=None)
    assert (changed.d.tolist(), changed.precedences) == ([2, 3, 1], None)
    assert PROBLEM.replace(release=np.datetime64("2027-03-01T02:00")).release.tolist() == [2] * 3
    assert PROBLEM.d.tolist() == [4, 2, 3]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: PROBLEM.subset([0, 0]), "at positions 0 and 1"),
        (lambda: PROBLEM.subset([3]), "from 0 to 2, got 3"),
        (lambda: PROBLEM.subset([True]), "must have 3 flags"),
        (lambda: PROBLEM.subset(["D"]), "unknown job 'D'"),
        (lambda: PROBLEM.replace(due=1), "unknown argument 'due'"),
        (lambda: PROBLEM.replace(p=[1, -1, 1]), "must not be negative"),
        (lambda: PROBLEM.replace(p=None), "p must be a number"),
    ],
)
def test_mistakes(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


def test_labels_are_lined_up_with_the_names():
    pandas = pytest.importorskip("pandas")
    problem, turned = smtwt.Problem([3, 1, 2], [1, 2, 3], 0, names=list("ABC")), list("CBA")
    assert problem.replace(p=pandas.Series([2, 1, 3], turned)) == problem
    p, cost = pandas.DataFrame([[2, 1, 3]], columns=turned), smtwt.solve(problem).cost
    assert smtwt.evaluate_batch(problem, [1, 2, 0], p=p).tolist() == [cost]
    for w in (
        pandas.DataFrame([[1, 2, 3]], columns=list("ABC")),
        pandas.Series([1, 2, 3], list("ABC")),
    ):
        assert smtwt.solve_batch(p, w, 0).cost.tolist() == [cost]
