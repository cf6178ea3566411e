"""The ng-path memory of Baldacci, Mingozzi and Roberti: which jobs a path remembers, and how long.

The ng-sets are chosen to forbid the faults of the shortest paths. A fault is a stretch of a path
that begins and ends with the same job, or that ends with a predecessor of its first job.
"""

cimport cython

import numpy as np

cdef int BITS = 64  # jobs that can be remembered, so that a set of them fits in one word


@cython.final
cdef class NgMemory(Owner):
    def __init__(self, before):
        """`before[i, j]` says whether i must precede j."""
        self.n, self.before = len(before), before.view(np.uint8)
        self.ng_sets = <NgSet*>self.reserve(self.n + 1, sizeof(NgSet))
        self.ng_sets[self.n].keeps = ~<uint64_t>0

    cdef uint64_t bit_of(self, int job) noexcept nogil:
        """The job's bit, which is assigned on first use. 0 if all bits are taken."""
        cdef uint64_t bit = self.ng_sets[job].bit
        cdef int other
        if bit == 0 and self.bits < BITS:
            bit = self.ng_sets[job].bit = <uint64_t>1 << self.bits
            self.bits += 1
            for other in range(self.n):
                if self.before[job, other]:
                    self.ng_sets[other].earlier |= bit
                if self.before[other, job]:
                    self.ng_sets[other].later |= bit
            self.ng_sets[job].earlier |= bit
            self.ng_sets[job].later |= bit
        return bit

    def forbid(self, const int[::1] stretch):
        """Forbid a fault, by adding its first job to the ng-sets of the jobs inside it."""
        cdef uint64_t bit = self.bit_of(stretch[0])
        cdef int index
        for index in range(1, stretch.shape[0] - 1):
            self.ng_sets[stretch[index]].keeps |= bit

    @staticmethod
    def faults_of(const int[::1] path, precedences):
        """For each position of the path, the shortest fault that ends there, if there is one."""
        cdef int first, last
        cdef const unsigned char[:, ::1] before = precedences.view(np.uint8)
        found = []
        for last in range(path.shape[0]):
            for first in range(last - 1, -1, -1):
                if path[first] == path[last] or before[path[last], path[first]]:
                    found.append(bytes(path[first : last + 1]))
                    break
        return found

    def demand(self, int job, bint required=True):
        """Let every path have this job once, or if it is not required, at most once.

        False if no more jobs can be remembered.
        """
        cdef uint64_t bit = self.bit_of(job)
        cdef int other
        self.once |= bit * required
        for other in range(self.n):
            self.ng_sets[other].keeps |= bit
        return bit != 0
