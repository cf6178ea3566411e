"""Interleaves the chains. The estimate for the rest is what the families would pay for it."""

cimport cython

from ..base.instance cimport setup_time
from ..base.sequences cimport copy_order
from ..base.shop cimport Task, closing_cost, cost_at, fitted, link_cost
from .beam cimport Node
from .chains cimport Link, away_at, ready_at


cdef inline bint is_free(ChainBeam beam, const int* next, int job) noexcept nogil:
    """Whether its predecessors are done."""
    cdef int arc, other
    for arc in range(beam.shop.first[job], beam.shop.first[job + 1]):
        other = beam.shop.linked[arc]
        if beam.chains.link_of[other] >= next[beam.shop.column[other]]:
            return False
    return True


@cython.final
cdef class ChainBeam(Beam):
    def __init__(self, Chains chains not None):
        super().__init__(chains.shop, chains.control, chains.families)
        self.chains = chains
        self.waits, self.slopes = self.doubles(self.columns), self.doubles(self.columns)

    cdef void begin(self, int* next) noexcept nogil:
        copy_order(next, self.chains.head, self.columns)

    cdef void place(self, int* next, int job) noexcept nogil:
        next[self.shop.column[job]] += 1

    cdef void expand(self, int index, const int* next, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const Link* links = self.chains.links
        cdef const Link* link
        cdef const Task* task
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
            child.job, task = link.job, self.shop.tasks + link.job
            child.end = node.end + setup_time(self.shop, node.job, child.job) + task.p
            child.end = fitted(self.shop, task, max(child.end, task.earliest))
            child.cost = node.cost + cost_at(self.shop, task, child.end)
            child.cost += link_cost(self.shop, node.job, child.job)
            if child.end > task.deadline:  # kept for want of better, for a descent to mend
                place = child.end - task.deadline + self.chains.cell
                child.cost += 10 * self.chains.overrun_rate * place
            place = child.end * self.chains.per_cell
            child.value = child.cost + ready_at(self.chains, link + 1, place)
            place += self.lag
            if (  # the others' waiting, by its present slope
                child.value + waiting - self.waits[family]
                + (slope - self.slopes[family]) * (place - now) >= self.threshold
            ) or not is_free(self, next, child.job):
                continue
            for other in range(self.columns):
                child.value += away_at(self.chains, links + next[other], place) * (other != family)
            self.control.work += 5 + 3 * self.columns
            if last:
                child.value = child.cost + closing_cost(self.shop, child.job, child.end)
            if child.value < self.threshold:
                self.admit(&child, index)
        self.control.work += 30 + 14 * self.columns
