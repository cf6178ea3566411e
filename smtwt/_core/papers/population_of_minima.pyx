"""Bożejko and Wodecki's population of local minima.

Each round descends from every member, counts how often each job stands at each position, fixes
the jobs that most members agree on, and draws the others afresh. Parallel workers differ only in
that they add up their tables of counts.
"""

cimport cython
from libc.stdint cimport int64_t

from ..base.control cimport running
from ..base.rng cimport shuffle
from ..base.sequences cimport copy_order
from ..descents.improver cimport Improver
from ..search.population cimport Evolution, genes_of

import numpy as np

cdef int BAND = 256  # positions counted for each job, around the one that it had most often


@cython.final
cdef class LocalMinima(Evolution):
    # Members are made and counted one at a time, so only one is ever stored.
    cdef Improver improver
    cdef int members, width, lifetime
    cdef double first_threshold, threshold, margin
    cdef readonly object table  # the last entry counts the members
    cdef int[::1] counts
    cdef int* band_start  # by job
    cdef int* usual  # by job: the position that it had most often
    cdef int* age  # by job: 0 if it is free
    cdef int* fixed  # by position: the job, or -1

    def __init__(
        self, Improver improver not None, int members, int64_t rounds, double threshold,
        double margin, int lifetime,
    ):
        super().__init__(improver.evaluator, 1, 0, rounds)
        self.improver, self.members, self.lifetime = improver, members, lifetime
        self.first_threshold, self.margin, self.width = threshold, margin, min(self.n, BAND)
        self.counts = self.table = np.zeros(<Py_ssize_t>self.n * self.width + 1, np.intc)
        self.band_start, self.usual = self.ints(self.n), self.ints(self.n)
        self.age, self.fixed = self.ints(self.n), self.ints(self.n)

    cdef void populate(self) noexcept nogil:
        cdef int position
        self.threshold = self.first_threshold
        for position in range(self.n):
            self.fixed[position], self.age[position] = -1, 0
            self.usual[self.control.best[position]] = position

    cdef void draw(self, int* order) noexcept nogil:
        cdef int job, position, count = 0
        for job in range(self.n):
            self.spare[count] = job
            count += self.age[job] == 0
        shuffle(&self.control.rng, self.spare, count)
        for position in range(self.n):
            job = self.fixed[position]
            count -= job < 0
            order[position] = self.spare[count] if job < 0 else job
        self.control.work += 10 * self.n

    cdef bint count_minima(self) noexcept nogil:
        cdef int* order = genes_of(self, 0)
        cdef int member, job, position, place
        self.counts[:] = 0
        for job in range(self.n):
            self.band_start[job] = max(0, min(self.usual[job] - BAND // 2, self.n - self.width))
        self.control.work += self.counts.shape[0]
        for member in range(self.members):
            self.draw(order)
            if member == 0 and self.control.iterations == 1:
                copy_order(order, self.control.best, self.n)
            self.improver.descend(order)
            if not self.assess(0):
                return False
            for position in range(self.n):
                place = position - self.band_start[order[position]]
                if 0 <= place < self.width:
                    self.counts[<Py_ssize_t>order[position] * self.width + place] += 1
        self.counts[self.counts.shape[0] - 1] = self.members
        return True

    cdef bint breed(self) noexcept nogil:
        if not self.count_minima():
            return False
        self.control.meet()
        cdef double members = self.counts[self.counts.shape[0] - 1], highest = 0
        cdef int* agreement = self.kept  # by job: the count at its usual position
        cdef const int* row
        cdef int job, place, position, accepted = 0
        for job in range(self.n):
            row, place = &self.counts[<Py_ssize_t>job * self.width], 0
            for position in range(self.width):
                if row[position] > row[place]:
                    place = position
            self.usual[job], agreement[job] = self.band_start[job] + place, row[place]
            if self.age[job] == 0:
                highest = max(highest, row[place] / members)
                accepted += row[place] >= self.threshold * members
        if accepted == 0 or 2 * accepted > self.n:
            self.threshold = highest - self.margin
        for job in range(self.n):
            if self.age[job]:
                self.age[job] += 1
            elif agreement[job] >= self.threshold * members and self.fixed[self.usual[job]] < 0:
                self.fixed[self.usual[job]], self.age[job] = job, 1
        for position in range(self.n):
            job = self.fixed[position]
            if job >= 0 and self.age[job] > self.lifetime:
                self.fixed[position], self.age[job] = -1, 0
        return running(self.control)
