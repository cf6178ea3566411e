"""Dates in every spelling are the same moment."""

from datetime import datetime, timedelta

import pytest

import smtwt

DATED = {"start": "2027-03-01T08:00", "unit": "hours"}


@pytest.mark.parametrize(
    ("due", "hours"),
    [
        *(
            (day, 328)
            for day in (
                "14 mars 2027", "dimanche 14 mars 2027", "14 de marzo de 2027", "14 marca 2027",
                "14 марта 2027 г.", "2027년 3월 14일", "2027年3月14日(日)", "2027. 3. 14.",  # noqa: RUF001
                "2027-W10", "KW 10", "W10/2027", "Sonntag, den 14.03.2027",
            )
        ),
        *(
            (day, 317.5)
            for day in (
                "2027/3/14 下午 1:30:00", "2027年3月14日 午後1時30分", "2027-03-14 오후 1:30",
                "14/03/2027 1:30 p. m.", "14.3.2027 13.30", "14/03/2027 à 13h30",
                "14.03.2027 um 13:30 Uhr", "March 14, 2027 at 1:30pm", "2027-03-14T13:30:00.000",
            )
        ),
        ("2027-03-14 12:30 AM", 304.5),
        ("mar. 16 mars 2027", 376),
        ("Mar 14 2027 1 pm", 317),
        ("2 weeks", 336),
    ],
)  # fmt: skip
def test_spellings(read, due, hours):
    assert read(f"p;due\n1;{due}\n", **DATED).d[0] == hours


@pytest.mark.parametrize(
    "due", ["2027-02-30", "2027-03-14 noonish", "2027-03-14 1:30 夜半", "soon"]
)
def test_a_word_that_is_not_understood_is_not_skipped(read, due):
    with pytest.raises(ValueError, match="row 3.*not a date"):
        read(f"p;d\n1;2027-03-01\n1;{due}\n", **DATED)


@pytest.mark.parametrize(
    ("cells", "hours"),
    [
        (["2027-03-01 00:00", "2027-03-02", "2027-03-03 17:00"], [16, 40, 57]),
        (["2027-03-02 00:00", "2027-03-02 09:00", "2027-03-03 17:00"], [16, 25, 57]),
        (["2027-03-02", "2027-03-02 09:00", "2027-03-03 17:00"], [40, 25, 57]),
    ],
)
def test_midnight_ends_a_day_where_most_are_at_midnight(read, cells, hours):
    for spell in str, lambda cell: cell.replace("-", "/"):
        assert (
            read("p,d\n" + "".join(f"1,{spell(x)}\n" for x in cells), **DATED).d.tolist() == hours
        )


@pytest.mark.parametrize(
    "header", ["Due date,Due time", "Liefertermin,Uhrzeit", "Due,Time", "Due,"]
)
def test_date_and_time_in_two_columns(read, header):
    problem = read(
        f"p,{header}\n1,2027-03-01,2:30 PM\n1,2027-03-01,\n1,2027-03-02,00:00\n", **DATED
    )
    assert problem.d.tolist() == [6.5, 16, 16]


def test_short_dotted_dates_and_bare_times_of_day(read):
    problem = read(
        "p;Freigabe;Termin;Uhrzeit\n1;02.03.27;03.03.27;0430\n1;01.03.27;02.03.27;9", **DATED
    )
    assert (problem.release.tolist(), problem.d.tolist()) == ([16, -8], [44.5, 25])


def test_weeks_run_over_the_new_year_and_need_a_start(read):
    table = "p (d),Due week\n1,53\n1,1\n"
    assert read(table, start="2026-12-21").d.tolist() == [14, 21]
    with pytest.raises(ValueError, match="--start.*--unit-of"):
        read(table)
    assert read(table, unit_of={"Due week": "weeks"}).d.tolist() == [371, 7]


def test_each_order_of_day_and_month_is_offered_with_what_it_gives(read):
    with pytest.raises(ValueError, match="03 April 2027, use --date-order dmy.*04 March.*mdy"):
        read("p,d\n1,03/04/2027\n", **DATED)
    assert read("p,d (mm/dd/yyyy)\n1,03/04/2027\n", **DATED).d[0] == 88


def test_a_named_zone_brings_its_clock_change(read):
    start = "2027-03-27T12:00[Europe/Berlin]"
    problem = read("p,d\n30,2027-03-28 12:00\n1,2027-03-28T12:00Z\n", start=start, unit="hours")
    assert problem.d.tolist() == [23, 25]
    assert "2027-03-28 19:00" in str(smtwt.evaluate(problem, [0, 1]))
    with pytest.warns(smtwt.InputWarning, match="file's zone"):
        assert read("p,d\n1,2027-03-14T13:30Z\n", **DATED).d[0] == 317.5


def test_a_spreadsheets_numbers_are_dates_with_a_doubt(read):
    with pytest.warns(smtwt.InputWarning, match="46447 is 2027-03-01"):
        assert read("p,d\n1,46447\n1,46447.5\n", **DATED).d.tolist() == [16, 4]
    with pytest.warns(smtwt.InputWarning, match="numbers for dates"):
        read("p,d\n1,46447\n1,46448\n")


def test_the_start_may_be_now(read):
    start = read("p (h),d (h)\n1,2\n", start="now").start
    assert timedelta() <= datetime.now() - start < timedelta(minutes=5)


def test_a_header_with_weeks_and_no_orders_is_an_empty_problem(read):
    assert len(read("p,Due week\n")) == 0
