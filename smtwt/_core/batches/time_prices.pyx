"""The subgradient method for the time prices, which are the multipliers of the machine's capacity.

A price rises where the families demand more time than the machine has. The excess is averaged over
both short and long intervals, since a backlog reaches far and one cell's demand is mostly noise.
At each of those scales and in each cell, the step grows while the excess keeps its sign, and
otherwise shrinks. So prices that are far off move quickly, and those near 0 come to rest.
"""

cimport cython
from libc.math cimport INFINITY, sqrt

from ..base.control cimport spend
from ..base.instance cimport Instance, running_count, window_end, window_start
from ..base.job_costs cimport cost_slope, job_cost
from ..base.maths cimport geometric, positive

cdef double FIRST_STEP = 0.01  # as a share of the price; large, to adapt to new chains quickly
cdef double LAST_STEP = 0.003  # small, so that the prices stop oscillating
cdef int SMOOTHING_RADIUS = 48  # cells; a step grows with the mean price within this distance
cdef int SCALES = 7  # their radii are 2 cells, 8, 32 and so on
cdef double ADAPTION = 0.3  # the most by which one step changes a boost, as a share of it
cdef double LEAST_BOOST = 0.15, MOST_BOOST = 15
cdef double MOST_CHANGE = 0.1  # of a price in one step
cdef double SMALL_PRICE = 0.25  # of a late job's cost for a tick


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
        self.least = SMALL_PRICE * (chains.mean_weight + jobs.changeover_rate) + 1e-9
        self.floor = jobs.makespan.slope + (jobs.clock_pace - 1) * jobs.makespan.break_slope
        self.ceiling = self.floor + 5 * jobs.n * self.least
        self.price, self.usage = self.doubles(self.cells + 2), self.doubles(self.cells + 2)
        self.drift, self.mean = self.doubles(self.cells), self.doubles(self.cells)
        self.level, self.sums = self.doubles(self.cells), self.doubles(self.cells + 1)
        self.boost = self.doubles(SCALES * self.cells)
        self.excess = self.doubles(SCALES * self.cells)
        cdef int index
        for index in range(SCALES * self.cells):
            self.boost[index] = 1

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

    cdef void add_drift(self, int scale) noexcept nogil:
        """Add the excess at this scale, and adapt its boosts."""
        cdef int cells = self.cells, radius = 2 << 2 * scale, index
        cdef double* boost = self.boost + scale * cells
        cdef double* excess = self.excess + scale * cells
        cdef double size = sqrt(2 * radius + 1) / 4, agreement
        average(self.level, self.usage, cells, radius, self.sums)
        average(self.level, self.level, cells, radius, self.sums)
        for index in range(cells):
            agreement, excess[index] = excess[index] * self.level[index], self.level[index]
            self.level[index] = (agreement > 1e-12) - (agreement < -1e-12)
        average(self.level, self.level, cells, 3 * radius, self.sums)
        for index in range(cells):
            agreement = boost[index] * (1 + ADAPTION * self.level[index])
            boost[index] = min(max(agreement, LEAST_BOOST), MOST_BOOST)
            self.drift[index] += size * boost[index] * excess[index]

    cdef void improve(self, int steps) noexcept nogil:
        cdef int cells = self.cells, kept = 0, step, index, scale
        cdef double floor = self.floor, size, change
        for index in range(cells):
            self.drift[index] = self.mean[index] = 0
        for step in range(steps):
            self.chains.solve(self.price, self.usage)
            for index in range(cells):
                size = self.usage[index] - 1
                self.usage[index] = size if size > 0 or self.price[index] > floor else 0
                self.drift[index] = self.drift[index] / 2 + self.usage[index] / 4
            for scale in range(SCALES):
                if 4 << 2 * scale < cells:
                    self.add_drift(scale)
            self.smooth(SMOOTHING_RADIUS)
            size = geometric(FIRST_STEP, LAST_STEP, <double>step / steps)
            for index in range(cells):
                change = min(max(size * self.drift[index], -MOST_CHANGE), MOST_CHANGE)
                change *= self.least + self.level[index]
                self.price[index] = min(max(self.price[index] + change, floor), self.ceiling)
            if 10 * step >= 7 * (steps - 1):  # the result is the mean of the last 30% of the steps
                kept += 1
                for index in range(cells):
                    self.mean[index] += self.price[index]
            if not spend(self.chains.control, 100 * cells):
                return
        for index in range(cells):
            self.price[index] = self.mean[index] / kept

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
