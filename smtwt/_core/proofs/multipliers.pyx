"""Lagrange multipliers for "each job exactly once", improved by deflected subgradient steps.

They are rounded to a power of two so small that every path's length is exact. So a bound needs no
margin, and neither does the test that deletes a node.
"""

from libc.math cimport INFINITY, ceil, fabs, frexp, ldexp, rint
from libc.string cimport memcpy

from ..base.control cimport begin_iteration, offer, running
from ..base.sequences cimport copy_order
from ..bounds.prices cimport Prices

import numpy as np

cdef double BLEND = 0.2


cdef class Multipliers(Owner):
    def __init__(self, Dominance rules not None, Prices prices not None):
        cdef int n = rules.n, index
        self.control, self.model, self.reduction = rules.control, prices.model, prices.reduction
        self.rules, self.n = rules, n
        self.best, self.trial = self.doubles(n + 1), self.doubles(n + 1)
        self.direction, self.misses = self.doubles(n), self.doubles(n)
        self.visits, self.path = self.ints(n + 1), self.ints(<size_t>rules.steps + 2)
        self.order = self.ints(self.model.n)
        copy_order(self.order, self.reduction.order, self.model.n)
        for index in range(n):
            self.best[rules.rank_of[index]] = prices.payment[index]

    @property
    def gap(self):
        return self.control.best_cost - self.reduction.constant - self.bound

    cdef double limit(self, const double* multiplier) noexcept nogil:
        cdef double limit = self.control.best_cost - self.reduction.constant - 1
        cdef int rank
        for rank in range(self.n):
            limit -= multiplier[rank]
        return limit

    cdef bint make_exact(self) noexcept nogil:
        """False if the numbers are too large for that."""
        cdef double density = 0, length = self.rules.steps * self.rules.step, quantum
        cdef int rank, exponent
        for rank in range(self.n):
            density = max(density, (
                fabs(self.trial[rank]) + self.rules.w[rank] * (length + fabs(self.rules.d[rank]))
            ) / self.rules.p[rank])
        frexp(4 * density * length + self.control.best_cost, &exponent)
        quantum = ldexp(1, exponent - 53)
        for rank in range(self.n):
            self.trial[rank] = rint(self.trial[rank] / quantum) * quantum
        return quantum <= 1

    cdef double try_out(self, Graph graph) noexcept nogil:
        """The bound from `trial`. Counts the path's visits, and offers it if it is a sequence."""
        cdef double bound = graph.shortest(self.trial, self.path)
        cdef int* stretch = self.order + self.reduction.first
        cdef int rank, length = 0, once = 0
        if not running(self.control):
            return -INFINITY
        for rank in range(self.n):
            self.visits[rank] = 0
            bound += self.trial[rank]
        while self.path[length] != self.n:
            self.visits[self.path[length]] += 1
            length += 1
        for rank in range(self.n):
            once += self.visits[rank] == 1
            self.misses[rank] = 0.9 * self.misses[rank] + (self.visits[rank] != 1)
        if once == self.n:
            for rank in range(self.n):
                stretch[rank] = self.rules.job_at[self.path[self.n - 1 - rank]]
            offer(self.control, self.order, self.model.evaluate(self.order))
        # The graph holds only sequences better than the best, so that one bounds the bound.
        self.control.raise_bound(min(ceil(bound) + self.reduction.constant, self.control.best_cost))
        return bound

    cdef void step(self) noexcept nogil:
        """Move along a running mean of the subgradients, by Polyak's rule."""
        cdef double norm = 0, latest = 0
        cdef int rank
        for rank in range(self.n):
            self.direction[rank] += BLEND * (1 - self.visits[rank] - self.direction[rank])
            latest += (1.0 - self.visits[rank]) * (1 - self.visits[rank])
            norm += self.direction[rank] * self.direction[rank]
        cdef double gap = self.control.best_cost - self.reduction.constant - self.bound
        cdef double length = BLEND * self.stride * gap / max(norm, 0.02 * latest, 0.01)
        for rank in range(self.n):
            self.trial[rank] += length * self.direction[rank]

    def restart(self, double stride):
        """Get ready for a new graph."""
        cdef int rank
        self.stride, self.failures, self.bound, self.pruned_gap = stride, 0, -INFINITY, INFINITY
        memcpy(self.trial, self.best, self.n * sizeof(double))
        for rank in range(self.n):
            self.direction[rank] = 0

    def improve(self, Graph graph not None, int steps):
        """Take so many steps, and prune on the way. False if the numbers are too large."""
        cdef double bound, gap
        cdef int _step
        with nogil:
            for _step in range(steps):
                if not self.make_exact():
                    with gil:
                        return False
                if not begin_iteration(self.control):
                    break
                bound = self.try_out(graph)
                if not running(self.control):
                    break
                gap = self.control.best_cost - self.reduction.constant - bound
                if bound > self.bound:
                    memcpy(self.best, self.trial, self.n * sizeof(double))
                    self.bound, self.failures = bound, 0
                    self.stride = min(self.stride * 1.1, 2)
                else:
                    self.failures += 1
                    if self.failures % 4 == 0:
                        self.stride *= 0.85
                if gap < 0.85 * self.pruned_gap:
                    graph.prune(self.trial, self.limit(self.trial))
                    self.pruned_gap = gap
                self.step()
        return True

    def settle(self, Graph graph not None):
        """Prune by the best multipliers, and leave the graph's labels as theirs."""
        with nogil:
            memcpy(self.trial, self.best, self.n * sizeof(double))
            if running(self.control):
                self.try_out(graph)
            if running(self.control):
                graph.prune(self.best, self.limit(self.best))
            if running(self.control):
                self.try_out(graph)

    def troublesome(self):
        """For each job by rank, how much it keeps the recent paths from being sequences."""
        wrong_now = np.array(<int[:self.n]>self.visits) != 1
        return np.array(<double[:self.n]>self.misses) + 10 * wrong_now
