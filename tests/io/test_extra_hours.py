"""Hours on a date, from a flag, a roster or a calendar."""

import json
import pickle

import plans
import pytest

import smtwt

WEEK, SATURDAY = "Mon-Fri 06:00-14:00", "2027-03-06 06:00-14:00"
FRIDAY = {"start": "2027-03-05T14:00", "unit": "hours"}
ORDER = "job,p,d\nA,8,1"


def end(problem):
    return smtwt.solve(problem).completion.max()


@pytest.mark.parametrize(
    ("extra", "closed", "expected"),
    [
        ((), (), 72),
        (SATURDAY, (), 24),
        (SATURDAY, "2027-03-05..2027-03-07", 24),
        (SATURDAY, "2027-03-06 10:00-12:00", 66),
        ("2027-03-05 22:00-06:00", "2027-03-06", 16),
        ("2027-03-06 6:00-10:00 11:00-24:00", (), 25),
        ([("2027-03-05T13:00", "2027-03-05T22:00")], (), 8),
    ],
)
def test_they_add_to_the_shifts(extra, closed, expected):
    calendar = smtwt.Calendar.weekly(WEEK, closed, open=extra)
    assert end(smtwt.Problem([8], 1, 1, calendar=calendar, **FRIDAY)) == expected
    assert pickle.loads(pickle.dumps(calendar)) == calendar


def test_a_night_is_short_when_the_clocks_go_forward():
    calendar = smtwt.Calendar.weekly(WEEK, open="2027-03-27 22:00-06:00")
    plan = smtwt.solve([8], 1, 1, calendar=calendar, start="2027-03-27T22:00[CET]", unit="hours")
    assert plan.pauses == (((7, 31),),)


def test_a_job_that_fits_only_there_needs_a_deadline():
    calendar = smtwt.Calendar.weekly(WEEK, open="2027-03-13 06:00-20:00")
    given = {"calendar": calendar, "pausable": False, **FRIDAY}
    with pytest.raises(ValueError, match="fits only into the extra hours that end at .*20:00"):
        smtwt.Problem([12, 7], 1, 1, **given)
    assert smtwt.solve([12, 7], 1, 1, deadline=[198, None], **given).start.tolist() == [184, 64]
    with pytest.raises(smtwt.Infeasible, match="longest shift"):
        smtwt.Problem([15], 1, 1, **given)


@pytest.mark.parametrize("text", ["2027-03-06", "Saturday", "2027-03-06 25:00-26:00"])
def test_they_need_a_date_and_hours(read, text):
    with pytest.raises(ValueError, match="open takes a date with its hours"):
        read(ORDER, shifts=WEEK, open=text, **FRIDAY)


@pytest.mark.parametrize(
    ("text", "cause"), [("2027-02-27 06:00-14:00", "over"), ("2027-03-08 07:00-09:00", "anyway")]
)
def test_hours_that_add_nothing_are_a_doubt(read, text, cause):
    with pytest.warns(smtwt.InputWarning, match=f"add nothing.*{cause}"):
        read(ORDER, shifts=WEEK, open=text, **FRIDAY)


@pytest.mark.parametrize(
    "roster",
    [
        "Date,From,To\n2027-03-06,06:00,14:00\n2027-02-27,06:00,14:00",
        "Datum;Tag;Schicht\n06.03.2027;Sa;06:00-14:00",
        "Shift,Start,End\nExtra,2027-03-06 06:00,2027-03-06 14:00",
        "Date,From,To,Working\n2027-03-06..2027-03-07,06:00,14:00,yes",
    ],
)
def test_a_roster_means_the_same(read, tmp_path, roster):
    (path := tmp_path / "roster.csv").write_text(roster)
    assert end(read(ORDER, shifts=[WEEK, path], **FRIDAY)) == 24
    assert end(read(ORDER, shifts=WEEK, open=path, **FRIDAY)) == 24
    with pytest.warns(smtwt.InputWarning, match="when its roster ends"):
        assert end(read(ORDER, shifts=path, **FRIDAY)) == 24


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_what_is_said_later_goes_before_what_was_saved(read, tmp_path, suffix):
    path = tmp_path / f"plan{suffix}"
    smtwt.write(
        smtwt.solve(read(ORDER, shifts=WEEK, open="06.03.2027 06:00-14:00", **FRIDAY)), path
    )
    assert suffix != ".json" or json.loads(path.read_text())["version"] == 3
    assert (end(smtwt.read(path)), end(smtwt.read(path, closed="2027-03-06"))) == (24, 72)
    plans.saved([smtwt.read(path, closed="2027-03-06 08:00-12:00")], path)
    assert (end(smtwt.read(path)), end(smtwt.read(path, open=SATURDAY))) == (68, 24)
