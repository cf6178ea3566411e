# A least cost as a function of the time by which some jobs must be done.
#
# It never rises, and need not be convex. It is held as points at whole times with whole slopes
# between them, so every step is exact. It is constant after its last point, and infinite before
# its first. A function that grows backwards from the end of a sequence is alike, in mirrored time.

from libc.math cimport INFINITY, floor

from ..base.instance cimport Instance, deadline_of, last_fit, next_fit
from ..base.job_costs cimport (
    falls_until, job_cost, makespan_cost, next_bend, previous_bend, rises_from
)


cdef struct Point:
    double time, cost


cdef struct Function:
    Point* points
    int count


cdef struct Step:  # one more job
    int job
    double gap  # the least time between its completion and that of the job added before
    double low, high  # only these completions are tried, or else the first that is possible
    double overrun_price  # infinite if a deadline must be kept, which is only possible forwards
    bint closes  # the job is the last of the sequence


cdef inline void append(Function* function, double time, double cost) noexcept nogil:
    """Add a point, unless it is not later than the last, and drop a last that it makes needless."""
    cdef Point* last = function.points + function.count - 1
    if function.count and time <= last.time:
        return
    if function.count > 1 and (
        (cost - last.cost) / (time - last.time) == slope_after(last - 1)
    ):
        function.count -= 1
    function.points[function.count].time, function.points[function.count].cost = time, cost
    function.count += 1


cdef inline double slope_after(const Point* point) noexcept nogil:
    return (point[1].cost - point.cost) / (point[1].time - point.time)


cdef inline double value_at(Function function, int* place, double time) noexcept nogil:
    """`place` is the last point at or before a time that was asked for earlier, or -1."""
    while place[0] + 1 < function.count and function.points[place[0] + 1].time <= time:
        place[0] += 1
    if place[0] < 0:
        return INFINITY
    cdef const Point* point = function.points + place[0]
    if place[0] + 1 == function.count or time == point.time:
        return point.cost
    return point.cost + slope_after(point) * (time - point.time)


cdef inline double next_time(Function function, int place) noexcept nogil:
    return function.points[place + 1].time if place + 1 < function.count else INFINITY


cdef inline bint add_job(
    Function given, Instance jobs, Step step, bint backwards, Function* result, int room
) noexcept nogil:
    """The function after a step. It has no points if the job cannot end anywhere.

    False if it needs more points than there is room for. It then ends too soon.
    """
    cdef int job = step.job, place = -1
    cdef double sign = -1 if backwards else 1, deadline = deadline_of(jobs, job)
    cdef double soonest = max(jobs.release[job], 0) + jobs.p[job]
    cdef double time = max(given.points[0].time + step.gap, step.low), wall, turn
    if backwards:
        wall = -soonest
        turn = wall if step.closes else -min(falls_until(jobs, job), deadline)
    else:
        wall = deadline if step.overrun_price == INFINITY else INFINITY
        if jobs.has_setup_releases:
            soonest = max(soonest, jobs.setup_release[job] + step.gap)
        time, turn = max(time, soonest), min(rises_from(jobs, job), jobs.horizon)
    # After both the job's cost and the function have stopped falling, nothing is cheaper.
    cdef double last = max(turn, given.points[given.count - 1].time + step.gap)
    last = min(last, step.high, wall)
    cdef double least = INFINITY, before = 0, cost_before = 0, allowed, end, cost, fall, level
    result.count = 0
    while True:
        end = last_fit(jobs, job, -time) if backwards else next_fit(jobs, job, time)
        allowed = sign * end
        if allowed > wall:
            return True
        cost = value_at(given, &place, allowed - step.gap) + job_cost(jobs, job, end)
        if end > deadline:
            cost += step.overrun_price * (end - deadline)
        if step.closes:
            cost += makespan_cost(jobs, job, end)
        if cost < least:
            if result.count + 3 > room:
                return False
            if result.count and allowed == time:  # level until it falls below the least so far
                fall = (cost_before - cost) / (time - before)
                level = floor((cost_before - least) / fall)
                append(result, before + level, least)
                append(result, before + level + 1, cost_before - (level + 1) * fall)
            elif result.count:
                append(result, allowed - 1, least)
            append(result, allowed, cost)
            least = cost
        if allowed >= last:
            return True
        before, cost_before = allowed, cost
        time = -previous_bend(jobs, job, end) if backwards else next_bend(jobs, job, end)
        time = min(time, next_time(given, place) + step.gap, last)
        if allowed < sign * deadline:
            time = min(time, sign * deadline)


cdef inline double best_time(Function function, double limit) noexcept nogil:
    """The earliest completion that gives the function's value at `limit`."""
    cdef int place = -1
    cdef double cost = value_at(function, &place, limit)
    if cost < function.points[place].cost:
        return limit
    while place and function.points[place - 1].cost == cost:
        place -= 1
    return function.points[place].time


cdef inline void copy_around(
    Function* target, Function source, double centre, int most
) noexcept nogil:
    """Copy at most so many points. What remains is still the cost of some timing."""
    cdef int first = 0, index
    if source.count > most:
        value_at(source, &first, centre)
        first = max(0, min(first - most // 2, source.count - most))
        if first and source.points[first - 1].cost == source.points[first].cost:
            first -= 1  # no job ends where a level stretch does
    target.count = min(source.count - first, most)
    for index in range(target.count):
        target.points[index] = source.points[first + index]


cdef inline void level_from(Function* function, double time) noexcept nogil:
    """Let it fall no further after this time. Before its first point, it is left without any."""
    cdef int place = -1
    cdef double cost = value_at(function[0], &place, time)
    if place + 1 < function.count:
        function.count = place + 1
        if place >= 0:
            append(function, time, cost)


cdef inline double least_sum(Function one, Function other, double gap) noexcept nogil:
    """The least cost of two functions that face each other, at the points of the first."""
    cdef int index, place = -1
    cdef double least = INFINITY
    for index in range(one.count - 1, -1, -1):
        least = min(
            least, one.points[index].cost + value_at(other, &place, -one.points[index].time - gap)
        )
    return least


cdef inline void lower_envelope(Function one, Function other, Function* result) noexcept nogil:
    cdef int first = -1, second = -1, _side
    cdef double time = min(one.points[0].time, other.points[0].time), before = 0
    cdef double a, b, a_before = INFINITY, b_before = INFINITY, a_slope, b_slope, steps, cost
    cdef double late_start = max(one.points[0].time, other.points[0].time)
    result.count = 0
    while time < INFINITY:
        a, b = value_at(one, &first, time), value_at(other, &second, time)
        if before >= late_start and result.count and (a - b) * (a_before - b_before) < 0:
            a_slope, b_slope = (a - a_before) / (time - before), (b - b_before) / (time - before)
            steps = floor((a_before - b_before) / (b_slope - a_slope))
            for _side in range(2):  # the whole times around the crossing
                cost = min(a_before + steps * a_slope, b_before + steps * b_slope)
                append(result, before + steps, cost)
                steps += 1
        append(result, time, min(a, b))
        before, a_before, b_before = time, a, b
        time = min(next_time(one, first), next_time(other, second))
        if before < late_start - 1:
            time = min(time, late_start - 1)
    while result.count > 1 and slope_after(result.points + result.count - 2) == 0:
        result.count -= 1
