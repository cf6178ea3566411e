"""Descent for earliness around one common due date.

A best sequence is V-shaped: p / earliness weight falls until the due date, and then p / w rises.
So only each job's side is to be chosen. If an early job ends on the due date, two early jobs i and
j cost min(e_i p_j, e_j p_i) together, two late ones min(w_i p_j, w_j p_i), and a late one w p on
its own. That prices a change of side in constant time. Where less than a job's length is left
before the early side, starting at time 0 may be better. It changes the cost by at least
room * (early weight - late weight), and a move that needs this to gain is evaluated in full.
"""

cimport cython

from ..base.control cimport spend
from ..base.sequences cimport copy_order, identity
from ..base.sorting cimport sort_by
from ..evaluators.evaluator cimport Evaluator
from .improver cimport Improver


@cython.final
cdef class VShapeDescent(Improver):
    cdef Improver finish  # finds a job that should straddle the due date out of turn, or None
    cdef int* early_rank  # the jobs in the order of each side
    cdef int* late_rank
    cdef int* is_early
    cdef int* trial
    cdef double* earlier  # by job: what it costs more on the early side than on the late side
    cdef double longest
    cdef double paired, room, imbalance, cost  # `paired` is the cost if a job ends on the due date

    def __init__(self, Evaluator evaluator, Improver finish):
        super().__init__(evaluator)
        cdef int job
        self.finish = finish
        self.early_rank, self.late_rank = self.ints(self.n), self.ints(self.n)
        self.is_early, self.trial = self.ints(self.n), self.ints(self.n + 1)
        self.earlier = self.doubles(self.n)
        for job in range(self.n):
            self.earlier[job] = self.jobs.earliness_weight[job] / max(self.jobs.p[job], 1e-30)
            self.longest = max(self.longest, self.jobs.p[job])
        identity(self.early_rank, self.n)
        sort_by(self.early_rank, self.n, self.earlier, self.trial)
        for job in range(self.n):
            self.earlier[job] = -self.jobs.w[job] / max(self.jobs.p[job], 1e-30)
        identity(self.late_rank, self.n)
        sort_by(self.late_rank, self.n, self.earlier, self.trial)

    cdef double arrange(self) noexcept nogil:
        """Put the sides' sequence in `trial`, and return its cost."""
        cdef int index, count = 0
        for index in range(self.n):
            self.trial[count] = self.early_rank[index]
            count += self.is_early[self.early_rank[index]]
        for index in range(self.n):
            self.trial[count] = self.late_rank[index]
            count += 1 - self.is_early[self.late_rank[index]]
        return self.evaluator.evaluate(self.trial)

    cdef double price_side(self, const int* rank, const double* weight, bint early) noexcept nogil:
        """Add each job's cost on this side to `earlier`. Returns the side's own cost."""
        cdef double ahead = 0, behind = 0, cost = 0, own, sign = 1 if early else -1
        cdef int index, job
        for job in range(self.n):
            behind += weight[job] * (self.is_early[job] == early)
        self.imbalance += sign * behind
        for index in range(self.n):  # outward from the due date
            job = rank[self.n - 1 - index if early else index]
            if self.is_early[job] == early:
                behind -= weight[job]
            own = weight[job] * (ahead + (0 if early else self.jobs.p[job]))
            self.earlier[job] += sign * (own + self.jobs.p[job] * behind)
            if self.is_early[job] == early:
                cost += own
                ahead += self.jobs.p[job]
        if early:
            self.room = max(self.jobs.d[0], 0) - ahead
        return cost

    cdef void price(self) noexcept nogil:
        cdef int job
        self.imbalance = 0
        for job in range(self.n):
            self.earlier[job] = 0
        self.paired = self.price_side(self.early_rank, self.jobs.earliness_weight, True)
        self.paired += self.price_side(self.late_rank, self.jobs.w, False)
        self.control.work += 15 * self.n

    cdef inline bint attempt(self, int to_early, int to_late) noexcept nogil:
        """Change the side of one job, or of two if neither is -1, if that gains."""
        cdef const double* p = self.jobs.p
        cdef const double* w = self.jobs.w
        cdef const double* e = self.jobs.earliness_weight
        cdef double cost = self.paired, room = self.room, imbalance = self.imbalance
        if to_early >= 0:
            cost += self.earlier[to_early]
            room -= p[to_early]
            imbalance += e[to_early] + w[to_early]
        if to_late >= 0:
            cost -= self.earlier[to_late]
            room += p[to_late]
            imbalance -= e[to_late] + w[to_late]
        if to_early >= 0 and to_late >= 0:
            cost -= min(e[to_early] * p[to_late], e[to_late] * p[to_early])
            cost -= min(w[to_early] * p[to_late], w[to_late] * p[to_early])
        cdef double straddling = min(room * imbalance, 0) if room < self.longest else 0
        if room < 0 or cost + straddling >= self.cost or not spend(self.control, 0):
            return False
        self.flip(to_early, to_late)
        if straddling:
            cost = self.arrange()
        if cost >= self.cost:
            self.flip(to_early, to_late)
            return False
        self.cost = cost
        self.price()
        return True

    cdef inline void flip(self, int one, int other) noexcept nogil:
        if one >= 0:
            self.is_early[one] ^= 1
        if other >= 0:
            self.is_early[other] ^= 1

    cdef double descend(self, int* order) noexcept nogil:
        cdef int position, job = 0, other, quiet = 0
        cdef double given = self.evaluator.evaluate(order)
        self.evaluator.time(order, self.n, self.earlier)
        for position in range(self.n):
            self.is_early[order[position]] = self.earlier[position] <= self.jobs.d[0]
        self.price()
        self.cost = self.arrange() if self.room < self.longest else self.paired
        while quiet < self.n and spend(self.control, 20):
            job, quiet = (job + 1) % self.n, quiet + 1
            if self.attempt(-1, job) if self.is_early[job] else self.attempt(job, -1):
                quiet = 0
            elif self.is_early[job]:
                self.control.work += 5 * self.n
                for other in range(self.n):
                    if not self.is_early[other] and self.attempt(other, job):
                        quiet = 0
                        break
        self.cost = self.arrange()
        if self.cost <= given:
            copy_order(order, self.trial, self.n)
        return min(self.cost, given) if self.finish is None else self.finish.descend(order)
