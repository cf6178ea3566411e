"""The evaluator for convex job costs, such as earliness and tardiness.

It keeps the curve (cost_curves.pxd) of every prefix and every suffix, near the present timing. A
move is priced by extending one prefix over the jobs that it touches, and meeting one suffix. A
deadline is one more kink, and so is the cost of the makespan.

Given other costs, it works with the V below each, which GeneralEvaluator uses for a first timing.
"""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy

from ..base.control cimport Control
from ..base.instance cimport Instance, deadline_of, setup_time
from ..base.job_costs cimport job_cost, piece_end, v_cost
from .cost_curves cimport Point, add_kink, clear, copy_top, joined_cost, merge_top

cdef int KEPT = 32  # points of each stored curve
cdef int ROOM = 64  # points of a curve that is growing


cdef inline void add_to(Curve* curve, double key, double fall, double rise) noexcept nogil:
    if curve.count >= ROOM:
        copy_top(curve, curve, ROOM - 8)
    add_kink(curve, key - curve.offset, fall, rise)


cdef inline double push_kink(
    ConvexEvaluator self, int item, double key, double fall, double rise, double earliest
) noexcept nogil:
    """`add_kink` for the curve in the heap. Returns by how much its least cost grows."""
    cdef double cost = 0, taken
    cdef int top
    while rise > 0 and self.heap.size and self.heap.entries[0].key > max(key, earliest):
        top = self.heap.entries[0].item
        taken = min(rise, self.weights[top])
        cost += taken * (self.heap.entries[0].key - key)
        fall += taken
        rise -= taken
        self.weights[top] -= taken
        if self.weights[top] == 0:
            self.heap.pop()
    if key <= earliest:
        cost += rise * (earliest - key)
    elif fall > 0:
        self.weights[item] = fall
        self.heap.push(key, item)
    return cost


