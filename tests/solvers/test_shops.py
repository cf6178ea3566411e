"""What every method promises under a shop's rules."""

import json
import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from strategies import shop_problem, shops

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.forms import evaluator_of
from smtwt._core.proofs.subsets import SubsetProof

METHODS = [name for name in smtwt.methods() if name != "ga-binary"]
RULES = {"deadline_share": 0.2, "fixed_share": 0.02, "precedence_share": 0.2, "late_penalty": 50}
SHOP = {"shifts": True, "unpausable_share": 0.2, "tardiness_factor": 0.3, "seed": 1, **RULES}
FORMS = [
    {"families": 5, "release_range": 0.2, "setup_cost": 2},
    {"setup_severity": 0.5, "makespan_weight": 1},
    {"families": 3, "earliness": True},
    {},
]


@settings(max_examples=400)
@given(shops())
def test_exact_proves_the_optimum_or_that_there_is_none(case):
    arguments, shop = case
    try:
        result = smtwt.solve(**arguments, method="exact")
    except smtwt.Infeasible as error:
        assert error.proved and error.jobs
        assert shop.optimum() == math.inf
        assert error.result is None or error.result.violations
        return
    assert result.optimal and result.cost == shop.optimum() == shop.cost(result.sequence.tolist())
    assert smtwt.lower_bound(result.problem) <= result.cost


@settings(max_examples=300)
@given(shops(2, 5))
def test_the_proof_needs_no_incumbent(case):
    problem = shop_problem(case[0])
    jobs, control = problem._ticks.jobs, Control(len(problem))
    assert SubsetProof(evaluator_of(jobs, control)).prove(1e8)
    cost = problem._ticks.bound(control.bound) if control.bound < jobs.big_m else math.inf
    assert cost == case[1].optimum()


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=40)
@given(shops(2, 8, strict=0.6))
def test_every_method_keeps_the_rules_whenever_they_can_be_kept(method, case):
    arguments, shop = case
    problem = shop_problem(arguments)
    try:
        best = smtwt.solve(problem, method="exact").cost
    except smtwt.Infeasible:
        with pytest.raises(smtwt.Infeasible):
            smtwt.solve(problem, method=method)
        return
    result, again = (smtwt.solve(problem, method=method, max_iterations=20) for _ in "12")
    assert best <= result.cost == shop.cost(result.sequence.tolist()) == result.history[-1].cost
    assert np.array_equal(result.sequence, again.sequence)


@pytest.mark.parametrize("method", ["auto", "ils", "ts"])
@given(shops(2, 7, strict=0.3))
def test_the_strong_methods_find_small_optima(method, case):
    problem = shop_problem(case[0])
    try:
        best = smtwt.solve(problem, method="exact").cost
    except smtwt.Infeasible:
        best = None
    assert best is None or smtwt.solve(problem, method=method).cost == best


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_larger_shops_get_a_checked_plan_in_any_time(method, form):
    problem = smtwt.generate(300, **SHOP, **form)
    for limit in 0, 0.05:
        seen = []
        result = smtwt.solve(problem, method=method, time_limit=limit, callback=seen.append)
        assert result.cost == smtwt.evaluate(problem, result.sequence).cost == seen[-1].cost
        assert (result.lower_bound or 0) <= result.cost


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_threads_and_batches_repeat_their_results(form):
    problem = smtwt.generate(40, **SHOP, **form)
    one, other = (smtwt.solve(problem, threads=2, max_iterations=60) for _ in "12")
    assert one.sequence.tolist() == other.sequence.tolist()
    impossible = smtwt.Problem([2, 2], 1, 9, deadline=3)
    found = smtwt.solve_many([problem, impossible], threads=2, return_exceptions=True, initial=None)
    assert found[0].cost <= smtwt.solve(problem, method="au").cost
    error = pickle.loads(pickle.dumps(found[1]))
    assert (error.proved, error.jobs, len(error.result.violations)) == (True, (0, 1), 1)


def test_an_initial_that_breaks_rules_is_mended_and_a_good_one_is_kept():
    problem = smtwt.generate(60, **SHOP, **FORMS[0])
    best = smtwt.solve(problem, max_iterations=50)
    assert smtwt.solve(problem, method="edd", initial=best.sequence).cost == best.cost
    assert not smtwt.solve(
        problem, method="ts", initial=best.sequence[::-1], time_limit=0
    ).violations


def test_a_users_solver_sees_infinity_for_a_missed_deadline():
    class Backwards(smtwt.Solver):
        def search(self, problem, run):
            self.costs = [run.offer([2, 1, 0]), run.offer([0, 2, 1])]
            self.best = run.best.tolist()

    solver, rules = Backwards(), {"deadline": [1, None, None], "precedences": [(1, 2)]}
    assert smtwt.solve([1, 1, 1], 1, 0, solver, **rules).cost == 6
    assert (solver.costs, solver.best) == ([math.inf, 6], [0, 1, 2])


def test_the_binary_encoding_names_the_methods_that_can():
    with pytest.raises(ValueError, match=r"a shop's rules.*auto, ils, exact"):
        smtwt.solve([1, 2], 1, 1, "ga-binary", late_penalty=1)


def test_the_small_shops_of_the_benchmark(data):
    for line in (data / "shop" / "small.jsonl").read_text().splitlines():
        case = json.loads(line)
        try:
            result = smtwt.solve(**case["problem"])
            assert (result.cost, result.optimal) == (case["optimum"], True)
        except smtwt.Infeasible as error:
            assert (case["optimum"], error.proved) == (None, True)
