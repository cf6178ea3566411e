cimport cython

from ..base.memory cimport Owner
from ..bounds.time_indexed cimport TimeIndexed


@cython.final
cdef class Prospects(Owner):
    # Estimates of what the rest of a sequence will cost, from the relaxation's last pass. Jobs have
    # the instance's numbers, not the grid's, and costs are in the instance's unit.
    cdef TimeIndexed relaxation
    cdef int n, cells
    cdef double per_cell
    cdef float* onward  # by job and the cell of its end: the shortest path after it
    # By cell and job: its multiplier, plus a share of its regret (what it loses by not being done
    # yet). The regret counts because a path may skip an overdue job, while a sequence may not.
    cdef float* owed
    cdef int* best_end  # by job and cell: the cheapest cell to end in, from that one on
    cdef double* level  # by cell: the mean of `onward`
    cdef double* worth  # by cell: the reduced cost of ending there, for the job being updated

    # Fill the tables, counting this share of each regret.
    cdef void update(self, double share) noexcept nogil
    cdef void update_job(self, int number, double share) noexcept nogil
