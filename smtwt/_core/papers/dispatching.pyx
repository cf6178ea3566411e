"""Dispatching rules. Each takes O(n log n) time on the plain problem.

With setups or release dates, a rule picks the job of highest priority among those that are ready,
and counts the setup as part of a job's duration. Its order for the plain problem breaks ties.
"""

from libc.math cimport INFINITY

from ..base.control cimport Control, spend
from ..base.instance cimport Instance, earliest_end, setup_time
from ..base.maths cimport logarithm, positive
from ..base.memory cimport Owner
from ..base.sequences cimport identity, reinsert
from ..base.sorting cimport Heap, sort_by

import numpy as np

cdef int COMPARISONS = 100_000_000  # in all; beyond it, each step sees only the next few jobs


cdef class Rule(Owner):
    cdef Instance jobs
    cdef Control control
    cdef double* key
    cdef int* spare
    cdef int* order

    def __init__(self, Instance jobs not None, Control control not None):
        self.jobs, self.control = jobs, control
        self.key = self.doubles(jobs.n)
        self.spare = self.ints(jobs.n)

    cdef void dispatch(self) noexcept nogil:
        pass

    cdef double priority(self, int job, double clock, double setup) noexcept nogil:
        """For a job that needs this setup from `clock` on. By default the plain order decides."""
        return 0

    cdef void dispatch_ready(self) noexcept nogil:
        cdef int* order = self.order
        cdef int n = self.jobs.n, window = max(16, COMPARISONS // n), before = -1
        cdef int position, index, end, job, chosen
        cdef double clock = 0, now, highest, priority, setup
        for position in range(n):
            self.key[order[position]] = position
        if window < n:
            sort_by(order, n, self.jobs.release, self.spare)
        for position in range(n):
            end = min(n, position + window)
            if not spend(self.control, 8 * (end - position)):
                end = position + 1
            now, chosen, highest = clock, -1, -INFINITY
            if self.jobs.has_releases:
                now = INFINITY
                for index in range(position, end):
                    job = order[index]
                    now = min(now, self.jobs.release[job] - setup_time(self.jobs, before, job))
                now = max(now, clock)
            for index in range(position, end):
                job = order[index]
                setup = setup_time(self.jobs, before, job)
                if self.jobs.release[job] - setup > now:
                    continue
                priority = self.priority(job, now, setup)
                if chosen < 0 or priority > highest or (
                    priority == highest and self.key[job] < self.key[order[chosen]]
                ):
                    chosen, highest = index, priority
            reinsert(order, chosen, position)
            clock, before = earliest_end(self.jobs, before, clock, order[position]), order[position]

    cdef void sort(self, int* order, const double* key) noexcept nogil:
        identity(order, self.jobs.n)
        sort_by(order, self.jobs.n, key, self.spare)

    def sequence(self):
        order = np.empty(self.jobs.n, np.intc)
        cdef int[::1] view = order
        if self.jobs.n:
            self.order = &view[0]
            with nogil:
                self.dispatch()
                if self.jobs.has_setups or self.jobs.has_releases:
                    self.dispatch_ready()
        return order


cdef inline double density(Instance jobs, int job, double setup=0) noexcept nogil:
    """Weight per unit of time. A job that takes no time delays nobody, and comes first."""
    return jobs.w[job] / (jobs.p[job] + setup) if jobs.p[job] + setup > 0 else 1e100


cdef inline double log_density(Instance jobs, int job) noexcept nogil:
    return logarithm(density(jobs, job)) if density(jobs, job) > 0 else -INFINITY


cdef class EarliestDueDate(Rule):
    cdef void dispatch(self) noexcept nogil:
        self.sort(self.order, self.jobs.due)


cdef class ShortestTime(Rule):
    cdef void dispatch(self) noexcept nogil:
        self.sort(self.order, self.jobs.p)

    cdef double priority(self, int job, double clock, double setup) noexcept nogil:
        return -(self.jobs.p[job] + setup)


cdef class BiggestWeight(Rule):
    cdef void dispatch(self) noexcept nogil:
        cdef int job
        for job in range(self.jobs.n):
            self.key[job] = -self.jobs.w[job]
        self.sort(self.order, self.key)


cdef class WeightedShortestTime(Rule):
    cdef void dispatch(self) noexcept nogil:
        cdef int job
        for job in range(self.jobs.n):
            self.key[job] = -density(self.jobs, job)
        self.sort(self.order, self.jobs.due)
        sort_by(self.order, self.jobs.n, self.key, self.spare)

    cdef double priority(self, int job, double clock, double setup) noexcept nogil:
        return density(self.jobs, job, setup)


cdef class LookaheadRule(Rule):
    # A rule whose priorities rise as a job's slack, max(0, d - p - now), runs out.
    cdef double lookahead
    cdef int* queue  # the jobs in the order in which time reaches them
    cdef int* done
    cdef Heap overdue  # jobs without slack, whose priority no longer changes

    def __init__(self, Instance jobs, Control control, double lookahead):
        super().__init__(jobs, control)
        self.lookahead = lookahead
        self.queue, self.done = self.ints(jobs.n), self.ints(jobs.n)
        self.overdue = Heap(jobs.n)

    cdef inline double latest_start(self, int job) noexcept nogil:
        return self.jobs.due[job] - self.jobs.p[job]

    cdef inline double slack_scale(self) noexcept nogil:
        return max(self.lookahead * self.jobs.total_duration / self.jobs.n, 1e-100)


cdef class StaticUrgency(LookaheadRule):
    cdef void dispatch(self) noexcept nogil:
        cdef int job
        for job in range(self.jobs.n):
            self.key[job] = (
                positive(self.latest_start(job)) / self.slack_scale() - log_density(self.jobs, job)
            )
        self.sort(self.order, self.key)


cdef class ApparentUrgency(LookaheadRule):
    # The priority's logarithm is log(w / p) - slack / scale. It rises at one pace for all jobs
    # with slack, so their ranking is fixed, and so is that of the jobs without.
    cdef int* ranking
    cdef double* log_densities
    cdef double per_slack, per_setup

    def __init__(self, Instance jobs, Control control, double lookahead, double setup_lookahead):
        super().__init__(jobs, control, lookahead)
        cdef int job
        self.ranking, self.log_densities = self.ints(jobs.n), self.doubles(jobs.n)
        self.per_slack = 1 / self.slack_scale()
        self.per_setup = 1 / (setup_lookahead * (jobs.mean_setup or 1))
        for job in range(jobs.n):
            self.log_densities[job] = log_density(jobs, job)

    cdef double priority(self, int job, double clock, double setup) noexcept nogil:
        return (
            self.log_densities[job] - setup * self.per_setup
            - positive(self.latest_start(job) - clock) * self.per_slack
        )

    cdef void dispatch(self) noexcept nogil:
        cdef int n = self.jobs.n, reached = 0, ranked = 0, position, job
        cdef double clock = 0, scale = self.slack_scale()
        for job in range(n):
            self.key[job] = self.latest_start(job)
        self.sort(self.queue, self.key)
        for job in range(n):
            self.key[job] = self.latest_start(job) / scale - self.log_densities[job]
        self.sort(self.ranking, self.key)

        for position in range(n):
            while reached < n and self.latest_start(self.queue[reached]) <= clock:
                job = self.queue[reached]
                reached += 1
                if not self.done[job]:
                    self.done[job] = True
                    self.overdue.push(self.log_densities[job], job)
            while ranked < n and self.done[self.ranking[ranked]]:
                ranked += 1
            if ranked == n or (
                self.overdue.size
                and self.overdue.entries[0].key >= clock / scale - self.key[self.ranking[ranked]]
            ):
                job = self.overdue.pop()
            else:
                job = self.ranking[ranked]
                self.done[job] = True
            self.order[position] = job
            clock += self.jobs.p[job]


cdef class CostOverTime(LookaheadRule):
    # The priority (w / p) * max(0, 1 - slack / (lookahead * p)) is zero until the slack is short,
    # so only jobs in that last stretch are compared afresh at each step.
    cdef int* by_due_date
    cdef int* pressing

    def __init__(self, Instance jobs, Control control, double lookahead):
        super().__init__(jobs, control, lookahead)
        self.by_due_date, self.pressing = self.ints(jobs.n), self.ints(jobs.n)

    cdef double priority(self, int job, double clock, double setup) noexcept nogil:
        cdef double slack = self.latest_start(job) - clock - setup
        cdef double reach = self.lookahead * (self.jobs.p[job] + setup)
        if slack >= reach and slack > 0:
            return 0
        return density(self.jobs, job, setup) * (1 - slack / reach if slack > 0 else 1)

    cdef void dispatch(self) noexcept nogil:
        cdef int n = self.jobs.n, reached = 0, earliest = 0, count = 0, position, job, kept, index
        cdef int chosen
        cdef double clock = 0, slack, priority, highest
        for job in range(n):
            self.key[job] = self.latest_start(job) - self.lookahead * self.jobs.p[job]
        self.sort(self.queue, self.key)
        self.sort(self.by_due_date, self.jobs.due)

        for position in range(n):
            while reached < n and self.key[self.queue[reached]] <= clock:
                self.pressing[count] = self.queue[reached]
                reached += 1
                count += 1
            chosen, highest, kept = -1, 0, 0
            for index in range(count if spend(self.control, 6 * count) else 0):
                job = self.pressing[index]
                slack = self.latest_start(job) - clock
                if self.done[job]:
                    continue
                if slack <= 0:
                    self.overdue.push(density(self.jobs, job), job)
                    continue
                self.pressing[kept] = job
                kept += 1
                priority = self.priority(job, clock, 0)
                if priority > highest:
                    chosen, highest = job, priority
            count = kept
            if self.overdue.size and self.overdue.entries[0].key > highest:
                chosen = self.overdue.pop()
            while chosen < 0 or self.done[chosen]:  # nothing presses
                chosen = self.by_due_date[earliest]
                earliest += 1
            self.done[chosen] = True
            self.order[position] = chosen
            clock += self.jobs.p[chosen]
