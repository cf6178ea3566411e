from ..base.instance cimport Instance
from ..base.memory cimport Owner


cdef class Reduction(Owner):
    # The jobs whose order is in question. In the plain problem, the others can go first or last.
    cdef Instance jobs
    cdef int* order  # a whole sequence, with the open jobs by due date at [first, first + count)
    cdef int first
    cdef readonly int count
    cdef readonly double length  # of the open jobs, in time
    cdef readonly double constant  # what the other jobs cost
    cdef int* is_open  # by job

    # Copy the open jobs of a sequence, in its order.
    cdef void extract(self, const int* order, int* stretch) noexcept nogil
