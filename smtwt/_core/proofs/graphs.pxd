from ..base.control cimport Control
from ..base.memory cimport Owner
from .dominance cimport Dominance


cdef class Graph(Owner):
    # A node is a job that completes at a time. Nodes are in order of time, from a source to a sink,
    # which both have the job number n. Any sequence that is still in question is a path. A path's
    # length is its cost less the multipliers of its jobs.
    cdef Dominance rules
    cdef Control control
    cdef readonly int nodes
    cdef readonly Py_ssize_t arcs
    cdef readonly double bytes
    cdef int* job
    cdef int* time  # in steps
    cdef double* cost
    cdef double* label  # the length of the shortest path to the node, or from it

    # The length of the shortest path. Its jobs go into `path`, last first, and end in an n.
    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil
    # Delete what lies on no path of at most this length. Needs the labels of `shortest`.
    cdef void prune(self, const double* multiplier, double limit) noexcept nogil
    cdef void make_room(self, Py_ssize_t nodes) except *


cdef class TimeGraph(Graph):
    # Any job may follow any other, so there are labels for times and no arcs to store.
    cdef int steps
    cdef int* start  # by node
    cdef double* before  # by time
    cdef double* after

    cdef void look_back(self, const double* multiplier) noexcept nogil


cdef class ArcGraph(Graph):
    cdef int* first_arc  # by node: where its predecessors begin in `tail`
    cdef int* tail
    cdef double* rest  # by node: the length of the shortest path on from it
    cdef int* renumbered
    cdef Py_ssize_t node_room, arc_room

    cdef void keep_short(self, const double* multiplier, double limit) noexcept nogil


cdef inline int degree(ArcGraph graph, int node) noexcept nogil:
    return graph.first_arc[node + 1] - graph.first_arc[node]
