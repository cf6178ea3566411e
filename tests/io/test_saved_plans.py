"""A saved plan reads back as the plan that it was, and says no more of itself than is true."""

import json
import warnings

import numpy as np
import openpyxl
import plans
import pytest
from hypothesis import given, reject, settings
from strategies import shop_problem, shops_with_choices

import smtwt
from smtwt._data.changes import revised

WHOLE = pytest.mark.parametrize("suffix", [".json", ".xlsx"])


def starts(plan):
    return dict(zip(map(str, plan.problem.names), plan.start.round(6).astype(str), strict=True))


def marked():
    plan = smtwt.solve(plans.week().problem)
    before = smtwt.evaluate(plan.problem.subset(range(8)), range(8))
    return revised([before], [plan])[0]


def sort_rows(path):
    book = openpyxl.load_workbook(path)
    rows = [[(x.value, x.number_format) for x in row] for row in book["Plan"].iter_rows(min_row=2)]
    for line, row in enumerate(sorted(rows), 2):
        for cell, content in zip(book["Plan"][line], row, strict=True):
            cell.value, cell.number_format = content
    book.save(path)


@WHOLE
@pytest.mark.parametrize("make", [plans.week, plans.overloaded, plans.hostile, marked])
def test_it_has_its_starts_proof_and_marks(tmp_path, suffix, make):
    plan = make()
    for _ in range(2):
        smtwt.write(again := plan, tmp_path / f"plan{suffix}")
        plan = smtwt.read_plan(tmp_path / f"plan{suffix}")
        assert (starts(plan), plan.optimal, plan.runtime) == (starts(again), True, again.runtime)
        assert str(plan) == str(again) or make is not marked
        assert (plan._revision and plan._revision.palette) == (
            again._revision and again._revision.palette
        )


@pytest.mark.parametrize(
    "clock", [{}, {"unit": "hours", "start": "2027-10-30T20:00[CET]"}], ids=str
)
@settings(max_examples=60)
@given(case=shops_with_choices(strict=0.3))
def test_a_workbook_keeps_the_proof_of_any_plan(tmp_path, clock, case):
    kept = {name: x for name, x in case[0].items() if name not in ("calendar", "setup_cost")}
    try:
        result = smtwt.solve(shop_problem(kept | clock))
    except smtwt.Infeasible:
        reject()
    smtwt.write(result, tmp_path / "plan.xlsx")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(no due date|duration is 0)")
        again = smtwt.read_plan(tmp_path / "plan.xlsx")
    assert again.optimal == result.optimal and again.cost == pytest.approx(result.cost)


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_spreadsheet_may_save_it_again(tmp_path, libreoffice, suffix):
    smtwt.write(plan := marked(), tmp_path / "plan.xlsx")
    again = smtwt.read_plan(libreoffice([tmp_path / "plan.xlsx"], suffix) / f"plan.{suffix}")
    assert str(again) == str(plan)


def test_an_edit_or_a_flag_ends_the_proof_and_the_marks(tmp_path):
    smtwt.write(marked(), path := tmp_path / "plan.xlsx")
    changed = smtwt.read_plan(path, closed="2027-03-20")
    plans.edited(path, {"job": "A-110", "weight (per hour)": 19})
    for plan in changed, smtwt.read_plan(path):
        assert type(plan) is smtwt.Schedule and "change" not in plan.to_frame()
        assert any("no longer hold" in note for note in plan.problem.notes)


@pytest.mark.parametrize("make", [plans.week, plans.hostile])
def test_so_does_an_edit_of_json(tmp_path, make):
    smtwt.write(make(), path := tmp_path / "plan.json")
    content = json.loads(path.read_text())
    content["problem"]["w"] = [2 * each for each in content["problem"]["w"]]
    path.write_text(json.dumps(content))
    assert type(smtwt.read_plan(path)) is smtwt.Schedule


def test_rows_and_starts_that_disagree_are_a_doubt(tmp_path):
    smtwt.write(plan := plans.week(), path := tmp_path / "plan.xlsx")
    sort_rows(path)
    with pytest.warns(smtwt.InputWarning, match="The starts count.*--follow rows"):
        assert smtwt.read_plan(path).optimal
    assert starts(smtwt.read_plan(path, follow="starts")) == starts(plan)
    assert smtwt.read_plan(path, follow="rows").sequence.tolist() == list(range(10))


def test_a_new_row_follows_the_one_above(tmp_path):
    smtwt.write(smtwt.solve([2, 1], 1, 0, names=["A", "B"]), path := tmp_path / "plan.csv")
    head, first, second = path.read_text("utf-8").splitlines()
    path.write_text("\n".join([head, first, "N,,,9,,,5,1", second]), "utf-8")
    assert starts(smtwt.read_plan(path)) == {"B": "0", "N": "1", "A": "6"}


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
def test_a_table_without_its_setups_keeps_its_starts_and_its_doubt(tmp_path, suffix):
    smtwt.write(plan := marked(), path := tmp_path / f"plan{suffix}")
    for name in "plan.json", "plan.xlsx", "plan.csv":
        with pytest.warns(smtwt.InputWarning, match="keeps the setup that it had"):
            again = smtwt.read_plan(path)
        assert starts(again) == starts(plan) and "change" not in again.problem.extra
        smtwt.write(again, path := tmp_path / name)


@pytest.mark.filterwarnings("ignore:.*made with setups")
@pytest.mark.parametrize("name", ["plan.csv", "plan.tsv", "plan.xlsx", "week-version-1.json"])
def test_the_first_releases_plans_need_no_flags(root, name):
    assert smtwt.read_plan(root / "tests" / "released" / name).cost == pytest.approx(419 / 6)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_several_machines_give_a_list(tmp_path, root, suffix):
    smtwt.write(made := plans.machines(tmp_path), path := tmp_path / f"plan{suffix}")
    assert list(map(starts, smtwt.read_plan(path))) == list(map(starts, made))
    assert len(smtwt.read_plan(root / "tests" / "released" / "second" / f"machines{suffix}")) == 2


def test_a_list_is_no_plan_and_an_edit_may_break_a_rule(root, tmp_path):
    with pytest.raises(ValueError, match="week.csv: it holds orders, and no plan"):
        smtwt.read_plan(root / "docs" / "week.csv")
    smtwt.write(plans.week(), path := tmp_path / "plan.xlsx")
    with pytest.raises(smtwt.Infeasible, match="A-101"):
        smtwt.read_plan(plans.edited(path, {"job": "A-101", "predecessors": "A-110"}))


def test_a_long_plan_with_many_digits_keeps_its_bound(tmp_path):
    rng = np.random.default_rng(0)
    plan = smtwt.solve(*rng.random((3, 3000)), method="edd", start="2027-03-01", unit="hours")
    smtwt.write(plan, tmp_path / "plan.xlsx")
    assert smtwt.read_plan(tmp_path / "plan.xlsx").method == "edd"
