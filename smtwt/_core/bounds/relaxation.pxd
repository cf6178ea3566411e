from ..base.control cimport Control
from ..base.memory cimport Owner


cdef class Relaxation(Owner):
    # Paths that may repeat jobs and leave some out. A path's length is its cost less the
    # multipliers of its jobs. Its jobs have numbers of its own, below n.
    cdef Control control
    cdef readonly int n
    cdef double longest  # the most jobs on a path
    cdef double* repeats  # by job: the most times that it is on one
    cdef readonly double unit  # ticks of cost, in one of its own
    cdef readonly bint rough  # its numbers are rounded either way, and so it bounds nothing
    cdef double aim  # if it is rough: what a good sequence costs in it

    # The length of the shortest path. Its jobs go into `path`, first to last, and end in an n.
    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil
    # Delete what lies on no path of at most this length. It follows on `shortest`. False if it
    # has nothing that could be deleted.
    cdef bint prune(self, const double* multiplier, double limit) noexcept nogil
    cdef void copy_terms(self, Relaxation other) except *
