"""Rows that are no orders stay out of the plan, and orders stay in."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import smtwt

HEAD, BODY = "job,p,w,d\n", "A,3,2,4\nB,5,1,6\nC,4,4,9\n"
EXPECTED = smtwt.Problem([3, 5, 4], [2, 1, 4], [4, 6, 9], names=list("ABC"))


@pytest.mark.parametrize(
    "table",
    [
        *(
            HEAD + BODY + last
            for last in (
                "Total,12,7,19", "TOTAL:,12,,", "Gesamtsumme,12,,", "合计,12,7,", "Итого,12,7,19",
                ",12,7,19", ",12,,", "Sum of all orders,12,7,19", "Total,,,", "Average,4,2.3,6.3",
                "Total,12,7,19\nAverage,4,2.3,6.3", "job,p,w,d",
                "Total,12,7,19\nMax,5,4,9\nMin,3,1,4",
                "Total hours,12,,\nCapacity,40,,",
            )
        ),
        HEAD + "Total,12,7,19\n" + BODY,
        HEAD + "A,3,2,4\nB,5,1,6\nSubtotal,8,,\nC,4,4,9\nGrand total,12,,\n",
        HEAD + "A,3,2,4\n" + HEAD + "B,5,1,6\nC,4,4,9\n",
    ],
)  # fmt: skip
def test_totals_and_repeated_headers_are_left_out_with_a_note(read, table):
    problem = read(table)
    assert problem == EXPECTED and any("row " in note for note in problem.notes)


@pytest.mark.parametrize("last", ["Zusammenzug,12,7,19", "Total,30,1,2", "Total Oil,12,1,2"])
def test_a_row_that_may_be_either_is_asked_about(read, last):
    with pytest.raises(ValueError, match="row 5 .*--skip-rows 5.*--keep-rows 5"):
        read(HEAD + BODY + last)
    assert read(HEAD + BODY + last, skip_rows=5) == EXPECTED
    assert len(read(HEAD + BODY + last, keep_rows=[5])) == 4


@pytest.mark.parametrize(
    "last", ["Total Oil,8,7,18", "D,12,1,2", "Sum,2,1,3", "Summer fair,12,3,9"]
)
def test_an_order_that_only_resembles_a_total_is_an_order(read, last):
    assert len(read(HEAD + BODY + last)) == 4


def test_totals_above_their_groups_or_with_a_date_are_no_orders(read):
    table = HEAD + "Acme,8,3,4\nA,3,2,4\nB,5,1,6\nBolt,6,9,\nC,4,4,9\nD,2,5,1\n"
    with pytest.raises(ValueError, match="--skip-rows 2,5"):
        read(table)
    dated = "job,p,d\nA,3,2027-03-01\nB,5,2027-03-02\nTotal,8,2027-03-02\n"
    assert len(read(dated, start="2027-03-01", unit="h")) == 2
    assert len(read("job,customer,p,w,d\nA,Total,4,3,9\nB,X,2,8,4\nC,Y,7,1,2\nD,Z,3,6,6")) == 4


@given(st.lists(st.tuples(*[st.integers(1, 9)] * 3), min_size=1, max_size=6))
def test_no_named_order_is_ever_dropped(read, rows):
    table = HEAD + "".join(f"J{k},{p},{w},{d}\n" for k, (p, w, d) in enumerate(rows))
    try:
        assert len(read(table)) == len(rows)
    except ValueError as error:
        assert "--keep-rows" in str(error)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Status", "Open,DONE,,cancelled"),
        ("Statut", "à faire,Terminé,en attente,livré"),
        ("状态", "未开始,已完成,待生产,已取消"),
        ("Cancelled", "N,Y,N,Y"),
        ("Done", ",x,no,TRUE"),
        ("Completed", ",2027-02-01,,2027-02-03"),
    ],
)
def test_finished_orders_are_left_out_whatever_else_their_rows_hold(read, heading, cells):
    rows = zip(["3,4", "?,?", "5,6", "1,1"], cells.split(","), strict=True)
    assert read(f"p,d,{heading}\n" + "".join(f"{a},{b}\n" for a, b in rows)).p.tolist() == [3, 5]


def test_remarks_are_reported_below_the_table_and_refused_within_it(read):
    with pytest.warns(smtwt.InputWarning, match="row 6.*Printed"):
        assert read(HEAD + BODY + "\nPrinted by the ERP\n") == EXPECTED
    with pytest.raises(ValueError, match="row 2 holds nothing but 'Lathe'"):
        read(HEAD + "Lathe,,,\n" + BODY)
    with pytest.raises(ValueError, match="row 5.*#REF!.*--skip-rows 5"):
        read(HEAD + BODY + "#REF!,#REF!,#REF!,#REF!\n")
    with pytest.warns(smtwt.InputWarning, match="Row 5 ends early"):
        read(HEAD + BODY + "D,2,1")
    with pytest.warns(smtwt.InputWarning, match="Several rows are named 'A'"):
        read(HEAD + BODY + "A,3,2,4")
