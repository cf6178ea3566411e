"""A saved plan that the planner edits, and plans again."""

import pickle
from contextlib import nullcontext

import openpyxl
import pytest
from plans import edited, saved

import smtwt

MONDAY, TUESDAY = {"start": "2027-03-01T08:00"}, {"start": "2027-03-02T08:00"}
ORDERS = "Order,Duration (h),Due date\nA,5,2027-03-01 14:00\nB,5,2027-03-02 12:00"
NEW = {"job": "N", "duration (hours)": 5, "weight (per hour)": 1, "due": "2027-03-03 09:00"}


@pytest.fixture
def plan(read, tmp_path):
    def plan(orders=ORDERS, suffix=".xlsx", **options):
        return saved([read(orders, **MONDAY, **options)], tmp_path / f"plan{suffix}")

    return plan


@pytest.mark.parametrize(
    ("heading", "cell"), [("On hold", "yes"), ("Ready from", "2027-03-05 08:00")]
)
def test_an_added_column_is_refused_as_in_any_list(plan, heading, cell):
    with pytest.raises(ValueError, match=f"the column '{heading}' may"):
        smtwt.read(edited(plan(), {"job": "B", heading: cell}), **TUESDAY)


@pytest.mark.parametrize("heading", ["Penalty (per hour)", "Priority", "Slack (h)"])
def test_an_added_column_of_figures_is_a_doubt(plan, heading):
    with pytest.warns(smtwt.InputWarning, match="is not used"):
        smtwt.read(edited(plan(), {"job": "B", heading: 3}), **TUESDAY)


def test_a_carried_column_is_never_refused(plan):
    path = plan("job,p (h),d,On hold,Firm\nA,1,1,,yes\nB,1,1,,no", carry=["Firm"])
    assert not smtwt.read(path).doubts
    with pytest.warns(smtwt.InputWarning, match="Not used: the column 'On hold'"):
        smtwt.read(edited(path, {"job": "B", "On hold": "yes"}), **TUESDAY, carry=["Firm"])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    ("heading", "cell", "options"),
    [
        ("Setup time", "20", {"unit_of": {"setup_time": "min"}}),
        ("Setup time (min)", "20,0", {}),
        ("Mounting (min)", "20", {"columns": {"setup_time": "Mounting"}}),
    ],
)
def test_an_orders_own_setup_keeps_its_length(plan, heading, cell, options, suffix):
    path = plan(f"job;p (h);{heading};r;d\nA;3,5;{cell};;9\nB;2;0;20;30", suffix, **options)
    for unit, setup in ("hours", 1 / 3), ("minutes", 20), ("seconds", 1200):
        problem = smtwt.read(path, unit=unit)
        assert problem.initial_setup[problem.family].tolist() == [setup, 0]
        assert len(problem.extra.keys() - {"start", "end", "tardiness", "cost", "setup"}) == 1
        saved([problem], path)


def test_a_new_label_leaves_the_setups_of_the_others(read, tmp_path):
    orders, setups = "job,Tool,p,d\nA,x,1,1\nB,y,1,1\nC,z,1,1", tmp_path / "setups.csv"
    setups.write_text("from,to,time\nx,y,9\ny,x,1\n*,*,3")
    assert read(orders, setups=setups).setup.tolist() == [[0, 9, 3], [1, 0, 3], [3, 3, 0]]
    setups.write_text("from,to,time\nx,y,9\ny,x,1")
    with pytest.raises(ValueError, match="do not mention 'z'"):
        read(orders, setups=setups)


def test_flags_for_all_orders_reach_new_rows_or_are_a_doubt(plan):
    flags = {"pausable": False, "late_penalty": 50}
    path = edited(plan(shifts="Mon-Fri 06:00-14:00", **flags), NEW)
    with pytest.warns(smtwt.InputWarning, match="for all orders but row 4") as doubts:
        smtwt.read(path, **TUESDAY)
    assert len(doubts) == 2
    problem = smtwt.read(path, **TUESDAY, **flags)
    assert (problem.pausable.tolist(), problem.late_penalty.tolist()) == ([False] * 3, [50] * 3)


