"""The beams find what brute force does, and a stretch costs what it did in the whole."""

import math
from itertools import permutations
from unittest.mock import patch

import numpy as np
import obvious
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st
from strategies import (
    plain_problems,
    problems,
    shop_problem,
    shops,
    shops_with_choices,
    with_sequence,
)

import smtwt
from smtwt._core.base.arguments import arguments_of
from smtwt._core.base.control import Control
from smtwt._core.base.variants import subproblem
from smtwt._core.batches import outlook, rolling_horizon
from smtwt._core.batches.draft import Draft
from smtwt._core.batches.relaxation_beam import RelaxationPlanner
from smtwt._core.batches.replanning import Replanner
from smtwt._core.bounds.pricing import Pricing
from smtwt._core.forms import evaluator_of, strongest_descent
from smtwt._core.search.stretches import StretchCrossover
from smtwt.solvers import _toolkit

randoms = st.randoms(use_true_random=True)
IN_ORDER = 0.49  # an effort at which each family keeps to its chain


def breeder(kind, problem, sequence, *more):
    shop, control = problem._ticks.jobs, Control(problem._ticks.jobs.size)
    order = evaluator_of(shop).repaired(np.array(sequence, np.intc))
    control.offer(order, evaluator_of(shop).cost_of(order))
    if kind is RelaxationPlanner:
        return kind(Pricing(evaluator_of(shop), control)), order
    return kind(evaluator_of(shop, control), *more), order


def chains(problem, sequence):
    return sorted(sequence, key=problem.family.__getitem__)


@settings(max_examples=60)
@given(st.integers(2, 4), st.integers(0, 2**32))
def test_the_first_plan_makes_the_best_choice_of_jobs_too(n, seed):
    """All take as long, so that no beginning is dropped wrongly."""
    rng, plain = np.random.default_rng(seed), smtwt.generate(n, seed=seed)
    problem = smtwt.Problem(
        [50] * n, plain.w, plain.d, family=rng.integers(2, size=n),
        setup_cost=rng.integers(1, 50, (2, 2)), rejection_cost=rng.integers(1, 400, n),
    )  # fmt: skip
    replanner, order = breeder(Replanner, problem, range(n + 1), IN_ORDER)
    child, evaluator = np.intc(replanner.child_of(order, order)), evaluator_of(problem._ticks.jobs)
    running = {x[: x.index(n)] for x in permutations(range(n + 1))}
    alike = [x for x in running if chains(problem, x) == chains(problem, sorted(x))]
    assert evaluator.cost_of(child) <= min(evaluator.cost_of(np.intc(x)) for x in alike)


@settings(max_examples=40)
@given(shops_with_choices(12, 30, strict=0.1))
def test_windows_keep_every_rule_and_choice(case):
    """The audit checks each plan, and a window must not cost a feasible plan its feasibility."""
    problem = shop_problem(case[0])
    assume(problem._ticks.jobs.regular and not problem._ticks.jobs.plain)
    with (
        patch.object(_toolkit, "_rolls", lambda _: True),
        patch.object(rolling_horizon, "NARROW", 6),
        patch.object(rolling_horizon, "ROUGH", 6),
        patch.object(rolling_horizon, "MOST_EFFORT", 1e5),
    ):
        try:
            first = smtwt.solve(problem, method="au", time_limit=0.2)
        except smtwt.Infeasible:
            reject()
        result = smtwt.solve(problem, method="ils", max_iterations=12, initial=first.sequence)
    assert result.cost == smtwt.evaluate(problem, result.sequence).cost <= first.cost


@settings(max_examples=60)
@given(with_sequence(plain_problems(2, 6)), st.integers(0, 2**32))
def test_the_first_plan_is_the_best_interleaving_of_the_chains(case, seed):
    """Changes cost money and no time here, so that no beginning is dropped wrongly."""
    (plain, sequence), rng = case, np.random.default_rng(seed)
    options = {
        "family": rng.integers(3, size=len(plain)),
        "setup_cost": rng.integers(1, 50, (3, 3)),
    }
    problem = smtwt.Problem(plain.p, plain.w, plain.d, late_penalty=7, **options)
    replanner, order = breeder(Replanner, problem, sequence, IN_ORDER)
    child, evaluator = replanner.child_of(order, order), evaluator_of(problem._ticks.jobs)
    alike = (x for x in permutations(sequence) if chains(problem, x) == chains(problem, sequence))
    assert chains(problem, child) == chains(problem, sequence)
    assert evaluator.cost_of(np.intc(child)) == min(
        evaluator.cost_of(np.intc(each)) for each in alike
    )


