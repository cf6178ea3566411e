"""Columns and keywords for outsourcing prices, contracts and cost curves."""

import json
from datetime import timedelta

import numpy as np
import pytest

import smtwt

DATED = {"start": "2027-03-01T06:00"}
ORDERS = """\
Order,Duration (h),Weight,Due,Outsourcing cost,Grace (days),Penalty step,Max penalty,Cost curve
A,6,2,4,€1200,1,90 min,,8=0; 16=100
B,9,1,5,no,,,300 EUR,
C,2,1,6,,0.5,1d,unlimited,1d=0; 1d=50.5
"""
EXPECTED = {
    "names": ["A", "B", "C"],
    "unit": "hours",
    "rejection_cost": [1200, None, None],
    "grace": [24, 0, 12],
    "late_step": [1.5, None, 24],
    "late_cap": [None, 300, None],
    "cost_curve": [[(8, 0), (16, 100)], None, [(24, 0), (24, 50.5)]],
}


def column(heading, *cells):
    rows = [f'{name},2,1,3,"{cell}"' for name, cell in zip("ABC", cells, strict=False)]
    return "\n".join([f"Order,Duration (h),Weight,Due,{heading}", *rows])


def test_each_term_has_its_column_and_its_note(read):
    problem = read(ORDERS)
    assert problem == smtwt.Problem([6, 9, 2], [2, 1, 1], [4, 5, 6], **EXPECTED)
    assert "Lateness costs nothing within 'Grace (days)', in days." in problem.notes
    assert sum("'Outsourcing cost' may be left out" in note for note in problem.notes) == 1


def test_a_frame_may_hold_timedeltas_and_lists_of_points(frames):
    table = {"job": ["A", "B"], "p": [1, 2], "d": [1, 2], "rejection_cost": [None, 5.0]}
    table |= {"grace": [timedelta(1), None], "cost_curve": [[[8, 0], [16, 100]], None]}
    assert smtwt.Problem.from_frame(frames.DataFrame(table), unit="hours") == smtwt.Problem(
        [1, 2], 1, [1, 2], names=["A", "B"], unit="hours",
        rejection_cost=[None, 5], grace=[24, 0], cost_curve=[[(8, 0), (16, 100)], None],
    )  # fmt: skip


def test_records_in_json_hold_curves_as_lists(read):
    records = [{"p": 1, "d": 1, "cost curve": [[8, 0], [16, 2.5]]}, {"p": 2, "d": 2}]
    first, second = read(json.dumps(records)).cost_curve
    assert (first.tolist(), second) == ([[8, 0], [16, 2.5]], None)


def test_german_headings_and_decimal_commas(read):
    problem = read(
        "Auftrag;Dauer (h);Termin;Fremdvergabekosten;Karenzzeit (Tage);Höchststrafe;Kostenkurve\n"
        'A;1,5;4;1.200,50;0,5;nein;"8=0; 9,5=1,25"\nB;2;5;;;80;'
    )
    assert (problem.rejection_cost[0], problem.grace[0], problem.late_cap[1]) == (1200.5, 12, 80)
    assert problem.cost_curve[0].tolist() == [[8, 0], [9.5, 1.25]]


def test_a_price_by_the_piece_is_for_the_whole_quantity(read):
    problem = read("job,p,d,Qty,Outsourcing price (EUR/piece)\nA,1,1,40,2.5\nB,1,1,7,")
    np.testing.assert_equal(problem.rejection_cost, [100, np.nan])


def test_a_curve_may_have_dates_and_needs_no_due_date(read):
    table = "job,Duration (h),Cost curve\nA,1,2027-03-01 08:00=0; 2027-03-02 00:00=9\nB,1,"
    assert read(table, **DATED).cost_curve[0].tolist() == [[2, 0], [18, 9]]
    with pytest.warns(smtwt.InputWarning, match="row 2.*'2027-03-02' is taken for the beginning"):
        assert read(table.replace(" 00:00", ""), **DATED).cost_curve[0][1, 0] == 18
    with pytest.raises(ValueError, match=r"row 2, column 'Cost curve'.*is a date.*--start"):
        read(table)


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("Outsourcing cost", "-5", "'-5' must not be negative"),
        ("Outsourcing cost", "ask", "'ask' is not a number.*--column rejection_cost="),
        ("Outsourcing cost", "40 EUR/h", "'40 EUR/h' goes by time"),
        ("Penalty cap", "5%", "'5%' is not a number"),
        ("Penalty cap", "#N/A", "'#N/A'.*a spreadsheet's error"),
        ("Grace", "-1", "'-1' must not be negative"),
        ("Grace", "2 shifts", "'2 shifts' is not a number or a time"),
        ("Penalty step", "0", "'0' must be above 0"),
        ("Penalty step", "€50", "'€50' must be a length of time"),
        ("Cost curve", "9=0; 8=5", "'9=0; 8=5' is wrong at point 2: its time must not be before"),
        ("Cost curve", "8=5; 9=0", "'8=5; 9=0' is wrong at point 2: the curve would fall for ever"),
        ("Cost curve", "8=-1", "'-1' must not be negative"),
        ("Cost curve", "8=much", "'much' is not a number"),
        ("Cost curve", "soon=1", "'soon' is not a number or a time"),
        ("Cost curve", "8=0; 16", "'8=0; 16' must be points"),
        ("Cost curve", "[8, 0]", ".* must be points"),
        pytest.param("Cost curve", "1=1;" * 10_001, ".*limit of 10,000 points", id="long"),
    ],
)
def test_a_bad_cell_is_refused_by_its_row(read, heading, cell, message):
    good = "1=1" if "curve" in heading else "1"
    with pytest.raises(ValueError, match=f"orders: row 3, column '{heading}': {message}"):
        read(column(heading, good, cell))


