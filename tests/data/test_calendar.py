"""Calendars, as people write them."""

import itertools
import math
import pickle
from datetime import datetime, timedelta

import numpy as np
import pytest

import smtwt
from smtwt import Calendar
from smtwt._base.shifts import week_text

MONDAY = {"start": "2027-03-01T00:00", "unit": "hours"}


def hours(calendar, count=168, **start):
    """The begins of the hours that are worked, of the first so many."""
    plan = smtwt.evaluate(
        smtwt.Problem([1] * count, 1, 0, calendar=calendar, **MONDAY | start), range(count)
    )
    return [hour for hour in plan.start.tolist() if hour < count]


@pytest.mark.parametrize(
    "text",
    [
        "Mon-Wed 06:00-08:00 22:00-01:00; Sat 10:00-11:00",
        "mon, tue, wed: 6-8, 22-01\nSaturday 10am-11am",
        "Mo\u2013Mi 6:00\u20138:00 und 22:00\u201301:00 Uhr; Sa 10-11".replace("und", "+"),
        "lun-mer 6h-8h 22h-01h00, sam 10h-11h",
        "Mon-Thu 0600-0800 2200-0100; Thu off; Sat 10.00-11.00",
    ],
)
def test_ways_to_write_a_week(text):
    days = [24 * day + hour for day in range(3) for hour in (6, 7, 22, 23, 24)]
    assert hours(Calendar.weekly(text)) == [*days, 130]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Mon-Fri", "'fri' has no hours"),
        ("Mon-Fry 06:00-14:00", "'fry' is not a day"),
        ("Mon-Fri 06:00-25:00", "'25:00' is not a time of day"),
        ("Mon-Fri 9-5", "12-hour clock"),
        ("Mon-Fri 8-12 1-5", "12-hour clock"),
        ("Mon-Fri 2pm-10", "12-hour clock"),
        ("Mon-Fri 06:00", "not a span of hours"),
        ("", "no hours"),
        ("daily off", "never open"),
    ],
)
def test_a_text_that_does_not_parse_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        Calendar.weekly(text)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"breaks": [(0, 5), (5, 10)], "period": 10}, "never open"),
        ({"breaks": [(5, 3)]}, r"breaks\[0\] ends at 3"),
        ({"breaks": [1, 2, 3]}, "list of pairs"),
        ({"breaks": [(1, 2)], "period": 0}, "period"),
        ({"lateness": "work"}, "lateness"),
        ({"closed": ["Easter"]}, "closed takes days"),
    ],
)
def test_bad_calendars_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        Calendar(**arguments)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Monday through Friday 8 to 17", "Mon-Fri 08:00-17:00"),
        ("08:00-17:00 M-F", "Mon-Fri 08:00-17:00"),
        ("lundi \u00e0 vendredi de 8h \u00e0 17h", "Mon-Fri 08:00-17:00"),
        ("Mon-Tue 8-17 closed 12-13", "Mon-Tue 08:00-12:00 13:00-17:00"),
        ("Mon-Tue 8-17; Tue 12-14 off", "Mon 08:00-17:00; Tue 08:00-12:00 14:00-17:00"),
        ("Mon-Fri 6-22; Fri 6-12", "Mon-Thu 06:00-22:00; Fri 06:00-12:00"),
        ("Fri 22:00-02:00 02:30-06:00", "Fri 22:00-02:00; Sat 02:30-06:00"),
        ("Sun 22:00 - Tue 06:00", "Mon 00:00-24:00; Tue 00:00-06:00; Sun 22:00-24:00"),
        ("Sat 24h", "Sat 00:00-24:00"),
    ],
)
def test_what_a_text_means(text, plain):
    assert week_text(text) == plain == week_text(plain)


def test_closed_days_and_ranges():
    closed = ["2027-03-02", "2027-03-04..2027-03-05", ("2027-03-06T08:00", "2027-03-06T09:00")]
    assert hours(Calendar.weekly("daily 08:00-10:00", closed)) == [8, 9, 56, 57, 129, 152, 153]


def test_a_shift_that_began_the_night_before_counts():
    assert hours(Calendar.weekly("Sun 22:00-02:00"), 100) == [0, 1]


def test_shifts_follow_the_zones_clock():
    """Clocks in Berlin go forward early on 28 March."""
    daily = Calendar.weekly("daily 06:00-07:00")
    assert hours(daily, 60, start="2027-03-27T00:00[Europe/Berlin]") == [6, 29, 53]


def test_breaks_may_be_dates_or_spans():
    lunch = Calendar([(timedelta(hours=1), timedelta(hours=3))], timedelta(hours=4))
    once = Calendar([(datetime(2027, 3, 1, 1), datetime(2027, 3, 1, 3))])
    assert (hours(lunch, 8), hours(once, 6)) == ([0, 3, 4, 7], [0, 3, 4, 5])
    assert pickle.loads(pickle.dumps(lunch)) == lunch != once


def test_a_job_that_fits_exactly_ends_as_the_break_begins():
    plan = smtwt.evaluate(smtwt.Problem([4, 0, 6], 1, 0, calendar=Calendar([(4, 9)], 9)), [0, 1, 2])
    assert (plan.completion.tolist(), plan.pauses) == ([4, 9, 20], ((), (), ((13, 18),)))


def test_a_calendar_costs_memory_by_its_breaks():
    """Ten years in milliseconds."""
    day = 86_400_000
    calendar = Calendar([(day // 3, day)], day)
    result = smtwt.solve([day * 600 + 1, day * 600], 1, 0, calendar=calendar)
    assert result.completion.max() == 3600 * day + 1
    with pytest.raises(ValueError, match="over 5,000,000 breaks"):
        smtwt.Problem([10**9], 1, 0, calendar=Calendar([(1, 2)], 2))


def test_fractions_keep_their_proof_and_their_rules():
    rules = {"calendar": Calendar([(1 / 3, 1)], 1), "deadline": [None, 0.5], "late_penalty": 0.25}
    result = smtwt.solve([0.5, 1 / 6], 1, 1, **rules)
    assert result.optimal and result.cost == pytest.approx(1 / 3 + 0.25)
    result = smtwt.solve([math.pi / 10, math.e / 10], 1, 1, **rules)
    assert result.sequence.tolist() == [1, 0] and result.optimal
    assert result.cost == pytest.approx((math.pi + math.e) / 10 - 1 / 3 + 0.25)


def test_earliness_in_working_time_reaches_a_far_due_date():
    assert smtwt.solve([1], 1, 2400, calendar=Calendar([(8, 24)], 24, "working")).earliness == 799


@pytest.mark.parametrize(
    ("arguments", "limit"),
    [
        ({"breaks": np.broadcast_to([1, 2], (10**12, 2))}, "breaks has more than 5,000,000"),
        ({"breaks": [(datetime(2027, 3, 1), datetime(2027, 3, 2))] * 20_001}, "dates.* 20,000"),
        ({"closed": itertools.repeat("2027-03-02")}, "closed has more than 20,000"),
        ({"closed": "2027-03-02," * 20_001}, "closed has more than 20,000"),
        ({"shifts": "Mon 6-14; " * 20_001}, "more than 200,000 characters"),
    ],
)
def test_a_calendar_past_a_limit_is_refused(arguments, limit):
    with pytest.raises(ValueError, match=limit):
        Calendar(**arguments)
