"""Solves the walks, and adjusts the rewards. walks.pxd says what they are."""

cimport cython

from ..base.control cimport running, spend
from ..base.instance cimport setup_time
from ..base.shop cimport Task, cost_at, late_weight

cdef double FINE = 25  # cells for a job
cdef double FIRST_PACE = 0.5, LEAST_PACE = 0.02
cdef float NEVER = 1e30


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
        self.own = <float*>self.reserve((5 * n + 1) * self.cells, sizeof(float))
        self.onward = self.own + n * self.cells
        self.worth = self.onward + (n + 1) * self.cells
        self.owed, self.level = self.worth + 2 * n * self.cells, self.doubles(self.cells)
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
        cdef int high = self.cells, low, before, job, cell, first
        cdef const float* source
        cdef float* onward
        cdef float* worth
        cdef float reward
        while high > 0 and spend(self.control, self.n * self.n * (4 + self.block // 5)):
            low = max(0, high - self.block)
            for before in range(-1 if low == 0 else 0, self.n):
                onward = self.onward + (before + 1) * self.cells
                for cell in range(low, high):
                    onward[cell] = 0
                for job in range(self.n):
                    source = worth_after(self, before, job)
                    for cell in range(low, high):
                        onward[cell] = source[cell] if source[cell] < onward[cell] else onward[cell]
                if before < 0:
                    continue
                worth, reward = worth_of(self, before), <float>self.reward[before]
                source, first = self.own + before * self.cells, self.opening[before]
                for cell in range(max(low, first), high):
                    worth[cell] = source[cell] + onward[cell] - reward
                for cell in range(low, min(high, first)):
                    worth[cell] = worth[first]
            high = low

    cdef void count_visits(self) noexcept nogil:
        cdef int before = -1, cell = 0, job, best
        for job in range(self.n):
            self.visits[job] = 0
        while self.onward[(before + 1) * self.cells + cell] < 0:
            best = 0
            for job in range(self.n):
                if worth_after(self, before, job)[cell] < worth_after(self, before, best)[cell]:
                    best = job
            cell = max(cell + self.lengths[(before + 1) * self.n + best], self.opening[best])
            before = best
            self.visits[best] += 1

    cdef void reckon(self, double share) noexcept nogil:
        cdef int n = self.n, cells = self.cells, job, cell, size
        cdef double least, worth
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
            for cell in range(cells):
                self.owed[cell * n + job] += <float>(self.reward[job] - share * least)
        self.control.work += 6 * n * cells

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
