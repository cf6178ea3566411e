"""The subgradient method for the time prices, which are the multipliers of the machine's capacity.

A price rises where the families demand more time than the machine has. The excess is averaged over
both short and long intervals, since a backlog reaches far and one cell's demand is mostly noise.
"""

cimport cython
from libc.math cimport INFINITY, sqrt

from ..base.control cimport spend
from ..base.instance cimport Instance, running_count, window_end, window_start
from ..base.job_costs cimport cost_slope, job_cost
from ..base.maths cimport geometric, positive

cdef double FIRST_STEP = 0.1  # relative step size; large, to adapt to new chains quickly
cdef double LAST_STEP = 0.01  # relative step size; small, so that the prices stop oscillating
cdef int SMOOTHING_RADIUS = 64  # cells; a step grows with the mean price within this distance


cdef void average(
    double* into, const double* row, int count, int radius, double* sums
) noexcept nogil:
    """The moving average of `row`. `into` may be `row` itself."""
    cdef int index, low, high
    for index in range(count):
        sums[index + 1] = sums[index] + row[index]
    for index in range(count):
        low, high = max(index - radius, 0), min(index + radius + 1, count)
        into[index] = (sums[high] - sums[low]) / (high - low)


@cython.final
cdef class TimePrices(Owner):
    def __init__(self, Chains chains not None):
        cdef Instance jobs = chains.jobs
        self.chains, self.cells = chains, chains.cells
        self.least = jobs.clock_pace * jobs.total_weight / jobs.n + jobs.changeover_rate + 1e-9
        self.floor = jobs.makespan.slope + (jobs.clock_pace - 1) * jobs.makespan.break_slope
        self.price, self.usage = self.doubles(self.cells + 2), self.doubles(self.cells + 2)
        self.drift, self.mean = self.doubles(self.cells), self.doubles(self.cells)
        self.level, self.sums = self.doubles(self.cells), self.doubles(self.cells + 1)

    cdef void initialise(self, const int* order, const double* ends) noexcept nogil:
        cdef int index = self.cells - 1, position
        cdef double pressure = 0
        cdef int job
        for position in range(running_count(self.chains.jobs, order, self.chains.n) - 1, -2, -1):
            while index >= 0 and (position < 0 or index * self.chains.cell > ends[position]):
                self.price[index] = self.chains.jobs.clock_pace * pressure + self.floor
                index -= 1
            if position >= 0:
                job = order[position]
                pressure += positive(cost_slope(self.chains.jobs, job, ends[position]))
                if ends[position] <= window_start(self.chains.jobs, job):
                    pressure = 0  # the job waits for its release, which absorbs an earlier delay

    cdef void improve(self, int steps) noexcept nogil:
        cdef int cells = self.cells, kept = 0, step, index, radius
        cdef double floor = self.floor, size
        for index in range(cells):
            self.drift[index] = self.mean[index] = 0
        for step in range(steps):
            self.chains.solve(self.price, self.usage)
            for index in range(cells):
                size = self.usage[index] - 1
                self.usage[index] = size if size > 0 or self.price[index] > floor else 0
                self.drift[index] = (self.drift[index] + self.usage[index]) / 2
            radius = 2
            while 2 * radius < cells and radius <= 512:
                average(self.level, self.usage, cells, radius, self.sums)
                average(self.level, self.level, cells, radius, self.sums)
                size = sqrt(2 * radius + 1) / 2
                for index in range(cells):
                    self.drift[index] += size * self.level[index]
                radius *= 4
            self.smooth(SMOOTHING_RADIUS)
            size = geometric(FIRST_STEP, LAST_STEP, <double>step / steps)
            for index in range(cells):
                self.price[index] = max(floor, self.price[index] + size * self.drift[index] * sqrt(
                    self.least * (self.least + self.level[index])
                ))
            if 10 * step >= 7 * (steps - 1):  # the result is the mean of the last 30% of the steps
                kept += 1
                for index in range(cells):
                    self.mean[index] += self.price[index]
            if not spend(self.chains.control, 50 * cells):
                return
        for index in range(cells):
            self.price[index] = self.mean[index] / kept
        self.chains.solve(self.price, self.usage)

    cdef void smooth(self, int radius) noexcept nogil:
        average(self.level, self.price, self.cells, radius, self.sums)

    cdef double cheapest_completion(self, int job) noexcept nogil:
        cdef double least = INFINITY, best = window_start(self.chains.jobs, job), end, cost
        cdef double release = window_start(self.chains.jobs, job) - self.chains.jobs.p[job]
        cdef int first = <int>min(release * self.chains.per_cell, self.cells - 1)
        cdef int index = first
        for index in range(first, self.cells):
            end = index * self.chains.cell + self.chains.jobs.p[job]
            end = max(end, window_start(self.chains.jobs, job))
            cost = job_cost(self.chains.jobs, job, end)
            if cost > least or end > window_end(self.chains.jobs, job):
                break
            cost += self.chains.jobs.p[job] * self.level[index]
            if cost <= least:
                least, best = cost, end
        self.chains.control.work += 10 + 3 * (index - first)
        return best
