from ..base.memory cimport Owner


cdef class Breeder(Owner):
    # Another way to make a child, which knows more of the problem than a crossover does.
    cdef double share  # of the work, that it deserves
    cdef double kicks  # the share of the other children that should have one parent
    cdef bint founds  # the first members should be its children, and not random

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil
