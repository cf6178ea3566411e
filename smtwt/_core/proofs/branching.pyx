"""Depth-first branch and bound for small plain problems, whatever their unit of time.

It builds the sequence from the end. A branch is cut if it breaks a rule of dominance.pyx, if the
same jobs were placed before at a strictly lower cost, or if its Lagrangian bound reaches the
incumbent. That bound is the unplaced jobs' least payments, less the price of the time left to them.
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
    MOST = 63  # jobs, so that a set of them fits in one word

MOST_JOBS = MOST


cdef struct Visit:  # an entry of the hash table: a set of unplaced jobs, and what the others cost
    uint64_t jobs
    double cost


@cython.final
cdef class Branching(Owner):
    cdef Dominance rules
    cdef Prices prices
    cdef Control control
    cdef uint64_t[MOST] successors  # by rank: the jobs that must come later
    cdef double[MOST] payment  # by rank: the job's least cost plus the price of the time it takes
    cdef int[MOST] ranks  # by position
    cdef int* order
    cdef Visit* visits
    cdef uint64_t slots
    cdef double work_limit
    cdef double margin  # is taken off the bound, to cover rounding errors

    def __init__(self, Dominance rules not None, Prices prices not None):
        """`rules.find_windows` must have been called."""
        cdef int n = rules.n, i, j
        cdef double length = prices.reduction.length
        self.rules, self.prices, self.control = rules, prices, rules.control
        self.order = self.ints(prices.jobs.n)
        copy_order(self.order, prices.reduction.order, prices.jobs.n)
        self.margin = 1e-12 * prices.jobs.worst_cost
        if prices.tariff.knots:
            for i in range(n):
                self.payment[rules.rank_of[i]] = prices.payment[i]
                self.margin += 1e-10 * (prices.payment[i] + prices.tariff.integral(length))
        for i in range(n):
            for j in range(n):
                self.successors[i] |= <uint64_t>rules.precedes[i * n + j] << j

    def prove(self, double work):
        """Ends the run as optimal, unless that takes more than so much work."""
        cdef int n = self.rules.n, rank
        cdef double payments = 0
        self.slots = <uint64_t>min(max(work / 400, 64), 1e6)
        self.work_limit = self.control.work + work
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
        self, uint64_t unplaced, int count, double time, double cost, double payments
    ) noexcept nogil:
        """Try each unplaced job as the one that ends at `time`. False if the work ran out."""
        cdef int n = self.rules.n, job
        cdef double rest = 0
        if count == 0:
            for job in range(n):
                self.order[self.prices.reduction.first + job] = self.rules.job_at[self.ranks[job]]
            offer(self.control, self.order, cost)
            return True
        if self.prices.tariff.knots:
            rest = max(0, payments - self.prices.tariff.integral(time) - self.margin)
        cdef Visit* visit = self.visits + ((scramble(unplaced) >> 32) * self.slots >> 32)
        self.control.work += 25
        if cost + rest > self.control.best_cost - 1:
            return True
        if visit.jobs == unplaced and visit.cost < cost:
            return True
        visit.jobs, visit.cost = unplaced, cost
        if not spend(self.control, 6 * n) or self.control.work > self.work_limit:
            return False
        for job in range(n - 1, -1, -1):
            if not unplaced >> job & 1:
                continue
            if self.fits(job, unplaced, count, time):
                self.ranks[count - 1] = job
                if not self.explore(
                    unplaced ^ (<uint64_t>1 << job), count - 1, time - self.rules.p[job],
                    cost + cost_at(self.rules, job, time), payments - self.payment[job],
                ):
                    return False
            if self.rules.d[job] >= time:  # it is on time here, so no lower rank need be tried
                break
        return True

    cdef inline bint fits(self, int job, uint64_t unplaced, int count, double time) noexcept nogil:
        cdef const int* after = self.ranks + count
        if self.successors[job] & unplaced:
            return False
        if count == self.rules.n:
            return True
        time += self.rules.p[after[0]]
        return may_follow(self.rules, job, after[0], time, time) and (
            count + 1 == self.rules.n
            or may_run(self.rules, job, after[0], after[1], time + self.rules.p[after[1]])
        )
