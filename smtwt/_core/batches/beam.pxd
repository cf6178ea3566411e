cimport cython
from libc.stdint cimport uint64_t

from ..base.memory cimport Owner
from ..base.shop cimport Shop
from .chains cimport Chains


cdef struct Node:  # the beginning of a sequence
    double value  # its cost, and the chains' estimate for the rest
    double cost, end
    uint64_t key  # of its set of jobs
    int parent, job


@cython.final
cdef class Beam(Owner):
    cdef Chains chains
    cdef Shop shop
    cdef int widest, width, families
    cdef int size, count  # of nodes, and of children
    cdef double threshold  # a child's value must be less
    cdef double lag  # in cells: how much later than it could a waiting family is taken to begin
    cdef Node* nodes
    cdef Node* children
    cdef int* next  # by node and family: a link
    cdef int* spare
    cdef int* table  # of children, by their hash
    cdef int mask
    cdef int* trail  # by depth and node: its parent and its job
    cdef double* waits
    cdef double* slopes

    # False, and `order` is as it was, if every way misses a deadline or the run ends.
    cdef bint run(self, int* order, int width, double lag) noexcept nogil
    cdef void cut(self) noexcept nogil
    cdef void expand(self, int index, bint last) noexcept nogil
    cdef void descend(self, int depth) noexcept nogil
