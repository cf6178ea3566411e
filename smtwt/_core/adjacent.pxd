from .improver cimport Improver


cdef class PlainAdjacentDescent(Improver):
    cdef double* start  # by position
    cdef int* pending  # pairs to look at in this pass, by their first position
    cdef int* upcoming  # and in the next
