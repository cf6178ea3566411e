"""Refuses fixed starts that no sequence can keep."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from .._core.base.types import Floats
from .infeasible import Infeasible, Words
from .working_time import WorkingTime


class Windows(Protocol):
    """What is needed of a shop's ticks. The arrays go by job."""

    time: WorkingTime
    p: Floats
    release: Floats
    deadline: Floats
    fixed: Floats  # the first and the last start, by the clock

    def times(self, reported: Floats) -> Floats: ...


def check_fixed_starts(
    ticks: Windows, fixed_start: Floats, whole: NDArray[np.bool_], words: Words
) -> None:
    """Each has a window, in working time, which is a single tick unless there is leeway."""
    jobs, time = np.flatnonzero(~np.isnan(fixed_start)), ticks.time
    jobs = jobs[np.lexsort((ticks.p[jobs], fixed_start[jobs]))]
    first, last = ticks.fixed[:, jobs]
    earliest, latest, p = ticks.release[jobs], time.passed(last), ticks.p[jobs]
    next_break = np.append(time.edges, np.inf)[np.searchsorted(time.edges, earliest, "right")]
    for fault, wrong in {
        "which is before the plan begins. If it has begun, give it no fixed start": latest < 0,
        "when the machine is off": time.clock(time.passed(first), True) > last,
        "before it is released": earliest > latest,
        "but may not pause, and does not end before the next break": (
            whole[jobs] & (earliest + p > next_break) & (next_break > latest)
        ),
        "and so cannot keep its deadline": earliest + p > ticks.deadline[jobs],
    }.items():
        for job in jobs[wrong][:1]:
            when = words.moment(fixed_start[job])
            raise Infeasible(f"{words.job(job)} must start at {when}, {fault}", jobs=[job])
    ends = earliest + p
    for index in np.flatnonzero((ends[:-1] > latest[1:]) & (ends[1:] > latest[:-1]))[:1]:
        one, other = jobs[index : index + 2]
        own_end = time.passed((first + last) / 2)[index] + p[index]
        until, then = float(ticks.times(time.clock(own_end))), fixed_start[other]
        raise Infeasible(
            f"the fixed starts of {words.jobs([one, other])} overlap: the first runs until "
            f"{words.moment(until)}, and the second must start at {words.moment(then)}"
            + words.hair(until, then, "{} earlier"),
            jobs=[one, other],
        )
