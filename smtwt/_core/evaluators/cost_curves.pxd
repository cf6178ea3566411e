# The least cost of a run of jobs, as a function of the time by which it must end:
#
#     cost + sum over points of weight * max(0, key - x),   for x >= earliest.
#
# Time x leaves out the durations and setups so far (`offset`), so that one more job moves no point.
# A curve that grows backwards from the end of a sequence is the same in mirrored time.
#
# Only the points near the present timing matter to most moves. So a curve may forget its lowest
# points, and merge its highest into one. It is then a lower bound, and still exact between `floor`
# and `ceiling`.

from libc.math cimport INFINITY, ceil
from libc.string cimport memcpy

from ..base.instance cimport Instance, setup_time


cdef struct Point:
    double key, weight


cdef struct Kink:  # a term of a job's cost: it falls at one rate until a time, and rises at another
    double time, fall, rise


cdef struct Curve:
    Point* points  # by rising key
    int count
    int job  # the last one added, or -1
    bint inexact  # a forgotten point would have counted
    double cost, offset, earliest, floor, ceiling


cdef inline void clear(Curve* curve, bint backwards) noexcept nogil:
    curve.count, curve.job, curve.inexact, curve.cost, curve.offset = 0, -1, False, 0, 0
    curve.earliest = -INFINITY if backwards else 0
    curve.floor, curve.ceiling = -INFINITY, INFINITY


cdef inline void copy_top(Curve* target, const Curve* source, int most) noexcept nogil:
    """Copy a curve with at most so many points. The two may be the same."""
    cdef Point* points = target.points
    cdef const Point* given = source.points
    cdef int count = source.count, first = max(0, count - most), index
    while first < count and given[first].key <= source.earliest:
        first += 1
    if target != source:
        memcpy(target, source, sizeof(Curve))
    if first:
        target.floor = max(target.floor, given[first - 1].key)
    for index in range(first, count):
        points[index - first] = given[index]
    target.points, target.count = points, count - first


cdef inline void add_kink(Curve* curve, double key, double before, double after) noexcept nogil:
    """Add a cost that falls at the rate `before` until `key`, and then rises at `after`."""
    cdef Point* points = curve.points
    cdef double lowest = max(key, curve.earliest), level = INFINITY, taken
    cdef int count = curve.count, place
    while after > 0 and count and points[count - 1].key > lowest:
        level, taken = points[count - 1].key, min(after, points[count - 1].weight)
        curve.cost += taken * (level - key)
        before += taken
        after -= taken
        points[count - 1].weight -= taken
        count -= points[count - 1].weight == 0
    if after > 0:
        level = lowest
        if key < lowest:
            curve.cost += after * (lowest - key)
    curve.inexact |= (level < curve.floor) | (curve.earliest > curve.ceiling)
    if key > curve.earliest and before > 0:
        place = count
        while place and points[place - 1].key > key:
            points[place] = points[place - 1]
            place -= 1
        points[place].key, points[place].weight = key, before
        count += 1
    curve.count = count
    if count == 0 or points[count - 1].key <= curve.ceiling:
        curve.ceiling = INFINITY


cdef inline void merge_top(Curve* curve, double centre, int most) noexcept nogil:
    """Leave at most so many points above `centre`. Keys stay whole, and so sums stay exact."""
    cdef Point* top
    cdef double area, rise
    while curve.count > most and curve.points[curve.count - 1 - most].key > centre:
        curve.count -= 1
        top = curve.points + curve.count - 1
        area = top[1].weight * (top[1].key - top.key)
        curve.ceiling = min(curve.ceiling, top.key)
        top.weight += top[1].weight
        rise = ceil(area / top.weight)
        top.key += rise
        curve.cost -= rise * top.weight - area


cdef inline double joined_cost(
    const Curve* head, const Curve* tail, Instance jobs, bint* inexact
) noexcept nogil:
    """The least cost of a forward curve's jobs followed by a backward curve's."""
    cdef double cost = head.cost + tail.cost, level, other, length, taken, weight = 0, pull = 0
    cdef double yielded = INFINITY  # the last key at which the tail gave way
    cdef int index = head.count, rest = tail.count
    inexact[0] = head.inexact or tail.inexact
    length = head.offset + tail.offset
    cdef double earliest = head.earliest
    if tail.job >= 0:
        length += setup_time(jobs, head.job, tail.job) + jobs.p[tail.job]
        if jobs.has_setup_releases:
            earliest = max(earliest, jobs.setup_release[tail.job] - head.offset)
    level, other = earliest, -INFINITY
    while True:  # the two overlap by level + other + length, and the lighter gives way
        if weight == 0:
            index -= 1
            level, weight = earliest, INFINITY
            if index >= 0 and head.points[index].key > earliest:
                level, weight = head.points[index].key, head.points[index].weight
        if pull == 0:
            rest -= 1
            other = -INFINITY
            if rest >= 0:
                other, pull = tail.points[rest].key, tail.points[rest].weight
        if level + other + length <= 0:
            inexact[0] |= max(level, head.floor) + max(other, tail.floor) + length > 0
            if yielded < INFINITY:  # the two touch
                level = max(level, -length - yielded)
                other = -length - level
            inexact[0] |= level > head.ceiling or other > tail.ceiling
            return cost
        inexact[0] |= level < head.floor or other < tail.floor
        taken, yielded = min(weight, pull), other
        cost += taken * (level + other + length)
        weight -= taken
        pull -= taken
