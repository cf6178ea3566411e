"""A beam search over all jobs, which makes children for the memetic search.

The remaining cost is estimated by the time-indexed Lagrangian relaxation, on a rough grid.
"""

cimport cython
from libc.math cimport INFINITY

from ..base.control cimport running
from ..base.instance cimport Neighbours, earliest_end, successors, window_end
from ..base.job_costs cimport changeover_cost, job_cost, makespan_cost, rises_from
from ..base.maths cimport geometric
from ..base.rng cimport Random, uniform
from ..base.sequences cimport copy_order
from ..bounds.multipliers cimport Multipliers
from ..bounds.time_indexed cimport TimeIndexed
from ..search.memetic cimport Breeder
from .beam cimport Beam, Node
from .prospects cimport Prospects

import numpy as np

cdef int BUNDLE_STEPS = 8  # before each beam; few, since the multipliers carry over
cdef double FIRST_WIDTH = 300  # nodes; narrow, so that the first children come quickly
cdef double WIDENING = 1.1  # factor from beam to beam, so that longer runs search wider
cdef double CELLS_PER_JOB = 14  # a finer grid estimates better, but makes each pass slower
cdef double MOST_AHEAD = 2  # in jobs; each beam draws its `ahead` below this, for variety
cdef double LEAST_REGRET = 0.3  # share of the regret that counts (see prospects.pxd)
cdef double REGRET_RANGE = 1  # each beam adds a random share up to this, for variety


@cython.final
cdef class RelaxationBeam(Beam):
    # A node's row lists the remaining jobs by deadline, and ends in a -1.
    cdef Prospects prospects
    cdef double ahead  # the remaining jobs are valued this many cells after a node's end
    cdef const int[::1] by_deadline
    cdef double overrun_price
    cdef double* latest  # by place in the row: the job's last end that keeps all the deadlines
    cdef int* blocked  # by job: whether one of its predecessors is still unscheduled

    def __init__(self, Prospects prospects not None):
        cdef TimeIndexed relaxation = prospects.relaxation
        super().__init__(relaxation.grid.jobs, relaxation.control, prospects.n + 1)
        self.prospects = prospects
        self.by_deadline = np.argsort(self.jobs.windows()[1], kind="stable").astype(np.intc)
        self.overrun_price = 1 + self.jobs.total_weight * self.jobs.clock_pace
        self.latest, self.blocked = self.doubles(prospects.n + 1), self.ints(prospects.n)

    cdef void begin(self, int* left) noexcept nogil:
        copy_order(left, &self.by_deadline[0], self.prospects.n)
        left[self.prospects.n] = -1

    cdef void block_successors(self, const int* left, int count) noexcept nogil:
        cdef Neighbours later
        cdef int place, index
        for place in range(count):
            later = successors(self.jobs, left[place])
            for index in range(later.count):
                self.blocked[later.jobs[index]] = True
        self.control.work += 2 * count

    cdef int leave_room(self, const int* left, int count) noexcept nogil:
        """Fill `latest`, assuming that the other jobs follow by deadline (Jackson's rule).

        Returns how many have deadlines. The entry after theirs holds for all the rest.
        """
        cdef double busy = 0, room = INFINITY, length
        cdef int place, job, urgent = 0
        while urgent < count and window_end(self.jobs, left[urgent]) < INFINITY:
            job, self.latest[urgent] = left[urgent], room
            busy += self.jobs.p[job] + self.jobs.least_setup[job]
            room = min(room, window_end(self.jobs, job) - busy)
            urgent += 1
        self.latest[urgent], room = room, INFINITY
        for place in range(urgent - 1, -1, -1):
            job = left[place]
            length = self.jobs.p[job] + self.jobs.least_setup[job]
            room = min(room, window_end(self.jobs, job) - busy)
            self.latest[place] = min(self.latest[place], room + length, window_end(self.jobs, job))
            busy -= length
        self.control.work += 8 * urgent
        return urgent

    cdef void place(self, int* left, const Node* child) noexcept nogil:
        cdef int job = child.job
        while left[0] != job:
            left += 1
        while left[0] >= 0:
            left[0] = left[1]
            left += 1

    cdef void expand(self, int index, const int* left, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const float* onward
        cdef Node child
        cdef double rewards = 0, place, latest
        cdef int count = 0, cell
        cell = <int>min(node.end * self.prospects.per_cell + self.ahead, self.prospects.cells - 1)
        cdef const float* owed = self.prospects.owed + cell * self.prospects.n
        while left[count] >= 0:
            rewards += owed[left[count]]
            count += 1
        self.control.work += 40 + 8 * count
        cdef int urgent = self.leave_room(left, count)
        if self.jobs.arcs:
            self.block_successors(left, count)
        while count:
            count -= 1
            child.job = left[count]
            if self.blocked[child.job]:
                self.blocked[child.job] = False
                continue
            child.end = earliest_end(self.jobs, node.job, node.end, child.job)
            latest = self.latest[min(count, urgent)]
            child.cost = node.cost + self.overrun_price * max(child.end - latest, 0)
            if child.end < rises_from(self.jobs, child.job):
                cell = <int>min(child.end * self.prospects.per_cell, self.prospects.cells - 1)
                cell = self.prospects.best_end[child.job * self.prospects.cells + cell]
                latest = min(latest, rises_from(self.jobs, child.job))
                child.end = max(child.end, min(cell / self.prospects.per_cell, latest))
            child.cost += job_cost(self.jobs, child.job, child.end)
            if self.jobs.has_changeover_costs:
                child.cost += changeover_cost(self.jobs, node.job, child.job)
            child.value = child.cost
            if last:
                child.value += makespan_cost(self.jobs, child.job, child.end)
            else:
                place = min(child.end * self.prospects.per_cell, self.prospects.cells - 1.5)
                cell = <int>place
                onward = self.prospects.onward + child.job * self.prospects.cells + cell
                child.value += rewards - owed[child.job]
                child.value += onward[0] + (place - cell) * (onward[1] - onward[0])
            if child.value < self.threshold:
                child.key = 0
                child.last = child.job
                self.admit(&child, index)


@cython.final
cdef class RelaxationPlanner(Breeder):
    cdef RelaxationBeam beam
    cdef TimeIndexed relaxation
    cdef Multipliers multipliers
    cdef double width

    def __init__(self, pricing):
        pricing.lay(max(1, round(pricing.end / pricing.jobs.n / CELLS_PER_JOB)), rough=True)
        self.relaxation, self.multipliers = TimeIndexed(pricing.grid), pricing.multipliers
        self.beam, self.width = RelaxationBeam(Prospects(self.relaxation)), FIRST_WIDTH
        self.multipliers.restart(self.relaxation)
        super().__init__(share=0.4, kicks=0.2)

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil:
        cdef Random* rng = &self.beam.control.rng
        cdef int steps = BUNDLE_STEPS * (3 if self.width < 1.5 * FIRST_WIDTH else 1)
        copy_order(child, one, self.relaxation.n)
        if not (self.multipliers.advance(self.relaxation, steps) and running(self.beam.control)):
            return
        self.beam.prospects.update(LEAST_REGRET + REGRET_RANGE * uniform(rng))
        self.beam.ahead = MOST_AHEAD * CELLS_PER_JOB * uniform(rng)
        self.beam.run(child, self.width * geometric(0.25, 4, uniform(rng)))
        self.width = min(self.width * WIDENING, self.beam.widest)
