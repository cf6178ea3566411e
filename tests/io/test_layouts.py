"""One table in every layout of text, JSON and frames."""

import numpy as np
import pandas as pd
import pytest

import smtwt

FRAME = pd.DataFrame({"job": ["A", "B"], "duration": [3, 5], "weight": [2, 1], "due": [4, 6]})
EXPECTED = smtwt.Problem([3, 5], [2, 1], [4, 6], names=["A", "B"])
DATED = {"start": "2027-03-01T08:00", "unit": "hours"}


@pytest.mark.parametrize(
    "content",
    [
        *(FRAME.to_json(orient=x) for x in ("columns", "index", "records", "split")),
        *(FRAME.set_index("job").to_json(orient=x) for x in ("columns", "index", "split", "table")),
        FRAME.to_json(orient="records", lines=True),
        '{"orders": ' + FRAME.set_index("job").to_json(orient="index") + "}",
        '[["job", "p", "w", "d"], ["A", 3, 2, 4], ["B", 5, 1, 6]]',
        "```json\n" + FRAME.to_json() + "\n```\n",
        '{"data": {"orders": ' + FRAME.to_json(orient="records") + '}, "count": 2}',
        '[{"id": "A", "fields": {"p": 3, "w": 2, "d": 4}}, {"id": "B", "p": 5, "w": 1, "d": 6}]',
        FRAME.to_string(index=False),
        FRAME.T.to_csv(header=False),
        "Table 1\n\nJob;A;B\nProcessing time;3;5\nWeight;2;1\nDue date;4;6\n",
        "# Orders\n\n| **Job** | p | w | d |\n|:--|--:|--:|--:|\n| `A` | 3 | 2 | 4 |\n"
        "| B | 5 | 1 | 6 |",
        "+-----+---+\n| job | p | w | d |\n+-----+---+\n| A | 3 | 2 | 4 |\n| B | 5 | 1 | 6 |\n+--+",
    ],
)
def test_layouts(read, content):
    assert read(content) == EXPECTED


def test_a_fault_in_a_transposed_table_names_its_column(read):
    with pytest.raises(ValueError, match="column 3, row 'p': 'x'"):
        read("job,A,B\np,3,x\nd,4,6\n")


def test_dates_and_durations_in_milliseconds_as_pandas_writes_them(read):
    content = '{"p": {"0": 5400000}, "due": {"0": 1803902400000}}'
    with pytest.raises(ValueError, match="--unit-of p=ms"):
        read(content, **DATED)
    problem = read(content, **DATED, unit_of={"p": "ms"})
    assert (problem.p[0], problem.d[0]) == (1.5, 4)


def test_an_index_reaches_the_plan():
    numbered = smtwt.Problem.from_frame(FRAME.set_axis([4711, 4712]))
    assert (numbered.names.tolist(), numbered.extra["index"]) == (["A", "B"], (4711, 4712))
    assert smtwt.Problem.from_frame(FRAME.groupby(["job", "due"]).sum()) == EXPECTED
    levels = pd.MultiIndex.from_tuples([("S", 1), ("S", 2)])
    nested = smtwt.Problem.from_frame(FRAME.drop(columns="job").set_axis(levels))
    assert nested.names.tolist() == ["S / 1", "S / 2"]


def test_short_floats_mean_what_they_show(frames):
    frame = frames.DataFrame({"p": np.float32([0.1, 0.7]), "d": np.float32([1 / 3, np.nan])})
    assert smtwt.Problem.from_frame(frame) == smtwt.Problem([0.1, 0.7], 1, [1 / 3, None])


def test_a_frames_zone_comes_back():
    due = pd.to_datetime(["2027-03-28", "2027-03-29"]).tz_localize("Europe/Berlin")
    frame = pd.DataFrame({"p": [5, 30], "due": due})
    problem = smtwt.Problem.from_frame(frame, start="2027-03-27T12:00", unit="hours")
    plan = smtwt.evaluate(problem, [0, 1]).to_frame()
    assert (problem.d.tolist(), plan["due"].tolist()) == ([12, 35], due.tolist())
    assert plan["end"][1].isoformat() == "2027-03-29T00:00:00+02:00"


def test_bytes_that_are_not_utf_8(read):
    with pytest.warns(smtwt.InputWarning, match="stray bytes, as in line 3"):
        problem = read("job,p,d\nGehäuse,1,1\n".encode() + b"Caf\xe9,1,1\n")
    assert problem.names.tolist() == ["Gehäuse", "Café"]
    for name, charset in ("Шестерня", "cp1251"), ("齿轮箱", "gb18030"), ("歯車です", "cp932"):
        with pytest.raises(ValueError, match=f"{charset} for '{name}'"):
            read(f"job,p,d\n{name},1,1\n".encode(charset))
    with pytest.warns(smtwt.InputWarning, match="cp1250 for 'Wałek'"):
        read("job,p,d\nWałek,1,1\n".encode("cp1250"))


@pytest.mark.parametrize(
    "table",
    [
        "Job,A,B\nDuration,5,2\nRelease,9,0",
        "Job,A,B\nRelease,9,0\nDuration,5,2",
        "Release,9,0\nDuration,5,2",
        "Week 9\nPart,1,2\nRelease,9,0\nDuration (h),5,2",
    ],
)
def test_a_transposed_table_needs_no_due_dates(read, table):
    problem = read(table, makespan_weight=1)
    assert (problem.p.tolist(), problem.release.tolist()) == ([5, 2], [9, 0])


@pytest.mark.parametrize(
    "units", ["-,-,-", "---,---,---", "[-],[h],[h]", "\u2013,h,\u2014", "===,===,===", "n/a,h,date"]
)
def test_a_dash_in_the_row_of_units_is_none(read, units):
    problem = read(f"job,p,d\n{units}\nA,5,2")
    assert (problem.names.tolist(), problem.p.tolist(), problem.d.tolist()) == (["A"], [5], [2])
