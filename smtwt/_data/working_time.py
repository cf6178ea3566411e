"""Lays a calendar out for as long as a problem's plans can last, and cuts its breaks out."""

import numpy as np
from numpy.typing import NDArray

from .._base.closed_days import dated_spans
from .._base.fractions import DOUBLE_NOISE
from .._base.lazy import once
from .._core.base.digits import greatest, total
from .._core.base.types import Floats
from .._core.data.cost_pieces import working_times
from .calendar import Calendar, span_times
from .fields import CURVE_COSTS, CURVE_TIMES, DELAY
from .infeasible import Words

FAR_PERIODS = 2000
MOST_KEPT, SHORT = 32, 2000  # lay-outs that a calendar keeps, and the most breaks in one


class WorkingTime:
    """Converts between the clock and the working time that has passed. Before 0 they agree."""

    def __init__(self, breaks: Floats) -> None:
        self.breaks = np.ascontiguousarray(breaks)
        self.offs = np.concatenate(([0], np.cumsum(breaks[:, 1] - breaks[:, 0])))
        self.edges = breaks[:, 0] - self.offs[:-1]

    def passed(self, clock: Floats) -> Floats:
        return working_times(self, clock) if len(self.edges) else clock

    def clock(self, working: Floats, resumes: NDArray[np.bool_] | bool = False) -> Floats:
        """At a break this is its begin, or its end where work `resumes`."""
        if not len(self.edges):
            return working
        times: Floats = working + self.offs[self.edges.searchsorted(working + 0.5 * resumes)]
        return times

    @once
    def table(self) -> Floats:
        """For an instance, a row for each break: the working time at which it lies, its length."""
        return np.column_stack((self.edges, np.diff(self.offs)))

    def clock_in(self, working: Floats, shift: NDArray[np.intp]) -> Floats:
        """The nearest time within these shifts, each counted by the breaks before it."""
        opens, closes = np.append(0, self.breaks[:, 1]), np.append(self.breaks[:, 0], np.inf)
        times: Floats = (working + self.offs[shift]).clip(opens[shift], closes[shift])
        return times

    def back(self, clock: Floats, work: Floats | float, resumes: bool) -> Floats:
        """The time at which so much less work had been done. These need not be ticks."""
        working = self.passed(clock) - work
        slack = np.abs(clock) * DOUBLE_NOISE * (1 if resumes else -1)
        times: Floats = working + self.offs[np.searchsorted(self.edges, working + slack)]
        return times


ALWAYS_ON = WorkingTime(np.zeros((0, 2)))


def waiting_and_work(given: dict[str, Floats]) -> tuple[float, float]:
    """The last time for which a plan may wait, and the most work and delays that it can hold."""
    wait = max(greatest(given.get("release")), greatest(given.get("fixed_start")))
    if "earliness_weight" in given:
        wait = max(wait, greatest(given["d"][given["earliness_weight"] > 0]))
    if CURVE_COSTS in given:  # the last point to which a cost falls, or a later first point
        wait = max(wait, greatest(given[CURVE_TIMES][1:][np.diff(given[CURVE_COSTS]) < 0]))
    longest = max(greatest(given.get("setup")), greatest(given.get("initial_setup")))
    work = total(given["p"]) + len(given["p"]) * longest
    if DELAY in given:
        work += min(total(given[DELAY]), len(given["p"]) * greatest(given[DELAY]))
    return wait, work


class TooLong(Exception):
    """For these jobs, which may not pause, the longest shift is too short."""

    def __init__(self, jobs: NDArray[np.intp], longest: float) -> None:
        self.jobs, self.longest = jobs, longest


def _laid_out(calendar: Calendar, words: Words, reach: float) -> WorkingTime:
    """The same few serve most of the small problems that share a calendar."""
    start, kept = words.start, calendar._laid_out
    key = (
        start,
        start and (id(start.tzinfo), start.fold),
        words.unit,
        calendar._periods(words.unit, reach),
    )
    if (time := kept.get(key)) is None:
        time = WorkingTime(calendar._until(start, words.unit, reach))
        if len(kept) >= MOST_KEPT:
            kept.clear()
        if len(time.edges) <= SHORT:
            kept[key] = time
    return time


