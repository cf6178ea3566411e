from libc.stdint cimport uint64_t

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..base.instance cimport Instance


cdef struct Node:  # a partial sequence
    double value  # its cost, plus an estimate for the remaining jobs
    double cost, end
    uint64_t key  # a hash of what it has done
    int parent, job
    int last  # the kind of its last job. Of nodes with the same key and kind, only the best is kept
    int state  # for the subclass


cdef class Beam(Owner):
    # A subclass generates the children. It keeps each node's state in a row of `columns` ints.
    cdef Instance jobs
    cdef Control control
    cdef int widest, width, columns
    cdef int size, count  # of nodes, and of children
    cdef double threshold  # a child is admitted only if its value is below this
    cdef Node* nodes
    cdef Node* children
    cdef int* rows
    cdef int* spare
    cdef int* table  # a hash table of the children: an index plus 1, or 0 in an empty slot
    cdef int mask
    cdef int depth  # of the nodes
    # The cheapest whole sequence so far: its cost, and the depth and index of its node.
    cdef double closed_cost
    cdef int closed_depth, closed_index
    cdef int* trail  # by depth and node: its parent and its job

    cdef void begin(self, int* row) noexcept nogil
    cdef void expand(self, int index, const int* row, bint last) noexcept nogil
    cdef void place(self, int* row, const Node* child) noexcept nogil

    # Returns False, and leaves `order` alone, if the run stops or the beam empties.
    cdef bint run(self, int* order, double width) noexcept nogil
    # The child's key has the jobs that it rejects.
    cdef void admit(self, Node* child, int parent) noexcept nogil
    # A sequence may end at this node, at this cost in all.
    cdef void close(self, int index, double cost) noexcept nogil
    cdef void cut(self) noexcept nogil
    cdef void descend(self) noexcept nogil
