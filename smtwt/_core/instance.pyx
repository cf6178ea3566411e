"""The numbers of one problem, as C arrays."""

from .maths cimport positive

import numpy as np


cdef class Instance(Owner):
    def __init__(self, p, w, d):
        cdef int job
        cdef double total_due = 0
        self.n = len(p)
        self.p, self.w, self.due = self._keep(p), self._keep(w), self._keep(d)
        for job in range(self.n):
            self.total_duration += self.p[job]
            total_due += self.due[job]
        self.horizon = self.total_duration

        cdef double* capped = self.doubles(self.n)
        for job in range(self.n):
            capped[job] = min(self.due[job], self.horizon)
            self.span = max(self.span, self.horizon + positive(-capped[job]))
            self.total_weight += self.w[job]
            self.worst_cost += self.w[job] * (self.horizon + positive(-capped[job]))
        self.d = capped
        if self.total_duration > 0:
            self.tardiness_factor = min(1, max(0, 1 - total_due / self.n / self.total_duration))

    cdef const double* _keep(self, const double[::1] values) except NULL:
        cdef double* kept = self.doubles(values.shape[0])
        cdef Py_ssize_t index
        for index in range(values.shape[0]):
            kept[index] = values[index]
        return kept

    def durations(self):
        return np.array(<const double[:self.n]>self.p) if self.n else np.empty(0)

    def due_dates(self):
        return np.array(<const double[:self.n]>self.due) if self.n else np.empty(0)