@given(st.permutations(range(4)), st.integers(0, 2**32))
def test_a_plan_takes_the_jobs_within_reach_in_their_best_order(sequence, seed):
    """Each is late from the start, so that the tables are exact. The last has its own family."""
    p, w = np.random.default_rng(seed).integers(1, 30, (2, 5))
    problem = smtwt.Problem(p, [*w[:4], 0], 0, family=[0] * 4 + [1], setup=[[0, 99], [99, 0]])
    replanner, order = breeder(Replanner, problem, [*sequence, 4])
    assert obvious.cost(problem, replanner.child_of(order, order)) == obvious.optimum(problem)


@settings(max_examples=200)
@given(shops(2, 25, strict=0.4), randoms)
def test_a_plan_keeps_the_precedences(case, random):
    problem = shop_problem(case[0])
    sequence = random.sample(range(len(problem)), len(problem))
    replanner, order = breeder(Replanner, problem, sequence)
    evaluator = evaluator_of(problem._ticks.jobs)
    for _ in range(8):
        child = np.intc(replanner.child_of(order, order[::-1].copy()))
        assert sorted(child) == sorted(order) and (evaluator.repaired(child) == child).all()


@given(with_sequence(plain_problems(2, 5)))
def test_a_beam_over_walks_that_is_wide_enough_finds_the_optimum(case):
    planner, order = breeder(RelaxationPlanner, *case)
    assert obvious.cost(case[0], planner.child_of(order, order)) == obvious.optimum(case[0])


@settings(max_examples=200)
@given(with_sequence(problems(2, 30)))
def test_any_problem_has_walks(case):
    problem, sequence = case
    planner, order = breeder(RelaxationPlanner, problem, sequence)
    assert sorted(planner.child_of(order, order)) == sorted(sequence)


@settings(max_examples=300)
@given(shops(3, 12, strict=0.3), randoms)
def test_two_stretches_cost_what_the_whole_does(case, random):
    arguments = {**case[0], "earliness_weight": None, "makespan_weight": None}
    assume(np.ndim(arguments.get("setup_cost", 0)) == 0)
    shop = shop_problem(arguments)._ticks.stated
    whole = evaluator_of(shop)
    order = whole.repaired(np.intc(random.sample(range(shop.n), shop.n)))
    assume(whole.cost_of(order) < shop.big_m)
    cut, ends = random.randrange(1, shop.n), whole.completions(order)
    head = subproblem(arguments_of(shop), order[:cut], -1, 0, math.inf, 3, False)
    tail = subproblem(
        arguments_of(shop), order[cut:], order[cut - 1], ends[cut - 1], math.inf, 0, True
    )
    evaluators = [(evaluator_of(each), np.arange(each.n, dtype=np.intc)) for each in (head, tail)]
    assert (
        sum(evaluator.cost_of(own) for evaluator, own in evaluators)
        == whole.cost_of(order) + 3 * ends[cut - 1]
    )
    assert ends[cut - 1] <= outlook.last_feasible_end(shop, order[cut - 1 :])


@given(shops_with_choices(2, 12), randoms)
def test_a_stretch_joins_any_other_draft(case, random):
    evaluator = evaluator_of(shop_problem(case[0])._ticks.stated)
    size, n = evaluator.jobs.size, evaluator.jobs.n
    one, other = (
        Draft(evaluator, evaluator.repaired(np.intc(random.sample(range(size), size))))
        for _ in "12"
    )
    first, end = sorted(random.choices(range(n + 1), k=2))
    joined, stretch = one.joined(other, first, end).tolist(), other.order[first:end].tolist()
    running = [*joined, n][: [*joined, n].index(n)]
    assert sorted(joined) == list(range(size))
    assert [x for x in running if x in stretch] == other.running(first, end).tolist()
    assert [x for x in running if x not in stretch] == [
        x for x in one.running() if x not in stretch
    ]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("shop", [{}, {"shifts": True, "deadline_share": 0.2, "fixed_share": 0.01}])
