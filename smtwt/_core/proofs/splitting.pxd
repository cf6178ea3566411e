cimport cython
from libc.stdint cimport uint64_t

from ..base.memory cimport Owner
from .graphs cimport ArcGraph
from .ng_memory cimport NgMemory


cdef struct Span:  # the nodes that one node has become
    int first, end


cdef struct Arrival:  # an arc into the node that is being split
    uint64_t jobs  # remembered after it
    double value, fee
    int tail
    int following  # the next with the same jobs, or -1


@cython.final
cdef class Splitter(Owner):
    # Builds a graph node by node, and splits each by what the paths to it remember.
    cdef ArcGraph graph
    cdef NgMemory recall
    cdef double limit, memory
    cdef bint fits
    cdef uint64_t* remembered  # by node
    cdef Arrival* arrivals
    cdef int count, room
    cdef int* table  # of groups of arrivals, by their hash
    cdef int* groups  # the last arrival of each
    # Of the node under way:
    cdef double most  # that an arrival's value may be
    cdef uint64_t keeps, bit, conflicts, needs

    # `ahead` has the jobs that can still come after it.
    cdef void begin(self, int job, double most, uint64_t ahead) noexcept nogil
    # `own` is its cost less its multiplier.
    cdef Span close(self, int job, int time, double cost, double own) noexcept nogil
    cdef int group(self) noexcept nogil
    cdef finish(self, Span sink)


cdef inline void take(Splitter splitter, Span tails, double fee) noexcept nogil:
    """Arcs from these nodes into the one under way."""
    cdef Arrival* arrival
    cdef uint64_t jobs
    cdef int tail
    for tail in range(tails.first, tails.end):
        arrival, jobs = splitter.arrivals + splitter.count, splitter.remembered[tail]
        arrival.value, arrival.fee, arrival.tail = splitter.graph.label[tail] + fee, fee, tail
        arrival.jobs = (jobs | splitter.bit) & splitter.keeps
        splitter.count += (
            (arrival.value <= splitter.most) & (splitter.count < splitter.room)
            & ((jobs & splitter.conflicts) | (splitter.needs & ~jobs) == 0)
        )
    splitter.graph.control.work += 2 + 2 * (tails.end - tails.first)