def test_an_earlier_start_is_a_doubt_beside_release_dates(plan):
    path = plan("job,p (h),r,d\nA,1,,9\nB,1,2,9")
    with pytest.warns(smtwt.InputWarning, match="available from the old start"):
        smtwt.read(path, start="2027-03-01T06:00")
    edited(path, {"job": "A", "release": ""})
    assert smtwt.read(path, start="2027-03-01T06:00").release.tolist() == [0, 4]


@pytest.mark.parametrize("gone", [["cost"], ["tardiness (hours)", "start"]])
def test_it_is_still_a_plan_without_some_results(plan, tmp_path, gone):
    (tmp_path / "setups.csv").write_text("from,to,time\nA,B,1\nB,A,1")
    book = openpyxl.load_workbook(path := plan(setups=tmp_path / "setups.csv"))
    for heading in gone:
        book["Plan"].delete_cols([cell.value for cell in book["Plan"][1]].index(heading) + 1)
    book.save(path)
    assert smtwt.read(path).p.tolist() == [5, 5]


def test_shifts_that_went_with_the_old_rows_are_a_doubt(plan):
    path = plan(shifts="Mon-Fri 06:00-14:00")
    edited(path, *({"job": job, "plan shifts": ""} for job in "AB"))
    with pytest.warns(smtwt.InputWarning, match="the plan's shifts are lost"):
        smtwt.read(path)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_old_results_are_given_and_never_written_again(tmp_path, suffix):
    options = {
        "earliness_weight": 1,
        "setup": 1,
        "names": ["A", "B"],
        "extra": {"cost": ["x", "y"]},
    }
    first = smtwt.solve([2, 3], 5, [1, 20], unit="hours", **options)
    smtwt.write(first, path := tmp_path / f"plan{suffix}")
    with pytest.warns(smtwt.InputWarning, match="setups") if suffix == ".csv" else nullcontext():
        problem = smtwt.read(path)
    old = {name: list(map(float, cells)) for name, cells in list(problem.extra.items())[:6]}
    assert old == {
        "start": [0, 17], "end": [2, 20], "tardiness": [1, 0], "earliness": [0, 0],
        "cost": [5, 0], "setup": [0, 1],
    }  # fmt: skip
    assert problem.extra["cost (input)"] == ("x", "y")
    smtwt.write(problem, tmp_path / "problem.json")
    for each in problem, pickle.loads(pickle.dumps(problem)), smtwt.read(tmp_path / "problem.json"):
        assert each.extra == problem.extra
        assert {*smtwt.solve(each).to_frame()} <= {*first.to_frame(), "setup family"}


def test_a_mark_for_text_is_part_of_no_cell(tmp_path):
    (tmp_path / "jobs.csv").write_text("job,p,d,machine,@note\n=a,1,1,+A1,-x\nb,1,1,M2,y\n")
    saved(smtwt.read_all(tmp_path / "jobs.csv"), tmp_path / "plan.csv")
    one, other = smtwt.read_all(tmp_path / "plan.csv")
    assert (one.machine, other.machine, *one.names, *one.extra["@note"]) == (
        "+A1",
        "M2",
        "=a",
        "-x",
    )


def test_columns_of_ones_own_are_not_taken_for_old_results():
    extra = {"start": ["a"], "end": ["b"], "cost": [7]}
    frame = smtwt.solve(smtwt.Problem([1], 1, 1, extra=extra)).to_frame()
    assert frame.loc[0, ["start (input)", "end (input)", "cost (input)"]].tolist() == ["a", "b", 7]


def test_shifts_say_that_they_replace_a_plans_breaks(tmp_path):
    calendar = smtwt.Calendar(breaks=[(4, 5)], period=24)
    plan = smtwt.solve([3], 1, 3, calendar=calendar, start="2027-03-01", unit="hours")
    smtwt.write(plan, tmp_path / "plan.json")
    notes = smtwt.read(tmp_path / "plan.json", shifts="Sat 06:00-12:00").notes
    assert "The shifts that are given replace the plan's own breaks." in notes
