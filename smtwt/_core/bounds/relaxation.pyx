"""The interface between a Lagrangian relaxation and the method that improves its multipliers.

If the run stops in the middle of a pass, the relaxation must not be used again.
"""

from libc.math cimport INFINITY
from libc.string cimport memcpy


cdef class Relaxation(Owner):
    def __cinit__(self):
        self.unit = 1

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        return INFINITY

    cdef bint prune(self, const double* multiplier, double limit) noexcept nogil:
        return False

    cdef void copy_terms(self, Relaxation other) except *:
        self.control, self.n, self.longest = other.control, other.n, other.longest
        self.unit, self.aim, self.rough = other.unit, other.aim, other.rough
        self.repeats = self.doubles(self.n)
        memcpy(self.repeats, other.repeats, self.n * sizeof(double))
