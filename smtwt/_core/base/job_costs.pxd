# What a job costs: one piecewise-linear function of its completion, which may have steps.
#
# A job's pieces follow each other in time. Within one, a completion at working time t costs
#
#     intercept + slope * t + break_slope * (the length of all breaks before t).
#
# The last term lets one piece count lateness by the clock, however many breaks it spans. An
# instance without pieces has the V of weighted earliness and tardiness instead.
#
# Lateness that is paid for by the day begun has a step for each day, and so too many for pieces.
# They hold the line through the ends of those stairs, and `stair_surplus` adds the rest.
#
# Nothing may assume more of a cost's shape than the instance's flags `regular` and `convex` say,
# or for one job `falls_until` and `rises_from`.

from libc.math cimport INFINITY, NAN, ceil

from .instance cimport (
    Instance, Piece, Stairs, cost_on, is_non_preemptive, lateness_clock, shift_of, stair_surplus
)
from .maths cimport positive, seldom


cdef inline const Piece* piece_at(Instance jobs, int job, double end) noexcept nogil:
    cdef const Piece* piece = jobs.pieces[job]
    if end <= piece.last:
        return piece
    if end <= piece[1].last:
        return piece + 1
    cdef size_t count = jobs.pieces[job + 1] - piece
    while count > 1:
        piece += count // 2 * (end > piece[count // 2 - 1].last)
        count -= count // 2
    return piece


cdef inline double v_cost(Instance jobs, int job, double end) noexcept nogil:
    cdef double lateness = end - jobs.d[job]
    return max(jobs.w[job] * lateness, -jobs.earliness_weight[job] * lateness)


cdef inline double job_cost(Instance jobs, int job, double end) noexcept nogil:
    if not jobs.has_pieces:
        return v_cost(jobs, job, end)
    cdef double cost = cost_on(jobs, piece_at(jobs, job, end), job, end)
    return cost + stair_surplus(jobs, job, end) if seldom(jobs.stairs != NULL) else cost


cdef inline double cap_of(Instance jobs, int job) noexcept nogil:
    return INFINITY if jobs.cap == NULL else jobs.cap[job]


cdef inline double tardiness_of(Instance jobs, int job, double end) noexcept nogil:
    """For the largest tardiness. It may be negative."""
    return lateness_clock(jobs, job, end) - jobs.late_from[job]


cdef inline double pure_due_date(Instance jobs, int job) noexcept nogil:
    """If the job's cost is w times its tardiness: its due date, in the time that lateness counts.
    Otherwise NaN. The costs must be regular."""
    if not jobs.has_pieces:
        return jobs.d[job]
    cdef const Piece* early = jobs.pieces[job]
    cdef const Piece* late = early + 1
    cdef double w = jobs.w[job]
    if jobs.pieces[job + 1] != early + 2 or jobs.stairs != NULL or not (w and jobs.p[job]):
        return NAN
    if early.intercept or early.slope or early.break_slope or late.slope != w or (
        late.break_slope != w * jobs.late_by_clock
        or not cost_on(jobs, late, job, early.last) <= 0 <= cost_on(jobs, late, job, early.last + 1)
    ):
        return NAN
    return -late.intercept / w


cdef inline double to_stair_end(Instance jobs, int job, double end) noexcept nogil:
    """The ticks until the present period ends, or infinity outside the stairs."""
    if jobs.stairs == NULL:
        return INFINITY
    cdef const Stairs* stairs = jobs.stairs + job
    cdef double late = lateness_clock(jobs, job, end) - stairs.origin
    if not 0 < late <= stairs.last - stairs.origin:
        return INFINITY
    return ceil(late / stairs.period) * stairs.period - late


cdef inline double cost_slope(Instance jobs, int job, double end) noexcept nogil:
    """The slope that leads up to this completion, without breaks, and stairs in the mean."""
    if jobs.has_pieces:
        return piece_at(jobs, job, end).slope
    return jobs.w[job] if end > jobs.d[job] else -jobs.earliness_weight[job]


