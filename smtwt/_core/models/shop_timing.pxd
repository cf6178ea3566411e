# The best timing of a shop's sequence where jobs may gain by waiting (Sourd).
#
# Breaks and penalties make costs jump, so the least cost of finishing by each time is carried from
# job to job as a function that need not be convex (envelopes.pxd).

from libc.math cimport INFINITY, floor
from libc.string cimport memmove

from ..base.memory cimport Owner
from ..base.shop cimport Shop, Task, closing_cost, cost_at, fitted, stretch_of
from .envelopes cimport Function, Point, append, next_time, value_at


cdef class Timer(Owner):
    cdef Shop shop
    cdef int most  # points in a function
    cdef Point* store
    cdef Point* spare
    cdef Function* functions  # after 0, 1, 2, ... jobs
    cdef double points  # handled since the caller last set it to 0

    # Find the functions of so many jobs, which follow the job `before` that ends at `ready`. They
    # leave out what the changes cost. False if no timing keeps the deadlines.
    cdef bint solve(
        self, const int* order, int count, int before, double ready, bint closes
    ) noexcept nogil
    # The earliest completions that cost least, if the last must be done by `limit`.
    cdef void trace(
        self, const int* order, int count, int before, double limit, double* ends
    ) noexcept nogil
    # The least cost of `order`, whose first `known` jobs are those solved. Infinite if it is above
    # `limit`, or breaks a deadline.
    cdef double resume(self, const int* order, int known, double limit) noexcept nogil


cdef inline double next_bend(Shop shop, const Task* task, double time) noexcept nogil:
    """The next completion at which the job's cost may bend or jump, or it may cease to fit."""
    cdef double edge, found = INFINITY
    if time <= task.on_time:
        found = task.on_time + (time == task.on_time)
    if shop.breaks:
        edge = shop.edge[stretch_of(shop, time + task.instant)] - task.instant
        found = min(found, edge + (time == edge))
    return min(found, task.deadline + (time == task.deadline))


cdef inline void thin_out(Function* function) noexcept nogil:
    """Forget the gains of the earlier half. What remains is still the cost of some timing."""
    cdef Point* points = function.points
    cdef int kept = function.count // 2
    if points[kept].cost == points[kept - 1].cost:
        kept += 1
    points[1].time, points[1].cost = points[kept].time - 1, points[0].cost
    memmove(points + 2, points + kept, (function.count - kept) * sizeof(Point))
    function.count -= kept - 2


cdef inline bint add_task(
    Function given, Shop shop, int job, double gap, double fee, bint closes, Function* result,
    int most,
) noexcept nogil:
    """The function after one more job, which ends at least `gap` after the others.

    It has no points if the deadline cannot be kept. False if it had to be thinned out.
    """
    cdef const Task* task = shop.tasks + job
    cdef int place = -1
    cdef double time = max(given.points[0].time + gap, task.earliest), allowed
    cdef double last = given.points[given.count - 1].time + gap  # nothing later is cheaper
    cdef double least = INFINITY, before = 0, cost_before = 0, cost, fall, level
    cdef bint exact = True
    if task.early:
        last = max(last, task.on_time + 1)
    result.count = 0
    while True:
        allowed = fitted(shop, task, time)
        if allowed > task.deadline:
            return exact
        cost = value_at(given, &place, allowed - gap) + fee + cost_at(shop, task, allowed)
        if closes:
            cost += closing_cost(shop, job, allowed)
        if cost < least:
            if result.count and allowed == time:  # level until it falls below the least so far
                fall = (cost_before - cost) / (time - before)
                level = floor((cost_before - least) / fall)
                append(result, before + level, least)
                append(result, before + level + 1, cost_before - (level + 1) * fall)
            elif result.count:
                append(result, allowed - 1, least)
            append(result, allowed, cost)
            least = cost
            if result.count > most - 4:
                thin_out(result)
                exact = False
        if allowed >= last:
            return exact
        before, cost_before = allowed, cost
        time = min(next_time(given, place) + gap, next_bend(shop, task, allowed), last)
