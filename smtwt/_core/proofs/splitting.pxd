cimport cython
from libc.stdint cimport uint64_t

from ..base.memory cimport Owner
from .graphs cimport ArcGraph
from .ng_memory cimport NgMemory


cdef struct Span:  # a range, mostly of the nodes into which one node was split
    int first, end


cdef struct Arrival:  # an arc into the node that is being split
    uint64_t jobs  # those that the path remembers after this node
    double value, fee  # the tail's label plus the arc's fee, and that fee
    int tail
    int following  # the next arrival that remembers the same jobs, or -1


@cython.final
cdef class _Splitter(Owner):
    # Builds a graph node by node: call `begin`, then `take` for the arcs, then `close`. Each node
    # is split into one copy for each set of jobs that the paths to it remember.
    cdef ArcGraph graph
    cdef NgMemory ng_memory
    cdef double limit, memory  # the greatest length of a useful path, and the bytes allowed
    cdef double arc_bytes
    cdef bint fits  # False once the graph has outgrown its memory
    cdef uint64_t* remembered  # by node
    cdef Arrival* arrivals
    cdef int count, capacity
    cdef int* table  # of groups of arrivals, by their hash
    cdef int* groups  # the last arrival of each
    # For the node being built:
    cdef double most  # the greatest value of an arrival that is worth keeping
    cdef uint64_t keeps, bit  # the jobs still remembered after it, and its own job
    cdef uint64_t conflicts, needs  # the jobs that an arrival must not remember, and must

    # `ahead` has the jobs that can still come after the node.
    cdef void begin(self, int job, double most, uint64_t ahead) noexcept nogil
    # `own` is the node's cost less its job's multiplier. Returns the copies that were made.
    cdef Span close(self, int job, int time, double cost, double own) noexcept nogil
    cdef int group(self) noexcept nogil
    cdef finish(self, Span sink)


cdef inline void take(_Splitter splitter, Span tails, double fee) noexcept nogil:
    """Add arcs from these nodes to the one being built. The count avoids a branch in a hot loop."""
    cdef Arrival* arrival
    cdef uint64_t jobs
    cdef int tail
    for tail in range(tails.first, tails.end):
        arrival, jobs = splitter.arrivals + splitter.count, splitter.remembered[tail]
        arrival.value, arrival.fee, arrival.tail = splitter.graph.label[tail] + fee, fee, tail
        arrival.jobs = (jobs | splitter.bit) & splitter.keeps
        splitter.count += (
            (arrival.value <= splitter.most) & (splitter.count < splitter.capacity)
            & ((jobs & splitter.conflicts) | (splitter.needs & ~jobs) == 0)
        )
    splitter.graph.control.work += 2 + 2 * (tails.end - tails.first)
