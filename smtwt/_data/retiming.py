"""Times a sequence in the caller's own numbers, after the pattern of its timing in ticks."""

from bisect import bisect
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.base.types import Floats
from .leeway import Leeway
from .working_time import WorkingTime


class Outline(NamedTuple):
    """By position, in the caller's unit. A fixed start or a date that the ticks miss is NaN."""

    p: Floats
    setup: Floats
    release: Floats
    fixed_start: Floats
    deadline: Floats
    due: Floats
    whole: NDArray[np.bool_]  # the job may not pause
    start: Floats  # in working time: what it waits for by choice, or infinity for its due date
    first_shift: NDArray[np.intp]
    last_shift: NDArray[np.intp]


def retimed(
    jobs: Outline, time: WorkingTime, leeway: Leeway, drift: float
) -> tuple[Floats, Floats]:
    """The starts and the completions, by the clock.

    Jobs get their full durations, within the `leeway` of their rules. Where a rule's own time is
    then shown instead, no other time moves. So each stays within the leeway of one feasible timing,
    and can be a rule in its turn. A job is cut short by up to `drift` to keep a rule that the ticks
    keep.
    """
    start, is_fixed = _working_starts(jobs, time, leeway), ~np.isnan(jobs.fixed_start)
    end = start + jobs.p
    # A job that truly reaches past a break ends after it, unless that would break a rule.
    last = np.maximum(jobs.last_shift, np.searchsorted(time.edges, end - leeway.noise))
    held = time.clock_in(end, last) > np.fmin(jobs.deadline, _next(jobs.fixed_start))
    last = np.where(jobs.whole | held, jobs.last_shift, last)
    first = np.maximum(jobs.first_shift, np.searchsorted(time.edges, start, "right"))

    begin = np.fmax(time.clock_in(start, np.minimum(first, last)), jobs.release)
    begin = np.where(is_fixed, jobs.fixed_start, begin)
    end = np.maximum(time.clock_in(end, last), begin)
    for limit, slack in (jobs.due, leeway.noise), (jobs.deadline, drift):
        end = np.where(end - limit <= slack, np.minimum(end, limit), end)
    in_order = _least_onward(np.column_stack((begin, end)).ravel())
    return in_order[::2], in_order[1::2]


def after_delays(
    jobs: Outline, time: WorkingTime, leeway: Leeway, places: NDArray[Any], delays: Floats
) -> Outline:
    """Make each delay a release date. `places` has the positions of each precedence's two jobs."""
    used = (delays > 0) & (places[:, 0] >= 0) & (places[:, 0] < places[:, 1])
    links = sorted(zip(*places[used].T[::-1].tolist(), delays[used].tolist(), strict=True))
    ahead, release = np.cumsum(jobs.setup + jobs.p) - jobs.p, jobs.release.copy()
    idle = _working_starts(jobs, time, leeway) - ahead
    waiting, waited = [-1], [0.0]  # the positions from which delays have raised the idle time
    for after, before, delay in links:
        end = (
            ahead[before] + max(idle[before], waited[bisect(waiting, before) - 1]) + jobs.p[before]
        )
        shift = max(jobs.last_shift[before], np.searchsorted(time.edges, end - leeway.noise))
        release[after] = np.fmax(release[after], time.clock_in(end, shift) + delay)
        waiting.append(after)
        waited.append(max(waited[-1], float(time.passed(release[after]) - ahead[after])))
    return jobs._replace(release=release)


def _working_starts(jobs: Outline, time: WorkingTime, leeway: Leeway) -> Floats:
    """A job that waits begins so much earlier that it and those after it keep their limits."""
    ahead = np.cumsum(jobs.setup + jobs.p) - jobs.p  # the work before each start
    opens = np.append(0, time.edges)[jobs.first_shift]
    closes = np.append(time.edges, np.inf)[jobs.last_shift]

    def within(wanted: Floats, early: float, late: float) -> Floats:
        """The nearest starts that miss no rule by more than this."""
        earliest = np.fmax(time.passed(np.fmax(jobs.release, jobs.fixed_start) - early), opens)
        end = np.fmin(time.passed(np.fmin(jobs.deadline + late, jobs.due)), closes)
        latest = np.fmin(end - jobs.p, time.passed(jobs.fixed_start + late))
        latest = _least_onward(latest - ahead) + ahead
        nearest: Floats = np.maximum(earliest, np.minimum(wanted, latest))
        return nearest

    # The leeway is used only as far as the rules' own times leave too little room.
    wanted = within(within(jobs.start, 0, 0), leeway.early, leeway.late)
    idle = np.maximum.accumulate(np.maximum(wanted - ahead, 0))
    return np.where(wanted - ahead < idle - leeway.noise, ahead + idle, wanted)


def _least_onward(values: Floats) -> Floats:
    return np.fmin.accumulate(values[::-1])[::-1]


def _next(values: Floats) -> Floats:
    return _least_onward(np.append(values[1:], np.nan))
