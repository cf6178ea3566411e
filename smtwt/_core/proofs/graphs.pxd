from ..bounds.relaxation cimport Relaxation
from .dominance cimport Dominance


cdef class Graph(Relaxation):
    # A node is a job that completes at a time. Nodes are in order of time, from a source to a sink.
    # A hub is a node that only joins arcs: like the source and the sink, it has the job number n.
    # If any sequence beats the incumbent, an optimal one is a path.
    cdef readonly int nodes
    cdef readonly Py_ssize_t arcs
    cdef readonly double bytes
    cdef int* job
    cdef int* time  # in steps
    cdef double* cost
    cdef double* label  # the length of the shortest path to the node, or from it

    cdef void reserve_nodes(self, Py_ssize_t nodes) except *


cdef class TimeGraph(Graph):
    # Any job may follow any other, so there are labels for times and no arcs to store.
    cdef int steps
    cdef const double[::1] soonest, latest  # by step: the range of true times it stands for
    cdef int* start  # by node: the step at which its job starts
    cdef double* before  # by step: the length of the shortest path to it
    cdef double* after  # by step: the length of the shortest path from it to the end

    cdef void label_backwards(self, const double* multiplier) noexcept nogil


cdef class ArcGraph(Graph):
    cdef int* first_arc  # by node: where its predecessors begin in `tail`
    cdef int* tail  # by arc: the node that it leaves
    cdef double* fee  # by arc: its changeover or makespan cost. NULL if no arc has one
    cdef double* rest  # by node: the length of the shortest path from it to the sink
    cdef int* renumbered  # by node: its number after pruning
    cdef Py_ssize_t node_capacity, arc_capacity

    cdef void label_with_fees(self, const double* multiplier) noexcept nogil
    cdef void label_without_fees(self, const double* multiplier) noexcept nogil
    cdef void label_backwards(self, const double* multiplier, double limit) noexcept nogil
    cdef void keep_short(self, const double* multiplier, double limit) noexcept nogil


cdef inline int degree(ArcGraph graph, int node) noexcept nogil:
    return graph.first_arc[node + 1] - graph.first_arc[node]


cdef inline double fee_of(ArcGraph graph, int arc) noexcept nogil:
    return 0 if graph.fee == NULL else graph.fee[arc]
