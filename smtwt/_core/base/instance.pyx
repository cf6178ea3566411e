"""The numbers of one problem, as C arrays."""

from libc.math cimport INFINITY, isnan

import numpy as np


cdef class Instance(Owner):
    def __init__(
        self, p, w, d, release=None, earliness_weight=None, setup=None, initial_setup=None,
        family=None, double delay=0,
    ):
        """`delay` is the most time that further rules can leave idle."""
        cdef int job, dated = 0
        cdef double total_due = 0, wait = 0, lateness
        self.n, self.wall = len(p), INFINITY
        self.p, self.w, self.due = self._keep(p), self._keep(w), self._keep(d)
        self.release, self.earliness_weight = self._keep(release), self._keep(earliness_weight)
        self.common_due_date = True
        for job in range(self.n):
            self.total_duration += self.p[job]
            if isnan(self.due[job]):  # never early, and below never late
                (<double*>self.earliness_weight)[job] = 0
            else:
                total_due += self.due[job]
                dated += 1
            self.common_due_date &= self.due[job] == self.due[0]
            self.has_releases |= self.release[job] > 0
            wait = max(wait, self.release[job])
            if self.earliness_weight[job] > 0:
                self.has_earliness = True
                wait = max(wait, self.due[job])
        self.horizon = wait + delay + self.total_duration
        self.horizon += self._keep_setups(setup, initial_setup, family)
        self.plain = not (self.has_setups or self.has_releases or self.has_earliness)
        self.common_due_date &= not (self.has_setups or self.has_releases)

        cdef double* capped = self.doubles(self.n)
        for job in range(self.n):
            if isnan(self.due[job]):
                (<double*>self.due)[job] = self.horizon
            capped[job] = min(self.due[job], self.horizon)
            lateness = self.horizon + positive(-capped[job])
            self.span = max(self.span, lateness)
            self.total_weight += self.w[job] + self.earliness_weight[job]
            self.worst_cost += (self.w[job] + self.earliness_weight[job]) * lateness
        self.d = capped
        cdef double makespan = self.total_duration + 0.25 * self.n * self.mean_setup
        if makespan > 0 and dated:
            self.tardiness_factor = min(1, max(0, 1 - total_due / dated / makespan))

    cdef const double* _keep(self, const double[::1] values) except NULL:
        """A copy, or zeros for None."""
        cdef double* kept = self.doubles(self.n)
        cdef Py_ssize_t index
        for index in range(0 if values is None else self.n):
            kept[index] = values[index]
        return kept

    cdef double _keep_setups(self, setup, initial_setup, const int[::1] family) except -1:
        """Returns the most time that setups can take in all. Either may be a single number."""
        cdef bint matrix = setup is not None and setup.ndim
        cdef int job, count = 1
        if matrix or (initial_setup is not None and initial_setup.ndim):
            count = len(setup if matrix else initial_setup)
        cdef Py_ssize_t width = count + 1, rows = count if matrix else 1, row, index
        cdef double* table = self.doubles((rows + 1) * width)
        cdef double* longest = self.doubles(width)
        cdef double* shortest = self.doubles(width)
        cdef double* least = self.doubles(self.n)
        cdef int* column = self.ints(self.n)
        cdef double total = 0
        if setup is not None or initial_setup is not None:
            view = np.asarray(<double[:rows + 1, :width]>table)
            view[0, :count] = 0 if initial_setup is None else initial_setup
            view[1:, :count] = 0 if setup is None else setup
        for row in range(rows + 1):
            for index in range(count):
                longest[index] = max(longest[index], table[row * width + index])
                if row == 0 or family is not None or not matrix or row != index + 1:
                    shortest[index] = min(
                        shortest[index] if row else longest[index], table[row * width + index]
                    )
                self.mean_setup += table[row * width + index] / (rows * count) if row else 0

        self.setup_from = <const double**>self.reserve(self.n + 1, sizeof(double*))
        self.setup_from[0] = table
        self.setup_from += 1
        for job in range(self.n):
            if count > 1:
                column[job] = job if family is None else family[job]
            self.setup_from[job] = table + (1 + column[job] * matrix) * width
            total += longest[column[job]]
            least[job] = shortest[column[job]]
        self.least_setup, self.rows = least, rows
        self.column, self.columns, self.has_setups = column, count, total > 0
        self.has_families = self.has_setups and matrix and family is not None
        return total

    def windows(self):
        """By job: its earliest and its latest completion, and its duration with the least setup."""
        found = np.full((3, self.n), INFINITY)
        cdef double[:, ::1] view = found
        cdef int job
        for job in range(self.n):
            view[2, job] = self.p[job] + self.least_setup[job]
            view[0, job] = max(self.release[job] + self.p[job], view[2, job])
        return found

    def durations(self):
        return np.array(<const double[:self.n]>self.p) if self.n else np.empty(0)

    def due_dates(self):
        return np.array(<const double[:self.n]>self.due) if self.n else np.empty(0)
