cimport cython

from ..base.memory cimport Owner
from ..bounds.time_indexed cimport TimeIndexed


@cython.final
cdef class Prospects(Owner):
    # What the rest of a sequence will cost, to judge by the last pass over a grid. By the shop's
    # own numbers for the jobs, and in ticks.
    cdef TimeIndexed walks
    cdef int n, cells
    cdef double per_cell
    cdef float* onward  # by job and the cell of its end: the shortest path after it
    # By cell and job: its multiplier, and what it loses by not being done yet. A path may skip a
    # job that is overdue, and a sequence may not.
    cdef float* owed
    cdef int* best_end  # by job and cell: the cell to wait for, if it may end there or later
    cdef double* level  # by cell: the mean of `onward`
    cdef double* worth

    # With this share of each loss.
    cdef void reckon(self, double share) noexcept nogil
    cdef void reckon_job(self, int number, double share) noexcept nogil
