"""Proves small plain problems in microseconds, whatever the unit of time, by branch and bound.

It builds a sequence from the end. A branch ends where it breaks a rule of dominance.pyx, where the
same jobs have been placed at a strictly lower cost, or where the prices show that it cannot win:
the open jobs pay at least their least payments, less the price of the time that is left.
"""

cimport cython
from libc.stdint cimport uint64_t

from ..base.control cimport Control, offer, spend
from ..base.memory cimport Owner
from ..base.rng cimport scramble
from ..base.sequences cimport copy_order
from ..bounds.prices cimport Prices
from .dominance cimport Dominance, cost_at, may_follow, may_run

cdef enum:
    MOST = 63

MOST_JOBS = MOST


cdef struct Visit:
    uint64_t jobs
    double cost


@cython.final
cdef class Branching(Owner):
    cdef Dominance rules
    cdef Prices prices
    cdef Control control
    cdef uint64_t[MOST] successors
    cdef double[MOST] payment
    cdef int[MOST] ranks  # by position
    cdef int* order
    cdef Visit* visits
    cdef uint64_t slots
    cdef double end, margin

    def __init__(self, Dominance rules not None, Prices prices not None):
        """The rules must have found their windows."""
        cdef int n = rules.n, i, j
        cdef double length = prices.reduction.length
        self.rules, self.prices, self.control = rules, prices, rules.control
        self.order = self.ints(prices.jobs.n)
        copy_order(self.order, prices.reduction.order, prices.jobs.n)
        self.margin = 1e-12 * prices.jobs.worst_cost
        for i in range(n if prices.tariff.knots else 0):
            self.payment[rules.rank_of[i]] = prices.payment[i]
            self.margin += 1e-10 * (prices.payment[i] + prices.tariff.integral(length))
        for i in range(n):
            for j in range(n):
                self.successors[i] |= <uint64_t>rules.precedes[i * n + j] << j

    def prove(self, double work):
        """Ends the run as optimal, unless that takes more than so much work."""
        cdef int n = self.rules.n, rank
        cdef double payments = 0
        self.slots, self.end = <uint64_t>min(max(work / 400, 64), 1e6), self.control.work + work
        self.visits = <Visit*>self.reserve(self.slots, sizeof(Visit))
        with nogil:
            for rank in range(n):
                payments += self.payment[rank]
            if self.explore(
                (<uint64_t>1 << n) - 1, n, self.prices.reduction.length,
                self.prices.reduction.constant, payments,
            ):
                self.control.raise_bound(self.control.best_cost)

    cdef bint explore(
        self, uint64_t waiting, int count, double time, double cost, double payments
    ) noexcept nogil:
        """Try each waiting job last. False if that was cut short."""
        cdef int n = self.rules.n, job
        cdef double rest = 0
        if count == 0:
            for job in range(n):
                self.order[self.prices.reduction.first + job] = self.rules.job_at[self.ranks[job]]
            offer(self.control, self.order, cost)
            return True
        if self.prices.tariff.knots:
            rest = max(0, payments - self.prices.tariff.integral(time) - self.margin)
        cdef Visit* visit = self.visits + ((scramble(waiting) >> 32) * self.slots >> 32)
        self.control.work += 25
        if cost + rest > self.control.best_cost - 1:
            return True
        if visit.jobs == waiting and visit.cost < cost:
            return True
        visit.jobs, visit.cost = waiting, cost
        if not spend(self.control, 6 * n) or self.control.work > self.end:
            return False
        for job in range(n - 1, -1, -1):
            if not waiting >> job & 1:
                continue
            if self.fits(job, waiting, count, time):
                self.ranks[count - 1] = job
                if not self.explore(
                    waiting ^ (<uint64_t>1 << job), count - 1, time - self.rules.p[job],
                    cost + cost_at(self.rules, job, time), payments - self.payment[job],
                ):
                    return False
            if self.rules.d[job] >= time:  # the highest rank is free here, and so belongs here
                break
        return True

    cdef inline bint fits(self, int job, uint64_t waiting, int count, double time) noexcept nogil:
        cdef const int* after = self.ranks + count
        if self.successors[job] & waiting:
            return False
        if count == self.rules.n:
            return True
        time += self.rules.p[after[0]]
        return may_follow(self.rules, job, after[0], time, time) and (
            count + 1 == self.rules.n
            or may_run(self.rules, job, after[0], after[1], time + self.rules.p[after[1]])
        )
