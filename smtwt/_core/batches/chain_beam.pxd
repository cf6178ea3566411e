cimport cython

from .beam cimport Beam
from .chains cimport Chains


@cython.final
cdef class ChainBeam(Beam):
    # A node's row has each family's next link.
    cdef Chains chains
    cdef double lag  # in cells: how much later than it could a waiting family is taken to begin
    cdef double* waits
    cdef double* slopes
