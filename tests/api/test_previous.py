"""Plans that keep to a previous one, against brute force over all orders."""

import itertools
import pickle
import threading
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from strategies import all_plans, shop_problem, shops_with_choices

import smtwt


def fewest_moved(old, new):
    """By trying every subset of the jobs that both sequences have."""
    both = [job for job in new if job in old]
    for count in range(len(both) + 1):
        for moved in itertools.combinations(both, count):
            stayed = [job for job in both if job not in moved]
            if stayed == [job for job in old if job in stayed]:
                return count


@st.composite
def two_days(draw):
    """Yesterday's plan has some of today's jobs, in any order, and knew nothing of their rules."""
    given, _ = draw(shops_with_choices(2, 5))
    count = len(given["p"])
    today = shop_problem(given | {"names": [f"j{job}" for job in range(count)]})
    order = draw(st.permutations(range(count)))[: draw(st.integers(max(1, count - 2), count))]
    yesterday = smtwt.Problem(today.p[order], 1, 0, names=today.names[order])
    return smtwt.evaluate(yesterday, range(len(order))), today, order


@given(st.permutations(range(7)), st.permutations(range(8)))
def test_moved_are_the_fewest_whose_removal_leaves_the_same_order(old, new):
    plans = [smtwt.evaluate(smtwt.Problem([1] * len(x), 1, 3), x) for x in (old, new)]
    found = smtwt.changes(*plans)
    assert (found.added, found.removed, len(found.moved)) == ([7], [], fewest_moved(old, new))
    stayed = [job for job in old if job not in found.moved]
    assert stayed == [job for job in new if job in stayed]
    assert set(found.newly_late) == set(old[:3]) & set(new[3:])
    assert set(found.no_longer_late) == set(old[3:]) & set(new[:3])


@given(two_days(), st.sampled_from([0, 0.01, 0.3]))
def test_a_job_moves_only_if_it_pays(days, stability):
    previous, today, old = days
    assume(plans := list(all_plans(today)))
    result = smtwt.solve(today, previous=previous, stability=stability)
    least = min(each.cost for each in plans)

    def moves(plan):
        order = plan.sequence.tolist()
        return fewest_moved(old, order) + len(set(old) - set(order))

    assert result.problem is today
    assert least <= result.cost <= least * (1 + stability)
    assert (result.lower_bound, result.optimal) == (least, result.cost == least)
    assert result.stability_cost == pytest.approx(result.cost - least)
    assert result.history[-1].cost == result.cost
    unmoved = min((each.cost for each in plans if not moves(each)), default=np.inf)
    if unmoved <= least * (1 + stability):
        assert not moves(result)
    else:
        ceiling = max(least, min(least * (1 + stability), unmoved * (1 - stability) - 1e-9))
        assert moves(result) == min(moves(each) for each in plans if each.cost <= ceiling)


@given(two_days(), st.integers(1, 12))
def test_frozen_jobs_go_first_unless_a_hard_rule_forbids_it(days, freeze):
    previous, today, old = days
    plans = list(all_plans(today))
    if not plans:
        with pytest.raises(smtwt.Infeasible):
            smtwt.solve(today, previous=previous, freeze=freeze)
        return
    result = smtwt.solve(today, previous=previous, freeze=freeze, stability=0)
    released = np.zeros(len(today)) if today.release is None else today.release
    frozen = [x for k, x in enumerate(old) if previous.start[k] < freeze and released[x] < freeze]
    assume(today.fixed_start is None or not (today.fixed_start <= 3).any())  # or one is running
    kept = [each.cost for each in plans if each.sequence[: len(frozen)].tolist() == frozen]
    noted = any("hard rule" in note for note in result.problem.notes)
    assert result.problem == today
    assert noted == (not kept)
    if kept:
        assert result.sequence[: len(frozen)].tolist() == result.frozen.tolist() == frozen
        assert (result.cost, result.optimal) == (min(kept), True)
    elif any([x for x in each.sequence if x in frozen] == frozen for each in plans):
        assert [x for x in result.sequence if x in frozen] == frozen


def book(count=120, **options):
    options = options or {"families": 6, "setup_severity": 0.4, "release_range": 0.3}
    problem = smtwt.generate(count, seed=1, **options)
    return problem.replace(names=[f"o{job}" for job in range(count)])


@pytest.mark.parametrize("how", [{}, {"threads": 2}, {"method": "ts"}])
def test_a_book_moves_fewer_jobs_than_afresh_and_repeats(how):
    monday = smtwt.solve(book(60).subset(slice(56)), max_iterations=300)
    tuesday = book(60).subset(slice(3, None))
    fresh = smtwt.solve(tuesday, seed=5, max_iterations=300, **how)
    plan, again = (smtwt.solve(tuesday, previous=monday, max_iterations=300, **how) for _ in "12")
    assert len(smtwt.changes(monday, plan).moved) < len(smtwt.changes(monday, fresh).moved)
    assert plan.cost <= 1.01 * (plan.cost - plan.stability_cost)
    assert plan.sequence.tolist() == again.sequence.tolist()
    assert pickle.loads(pickle.dumps(plan))._revision == plan._revision


@pytest.mark.parametrize("options", [{}, {"families": 5, "setup_severity": 0.3, "shifts": True}])
def test_a_long_book_moves_fewer_jobs_than_afresh(options):
    problem = book(500, tardiness_factor=0.4, **options)
    monday = smtwt.solve(problem.subset(slice(470)), max_iterations=5)
    fresh = smtwt.solve(problem, max_iterations=5, seed=3)
    plan = smtwt.solve(problem, max_iterations=5, seed=3, previous=monday)
    assert len(smtwt.changes(monday, plan).moved) < len(smtwt.changes(monday, fresh).moved) / 2
    assert plan.cost <= 1.01 * (plan.cost - plan.stability_cost)


