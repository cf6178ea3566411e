"""Removes the options that change nothing, so that a problem runs as the simplest form that it is.

Each step keeps the job numbers and the feasible sequences, and takes the same amount off the cost
of each. That holds for sequences of all jobs only.
"""

from libc.math cimport INFINITY

from .instance cimport Instance, Piece, breaks_before, must_run, setup_time, window_start
from .job_costs cimport makespan_cost, tardiness_of, v_cost
from .maths cimport positive

import numpy as np

from .arguments import arguments_of
from .variants import start_at


def presolve(Instance jobs not None):
    """The simpler instance, and what every sequence costs more in the given one."""
    cdef double offset = 0
    for step in (
        _drop_far_breaks, _drop_far_deadlines, _fold_setups, _drop_constant_makespan,
        _drop_idle_pieces, _drop_idle_earliness, _drop_common_wait,
    ):
        if jobs.plain or not jobs.n:
            break
        found = step(jobs)
        if found is not None:
            jobs, offset = Instance(**found[0]), offset + found[1]
    return jobs, offset


# Each step returns new arguments and the cost that it has taken off, or None if it does not apply.


def _drop_far_breaks(Instance jobs):
    if not jobs.breaks:
        return None
    cdef double last_before = jobs.shift_end[0] - 1  # also for a job that takes no time
    if last_before <= jobs.horizon - jobs.idle:
        return None
    given = arguments_of(jobs) | {"breaks": None, "idle": 0}
    if jobs.has_pieces:  # those that begin after a break count on it
        pieces = given["pieces"]
        reaches = pieces[:, 0] >= last_before
        kept = np.roll(~reaches | np.isinf(pieces[:, 0]), 1)
        given["pieces"] = pieces[kept]
        given["pieces"][reaches[kept], 0] = INFINITY
    return given, 0


def _drop_far_deadlines(Instance jobs):
    cdef int job
    if not jobs.has_deadlines:
        return None
    for job in range(jobs.n):
        if jobs.deadline[job] < jobs.horizon:
            return None
    return arguments_of(jobs) | {"deadline": None}, 0


def _fold_setups(Instance jobs):
    """Setups that do not depend on the sequence become part of the durations.

    A setup may come before its job's release or in another shift, so the release date moves with
    it, and there must be no breaks. All initial setups may differ by the same time.
    """
    cdef int job, row
    cdef const double* first = (jobs.setup_from - 1)[0]
    cdef Py_ssize_t width = jobs.columns + 1
    if not jobs.has_setups or jobs.breaks or jobs.has_deadlines or jobs.has_optional:
        return None
    if jobs.has_setup_releases or jobs.has_delays or jobs.has_forbidden:
        return None
    cdef double[::1] setups = np.empty(jobs.n)
    cdef double wait = setup_time(jobs, -1, 0) - setup_time(jobs, jobs.n - 1, 0)
    for job in range(jobs.n):
        setups[job] = setup_time(jobs, -1, job) - wait
        for row in range(jobs.rows):
            if first[(row + 1) * width + jobs.column[job]] != setups[job] and (
                jobs.has_families or jobs.rows == 1 or row != job
            ):
                return None
    if (wait < 0 and jobs.has_makespan_cost) or jobs.changeover_from != jobs.setup_from:
        return None
    given = arguments_of(jobs)
    given.update(
        p=given["p"] + setups, release=np.maximum(given["release"] - setups, wait), setup=None,
        initial_setup=None,
    )
    if wait < 0:
        start_at(given, wait)
    return given, jobs.changeover_rate * (wait + np.sum(setups))


def _drop_constant_makespan(Instance jobs):
    """The machine works without a pause from the one release date on."""
    cdef double start = positive(jobs.release[0]), cost
    cdef int job
    if not (jobs.has_makespan_cost and jobs.regular) or jobs.has_setups or jobs.has_non_preemptive:
        return None
    if jobs.has_optional or jobs.has_delays:
        return None
    cost = makespan_cost(jobs, 0, start + jobs.total_duration)
    for job in range(jobs.n):
        if positive(jobs.release[job]) != start or (
            makespan_cost(jobs, job, start + jobs.total_duration) != cost
        ):
            return None
    return arguments_of(jobs) | {"makespan": None}, cost


