"""Builds a `Shop`. shop.pxd says what it holds."""

from libc.math cimport INFINITY, floor, isnan

from .maths cimport positive

import numpy as np


cdef class Shop(Instance):
    def set_tasks(
        self, const double[::1] due, const double[::1] on_time, const double[::1] deadline,
        const double[::1] penalty, const int[::1] whole,
    ):
        """NaN stands for no due date, and for no deadline."""
        cdef Task* task
        cdef int job
        self.tasks = <Task*>self.reserve(self.n, sizeof(Task))
        self.plain = self.common_due_date = False
        for job in range(self.n):
            task = self.tasks + job
            task.p, task.w, task.early = self.p[job], self.w[job], self.earliness_weight[job]
            task.earliest = positive(self.release[job]) + task.p
            task.due, task.penalty, task.instant = due[job], penalty[job], task.p == 0
            task.on_time = INFINITY if isnan(due[job]) else on_time[job]
            task.deadline = INFINITY if isnan(deadline[job]) else deadline[job]
            task.whole = whole[job] and task.p > 1
            self.has_deadlines |= task.deadline < INFINITY

    def set_calendar(self, const double[::1] edges, const double[::1] offs, bint by_clock):
        """The working time of each break, and the length of all up to and with it."""
        cdef int count = edges.shape[0], cells = 4 * count + 1, index, cell
        cdef double* edge = self.doubles(count + 1)
        cdef double* off = self.doubles(count + 1)
        for index in range(count):
            edge[index], off[index + 1] = edges[index], offs[index]
        edge[count] = INFINITY
        self.edge, self.off, self.breaks, self.by_clock = edge, off, count, by_clock and count > 0
        self.guide_end = edge[count - 1] + 1 if count else 1
        self.guide, self.guide_scale = self.ints(cells + 2), cells / self.guide_end
        self.stretch = 1 + off[count] / max(self.guide_end, self.horizon) if self.by_clock else 1
        index = 0
        for cell in range(cells + 2):
            while edge[index] < cell / self.guide_scale - 1:
                index += 1
            self.guide[cell] = index

    def set_precedences(self, const int[:, ::1] arcs, const int[::1] ranking):
        """`ranking` has the jobs in an order that keeps the arcs."""
        cdef int n = self.n, arc, place, job, other
        cdef int* filled = self.ints(2 * <size_t>n + 1)
        cdef Task* tasks = self.tasks
        self.arcs, self.first = arcs.shape[0], self.ints(2 * <size_t>n + 2)
        self.linked = self.ints(2 * <size_t>self.arcs)
        for arc in range(self.arcs):
            self.first[arcs[arc, 1] + 1] += 1
            self.first[n + arcs[arc, 0] + 1] += 1
        for place in range(2 * n):
            self.first[place + 1] += self.first[place]
        for arc in range(self.arcs):
            for place, other in (arcs[arc, 1], arcs[arc, 0]), (n + arcs[arc, 0], arcs[arc, 1]):
                self.linked[self.first[place] + filled[place]] = other
                filled[place] += 1
        for place in range(n if self.arcs else 0):
            job = ranking[place]
            for arc in range(self.first[job], self.first[job + 1]):
                tasks[job].earliest = max(
                    tasks[job].earliest,
                    tasks[self.linked[arc]].earliest + self.least_setup[job] + tasks[job].p,
                )
            job = ranking[n - 1 - place]
            for arc in range(self.first[n + job], self.first[n + job + 1]):
                other = self.linked[arc]
                tasks[job].deadline = min(
                    tasks[job].deadline,
                    tasks[other].deadline - tasks[other].p - self.least_setup[other],
                )

    def set_costs(
        self, double setup_rate, changes, double makespan_weight, bint grouped, double tail_rate=0
    ):
        """`changes` is None, or the cost of each change, shaped like the setups. Call this last."""
        cdef Py_ssize_t width = self.columns + 1
        cdef const double* setups = (self.setup_from - 1)[0]
        cdef double* table
        cdef double dearest = setup_rate * self.horizon
        cdef int job
        self.link_from, self.link_rate = self.setup_from, setup_rate
        self.makespan_weight, self.grouped = makespan_weight, grouped
        self.tail_rate, self.closing_rate = tail_rate, makespan_weight + tail_rate
        self.has_links = setup_rate > 0 and self.has_setups
        if changes is not None and self.n:
            table = self.doubles(width * width)
            np.asarray(<double[:width, :width]>table)[1:, :self.columns] = changes
            self.link_from = <const double**>self.reserve(self.n + 1, sizeof(double*)) + 1
            for job in range(-1, self.n):
                self.link_from[job] = table + (self.setup_from[job] - setups)
            self.link_rate, self.has_links, dearest = 1, True, self.n * changes.max()
        self._bound_costs(dearest)

    def _bound_costs(self, double links):
        cdef double end = self.horizon + self.off[self.breaks], deadlines = 0, overrun
        cdef const Task* task
        cdef int job
        self.timeless = not self.has_deadlines and self.closing_rate == 0
        self.worst_cost, self.span = links + self.closing_rate * end, max(self.span, end)
        self.constant = 0
        for job in range(self.n):
            task = self.tasks + job
            if task.on_time < INFINITY:
                self.worst_cost += task.penalty + task.w * (end + positive(-task.due))
                self.worst_cost += task.early * positive(task.due)
                self.timeless &= task.penalty + task.w + task.early == 0
                self.constant += task.penalty * (task.earliest > task.on_time)
            if task.deadline < INFINITY:
                deadlines += self.horizon + positive(-task.deadline)
        self.constant += self._least_links() + self._least_closing()
        self.wall = self.worst_cost + 1
        overrun = floor(2.0**50 / (deadlines + 1))
        self.overrun_rate = max(1, min(self.wall, overrun))

    def _least_links(self):
        """Each job but the first is reached by the cheapest change into it."""
        cdef double* least = self.doubles(self.columns)
        cdef double total = 0, dearest = 0
        cdef int job, column
        if self.link_from == self.setup_from:
            for job in range(self.n):
                total += self.link_rate * self.least_setup[job]
            return total
        for column in range(0 if self.grouped or self.n < 2 else self.n):
            least[column] = INFINITY
            for job in range(self.n):
                if job != column:
                    least[column] = min(least[column], self.link_from[job][column])
            total += least[column]
            dearest = max(dearest, least[column])
        return total - dearest

    def _least_closing(self):
        cdef double busy = 0, end = 0
        cdef int job
        for job in range(self.n):
            busy += self.p[job] + self.least_setup[job]
            end = max(end, self.tasks[job].earliest)
        end = max(busy, end)
        return self.makespan_weight * (end + self.off[stretch_of(self, end)])

    def windows(self):
        cdef double[:, ::1] view = Instance.windows(self)
        cdef int job
        for job in range(self.n):
            view[0, job] = max(self.tasks[job].earliest, view[0, job])
            view[1, job] = self.tasks[job].deadline
        return view.base
