cimport cython
from libc.stdint cimport uint64_t

from ..base.memory cimport Owner


cdef struct NgSet:  # of a job. The one at n is for what is no job.
    uint64_t bit  # its own, or 0 if nothing remembers it
    uint64_t keeps  # the jobs that it does not forget
    uint64_t earlier, later  # itself, and those that must come before it or after it


@cython.final
cdef class NgMemory(Owner):
    # What a path remembers of the jobs on it (Baldacci, Mingozzi and Roberti). It may not come to a
    # job that it remembers, or that must precede one that it remembers.
    cdef readonly int n, bits
    cdef NgSet* minds
    cdef uint64_t once  # the jobs that are never forgotten, and that no path may leave out
    cdef const unsigned char[:, ::1] before

    cdef uint64_t bit_of(self, int job) noexcept nogil
