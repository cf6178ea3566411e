cimport cython

from .beam cimport Beam
from .chains cimport Chains


@cython.final
cdef class ChainBeam(Beam):
    # A node's row holds the next link of each family.
    cdef Chains chains
    cdef double lag  # in cells: the delay that is assumed before a waiting family starts
    cdef double* waits  # by family: its remaining cost, if it has to be set up first
    cdef double* slopes  # by family: how much that cost rises in one cell
