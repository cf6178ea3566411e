"""What every registered method promises."""

import pickle
import signal
import threading

import numpy as np
import obvious
import pytest
from hypothesis import given, settings
from strategies import problems, with_sequence

import smtwt

RULES = ["edd", "spt", "wspt", "bwf", "au", "atc", "covert", "mdr"]
SOLVERS = {name: kind() for name, kind in smtwt.methods().items()} | {
    f"{name}, binary": smtwt.methods()[name](encoding="binary")
    for name in ("descent", "sa", "ta", "ts")
}
SEARCHES = {name: solver for name, solver in SOLVERS.items() if name not in RULES}
HARD = smtwt.generate(300, tardiness_factor=0.6, due_date_range=0.8, seed=1)
FORMS = [{"families": 4, "release_range": 0.3}, {"setup_severity": 1, "earliness": True}]
every_method = pytest.mark.parametrize("method", SOLVERS.values(), ids=SOLVERS)
every_search = pytest.mark.parametrize("method", SEARCHES.values(), ids=SEARCHES)


def is_binary(solver):
    return solver.name == "ga-binary" or getattr(solver, "encoding", "") == "binary"


@every_method
@settings(max_examples=30)
@given(with_sequence(problems(most=8)))
def test_the_schedule_is_valid_repeatable_and_no_worse_than_initial(method, case):
    problem, initial = case
    if is_binary(method) and not problem._ticks.stated.plain:
        with pytest.raises(ValueError, match="needs the plain problem.*auto, ils"):
            smtwt.solve(problem, method=method)
        problem = smtwt.Problem(problem.p, problem.w, problem.d)
    result, again = (smtwt.solve(problem, method=method, initial=initial, seed=3) for _ in "12")
    assert sorted(result.sequence) == sorted(initial)
    assert result.cost == obvious.cost(problem, result.sequence) <= obvious.cost(problem, initial)
    assert type(result.cost) is int
    assert result.history[-1].cost == result.cost
    assert np.array_equal(result.sequence, again.sequence)
    assert result.iterations == again.iterations


@pytest.mark.parametrize("method", ["auto", "ils", "ts", "pbm", "ga-et"])
@given(problems(most=5))
def test_the_strong_methods_match_brute_force(method, problem):
    assert smtwt.solve(problem, method=method).cost == obvious.optimum(problem)


@every_method
def test_equal_jobs_and_the_largest_numbers(method):
    assert smtwt.solve([2] * 6, 3, 4, method).cost == 3 * (2 + 4 + 6 + 8)
    large = smtwt.Problem([2**47 + 1, 2**47, 2**46, 3], [2, 3, 1, 5], [0, 2**47, 1, 7])
    result = smtwt.solve(large, method=method)
    assert result.cost == obvious.cost(large, result.sequence)


@every_method
@pytest.mark.parametrize("n", range(3))
def test_no_job_one_job_and_two(method, n):
    options = {} if is_binary(method) else {"families": 2, "release_range": 1, "earliness": True}
    for problem in smtwt.generate(n), smtwt.generate(n, **options):
        result = smtwt.solve(problem, method=method, time_limit=0.01)
        assert result.cost == obvious.cost(problem, result.sequence)
        assert result.optimal or n == 2


@every_method
def test_no_time_at_all_still_gives_a_schedule(method):
    result = smtwt.solve(HARD, method=method, time_limit=0)
    assert result.cost == obvious.cost(HARD, result.sequence)


@every_search
def test_limits_stop_a_search_and_are_named(method):
    assert smtwt.solve(HARD, method=method, time_limit=0.02).stop_reason == "time_limit"
    counted = smtwt.solve(HARD, method=method, max_iterations=3)
    assert (counted.stop_reason, counted.iterations) == ("max_iterations", 3)
    aimed = smtwt.solve(HARD, method=method, target=counted.cost, max_iterations=3)
    assert aimed.stop_reason == "target"
    assert [step.cost <= counted.cost for step in aimed.history].count(True) == 1


@every_search
@pytest.mark.parametrize("options", FORMS, ids=str)
def test_limits_hold_on_every_form(method, options):
    if is_binary(method):
        options = {}
    problem = smtwt.generate(210, seed=1, **options)
    for limits in {"time_limit": 0.01}, {"max_iterations": 1, "time_limit": 0.1}:
        result = smtwt.solve(problem, method=method, **limits)
        assert result.stop_reason in limits or method.name == "exact"
        assert result.cost == smtwt.evaluate(problem, result.sequence).cost
        assert (result.lower_bound or 0) <= result.cost


@every_search
def test_the_callback_sees_each_improvement_and_can_stop_or_fail(method):
    seen = []
    result = smtwt.solve(HARD, method=method, max_iterations=3, callback=seen.append)
    assert [step.cost for step in seen] == [step.cost for step in result.history]
    stopped = smtwt.solve(HARD, method=method, callback=lambda step: True)
    assert (stopped.stop_reason, stopped.cost) == ("callback", seen[0].cost)
    with pytest.raises(ZeroDivisionError):
        smtwt.solve(HARD, method=method, callback=lambda step: 1 / 0)


@every_search
def test_ctrl_c_from_a_thread_that_runs_meanwhile_yields_the_best_so_far(method):
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(smtwt.Interrupted) as caught:
        timer.start()
        smtwt.solve(HARD, method=method, time_limit=60)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.stop_reason == "interrupted"
    assert result.cost == obvious.cost(HARD, result.sequence)
