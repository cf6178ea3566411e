from ..base.memory cimport Owner


cdef class Breeder(Owner):
    # A problem-specific way to make a child, which the memetic search uses beside its crossover.
    cdef double share  # of the search's work, that the breeder's children should get
    cdef double kicks  # the share of the other children that come from a kick, not a crossover
    cdef bint founds  # whether it makes the initial population, which is otherwise random

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil
