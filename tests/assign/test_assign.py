"""Several machines, against brute force."""

import itertools
import math
import pickle
import threading
from functools import cache
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st
from strategies import shop_arguments, with_choices

import smtwt
from smtwt._assign import search

OWN = "p", "setup", "initial_setup", "family", "calendar", "setup_cost", "makespan_weight"


@st.composite
def plants(draw, most=5):
    """Unlike machines, each of which can run most jobs, with every option."""
    n, seed = draw(st.integers(1, most)), draw(st.integers(0, 2**32))
    rng, common = np.random.default_rng(seed), with_choices(shop_arguments(n, seed, 0.6), seed)
    problems = {}
    for machine in range(draw(st.integers(1, 3))):
        own = shop_arguments(n, seed + machine + 1)
        arguments = {x: y for x, y in common.items() if x not in OWN}
        arguments = arguments | {x: own[x] for x in OWN if x in own} if machine else dict(common)
        arguments["p"] = (np.array(arguments["p"]) * rng.choice([1, 1, 0.5, 2])).tolist()
        try:
            whole = smtwt.Problem(**arguments, names=list("ABCDEFGH"[:n]))
            problems[f"M{machine}"] = whole.subset(rng.random(n) < 0.85)
        except smtwt.Infeasible:
            reject()
    return problems


def arcs_of(problems):
    return {
        (each.names[int(row[0])], each.names[int(row[1])])
        for each in problems.values()
        for row in (() if each.precedences is None else each.precedences)
    }


def brute_force(problems):
    prices = {}
    for each in problems.values():
        costs = [math.nan] * len(each) if each.rejection_cost is None else each.rejection_cost
        prices |= dict(zip(each.names, np.nan_to_num(costs, nan=math.inf), strict=True))
    arcs = arcs_of(problems)

    @cache
    def best(machine, names):
        costs = [math.inf]
        for order in itertools.permutations(names):
            if all(a in order[: order.index(b)] for a, b in arcs if b in order):
                try:
                    part = problems[machine].replace(rejection_cost=0).subset(list(order))
                    costs.append(smtwt.evaluate(part, range(len(order))).cost)
                except smtwt.Infeasible:
                    continue
        return min(costs)

    places = [[None, *(k for k, x in problems.items() if job in x.names)] for job in prices]
    return min(
        sum(prices[job] for job, place in zip(prices, split, strict=True) if place is None)
        + sum(
            best(machine, tuple(x for x, y in zip(prices, split, strict=True) if y == machine))
            for machine in set(split) - {None}
        )
        for split in itertools.product(*places)
    )


def check(problems, plan):
    """Every job is in one place, and the parts add up."""
    where = {}
    for machine, problem in problems.items():
        result, names = plan.results[machine], problem.names[plan.sequences[machine]].tolist()
        assert result.problem.names[result.sequence].tolist() == names
        assert smtwt.evaluate(result.problem, result.sequence).cost == pytest.approx(result.cost)
        assert where.keys().isdisjoint(names)
        where |= {name: (machine, place) for place, name in enumerate(names)}
    every = {name for each in problems.values() for name in each.names}
    assert sorted([*where, *plan.rejected]) == sorted(every)
    for before, after in (arc for arc in arcs_of(problems) if arc[1] in where):
        assert where[before][0] == where[after][0]
        assert where[before] < where[after]
    assert plan.cost == pytest.approx(sum(each.cost for each in plan.results.values()))
    assert plan.lower_bound <= plan.cost


@pytest.mark.parametrize("enumerates", [True, False])
@given(problems=plants())
def test_small_plants_equal_brute_force(problems, enumerates):
    least = brute_force(problems)
    assume(enumerates or max(map(len, problems.values())) > 1)
    with mock.patch.object(search, "MOST_JOBS", 10 * enumerates):
        try:
            plan = smtwt.assign(problems)
        except smtwt.Infeasible as error:
            assert least == math.inf
            assert error.jobs
            assert error.proved or not enumerates
            return
    check(problems, plan)
    assert plan.cost == pytest.approx(least)
    assert plan.optimal or not enumerates


@settings(max_examples=40)
@given(st.integers(0, 2**32), st.integers(2, 3), st.sampled_from([1, 10_007]))
def test_the_beam_proves_what_enumeration_does(seed, machines, fineness):
    rng = np.random.default_rng(seed)
    p = rng.integers(0, 20 * fineness, 8)
    options = {
        "release": rng.integers(30 * fineness, size=8),
        "late_penalty": rng.integers(30 * fineness, size=8),
        "calendar": smtwt.Calendar([(10 * fineness, 15 * fineness)], 25 * fineness),
        "deadline": np.where(rng.random(8) < 0.3, 90 * fineness, np.nan),
    }
    options = {name: value for name, value in options.items() if rng.random() < 0.4}
    problem = smtwt.Problem(
        p, rng.integers(6, size=8), rng.integers(30 * fineness, size=8), **options
    )
    least = smtwt.assign(problem, machines).cost
    with (
        mock.patch.object(search, "MOST_JOBS", 0),
        mock.patch.object(search.Search, "_anneal", lambda *_: None),
        mock.patch.object(search, "BEAMS", [(1, 0.3)]),
        mock.patch("smtwt._assign.assigning.usual_work", lambda _: 3e8),
    ):
        plan = smtwt.assign(problem, machines)
    assert (plan.cost, plan.optimal) == (least, True)