@pytest.mark.parametrize(
    "heading", ["Penalty cap (%)", "Max penalty per day", "Penalty cap (days)"]
)
def test_a_cap_that_is_no_sum_is_never_taken_for_one(read, heading):
    with pytest.warns(smtwt.InputWarning, match="Not used"):
        assert read(column(heading, 5, 10)).late_cap is None
    with pytest.raises(ValueError, match="is a sum of money"):
        read(column(heading, 5, 10), columns={"late_cap": heading})


def test_a_zero_that_may_stand_for_none_is_a_doubt(read):
    with pytest.warns(smtwt.InputWarning, match="Row 2 may be left out for nothing"):
        read(column("Outsourcing cost", 0, 10))
    told = read(column("Outsourcing cost", 0, 10), columns={"rejection_cost": "Outsourcing cost"})
    assert told.rejection_cost[0] == read(column("Outsourcing cost", 0, "")).rejection_cost[0] == 0


@pytest.mark.parametrize(
    ("heading", "cell", "form"),
    [
        ("Cost curve", "8:0; 16:100", "points"),
        ("Grace period", "two days", "a length of time"),
        ("Penalty step", "day", "a length of time"),
        ("Outsourcing price", "on request", "a sum of money"),
        ("Outsourcing price (EUR/h)", "5", "a sum of money"),
        ("Penalty cap (%)", "5%", "a sum of money"),
    ],
)
def test_terms_in_another_form_are_never_passed_over_in_silence(read, heading, cell, form):
    with pytest.warns(smtwt.InputWarning, match=f"Not used.*'{cell}' in row 3.*must hold {form}"):
        read(column(heading, "", cell))
    assert heading in read(column(heading, "", cell), carry=heading).extra


def test_a_column_of_noes_or_one_that_is_carried_stays_the_users_own(read):
    for problem in read(column("Grace", "no", "no")), read(column("Grace", 1, 2), carry="Grace"):
        assert problem.grace is None and "Grace" in problem.extra


@pytest.mark.parametrize("heading", ["Grace", "grace"])
def test_an_old_plan_that_carried_such_a_column_says_that_it_now_counts(read, recwarn, heading):
    plan = f"job,start,end,due,tardiness,cost,duration,weight,{heading}\nA,0,2,1,1,1,2,1,5"
    assert f"Lateness costs nothing within {heading!r}." in read(plan).notes
    assert len(recwarn) == (heading == "Grace")
    assert read(plan, carry=heading).grace is None


def test_an_unknown_column_may_be_a_price_or_a_delay(read):
    table = "Job,Duration (h),Due,Predecessors,Cure (h)\nA,2,3,,{}\nB,2,3,A,12"
    with pytest.warns(smtwt.InputWarning, match="write it under 'Predecessors', as in OP10"):
        read(table.format(""))
    with pytest.warns(smtwt.InputWarning, match="not used. If it has a role.*rejection_cost"):
        read(table.format(7))


def test_one_hour_is_not_hours(read):
    notes = read("Job,Duration (h),Due,Predecessors\nA,2,3,\nB,2,3,A+1h", grace=1).notes
    assert "The grace is 1 hour." in notes and any("as 1 hour in" in note for note in notes)


def test_a_penalty_for_each_day_begun_asks_for_its_step(read):
    table = "job,Duration (h),Due,Penalty per day begun\nA,30,1,240"
    with pytest.warns(smtwt.InputWarning, match="--late-step 1d"):
        read(table)
    assert smtwt.solve(read(table, late_step="1d")).cost == 480


def test_keywords_hold_where_no_cell_says_otherwise(read):
    terms = {"rejection_cost": 7, "grace": "2h", "late_step": timedelta(1), "late_cap": 50}
    problem = read(ORDERS, max_tardiness_weight=3, **terms)
    np.testing.assert_equal(problem.rejection_cost, [1200, np.nan, 7])
    assert (problem.grace[1], problem.late_step[1], problem.late_cap[0]) == (2, 24, 50)
    assert problem.max_tardiness_weight == 3
    assert read("job,Duration (min),d\nA,1,1", **terms).grace.tolist() == [120]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grace": "soon"}, "grace must be a number or a length of time.*'soon'"),
        ({"grace": timedelta(-1)}, "grace must be a number or a length of time"),
        ({"grace": "2d"}, "grace names a unit, but the durations do not"),
        ({"late_step": 0}, "late_step must be above 0"),
        ({"late_step": "0h"}, "late_step must be above 0, got '0h'"),
        ({"late_cap": -1}, "late_cap.*-1"),
    ],
)
def test_a_bad_keyword_is_refused(read, options, message):
    with pytest.raises(ValueError, match=message):
        read("job,p,d\nA,1,1", **options)


def test_an_orders_own_setup_waits_for_its_release_on_request(read):
    table = "job,p,d,Release,Setup\nA,1,0,5,2"
    assert [smtwt.solve(read(table, setup_before_release=x)).cost for x in (True, False)] == [6, 8]
