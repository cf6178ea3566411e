from .memory cimport Owner


# Sort `items` by rising key[item], keeping the order of ties. `spare` has room for `count`.
cdef void sort_by(int* items, int count, const double* key, int* spare) noexcept nogil


cdef struct Entry:
    double key
    int item


cdef class Heap(Owner):
    # Yields the greatest key first, and the smallest item among equal keys.
    cdef Entry* entries  # entries[0] is the top
    cdef int size

    cdef void push(self, double key, int item) noexcept nogil
    cdef int pop(self) noexcept nogil
