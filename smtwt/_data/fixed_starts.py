"""Refuses fixed starts that no sequence can keep, or bars their jobs if those are optional."""

from typing import TYPE_CHECKING

import numpy as np

from .._core.base.types import Floats

if TYPE_CHECKING:
    from .shop_ticks import ShopTicks


def check_fixed_starts(ticks: "ShopTicks", fixed_start: Floats) -> None:
    """Each has a window, in working time, which is a single tick unless there is leeway."""
    jobs, words, time = np.flatnonzero(~np.isnan(fixed_start)), ticks.rules.words, ticks.time
    jobs = jobs[np.lexsort((ticks.p[jobs], fixed_start[jobs]))]
    assert ticks.fixed is not None and ticks.release is not None and ticks.deadline is not None
    first, last = ticks.fixed[:, jobs]
    earliest, latest, p = ticks.release[jobs], time.passed(last), ticks.p[jobs]
    next_break = np.append(time.edges, np.inf)[np.searchsorted(time.edges, earliest, "right")]
    for fault, wrong in {
        "which is before the plan begins. If it has begun, give it no fixed start": latest < 0,
        "when the machine is off": time.clock(time.passed(first), True) > last,
        "before it is released": earliest > latest,
        "but may not pause, and does not end before the next break": (
            ticks.whole[jobs] & (earliest + p > next_break) & (next_break > latest)
        ),
        "and so cannot keep its deadline": earliest + p > ticks.deadline[jobs],
    }.items():
        for job in ticks.choices.bar(jobs[wrong])[:1].tolist():
            when = words.moment(fixed_start[job])
            raise ticks.impossible(f"{words.job(job)} must start at {when}, {fault}", [job])
    if ticks.choices.required is not None:
        kept = ticks.choices.required[jobs]
        jobs, first, last, earliest, latest, p = (
            each[kept] for each in (jobs, first, last, earliest, latest, p)
        )
    ends = earliest + p
    for index in np.flatnonzero((ends[:-1] > latest[1:]) & (ends[1:] > latest[:-1]))[:1]:
        one, other = jobs[index : index + 2]
        own_end = time.passed((first + last) / 2)[index] + p[index]
        until, then = float(ticks.times(time.clock(own_end))), fixed_start[other]
        raise ticks.impossible(
            f"the fixed starts of {words.jobs([one, other])} overlap: the first runs until "
            f"{words.moment(until)}, and the second must start at {words.moment(then)}"
            + words.hair(until, then, "{} earlier"),
            [int(one), int(other)],
        )
