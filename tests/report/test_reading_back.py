"""A written plan is tomorrow's order list."""

import csv
import warnings

import pytest
from hypothesis import given, settings
from strategies import problems

import smtwt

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
