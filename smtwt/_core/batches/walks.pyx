"""Solves the walks, and adjusts the rewards. walks.pxd says what they are."""

cimport cython

from ..base.control cimport running, spend
from ..base.instance cimport setup_time
from ..base.shop cimport Task, cost_at, late_weight

cdef double FINE = 25  # cells for a job
cdef double FIRST_PACE = 0.5, LEAST_PACE = 0.02
cdef float NEVER = 1e30


cdef inline float lesser(float one, float other) noexcept nogil:
    return one if one < other else other


cdef inline float* worth_of(Walks walks, int job) noexcept nogil:
    return walks.worth + 2 * job * walks.cells


cdef inline float* worth_after(Walks walks, int before, int job) noexcept nogil:
    """By the cell in which `before` ends."""
    return worth_of(walks, job) + walks.lengths[(before + 1) * walks.n + job]


@cython.final
cdef class Walks(Owner):
    def __init__(self, Shop shop not None, Control control not None, double length):
        """`length` is about when a good plan ends."""
        cdef int n = shop.n, before, job, cell
        self.shop, self.control, self.n, self.pace = shop, control, n, FIRST_PACE
        self.per_cell = min(1, FINE * n / max(length, 1))
        self.cells = self.block = <int>(1.05 * length * self.per_cell) + 2
        self.lengths, self.opening = self.ints((n + 1) * n), self.ints(n)
        self.own = <float*>self.reserve((5 * n + 2) * self.cells, sizeof(float))
        self.onward = self.own + n * self.cells
        self.worth = self.onward + (n + 1) * self.cells
        self.owed, self.level = self.worth + 2 * n * self.cells, self.doubles(self.cells)
        self.spare, self.best_end = self.owed + n * self.cells, self.ints(n * self.cells)
        self.reward, self.drift, self.visits = self.doubles(n), self.doubles(n), self.doubles(n)
        for job in range(n):
            self.opening[job] = <int>min(shop.tasks[job].earliest * self.per_cell, self.cells - 1)
            for before in range(-1, n):
                length = (setup_time(shop, before, job) + shop.p[job]) * self.per_cell + 0.5
                cell = self.cells if before == job else <int>max(1, min(length, self.cells))
                self.lengths[(before + 1) * n + job], self.block = cell, min(self.block, cell)
            for cell in range(self.cells):
                length = max(cell / self.per_cell, shop.tasks[job].earliest)
                self.own[job * self.cells + cell] = <float>cost_at(shop, shop.tasks + job, length)
                worth_of(self, job)[self.cells + cell] = NEVER

    cdef void open(self, const int* order, const double* ends) noexcept nogil:
        """Each job's reward begins at what it costs itself and the others in this plan."""
        cdef const Task* task
        cdef double pressure = 0, size
        cdef int position, job
        for position in range(self.n - 1, -1, -1):
            job, task = order[position], self.shop.tasks + order[position]
            size = setup_time(self.shop, order[position - 1] if position else -1, job) + task.p
            self.reward[job] = cost_at(self.shop, task, ends[position]) + pressure * size
            pressure += late_weight(task, ends[position])

    cdef void solve(self) noexcept nogil:
        """Block by block, so that the loops vectorise."""
        cdef int high = self.cells, low, before, job, cell, first, n = self.n
        cdef bint apart = self.shop.has_setups
        cdef const float* source
        cdef float* onward
        cdef float* worth
        cdef float reward
        while high > 0 and spend(self.control, n * (n * apart + 12) * (4 + self.block // 5)):
            low = max(0, high - self.block)
            if not apart:
                self.follow_any(low, high)
            for before in range(-1 if low == 0 else 0, n if apart else -1):
                onward = self.onward + (before + 1) * self.cells
                for cell in range(low, high):
                    onward[cell] = 0
                for job in range(n):
                    source = worth_after(self, before, job)
                    for cell in range(low, high):
                        onward[cell] = lesser(source[cell], onward[cell])
            for job in range(n):
                worth, reward = worth_of(self, job), <float>self.reward[job]
                source, first = self.own + job * self.cells, self.opening[job]
                onward = self.onward + (job + 1) * self.cells
                for cell in range(max(low, first), high):
                    worth[cell] = source[cell] + onward[cell] - reward
                if self.shop.tasks[job].early:  # it may wait
                    for cell in range(high - 1, max(low, first) - 1, -1):
                        worth[cell] = lesser(worth[cell], worth[cell + 1])
                for cell in range(low, min(high, first)):
                    worth[cell] = worth[first]
            high = low

    cdef void follow_any(self, int low, int high) noexcept nogil:
        """Without setups, the best walk follows every job but the one that it begins with."""
        cdef float* best = self.onward
        cdef float* second = self.spare
        cdef float* onward
        cdef const float* source
        cdef int job, cell
        for cell in range(low, high):
            best[cell] = second[cell] = 0
        for job in range(self.n):
            source = worth_after(self, -1, job)
            for cell in range(low, high):
                second[cell] = lesser(second[cell], -lesser(-best[cell], -source[cell]))
                best[cell] = lesser(source[cell], best[cell])
        for job in range(self.n):
            source, onward = worth_after(self, -1, job), self.onward + (job + 1) * self.cells
            for cell in range(low, high):
                onward[cell] = second[cell] if source[cell] == best[cell] else best[cell]

    cdef void count_visits(self) noexcept nogil:
        cdef int before = -1, cell = 0, job, best
        cdef const float* worth
        for job in range(self.n):
            self.visits[job] = 0
        while self.onward[(before + 1) * self.cells + cell] < 0:
            best = 0
            for job in range(self.n):
                if worth_after(self, before, job)[cell] < worth_after(self, before, best)[cell]:
                    best = job
            cell = max(cell + self.lengths[(before + 1) * self.n + best], self.opening[best])
            before, worth = best, worth_of(self, best)
            while self.shop.tasks[best].early and worth[cell + 1] == worth[cell]:
                cell += 1
            self.visits[best] += 1

    cdef void reckon(self, double share) noexcept nogil:
        cdef int n = self.n, cells = self.cells, job, cell, size
        cdef double least, worth
        cdef int* best_end
        cdef bint waits
        for cell in range(cells):
            self.level[cell] = 0
        for job in range(n):
            for cell in range(cells):
                self.level[cell] += self.onward[(job + 1) * cells + cell] / n
        for job in range(n):
            size, least = <int>min(self.shop.p[job] * self.per_cell, cells - 1), NEVER
            for cell in range(cells - 1, -1, -1):
                worth = worth_of(self, job)[min(cell + size, cells - 1)]
                least = min(least, worth - self.level[cell])
                self.owed[cell * n + job] = <float>(share * least)
            best_end = self.best_end + job * cells
            best_end[cells - 1] = cells - 1
            for cell in range(cells - 2, -1, -1):
                waits = worth_of(self, job)[cell] == worth_of(self, job)[cell + 1]
                best_end[cell] = best_end[cell + 1] if waits else cell
            for cell in range(cells):
                self.owed[cell * n + job] += <float>(self.reward[job] - share * least)
        self.control.work += 8 * n * cells

    cdef void settle(self, int steps, double aim) noexcept nogil:
        cdef double gap, norm, missing
        cdef int job, _step
        self.solve()
        for _step in range(steps):
            if not running(self.control):
                return
            self.count_visits()
            gap, norm = aim - self.onward[0], 1e-9
            for job in range(self.n):
                missing, gap = 1 - self.visits[job], gap - self.reward[job]
                self.drift[job] += 0.3 * (missing - self.drift[job])
                norm += self.drift[job] * self.drift[job] + 0.1 * missing * missing
            for job in range(self.n):
                self.reward[job] += self.pace * max(gap, 0.01 * aim) * self.drift[job] / norm
            self.pace = max(LEAST_PACE, 0.99 * self.pace)
            self.solve()
