# What the rest of a sequence will cost, if a job may be run any number of times for a reward.
#
# The cheapest walk from each (job, time) is found on a grid of cells. The rewards are adjusted
# until the cheapest walk of all runs each job about once. Times are rounded, so this is no bound.

cimport cython

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..base.shop cimport Shop


@cython.final
cdef class Walks(Owner):
    cdef Shop shop
    cdef Control control
    cdef int n, cells
    cdef int block  # cells, than which no step is shorter
    cdef double per_cell
    cdef int* lengths  # by job + 1 and the next job: the cells from the one's end to the other's
    cdef int* opening  # by job: the cell of its earliest end
    cdef float* own  # by job and the cell of its end: its cost
    cdef float* onward  # by job + 1, likewise: the cheapest walk after it
    cdef float* worth  # by job, likewise: the two together, less its reward, in rows twice as long
    # By cell and job: its reward, and what it loses by not being done yet. A walk may skip a job
    # that is overdue, and a sequence may not.
    cdef float* owed
    cdef int* best_end  # by job and cell: the cell to wait for, if it may end there or later
    cdef float* spare
    cdef double* level  # by cell: the mean of `onward`
    cdef double* reward
    cdef double* drift
    cdef double* visits
    cdef double pace

    cdef void open(self, const int* order, const double* ends) noexcept nogil
    # Subgradient steps, towards this cost. They leave the walks solved.
    cdef void settle(self, int steps, double aim) noexcept nogil
    cdef void solve(self) noexcept nogil
    cdef void follow_any(self, int low, int high) noexcept nogil
    cdef void count_visits(self) noexcept nogil
    # Set `owed`, with this share of each loss.
    cdef void reckon(self, double share) noexcept nogil
