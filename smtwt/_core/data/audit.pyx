"""Checks a timed plan against the problem as it was given, and adds up its cost.

It works by the clock and in the caller's own numbers. A time may be out by `slack` for noise. Where
the search has rounded the times, it may be out by `drift` too, but not beyond a deadline or a fixed
start.
"""

cimport cython
from libc.math cimport INFINITY, ceil, fabs, isnan

from ..base.buffers cimport doubles_in, ints_in
from .columns cimport Breaks, breaks_of, column, count_up_to, entry, passed

import numpy as np

PARTS = (
    "lateness", "earliness", "penalties", "setups", "makespan", "curves", "max_tardiness",
    "rejections",
)
FAULTS = (
    "left out", "predecessor left out", "precedence", "forbidden", "deadline", "fixed start",
    "release", "delay", "setup release", "not ready", "machine off", "duration", "pause",
)

cdef enum Part:
    LATENESS, EARLINESS, PENALTIES, SETUPS, MAKESPAN, CURVES, MAX_TARDINESS, REJECTIONS

cdef enum Fault:
    LEFT_OUT, PREDECESSOR_LEFT_OUT, PRECEDENCE, FORBIDDEN, DEADLINE, FIXED_START, RELEASE, DELAY
    SETUP_RELEASE, NOT_READY, MACHINE_OFF, DURATION, PAUSE


cdef struct Table:  # of changes: a single number, a row for the first job, or a matrix
    const double* values
    Py_ssize_t width  # 0 for a single number


cdef Table table_of(dict given, str name) except *:
    values = given.get(name)
    return Table(column(given, name), len(values) if values is not None and values.ndim else 0)


cdef inline double look_up(Table table, Py_ssize_t row, Py_ssize_t kind) noexcept:
    return entry(table.values, row * table.width + kind if table.width else 0, 0)


cdef double curve_cost(
    const double* times, const double* costs, Py_ssize_t count, double end, double slack
) noexcept:
    cdef Py_ssize_t after = count_up_to(times, count, 1, end + slack), near = after
    cdef double cost = INFINITY, slope = 0
    while near and times[near - 1] >= end - slack:  # at a step, the lower holds
        near -= 1
        cost = min(cost, costs[near])
    if near < after:
        return cost
    near = min(after, count - 1)
    if after and near and times[near] > times[near - 1]:
        slope = (costs[near] - costs[near - 1]) / (times[near] - times[near - 1])
    after = max(after - 1, 0)
    return costs[after] + slope * (end - times[after])


