from ..base.control cimport Control
from ..base.memory cimport Owner


cdef class Relaxation(Owner):
    # A shortest-path problem, whose paths may repeat jobs and leave some out. A path's length is
    # its cost less the multipliers of its jobs. The relaxation numbers its jobs from 0 to n - 1.
    cdef Control control
    cdef readonly int n
    cdef double longest  # the most jobs on a path
    cdef double* repeats  # by job: the most times that it is on one path
    cdef readonly double unit  # its unit of cost, as a multiple of the instance's
    cdef readonly bint rough  # times are rounded to the nearest cell, so it gives no valid bound
    cdef double aim  # if it is rough: the incumbent's cost in it, which serves as the upper bound

    # The length of the shortest path. Its jobs go into `path`, first to last, and end in an n.
    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil
    # After `shortest`: delete what lies on no path of length at most `limit`. Returns False if the
    # relaxation has nothing that could be deleted.
    cdef bint prune(self, const double* multiplier, double limit) noexcept nogil
    cdef void copy_terms(self, Relaxation other) except *
