"""Files as people save them give what a clean one gives, or a message that settles the doubt."""

import json

import pytest

import smtwt

CLEAN = "job,duration,weight,due\n007,1.5,2,1200\nÄpfel,2,1,3\n"
EXPECTED = smtwt.Problem([1.5, 2], [2, 1], [1200, 3], names=["007", "Äpfel"])
DATED = {"start": "2027-03-01T08:00", "unit": "hours"}


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        "sep=;\nID;P_J;Tardiness cost (€);Due Date\n007;1,5;2;1.200\nÄpfel;2;1;3\n",
        'Due, W, processing_time, Name\n"1,200", $2, 1.5, 007\n3, 1, 2, Äpfel',
        "Orders, week 9\n\n,job,,duration,weight,due,\n,007,,1.5,2,1 200,\n,,,\n,Äpfel,,2,1,3\n\n",
        json.dumps({"name": ["007", "Äpfel"], "p": [1.5, 2], "w": [2, 1], "d": [1200, 3]}),
        '{"jobs": [{"id":"007","p":1.5,"w":2,"d":1200}, {"id":"Äpfel","p":2,"w":1,"d":"3"}]}',
    ],
)
def test_variants_of_one_file(read, content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("due", "hours"),
    [
        *((day, 328) for day in ("2027-03-14", "14/3/2027", "3/14/27", "14.03.2027", "20270314")),
        *(
            (day, 328)
            for day in ("Sun, 14 Mar 2027", "March 14th, 2027", "14-Mar-27", "14. März 2027")
        ),
        *((day, 328) for day in ("2027年3月14日", "2027-03-14 24:00", "2027-03-14T00:00:00.000")),
        *((day, 317.5) for day in ("3/14/2027 1:30 PM", "14.3.27, 13:30")),
    ],
)
def test_date_spellings(read, due, hours):
    problem = read(f"duration;due\n1:30;{due}\n", **DATED)
    assert (problem.p[0], problem.d[0]) == (1.5, hours)


@pytest.mark.parametrize(
    ("content", "options", "message", "remedy"),
    [
        ("p,d\n1,03/04/2027\n", DATED, "row 2, column 'd'.*--date-order", {"date_order": "dmy"}),
        ("p,d\n1,2027-03-04\n", {"unit": "h"}, "row 2.*--start", DATED),
        ("p,d\n1,2027-03-04\n", {"start": "2027-03-01"}, "--unit", DATED),
        ("p;d\n1;1.200\n", {}, "row 2, column 'd': '1.200'.*--decimal", {"decimal": ","}),
        ("p,d,Priority\n1,2,3\n", {}, "either way.*w=Priority", {"columns": {"w": "Priority"}}),
        ("p,due,due date\n1,2,3\n", {}, "could both", {"columns": {"d": "due"}}),
        ("p,d\n1,27-03-04\n", DATED, "year first", {"date_order": "ymd"}),
        ("p,d\n1,20270304\n", {}, "--start", DATED),
        ("Kesto2,d\n1,2\n", {}, "duration.*--column", {"columns": {"p": "kesto2"}}),
        ("job,p,d\nЩиплющий,1,2".encode("cp1251"), {}, "line 2.*--charset", {"charset": "cp1251"}),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(read, content, options, message, remedy):
    with pytest.raises(ValueError, match=f"orders.*{message}"):
        read(content, **options)
    assert len(read(content, **options | remedy)) == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("p,w,d\n1,2,3\n\n1,2,x\n", "row 4, column 'd': 'x' is not a number"),
        ("p,w,d\n1,,3\n", "row 2, column 'w': the cell is empty"),
        ("d,w,p\n1,2\n", "row 2, column 'p': the cell is empty"),
        ("p,w,d\n-1,2,3\n", "row 2, column 'p'.*negative"),
        ("p,w,d\nnan,2,3\n", "row 2, column 'p'"),
        ("p,w,d\n1,5,2,3\n", "row 2 has 4 cells"),
        ("p;w;d\n1,5;2.5;3\n", "decimal comma"),
        ('p,w,d,note\n1,2,3,"open\n4,5,6,lost\n', "row 2 opens a quote"),
        ('p,w,d,note\n1,2,3,"5 inch\n4,5,6\n', "row 2 opens a quote"),
        ("job,p,d\nA,1,2\nTotal,1,2\n", "row 3.*totals"),
        ("p (mm:ss),d\n1:30,2\n", "unit in the heading"),
        ('{"jobs": [{"p": 1, "d": 2}], "setups": {}}', "--setups"),
        ("1 2 3 4\n", "4 numbers"),
        ('{"format": "smtwt-problem", "version": 4}', "version is 4"),
        ('[{"p": 1, "d": 2}, {"d": 1}]', "row 2, column 'p'"),
        ("[" * 100_000, "nested"),
        (b"PK\x03\x04broken", "damaged"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_a_fault_is_named_with_its_place(read, content, message):
    with pytest.raises(ValueError, match=f"orders.*{message}"):
        read(content)


@pytest.mark.parametrize("due", ["14:00", "43447.58", "03.04"])
def test_what_only_looks_like_a_number_is_not_counted_from_the_start(read, due):
    with pytest.raises(ValueError, match="row 2.*Write whole dates"):
        read(f"p,d\n1,{due}\n", **DATED)


def test_units_in_headings_are_converted_and_what_was_inferred_is_said(read):
    problem = read("Duration (min),Due [h],Colour\n90,2,red\n")
    assert (problem.d[0], problem.w[0], problem.unit) == (120, 1, "minutes")
    assert problem.extra == {"Colour": ("red",)}
    assert "every weight is 1" in str(problem) and "due date: 'Due [h]'" in str(problem)
    assert read("p,d,Weight (kg)\n1,2,48\n").w[0] == 1
    assert read("p,d\n1,03.04.2027\n", date_order="mdy", **DATED).d[0] == 88
    assert read("p (h),d,w (EUR per day late)\n1,2,48\n").w[0] == 2
