"""Why a job is late, and what it would take."""

import json
import math
import pickle
import re

import numpy as np
import obvious_shop
import plans
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from strategies import shop_problem, shops, shops_with_choices

import smtwt
from smtwt._cli import main


@settings(max_examples=150)
@given(shops(1, 4, strict=0.4))
def test_the_extra_cost_is_what_brute_force_finds(case):
    arguments, shop = case
    if shop.optimum() == math.inf:
        return
    result = smtwt.solve(shop_problem(arguments))
    for job in range(shop.n):
        why = smtwt.explain(result, job)
        assert sum(why.waits.values()) == result.start[job]
        assert why.tardiness == result.tardiness[job]
        if not why.tardiness:
            assert (why.possible, why.plan, why.slips) == (True, None, {})
            continue
        deadline = list(arguments.get("deadline", [None] * shop.n))
        deadline[job] = min(x for x in (deadline[job], arguments["d"][job]) if x is not None)
        least = obvious_shop.Shop(arguments | {"deadline": deadline}, shop.horizon).optimum()
        assert (why.possible, why.proved) == (least < math.inf, True)
        if why.possible:
            assert (why.extra_cost, why.plan.tardiness[job]) == (least - result.cost, 0)
            later = why.plan.tardiness - result.tardiness
            assert why.slips == {each: later[each] for each in np.flatnonzero(later > 0)}
        else:
            assert "It cannot be on time" in str(why)


def promised(arguments, job, on_time):
    n = len(arguments["p"])
    costs, deadline = (list(arguments.get(x, [None] * n)) for x in ("rejection_cost", "deadline"))
    costs[job] = None
    if on_time:
        deadline[job] = min(x for x in (deadline[job], arguments["d"][job]) if x is not None)
    return arguments | {"rejection_cost": costs, "deadline": deadline}


@settings(max_examples=250)
@given(shops_with_choices(1, 4, strict=0.5), st.booleans())
def test_taking_a_job_or_having_it_on_time_costs_what_brute_force_finds(case, cheap):
    arguments, shop = case
    if cheap:
        arguments = arguments | {"rejection_cost": [2 + 3 * job for job in range(shop.n)]}
    try:
        result = smtwt.solve(**arguments)
    except smtwt.Infeasible:
        reject()
    for job in range(shop.n):
        why, left_out = smtwt.explain(result, job), job not in result.sequence
        text = str(why)
        assert why.rejected == left_out == (f"Job {job} is left out" in text)
        assert sum(why.waits.values()) == (0 if left_out else result.start[job])
        assert not re.search("nan|inf", text)
        if not left_out and not why.tardiness:
            assert why.plan is None
            continue
        wanted = obvious_shop.Shop(promised(arguments, job, not left_out), shop.horizon)
        least = float(wanted.optimum())
        assert (why.possible, why.proved) == (least < math.inf, True)
        assert ("It cannot be" in text) != why.possible
        if not why.possible:
            continue
        old, new = set(result.sequence.tolist()), set(why.plan.sequence.tolist())
        assert why.extra_cost == pytest.approx(least - result.cost)
        assert job in new and (left_out or not why.plan.tardiness[job])
        assert (set(why.displaced), set(why.admitted)) == (old - new, new - old - {job})
        later = why.plan.tardiness - result.tardiness
        assert why.slips == {each: later[each] for each in old & new if later[each] > 0}
        gaining = re.search(r"(\d+) other orders? would be less late", text) or (0, 0)
        assert int(gaining[1]) == sum(later[each] < 0 for each in old & new - {job})


@pytest.mark.parametrize(
    ("job", "lines"),
    [
        (
            "B-4",
            [
                "B-4 is left out. That costs 400.",
                "The change to it is forbidden from B-3.",
                "It would run between B-1 and B-5: it starts on Mon 1 Mar 12:00, and ends on "
                "Tue 2 Mar 08:30, on time. That costs 2.5 more (0.33%): 771 instead of 768.5.",
                "66 more for lateness, 24 more for cost curves, 12.5 more for longest lateness and "
                "100 less for orders left out.",
                "1 order would be left out in its place, and 3 orders would slip:",
                "  B-3  from 1 h late to left out, which costs 300",
            ],
        ),
        ("B-6", ["It must follow B-2, which is left out too", "order would be taken, late: B-2."]),
        ("B-3", ["That costs 0.\nIts contract forgives the first 2 h and charges for each 4 h"]),
        (
            "B-5",
            [
                "That costs 200.",
                "caps the charge at 200.",
                "the longest lateness adds 17.5.",
                "It is released on Tue 2 Mar 06:00.\nIts changeover cannot begin before that.",
            ],
        ),
        ("B-7", ["A delay of 1 d 6 h after B-1 is over on Tue 2 Mar 18:00."]),
        ("B-8", ["B-8 is on time", "Its cost curve adds 16 at that time."]),
    ],
)
def test_it_speaks_of_each_cost_and_choice(job, lines):
    text = str(smtwt.explain(plans.overloaded(), job))
    assert [line for line in lines if line not in text] == []


