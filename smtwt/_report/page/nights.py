"""When one day's dispatch list ends and the next begins, so that no night shift is cut.

Times are seconds by the plan's clock, from some midnight. Midnight number k begins day k.
"""

from collections.abc import Iterable

import numpy as np

from ..._base.shifts import DAY, WEEK, Span, working_hours
from ..._core.base.types import Floats
from ..._data.problem import Problem

HOUR = 3600
LONGEST_SHIFT = 12 * HOUR
LONGEST_MEAL = 2 * HOUR
MORNING = 5 * HOUR  # from which work that begins is no longer part of the night
USUAL_CHANGE = 6 * HOUR  # from the night shift to the early one
CHANGES = range(-4 * HOUR, 8 * HOUR + 1, HOUR // 2)  # around midnight, at which a day may begin
MOST_DAYS = 20_000


def day_starts(problem: Problem, breaks: Floats, until: float) -> dict[int, int]:
    """By day: how long after its midnight its list begins, unless that is at midnight.

    `breaks` has their begins and ends in turn, from the midnight before the problem's start. Weekly
    shifts say where a night ends. Hours on single dates show only in the breaks.
    """
    if problem.start is None or problem.calendar is None:
        return {}
    days = range(min(int(until // DAY) + 2, MOST_DAYS))
    edges = breaks[: 2 * np.searchsorted(breaks[::2], len(days) * DAY + WEEK)].astype(int).tolist()
    begin = (
        problem.start.hour * HOUR + 1
    )  # off the hour, since a plan's start is no change of shift
    found = _night_ends(zip([begin, *edges[1::2]], edges[::2], strict=False), len(days))
    if problem.calendar.shifts:
        week = working_hours(problem.calendar.shifts)
        weeks = {(begin + k * WEEK, end + k * WEEK) for begin, end in week for k in (-1, 0, 1)}
        weekly = _night_ends(sorted(weeks), 7)
        weekdays = {day: (day + problem.start.weekday()) % 7 for day in days}
        found |= {day: weekly[own] for day, own in weekdays.items() if weekly.get(own)}
    return {day: found[day] for day in days if found.get(day)}


def _night_ends(spans: Iterable[Span], days: int) -> dict[int, int]:
    """For each of the first midnights that some work goes through."""
    found: dict[int, int] = {}
    for begin, end in _joined(spans):
        midnights = range(max(begin // DAY + 1, 0), min(-(-end // DAY), days))
        found |= dict.fromkeys(midnights, _change_of_day(begin, end))
    return found


def _change_of_day(begin: int, end: int) -> int:
    """Where work goes on for days, the hours of its begin and end tell when shifts change."""
    if end - begin <= DAY:
        return end % DAY
    hours = ((time + DAY // 2) % DAY - DAY // 2 for time in (begin, end))
    return min((x for x in hours if x in CHANGES), key=lambda x: abs(x - USUAL_CHANGE), default=0)


def _joined(spans: Iterable[Span]) -> list[Span]:
    """With those as one that only midnight or a meal in the night keeps apart."""
    found: list[Span] = []
    for span in spans:
        if found and _goes_on(found[-1], span):
            found[-1] = found[-1][0], span[1]
        else:
            found.append(span)
    return found


def _goes_on(earlier: Span, later: Span) -> bool:
    (first, stop), (begin, end) = earlier, later
    midnight = begin - begin % DAY
    if stop == begin == midnight and max(stop - first, end - begin) >= DAY:
        return True
    at_night = first < midnight and begin < midnight + MORNING
    return at_night and 0 <= begin - stop <= LONGEST_MEAL and end - first <= LONGEST_SHIFT
