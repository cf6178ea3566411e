cdef class Owner:
    # Hands out zeroed buffers that live as long as it does. Failure raises MemoryError.
    cdef void* _blocks  # the newest block; each begins with a link to the one before

    cdef void* reserve(self, size_t count, size_t item_size) except NULL
    # Not zeroed. The pages that are never written cost nothing.
    cdef void* reserve_raw(self, size_t count, size_t item_size) except NULL
    cdef double* doubles(self, size_t count) except NULL
    cdef int* ints(self, size_t count) except NULL
