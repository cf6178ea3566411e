"""A written plan is tomorrow's order list."""

import csv
import json
import re
import warnings

import pytest
from hypothesis import given, reject, settings
from strategies import problems, shop_problem, shops_with_choices

import smtwt
from smtwt._cli import main

SUFFIXES = pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])


def in_order(problem):
    return smtwt.evaluate(problem, range(len(problem)))


@settings(max_examples=60)
@given(problem=problems(least=1))
def test_a_workbook_holds_the_whole_problem(tmp_path, problem):
    result = smtwt.solve(problem)
    smtwt.write(result, tmp_path / "plan.xlsx")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*Every duration is 0")
        again = smtwt.read(tmp_path / "plan.xlsx")
    backwards = smtwt.evaluate(again, range(len(again))[::-1])
    assert in_order(again).cost == result.cost
    assert backwards.cost == smtwt.evaluate(problem, result.sequence[::-1]).cost


@SUFFIXES
@pytest.mark.parametrize("start", [None, "2027-03-01T08:00", "2027-03-27T23:00[Europe/Berlin]"])
def test_units_start_and_names_come_back_without_flags(tmp_path, suffix, start):
    problem = smtwt.Problem(
        [20, 40, 60, 120], [1 / 60, 2, 3, 6], [10, None, 60, 70], names=["a", "b", "c", "Sum"],
        start=start, unit="minutes", extra={"Release note": list("wxyz")},
    )  # fmt: skip
    path = tmp_path / f"plan{suffix}"
    smtwt.write(in_order(problem), path)
    again = smtwt.read(path)
    assert in_order(again).cost == in_order(problem).cost
    assert (again.unit, again.start) == ("minutes", problem.start)
    assert again.extra["Release note"] == problem.extra["Release note"]
    assert in_order(smtwt.read(path, unit="hours")).cost == pytest.approx(in_order(problem).cost)


@SUFFIXES
@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("job,Qty,Cycle time (min),Setup (min),d\nA,3,5,10,9\nB,2,4,5,20", {}),
        ("job,p,Setup,r,d\nA,3,5,10,9\nB,2,4,0,3", {}),
        (
            "job,p,d,Arrival,Machine,Status\nA,3,1,9,M,done\nB,2,4,9,N,",
            {"columns": dict.fromkeys(["release", "machine", "status"])},
        ),
        ("job,p,d,Priority\nA,3,1,High\nB,2,4,Low", {"priorities": {"High": 7, "Low": 2}}),
    ],
)
def test_nothing_counts_twice_or_anew(read, tmp_path, suffix, table, options):
    first = smtwt.solve(read(table, **options))
    smtwt.write(first, tmp_path / f"plan{suffix}")
    second = smtwt.solve(smtwt.read(tmp_path / f"plan{suffix}"))
    assert (second.cost, second.to_frame().shape) == (first.cost, first.to_frame().shape)


def test_mark_orders_done_add_new_ones_and_solve_again(root, tmp_path):
    setups, path = root / "docs" / "changeovers.csv", tmp_path / "plan.csv"
    week = smtwt.read(root / "docs" / "week.csv", setups=setups, start="2027-03-01T08:00")
    smtwt.write(smtwt.solve(week), path)
    with pytest.warns(smtwt.InputWarning, match="made with setups"):
        smtwt.read(path)
    with open(path, encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    rows[0]["Status"] = "done"
    rows.append(
        {"job": "N", "duration": 2, "weight": 5, "due": "2027-03-02 09:00", "Family": "red"}
    )
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader(), writer.writerows(rows)
    today = smtwt.read(path, setups=setups, start="2027-03-01T12:00", after=rows[0]["job"])
    assert (len(today), today.names[-1], today.d[-1]) == (10, "N", 21)
    assert today.initial_setup[today.family[[0, -1]]].tolist() == [0, 0.5]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_several_machines_go_into_one_file(tmp_path, suffix):
    (tmp_path / "a.csv").write_text("job,p,d,Machine\nA,3,1,M\nB,2,1,N\nC,1,1,M\n")
    plans = smtwt.solve_many(smtwt.read_all(tmp_path / "a.csv"))
    smtwt.write(plans, path := tmp_path / f"plan{suffix}")
    assert [(x.machine, smtwt.solve(x).cost) for x in smtwt.read_all(path)] == [("M", 3), ("N", 1)]
    if suffix == ".json":
        assert smtwt.read_result(path, machine="N") == plans[1]


def test_json_is_version_2_only_where_it_must_be(tmp_path):
    zoned = {"start": "2027-03-01T08:00[Asia/Tokyo]", "unit": "hours"}
    for version, d, options in (1, 4, {}), (2, None, {}), (2, 4, zoned):
        result = smtwt.solve([1, 2], 1, [1, d], **options)
        smtwt.write(result, tmp_path / "r.json")
        assert f'"version": {version}' in (tmp_path / "r.json").read_text()[:60]
        assert str(smtwt.read_result(tmp_path / "r.json")) == str(result)


def test_text_too_long_for_a_cell_is_refused(tmp_path):
    with pytest.raises(ValueError, match="'note' has 40,000 characters"):
        smtwt.write(smtwt.Problem([1], 1, 1, extra={"note": ["x" * 40_000]}), tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())


@SUFFIXES
@pytest.mark.parametrize(
    ("p", "d", "start", "unit"),
    [
        ([5, 1, 1], [4.25, 3.5, None], "2027-10-30T23:00[Europe/Berlin]", "hours"),
        ([1.5, 1.2], [1.4, 2.4], "2027-03-01T08:00", "seconds"),
        ([1, 2], [-1_114_712, 2], "2027-03-01T08:00", "hours"),
    ],
)
def test_dates_that_a_cell_cannot_tell_come_back(tmp_path, suffix, p, d, start, unit):
    problem = smtwt.Problem(p, 1, d, start=start, unit=unit)
    smtwt.write(in_order(problem), tmp_path / f"plan{suffix}")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(before the start|overdue|years)")
        again = smtwt.read(tmp_path / f"plan{suffix}")
    assert again.d == pytest.approx(problem.d, nan_ok=True)


def without(given, *names):
    return {name: value for name, value in given.items() if name not in names}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "clock", [{}, {"unit": "minutes"}, {"unit": "hours", "start": "2027-10-30T20:00[CET]"}], ids=str
)
@settings(max_examples=40)
@given(case=shops_with_choices(strict=0.3))
def test_a_plan_with_choices_comes_back_as_the_same_plan(tmp_path, capsys, suffix, clock, case):
    lost = ["calendar", "setup_cost"] + ["setup", "initial_setup", "family"] * (suffix == ".csv")
    problem = shop_problem(without(case[0], *lost) | clock)
    try:
        result = smtwt.solve(problem)
    except smtwt.Infeasible:
        reject()
    smtwt.write(result, path := tmp_path / f"plan{suffix}")
    capsys.readouterr()
    assert main(["evaluate", str(path), "--json"]) == 0
    again = json.loads(capsys.readouterr().out)
    assert (again["cost"], again["saving"]) == pytest.approx((result.cost, 0))
    assert len(again["sequence"]) == len(result.sequence)
    assert not [x for x in again["doubts"] if not re.search("no due date|duration is 0", x)]