@cython.final
cdef class Audit:
    cdef readonly double total
    cdef readonly list faults  # each its number in FAULTS, its job, and another job or -1
    cdef readonly object costs  # a row for each of the PARTS, by job. One job pays for the plan's
    cdef double* parts
    cdef dict given
    cdef int n, count  # of all jobs, and of those that run
    cdef const int* order
    cdef const double* start  # by job, like the next two; NaN where it does not run
    cdef const double* end
    cdef const double* lateness
    cdef double slack, loose

    def __init__(self, dict given, rules, time, order, timing, double slack, double drift):
        """`time` is a `WorkingTime` or None, and `order` has the jobs that run."""
        self.given, self.slack, self.loose = given, slack, slack + drift
        self.order, self.count, self.n = ints_in(order).values, len(order), len(timing[0])
        self.start, self.end = doubles_in(timing[0]).values, doubles_in(timing[1]).values
        self.lateness = doubles_in(timing[2]).values
        self.faults, self.costs = [], np.zeros((len(PARTS), self.n))
        self.parts = doubles_in(self.costs).values
        self.add_lateness()
        self.add_rejections()
        if rules.first_points is not None:
            self.add_curves(rules.first_points)
        if len(rules.arcs):
            self.check_precedences(rules.arcs)
        self.check_dates()
        self.follow_machine(rules.family, rules.whole, rules.setups_wait, breaks_of(time))

    cdef inline void charge(self, Part part, int job, double cost) noexcept:
        self.parts[<Py_ssize_t>part * self.n + job] = cost
        self.total += cost

    cdef inline int note(self, bint wrong, Fault fault, int job, int other=-1) except -1:
        if wrong:
            self.faults.append((<int>fault, job, other))
        return 0

    cdef int add_lateness(self) except -1:
        cdef const double* due = column(self.given, "d")
        cdef const double* w = column(self.given, "w")
        cdef const double* early = column(self.given, "earliness_weight")
        cdef const double* penalty = column(self.given, "late_penalty")
        cdef const double* grace = column(self.given, "grace")
        cdef const double* step = column(self.given, "late_step")
        cdef const double* cap = column(self.given, "late_cap")
        cdef double late, period, most, cost, worst = 0
        cdef bint is_late
        cdef int position, job = -1, latest = -1
        for position in range(self.count):
            job = self.order[position]
            if isnan(due[job]):
                continue
            late = self.lateness[job]
            if late > worst:
                worst, latest = late, job
            self.charge(EARLINESS, job, entry(early, job, 0) * max(-late, 0))
            if entry(grace, job, 0):
                late -= grace[job]
                is_late = late > self.slack
            else:  # a job that takes no time may be late by a break alone
                is_late = late > 0 or self.end[job] - due[job] > self.loose
            if not is_late:
                continue
            late, period, most = max(late, 0), entry(step, job, 0), entry(cap, job, INFINITY)
            if period:
                late = period * max(ceil((late - self.slack) / period), late > 0)
            cost = min(w[job] * late, most)
            self.charge(LATENESS, job, cost)
            self.charge(PENALTIES, job, min(entry(penalty, job, 0), most - cost))
        if job >= 0:
            cost = entry(column(self.given, "makespan_weight"), 0, 0) * self.end[job]
            self.charge(MAKESPAN, job, cost)
        if latest >= 0:
            cost = entry(column(self.given, "max_tardiness_weight"), 0, 0) * worst
            self.charge(MAX_TARDINESS, latest, cost)
        return 0

    cdef int add_rejections(self) except -1:
        cdef const double* rejection = column(self.given, "rejection_cost")
        cdef int job
        for job in range(self.n):
            if isnan(self.start[job]):
                self.note(entry(rejection, job, -1) < 0, LEFT_OUT, job)
                self.charge(REJECTIONS, job, entry(rejection, job, 0))
        return 0

    cdef int add_curves(self, const Py_ssize_t[::1] first_points) except -1:
        cdef const double* times = column(self.given, "cost_curve")
        cdef const double* costs = column(self.given, "cost_curve costs")
        cdef Py_ssize_t position, first, count
        cdef int job
        for position in range(self.count):
            job = self.order[position]
            first, count = first_points[job], first_points[job + 1] - first_points[job]
            if count:
                self.charge(CURVES, job, curve_cost(
                    times + first, costs + first, count, self.end[job], self.slack
                ))
        return 0

    cdef int check_precedences(self, const int[:, ::1] arcs) except -1:
        cdef const double* delay = column(self.given, "delay")
        cdef int[::1] place = np.empty(self.n, np.intc)
        cdef int index, before, job
        for index in range(self.count):
            place[self.order[index]] = index
        for index in range(arcs.shape[0]):
            before, job = arcs[index, 0], arcs[index, 1]
            if isnan(self.start[job]):
                continue
            if isnan(self.start[before]):
                self.note(True, PREDECESSOR_LEFT_OUT, job, before)
            elif place[before] > place[job]:
                self.note(True, PRECEDENCE, job, before)
            elif entry(delay, index, 0):
                self.note(
                    self.start[job] < self.end[before] + delay[index] - 2 * self.loose, DELAY, job,
                    before,
                )
        return 0

    cdef int check_dates(self) except -1:
        cdef const double* deadline = column(self.given, "deadline")
        cdef const double* fixed = column(self.given, "fixed_start")
        cdef const double* release = column(self.given, "release")
        cdef double start, early
        cdef int position, job
        for position in range(self.count):
            job = self.order[position]
            start = self.start[job]
            self.note(self.end[job] > entry(deadline, job, INFINITY) + self.slack, DEADLINE, job)
            early = entry(fixed, job, start) - start
            self.note(early > self.loose or -early > self.slack, FIXED_START, job)
            self.note(start < entry(release, job, start) - self.loose, RELEASE, job)
        return 0

    cdef int follow_machine(
        self, const int[::1] family, whole, bint setups_wait, Breaks breaks
    ) except -1:
        """The setups, the breaks and the durations."""
        cdef const unsigned char[::1] unbroken = None if whole is None else whole.view(np.uint8)
        cdef const double* p = column(self.given, "p")
        cdef const double* release = column(self.given, "release") if setups_wait else NULL
        cdef Table between = table_of(self.given, "setup")
        cdef Table fees = table_of(self.given, "setup_cost")
        cdef Table first = table_of(self.given, "initial_setup")
        cdef double done = 0, loose = self.loose, setup, begun, start, end
        cdef Py_ssize_t edges, earlier, crossed
        cdef int position, job, kind, before = -1, last_kind = 0
        for position in range(self.count):
            job = self.order[position]
            kind = job if family is None else family[job]
            setup = look_up(between, last_kind, kind) if position else look_up(first, 0, kind)
            if setup == INFINITY:
                self.note(True, FORBIDDEN, job, before)
                setup = 0
            if not fees.width:
                self.charge(SETUPS, job, look_up(fees, 0, 0) * setup)
            elif position:
                self.charge(SETUPS, job, look_up(fees, last_kind, kind))

            start, end = self.start[job], self.end[job]
            begun = passed(breaks, start)
            if setup and release != NULL:
                self.note(
                    begun < passed(breaks, release[job]) + setup - 2 * loose, SETUP_RELEASE, job
                )
            self.note(begun < done + setup - 2 * loose, NOT_READY, job)
            edges = earlier = count_up_to(breaks.spans, 2 * breaks.count, 1, start + loose / 2)
            if edges % 2:  # a rounded plan may start just within a break
                start -= loose if loose > self.slack else 0
                earlier = count_up_to(breaks.spans, 2 * breaks.count, 1, start)
            self.note(edges % 2 and earlier == edges, MACHINE_OFF, job)
            done, crossed = passed(breaks, end), count_up_to(breaks.spans, breaks.count, 2, end)
            crossed -= edges // 2
            self.note(fabs(done - begun - p[job]) > loose * (1 + crossed), DURATION, job)
            if unbroken is not None and unbroken[job]:
                self.note(end - self.start[job] > p[job] + loose, PAUSE, job)
            before, last_kind = job, kind
        return 0
