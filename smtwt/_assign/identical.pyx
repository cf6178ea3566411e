"""Identical machines without setups, whose costs never fall: a quick relaxation, and a beam.

Some best plan is then a list schedule, in which each job takes the machine that is free first. The
relaxation is one path through time, m times over. Its values price the time, so that every job has
a reduced cost at each start. The beam builds list schedules, and ranks them by those reduced costs.
They are a bound too, so a beam that never overflows is a proof.

Exchanges seldom find these plans, in which many jobs end just on time.
"""

cimport cython
from libc.math cimport INFINITY, ceil, floor
from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memcpy, memset

from .._core.base.control cimport Control, spend
from .._core.base.instance cimport Instance, earliest_end, overrun_of
from .._core.base.job_costs cimport job_cost
from .._core.base.maths cimport lowest_bit
from .._core.base.memory cimport Owner
from .._core.base.rng cimport scramble
from .._core.base.sorting cimport Heap
from .._core.bounds.relaxation cimport Relaxation

import numpy as np

cdef double MOST_ENTRIES = 4e5  # cells times jobs, above which times are rounded down
cdef double MARGIN = 1e-9  # of a cost, for the rounding errors in a node's bound


@cython.final
cdef class SharedPath(Relaxation):
    cdef Instance jobs
    cdef int machines, cells
    cdef double cell  # in ticks
    cdef int* length  # by job, in cells. One of length 0 is on no path, and costs its least
    cdef double* costs  # by start * n + job
    cdef double* onward  # by cell: the shortest path from there on

    def __init__(self, Instance jobs not None, int machines, Control control not None):
        cdef int job, start
        cdef double end, latest = jobs.total_duration / machines
        self.jobs, self.machines, self.control, self.n = jobs, machines, control, jobs.n
        latest += np.max(<const double[:jobs.n]>jobs.release).clip(0)  # start, in a list schedule
        self.cell = max(1, ceil(latest * self.n / MOST_ENTRIES))
        self.cells = <int>(latest / self.cell) + 1
        self.length, self.repeats = self.ints(self.n), self.doubles(self.n)
        self.costs = self.doubles(self.cells * self.n)
        self.onward = self.doubles(2 * self.cells + 1)
        self.longest = machines * self.cells + self.n
        for job in range(self.n):
            self.length[job] = <int>min(jobs.p[job] / self.cell, self.cells)
            self.repeats[job] = machines * (self.cells // max(self.length[job], 1) + 1)
            for start in range(self.cells):
                end = max(start * self.cell, jobs.release[job]) + jobs.p[job]
                self.costs[start * self.n + job] = job_cost(jobs, job, end)
                if start < floor(jobs.release[job] / self.cell) or overrun_of(jobs, job, end):
                    self.costs[start * self.n + job] = INFINITY
        control.work += 5 * self.cells * self.n

    cdef inline double least_cost(self, int job) noexcept nogil:
        return job_cost(self.jobs, job, earliest_end(self.jobs, -1, 0, job))

    cdef inline double value(self, const double* multiplier, int start, int job) noexcept nogil:
        return (
            self.costs[start * self.n + job] - multiplier[job]
            + self.onward[start + self.length[job]]
        )

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        cdef double even, odd, length
        cdef int start, job, count = 0
        for start in range(self.cells - 1, -1, -1):
            even = odd = self.onward[start + 1]
            self.onward[start] = INFINITY  # which rules out the jobs of length 0
            for job in range(1, self.n, 2):
                even = min(even, self.value(multiplier, start, job - 1))
                odd = min(odd, self.value(multiplier, start, job))
            self.onward[start] = min(even, odd, self.value(multiplier, start, self.n - 1))
        start = 0
        while start < self.cells:
            job = 0
            while self.onward[start] < self.onward[start + 1] and (
                not self.length[job] or self.value(multiplier, start, job) != self.onward[start]
            ):
                job += 1
            if self.onward[start] < self.onward[start + 1]:
                path[count], count, start = job, count + 1, start + self.length[job] - 1
            start += 1
        for job in range(count, self.machines * count):
            path[job] = path[job - count]
        count, length = self.machines * count, self.machines * self.onward[0]
        for job in range(self.n):
            if not self.length[job]:
                path[count], count = job, count + 1
                length += self.least_cost(job) - multiplier[job]
        path[count] = self.n
        self.control.work += self.cells * self.n
        return length


cdef struct Slot:  # a machine
    double free, before  # when it is free, and was before its last job
    long long last  # or -1


cdef struct Layer:  # the nodes with one number of jobs
    double* cost
    double* bound  # on a whole plan that begins so
    double* patience  # of its jobs
    uint64_t* open  # by node * words: the jobs to come
    Slot* slots  # by node * machines, the first to be free first
    int count


@cython.final
cdef class ListBeam(Owner):
    cdef SharedPath path
    cdef Instance jobs
    cdef int n, words, machines, width
    cdef double* multiplier
    cdef double* patience  # by job: a little, which rises with its due date and breaks ties
    cdef double* regret  # by cell * n + job: the least reduced cost of a start from then on
    cdef Heap children  # with parent * n + job
    cdef Layer old, new
    cdef int* origin  # by depth * width + node: likewise
    cdef int* table  # of the new nodes by hash, or -1
    cdef int mask
    cdef readonly bint overflowed

    def __init__(
        self, SharedPath path not None, const double[::1] multipliers, int width, double bias
    ):
        """`bias` is what a job with the latest due date counts more in the ranking."""
        cdef int job, start, n = path.n
        cdef double least
        self.path, self.jobs, self.n, self.width = path, path.jobs, n, width
        self.words, self.machines, self.mask = (n + 63) // 64, path.machines, 3
        while self.mask < 2 * width:
            self.mask = 2 * self.mask + 1
        self.children, self.table = Heap(width + 1), self.ints(self.mask + 1)
        self.old, self.new = self.make_layer(), self.make_layer()
        self.origin, self.multiplier = self.ints(<size_t>n * width), self.doubles(n)
        self.regret = self.doubles((path.cells + 1) * n)
        self.patience = self.doubles(n)
        for job in range(n):
            self.patience[job] = bias * min(self.jobs.d[job] / (path.cells * path.cell), 1)
            self.multiplier[job] = multipliers[job] if path.length[job] else path.least_cost(job)
        path.shortest(self.multiplier, self.ints(<size_t>path.longest + 1))
        for job in range(n):
            least = self.regret[path.cells * n + job] = INFINITY
            for start in range(path.cells - 1, -1, -1):
                least = min(least, path.value(self.multiplier, start, job) - path.onward[start])
                self.regret[start * n + job] = least

    cdef Layer make_layer(self) except *:
        return Layer(
            self.doubles(self.width), self.doubles(self.width), self.doubles(self.width),
            <uint64_t*>self.reserve(<size_t>self.width * self.words, sizeof(uint64_t)),
            <Slot*>self.reserve(<size_t>self.width * self.machines, sizeof(Slot)), 0,
        )

    cdef inline int cell_of(self, double time) noexcept nogil:
        return <int>min(time / self.path.cell, self.path.cells)

    cdef double bound_of(self, int node) noexcept nogil:
        """Of a new node."""
        cdef const Slot* slots = self.new.slots + node * self.machines
        cdef const double* regret = self.regret + self.cell_of(slots.free) * self.n
        cdef double bound = self.new.cost[node]
        cdef uint64_t bits
        cdef int word, job
        for word in range(self.machines):
            bound += self.path.onward[self.cell_of(slots[word].free)]
        for word in range(self.words):
            bits = self.new.open[node * self.words + word]
            while bits:
                job, bits = 64 * word + lowest_bit(bits), bits & (bits - 1)
                bound += self.multiplier[job] + regret[job]
        return bound

    cdef inline bint goes_before(self, const Slot* slot, int job, double end) noexcept nogil:
        """Whether the job would better come before the machine's last."""
        cdef int last = <int>slot.last
        if last < 0:
            return False
        cdef double own = earliest_end(self.jobs, -1, slot.before, job)
        cdef double other = earliest_end(self.jobs, job, own, last)
        return other <= end and not overrun_of(self.jobs, last, other) and (
            job_cost(self.jobs, job, own) + job_cost(self.jobs, last, other)
            < job_cost(self.jobs, last, slot.free) + job_cost(self.jobs, job, end)
        )

    cdef void expand(self, int node, double most) noexcept nogil:
        cdef const Slot* slot = self.old.slots + node * self.machines
        cdef int start = self.cell_of(slot.free), word, job
        cdef const double* regret = self.regret + start * self.n
        cdef double base = self.old.bound[node] - self.path.onward[start], end, bound
        cdef uint64_t bits
        for word in range(self.words):
            bits = self.old.open[node * self.words + word]
            while bits:
                job, bits = 64 * word + lowest_bit(bits), bits & (bits - 1)
                end = max(slot.free, self.jobs.release[job]) + self.jobs.p[job]
                bound = base + job_cost(self.jobs, job, end) - self.multiplier[job] - regret[job]
                bound += self.path.onward[self.cell_of(end)]
                if bound > most or overrun_of(self.jobs, job, end):
                    continue
                bound += self.old.patience[node] + self.patience[job]
                if self.children.size == self.width and bound >= self.children.entries.key:
                    self.overflowed = True
                elif not self.goes_before(slot, job, end):
                    self.children.push(bound, node * self.n + job)
                    if self.children.size > self.width:
                        self.children.pop()
                        self.overflowed = True

    cdef void admit(self, int child, int* origin, double most) noexcept nogil:
        """Make it a new node, unless it is too dear, or an equal one costs no more."""
        cdef int parent = child // self.n, job = child % self.n, node = self.new.count, place = 1
        cdef const Slot* given = self.old.slots + parent * self.machines
        cdef Slot* slots = self.new.slots + node * self.machines
        cdef uint64_t* open = self.new.open + node * self.words
        cdef double end = earliest_end(self.jobs, -1, given.free, job)
        memcpy(slots, given, self.machines * sizeof(Slot))
        while place < self.machines and given[place].free < end:
            slots[place - 1], place = given[place], place + 1
        slots[place - 1] = Slot(end, given.free, job)
        memcpy(open, self.old.open + parent * self.words, self.words * sizeof(uint64_t))
        open[job // 64] ^= <uint64_t>1 << job % 64
        self.new.cost[node] = self.old.cost[parent] + job_cost(self.jobs, job, end)
        self.new.patience[node] = self.old.patience[parent] + self.patience[job]
        cdef int* entry = self.find(node)
        cdef int twin = entry[0]
        if twin < 0:
            self.new.bound[node] = self.bound_of(node)
            if self.new.bound[node] <= most:
                entry[0], origin[node], self.new.count = node, child, node + 1
        elif self.new.cost[node] < self.new.cost[twin]:
            self.new.bound[twin] += self.new.cost[node] - self.new.cost[twin]
            self.new.cost[twin], origin[twin] = self.new.cost[node], child
            memcpy(self.new.slots + twin * self.machines, slots, self.machines * sizeof(Slot))

    cdef int* find(self, int node) noexcept nogil:
        """The table's entry for the new nodes with these open jobs and these times."""
        cdef const Slot* slots = self.new.slots + node * self.machines
        cdef const uint64_t* open = self.new.open + node * self.words
        cdef uint64_t key = 0
        cdef int index, other
        for index in range(self.words):
            key = scramble(key ^ open[index])
        for index in range(self.machines):
            key = scramble(key ^ <uint64_t>slots[index].free)
        while True:
            other, index = self.table[key & self.mask], 0
            if other < 0:
                return self.table + (key & self.mask)
            while index < self.machines and (
                self.new.slots[other * self.machines + index].free == slots[index].free
            ):
                index += 1
            if index == self.machines and not memcmp(
                open, self.new.open + other * self.words, self.words * sizeof(uint64_t)
            ):
                return self.table + (key & self.mask)
            key += 1

    def run(self, double most):
        """The list of the best plan found that costs at most so much, or None."""
        cdef int depth, node, job
        most += MARGIN * (most + np.abs(<double[:self.n]>self.multiplier).sum())
        for job in range(self.n):
            self.new.open[job // 64] |= <uint64_t>1 << job % 64
        for node in range(self.machines):
            self.new.slots[node] = Slot(0, 0, -1)
        self.new.bound[0], self.new.count = self.bound_of(0), 1
        with nogil:
            for depth in range(self.n):
                self.old, self.new = self.new, self.old
                self.new.count = 0
                for node in range(self.old.count - 1, -1, -1):  # the best first
                    if spend(self.path.control, 100 + 3 * (self.n - depth)):
                        self.expand(node, most)
                memset(self.table, -1, (self.mask + 1) * sizeof(int))
                self.path.control.work += self.children.size * (200 + self.n - depth)
                while self.children.size:
                    self.admit(self.children.pop(), self.origin + depth * self.width, most)
        if not self.new.count:
            return None
        node, order = np.argmin(<double[:self.new.count]>self.new.cost), np.empty(self.n, np.intc)
        for depth in range(self.n - 1, -1, -1):
            node, order[depth] = divmod(self.origin[depth * self.width + node], self.n)
        return order
