"""The prover for any problem: its rules one by one, its passes, and all of it from poor starts."""

import math
from itertools import permutations

import campaign
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import shop_problem, shops

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.bounds.multipliers import Multipliers
from smtwt._core.bounds.objections import objections
from smtwt._core.bounds.time_grid import TimeGrid
from smtwt._core.bounds.time_indexed import TimeIndexed
from smtwt._core.forms import evaluator_of
from smtwt._core.proofs.labels import LabelProof
from smtwt._core.proofs.ng_memory import NgMemory
from smtwt._core.proofs.splitting import split
from smtwt._core.proofs.stages import on_grids
from smtwt._core.proofs.turns import try_briefly
from smtwt._core.proofs.unfolding import unfold

seeds = st.integers(0, 2**32)


def started(problem, cost):
    """A run whose best is said to cost so many ticks."""
    control = Control(len(problem))
    control.offer(np.arange(len(problem), dtype=np.intc), cost)
    return control, evaluator_of(problem._ticks.jobs, control)


def with_optimum(case):
    """The problem, and its optimum in ticks by brute force."""
    problem, optimum = shop_problem(case[0]), case[1].optimum()
    assume(problem._ticks.bound(0) < optimum < math.inf)  # presolve takes a constant off
    return problem, round((optimum - problem._ticks.bound(0)) / problem._ticks.cost(1))


def bound_of(relaxation, evaluator, grid, values):
    multipliers = Multipliers(evaluator, grid.order(), grid.order())
    multipliers.set_values(values)
    multipliers.set_metric(np.ones(grid.n), grid.order())
    multipliers.restart(relaxation)
    assert multipliers.improve(relaxation, 1)
    return multipliers


@settings(max_examples=500)
@given(shops(2, 5, strict=0.5), st.sampled_from([1, 10**4]))
def test_no_rule_objects_to_the_first_of_the_optimal_schedules(case, slack):
    problem, optimum = with_optimum(case)
    control, evaluator = started(problem, optimum + slack)
    grid = TimeGrid(evaluator.jobs, control, 1)
    number, optimal = np.argsort(grid.order()), []
    for order in map(np.intc, permutations(range(len(problem)))):
        if (evaluator.repaired(order) == order).all() and evaluator.cost_of(order) == optimum:
            optimal.append(
                list(zip(evaluator.completions(order), -number[order], strict=True))[::-1]
            )
    ends, jobs = np.array(min(optimal)[::-1], int).T
    assert objections(grid, (-jobs).tolist(), ends.tolist()) == set()


@pytest.mark.parametrize(
    ("options", "jobs", "ends", "rules"),
    [
        ({}, [0, 1, 2], [2, 4, 6], set()),
        ({}, [1, 0, 2], [2, 4, 6], {"swap"}),
        ({"release": [0, 0, 9]}, [0, 1, 2], [3, 5, 11], {"opening"}),
        ({"release": [0, 0, 3]}, [0, 1, 2], [2, 4, 7], {"waiting", "last wait"}),
        ({"deadline": [None, None, 2]}, [0, 1, 2], [2, 4, 6], {"window", "precedence"}),
        ({"precedences": [(2, 0)]}, [1, 2, 0], [2, 4, 5], {"change", "closing"}),
        ({"earliness_weight": [1, 0, 0], "release": [0, 7, 9]}, [0, 1, 2], [2, 9, 11], {"pausing"}),
    ],
)
def test_each_rule_objects_to_what_it_is_for(options, jobs, ends, rules):
    control, evaluator = started(smtwt.Problem([2, 2, 2], [1, 1, 1], [7, 8, 9], **options), 100)
    found = objections(TimeGrid(evaluator.jobs, control, 1), jobs, ends)
    assert rules <= found
    assert rules or not found


@settings(max_examples=500)
@given(shops(2, 5, strict=0.5), st.sampled_from([1, 1, 2, 5]), seeds)
def test_any_multipliers_bound_on_any_grid_and_with_any_memory(case, cell, seed):
    problem, optimum = with_optimum(case)
    (control, evaluator), rng = started(problem, optimum + 500), np.random.default_rng(seed)
    grid, values = TimeGrid(evaluator.jobs, control, cell), rng.uniform(-9, 30, len(problem))
    relaxation, bounds = TimeIndexed(grid, lean=bool(seed % 2)), []
    for job in range(-1, len(problem) + 1):
        multipliers = bound_of(relaxation, evaluator, grid, values)
        bounds.append(multipliers.bound)
        if control.stop_reason or job == len(problem):
            break
        if job < 0:
            relaxation = unfold(relaxation, multipliers, 1e7)
            continue
        multipliers.settle(relaxation)
        recall = NgMemory(grid.before)
        recall.demand(job)
        recall.forbid(rng.integers(len(problem), size=4, dtype=np.intc))
        relaxation = split(relaxation, recall, multipliers, 1e7)
    assert (np.diff(bounds) > -1e-6).all()
    assert bounds[-1] - 1e-6 <= optimum >= control.bound
    assert cell > 1 or control.bound == control.best_cost == optimum


