"""Adds up each job's earliness, contract and curve to the one function that the core sees.

All is in ticks. base/job_costs.pxd says what a piece and the stairs are.
"""

from libc.math cimport INFINITY, floor, isnan, trunc

from ..base.buffers cimport Doubles, doubles_in
from ..base.instance cimport Piece, Stairs
from .columns cimport Breaks, breaks_of, column, entry, passed

import numpy as np

cdef double NEVER = 2.0**53  # no plan lasts so long


cdef struct Clock:  # of one job
    Breaks breaks
    bint instant  # it takes no time, and so never ends as a break begins


cdef struct Contract:  # the due date is by the clock, and NaN for none
    double due, earliness_weight, w, penalty, grace, step, cap


cdef inline double last_end(Clock clock, double time) noexcept:
    """The last completion in working time that is no later by the clock."""
    if time >= NEVER:
        return INFINITY
    return passed(clock.breaks, time + clock.instant) - clock.instant


cdef void contract_pieces(
    Contract terms, Clock clock, bint by_clock, Piece* piece, Stairs* stairs
) noexcept:
    """Early, within the grace, late, and at the cap. Some may be empty, or never be reached."""
    cdef double due = terms.due if by_clock else passed(clock.breaks, terms.due)
    cdef double early = terms.earliness_weight, origin = due + terms.grace, top = INFINITY
    cdef int count = 1
    stairs[0] = Stairs(0, 0, 1, 0)
    if isnan(terms.due):
        piece[0] = Piece(INFINITY, 0, 0, 0)
        return
    piece[0] = Piece(last_end(clock, terms.due), early * due, -early, -early * by_clock)
    if terms.grace:
        piece[count] = Piece(last_end(clock, origin) if by_clock else origin, 0, 0, 0)
        count += 1
    if terms.penalty < terms.cap:
        if terms.w:
            top = origin + terms.step * floor((terms.cap - terms.penalty) / (terms.w * terms.step))
            if terms.step > 1:
                stairs[0] = Stairs(origin, top, terms.step, terms.w)
        piece[count] = Piece(
            last_end(clock, top) if by_clock else top, terms.penalty - terms.w * origin, terms.w,
            terms.w * by_clock,
        )
        count += 1
    piece[count] = Piece(INFINITY, terms.cap, 0, 0)


cdef inline double slope_after(const double* times, const double* costs) noexcept:
    """Where the ticks are not exact it is rounded towards 0, so that the curve keeps its shape."""
    return trunc((costs[1] - costs[0]) / (times[1] - times[0])) if times[1] > times[0] else 0


cdef Piece curve_piece(
    const double* times, const double* costs, Py_ssize_t count, Py_ssize_t index, Clock clock
) noexcept:
    """The piece that leads up to this point, or for `count` the one after the last."""
    cdef double slope = 0, last = INFINITY
    if count == 0:
        return Piece(INFINITY, 0, 0, 0)
    if index < count:
        last = times[index]
        if (index and times[index - 1] == last and costs[index] < costs[index - 1]) or (
            index + 1 < count and times[index + 1] == last and costs[index + 1] < costs[index]
        ):  # at a step down, the lower cost holds already
            last -= 1
        last = last_end(clock, last)
    if index and count > 1:
        slope = slope_after(times + min(index, count - 1) - 1, costs + min(index, count - 1) - 1)
    index = max(index - 1, 0)
    return Piece(last, costs[index] - slope * times[index], slope, slope)


cdef void guess_v(
    const double* times, const double* costs, Py_ssize_t count, Clock clock, double* v,
    Py_ssize_t stride,
) noexcept:
    """For a job that has only a curve: a weight, a due date and an earliness weight like it."""
    cdef Py_ssize_t index, best = 0
    for index in range(count):
        best = index if costs[index] <= costs[best] else best
    if costs[count - 1] > costs[best]:
        v[0] = floor((costs[count - 1] - costs[best]) / max(times[count - 1] - times[best], 1))
    if costs[0] > costs[best] and times[best] > 0:
        v[2 * stride] = floor((costs[0] - costs[best]) / max(times[best] - times[0], 1))
    if v[0] or v[2 * stride]:
        v[stride] = passed(clock.breaks, times[best])