cdef inline double falls_until(Instance jobs, int job) noexcept nogil:
    """Up to this completion the job's cost never rises."""
    if jobs.has_pieces:
        return jobs.falls_until[job]
    return jobs.d[job] if jobs.w[job] else INFINITY


cdef inline double rises_from(Instance jobs, int job) noexcept nogil:
    """From this completion on the job's cost never falls."""
    if jobs.has_pieces:
        return jobs.rises_from[job]
    return jobs.d[job] if jobs.earliness_weight[job] else -INFINITY


cdef inline double piece_end(Instance jobs, int job, double end) noexcept nogil:
    """A later completion, up to which the job's cost is linear but for the breaks."""
    if jobs.has_pieces:
        return max(min(piece_at(jobs, job, end).last, end + to_stair_end(jobs, job, end)), end + 1)
    return jobs.d[job] if end < jobs.d[job] else INFINITY


cdef inline double next_bend(Instance jobs, int job, double end) noexcept nogil:
    """A later completion, up to which the job's cost is linear and no break comes between."""
    cdef double bend = piece_end(jobs, job, end), edge
    if jobs.breaks:
        edge = jobs.shift_end[shift_of(jobs, end + (jobs.p[job] == 0))] - (jobs.p[job] == 0)
        bend = min(bend, edge)
    return max(bend, end + 1)


cdef inline double previous_bend(Instance jobs, int job, double end) noexcept nogil:
    """The mirror image of `next_bend`."""
    cdef const Piece* piece
    cdef double bend = -INFINITY, lead
    cdef int shift
    if jobs.has_pieces:
        piece = piece_at(jobs, job, end)
        if piece != jobs.pieces[job]:
            bend = (piece - 1).last + 1
        lead = to_stair_end(jobs, job, end)
        if lead < INFINITY:
            bend = max(bend, end + lead - jobs.stairs[job].period + 1)
    elif end > jobs.d[job]:
        bend = jobs.d[job]
    shift = shift_of(jobs, end + (jobs.p[job] == 0)) if jobs.breaks else 0
    if shift:
        lead = jobs.p[job] if is_non_preemptive(jobs, job) else min(jobs.p[job], 1)
        bend = max(bend, jobs.shift_end[shift - 1] + lead)
    return min(bend, end - 1)


cdef inline double least_cost(Instance jobs, int job, double first, double last) noexcept nogil:
    """The least that the job costs at a completion from `first` to `last`."""
    last = min(last, max(first, rises_from(jobs, job)))
    first = max(first, min(last, falls_until(jobs, job)))
    cdef double least = job_cost(jobs, job, first)
    while first < last:
        first = min(next_bend(jobs, job, first), last)
        least = min(least, job_cost(jobs, job, first))
    return least


cdef inline bint is_forbidden(Instance jobs, int before, int job) noexcept nogil:
    return jobs.has_forbidden and jobs.forbidden_from[before][jobs.column[job]]


cdef inline double changeover_cost(Instance jobs, int before, int job) noexcept nogil:
    cdef double cost = jobs.changeover_rate * jobs.changeover_from[before][jobs.column[job]]
    return cost + jobs.big_m if is_forbidden(jobs, before, job) else cost


cdef inline double makespan_cost(Instance jobs, int job, double end) noexcept nogil:
    """If this job is the last."""
    return cost_on(jobs, &jobs.makespan, job, end) if jobs.has_makespan_cost else 0


cdef inline double plain_cost(
    Instance jobs, const int* order, int count, double clock
) noexcept nogil:
    """What so many jobs of a plain problem cost, run back to back from `clock`."""
    cdef double cost = 0
    cdef int position, job
    for position in range(count):
        job = order[position]
        clock += jobs.p[job]
        cost += jobs.w[job] * positive(clock - jobs.d[job])
    return cost
