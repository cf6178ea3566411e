"""Cost-to-go tables for a beam search, from the time-indexed relaxation. See prospects.pxd."""

cimport cython
from libc.math cimport INFINITY

from ..bounds.time_grid cimport own_cost
from ..bounds.time_indexed cimport onward


@cython.final
cdef class Prospects(Owner):
    def __init__(self, TimeIndexed relaxation not None):
        self.relaxation, self.n = relaxation, relaxation.n
        self.cells, self.per_cell = max(relaxation.grid.cells, 2), 1 / relaxation.grid.cell
        self.onward = <float*>self.reserve(2 * <size_t>self.n * self.cells, sizeof(float))
        self.owed = self.onward + <size_t>self.n * self.cells
        self.best_end = self.ints(<size_t>self.n * self.cells)
        self.level, self.worth = self.doubles(self.cells), self.doubles(self.cells)

    cdef void update(self, double share) noexcept nogil:
        cdef int number, cell
        cdef float* row
        cdef double value
        for cell in range(self.cells):
            self.level[cell] = 0
        for number in range(self.n):
            row, value = self.onward + self.relaxation.grid.job_at[number] * self.cells, 0
            for cell in range(self.cells - 1, -1, -1):  # an infeasible cell copies the next one
                if onward(self.relaxation, number, cell) < INFINITY:
                    value = onward(self.relaxation, number, cell) * self.relaxation.unit
                row[cell] = <float>value
                self.level[cell] += value / self.n
        for number in range(self.n):
            self.update_job(number, share)
        self.relaxation.control.work += 20 * self.n * self.cells

    cdef void update_job(self, int number, double share) noexcept nogil:
        cdef int job = self.relaxation.grid.job_at[number]
        cdef int last = self.cells - 1, cell, best = last
        cdef int size = <int>min(self.relaxation.grid.jobs.p[job] * self.per_cell, last)
        cdef double unit = self.relaxation.unit, reward = self.relaxation.multiplier[number] * unit
        cdef double dearest = 2 * (self.relaxation.grid.ceiling + 1), least = INFINITY
        for cell in range(last, -1, -1):
            self.worth[cell] = min(own_cost(self.relaxation.grid, number, cell) * unit, dearest)
            self.worth[cell] += self.onward[job * self.cells + cell] - reward
            best = cell if self.worth[cell] < self.worth[best] else best
            self.best_end[job * self.cells + cell] = best
            least = min(least, self.worth[min(cell + size, last)] - self.level[cell])
            self.owed[cell * self.n + job] = <float>(share * least)
        for cell in range(self.cells):
            self.owed[cell * self.n + job] += <float>(reward - share * least)
