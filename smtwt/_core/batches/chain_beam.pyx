"""A beam search that interleaves the families' chains.

The remaining cost is estimated by what each family would pay alone, at the time prices. A child
runs a family's next job, or a later one if it may reject those before.
"""

from libc.math cimport INFINITY

from ..base.instance cimport Neighbours, earliest_end, predecessors, window_end
from ..base.job_costs cimport changeover_cost, job_cost, makespan_cost
from ..base.rng cimport scramble
from ..base.sequences cimport copy_order
from .beam cimport Node
from .chains cimport away_at, ready_at


cdef inline bint is_free(ChainBeam beam, const int* next, const Link* link) noexcept nogil:
    """Whether the chains have passed all of the job's predecessors."""
    cdef int arc, other
    cdef Neighbours earlier = predecessors(beam.jobs, link.job)
    for arc in range(earlier.count):
        other = earlier.jobs[arc]
        if beam.chains.link_of[other] >= next[beam.jobs.column[other]]:
            return False
    return True


cdef class ChainBeam(Beam):
    def __init__(self, Chains chains not None):
        super().__init__(chains.jobs, chains.control, chains.families)
        self.chains = chains
        self.waits, self.slopes = self.doubles(self.columns), self.doubles(self.columns)

    cdef void begin(self, int* next) noexcept nogil:
        copy_order(next, self.chains.head, self.columns)

    cdef void place(self, int* next, int job) noexcept nogil:
        next[self.jobs.column[job]] = self.chains.link_of[job] + 1

    cdef void expand(self, int index, const int* next, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const Link* link
        cdef int family, cell
        cdef double now = node.end * self.chains.per_cell + self.lag, place, others, fees = 0
        cdef uint64_t rejected
        self.waiting = self.slope = 0
        for family in range(self.columns):
            link = self.chains.links + next[family]
            place = max(now - link.low, 0)
            cell = <int>min(place, self.chains.band - 2)
            self.slopes[family] = link.away[cell + 1] - link.away[cell]
            self.waits[family] = link.away[cell] + (place - cell) * self.slopes[family]
            self.waiting += self.waits[family]
            self.slope += self.slopes[family]
            fees += link.all_rejected
        if fees < INFINITY:
            fees += makespan_cost(self.jobs, node.job, node.end) if node.job >= 0 else 0
            self.close(index, node.cost + fees)
        for family in range(self.columns):
            link, fees, rejected = self.chains.links + next[family], 0, 0
            others = node.cost + self.waiting - self.waits[family]
            while link.job >= 0:
                self.append(index, next, link, fees, rejected, last)
                if link.rejection == INFINITY:
                    break
                fees, rejected = fees + link.rejection, rejected ^ scramble(link.job)
                link += 1
                self.control.work += 20
                if others + fees + ready_at(self.chains, link, now - self.lag) >= self.threshold:
                    break
        self.control.work += 30 + 14 * self.columns

    cdef inline void append(
        self, int index, const int* next, const Link* link, double fees, uint64_t rejected,
        bint last,
    ) noexcept nogil:
        """The child that runs this link's job, and pays `fees` for those that it passes over."""
        cdef const Node* node = self.nodes + index
        cdef int family = self.jobs.column[link.job], other
        cdef Node child
        child.job, child.key = link.job, rejected
        child.end = earliest_end(self.jobs, node.job, node.end, child.job)
        child.cost = node.cost + fees + job_cost(self.jobs, child.job, child.end)
        child.cost += changeover_cost(self.jobs, node.job, child.job)
        cdef double overrun = child.end - window_end(self.jobs, child.job)
        if overrun > 0:  # it is only penalised, since a descent may repair it later
            child.cost += 10 * self.chains.overrun_rate * (overrun + self.chains.cell)
        cdef double place = child.end * self.chains.per_cell
        child.value = child.cost + ready_at(self.chains, link + 1, place)
        if (  # a quick test, which extrapolates the other families' costs linearly
            child.value + self.waiting - self.waits[family]
            + (self.slope - self.slopes[family]) * (place - node.end * self.chains.per_cell)
            >= self.threshold
        ) or not is_free(self, next, link):
            return
        place += self.lag
        for other in range(self.columns):  # a hot loop: the product avoids a branch
            link = self.chains.links + next[other]
            child.value += away_at(self.chains, link, place) * (other != family)
        self.control.work += 5 + 3 * self.columns
        if last:
            child.value = child.cost + makespan_cost(self.jobs, child.job, child.end)
        if child.value < self.threshold:
            self.admit(&child, index)