@cython.final
cdef class ConvexEvaluator(WaitingEvaluator):
    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        cdef int job, n = jobs.n
        self.least, self.first_kink = self.doubles(n), self.ints(n + 1)
        for job in range(n):
            self.first_kink[job + 1] = self.first_kink[job] + self.list_kinks(job, NULL)
        self.kinks = <Kink*>self.reserve(self.first_kink[n], sizeof(Kink))
        for job in range(n):
            self.list_kinks(job, self.kinks + self.first_kink[job])
        cdef int items = self.first_kink[n] + n + 1  # then the deadlines, and the makespan
        self.heap, self.weights = Heap(items), self.doubles(items)
        self.overrun_price = self.steep = jobs.total_weight + 1

    cdef int list_kinks(self, int job, Kink* kinks) noexcept nogil:
        """Write them in the order of time, unless `kinks` is NULL, and return their number."""
        cdef bint own = self.jobs.convex
        cdef double time = 0, horizon = self.jobs.horizon, later, slope, fall = 0, rise = 0
        cdef double cost = job_cost(self.jobs, job, 0) if own else v_cost(self.jobs, job, 0)
        cdef double next_cost
        cdef int count = 0
        self.least[job] = cost
        while True:
            later = piece_end(self.jobs, job, time) if own else self.jobs.d[job]
            later = min(later, horizon) if later > time else horizon
            next_cost = job_cost(self.jobs, job, later) if own else v_cost(self.jobs, job, later)
            slope = (next_cost - cost) / (later - time) if time < horizon else rise
            if time == 0:
                fall = max(-slope, 0)
            if slope != rise - fall:
                if kinks != NULL:
                    kinks[count] = Kink(time, fall - max(-slope, 0), max(slope, 0) - rise)
                count += 1
            if time >= horizon:
                return count
            time, cost, fall, rise = later, next_cost, max(-slope, 0), max(slope, 0)
            self.least[job] = min(self.least[job], cost)

    def prepare(self):
        cdef Py_ssize_t count = 2 * (self.n + 1), index
        cdef Point* points = <Point*>self.reserve_raw(count * KEPT + 2 * ROOM, sizeof(Point))
        self.heads = <Curve*>self.reserve(count, sizeof(Curve))
        self.tails = self.heads + self.n + 1
        for index in range(count):
            self.heads[index].points = points + index * KEPT
        self.growing.points = points + count * KEPT
        self.placed.points = self.growing.points + ROOM
        self.centres = self.doubles(count)
        clear(self.heads, False)
        return self

    cdef double time(self, const int* order, int count, double* completion) noexcept nogil:
        cdef double early = 0
        if self.jobs.has_deadlines:
            early = self.time_early(order, count, completion)
        if early >= self.jobs.big_m:
            return early
        return self.sweep(order, count, self.steep, completion)

    cdef double sweep(
        self, const int* order, int count, double price, double* completion
    ) noexcept nogil:
        """The forward curve with its points in a heap, which takes O(n log n) on any input.

        Each job would complete at its curve's lowest best x, unless the next job needs the time.
        """
        cdef double cost = 0, offset = 0, earliest = 0, deadline
        cdef int position, job, item, kinks = self.first_kink[self.jobs.n]
        cdef const Kink* kink
        self.heap.size = 0
        for position in range(count):
            job = order[position]
            if self.jobs.has_setup_releases:
                earliest = max(earliest, self.jobs.setup_release[job] - offset)
            offset += setup_time(self.jobs, order[position - 1] if position else -1, job)
            earliest = max(earliest, self.jobs.release[job] - offset)
            offset += self.jobs.p[job]
            cost += self.least[job]
            for item in range(self.first_kink[job], self.first_kink[job + 1]):
                kink = self.kinks + item
                cost += push_kink(self, item, kink.time - offset, kink.fall, kink.rise, earliest)
            deadline = deadline_of(self.jobs, job)
            if deadline < INFINITY:
                cost += push_kink(self, kinks + job, deadline - offset, 0, price, earliest)
            if position == count - 1:
                item = kinks + self.jobs.n
                cost += push_kink(self, item, -offset, 0, self.jobs.makespan.slope, earliest)
            if completion != NULL:
                completion[position] = offset + (
                    max(earliest, self.heap.entries[0].key) if self.heap.size else earliest
                )
        if completion != NULL:
            for position in range(count - 1, 0, -1):
                job = order[position]
                offset = self.jobs.p[job] + setup_time(self.jobs, order[position - 1], job)
                completion[position - 1] = min(
                    completion[position - 1], completion[position] - offset
                )
        self.control.work += (25 + min(self.heap.size // 4, 40)) * count
        return cost

    cdef void extend(self, Curve* curve, const int* jobs, int count, bint backwards) noexcept nogil:
        """Terms that fall are added before those that rise, for a curve is cut at its minimum."""
        cdef int index, job, item
        cdef const Kink* kink
        cdef double deadline
        for index in range(count):
            job = jobs[count - 1 - index if backwards else index]
            deadline = deadline_of(self.jobs, job)
            if backwards:  # x is minus the job's completion, less the offset
                if curve.job >= 0:
                    curve.offset += setup_time(self.jobs, job, curve.job) + self.jobs.p[curve.job]
                    if self.jobs.has_setup_releases:
                        add_to(curve, -self.jobs.setup_release[curve.job], 0, INFINITY)
                if deadline < INFINITY:
                    add_to(curve, -deadline, self.overrun_price, 0)
                for item in range(self.first_kink[job + 1] - 1, self.first_kink[job] - 1, -1):
                    kink = self.kinks + item
                    add_to(curve, -kink.time, kink.rise, kink.fall)
                if self.jobs.has_releases:
                    add_to(curve, -self.jobs.release[job] - self.jobs.p[job], 0, INFINITY)
            else:
                if self.jobs.has_setup_releases:
                    curve.earliest = max(
                        curve.earliest, self.jobs.setup_release[job] - curve.offset
                    )
                curve.offset += setup_time(self.jobs, curve.job, job)
                curve.earliest = max(curve.earliest, self.jobs.release[job] - curve.offset)
                curve.offset += self.jobs.p[job]
                for item in range(self.first_kink[job], self.first_kink[job + 1]):
                    kink = self.kinks + item
                    add_to(curve, kink.time, kink.fall, kink.rise)
                if deadline < INFINITY:
                    add_to(curve, deadline, 0, self.overrun_price)
            curve.cost += self.least[job]
            curve.job = job
        self.control.work += (15 + curve.count // 8) * count

    cdef bint store(self, int position, bint backwards, bint centre) noexcept nogil:
        """Renew the curves beyond a position. True if the last of them is exact.

        If they are to be centred afresh, `centres` holds the completion times.
        """
        cdef Curve* curves = self.tails if backwards else self.heads
        cdef double* centres = self.centres + backwards * self.n
        cdef int step = -1 if backwards else 1, place
        self.begin(position, backwards)
        while position != (0 if backwards else self.n):
            place = position - backwards
            self.extend(&self.growing, self.order + place, 1, backwards)
            if centre:
                centres[place] = step * centres[place] - self.growing.offset
            merge_top(&self.growing, centres[place], KEPT // 2)
            position += step
            copy_top(curves + position, &self.growing, KEPT)
            self.control.work += 10 + curves[position].count
        return not self.growing.inexact

    cdef double refresh(self, int first, int end) noexcept nogil:
        cdef double cost = 0
        self.inexact = True
        if end - first < self.n and (
            self.store(first, False, False) and self.store(end, True, False)
        ):
            cost = joined_cost(self.heads + self.n, self.tails + self.n, self.jobs, &self.inexact)
        if self.inexact:
            cost = self.sweep(self.order, self.n, self.overrun_price, self.centres)
            memcpy(self.centres + self.n, self.centres, self.n * sizeof(double))
            clear(self.tails + self.n, True)
            add_kink(self.tails + self.n, 0, self.jobs.makespan.slope, 0)
            self.store(0, False, True)
            self.store(self.n, True, True)
        if self.jobs.has_deadlines and not self.soft:
            return self.time(self.order, self.n, NULL)
        return cost

    cdef void begin(self, int position, bint backwards) noexcept nogil:
        copy_top(&self.growing, (self.tails if backwards else self.heads) + position, KEPT)

    cdef void grow(self, const int* jobs, int count, int position, bint backwards) noexcept nogil:
        self.extend(&self.growing, jobs, count, backwards)

    cdef double meet(
        self, const int* jobs, int count, int position, int place, bint backwards
    ) noexcept nogil:
        copy_top(&self.placed, &self.growing, KEPT)
        self.extend(&self.placed, jobs, count, backwards)
        if backwards:
            return joined_cost(self.heads + place, &self.placed, self.jobs, &self.inexact)
        return joined_cost(&self.placed, self.tails + place, self.jobs, &self.inexact)

    cdef double price_splice(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil:
        self.begin(first, False)
        self.extend(&self.growing, jobs, count, False)
        cdef double cost = joined_cost(&self.growing, self.tails + end, self.jobs, &self.inexact)
        self.control.work += 40
        if self.jobs.has_deadlines and not self.soft:
            cost, self.inexact = min(cost, self.jobs.big_m), True
        if self.inexact and cost - self.timing_cost <= limit:
            count = self.write_trial(first, end, jobs, count)
            if self.soft:
                cost = self.sweep(self.trial, count, self.overrun_price, NULL)
            else:
                cost = self.time(self.trial, count, NULL)
        return cost - self.timing_cost
