"""line.pxd describes a line. Its face for Python checks the arguments, and locks it.

Nothing that can run Python code happens while it is locked.
"""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy

from ..base.buffers cimport Ints, doubles_in, ints_in
from ..base.instance cimport overrun_of
from ..base.job_costs cimport job_cost, makespan_cost
from ..base.sequences cimport copy_order
from .handles cimport close_slot, lock, open_slot, unlock

import numpy as np

cdef object empty = np.empty, integer = np.integer


@cython.no_gc_clear
cdef class Line(Owner):
    def _equip(self, Evaluator evaluator not None, links, double divisor, double parts, bint whole):
        if self.slot != NULL:
            raise TypeError("an evaluator cannot be made a second time")
        cdef Instance jobs = evaluator.jobs
        cdef int job
        self.evaluator, self.jobs, (self.first_link, self.linked) = evaluator, jobs, links
        self.divisor, self.parts, self.whole = divisor, parts, whole
        self.shifts_alike = jobs.regular and not (
            jobs.has_setups or jobs.has_releases or jobs.has_non_preemptive or jobs.coupled
            or jobs.has_changeover_costs
        )
        self.order, self.costs = self.ints(3 * <size_t>jobs.n), self.doubles(jobs.n + 1)
        self.place_of, self.trial = self.order + jobs.n, self.order + 2 * <size_t>jobs.n
        for job in range(jobs.n):
            self.place_of[job] = -1
        evaluator.n = 0
        self.load(self.order, 0)
        self.slot = open_slot(<void*>self)
        self.handle = self.slot.handle

    def __dealloc__(self):
        if self.slot != NULL:
            close_slot(self.slot)

    cdef double in_units(self, double ticks) noexcept nogil:
        return INFINITY if ticks >= self.jobs.big_m else max(ticks, 0) * self.divisor / self.parts

    cdef double present_cost(self) noexcept nogil:
        return INFINITY if self.broken else self.in_units(self.evaluator.cost)

    cdef int broken_at(self, int job) noexcept nogil:
        """How many of this job's precedences. One of a job with itself counts once."""
        cdef int count = 0, place = self.place_of[job], arc, successors = self.jobs.n + job
        for arc in range(self.first_link[job], self.first_link[job + 1]):
            count += self.place_of[self.linked[arc]] >= place
        for arc in range(self.first_link[successors], self.first_link[successors + 1]):
            count += 0 <= self.place_of[self.linked[arc]] < place
        return count

    cdef void load(self, const int* order, int count) noexcept nogil:
        cdef int place, job, arc
        for job in self.order[:self.n]:
            self.place_of[job] = -1
        self.n, self.broken, self.version = count, 0, self.version + 1
        for place in range(count):
            job = self.order[place] = order[place]
            for arc in range(self.first_link[job], self.first_link[job + 1]):
                self.broken += self.place_of[self.linked[arc]] < 0
            self.place_of[job] = place
        for job in self.order[:count if self.broken else 0]:  # the absent ones do not bind
            for arc in range(self.first_link[job], self.first_link[job + 1]):
                self.broken -= self.place_of[self.linked[arc]] < 0
        if not self.broken:
            self.evaluator.splice(0, self.evaluator.n, self.order, count)

    cdef void put(self, int job, int place) noexcept nogil:
        self.load(self.trial, write_splice(self, place, place, job))

    cdef void take(self, int place) noexcept nogil:
        self.load(self.trial, write_splice(self, place, place + 1, -1))

    cdef double cost_after(self, int first, int end, int job, double limit) noexcept nogil:
        """In ticks, if this job, or none for -1, replaces those at [first, end) and then no
        precedence is broken. A cost above the limit may be too low."""
        cdef double cost = self.evaluator.cost
        if self.broken or cost >= self.jobs.big_m:
            return self.evaluator.sequence_cost(self.trial, write_splice(self, first, end, job))
        return cost + self.evaluator.splice_delta(first, end, &job, job >= 0, limit - cost)

    cdef void price_shifts(self, int job) noexcept nogil:
        """All insertions in one pass each way, in ticks."""
        cdef double clock = 0, cost = 0, length = self.jobs.p[job]
        cdef int place, other
        for place in range(self.n):
            other = self.order[place]
            self.costs[place] = cost + ruled_cost(self.jobs, job, clock + length)
            clock += self.jobs.p[other]
            cost += ruled_cost(self.jobs, other, clock)
        clock += length
        self.costs[self.n] = cost + ruled_cost(self.jobs, job, clock)
        self.costs[self.n] += makespan_cost(self.jobs, job, clock)
        cost = makespan_cost(self.jobs, self.order[self.n - 1], clock) if self.n else 0
        for place in range(self.n - 1, -1, -1):
            cost += ruled_cost(self.jobs, self.order[place], clock)
            clock -= self.jobs.p[self.order[place]]
            self.costs[place] += cost

    cdef int price_insertions(self, int job, bint only_best) noexcept nogil:
        cdef int low = 0, high = self.n, place, arc, successors = self.jobs.n + job
        cdef double least = INFINITY, limit = INFINITY
        for arc in range(self.first_link[job], self.first_link[job + 1]):
            low = max(low, self.place_of[self.linked[arc]] + 1)
            high = -1 if self.linked[arc] == job else high
        for arc in range(self.first_link[successors], self.first_link[successors + 1]):
            if self.place_of[self.linked[arc]] >= 0:
                high = min(high, self.place_of[self.linked[arc]])
        if self.broken:
            high = -1
        elif self.shifts_alike:
            self.price_shifts(job)
        cdef int best = low
        for place in range(high, low - 1, -1):  # late places are priced quickly, and give a limit
            if not self.shifts_alike:
                self.costs[place] = self.cost_after(place, place, job, limit)
            if self.costs[place] <= least and self.costs[place] < self.jobs.big_m:
                best, least = place, self.costs[place]
                limit = least if only_best and self.whole else INFINITY
        if only_best:
            self.costs[best] = self.in_units(least)
            return best
        for place in range(self.n + 1):
            least = self.costs[place] if low <= place <= high else INFINITY
            self.costs[place] = self.in_units(least)
        return best

    cdef void price_removals(self) noexcept nogil:
        cdef int place
        for place in range(self.n):
            self.costs[place] = INFINITY
            if not self.broken or self.broken == self.broken_at(self.order[place]):
                self.costs[place] = self.in_units(self.cost_after(place, place + 1, -1, INFINITY))

    cdef int job_number(self, job) except -1:
        require_equipped(self)
        if (type(job) is int or isinstance(job, integer)) and 0 <= job < self.jobs.n:
            return job
        return self._number_of(job)

    def __len__(self):
        return self.n

    def __contains__(self, job):
        return self.place_of[self.job_number(job)] >= 0

    @property
    def cost(self):
        require_equipped(self)
        lock(&self.slot.flag)
        cdef double cost = self.present_cost()
        unlock(&self.slot.flag)
        return for_caller(self, cost)

    def insertion_costs(self, job):
        cdef int number = self.job_number(job), count
        cdef bint absent
        while True:
            costs = empty(self.n + 1)
            into = doubles_in(costs)
            lock(&self.slot.flag)
            absent, count = self.place_of[number] < 0, self.n + 1
            if absent and count == into.count:
                self.price_insertions(number, False)
                memcpy(into.values, self.costs, count * sizeof(double))
            unlock(&self.slot.flag)
            if not absent:
                raise self._misplaced(number, True)
            if count == into.count:  # or else another thread has changed it
                return costs

    def best_insertion(self, job):
        cdef int number = self.job_number(job), place = -1
        cdef double cost = 0
        lock(&self.slot.flag)
        if self.place_of[number] < 0:
            place = self.price_insertions(number, True)
            cost = self.costs[place]
        unlock(&self.slot.flag)
        if place < 0:
            raise self._misplaced(number, True)
        return place, for_caller(self, cost)

    def removal_costs(self):
        cdef int count
        require_equipped(self)
        while True:
            costs = empty(self.n)
            into = doubles_in(costs)
            lock(&self.slot.flag)
            count = self.n
            if count == into.count:
                self.price_removals()
                memcpy(into.values, self.costs, count * sizeof(double))
            unlock(&self.slot.flag)
            if count == into.count:
                return costs

    def insert(self, job, place):
        cdef int number = self.job_number(job), count, where = -1
        if (type(place) is int or isinstance(place, integer)) and 0 <= place <= self.jobs.n:
            where = place
        lock(&self.slot.flag)
        cdef bint absent = self.place_of[number] < 0
        count = self.n
        if absent and 0 <= where <= count:
            self.put(number, where)
        unlock(&self.slot.flag)
        if not absent:
            raise self._misplaced(number, True)
        if not 0 <= where <= count:
            self._refuse_place(place, count)

    def remove(self, job):
        cdef int number = self.job_number(job)
        lock(&self.slot.flag)
        cdef int place = self.place_of[number]
        if place >= 0:
            self.take(place)
        unlock(&self.slot.flag)
        if place < 0:
            raise self._misplaced(number, False)
        return place

    def _snapshot(self):
        """The order, and the version that it is."""
        cdef int count
        cdef long long version
        require_equipped(self)
        while True:
            order = empty(self.n, np.intc)
            into = ints_in(order)
            lock(&self.slot.flag)
            count, version = self.n, self.version
            copy_order(into.values, self.order, min(count, into.count))
            unlock(&self.slot.flag)
            if count == into.count:
                return order, version

    def _adopt(self, order, long long version=-1):
        """An order of distinct jobs. Given a version, only if the line is still that, and gains."""
        cdef Ints given = ints_in(order)
        lock(&self.slot.flag)
        if version < 0 or (version == self.version and self.present_cost() > self.in_units(
            self.evaluator.sequence_cost(given.values, given.count)
        )):
            self.load(given.values, given.count)
        unlock(&self.slot.flag)


cdef inline int write_splice(Line line, int first, int end, int job) noexcept nogil:
    """Into `trial`. Returns its length."""
    cdef int count = first + (job >= 0)
    copy_order(line.trial, line.order, first)
    if job >= 0:
        line.trial[first] = job
    copy_order(line.trial + count, line.order + end, line.n - end)
    return count + line.n - end


cdef inline double ruled_cost(Instance jobs, int job, double end) noexcept nogil:
    return INFINITY if overrun_of(jobs, job, end) else job_cost(jobs, job, end)


cdef inline int require_equipped(Line line) except -1:
    if line.slot == NULL:
        raise TypeError("the evaluator has not been given a problem")
    return 0


cdef inline for_caller(Line line, double cost):
    """An int where a schedule's cost is one."""
    if line.whole and line.parts == 1 and cost < 2.0**62:
        return <long long>cost
    return cost
