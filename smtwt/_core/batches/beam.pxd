from libc.stdint cimport uint64_t

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..base.instance cimport Instance


cdef struct Node:  # the beginning of a sequence
    double value  # its cost, and an estimate for the rest
    double cost, end
    uint64_t key  # of its set of jobs
    int parent, job


cdef class Beam(Owner):
    # A subclass makes the children, and keeps what it needs to know of each node in a row of ints.
    cdef Instance jobs
    cdef Control control
    cdef int widest, width, columns
    cdef int size, count  # of nodes, and of children
    cdef double threshold  # a child's value must be less
    cdef Node* nodes
    cdef Node* children
    cdef int* rows
    cdef int* spare
    cdef int* table  # of children, by their hash
    cdef int mask
    cdef int* trail  # by depth and node: its parent and its job

    cdef void begin(self, int* row) noexcept nogil
    cdef void expand(self, int index, const int* row, bint last) noexcept nogil
    cdef void place(self, int* row, int job) noexcept nogil

    # False, and `order` is as it was, if the run ends first.
    cdef bint run(self, int* order, double width) noexcept nogil
    cdef void admit(self, Node* child, int parent) noexcept nogil
    cdef void cut(self) noexcept nogil
    cdef void descend(self, int depth) noexcept nogil
