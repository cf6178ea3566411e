"""Refuses fixed starts that no sequence can keep, or bars their jobs if those are optional."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.base.types import Flags, Floats
from .rules import Choices
from .working_time import WorkingTime


class Windows(NamedTuple):
    """By job, in ticks."""

    p: Floats
    release: Floats
    deadline: Floats
    fixed: Floats  # the first and the last start, by the clock
    whole: Flags


def check_fixed_starts(
    windows: Windows,
    time: WorkingTime,
    fixed_start: Floats,
    choices: Choices,
    to_caller: Callable[[Floats], Floats],
) -> None:
    """Each has a window, in working time, which is a single tick unless there is leeway."""
    jobs, words = np.flatnonzero(~np.isnan(fixed_start)), choices.words
    jobs = jobs[np.lexsort((windows.p[jobs], fixed_start[jobs]))]
    first, last = windows.fixed[:, jobs]
    earliest, latest, p = windows.release[jobs], time.passed(last), windows.p[jobs]
    next_break = np.append(time.edges, np.inf)[np.searchsorted(time.edges, earliest, "right")]
    for fault, wrong in {
        "which is before the plan begins. If it has begun, give it no fixed start": latest < 0,
        "when the machine is off": time.clock(time.passed(first), True) > last,
        "before it is released": earliest > latest,
        "but may not pause, and does not end before the next break": (
            windows.whole[jobs] & (earliest + p > next_break) & (next_break > latest)
        ),
        "and so cannot keep its deadline": earliest + p > windows.deadline[jobs],
    }.items():
        for job in choices.bar(jobs[wrong])[:1].tolist():
            when = words.moment(fixed_start[job])
            raise choices.impossible(f"{words.job(job)} must start at {when}, {fault}", [job])
    required = np.arange(len(jobs))
    if choices.required is not None:
        required = required[choices.required[jobs]]
    ends, these, next_ones = earliest + p, required[:-1], required[1:]
    overlaps = (ends[these] > latest[next_ones]) & (ends[next_ones] > latest[these])
    for index, following in zip(these[overlaps][:1], next_ones[overlaps], strict=False):
        one, other = int(jobs[index]), int(jobs[following])
        own_end = time.passed((first + last) / 2)[index] + p[index]
        until, then = float(to_caller(time.clock(own_end))), fixed_start[other]
        raise choices.impossible(
            f"the fixed starts of {words.jobs([one, other])} overlap: the first runs until "
            f"{words.moment(until)}, and the second must start at {words.moment(then)}"
            + words.hair(until, then, "{} earlier"),
            [one, other],
        )