def _drop_idle_pieces(Instance jobs):
    """Each job costs its V and a constant: it is never late, say, or always."""
    cdef double total = 0, least, most
    cdef int job
    if not jobs.has_pieces or jobs.stairs != NULL:
        return None
    for job in range(jobs.n):
        least, most = excess_over_v(jobs, job)
        if least != most or (least and not must_run(jobs, job)):
            return None
        total += least
    return arguments_of(jobs) | {"pieces": None}, total


def _drop_idle_earliness(Instance jobs):
    """No job with an earliness weight can end before it is due."""
    cdef int job
    if jobs.regular or jobs.has_pieces:
        return None
    for job in range(jobs.n):
        if jobs.earliness_weight[job] and jobs.d[job] > window_start(jobs, job):
            return None
    return arguments_of(jobs) | {"earliness_weight": None}, 0


def _drop_common_wait(Instance jobs):
    """All jobs are released at once. With deadlines, messages need the times as they are."""
    cdef int job
    if not jobs.has_releases or jobs.has_setups or jobs.has_deadlines or jobs.breaks:
        return None
    if jobs.has_optional and jobs.has_makespan_cost:  # which is 0 if no job runs
        return None
    for job in range(jobs.n):
        if jobs.release[job] != jobs.release[0]:
            return None
    given = arguments_of(jobs)
    start_at(given, jobs.release[0])
    return given, jobs.makespan.slope * jobs.release[0]


cdef (double, double) excess_over_v(Instance jobs, int job) noexcept:
    """Bounds on how much more than its V a job costs, wherever it ends."""
    cdef const Piece* piece = jobs.pieces[job]
    cdef double first = window_start(jobs, job), least = INFINITY, most = -INFINITY
    cdef double last, time, linear, early, late
    cdef int corner
    while first <= jobs.horizon:
        last = min(piece.last, jobs.horizon)
        if first <= last:
            early = piece.break_slope * breaks_before(jobs, job, first)
            late = piece.break_slope * breaks_before(jobs, job, last)
            for corner in range(3):
                time = first if corner == 0 else last if corner == 1 else jobs.d[job]
                time = max(first, min(time, last))
                linear = piece.intercept + piece.slope * time - v_cost(jobs, job, time)
                least = min(least, linear + min(early, late))
                most = max(most, linear + max(early, late))
            first = last + 1
        piece += 1
    return least, most


def unavoidable_cost(Instance jobs not None):
    """What every sequence costs beyond the V of each job, cut off at its cap."""
    cdef double total = least_changeovers(jobs), busy = 0, end = 0, tardiness = 0
    cdef int job
    for job in range(jobs.n):
        if not must_run(jobs, job):
            continue
        if jobs.max_tardiness_rate:
            tardiness = max(tardiness, tardiness_of(jobs, job, window_start(jobs, job)))
        busy += jobs.p[job] + jobs.least_setup[job]
        end = max(end, busy, window_start(jobs, job))
        if jobs.has_pieces:
            total += positive(excess_over_v(jobs, job)[0])
    if jobs.has_makespan_cost and end:
        total += min([makespan_cost(jobs, job, end) for job in range(jobs.n)])
    return total + jobs.max_tardiness_rate * tardiness


cdef double least_changeovers(Instance jobs) noexcept:
    """Each job but the first is reached by the cheapest change into it."""
    cdef double total = 0, dearest = 0, least
    cdef int job, before
    if jobs.changeover_from == jobs.setup_from:
        for job in range(jobs.n):
            total += jobs.changeover_rate * jobs.least_setup[job] * must_run(jobs, job)
    elif not (jobs.has_families or jobs.has_optional) and jobs.n > 1:
        for job in range(jobs.n):
            least = INFINITY
            for before in range(jobs.n):
                if before != job:
                    least = min(least, jobs.changeover_from[before][job])
            total, dearest = total + least, max(dearest, least)
    return total - dearest
