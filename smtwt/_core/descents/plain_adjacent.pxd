from .improver cimport Improver


cdef class PlainAdjacentDescent(Improver):
    # The last local optimum: its sequence, its start times by position, and its cost.
    cdef bint remembers
    cdef int* settled
    cdef double* start
    cdef double settled_cost
