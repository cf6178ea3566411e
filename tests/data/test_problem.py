"""What a problem accepts, what it refuses, and how its numbers come back."""

import pickle
from fractions import Fraction

import numpy as np
import obvious
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import plain_problems

import smtwt

GOOD = {"p": [3, 1, 2], "w": [2, 1, 1], "d": [4, 2, 3]}


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"p": [3, np.nan, 2]}, ValueError, r"p\[1\] \(job 1\).*nan"),
        ({"d": [3, 1, np.inf]}, ValueError, r"d\[2\].*inf"),
        ({"w": [1, 1, -4]}, ValueError, r"w\[2\].*negative.*-4"),
        ({"p": [3, "1", 2]}, TypeError, r"p\[1\].*'1'"),
        ({"p": [3, None, 2]}, TypeError, r"p\[1\].*None"),
        ({"p": [3, True, 2]}, TypeError, r"p\[1\].*True"),
        ({"p": np.ma.array([1, 2, 3], mask=[0, 1, 0])}, TypeError, r"p\[1\]"),
        ({"p": {1, 2, 3}}, TypeError, "p must be a list"),
        ({"p": [[3, 1, 2]]}, ValueError, "dimension"),
        ({"d": [1, 2]}, ValueError, "p has 3 values, but d has 2"),
        ({"p": [2**51 + 1, 2**51, 1]}, ValueError, r"2\*\*52"),
        ({"setup": [[0, 1], [1, 0]]}, ValueError, r"setup must be a 3 by 3.*\(2, 2\)"),
        ({"setup": [[0, -1], [1, 0]], "family": [0, 1, 1]}, ValueError, "family 0 to family 1.*-1"),
        ({"setup": [[0, 1], [1, 0]], "family": [0, 1, 2]}, ValueError, r"family\[2\].*0 to 1.*2"),
        ({"setup": [[0, 1], [1, 0]], "family": [0, 1]}, ValueError, "family has 2"),
        ({"initial_setup": [1, 2]}, ValueError, "initial_setup must have 3"),
        ({"release": [0, np.inf, 0]}, ValueError, r"release\[1\]"),
        ({"earliness_weight": -1}, ValueError, "earliness_weight must not be negative"),
        ({"names": ["a"]}, ValueError, "names must have 3"),
        ({"initial": [0, 0, 1]}, ValueError, "job 0 is at positions 0 and 1; job 2 is missing"),
        ({"initial": [0, 1, 3]}, ValueError, r"initial\[2\].*3"),
        ({"initial": [0, 1, 1.5]}, ValueError, r"initial\[2\].*1.5"),
        ({"method": "tss"}, ValueError, "Did you mean 'ts'"),
        ({"method": "ts", "startss": 2}, TypeError, "Did you mean 'starts'"),
        ({"start": 2}, TypeError, "start must be a date"),
        ({"stop": True}, TypeError, "stop must be a threading.Event"),
        ({"method": "ts", "starts": 0}, ValueError, "starts must be at least 1, got 0"),
        ({"method": "ts", "intensify": "ful"}, ValueError, "Did you mean 'full'"),
        ({"timelimit": 1}, TypeError, "Did you mean 'time_limit'"),
        ({"time_limit": np.nan}, ValueError, "time_limit"),
        ({"seed": -1}, ValueError, "seed"),
        ({"callback": 3}, TypeError, "callback"),
    ],
)
def test_bad_input_is_named(change, error, message):
    with pytest.raises(error, match=message):
        smtwt.solve(**{**GOOD, **change})


@pytest.mark.parametrize("kind", [tuple, iter, np.array, np.float32, np.uint8, pd.Series])
def test_any_container_will_do(kind):
    assert smtwt.solve(*map(kind, GOOD.values())).cost == 3


def test_the_callers_arrays_are_neither_changed_nor_shared():
    p, initial = np.array([3.0, 1, 2]), np.array([2, 1, 0], np.intc)
    result = smtwt.solve(p, 1, 0, initial=initial)
    assert (p.tolist(), initial.tolist()) == ([3, 1, 2], [2, 1, 0])
    p[0] = 9
    assert result.problem.p.tolist() == [3, 1, 2]


def test_objects_are_immutable_and_pickle():
    result = smtwt.solve(**GOOD, names=["a", "b", "c"])
    for item in result, result.problem, smtwt.evaluate(result.problem, [0, 1, 2]):
        assert pickle.loads(pickle.dumps(item)) == item
        with pytest.raises(AttributeError):
            item.cost = 0
    with pytest.raises(ValueError, match="read-only"):
        result.sequence[0] = 1


def test_times_are_indexed_by_job():
    schedule = smtwt.evaluate(smtwt.Problem(**GOOD), [1, 0, 2])
    assert schedule.start.tolist() == [1, 0, 4]
    assert schedule.completion.tolist() == [4, 1, 6]
    assert schedule.tardiness.tolist() == [0, 0, 3]
    assert schedule.earliness.tolist() == [0, 1, 0]


@given(plain_problems(most=6))
def test_decimal_fractions_are_exact(problem):
    result = smtwt.solve(problem.p / 10, problem.w / 100, problem.d / 10)
    assert result.cost == float(Fraction(obvious.optimum(problem), 1000))


@given(plain_problems(most=6), st.sampled_from([np.pi, 1 / 3, 1e-9 / 7]))
def test_endless_fractions_are_reported_in_the_callers_numbers(problem, unit):
    problem = smtwt.Problem(problem.p * unit, problem.w / 7, problem.d * unit)
    result, optimum = smtwt.solve(problem), obvious.optimum(problem)
    slack = 1e-12 * problem.p.sum() * problem.w.sum()
    assert result.cost == pytest.approx(obvious.cost(problem, result.sequence), abs=slack)
    assert result.cost == pytest.approx(optimum, abs=1e6 * slack)
    assert (result.lower_bound or 0) <= optimum + slack


def test_generate_follows_its_recipe_and_its_seed():
    problem = smtwt.generate(2000, tardiness_factor=0.6, due_date_range=0.4, seed=5)
    assert (problem.p.min(), problem.p.max(), problem.w.min(), problem.w.max()) == (1, 100, 1, 10)
    shares = problem.d / problem.p.sum()
    assert 0.2 <= shares.min() < 0.21 and 0.59 < shares.max() <= 0.6
    assert problem == smtwt.generate(2000, seed=5) != smtwt.generate(2000, seed=6)
