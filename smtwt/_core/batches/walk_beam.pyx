"""Plans anew, job by job. The estimate for the rest is that of the relaxation on a rough grid."""

cimport cython

from ..base.control cimport running
from ..base.instance cimport earliest_end
from ..base.job_costs cimport job_cost, rises_from
from ..base.maths cimport geometric
from ..base.rng cimport Random, uniform
from ..base.sequences cimport copy_order
from ..bounds.multipliers cimport Multipliers
from ..bounds.walks cimport Walks
from ..search.memetic cimport Breeder
from .beam cimport Beam, Node
from .prospects cimport Prospects

cdef int STEPS = 8  # of the multipliers, for each plan
cdef double NARROWEST = 300, WIDENING = 1.1  # of the beam, from plan to plan
cdef double CELLS = 14  # for a job
cdef double AHEAD = 2  # jobs at most
cdef double REGRET = 0.3, SPREAD = 1  # the share of what jobs lose by waiting


@cython.final
cdef class WalkBeam(Beam):
    # A node's row lists the jobs that are left, up to a -1.
    cdef Prospects prospects
    cdef double ahead  # cells after its end, at which the jobs that are left are valued

    def __init__(self, Prospects prospects not None):
        super().__init__(prospects.walks.grid.jobs, prospects.walks.control, prospects.n + 1)
        self.prospects = prospects

    cdef void begin(self, int* left) noexcept nogil:
        cdef int job
        for job in range(self.prospects.n + 1):
            left[job] = job if job < self.prospects.n else -1

    cdef void place(self, int* left, int job) noexcept nogil:
        while left[0] != job:
            left += 1
        while left[0] >= 0:
            left[0] = left[1]
            left += 1

    cdef void expand(self, int index, const int* left, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const float* onward
        cdef Node child
        cdef double rewards = 0, place
        cdef int count = 0, cell
        cell = <int>min(node.end * self.prospects.per_cell + self.ahead, self.prospects.cells - 1)
        cdef const float* owed = self.prospects.owed + cell * self.prospects.n
        while left[count] >= 0:
            rewards += owed[left[count]]
            count += 1
        self.control.work += 40 + 8 * count
        while count:
            count -= 1
            child.job = left[count]
            child.end = earliest_end(self.jobs, node.job, node.end, child.job)
            if child.end < rises_from(self.jobs, child.job):
                cell = <int>min(child.end * self.prospects.per_cell, self.prospects.cells - 1)
                cell = self.prospects.best_end[child.job * self.prospects.cells + cell]
                child.end = max(
                    child.end, min(cell / self.prospects.per_cell, rises_from(self.jobs, child.job))
                )
            child.cost = child.value = node.cost + job_cost(self.jobs, child.job, child.end)
            if not last:
                place = min(child.end * self.prospects.per_cell, self.prospects.cells - 1.5)
                cell = <int>place
                onward = self.prospects.onward + (child.job + 1) * self.prospects.cells + cell
                child.value += rewards - owed[child.job]
                child.value += onward[0] + (place - cell) * (onward[1] - onward[0])
            if child.value < self.threshold:
                self.admit(&child, index)


@cython.final
cdef class WalkPlanner(Breeder):
    cdef WalkBeam beam
    cdef Walks walks
    cdef Multipliers multipliers
    cdef double width

    def __init__(self, pricing):
        """The shop must have no rules."""
        pricing.lay(max(1, round(pricing.end / pricing.jobs.n / CELLS)), rough=True)
        self.walks, self.multipliers = Walks(pricing.grid), pricing.multipliers
        self.beam, self.width = WalkBeam(Prospects(self.walks)), NARROWEST
        self.multipliers.restart(self.walks)
        super().__init__(share=0.4, kicks=0.2)

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil:
        cdef Random* rng = &self.beam.control.rng
        cdef int steps = STEPS * (3 if self.width < 1.5 * NARROWEST else 1)
        copy_order(child, one, self.walks.n)
        if not (self.multipliers.advance(self.walks, steps) and running(self.beam.control)):
            return
        self.beam.prospects.reckon(REGRET + SPREAD * uniform(rng))
        self.beam.ahead = AHEAD * CELLS * uniform(rng)
        self.beam.run(child, self.width * geometric(0.25, 4, uniform(rng)))
        self.width = min(self.width * WIDENING, self.beam.widest)
