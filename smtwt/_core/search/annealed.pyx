"""Iterated local search that accepts worse local optima by the rule of simulated annealing.

No temperature suits every problem, so it adapts to a target for the share of worse optima that are
accepted. That share falls in the course of a cycle. Each cycle begins at the incumbent and is
longer than the last, unless the end of the run is in sight: then it takes all that is left.
"""

from libc.math cimport INFINITY, log

from ..base.control cimport offer
from ..base.maths cimport geometric
from ..base.rng cimport uniform
from ..base.sequences cimport copy_order
from ..descents.improver cimport Improver
from .iterated cimport Rounds

cdef double HOT = 0.2  # the share that is accepted as a cycle begins
cdef double COOLING = 0.1  # the factor by which it falls until the cycle ends
cdef double AMPLE = 30  # rounds for each job, below which a cycle begins cooler in proportion
cdef double STEP = 0.1  # the share by which one round changes the temperature
cdef double FIRST_CYCLE = 2e9  # work: about two seconds
cdef double GROWTH = 3  # of the cycles
cdef int REVIEW = 64  # rounds between two looks at the clock


cdef class AnnealedSearch(Rounds):
    cdef Improver improver
    cdef int* current
    cdef int* trial
    cdef double cost  # of `current`
    cdef double known_cost  # of the incumbent that this search last saw
    cdef double temperature, acceptance
    cdef double cycle_start, cycle_length  # in work
    cdef long long rounds  # in this cycle

    def __init__(self, Improver improver not None):
        super().__init__(improver.control)
        self.improver, self.known_cost = improver, INFINITY
        self.current, self.trial = self.ints(improver.n), self.ints(improver.n)
        self.cycle_start, self.cycle_length = self.control.work, FIRST_CYCLE

    cdef void review(self) noexcept nogil:
        """Set the target for the acceptance, by how far the cycle has come."""
        cdef double done = self.control.work - self.cycle_start + 1
        cdef double length = done + self.control.remaining()
        if length > GROWTH * self.cycle_length:
            length = self.cycle_length
        if done > length:
            self.cycle_start, self.cycle_length = self.control.work, GROWTH * self.cycle_length
            self.known_cost, self.rounds = INFINITY, 0
            return
        cdef double expected_rounds = self.rounds * length / done
        self.acceptance = HOT * min(1, expected_rounds / (AMPLE * self.improver.n))
        self.acceptance *= geometric(1, COOLING, done / length)

    cdef void round(self) noexcept nogil:
        cdef double limit = INFINITY
        self.rounds += 1
        if self.rounds % REVIEW == 0:
            self.review()
        if self.control.best_cost < self.known_cost:
            copy_order(self.trial, self.control.best, self.improver.n)
        else:
            copy_order(self.trial, self.current, self.improver.n)
            self.improver.kick(self.trial)
            limit = self.cost - self.temperature * log(1 - uniform(&self.control.rng))
        self.improver.cutoff = limit
        cdef double cost = self.improver.descend(self.trial)
        offer(self.control, self.trial, cost)
        self.known_cost = self.control.best_cost
        if cost > self.cost and limit < INFINITY:
            self.temperature = max(1, self.temperature)
            self.temperature *= 1 + STEP * (self.acceptance - (cost <= limit))
        if cost <= limit:
            self.current, self.trial, self.cost = self.trial, self.current, cost