TERMS = {
    "names": ["A", "B;", "C"],
    "rejection_cost": [None, None, 0.5],
    "grace": [0.1, 0, 2],
    "late_step": [None, 3, None],
    "late_cap": [70, None, None],
    "cost_curve": [[(-1, 0), (2.25, 1.125)], None, None],
    "precedences": [(0, 1, 0.7), (1, 2, 0)],
}


@SUFFIXES
@pytest.mark.parametrize("clock", [{}, {"unit": "seconds", "start": "2027-03-01T08:00"}], ids=str)
def test_a_table_holds_the_terms_exactly(tmp_path, suffix, clock):
    whole = {"max_tardiness_weight": 2, "setup_before_release": False}
    problem = smtwt.Problem([1, 2, 3], 1, [1, 2, 3], **TERMS, **whole, **clock)
    for item in problem, smtwt.evaluate(problem, [0, 1]):
        smtwt.write(item, tmp_path / f"a{suffix}")
        assert smtwt.read(tmp_path / f"a{suffix}") == problem


def test_a_frame_holds_the_terms(frames):
    problem = smtwt.Problem([1, 2, 3], 1, [1, 2, 3], **TERMS)
    frame = smtwt.evaluate(problem, [0, 1]).to_frame(frames.__name__)
    assert smtwt.Problem.from_frame(frame) == problem


def test_points_within_text_survive_a_spreadsheet_with_decimal_commas(read):
    problem = read(
        "job;start;end;due;tardiness;cost;duration;weight;predecessors;cost curve\n"
        "A;0;1,5;9;0;0;1,5;1;;2.5=1.125\nB;3;4;9;0;0;1;1;A+1.5;"
    )
    assert (problem.cost_curve[0].tolist(), problem.precedences[0, 2]) == ([[2.5, 1.125]], 1.5)


def test_a_table_says_that_it_has_lost_forbidden_changes(tmp_path):
    result = smtwt.solve([1, 1], 1, [1, 2], setup=[[0, float("inf")], [0, 0]])
    smtwt.write(result, tmp_path / "plan.csv")
    with pytest.warns(smtwt.InputWarning, match="no change is forbidden"):
        smtwt.read(tmp_path / "plan.csv")


def test_columns_that_were_only_carried_stay_so(tmp_path):
    extra = {"grace": [1, 2], "left out": ["yes", "no"]}
    smtwt.write(in_order(smtwt.Problem([1, 1], 1, 0, extra=extra)), tmp_path / "plan.csv")
    again = smtwt.read(tmp_path / "plan.csv")
    assert again.grace is None and again.extra.keys() >= {"grace (input)", "left out"}


def test_a_new_order_without_the_terms_of_all_others_is_a_doubt(tmp_path):
    smtwt.write(smtwt.solve([1, 1], 1, 0, late_cap=5), path := tmp_path / "plan.csv")
    with open(path, "a") as file:
        file.write("new,,,3,,,1,1,\n")
    with pytest.warns(smtwt.InputWarning, match="'penalty cap' is '5' for all orders but row 4"):
        smtwt.read(path)
