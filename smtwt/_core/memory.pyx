"""Buffers whose lifetime is that of a Python object."""

from libc.stdlib cimport calloc, free

cdef enum:
    HEADER = 16


cdef class Owner:
    def __dealloc__(self):
        cdef void* block
        while self._blocks != NULL:
            block = self._blocks
            self._blocks = (<void**>block)[0]
            free(block)

    cdef void* reserve(self, size_t count, size_t item_size) except NULL:
        cdef void* block = NULL
        if item_size == 0 or count <= (<size_t>-1 - HEADER) // item_size:
            block = calloc(HEADER + count * item_size, 1)
        if block == NULL:
            raise MemoryError(f"no memory for {count} items of {item_size} bytes")
        (<void**>block)[0] = self._blocks
        self._blocks = block
        return <char*>block + HEADER

    cdef double* doubles(self, size_t count) except NULL:
        return <double*>self.reserve(count, sizeof(double))

    cdef int* ints(self, size_t count) except NULL:
        return <int*>self.reserve(count, sizeof(int))
