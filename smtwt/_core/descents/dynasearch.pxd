cimport cython

from .dynasearch_scan cimport Scan
from .improver cimport Improver


@cython.final
cdef class Dynasearch(Improver):
    # It works on `n` jobs from time `start`: the whole problem, unless these are set to a stretch.
    cdef Scan scan
    cdef double start

    cdef double stretch_cost(self, const int* order) noexcept nogil
    cdef void stir(self, int* order) noexcept nogil
