"""Preprocessing: fixes the jobs of a plain problem that can go first or last.

A job that takes no time delays nobody, and goes first. A job that costs nothing in the last place
goes there, which may let another do the same. Neither step raises the cost of any sequence.
"""

from ..base.maths cimport positive
from ..base.sequences cimport identity
from ..base.sorting cimport sort_by

from ..base.presolve import unavoidable_cost


cdef class Reduction(Owner):
    def __init__(self, Instance jobs not None):
        cdef int n = jobs.n, end = n, index, job
        cdef int* by_due_date = self.ints(n)
        self.jobs, self.order, self.is_open = jobs, self.ints(n), self.ints(n)
        self.length, self.constant = jobs.total_duration, unavoidable_cost(jobs)
        with nogil:
            identity(by_due_date, n)
            sort_by(by_due_date, n, jobs.d, self.order)
            for job in range(n):
                if jobs.plain and jobs.p[job] == 0:
                    self.order[self.first] = job
                    self.first += 1
                    self.constant += jobs.w[job] * positive(-jobs.d[job])
                elif jobs.plain and jobs.w[job] == 0:
                    end -= 1
                    self.order[end] = job
                    self.length -= jobs.p[job]
                else:
                    self.is_open[job] = True
            self.count = end - self.first
            for index in range(n - 1, -1, -1):
                job = by_due_date[index]
                if self.is_open[job]:
                    end -= 1
                    self.order[end] = job
                    if jobs.plain and jobs.d[job] >= self.length:
                        self.is_open[job] = False
                        self.count -= 1
                        self.length -= jobs.p[job]

    cdef void extract(self, const int* order, int* result) noexcept nogil:
        cdef int position, count = 0
        for position in range(self.jobs.n):
            if self.is_open[order[position]]:
                result[count] = order[position]
                count += 1
