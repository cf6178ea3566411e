from ..bounds.relaxation cimport Relaxation
from .dominance cimport Dominance


cdef class Graph(Relaxation):
    # A node is a job that completes at a time. Nodes are in order of time, from a source to a sink,
    # which like any hub have the job number n. Any sequence that is still in question is a path.
    cdef readonly int nodes
    cdef readonly Py_ssize_t arcs
    cdef readonly double bytes
    cdef int* job
    cdef int* time  # in steps
    cdef double* cost
    cdef double* label  # the length of the shortest path to the node, or from it

    cdef void make_room(self, Py_ssize_t nodes) except *


cdef class TimeGraph(Graph):
    # Any job may follow any other, so there are labels for times and no arcs to store.
    cdef int steps
    cdef const double[::1] soonest, latest  # by time: what it can stand for, in ticks
    cdef int* start  # by node
    cdef double* before  # by time
    cdef double* after

    cdef void look_back(self, const double* multiplier) noexcept nogil


cdef class ArcGraph(Graph):
    cdef int* first_arc  # by node: where its predecessors begin in `tail`
    cdef int* tail
    cdef double* fee  # by arc, or NULL if all are free
    cdef double* rest  # by node: the length of the shortest path on from it
    cdef int* renumbered
    cdef Py_ssize_t node_room, arc_room

    cdef void label_with_fees(self, const double* multiplier) noexcept nogil
    cdef void label_without(self, const double* multiplier) noexcept nogil
    cdef void look_back(self, const double* multiplier, double limit) noexcept nogil
    cdef void keep_short(self, const double* multiplier, double limit) noexcept nogil


cdef inline int degree(ArcGraph graph, int node) noexcept nogil:
    return graph.first_arc[node + 1] - graph.first_arc[node]


cdef inline double fee_of(ArcGraph graph, int arc) noexcept nogil:
    return 0 if graph.fee == NULL else graph.fee[arc]
