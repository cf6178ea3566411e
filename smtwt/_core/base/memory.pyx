"""Buffers whose lifetime is that of a Python object."""

from libc.stdlib cimport calloc, free, malloc


cdef extern from "platform.h" nogil:
    void smtwt_prefer_large_pages(void* block, size_t size)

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
        return link(self, count, item_size, True)

    cdef void* reserve_raw(self, size_t count, size_t item_size) except NULL:
        return link(self, count, item_size, False)

    cdef double* doubles(self, size_t count) except NULL:
        return <double*>self.reserve(count, sizeof(double))

    cdef int* ints(self, size_t count) except NULL:
        return <int*>self.reserve(count, sizeof(int))


cdef void* link(Owner owner, size_t count, size_t item_size, bint zeroed) except NULL:
    cdef void* block = NULL
    cdef size_t size = HEADER + count * item_size
    if count <= (<size_t>-1 - HEADER) // item_size:
        block = calloc(size, 1) if zeroed else malloc(size)
    if block == NULL:
        raise MemoryError(f"no memory for {count} items of {item_size} bytes")
    (<void**>block)[0] = owner._blocks
    owner._blocks = block
    smtwt_prefer_large_pages(block, size)
    return <char*>block + HEADER