def test_it_says_why_a_job_cannot_be_taken():
    options = {"names": ["A", "B"], "deadline": [3, None], "precedences": [("A", "B")]}
    why = smtwt.explain(smtwt.solve([5, 1], 1, 9, rejection_cost=4, **options), "B")
    assert (why.possible, why.proved, why.plan) == (False, True, None)
    assert "It cannot be taken. If it had to run, A needs 5 by time 3" in str(why)


def test_a_job_that_was_left_out_for_no_reason_is_said_to_be_so():
    why = smtwt.explain(smtwt.evaluate(smtwt.Problem([2], 1, 9, rejection_cost=4), []), 0)
    assert (why.extra_cost, why.saving) == (-4, 4)
    assert "It would run alone" in str(why) and "taking it costs nothing" in str(why)


def test_a_long_list_of_displaced_jobs_is_cut_short():
    problem = smtwt.Problem([12] + [1] * 12, 0, 12, deadline=12, rejection_cost=1)
    why = smtwt.explain(smtwt.solve(problem), 0)
    assert (len(why.displaced), why.extra_cost) == (12, 11)
    assert str(why).endswith("and 2 more (`displaced` and `slips` have them all)")


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
def test_the_command_explains_an_order_that_the_saved_plan_leaves_out(tmp_path, capsys, suffix):
    problem = smtwt.Problem([4, 4, 1], 5, [4, 4, 9], names=list("ABC"), rejection_cost=[3, 9, None])
    smtwt.write(smtwt.evaluate(problem, ["B", "C"]), path := tmp_path / f"plan{suffix}")
    assert main(["explain", str(path), "A", "--json", "-o", str(tmp_path / "new.json")]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["rejected"], printed["displaced"], printed["extra_cost"]) == (True, ["B"], 6)
    new = smtwt.read_result(tmp_path / "new.json")
    assert new.problem.names[new.rejected].tolist() == ["B"]
    assert main(["explain", str(path), "A"]) == 0
    assert "In the file's plan, which costs 3:\nA is left out." in capsys.readouterr().out


def test_it_says_what_the_job_waits_for_and_who_would_slip():
    why = smtwt.explain(plans.week(), "A-105")
    assert why.waits == pytest.approx(
        {"release": 4, "other jobs": 7 / 3, "setups": 0.5, "machine off": 0.5, "idle": 0}
    )
    assert plans.week().problem.names[list(why.ahead)].tolist() == ["A-103"]
    for line in (
        "A-105 is late by 5 min: it is due on Mon 1 Mar 17:00",
        "  2 h 20 min  1 other order: A-103",
        "That costs 142.08 more (115%): 265.83 instead of 123.75. No such plan costs less.",
        "  A-104  from 35 min late to 8 h 30 min late",
    ):
        assert line in str(why)
    assert "It must follow A-102, which ends" in str(smtwt.explain(plans.week(), "A-106"))
    assert "is on time, with 5 h 15 min to spare" in str(smtwt.explain(plans.week(), "A-110"))
    assert pickle.loads(pickle.dumps(why)) == why


def test_it_names_the_promise_that_stands_in_the_way():
    result = smtwt.solve([5, 4], 1, [9, 6], deadline=[5, None], names=["A", "B"], unit="hours")
    assert str(smtwt.explain(result, "B")).endswith(
        "It cannot be on time. With its due date as a deadline, "
        "A and B need 9 h by time 6, and 6 h are open."
    )


def test_a_plan_that_was_not_the_best_is_said_to_be_so():
    why = smtwt.explain(smtwt.evaluate(smtwt.Problem([5, 1], 1, [9, 1]), [0, 1]), 1)
    assert (why.extra_cost, why.saving) == (-5, 5) and "on time costs nothing" in str(why)
    why = smtwt.explain(
        smtwt.evaluate(smtwt.Problem([3, 2, 9], [1, 5, 1], [3, 2, 99]), [2, 1, 0]), 0
    )
    assert (why.extra_cost, why.saving) == (15 - 56, 56 - 2)
    assert "54 can be saved in any case. Against that, having it on time costs 13." in str(why)


