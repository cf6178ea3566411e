from ..base.memory cimport Owner


cdef class Breeder(Owner):
    # Another way to make a child, which knows more of the problem than a crossover does.
    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil
