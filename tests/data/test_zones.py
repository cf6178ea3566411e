"""Time zones, from every library that has them."""

import json
import pickle
import subprocess
import sys
import time
from datetime import datetime, timezone
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from dateutil import tz

import smtwt

BERLIN = ZoneInfo("Europe/Berlin")
TWICE = [
    datetime(2027, 10, 31, hour, 30, tzinfo=timezone.utc).astimezone(BERLIN) for hour in (0, 1)
]
NIGHT = datetime(2027, 10, 31, tzinfo=BERLIN)


@pytest.mark.parametrize("name", ["CET", "Japan", "EST5EDT", "NZ-CHAT", "Etc/GMT+1", "UTC"])
@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_a_plan_reads_back_whatever_its_zone_is_called(tmp_path, name, suffix):
    start = datetime(2027, 3, 26, 8, tzinfo=ZoneInfo(name))
    plan = smtwt.evaluate(smtwt.Problem([1, 2], 1, [71, 95], start=start, unit="hours"), [0, 1])
    smtwt.write(plan, tmp_path / f"plan{suffix}")
    again = smtwt.read(tmp_path / f"plan{suffix}")
    assert (again.d.tolist(), again.start.tzinfo) == ([71, 95], plan.problem.start.tzinfo)
    assert smtwt.Problem([1], 1, 1, start=f"2027-03-26 08:00 {name}", unit="h").start == again.start


def test_the_hour_that_comes_twice_in_frames(frames):
    columns = [TWICE] if frames is not pd else [TWICE, pd.Series(TWICE, dtype=object)]
    for column in columns:
        frame = frames.DataFrame({"duration (h)": [2.5, 1], "due": column})
        problem = smtwt.Problem.from_frame(frame, start=NIGHT)
        assert problem.d.tolist() == [2.5, 3.5]
        assert smtwt.Problem([1, 1], 1, frame["due"], start=NIGHT, unit="h").d.tolist() == [
            2.5,
            3.5,
        ]
        ends = smtwt.evaluate(problem, [0, 1]).to_frame(frames.__name__)["end"]
        assert [each.timestamp() for each in ends] == [each.timestamp() for each in TWICE]


def test_the_hour_that_comes_twice_in_files(tmp_path):
    problem = smtwt.Problem([2.75, 0.5, 1], 1, 9, start=NIGHT, unit="hours", names=list("abc"))
    for suffix in "json", "csv":
        smtwt.write(smtwt.evaluate(problem, [0, 1, 2]), tmp_path / f"plan.{suffix}")
    rows = json.loads((tmp_path / "plan.json").read_text())["jobs"]
    assert [row["start"][11:] for row in rows] == ["00:00", "02:45", "02:15:00+01:00"]
    command = [sys.executable, "-m", "smtwt", "explain", tmp_path / "plan.csv", "c", "--json"]
    assert json.loads(subprocess.check_output(command, cwd=tmp_path))["ahead"] == ["a", "b"]


def test_an_arrow_array_keeps_its_zone():
    pa = pytest.importorskip("pyarrow")
    array = pa.array(TWICE, pa.timestamp("s", "Europe/Berlin"))
    held = pd.Series(pd.arrays.ArrowExtensionArray(array))
    for column in array, pa.chunked_array([array]), array.dictionary_encode(), held, held.array:
        assert smtwt.Problem([1, 1], 1, column, start=NIGHT, unit="h").d.tolist() == [2.5, 3.5]


def over_the_change(zone):
    start, due = datetime(2027, 3, 27, 12, tzinfo=zone), datetime(2027, 4, 5, 12)
    problem = smtwt.Problem([1], 1, [due], start=start, unit="hours")
    assert problem.d.tolist() == [9 * 24 - 1]
    assert pickle.loads(pickle.dumps(problem)) == problem
    return smtwt.solve(problem)


@pytest.fixture
def in_berlin(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Europe/Berlin")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the local zone cannot be set")
def test_a_zone_without_a_name_gets_one_with_the_same_changes(in_berlin, tmp_path):
    assert over_the_change(tz.tzlocal()).problem.start.tzinfo == BERLIN
    smtwt.write(over_the_change(tz.tzstr("CET-1CEST,M3.5.0,M10.5.0/3")), tmp_path / "plan.csv")
    assert smtwt.read(tmp_path / "plan.csv").d.tolist() == [9 * 24 - 1]


def test_one_that_no_name_fits_keeps_its_changes_until_it_is_saved(tmp_path):
    plan = over_the_change(tz.tzstr("AAA5BBB,M4.1.0,M9.2.0"))
    assert plan.to_frame()["end"][0] == datetime(2027, 3, 27, 18, tzinfo=timezone.utc)
    with pytest.warns(smtwt.InputWarning, match="lacks its clock changes"):
        smtwt.write(plan, tmp_path / "plan.json")
