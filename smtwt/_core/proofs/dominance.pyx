"""Dominance rules for the plain problem: precedences and time windows that a proof may assume.

Rank the jobs by due date, then by duration, then by falling weight. Of all optimal sequences, take
the one whose last job has the highest rank, and break ties likewise from back to front. Each rule
forbids only sequences that could be changed, at no extra cost, into one that wins this tie-break.
So that one sequence obeys all the rules at once. With i below j in rank:

- If i is no longer and no lighter than j, it goes first (Emmons), or the two could swap.
- If i completes by j's due date, it goes first, or j could move in behind it. So a job that is on
  time has only lower ranks before it, and the lower ranks after it complete past its due date.
"""

from ..base.control cimport spend
from ..base.instance cimport Instance
from ..base.maths cimport gcd
from ..base.sequences cimport identity
from ..base.sorting cimport sort_by
from ..bounds.multipliers cimport Multipliers
from ..bounds.prices cimport Prices
from ..bounds.reduction cimport Reduction

import numpy as np


cdef class Dominance(Owner):
    def __init__(self, Reduction reduction not None, Control control not None):
        cdef Instance jobs = reduction.jobs
        cdef int n = reduction.count, index, job, key
        cdef const int* open_jobs = reduction.order + reduction.first
        cdef int* ranking = self.ints(n)
        cdef long long divisor = 0
        self.control, self.n = control, n
        self.job_at, self.rank_of = self.ints(n), self.ints(n)
        self.p, self.w, self.d = self.doubles(n + 1), self.doubles(n + 1), self.doubles(n + 1)
        self.earliest, self.latest = self.doubles(n), self.doubles(n)
        self.last_on_time = self.doubles(n)
        identity(ranking, n)
        for key in range(3):  # stable sorts, the least significant key first; `p` holds the keys
            for index in range(n):
                job = open_jobs[index]
                self.p[index] = -jobs.w[job] if key == 0 else (jobs.p if key == 1 else jobs.d)[job]
            sort_by(ranking, n, self.p, self.job_at)
        for index in range(n):
            job = self.job_at[index] = open_jobs[ranking[index]]
            self.rank_of[ranking[index]] = index
            self.p[index], self.w[index], self.d[index] = jobs.p[job], jobs.w[job], jobs.d[job]
            divisor = gcd(divisor, <long long>jobs.p[job])
        self.reduction, self.divisor = reduction, max(divisor, 1)

    def durations(self):
        return np.array(<double[:self.n]>self.p)

    def precedences(self):
        """At [i, j]: whether rank i must come before rank j. Call `find_windows` first."""
        return np.array(<unsigned char[:self.n, :self.n]>self.precedes).view(bool)

    def multipliers(self, Prices prices not None):
        """Lagrange multipliers to start from: each job's least payment under the time prices."""
        cdef double[::1] payments = np.empty(self.n)
        cdef int index
        for index in range(self.n):
            payments[self.rank_of[index]] = prices.payment[index]
        jobs = np.array(<int[:self.n]>self.job_at)
        multipliers = Multipliers(
            prices.evaluator, jobs, np.array(<int[:prices.jobs.n]>self.reduction.order),
            self.reduction.first, self.reduction.constant,
        )
        multipliers.set_values(payments)
        multipliers.set_metric(self.durations(), self.control.best_order())
        return multipliers

    def find_windows(self):
        """Derive precedences and completion windows from the two rules, until nothing changes."""
        cdef int n = self.n, i, j
        cdef double length = self.reduction.length, so_far = 0, longest = 0
        cdef bint changed = True
        if self.precedes != NULL:
            return
        self.precedes = <unsigned char*>self.reserve(<size_t>n * n, 1)
        with nogil:
            for j in range(n):
                self.earliest[j], self.latest[j] = self.p[j], length
            while changed and spend(self.control, 0):
                changed = False
                for j in range(n):
                    if not spend(self.control, 4 * j):
                        continue
                    for i in range(j):
                        if not self.precedes[<size_t>i * n + j] and (
                            (self.p[i] <= self.p[j] and self.w[i] >= self.w[j])
                            or self.latest[i] <= self.d[j]
                        ):
                            self.precedes[<size_t>i * n + j] = changed = True
                            self.earliest[j] += self.p[i]
                            self.latest[i] -= self.p[j]
            for j in range(n):
                so_far += self.p[j]
                longest = max(longest, self.p[j])
                self.last_on_time[j] = min(so_far, self.d[j])
                self.earliest[j] = max(self.earliest[j], so_far - (length - self.d[j]) - longest)
