from libc.stdint cimport uint64_t

from .beam cimport Beam
from .chains cimport Chains, Stage


cdef class ChainBeam(Beam):
    # A node's row holds the stage of each family.
    cdef Chains chains
    cdef double lag  # in cells: the delay that is assumed before a waiting family starts
    cdef double* waits  # by family: its remaining cost, if it has to be set up first
    cdef double* slopes  # by family: how much that cost rises in one cell
    cdef double waiting, slope  # the sums of those

    cdef inline void append(
        self, int index, const int* next, const Stage* stage, int family, double fees,
        uint64_t rejected, bint last,
    ) noexcept nogil
