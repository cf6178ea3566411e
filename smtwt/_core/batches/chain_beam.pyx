"""A beam search that interleaves the families' chains.

The remaining cost is estimated by what each family would pay alone, at the time prices.
"""

cimport cython

from ..base.instance cimport Neighbours, earliest_end, predecessors, window_end
from ..base.job_costs cimport changeover_cost, job_cost, makespan_cost
from ..base.sequences cimport copy_order
from .beam cimport Node
from .chains cimport Link, away_at, ready_at


cdef inline bint is_free(ChainBeam beam, const int* next, int job) noexcept nogil:
    """Whether all of the job's predecessors are scheduled."""
    cdef int arc, other
    cdef Neighbours earlier = predecessors(beam.jobs, job)
    for arc in range(earlier.count):
        other = earlier.jobs[arc]
        if beam.chains.link_of[other] >= next[beam.jobs.column[other]]:
            return False
    return True


@cython.final
cdef class ChainBeam(Beam):
    def __init__(self, Chains chains not None):
        super().__init__(chains.jobs, chains.control, chains.families)
        self.chains = chains
        self.waits, self.slopes = self.doubles(self.columns), self.doubles(self.columns)

    cdef void begin(self, int* next) noexcept nogil:
        copy_order(next, self.chains.head, self.columns)

    cdef void place(self, int* next, int job) noexcept nogil:
        next[self.jobs.column[job]] += 1

    cdef void expand(self, int index, const int* next, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const Link* links = self.chains.links
        cdef const Link* link
        cdef Node child
        cdef int family, other, cell
        cdef double now = node.end * self.chains.per_cell + self.lag, waiting = 0, slope = 0, place
        for family in range(self.columns):
            link = links + next[family]
            place = max(now - link.low, 0)
            cell = <int>min(place, self.chains.band - 2)
            self.slopes[family] = link.away[cell + 1] - link.away[cell]
            self.waits[family] = link.away[cell] + (place - cell) * self.slopes[family]
            waiting, slope = waiting + self.waits[family], slope + self.slopes[family]
        for family in range(self.columns):
            link = links + next[family]
            if link.job < 0:
                continue
            child.job = link.job
            child.end = earliest_end(self.jobs, node.job, node.end, child.job)
            child.cost = node.cost + job_cost(self.jobs, child.job, child.end)
            child.cost += changeover_cost(self.jobs, node.job, child.job)
            if child.end > window_end(self.jobs, child.job):
                # A missed deadline is only penalised, since a descent may repair it later.
                place = child.end - window_end(self.jobs, child.job) + self.chains.cell
                child.cost += 10 * self.chains.overrun_rate * place
            place = child.end * self.chains.per_cell
            child.value = child.cost + ready_at(self.chains, link + 1, place)
            place += self.lag
            if (  # a quick test, which extrapolates the other families' costs linearly
                child.value + waiting - self.waits[family]
                + (slope - self.slopes[family]) * (place - now) >= self.threshold
            ) or not is_free(self, next, child.job):
                continue
            for other in range(self.columns):  # a hot loop: the product avoids a branch
                child.value += away_at(self.chains, links + next[other], place) * (other != family)
            self.control.work += 5 + 3 * self.columns
            if last:
                child.value = child.cost + makespan_cost(self.jobs, child.job, child.end)
            if child.value < self.threshold:
                self.admit(&child, index)
        self.control.work += 30 + 14 * self.columns
