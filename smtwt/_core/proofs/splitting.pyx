"""One step of sublimation: splits a graph's nodes by the ng-memory of the paths that reach them.

Paths that break the memory's rules disappear, which raises the bound. Only the nodes and arcs on a
path short enough to beat the incumbent are kept.
"""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memset

from ..base.control cimport running, spend
from ..bounds.multipliers cimport Multipliers
from ..bounds.relaxation cimport Relaxation
from .graphs cimport degree, fee_of
from .ng_memory cimport NgSet

cdef double NODE_BYTES = 48  # a node's entries in the graph's arrays and `remembered`, rounded up
cdef double ARC_BYTES = 4  # an arc's tail
cdef double FEE_BYTES = 8  # an arc's fee, in a graph that has fees
cdef double MOST_ITEMS = 2e9  # nodes or arcs, which are counted in 32 bits
cdef double ARRIVAL_SHARE = 0.1  # of the memory, set aside for the arcs into the node being split


@cython.final
cdef class _Splitter(Owner):
    def __init__(
        self, Relaxation like not None, NgMemory ng_memory not None,
        Multipliers multipliers not None, double memory, bint fees,
    ):
        cdef double nodes = min(max(memory, 0) / NODE_BYTES, MOST_ITEMS) + 2
        self.arc_bytes = ARC_BYTES + FEE_BYTES if fees else ARC_BYTES
        cdef double arcs = min(max(memory, 0) / self.arc_bytes, MOST_ITEMS) + 2
        self.graph = ArcGraph(like, <Py_ssize_t>nodes, <Py_ssize_t>arcs, fees)
        self.limit = multipliers.limit(self.graph, multipliers.best)
        self.ng_memory, self.memory, self.fits = ng_memory, (1 - ARRIVAL_SHARE) * memory, True
        self.remembered = <uint64_t*>self.reserve_raw(<size_t>nodes + 1, sizeof(uint64_t))
        self.capacity = <int>min(ARRIVAL_SHARE * nodes, 1e8) + 1
        self.arrivals = <Arrival*>self.reserve_raw(self.capacity + 1, sizeof(Arrival))
        self.table = <int*>self.reserve_raw(4 * <size_t>self.capacity + 4, sizeof(int))
        self.groups = <int*>self.reserve_raw(self.capacity + 1, sizeof(int))
        self.remembered[0] = 0

    cdef void begin(self, int job, double most, uint64_t ahead) noexcept nogil:
        cdef const NgSet* ng_set = self.ng_memory.ng_sets + job
        self.count, self.most, self.bit, self.conflicts = 0, most, ng_set.bit, ng_set.later
        self.keeps = (ng_set.keeps | ng_set.bit) & (ahead | self.ng_memory.once)
        self.needs = self.ng_memory.once & (ng_set.earlier | ~ahead) & ~ng_set.bit

    cdef int group(self) noexcept nogil:
        """Link the arrivals that remember the same jobs. Returns the number of groups."""
        cdef int size = 2, count = 0, index, slot
        cdef Arrival* arrival
        if self.keeps & ~self.bit == 0:
            for index in range(self.count):
                self.arrivals[index].following = index - 1
            self.groups[0] = self.count - 1
            return 1
        while size < 2 * self.count:
            size *= 2
        memset(self.table, 0, size * sizeof(int))
        for index in range(self.count):
            arrival = self.arrivals + index
            slot = <int>(arrival.jobs * 0x9E3779B97F4A7C15ULL >> 34) & (size - 1)
            while self.table[slot] and (
                self.arrivals[self.groups[self.table[slot] - 1]].jobs != arrival.jobs
            ):
                slot = (slot + 1) & (size - 1)
            if self.table[slot] == 0:
                self.groups[count], self.table[slot] = -1, count + 1
                count += 1
            arrival.following = self.groups[self.table[slot] - 1]
            self.groups[self.table[slot] - 1] = index
        return count

    cdef Span close(self, int job, int time, double cost, double own) noexcept nogil:
        cdef Span made = Span(self.graph.nodes, self.graph.nodes)
        cdef const Arrival* arrival
        cdef double least
        cdef int group, index, node
        self.fits &= self.count < self.capacity
        self.fits &= self.graph.arcs + self.count < self.graph.arc_capacity
        self.fits &= self.graph.nodes + self.count < self.graph.node_capacity
        if self.count == 0 or not self.fits:
            return made
        self.graph.control.work += 20 + 12 * self.count
        for group in range(self.group()):
            node, index, least = self.graph.nodes, self.groups[group], INFINITY
            self.remembered[node] = self.arrivals[index].jobs
            while index >= 0:
                arrival, index = self.arrivals + index, self.arrivals[index].following
                self.graph.tail[self.graph.arcs], least = arrival.tail, min(least, arrival.value)
                if self.graph.fee != NULL:
                    self.graph.fee[self.graph.arcs] = arrival.fee
                self.graph.arcs += 1
            self.graph.job[node], self.graph.time[node], self.graph.cost[node] = job, time, cost
            self.graph.label[node], self.graph.first_arc[node + 1] = least + own, self.graph.arcs
            self.graph.nodes += 1
        self.graph.bytes = NODE_BYTES * self.graph.nodes + self.arc_bytes * self.graph.arcs
        self.fits, made.end = self.graph.bytes <= self.memory, self.graph.nodes
        return made

    cdef finish(self, Span sink):
        if not (self.fits and running(self.graph.control)):
            return None
        if sink.first == sink.end:
            self.graph.nodes, self.graph.arcs = 1, 0
        return self.graph


def split(
    ArcGraph old not None, NgMemory ng_memory not None, Multipliers multipliers not None,
    double memory,
):
    """The split graph, or None if it needs over `memory` bytes. Call `multipliers.settle` first."""
    cdef const double* multiplier = multipliers.best
    cdef _Splitter new = _Splitter(
        old, ng_memory, multipliers, memory - 16.0 * old.nodes, old.fee != NULL
    )
    cdef double limit = new.limit, own
    cdef uint64_t* ahead = <uint64_t*>new.reserve(old.nodes, sizeof(uint64_t))
    cdef Span* spans = <Span*>new.reserve(old.nodes, sizeof(Span))
    cdef uint64_t jobs
    cdef int node, arc, job
    with nogil:
        old.label_backwards(multiplier, limit)
        for node in range(old.nodes - 1, 0, -1):
            jobs = ahead[node] | ng_memory.ng_sets[old.job[node]].later
            for arc in range(old.first_arc[node], old.first_arc[node + 1]):
                ahead[old.tail[arc]] |= jobs
            if not spend(old.control, 5 + degree(old, node)):
                break
        spans[0] = Span(0, 1 if old.nodes > 1 else 0)
        for node in range(1, old.nodes):
            if not (new.fits and spend(old.control, 10)):
                break
            job = old.job[node]
            own = old.cost[node] - multiplier[job]
            new.begin(job, limit - own - old.rest[node], ahead[node])
            if node == old.nodes - 1:
                new.keeps = 0
            for arc in range(old.first_arc[node], old.first_arc[node + 1]):
                take(new, spans[old.tail[arc]], fee_of(old, arc))
            spans[node] = new.close(job, old.time[node], old.cost[node], own)
    return new.finish(spans[old.nodes - 1])