def test_names_stay_text_in_a_notebook():
    assert "<img" not in smtwt.explain(plans.hostile(), plans.HOSTILE[0])._repr_html_()


@pytest.mark.parametrize(
    ("names", "job", "message"),
    [
        (["Gear", "Shaft"], "gears", "unknown job 'gears'. Did you mean 'Gear'"),
        (["A", "A"], "A", "several jobs are named 'A'"),
        (None, 2, "job must be at most 1"),
        (None, -1, "job must be at least 0"),
    ],
)
def test_a_job_that_is_not_one_is_refused(names, job, message):
    with pytest.raises(ValueError, match=message):
        smtwt.explain(smtwt.solve([1, 2], 1, 0, names=names), job)


def test_an_order_number_is_taken_for_a_name():
    assert smtwt.explain(smtwt.solve([1, 2], 1, 0, names=["4711", "4712"]), 4712).job == 1


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
def test_the_command_explains_the_plan_that_was_saved(tmp_path, capsys, suffix):
    problem = smtwt.Problem([5, 1, 2], [1, 1, 9], [9, 1, 6], names=["A", "B", "C"])
    smtwt.write(smtwt.evaluate(problem, ["A", "B", "C"]), path := tmp_path / f"plan{suffix}")
    assert main(["explain", str(path), "B", "--json", "-o", str(tmp_path / "new.json")]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["ahead"], printed["cost"], printed["extra_cost"]) == (["A"], 23, -23)
    assert smtwt.read_result(tmp_path / "new.json").cost == 0


def test_the_command_finds_the_jobs_machine(tmp_path, capsys):
    plans.machines(tmp_path)
    path = str(tmp_path / "two.csv")
    assert main(["explain", path, "A", "-o", str(tmp_path / "new.csv")]) == 0
    out, err = capsys.readouterr()
    assert "A is late by 3" in out and "cannot be on time" in out
    assert "No file is written" in err and not (tmp_path / "new.csv").exists()
    assert main(["explain", path, "Z"]) == 1
    assert "unknown open job 'Z'" in capsys.readouterr().err
    assert main(["explain", path, "B", "-o", str(tmp_path / "new.csv")]) == 0
    assert [len(each) for each in smtwt.read_all(tmp_path / "new.csv")] == [2, 1]


@pytest.mark.parametrize("start", [None, "2027-03-01T08:00"])
def test_a_saved_plan_keeps_its_order_when_its_rows_are_sorted(tmp_path, capsys, start):
    problem = smtwt.Problem([9, 1, 2], 1, [12, 1, 6], names=list("ABC"), start=start, unit="hours")
    smtwt.write(smtwt.evaluate(problem, ["C", "A", "B"]), path := tmp_path / "plan.csv")
    head, *rows = path.read_text("utf-8").splitlines()
    path.write_text("\n".join([head, *sorted(rows)]), "utf-8")
    assert main(["explain", str(path), "B"]) == 0
    assert "In the file's plan, which costs 11:\nB is late by 11 h" in capsys.readouterr().out


def test_a_name_on_two_machines_keeps_each_ones_place(tmp_path, capsys):
    orders, plan = tmp_path / "orders.csv", str(tmp_path / "plan.csv")
    orders.write_text("job,machine,p,d\nA,M,4,4\nB,M,4,8\nA,N,4,8\nB,N,4,4")
    assert main(["solve", str(orders), "-o", plan]) == 0
    for machine in "MN":
        assert main(["explain", plan, "A", "--machine", machine]) == 0
        assert "In the file's plan, which costs 0" in capsys.readouterr().out


@pytest.mark.parametrize("seed", range(4))
def test_taking_an_order_never_costs_more_than_putting_it_in_its_best_place(seed):
    problem = smtwt.generate(40, families=4, optional_share=0.6, forbidden_share=0.2, seed=seed)
    plan = smtwt.solve(problem, max_iterations=20)
    assert len(plan.rejected)
    for job in plan.rejected.tolist():
        orders = (np.insert(plan.sequence, place, job) for place in range(len(plan.sequence) + 1))
        tried = (smtwt.Schedule(problem, order) for order in orders)
        least = min((each.cost for each in tried if not each.violations), default=math.inf)
        assert smtwt.explain(plan, job, time_limit=0).plan.cost <= least


def test_a_slip_that_rounding_would_hide_is_told_by_its_length():
    problem = smtwt.Problem([10, 60], [9, 1], [10, -3000], rejection_cost=[5, None], unit="minutes")
    why = smtwt.explain(smtwt.evaluate(problem, [1]), 0)
    assert "from 2 d 3 h late to 10 min more" in str(why)
