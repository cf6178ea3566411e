"""Turns a pass over a grid into tables for a beam. prospects.pxd says what they hold."""

cimport cython
from libc.math cimport INFINITY

from ..bounds.time_grid cimport own_cost
from ..bounds.time_indexed cimport onward


@cython.final
cdef class Prospects(Owner):
    def __init__(self, TimeIndexed walks not None):
        self.walks, self.n, self.cells = walks, walks.n, max(walks.grid.cells, 2)
        self.per_cell = 1 / walks.grid.cell
        self.onward = <float*>self.reserve(2 * <size_t>self.n * self.cells, sizeof(float))
        self.owed = self.onward + <size_t>self.n * self.cells
        self.best_end = self.ints(<size_t>self.n * self.cells)
        self.level, self.worth = self.doubles(self.cells), self.doubles(self.cells)

    cdef void reckon(self, double share) noexcept nogil:
        cdef int number, cell
        cdef float* row
        cdef double value
        for cell in range(self.cells):
            self.level[cell] = 0
        for number in range(self.n):
            row, value = self.onward + self.walks.grid.job_at[number] * self.cells, 0
            for cell in range(self.cells - 1, -1, -1):  # where it cannot end, as in the next cell
                if onward(self.walks, number, cell) < INFINITY:
                    value = onward(self.walks, number, cell) * self.walks.unit
                row[cell] = <float>value
                self.level[cell] += value / self.n
        for number in range(self.n):
            self.reckon_job(number, share)
        self.walks.control.work += 20 * self.n * self.cells

    cdef void reckon_job(self, int number, double share) noexcept nogil:
        cdef int job = self.walks.grid.job_at[number], last = self.cells - 1, cell, best = last
        cdef int size = <int>min(self.walks.grid.jobs.p[job] * self.per_cell, last)
        cdef double unit = self.walks.unit, reward = self.walks.multiplier[number] * unit
        cdef double dearest = 2 * (self.walks.grid.ceiling + 1), least = INFINITY
        for cell in range(last, -1, -1):
            self.worth[cell] = min(own_cost(self.walks.grid, number, cell) * unit, dearest)
            self.worth[cell] += self.onward[job * self.cells + cell] - reward
            best = cell if self.worth[cell] < self.worth[best] else best
            self.best_end[job * self.cells + cell] = best
            least = min(least, self.worth[min(cell + size, last)] - self.level[cell])
            self.owed[cell * self.n + job] = <float>(share * least)
        for cell in range(self.cells):
            self.owed[cell * self.n + job] += <float>(reward - share * least)
