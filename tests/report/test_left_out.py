"""Tables and text for plans with optional jobs, contracts, curves and the other choices."""

import csv
import re

import numpy as np
import openpyxl
import plans
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from strategies import shops_with_choices

import smtwt
from smtwt._report import terminal
from smtwt._report.figures import Figures

NO_NUMBER = re.compile(r"\b(nan|inf|nat|none)\b", re.I)


def solved(arguments):
    try:
        return smtwt.solve(**arguments)
    except smtwt.Infeasible as error:
        return error.result or reject()


def on_screen(items, capsys, everything=False):
    terminal._on_screen(items, everything, "")
    return capsys.readouterr().out


@settings(max_examples=60)
@given(one=shops_with_choices(1, 5, 0.4), other=shops_with_choices(1, 3, 0.4), dated=st.booleans())
def test_every_table_has_every_job_and_adds_up(tmp_path, capsys, one, other, dated):
    clock = {"start": "2027-03-01T06:00", "unit": "hours"} if dated else {}
    results = [solved(case[0] | clock) for case in (one, other)]
    total, count = sum(x.cost for x in results), sum(len(x.problem) for x in results)
    for suffix in "csv", "xlsx":
        smtwt.write(results, tmp_path / f"plan.{suffix}")
    text = (tmp_path / "plan.csv").read_text("utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    assert (len(rows), sum(float(row["cost"]) for row in rows)) == (count, pytest.approx(total))
    assert [not row["start"] for row in rows] == [row.get("left out") == "yes" for row in rows]
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book["Plan"].max_row == count + 1
    labels, values, _ = zip(*book["Summary"].values, strict=True)
    parts = values[labels.index("Total") + 1 : labels.index("Orders") - 1]
    assert sum(parts) == pytest.approx(total)
    terminal.plans(results)
    assert not NO_NUMBER.search(text + on_screen(results, capsys) + str(results[0]))


@settings(max_examples=100)
@given(shops_with_choices(1, 5, 0.3))
def test_a_jobs_cost_follows_its_contract_and_its_curve(case):
    shared = "setup_cost", "makespan_weight", "max_tardiness_weight"
    result, shop = solved({x: y for x, y in case[0].items() if x not in shared}), case[1]
    if result.violations:
        reject()
    frame = result.to_frame()
    for job, start, cost in zip(frame["job"], frame["start"], frame["cost"], strict=True):
        own = [run[2] for run in shop.runs[job] if run[0] == start]
        assert cost == pytest.approx(float(own[0] if own else shop.value("rejection_cost", job)))
    assert all(result.pauses[job] == () for job in result.rejected)


def test_a_frame_has_no_times_for_a_job_that_is_left_out(frames):
    frame = plans.overloaded().to_frame(frames.__name__)
    assert list(frame["left out"]) == ["no"] * 5 + ["yes"] * 3
    assert [x is None or x != x for x in frame["start"]] == [False] * 5 + [True] * 3


def test_figures_are_those_of_the_jobs_that_run():
    result = plans.turned_down(200, 20)
    problem, figures = result.problem, Figures([result])
    assert (figures.count, figures.running, figures.left_out) == (200, 20, 180)
    assert figures.use.work == problem.p[:20].sum()
    assert figures.late == np.count_nonzero(result.completion[:20] > problem.d[:20])
    assert figures.baselines[0].cost == smtwt.evaluate(problem, range(200)).cost


def test_the_workbook_marks_and_lists_the_orders_that_are_left_out(tmp_path):
    smtwt.write(plans.overloaded(), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [x.value for x in book["Plan"]["A"] if x.font.italic] == ["B-2", "B-4", "B-6"]
    totals = {row[0]: row[1] for row in book["Summary"].values}
    expected = {"Planned": 5, "Left out": 3, "Late": 2, "Orders left out": 535, "B-4": 400}
    assert expected.items() <= totals.items()


def test_a_summary_sheet_sums_up_the_orders_that_it_does_not_name(tmp_path):
    smtwt.write(plans.turned_down(400, 0), tmp_path / "plan.xlsx")
    totals = {x[0]: x[1] for x in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values}
    assert (totals["WO-200"], totals["And 200 more"]) == (200, sum(range(200)))


def test_no_name_of_an_order_that_is_left_out_becomes_a_formula(tmp_path):
    smtwt.write(plans.hostile_left_out(), tmp_path / "plan.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]["A"]
    assert [each.data_type for each in cells if each.value in plans.HOSTILE] == ["s"] * 5


def test_a_screen_shows_the_dearest_of_many_and_a_pipe_all(capsys):
    result = plans.turned_down(200, 20)
    short = on_screen([result], capsys)
    assert "WO-188" in short and "WO-187" not in short and "168 more left out" in short
    assert on_screen([result], capsys, everything=True).count("WO-") == 200
    terminal.plans([result])
    piped = capsys.readouterr().out
    assert "Left out: WO-20, WO-21," in piped and len(re.findall(r"WO-\d+ +yes", piped)) == 180