def lay_out(
    calendar: Calendar, given: dict[str, Floats], whole: NDArray[np.bool_], words: Words
) -> tuple[WorkingTime, float]:
    """The breaks that a plan can meet, and the most working time that `whole` jobs leave idle."""
    period, open_share = calendar._repeat(words.start, words.unit)
    p, (wait, work), delay = given["p"], waiting_and_work(given), 0.0
    waits = np.count_nonzero(whole) > 0
    reach = wait + 1.1 * (work + (p[whole].sum() if waits else 0)) / open_share + 3 * period
    idle = 0.0  # while a job waits for extra hours
    if waits and (calendar.closed or calendar.open) and words.start and words.unit:
        spans = dated_spans(calendar.closed) + dated_spans(calendar.open, "open")
        usual = max(float(span_times(spans, words.start, words.unit).max()), 0)
        reach = max(reach, usual + 3 * period)  # a long shift may come later
        if calendar.open and period:
            choosy = _for_extra_hours(calendar, given, whole, words, reach, usual)
            if choosy.any():
                whole, idle = whole & ~choosy, usual + period
                waits = np.count_nonzero(whole) > 0
    if calendar.lateness == "working":  # for the earliness that is only reported
        due = float(np.nanmax(given["d"], initial=0))
        reach = max(reach, min(due, reach + FAR_PERIODS * period))
    while True:
        time = _laid_out(calendar, words, reach)
        first, last = time.passed(np.array([wait, reach])).tolist()
        if not period or last - first >= work + 2 * period * open_share:
            if waits:
                delay = _delay(time.edges[time.edges <= last] if period else None, time, p, whole)
            if not period or last - first >= work + delay + idle + period * open_share:
                return time, delay + idle
        reach = max(1.5 * reach, wait + 1.1 * (work + delay + idle) / open_share)


def _for_extra_hours(
    calendar: Calendar,
    given: dict[str, Floats],
    whole: NDArray[np.bool_],
    words: Words,
    reach: float,
    usual: float,
) -> NDArray[np.bool_]:
    """The `whole` jobs that fit no shift after the time `usual`, when the extra hours are over.

    Only so many breaks are laid out. A rule must keep such a job from running after the last.
    """
    time = _laid_out(calendar, words, reach)
    ends, lengths = time.breaks[:, 0], np.diff(time.edges, prepend=0)
    later = np.append(0, time.breaks[:-1, 1]) >= usual
    needs = np.where(whole, given["p"] - reach * DOUBLE_NOISE, -1)
    if (needs > lengths.max()).any():
        raise TooLong(np.flatnonzero(needs > lengths.max()), lengths.max())
    choosy: NDArray[np.bool_] = needs > lengths[later].max(initial=0)
    bound = np.fmin(given.get("deadline", np.nan), given.get("fixed_start", np.nan))
    for job in np.flatnonzero(choosy & ~(bound <= ends[-1]))[:1].tolist():
        raise ValueError(
            f"{words.job(job)} may not pause, and fits only into the extra hours that end at "
            f"{words.moment(ends[lengths >= needs[job]].max())}. Give it that as its hard deadline"
        )
    return choosy


def _delay(edges: Floats | None, time: WorkingTime, p: Floats, whole: NDArray[np.bool_]) -> float:
    """`edges` are None if the machine stays on after the last break."""
    if edges is None:
        return float(time.edges.max(initial=0))
    job = int(np.where(whole, p, -1).argmax())
    lengths = np.diff(edges, prepend=0)
    fits = np.flatnonzero(lengths >= p[job] - edges[-1] * DOUBLE_NOISE)
    if not len(fits):
        raise TooLong(np.flatnonzero(whole & (p > lengths.max())), lengths.max())
    between = np.append(edges[fits] - lengths[fits], edges[-1]) - np.append(0, edges[fits])
    choosy = np.count_nonzero(p[whole] > lengths[1:].min(initial=np.inf))
    return float(p[whole].sum() + lengths[0] + choosy * between.max())
