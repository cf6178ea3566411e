"""Builds the time grid of the time-indexed relaxation. time_grid.pxd describes it."""

cimport cython
from libc.math cimport ceil, frexp, ldexp

from ..base.control cimport Control, spend
from ..base.instance cimport (
    Neighbours, is_non_preemptive, must_run, predecessors, running_count, setup_time, successors
)
from ..base.job_costs cimport changeover_cost, rises_from

import numpy as np

from ..evaluators.evaluator import Evaluator
from .extent import kinds_of, last_ends

cdef double MOST_STORED_BYTES = 5e7  # for the table of job costs; a larger grid recomputes them


@cython.final
cdef class TimeGrid(Relaxation):
    def __init__(
        self, Instance jobs not None, Control control not None, double cell, double rough_end=0,
        double memory=INFINITY, bint pausing=False,
    ):
        """If `rough_end` is given, time ends there and lengths are rounded to the nearest cell.

        `pausing` lets each job pause over a break. If the run stops meanwhile, the grid is invalid.
        """
        cdef int job, exponent
        self.jobs, self.control, self.n, self.cell = jobs, control, jobs.n, cell
        self.rough, self.ceiling = rough_end > 0, min(control.best_cost, jobs.big_m) - 1
        self.pausing = pausing or cell > 1
        kinds = kinds_of(jobs)
        weights = np.array(<const double[:jobs.n]>jobs.w)
        order = np.lexsort((-weights, jobs.durations(), jobs.due_dates(), kinds))
        self.kinds = kinds.max() + 1
        self.items = <Item*>self.reserve(self.n, sizeof(Item))
        self.groups = <Kind*>self.reserve(self.kinds, sizeof(Kind))
        self.job_at, self.number_of = self.ints(self.n), self.ints(self.n)
        for job in range(self.n):
            self.job_at[job], self.items[job].kind = order[job], kinds[order[job]]
            self.number_of[self.job_at[job]] = job
            self.items[job].job = self.job_at[job]
            self.groups[self.items[job].kind].end = job + 1
        for job in range(1, self.kinds):
            self.groups[job].first = self.groups[job - 1].end
        gaps, openings = self._measure(last_ends(jobs, self.ceiling, ceil(rough_end))[order])
        self._relate(openings)
        self._find_depths()
        frexp(self.ceiling * self.n / 2.0**42, &exponent)
        self.unit = ldexp(1, max(exponent, 0))
        self._list_changes(gaps)
        self._store_costs(min(memory, MOST_STORED_BYTES))
        self.aim = floor(self.ceiling / self.unit)
        if self.rough:
            self._aim_at_incumbent(gaps, openings)
        control.work += 300_000 + 30 * self.n * self.n

    def _measure(self, const double[::1] ends):
        """Set lengths and windows. Returns the gaps between classes, and those from the start."""
        cdef double[:, ::1] view = np.empty((self.kinds + 1, self.kinds))
        cdef double half = 0.5 if self.rough else 0
        cdef double beyond, never = 4 * (self.jobs.horizon + self.cell)
        cdef int job, one, other, arc
        cdef Neighbours linked
        cdef Item* item
        for one in range(-1, self.kinds):
            for other in range(self.kinds):
                job = self.job_at[self.groups[other].first]
                view[one + 1, other] = setup_time(
                    self.jobs, self.job_at[self.groups[one].first] if one >= 0 else -1, job
                )
        for job in range(self.n):  # a job alone in its class follows neither itself nor a successor
            one = self.items[self.number_of[job]].kind
            if is_single(self.groups + one):
                view[one + 1, one] = never
                linked = successors(self.jobs, job)
                for arc in range(linked.count):
                    other = self.items[self.number_of[linked.jobs[arc]]].kind
                    if is_single(self.groups + other):
                        view[other + 1, one] = never
        setups = np.asarray(view)
        least = setups[1:].min(axis=0)
        least = np.where(least > np.max(ends), setups[0], least).clip(0, max(np.max(ends), 0))
        self.cells = <int>max(floor(np.max(ends) / self.cell + half), 0) + 1
        beyond = self.cells
        for job in range(self.n):
            item = self.items + job
            item.length = <int>min(
                (self.jobs.p[item.job] + least[item.kind]) / self.cell + half, 2 * beyond
            )
            if self.rough and self.jobs.p[item.job] + least[item.kind] > 0:
                item.length = max(item.length, 1)
            item.low = <int>min(window_start(self.jobs, item.job) / self.cell + half, beyond)
            item.high = <int>max(floor(ends[job] / self.cell + half), -1)
        for one in range(self.kinds):  # a job alone in its class is rounded together with its setup
            item = self.items + self.groups[one].first
            if is_single(self.groups + one):
                least[one] = item.length * self.cell - self.jobs.p[item.job]
        gaps = np.floor((setups - least) / self.cell + half).clip(None, beyond).astype(np.intc)
        gaps[1:] = gaps[1:].clip(0)
        return gaps[1:], gaps[0]

    def _relate(self, const int[::1] openings):
        """Find the precedences, and narrow the windows by them.

        `known[a, b]`: if both run, a comes first. `needed[a, b]`: if b runs, a has run before it.
        """
        cdef int n = self.n, job, arc
        cdef Neighbours linked
        cdef Item* item
        low, high, length, instant, kinds = self._columns()
        known = low + length[:, None] > high[:, None]  # the other cannot come first
        np.fill_diagonal(known, False)
        required = np.array([must_run(self.jobs, job) for job in self.job_at[:n]], bool)
        needed = known & required[:, None] if self.jobs.has_optional else known
        for job in range(n):
            linked = predecessors(self.jobs, job)
            for arc in range(linked.count):
                needed[self.number_of[linked.jobs[arc]], self.number_of[job]] = True
        known |= needed
        parted = np.zeros_like(known)
        for table in known, parted:
            for job in np.flatnonzero(known.any(axis=0) & needed.any(axis=1)):
                if spend(self.control, 5000 + n * n // 20):
                    table[known[:, job]] |= needed[job]
        needed |= known & required[:, None]
        unlike = (instant != instant[:, None]) & (self.jobs.makespan.break_slope > 0)
        self.before, self.pairs = known, <unsigned char*>self.reserve(<size_t>n * n, 1)
        np.asarray(<unsigned char[:n, :n]>self.pairs)[:] = np.where(
            known.T | parted | np.eye(n, dtype=bool), APART, np.where(known | unlike, FIXED, FREE)
        )
        first = np.maximum(low, np.asarray(openings)[kinds] + length)
        origin = (first - length).min()
        low = np.maximum(low, origin + length + (needed * length[:, None]).sum(axis=0))
        high = np.minimum(high, self.cells - 1 - (known * (length * required)).sum(axis=1))
        follows, leads = needed.any(axis=0), (known & required).any(axis=1)
        self.least_end = min(
            max(origin + length[required].sum(), low[required].max(initial=0)), self.cells
        )
        for job in range(n):
            item = self.items + job
            item.low, item.high = min(low[job], self.cells), max(high[job], -1)
            item.first = self.cells if follows[job] else max(item.low, first[job])
            item.closes = not leads[job]

    def _columns(self):
        cdef long long[:, ::1] view = np.empty((5, self.n), np.longlong)
        cdef int job
        for job in range(self.n):
            view[0, job], view[1, job] = self.items[job].low, self.items[job].high
            view[2, job], view[3, job] = self.items[job].length, self.jobs.p[self.job_at[job]] == 0
            view[4, job] = self.items[job].kind
        return np.asarray(view)

    def _find_depths(self):
        """Count each cell's jobs of length 0, and from that bound the jobs on a path."""
        cdef int job, cell, shortest = self.cells
        cdef const Item* item
        self.depth = self.ints(self.cells + 1)
        for job in range(self.n):
            item = self.items + job
            shortest = min(shortest, item.length)
            if item.length == 0 and item.low <= item.high:
                self.depth[item.low] += 1
                self.depth[item.high + 1] -= 1
                self.groups[item.kind].instant = True
        self.longest = self.cells // max(shortest, 1) + 1
        for cell in range(self.cells):
            self.depth[cell + 1] += self.depth[cell]
            self.deepest = max(self.deepest, self.depth[cell])
            self.longest += self.depth[cell]
        self.repeats = self.doubles(self.n)
        for job in range(self.n):
            item = self.items + job
            self.repeats[job] = self.cells // item.length + 1 if item.length else self.longest

    def _list_changes(self, const int[:, ::1] gaps):
        """List each class's possible changeovers, by rising gap."""
        cdef int one, other, job, index, widest = 0
        cdef const int[::1] by_gap
        cdef double[::1] costs = np.empty(self.kinds)
        cdef Kind* kind
        cdef Change* change
        for one in range(self.kinds):
            kind, job = self.groups + one, self.job_at[self.groups[one].first]
            kind.opening_fee = self._changeover_cost(-1, job)
            kind.stay = Change(one, gaps[one, one], self._changeover_cost(job, job), 0)
            if kind.end - kind.first > 1 and kind.stay.gap < self.cells:
                widest = max(widest, kind.stay.gap)
            kind.changes = <Change*>self.reserve(self.kinds, sizeof(Change))
            if not spend(self.control, 5000 + 60 * self.kinds):
                return
            for other in range(self.kinds):
                costs[other] = self._changeover_cost(job, self.job_at[self.groups[other].first])
            by_gap = np.lexsort((costs, gaps[one])).astype(np.intc)
            for index in range(self.kinds):
                other, change = by_gap[index], kind.changes + kind.change_count
                change.kind, change.gap = other, gaps[one, other]
                change.fee = costs[other]
                if other != one and change.gap < self.cells and change.fee < INFINITY and (
                    self._may_meet(kind, self.groups + other)
                ):
                    kind.change_count += 1
                    widest = max(widest, change.gap)
            for index in range(kind.change_count - 1, -1, -1):
                change = kind.changes + index
                change.least_fee = change.fee
                if index + 1 < kind.change_count:
                    change.least_fee = min(change.fee, change[1].least_fee)
        for job in range(self.n):
            self.reach = max(self.reach, widest + self.items[job].length + 1)

    cdef double _changeover_cost(self, int before, int job) noexcept:
        cdef double cost = changeover_cost(self.jobs, before, job)
        return INFINITY if cost > self.ceiling else floor(cost / self.unit)

    cdef bint _may_meet(self, const Kind* kind, const Kind* other) noexcept:
        cdef int job, following
        for job in range(kind.first, kind.end):
            for following in range(other.first, other.end):
                if self.pairs[<size_t>job * self.n + following] != APART:
                    return True
        return False

    cdef int _last_free(self, const Item* item) noexcept:
        cdef int low = item.low - 1, high = item.high, middle
        if not self.jobs.regular or (is_non_preemptive(self.jobs, item.job) and not self.pausing):
            return -1
        while low < high:
            middle = high - (high - low) // 2
            if compute_cost(self, item, item.low) == 0 == compute_cost(self, item, middle):
                low = middle
            else:
                high = middle - 1
        return low

    def _store_costs(self, double memory):
        cdef bint stores = 8.0 * self.n * self.cells <= memory
        cdef double* costs
        cdef Item* item
        cdef Kind* kind
        cdef int job, cell
        for job in range(self.n):
            item, kind = self.items + job, self.groups + self.items[job].kind
            if job == kind.first:
                kind.low, kind.high, kind.last_wait = item.low, item.high, -1
            kind.low, kind.high = min(kind.low, item.low), max(kind.high, item.high)
            cell = item.low
            if is_non_preemptive(self.jobs, item.job) and not self.pausing:
                cell = item.high
            else:
                cell = <int>max(
                    cell, min(rises_from(self.jobs, item.job) / self.cell + 2, item.high)
                )
            kind.last_wait = max(kind.last_wait, min(cell, item.high) - item.length)
            if item.first <= item.high:
                self.last_opening = max(self.last_opening, item.first, min(cell, item.high))
            item.free = self._last_free(item)
            if stores and spend(self.control, 4 * max(item.high - item.low, 0)):
                costs = <double*>self.reserve_raw(self.cells, sizeof(double))
                for cell in range(item.low, item.high + 1):
                    costs[cell] = compute_cost(self, item, cell)
                item.costs = costs

    def _aim_at_incumbent(self, const int[:, ::1] gaps, const int[::1] openings):
        """Set `aim` to the incumbent's cost on this grid, which rounding may have changed."""
        cdef double[::1] least = np.zeros(self.cells)  # by cell: the least cost to be done by then
        evaluator = Evaluator(self.jobs, self.control)
        cdef const int[::1] order = evaluator.repaired(self.control.best_order())
        cdef int position, cell, step, job, before = -1
        cdef int count = running_count(self.jobs, &order[0], self.jobs.size)
        cdef double costs = 0
        for position in range(count + 1, self.jobs.size):
            costs += floor(self.jobs.rejection[order[position]] / self.unit)
        for position in range(count):
            if not spend(self.control, 8 * self.cells):
                return
            job = self.number_of[order[position]]
            step = self.items[job].length + (
                gaps[self.items[before].kind, self.items[job].kind] if position
                else openings[self.items[job].kind]
            )
            costs += self._changeover_cost(order[position - 1] if position else -1, order[position])
            for cell in range(self.cells - 1, -1, -1):
                least[cell] = least[min(cell - step, cell)] if cell >= step else INFINITY
                least[cell] += own_cost(self, job, cell)
                if position == count - 1:
                    least[cell] += closing_fee(self, job, cell)
            for cell in range(1, self.cells):
                least[cell] = min(least[cell], least[cell - 1])
            before = job
        self.aim = min(least[self.cells - 1] + costs, ceil(1.2 * (self.ceiling + 1) / self.unit))

    def order(self):
        """The instance's jobs by number."""
        return np.array(<int[:self.n]>self.job_at)

    def lengths(self):
        """By job of the instance, in ticks."""
        return self._columns()[2][np.array(<int[:self.n]>self.number_of)] * self.cell
