"""Why a job is late, and what it would take."""

import json
import math
import pickle

import numpy as np
import obvious_shop
import plans
import pytest
from hypothesis import given, settings
from strategies import shop_problem, shops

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
