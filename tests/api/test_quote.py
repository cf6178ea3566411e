"""Dates for a new order, against brute force over all orders."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import assume, given, reject
from hypothesis import strategies as st
from strategies import all_plans, shop_problem, shops_with_choices

import smtwt


@st.composite
def requests(draw):
    problem = shop_problem(draw(shops_with_choices(1, 4))[0])
    try:
        plan = smtwt.solve(problem, method=draw(st.sampled_from(["auto", "edd"])))
    except smtwt.Infeasible:
        reject()
    job, release = draw(st.integers(0, len(problem) - 1)), draw(st.integers(0, 9))
    family = job if problem.family is None else int(problem.family[job])
    return plan, {"p": draw(st.integers(1, 4)), "family": family, "release": release}


def harms(old, new):
    count = len(old.problem)
    return (new.tardiness[:count] > old.tardiness).any() or set(new.rejected) != set(old.rejected)


@given(requests())
def test_the_date_is_the_earliest_that_harms_no_order(wanted):
    plan, job = wanted
    try:
        offer = smtwt.quote(plan, **job)
    except smtwt.Infeasible:
        assert plan.problem._ticks.stated.has_forbidden
        return
    assert offer.plan.completion[-1] == offer.date
    assert not harms(plan, offer.plan)
    assert (offer.slips, offer.extra_cost) == ({}, pytest.approx(offer.plan.cost - plan.cost))
    assert offer.plan.problem.p.tolist() == [*plan.problem.p, job["p"]]
    dates = [each.completion[-1] for each in all_plans(offer.plan.problem) if not harms(plan, each)]
    assert offer.date == min(dates)


@given(requests(), st.integers(1, 25))
def test_an_earlier_date_costs_the_least_that_it_can(wanted, by):
    plan, job = wanted
    try:
        problem = smtwt.quote(plan, **job).plan.problem
    except smtwt.Infeasible:
        reject()
    assume(not problem.notes)
    old = plan.problem
    deadline = [None] * len(old) if old.deadline is None else old.deadline
    problem = problem.replace(d=[*old.d, by], deadline=[*deadline, by])
    if not (costs := [each.cost for each in all_plans(problem)]):
        with pytest.raises(smtwt.Infeasible, match="the new job cannot be complete by"):
            smtwt.quote(plan, **job, by=by)
        return
    offer = smtwt.quote(plan, **job, by=by)
    assert offer.plan.completion[-1] <= by
    assert min(costs) <= offer.plan.cost <= max(min(costs), plan.cost)
    later = offer.plan.tardiness[:-1] - plan.tardiness
    assert offer.slips == {job: later[job] for job in plan.sequence.tolist() if later[job] > 0}


@pytest.mark.parametrize("seed", range(4))
def test_no_order_of_a_book_is_harmed_even_where_times_are_rounded(seed):
    problem = smtwt.generate(60, families=5, setup_severity=0.4, shifts=seed % 2 == 1, seed=seed)
    rates = np.random.default_rng(seed).uniform(0.9, 1.1, 60)
    plan = smtwt.solve(problem.replace(p=problem.p / rates), max_iterations=50)
    offer = smtwt.quote(plan, p=10 / 3, family=2)
    assert not offer.plan.problem.notes
    assert (offer.plan.tardiness[:-1] <= plan.tardiness + 1e-6).all()
    for place in range(61):
        inserted = smtwt.evaluate(offer.plan.problem, np.insert(plan.sequence, place, 60))
        assert harms(plan, inserted) or offer.date <= inserted.completion[-1] + 1e-6


def paint_shop(start="2027-03-01T08:00"):
    colours = "white", "red", "black"
    problem = smtwt.Problem(
        [4, 4, 4],
        [1, 5, 9],
        [40, 9, 4],
        family=["white", "red", "red"],
        setup={(a, b): 1 + 2 * (a == "black") for a in colours for b in colours if a != b},
        initial_setup={"white": 1, "red": 0, "black": 2},
        names=["A", "B", "C"],
        start=start,
        unit="hours",
    )
    return smtwt.solve(problem)


def test_a_plan_with_dates_gets_a_date_and_prints_it():
    offer = smtwt.quote(paint_shop(), timedelta(hours=2), family="Red", by="2027-03-01T14:00")
    assert offer.date == datetime(2027, 3, 1, 18)
    assert offer.plan.problem.names[-1] == "new order"
    assert str(offer).splitlines() == [
        "It can be done on Mon 1 Mar 18:00, and no other order is then more late.",
        "",
        "To have it by Mon 1 Mar 14:00 costs 5 more: 5 instead of 0.",
        "It then ends on Mon 1 Mar 14:00.",
        "1 order would slip:",
        "  B  from on time to 1 h late",
    ]
    assert smtwt.quote(paint_shop(), 2, family="red", by=date(2027, 3, 1)).extra_cost == 0


def test_a_date_is_in_the_zone_of_the_start():
    zone = ZoneInfo("Europe/Berlin")
    offer = smtwt.quote(paint_shop(datetime(2027, 3, 27, 20, tzinfo=zone)), 2, family="red")
    assert offer.date == datetime(2027, 3, 28, 7, tzinfo=zone)  # ten hours, and the clock's change


def test_a_family_without_an_order_has_its_setups_too():
    problem = smtwt.quote(paint_shop(), 2, family="black", name="D").plan.problem
    assert problem.extra["family"][-1] == "black"
    assert problem.setup.tolist() == [[0, 1, 1], [1, 0, 1], [3, 3, 0]]
    assert problem.initial_setup.tolist() == [1, 0, 2]


def test_what_is_frozen_stays_frozen():
    problem = smtwt.Problem([4, 4, 4], 1, 99)
    frozen = smtwt.solve(problem, previous=smtwt.solve(problem), freeze=5)
    assert [smtwt.quote(frozen, 1, freeze=x).date for x in (None, 0, 1)] == [9, 1, 5]


@pytest.mark.parametrize(
    ("job", "message"),
    [
        ({"family": None}, "give the new job's, such as 'white', 'red'"),
        ({"family": "blak"}, "unknown family 'blak'. Did you mean 'black'"),
        ({"p": -1}, "must not be negative, got -1"),
        ({"p": [1, 2]}, "p must be"),
        ({"name": "A"}, "a job named 'A' already"),
        ({"relase": 3}, "Did you mean 'release'"),
        ({"by": "Friday"}, "by must be 'now' or a date"),
        ({"time_limit": -1}, "time_limit must be at least 0"),
    ],
)
def test_a_bad_request_is_named(job, message):
    with pytest.raises((ValueError, TypeError), match=message):
        smtwt.quote(paint_shop(), **{"p": 2, "family": "red"} | job)
