# A least cost as a function of the time by which some jobs must be done.
#
# It never rises, and need not be convex. It is held as points at whole times with whole slopes
# between them, so every step is exact. It is constant after its last point, and infinite before
# its first.

from libc.math cimport INFINITY, floor

from ..base.instance cimport Instance, job_cost


cdef struct Point:
    double time, cost


cdef struct Function:
    Point* points
    int count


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


cdef inline void add_job(
    Function given, Instance jobs, int job, double gap, Function* result
) noexcept nogil:
    """The function after one more job, which ends at least `gap` after the others."""
    cdef int place = -1
    cdef double time = max(given.points[0].time + gap, jobs.release[job] + jobs.p[job])
    cdef double least = INFINITY, before = 0, cost_before = 0, cost, level
    result.count = 0
    while time < INFINITY:
        cost = value_at(given, &place, time - gap) + job_cost(jobs, job, time)
        if cost < least:
            if result.count:  # level until the falling piece passes below the least so far
                level = floor((cost_before - least) / ((cost_before - cost) / (time - before)))
                append(result, before + level, least)
                append(result, before + level + 1, cost_before + (level + 1) * (
                    (cost - cost_before) / (time - before)
                ))
            append(result, time, cost)
            least = cost
        before, cost_before = time, cost
        time = min(next_time(given, place) + gap, jobs.d[job] if jobs.d[job] > time else INFINITY)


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