def dated(start, unit="hours"):
    due = [datetime(2027, 3, 1, x) for x in (23, 22, 21, 20)]
    return smtwt.Problem(timedelta(hours=4), 1, due, start=start, unit=unit, names=list("ABCD"))


@pytest.mark.parametrize(
    "freeze", [timedelta(hours=5), 300, datetime(2027, 3, 1, 17), "2027-03-01T17:00"]
)
def test_plans_are_aligned_by_the_clock_whatever_their_units(freeze):
    monday = smtwt.evaluate(dated("2027-03-01T08:00"), list("ABCD"))
    later = dated("2027-03-01T12:00", "minutes").subset(list("DCB"))
    plan = smtwt.solve(later, previous=monday, freeze=freeze)
    assert later.names[plan.frozen].tolist() == ["B", "C"]
    assert "given 2 frozen jobs" in repr(plan)


def test_only_the_job_that_must_comes_among_the_frozen():
    previous = smtwt.evaluate(smtwt.Problem([2, 2, 2], 1, 9, names=list("ABC")), [0, 1, 2])
    today = smtwt.Problem(
        [2, 2, 2, 1, 1],
        [1, 1, 1, 50, 50],
        [9, 9, 9, 0, 0],
        deadline=[None, None, None, 4, 30],
        names=list("ABCXY"),
    )
    plan = smtwt.solve(today, previous=previous, freeze=6)
    assert "".join(today.names[plan.sequence]) == "XABCY"
    assert plan.problem.notes == ("A hard rule puts X among the frozen jobs.",)
    assert today.notes == ()


def test_the_job_on_the_machine_leads_the_frozen():
    previous = smtwt.evaluate(smtwt.Problem([2, 2, 2], 1, 9), [0, 1, 2])
    plan = smtwt.solve([2, 2, 2], 1, 9, fixed_start=[None, 0, None], previous=previous, freeze=9)
    assert (plan.sequence.tolist(), plan.problem.notes) == ([1, 0, 2], ())


def test_a_target_is_not_given_up_and_a_stop_keeps_the_old_order():
    problem = smtwt.Problem([100, 1, 1], [1, 1, 2], 0)
    previous = smtwt.evaluate(problem, [1, 2, 0])
    assert smtwt.solve(problem, previous=previous).cost == previous.cost == 107
    assert smtwt.solve(problem, previous=previous, target=106).cost == 106
    (stop := threading.Event()).set()
    monday = smtwt.solve(book(), max_iterations=50)
    plan = smtwt.solve(book(), previous=monday, stop=stop, time_limit=60)
    assert (plan.stop_reason, smtwt.changes(monday, plan).moved) == ("stopped", [])


def test_many_scenarios_may_share_a_previous_plan():
    previous = smtwt.evaluate(smtwt.Problem([1, 1, 1], 1, 9), [2, 0, 1])
    scenarios = [smtwt.Problem([p, 1, 1], 1, 9) for p in (1, 2, 3)]
    plans = smtwt.solve_many(scenarios, previous=previous, threads=2)
    assert [each.sequence.tolist() for each in plans] == [[2, 0, 1]] * 3


@pytest.mark.parametrize(
    ("today", "how", "message"),
    [
        (dated("2027-03-01").replace(names=list("EFGH")), {}, "shares no job with today's list"),
        (dated("2027-03-01").replace(names=list("ABCA")), {}, "list has the name 'A' twice"),
        (dated("2027-02-20"), {}, "the previous plan lies in the future: it begins at 2027-03-01"),
        (dated("2027-03-01").replace(names=None), {}, "those of today's list have none"),
        (dated("2027-03-01"), {"stability": -1}, "stability must be between 0 and 1, got -1"),
        (dated("2027-03-01"), {"freeze": [1]}, "freeze must be a number, a timedelta or a date"),
        (dated("2027-03-01"), {"previous": "plan.xlsx"}, "smtwt.read_plan reads a saved one"),
        (dated("2027-03-01"), {"previous": None, "freeze": 3}, "freeze needs the plan to keep to"),
        (smtwt.Problem([1], 1, 0, names=["A"]), {"freeze": timedelta(1)}, "has no unit"),
    ],
)
def test_a_previous_plan_that_cannot_be_is_named(today, how, message):
    previous = smtwt.evaluate(dated("2027-03-01"), list("ABCD"))
    with pytest.raises((ValueError, TypeError), match=message):
        smtwt.solve(today, **{"previous": previous} | how)


def test_a_start_that_is_only_hours_sooner_is_a_doubt():
    previous = smtwt.evaluate(dated("2027-03-01T08:00"), list("ABCD"))
    with pytest.warns(smtwt.InputWarning, match="lies in the future"):
        smtwt.solve(dated("2027-03-01T06:00"), previous=previous)


def test_changes_set_two_plans_side_by_side():
    old = smtwt.evaluate(dated("2027-03-01T08:00"), list("ABCD"))
    new = smtwt.evaluate(dated("2027-03-01T12:00").subset(list("BCD")), list("DBC"))
    assert str(smtwt.changes(old, new)).splitlines() == [
        "        old  new  change",
        "cost      4    3      -1",
        "orders    4    3      -1",
        "late      1    1       0",
        "",
        "Gone (1): A",
        "Moved (1): D",
        "Newly late (1): C",
        "No longer late (1): D",
        "",
        "late orders       old       new",
        "D            4 h late   on time",
        "C             on time  3 h late",
    ]
