"""Iterated local search: kick a local optimum, descend, and go back to the incumbent if that fails.

It also holds `Rounds`, the base class of the searches that can take turns with a proof.
"""

from libc.math cimport INFINITY

from ..base.control cimport begin_iteration, offer
from ..base.sequences cimport copy_order
from ..descents.improver cimport Improver

cdef int PATIENCE = 2  # rounds in a row that may end above the anchor: enough to cross a ridge


cdef class Rounds(Owner):
    def __init__(self, Control control not None):
        self.control = control

    cdef void round(self) noexcept nogil:
        pass

    cdef void pause(self) noexcept nogil:
        pass

    def advance(self, double rounds=INFINITY, double work=INFINITY):
        """Go on for so many rounds or so much work, unless the run ends first."""
        work += self.control.work
        with nogil:
            while rounds > 0 and self.control.work < work and begin_iteration(self.control):
                self.round()
                rounds -= 1
            self.pause()


cdef class IteratedSearch(Rounds):
    cdef Improver improver
    cdef int* current
    cdef int* anchor  # the latest of this search's cheapest local optima
    cdef double anchor_cost
    cdef int failures  # rounds since `current` was the anchor

    def __init__(self, Improver improver not None):
        super().__init__(improver.control)
        self.improver, self.anchor_cost = improver, INFINITY
        self.current, self.anchor = self.ints(improver.n), self.ints(improver.n)

    cdef void round(self) noexcept nogil:
        cdef int n = self.improver.n
        if self.control.best_cost < self.anchor_cost:
            copy_order(self.current, self.control.best, n)
        elif n > 1:
            self.improver.kick(self.current)
        self.improver.cutoff = self.anchor_cost
        cdef double cost = self.improver.descend(self.current)
        offer(self.control, self.current, cost)
        self.failures += 1
        if cost <= self.anchor_cost:
            copy_order(self.anchor, self.current, n)
            self.anchor_cost, self.failures = cost, 0
        elif self.failures >= PATIENCE:
            copy_order(self.current, self.anchor, n)
            self.failures = 0