def test_stretch_by_stretch_is_repeatable_and_near_the_search_of_the_whole(
    monkeypatch, shop, threads
):
    problem = smtwt.generate(120, families=5, release_range=0.2, due_date_range=1, seed=2, **shop)
    whole = smtwt.solve(problem, method="ils", rounds=300)
    for module, name, value in (
        (_toolkit, "LONG", 0),
        (rolling_horizon, "ROUGH", 40),
        (rolling_horizon, "NARROW", 30),
        (rolling_horizon, "WIDE", 60),
        (rolling_horizon, "ALL_AT_ONCE", 0),
        (rolling_horizon, "MOST_EFFORT", 4e5),
    ):
        monkeypatch.setattr(module, name, value)
    one, other = (
        smtwt.solve(problem, method="ils", max_iterations=25, threads=threads) for _ in "12"
    )
    assert one.sequence.tolist() == other.sequence.tolist()
    assert one.cost == smtwt.evaluate(problem, one.sequence).cost < 1.1 * whole.cost


@given(shops_with_choices(2, 25, strict=0.2), randoms)
def test_a_blend_loses_nothing_and_offers_true_costs(case, random):
    jobs = shop_problem(case[0])._ticks.jobs
    evaluator, control = evaluator_of(jobs), Control(jobs.size)
    plans = [evaluator.repaired(np.intc(random.sample(range(jobs.size), jobs.size))) for _ in "12"]
    before = list(map(evaluator.cost_of, plans))
    control.offer(plans[np.argmin(before)], min(before))
    StretchCrossover(jobs, control).blend(strongest_descent(jobs, control), *plans, 1e5)
    after = list(map(evaluator.cost_of, plans))
    assert all(sorted(plan) == list(range(jobs.size)) for plan in plans)
    assert np.less_equal(after, before).all()
    assert control.best_cost == evaluator.cost_of(control.best_order()) == min(after)


def test_a_blend_takes_the_better_week_of_each_plan():
    week = smtwt.generate(100, families=8, seed=3)
    good = smtwt.solve(week, method="ils", rounds=300).sequence
    poor = smtwt.solve(week, method="ils", rounds=1).sequence
    p, w, d, family = (np.tile(each, 2) for each in (week.p, week.w, week.d, week.family))
    start = np.repeat([10**5, 10**6], 100)
    problem = smtwt.Problem(p, w, d + start, release=start, family=family, setup=week.setup)
    jobs, control = problem._ticks.jobs, Control(200)
    plans = [np.intc([*one, *other + 100]) for one, other in ((good, poor), (poor, good))]
    cost_of, descent = evaluator_of(jobs).cost_of, strongest_descent(jobs, control)
    plans[0][-2:] = plans[0][-2:][::-1].copy()  # or they would cost the same
    both = cost_of(np.intc([*good, *good + 100]))
    assert both < min(descent.improve(plan.copy()) for plan in plans)
    StretchCrossover(jobs, control).blend(descent, *plans, 1e8)
    assert control.best_cost <= both


def test_a_long_book_honours_every_way_to_stop():
    problem = smtwt.generate(900, families=8, shifts=True, deadline_share=0.05, seed=1)
    rule = smtwt.solve(problem, method="au").cost
    assert smtwt.solve(problem, target=0.9 * rule).stop_reason == "target"
    assert smtwt.solve(problem, callback=lambda step: step.cost < rule).stop_reason == "callback"
    assert smtwt.solve(problem, time_limit=0.05, threads=2).stop_reason == "time_limit"
    with pytest.raises(ZeroDivisionError):
        smtwt.solve(problem, callback=lambda step: step.cost < rule and 1 / 0)


@pytest.mark.parametrize(
    ("name", "method", "within"), [("release-50-1", "auto", 1.01), ("shift-50-2", "ts", 1.08)]
)
def test_order_books_come_near_their_references(data, reference, name, method, within):
    result = smtwt.solve(smtwt.read(data / "shop" / f"{name}.json"), method=method)
    assert result.cost <= within * reference[f"{name}.json"]