def cost_pieces(dict given, const Py_ssize_t[::1] first_points, time, instant, bint by_clock):
    """The arguments of `Instance` that say what a job costs.

    `time` is a `WorkingTime` or None. Job j's curve has the points from `first_points[j]` on.
    """
    cdef const unsigned char[::1] is_instant = instant.view(np.uint8)
    cdef const double* due = column(given, "d")
    cdef const double* w = column(given, "w")
    cdef const double* early = column(given, "earliness_weight")
    cdef const double* penalty = column(given, "late_penalty")
    cdef const double* grace = column(given, "grace")
    cdef const double* step = column(given, "late_step")
    cdef const double* cap = column(given, "late_cap")
    cdef const double* times = column(given, "cost_curve")
    cdef const double* costs = column(given, "cost_curve costs")
    cdef Py_ssize_t n = is_instant.shape[0], job, first = 0, points = 0, point, count = 0
    cdef Py_ssize_t room = 5 * n + (0 if first_points is None else first_points[n])
    cdef double[:, ::1] table = np.empty((room, 4)), stairs = np.empty((n, 4)), v = np.empty((3, n))
    cdef Piece* pieces = <Piece*>&table[0, 0]
    cdef Piece[4] own
    cdef const Piece* piece
    cdef Piece curve
    cdef Clock clock = Clock(breaks_of(time), False)
    cdef Contract terms
    cdef double last
    cdef bint has_stairs = False
    for job in range(n):
        clock.instant = is_instant[job]
        terms = Contract(
            due[job], entry(early, job, 0), w[job], entry(penalty, job, 0), entry(grace, job, 0),
            max(entry(step, job, 1), 1), entry(cap, job, INFINITY),
        )
        contract_pieces(terms, clock, by_clock, own, <Stairs*>&stairs[job, 0])
        has_stairs |= stairs[job, 3] > 0
        v[0, job], v[2, job] = terms.w, terms.earliness_weight
        v[1, job] = passed(clock.breaks, terms.due + terms.grace * by_clock)
        v[1, job] += terms.grace * (not by_clock)
        if isnan(terms.due):
            v[0, job], v[1, job], v[2, job] = 0, terms.due, 0
        if first_points is not None:
            first, points = first_points[job], first_points[job + 1] - first_points[job]
        if points and not (v[0, job] or v[2, job]):
            guess_v(times + first, costs + first, points, clock, &v[0, job], n)

        piece, point, last = own, 0, -INFINITY
        curve = curve_piece(times + first, costs + first, points, point, clock)
        while last < INFINITY:
            if piece.last <= last:
                piece += 1
            elif curve.last <= last:
                point += 1
                curve = curve_piece(times + first, costs + first, points, point, clock)
            else:
                last = min(piece.last, curve.last)
                pieces[count] = Piece(
                    last, piece.intercept + curve.intercept, piece.slope + curve.slope,
                    piece.break_slope + curve.break_slope,
                )
                count += 1
    weights = v.base
    found = {"w": weights[0], "d": weights[1], "earliness_weight": weights[2]}
    return found | {"pieces": table.base[:count], "stairs": stairs.base if has_stairs else None}


def working_times(time, clocks):
    """How much of a `WorkingTime` has passed by each of these times. NaN stays NaN."""
    result = np.array(clocks, float, order="C")
    cdef Doubles row = doubles_in(result)
    cdef Breaks breaks = breaks_of(time)
    cdef Py_ssize_t index
    for index in range(row.count):
        if not isnan(row.values[index]):
            row.values[index] = passed(breaks, row.values[index])
    return result
