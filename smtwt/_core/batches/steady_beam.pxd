cimport cython

from .chain_beam cimport ChainBeam


@cython.final
cdef class SteadyBeam(ChainBeam):
    cdef const int[::1] rank  # by job: its place in the old order, or negative if it has none
    cdef int* job_ranked  # the inverse
    cdef double price  # of each job that moves