@settings(max_examples=500)
@given(shops(2, 6, strict=0.5), st.sampled_from([1, 2, 5]), seeds)
def test_labels_that_any_grid_bounds_end_at_what_brute_force_finds(case, cell, seed):
    problem, optimum = with_optimum(case)
    control, evaluator = started(problem, optimum + 1)
    assume(evaluator.jobs.regular)
    grid = TimeGrid(evaluator.jobs, control, cell)
    values = np.random.default_rng(seed).uniform(-9, 60, grid.n)
    bound_of(paths := TimeIndexed(grid, lean=True), evaluator, grid, values)
    assume(not control.stop_reason)
    LabelProof(evaluator, paths=paths).prove(1e8)
    assert (control.stop_reason, control.best_cost) == ("optimal", optimum)


@settings(max_examples=500)
@given(shops(2, 9, strict=0.3), st.sampled_from([1, 3]), seeds)
def test_the_pass_backwards_finds_what_the_stored_graph_has(case, cell, seed):
    problem = shop_problem(case[0])
    control, evaluator = started(problem, problem._ticks.jobs.worst_cost + 1)
    grid, dearest = TimeGrid(evaluator.jobs, control, cell), 2 * control.best_cost + 10
    values = dearest + np.random.default_rng(seed).integers(dearest, size=len(problem))
    multipliers = bound_of(walks := TimeIndexed(grid), evaluator, grid, values)
    assume(not control.stop_reason)
    graph = unfold(walks, multipliers, 1e8)
    assert bound_of(graph, evaluator, grid, values).bound == multipliers.bound


@settings(max_examples=300)
@given(shops(2, 5, strict=0.5), seeds)
def test_a_grid_on_which_every_job_may_pause_gives_a_bound(case, seed):
    problem, optimum = with_optimum(case)
    control, evaluator = started(problem, optimum + 500)
    grid = TimeGrid(evaluator.jobs, control, 1, memory=seed % 2 * 1e8, pausing=True)
    bound_of(TimeIndexed(grid), evaluator, grid, np.random.default_rng(seed).uniform(0, 30, grid.n))
    list(on_grids(evaluator, control, 1e8, pausing=True))
    assert 0 <= control.bound <= optimum


@settings(max_examples=500)
@given(shops(2, 9, strict=0.3), st.sampled_from([1, 3]), st.integers(1, 9), seeds)
def test_sifting_loses_paths_but_invents_none_and_proves_nothing(case, cell, sifted, seed):
    problem = shop_problem(case[0])
    control, evaluator = started(problem, problem._ticks.jobs.worst_cost + 1)
    stored, computed = (TimeGrid(evaluator.jobs, control, cell, memory=m) for m in (1e8, 0))
    values = np.random.default_rng(seed).integers(60, size=len(problem)).astype(float)
    walks = TimeIndexed(computed, True, sifted)
    bound_of(walks, evaluator, computed, values[::-1].copy())  # leaves its labels behind
    few, best = bound_of(walks, evaluator, computed, values).bound, control.best_cost
    assert control.bound == -1
    whole = bound_of(TimeIndexed(stored), evaluator, stored, values).bound
    assume(not control.stop_reason and best == control.best_cost > whole)
    assert few == whole if sifted >= len(problem) else few >= whole


@settings(max_examples=300)
@given(shops(2, 5), st.sampled_from([1, 30]))
def test_the_proof_ends_at_what_brute_force_finds(case, slack):
    problem, optimum = with_optimum(case)
    control, evaluator = started(problem, optimum + slack)
    list(on_grids(evaluator, control, 1e8))
    assert (control.stop_reason, control.best_cost) == ("optimal", optimum)
    assert case[1].cost(evaluator.repaired(control.best_order()).tolist()) == case[1].optimum()


@pytest.mark.parametrize("first", range(0, 3000, 1000))
def test_the_paths_of_large_problems_on_small_ones(first):
    outcomes = list(map(campaign.check, range(first, first + 1000)))
    assert {"proved", "proved infeasible", "bounded"} <= set(outcomes)


def test_the_last_try_looks_ever_nearer_the_bound_until_the_memory_does():
    assert campaign.check(258859) == "proved"


