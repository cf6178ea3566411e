"""The timing model with a shop's rules.

Any permutation is a sequence here: a job that comes before a predecessor waits for it. One that
overruns deadlines costs more than any that keeps them. So a search needs to know of neither rule.
"""

cimport cython
from libc.math cimport INFINITY

from ..base.control cimport Control
from ..base.instance cimport setup_time
from ..base.sequences cimport copy_order
from ..base.shop cimport Task, closing_cost, cost_at, fitted, link_cost
from .envelopes cimport Function
from .shop_window cimport Place, link_change

import numpy as np


@cython.final
cdef class ShopModel(Model):
    def __init__(self, Shop shop, Control control):
        super().__init__(shop, control)
        self.shop, self.window, self.scratch = shop, Window(shop, control), self.ints(self.n)
        self.order = self.window.order
        if shop.has_earliness:
            self.timer = Timer(shop, self.n)

    def prepare(self):
        if self.timer is not None and self.prefixes is None:
            self.prefixes = Timer(self.shop, self.n)
        return self

    cdef double run(self, const int* order, Timer timer, double* links) noexcept nogil:
        """The cost of a sequence that keeps the precedences."""
        cdef const Task* task
        cdef double end = 0, cost = 0, overrun = 0
        cdef int position, job, before = -1
        cdef Function last
        links[0] = 0
        for position in range(self.n):
            job, task = order[position], self.shop.tasks + order[position]
            end = max(end + setup_time(self.shop, before, job) + task.p, task.earliest)
            end = fitted(self.shop, task, end)
            if end > task.deadline:
                end, overrun = task.deadline, overrun + end - task.deadline
            cost += cost_at(self.shop, task, end)
            links[0] += link_cost(self.shop, before, job)
            before = job
        self.control.work += 10 * self.n
        cost += closing_cost(self.shop, before, end)
        if overrun:
            return cost + links[0] + self.shop.wall + self.shop.overrun_rate * overrun
        if timer is not None:
            timer.points = 0
            timer.solve(order, self.n, -1, 0, True)
            last = timer.functions[self.n]
            cost = last.points[last.count - 1].cost
            self.control.work += <int>(24 * timer.points)
        return cost + links[0]

    cdef double evaluate(self, const int* order) noexcept nogil:
        cdef double links
        self.window.repair(order, self.scratch)
        return self.run(self.scratch, self.timer, &links)

    cdef void time(self, const int* order, double* completion) noexcept nogil:
        """In working time, and as it is, whatever rule it breaks."""
        cdef const Task* task
        cdef double end = 0
        cdef int position, before = -1
        if self.timer is not None and self.timer.solve(order, self.n, -1, 0, True):
            self.timer.trace(order, self.n, -1, INFINITY, completion)
            return
        for position in range(self.n):
            task = self.shop.tasks + order[position]
            end = max(end + setup_time(self.shop, before, order[position]) + task.p, task.earliest)
            end = completion[position] = fitted(self.shop, task, end)
            before = order[position]

    cdef void refresh(self, int first, int end) noexcept nogil:
        cdef const Place* last = self.window.places + self.n
        cdef int position, before = -1
        if end - first == self.n or not self.window.take(first, end):
            self.window.load(self.order)
            self.window.focus(0, self.n)
        if self.timer is not None:
            self.cost = self.run(self.order, self.prefixes, &self.links)
        else:
            self.links = 0
            for position in range(self.n if self.shop.has_links else 0):
                self.links += link_cost(self.shop, before, self.order[position])
                before = self.order[position]
            self.control.work += 2 * self.n
            self.cost = last.cost + self.window.tail + self.links
            self.cost += self.shop.wall * (last.overrun > 0)
        self.feasible = self.cost < self.shop.wall

    cdef double exchange_delta(self, Exchange move, double limit) noexcept nogil:
        cdef double links = link_change(self.window, move), delta, hope, overrun
        self.control.work += 15
        hope = self.window.places[self.n].cost - self.window.places[move.first].cost
        hope += self.window.tail + self.shop.wall * (not self.feasible)
        if (links - hope > limit and self.timer is None) or not self.window.allows(move):
            return INFINITY
        self.window.spell(move)
        if self.timer is not None:
            copy_order(self.scratch, self.order, self.n)
            copy_order(
                self.scratch + move.first, self.window.trial + move.first, move.end - move.first
            )
            if not self.feasible or limit >= self.shop.wall - self.cost:
                return self.run(self.scratch, self.timer, &links) - self.cost
            self.prefixes.points, hope = 0, self.cost - self.links - links
            delta = self.prefixes.resume(self.scratch, move.first, hope + limit) - hope
            self.control.work += <int>(24 * self.prefixes.points) + self.n // 4
            return delta
        limit += self.shop.wall * (not self.feasible)
        delta = self.window.price(move.first, move.end, links, limit, hope)
        overrun = self.window.places[self.n].overrun + self.window.overrun_change
        return delta + self.shop.wall * ((overrun > 0) - (not self.feasible))

    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil:
        return self.exchange_delta(Exchange(first, first + 1, second, second + 1), limit)

    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil:
        return self.exchange_delta(Exchange(first, middle, middle, end), limit)

    def lawful(self, const int[::1] order):
        repaired = np.empty(self.n, np.intc)
        cdef int[::1] view = repaired
        if self.n:
            self.window.repair(&order[0], &view[0])
        return repaired
