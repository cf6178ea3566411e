"""Chooses what paths remember, from the faults of the shortest ones."""

cimport cython

import numpy as np

cdef int BITS = 64


@cython.final
cdef class NgMemory(Owner):
    def __init__(self, before):
        """`before` has the precedences, by job and job."""
        self.n, self.before = len(before), before.view(np.uint8)
        self.minds = <NgSet*>self.reserve(self.n + 1, sizeof(NgSet))
        self.minds[self.n].keeps = ~<uint64_t>0

    cdef uint64_t bit_of(self, int job) noexcept nogil:
        """0 if none is left."""
        cdef uint64_t bit = self.minds[job].bit
        cdef int other
        if bit == 0 and self.bits < BITS:
            bit = self.minds[job].bit = <uint64_t>1 << self.bits
            self.bits += 1
            for other in range(self.n):
                self.minds[other].earlier |= bit * self.before[job, other]
                self.minds[other].later |= bit * self.before[other, job]
            self.minds[job].earlier |= bit
            self.minds[job].later |= bit
        return bit

    def forbid(self, const int[::1] stretch):
        """Remember its first job over the others, of which the last may not come after it."""
        cdef uint64_t bit = self.bit_of(stretch[0])
        cdef int index
        for index in range(1, stretch.shape[0] - 1):
            self.minds[stretch[index]].keeps |= bit

    @staticmethod
    def faults_of(const int[::1] path, precedences):
        """The shortest stretch that ends in each job which comes twice, or after a successor."""
        cdef int first, last
        cdef const unsigned char[:, ::1] before = precedences.view(np.uint8)
        found = []
        for last in range(path.shape[0]):
            for first in range(last - 1, -1, -1):
                if path[first] == path[last] or before[path[last], path[first]]:
                    found.append(bytes(path[first : last + 1]))
                    break
        return found

    def demand(self, int job):
        """Let every path have this job exactly once. False if no more jobs can be remembered."""
        cdef uint64_t bit = self.bit_of(job)
        cdef int other
        self.once |= bit
        for other in range(self.n):
            self.minds[other].keeps |= bit
        return bit != 0