def book(n=40, seed=0, machines=3, **options):
    base = smtwt.generate(n, seed=seed, families=4, **options)
    rng, names = np.random.default_rng(seed), [f"J{job}" for job in range(n)]
    base = base.replace(names=names, d=base.d // machines)
    return {f"L{k}": base.replace(p=np.ceil(base.p * rng.uniform(0.7, 1))) for k in range(machines)}


@pytest.mark.parametrize("seed", range(3))
def test_larger_plants_keep_every_rule(seed):
    shares = {f"{x}_share": 0.3 for x in ("deadline", "precedence", "optional", "contract")}
    problems = book(30, seed, shifts=True, earliness=seed == 2, **shares)
    plan = smtwt.assign(problems, time_limit=0.3, threads=1 + seed % 2)
    check(problems, plan)
    assert plan.cost <= smtwt.solve(problems["L0"], time_limit=0.1).cost


@pytest.mark.parametrize("threads", [1, 2])
def test_a_seed_gives_the_same_plan(threads):
    one, other = (smtwt.assign(book(20), seed=5, threads=threads) for _ in "12")
    assert all(one.sequences[x].tolist() == other.sequences[x].tolist() for x in one.sequences)


def test_a_run_ends_when_it_is_told_to():
    problems, heard, stop = book(), [], threading.Event()
    plan = smtwt.assign(problems, callback=lambda step: heard.append(step) or len(heard) == 3)
    assert (plan.stop_reason, plan.cost) == ("callback", heard[-1].cost)
    plan = smtwt.assign(problems, target=heard[1].cost, time_limit=60)
    assert (plan.stop_reason, plan.cost <= heard[1].cost) == ("target", True)
    stop.set()
    check(problems, plan := smtwt.assign(problems, stop=stop, time_limit=60, threads=2))
    assert plan.stop_reason == "stopped"
    check(problems, smtwt.assign(problems, time_limit=0))


def test_ctrl_c_keeps_the_best_plan():
    def press(step):
        if step.seconds and (presses := getattr(press, "count", 0)) == 2:
            raise KeyboardInterrupt
        press.count = presses + 1

    with pytest.raises(smtwt.Interrupted) as caught:
        smtwt.assign(problems := book(), callback=press, time_limit=60)
    check(problems, caught.value.result)


def test_identical_machines_and_no_jobs():
    problem = smtwt.Problem([4, 3, 2, 2], 1, [4, 3, 5, 5], rejection_cost=[None, None, None, 0.5])
    plan = pickle.loads(pickle.dumps(smtwt.assign(problem, machines=["left", "right"])))
    assert (plan.cost, plan.rejected, list(plan.results)) == (0.5, [3], ["left", "right"])
    assert smtwt.assign(problem, machines=9).cost == 0
    assert smtwt.assign(smtwt.Problem([], 1, []), machines=2).optimal


def test_a_change_of_machine_is_a_move():
    problems = book(30)
    monday = smtwt.assign(problems, time_limit=0.3)
    again = smtwt.assign(problems, previous=monday, stability=0.5, seed=1, time_limit=0.3)
    assert smtwt.changes(monday, again).moved == []
    slowed = problems | {"L0": problems["L0"].replace(p=problems["L0"].p * 3)}
    fresh = smtwt.assign(slowed, time_limit=0.3)
    steady = smtwt.assign(slowed, previous=monday, stability=0.1)
    check(slowed, steady)
    assert 0 < len(smtwt.changes(monday, steady).moved) < len(smtwt.changes(monday, fresh).moved)
    assert steady.cost <= 1.1 * (steady.cost - steady.stability_cost)
    frozen = smtwt.assign(slowed, previous=monday, freeze=100, time_limit=0.3)
    for machine, old in monday.results.items():
        staged = old.problem.names[old.sequence[old.start[old.sequence] < 100]].tolist()
        new = frozen.results[machine]
        assert new.problem.names[new.sequence[: len(staged)]].tolist() == staged
        assert new.problem.names[new.frozen].tolist() == staged


@settings(max_examples=60)
@given(plants(), plants(), st.sampled_from([None, 3, 12]))
def test_any_previous_plan_leads_to_a_plan(yesterday, today, freeze):
    try:
        old, fresh = smtwt.assign(yesterday), smtwt.assign(today)
        plan = smtwt.assign(today, previous=old, freeze=freeze, stability=0.2)
    except ValueError as error:
        if "shares no job" in str(error) or "fresh" not in locals():
            reject()
        raise
    check(today, plan)
    assert fresh.cost - 1e-9 <= plan.cost
    assert freeze or plan.cost <= 1.2 * fresh.cost + 1e-9


def jobs(names, **options):
    return smtwt.Problem([2] * len(names), 1, 3, names=list(names), **options)


@pytest.mark.parametrize(
    ("problems", "message"),
    [
        (
            {"L1": jobs("AB", rejection_cost=[1, 2]), "L2": jobs("AB", rejection_cost=[1, 3])},
            "rejection cost of B is 2 on machine L1, and 3 on machine L2",
        ),
        (
            {
                "L1": jobs("AB", precedences=[("A", "B")]),
                "L2": jobs("BC", precedences=[("B", "C")]),
            },
            "A, B and C are joined by precedences.*A on L1; C on L2",
        ),
        (
            {
                "L1": jobs("AB", precedences=[("A", "B")]),
                "L2": jobs("AB", precedences=[("B", "A")]),
            },
            "cycle",
        ),
        ({"L1": jobs("AB", deadline=[1, 9]), "L2": jobs("B")}, "A fits on no machine"),
        ({"L1": jobs("ABC", deadline=2), "L2": jobs("ABC", deadline=2)}, ". fits nowhere"),
        ({"L1": jobs("AA")}, "the name 'A' twice"),
        ({"L1": jobs("A"), "L2": smtwt.Problem([1], 1, 1)}, "'L2' have no names"),
        ({"L1": jobs("A"), "l1": jobs("A")}, "have one name"),
        ({}, "number of machines"),
    ],
)
def test_refusals(problems, message):
    with pytest.raises(ValueError, match=message):
        smtwt.assign(problems)
