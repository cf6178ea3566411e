"""Stopping from outside, listening in, and the last step with setups."""

import itertools
import logging
import threading
from dataclasses import dataclass

import numpy as np
import obvious
import pytest
from hypothesis import given
from strategies import problems

import smtwt

HARD = smtwt.generate(300, families=6, seed=1)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", ["auto", "exact", "ts", "pbm", "ga"])
def test_an_event_stops_the_run(method, threads):
    stop = threading.Event()
    threading.Timer(0.05, stop.set).start()
    for _ in "while it runs", "beforehand":
        result = smtwt.solve(HARD, method=method, threads=threads, time_limit=600, stop=stop)
        assert result.stop_reason == "stopped"
        assert result.cost == smtwt.evaluate(HARD, result.sequence).cost


def test_a_true_value_that_is_no_bool_stops_with_a_warning():
    with pytest.warns(smtwt.InputWarning, match="callback returned 7"):
        assert smtwt.solve(HARD, callback=lambda step: 7).stop_reason == "callback"
    assert smtwt.solve(HARD, callback=lambda step: np.True_).stop_reason == "callback"


def test_improvements_are_logged(caplog):
    with caplog.at_level(logging.DEBUG, "smtwt"):
        result = smtwt.solve(HARD, method="ts", max_iterations=30)
    assert [record.args[0] for record in caplog.records] == [step.cost for step in result.history]


def test_a_solver_of_ones_own_keeps_an_option_named_like_a_later_keyword():
    @dataclass
    class Rotation(smtwt.Solver):
        start: int = 0

        def search(self, problem, run):
            run.offer(np.roll(np.arange(len(problem)), -self.start))

    assert smtwt.solve([1, 2, 3], 1, 0, Rotation, start=2).sequence[0] == 2


def setup_time(problem, order):
    return smtwt.evaluate(problem, order).to_frame()["setup"].sum()


@pytest.mark.parametrize("method", ["auto", "exact", "ils", "ts"])
@given(problems(least=2, most=5).filter(lambda problem: problem.setup is not None))
def test_of_the_cheapest_plans_the_one_with_least_setup_time_is_chosen(method, problem):
    result, optimum = smtwt.solve(problem, method=method), obvious.optimum(problem)
    orders = itertools.permutations(range(len(problem)))
    cheapest = (order for order in orders if smtwt.evaluate(problem, order).cost == optimum)
    assert result.cost == optimum
    assert setup_time(problem, result.sequence) == min(setup_time(problem, x) for x in cheapest)


@pytest.mark.parametrize("limits", [{}, {"time_limit": 5}, {"threads": 2}], ids=str)
def test_an_easy_week_has_one_batch_a_family(limits):
    rng = np.random.default_rng(1)
    setup, due = 30 * (1 - np.eye(6)), rng.integers(10**4, 2 * 10**4, 120)
    result = smtwt.solve(
        rng.integers(5, 60, 120), 1, due, setup=setup, family=rng.integers(6, size=120), **limits
    )
    assert (result.cost, setup_time(result.problem, result.sequence)) == (0, 150)
