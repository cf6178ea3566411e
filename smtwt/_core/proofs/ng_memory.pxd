cimport cython
from libc.stdint cimport uint64_t

from ..base.memory cimport Owner


cdef struct NgSet:  # one job's ng-set and precedences, as sets of bits
    uint64_t bit  # the job's own bit, or 0 if it is in no ng-set
    uint64_t keeps  # the ng-set: the jobs that a path still remembers after this one
    uint64_t earlier, later  # the job with its predecessors, and with its successors


@cython.final
cdef class NgMemory(Owner):
    # A path may not visit a job that it remembers, or a predecessor of one that it remembers.
    cdef readonly int n, bits
    cdef NgSet* ng_sets  # by job. The one at n is for hubs, which forget nothing
    cdef uint64_t once  # the jobs that are never forgotten, and that no path may leave out
    cdef const unsigned char[:, ::1] before  # at [i, j]: whether i must precede j

    cdef uint64_t bit_of(self, int job) noexcept nogil
