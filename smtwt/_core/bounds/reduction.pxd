from ..base.instance cimport Instance
from ..base.memory cimport Owner


cdef class Reduction(Owner):
    # The open jobs are those still to be sequenced. Only a plain problem has others.
    cdef Instance jobs
    cdef int* order  # a whole sequence, with the open jobs by due date at [first, first + count)
    cdef int first
    cdef readonly int count
    cdef readonly double length  # of the open jobs, in time
    cdef readonly double constant  # what the other jobs cost
    cdef int* is_open  # by job

    # Copy the open jobs of a sequence, in its order.
    cdef void extract(self, const int* order, int* result) noexcept nogil
