"""Instances made from others: a part of the jobs, a later start, fewer rules or costs.

The first two functions change the dict that `arguments_of` gives.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arguments import arguments_of
from .instance import Instance

Arguments = dict[str, Any]
TIMES = "d", "release", "deadline", "setup_release"
BY_JOB = *TIMES, "p", "w", "earliness_weight", "family", "non_preemptive", "rejection", "stairs"


def select(given: Arguments, jobs: NDArray[np.integer[Any]]) -> None:
    """Keep only these jobs, numbered in this order."""
    if "precedences" in given:
        number = np.full(len(given["p"]), -1, np.intc)
        number[jobs] = np.arange(len(jobs))
        arcs = number[given["precedences"]]
        kept = (arcs >= 0).all(axis=1)
        given["precedences"] = arcs[kept]
        if "delays" in given:
            given["delays"] = given["delays"][kept]
    if "max_tardiness" in given:
        given["max_tardiness"] = given["max_tardiness"][0], given["max_tardiness"][1][jobs]
    if "pieces" in given:
        ends = np.flatnonzero(given["pieces"][:, 0] == np.inf) + 1
        counts = np.diff(ends, prepend=0)[jobs]
        rows = np.repeat(ends[jobs] - np.cumsum(counts), counts) + np.arange(counts.sum())
        given["pieces"] = given["pieces"][rows]
    if "family" not in given:  # the tables are by job
        given["initial_setup"] = given["initial_setup"][jobs]
        for name in "setup", "changeover_cost":
            if given[name].ndim:
                given[name] = given[name][np.ix_(jobs, jobs)]
    given.update({name: given[name][jobs] for name in BY_JOB if name in given})


def start_at(given: Arguments, start: float) -> None:
    """Count time from `start`. Job costs stay the same, and the makespan's counts from there."""
    given.update({name: given[name] - start for name in TIMES if name in given})
    passed = 0.0  # the length of the breaks before the start
    if "breaks" in given:
        first = np.searchsorted(given["breaks"][:, 0], start)
        passed = given["breaks"][:first, 1].sum()
        given["breaks"] = given["breaks"][first:] - (start, 0)
    if "pieces" in given:
        last, intercept, slope, break_slope = given["pieces"].T
        intercept = intercept + slope * start + break_slope * passed
        given["pieces"] = np.column_stack((last - start, intercept, slope, break_slope))
    late = start + passed * given["late_by_clock"]
    if "stairs" in given:
        given["stairs"] = given["stairs"] - (late, late, 0, 0)
    if "max_tardiness" in given:
        given["max_tardiness"] = given["max_tardiness"][0], given["max_tardiness"][1] - late


def subproblem(
    given: Arguments,
    jobs: NDArray[np.integer[Any]],
    before: int,
    start: float,
    latest: float,
    time_price: float,
    closes: bool,
) -> Instance:
    """These jobs, with time counted from `start`.

    They follow the job `before`, or -1, and must be done by `latest`. Each tick until they are
    done costs `time_price`, or what the makespan does if they close the sequence.
    """
    given = given.copy()
    if before >= 0 and given["setup"].ndim:
        given["initial_setup"] = given["setup"][
            given["family"][before] if "family" in given else before
        ]
    elif before >= 0:
        given["initial_setup"] = np.full_like(given["initial_setup"], given["setup"])
    select(given, jobs)
    given["deadline"] = np.fmin(given.get("deadline", np.full(len(jobs), np.inf)), latest)
    if not closes:
        given["makespan"] = time_price, 0
    start_at(given, start)
    return Instance(**given)


def without_rules(jobs: Instance) -> Instance:
    """A relaxation: no deadlines, no precedences, and every job may pause."""
    rules: Arguments = dict.fromkeys(("deadline", "precedences", "delays", "non_preemptive"))
    return Instance(**arguments_of(jobs) | rules)


def only_rules(jobs: Instance) -> Arguments:
    """The arguments of an instance in which every feasible sequence costs nothing."""
    given, nothing = arguments_of(jobs), np.zeros(jobs.n)
    for name in "pieces", "stairs", "max_tardiness":
        given.pop(name, None)
    if jobs.has_optional:
        given["rejection"] = np.where(np.isinf(given["rejection"]), np.inf, 0)
    given.update(w=nothing, earliness_weight=nothing, makespan=None, changeover_cost=np.zeros(()))
    return given