@pytest.mark.parametrize(
    ("folder", "name"),
    [
        ("shop", "family-50-2.json"),
        ("shop", "shift-25-1.json"),
        ("generated", "jit50_2.csv"),
        ("generated", "release100_2.csv"),
        ("airland", "airland5.txt"),
        ("cicirello", "wt_sds_65.instance"),
    ],
)
def test_a_poor_incumbent_leads_to_the_same_optimum(data, reference, folder, name):
    problem = smtwt.read(data / folder / name)
    result = smtwt.solve(problem, method="exact")
    assert result.optimal
    assert result.cost <= reference[name]
    optimum, control = result.cost / problem._ticks.cost(1), Control(len(problem))
    control.offer(result.sequence.astype(np.intc), math.ceil(1.01 * optimum))
    list(on_grids(evaluator_of(problem._ticks.jobs, control), control, 2e9))
    assert (control.stop_reason, control.best_cost) == ("optimal", optimum)


def test_the_default_proves_a_small_book_and_bounds_a_larger_one(data):
    small, large = (smtwt.read(data / "shop" / f"release-{n}-1.json") for n in (25, 200))
    assert smtwt.solve(small).optimal
    result = smtwt.solve(large)
    assert 0 < result.gap < 0.3
    assert 0.7 * result.cost < smtwt.lower_bound(large) < result.cost


@pytest.mark.parametrize("name", ["release-25-2", "shift-25-2", "family-50-2"])
def test_a_small_book_with_durations_of_quantity_over_rate_is_proved(data, name):
    book = smtwt.read(data / "shop" / f"{name}.json")
    rates = np.random.default_rng(0).uniform(3, 40, book.family.max() + 1).round(2)[book.family]
    book = book.replace(p=np.floor(book.p * rates) / rates)
    result = smtwt.solve(book, method="exact", memory_limit=2e8)
    assert result.optimal
    assert result.cost <= smtwt.solve(book, method="ils").cost * (1 + 1e-6)


def test_a_bound_that_says_nothing_is_not_shown_as_a_gap(data):
    result = smtwt.solve(smtwt.read(data / "shop" / "family-1000-2.json"), max_iterations=3)
    assert result.gap > 0.9
    assert "no useful bound" in str(result)
    assert "gap" not in str(result)


@pytest.mark.parametrize("limit", [{"max_iterations": 10**6}, {"time_limit": 60}])
def test_threads_prove_the_same(limit):
    problem = smtwt.generate(30, families=4, release_range=0.3, seed=3)
    one, two = (smtwt.solve(problem, method="exact", threads=count, **limit) for count in (1, 2))
    assert one.optimal
    assert two.optimal
    assert one.cost == two.cost


@pytest.mark.parametrize("seed", [7, 20, 21])
def test_a_run_that_the_caller_ends_early_claims_no_more_than_it_knows(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(18, 30))
    p, w, d = (rng.integers(low, high, n) for low, high in ((1, 10), (1, 10), (0, 8 * n)))
    problem = smtwt.Problem(p, w, d, setup=rng.integers(0, 15, (n, n)))
    optimum = smtwt.solve(problem, method="exact").cost
    for target in range(optimum, optimum + 40, 3):
        control, evaluator = started(problem, optimum + 60)
        control.target = target
        list(on_grids(evaluator, control, 1e8))
        assert control.bound <= optimum <= control.best_cost <= target


@pytest.mark.parametrize("memory", [0, 1e6])
def test_a_proof_that_has_no_room_says_so_and_ends(memory):
    problem = smtwt.generate(28, setup_severity=0.5, seed=1)
    result = smtwt.solve(problem, method="exact", memory_limit=memory, max_iterations=10**5)
    assert result.stop_reason in ("memory_limit", "horizon_too_long")
    assert not result.optimal


def test_irrational_weights_keep_a_close_bound():
    problem = smtwt.generate(28, setup_severity=0.5, seed=1)
    weights = problem.w * math.pi + np.random.default_rng(0).random(28)
    result = smtwt.solve(problem.p, weights, problem.d, setup=problem.setup, method="exact")
    assert 0 < result.gap < 0.005


@pytest.mark.parametrize(("name", "share"), [("release-1000-2", 0.5), ("shift-200-1", 0.7)])
def test_long_books_and_those_with_shifts_get_a_useful_bound(data, reference, name, share):
    problem = smtwt.read(data / "shop" / f"{name}.json")
    control = Control(len(problem))
    evaluator = evaluator_of(problem._ticks.jobs, control)
    order = np.intc(smtwt.solve(problem, method="ils").sequence)
    control.offer(order, evaluator.cost_of(order))
    try_briefly(control, on_grids(evaluator, control, 5e8, pausing=True), 5e9)
    assert share < problem._ticks.bound(control.bound) / reference[f"{name}.json"] <= 1
