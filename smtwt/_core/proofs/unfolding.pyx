"""Stores the time-indexed relaxation as an ArcGraph, on which sublimation can go on.

The relaxation's backward labels tell which nodes lie on a path short enough to beat the incumbent,
and only those are stored. The graph is built forwards, cell by cell. A cell has one layer of nodes,
and one more for each job of zero length that may end in it. Changeovers between kinds of job pass
through hubs, except that a kind with a single job needs none for them.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ..base.control cimport spend
from ..base.memory cimport Owner
from ..bounds.time_grid cimport (
    Change, TimeGrid, Item, Kind, closing_fee, is_single, may_follow, may_open, may_pause, may_wait,
    own_cost,
)
from ..bounds.multipliers cimport Multipliers
from ..bounds.time_indexed cimport Row, TimeIndexed, label_at, onward
from .graphs cimport ArcGraph
from .ng_memory cimport NgMemory
from .splitting cimport Span, _Splitter, take

cdef uint64_t ANY = ~<uint64_t>0  # the set of all jobs
# A graph is given up early if its share of the memory exceeds its share of the cells by this much.
cdef double HEAD_START = 0.3


cdef struct KindNodes:  # the nodes of one kind, in one layer of one cell
    Span ends  # one of its jobs ends
    Span leaving, ready, waiting  # hubs: before a changeover, after a setup, and after idle time
    double least  # a lower bound on the labels from which one of its jobs can start then


@cython.final
cdef class _Unfolding(Owner):
    cdef TimeIndexed relaxation
    cdef TimeGrid grid
    cdef _Splitter new
    cdef ArcGraph graph
    cdef KindNodes* kind_nodes  # by kind, cell and layer
    cdef int ring, layers  # only the last `ring` cells are kept, which is a power of two
    cdef Change* arrivals  # by kind * kinds: the changes into it, with the kind that they leave
    cdef int* arrival_count
    cdef double* lowest  # by cell: the least label of a job that ends then or earlier
    cdef double least  # the least label of any job so far
    cdef Span done  # hubs for the paths that have ended

    def __init__(
        self, TimeIndexed relaxation not None, Multipliers multipliers not None, double memory
    ):
        cdef TimeGrid grid = relaxation.grid
        cdef Change change
        cdef Change* first
        cdef Change* place
        cdef int number, index
        self.relaxation, self.grid = relaxation, grid
        self.ring, self.layers = 1, grid.deepest + 1
        while self.ring <= min(grid.reach, grid.cells):
            self.ring *= 2
        cdef size_t count = <size_t>self.ring * self.layers * grid.kinds
        cdef double ring_bytes = <double>count * sizeof(KindNodes)
        self.new = _Splitter(
            relaxation, NgMemory(grid.before), multipliers, memory - ring_bytes,
            grid.jobs.has_changeover_costs or grid.jobs.has_makespan_cost,
        )
        self.graph, self.new.fits = self.new.graph, ring_bytes < memory
        self.new.limit = multipliers.limit(relaxation, relaxation.multiplier)
        self.kind_nodes = <KindNodes*>self.reserve(count if self.new.fits else 0, sizeof(KindNodes))
        self.arrivals = <Change*>self.reserve(<size_t>grid.kinds * grid.kinds, sizeof(Change))
        self.arrival_count = self.ints(grid.kinds)
        self.lowest, self.least = self.doubles(self.ring), INFINITY
        for number in range(grid.kinds):
            for index in range(grid.groups[number].change_count):
                change = grid.groups[number].changes[index]
                first = self.arrivals + change.kind * grid.kinds
                place = first + self.arrival_count[change.kind]
                while place > first and (place - 1).gap > change.gap:
                    place[0], place = (place - 1)[0], place - 1
                place[0] = Change(number, change.gap, change.fee, 0)
                self.arrival_count[change.kind] += 1

    cdef inline KindNodes* nodes_at(self, int kind, int cell, int layer) noexcept nogil:
        cell &= self.ring - 1
        return self.kind_nodes + (<size_t>kind * self.ring + cell) * self.layers + layer

    cdef inline Span layers_before(self, int gap, int cell, int layer) noexcept nogil:
        """The layers of cell `cell - gap` from which an arc leads to this layer of `cell`."""
        if gap == 0:
            return Span(layer, layer + 1)
        return Span(0, 0 if layer or gap > cell else self.grid.depth[cell - gap] + 1)

    cdef void change_to(self, int number, int cell, int layer) noexcept nogil:
        cdef const Change* change
        cdef Span layers, leaving
        cdef int index, other
        for index in range(self.arrival_count[number]):
            change = self.arrivals + number * self.grid.kinds + index
            if self.lowest[(cell - change.gap) & (self.ring - 1)] > self.new.most:
                break
            layers = self.layers_before(change.gap, cell, layer)
            self.graph.control.work += 5
            for other in range(layers.first, layers.end):
                leaving = self.nodes_at(change.kind, cell - change.gap, other).leaving
                take(self.new, leaving, change.fee)

    cdef void set_up(self, int number, int cell, int layer) noexcept nogil:
        if is_single(self.grid.groups + number):
            self.change_to(number, cell, layer)
        else:
            take(self.new, self.nodes_at(number, cell, layer).ready, 0)

    cdef void stay(self, int number, int cell, int layer, int job, double cost) noexcept nogil:
        """Add arcs from jobs of the same kind to `job`, which costs `cost`. Job -1 is idle time."""
        cdef const Kind* kind = self.grid.groups + number
        cdef Span layers = self.layers_before(kind.stay.gap, cell, layer), ends
        cdef int middle = cell - kind.stay.gap, other, tail, before
        if is_single(kind):
            return
        for other in range(layers.first, layers.end):
            ends = self.nodes_at(number, middle, other).ends
            self.graph.control.work += 2 * (ends.end - ends.first)
            for tail in range(ends.first, ends.end):
                if self.graph.label[tail] + kind.stay.fee > self.new.most:
                    continue
                before = self.graph.job[tail]
                self.graph.control.work += 5
                if may_pause(self.grid, before, middle) if job < 0 else may_follow(
                    self.grid, before, job, middle, cell + self.grid.items[job].length,
                    self.graph.cost[tail] + cost,
                ):
                    take(self.new, Span(tail, tail + 1), kind.stay.fee)

    cdef void add_job(self, int job, int cell, int layer) noexcept nogil:
        cdef const Item* item = self.grid.items + job
        cdef const Kind* kind = self.grid.groups + item.kind
        cdef const Row* row
        cdef int start = cell - item.length, other
        cdef Span layers = Span(layer - 1, layer)
        cdef double least = INFINITY, cost, own, most
        cdef bint opens = layer <= 1 and item.first <= cell and (
            cell == item.first or start <= kind.last_wait
        )
        if item.length:
            layers = Span(0, self.grid.depth[start] + 1 if start >= 0 else 0)
        for other in range(layers.first, layers.end):
            least = min(least, self.nodes_at(item.kind, start, other).least)
        if opens:
            least = min(least, kind.opening_fee)
        cost = own_cost(self.grid, job, cell) if least < INFINITY else INFINITY
        if cost == INFINITY:
            return
        own = cost - self.relaxation.multiplier[job]
        if is_single(kind) or self.relaxation.lean or cell > self.relaxation.last:
            most = self.new.limit - own - onward(self.relaxation, job, cell)
        else:
            row = self.relaxation.ends + job
            most = self.new.limit - label_at(self.relaxation, row, cell).value
        if least > most or most == -INFINITY:
            return
        self.new.begin(job, most, ANY)
        if opens and may_open(self.grid, job, cell):
            take(self.new, Span(0, 1), kind.opening_fee)
        for other in range(layers.first, layers.end):
            self.set_up(item.kind, start, other)
            self.stay(item.kind, start, other, job, cost)
            if other == 0 and start <= kind.last_wait and may_wait(self.grid, job, cell):
                take(self.new, self.nodes_at(item.kind, start, 0).waiting, 0)
        self.new.close(job, cell, cost, own)

    cdef inline bint begin_hub(self, const Row* row, int cell) noexcept nogil:
        cdef double rest = label_at(self.relaxation, row, cell).value
        self.new.begin(self.grid.n, self.new.limit - rest, ANY)
        return rest < INFINITY

    cdef inline Span close_hub(self, int cell) noexcept nogil:
        return self.new.close(self.grid.n, cell, 0, 0)

    cdef void add_ends(self, int number, int cell, int layer) noexcept nogil:
        cdef const Kind* kind = self.grid.groups + number
        cdef const Item* item
        cdef KindNodes* nodes = self.nodes_at(number, cell, layer)
        cdef int job
        nodes.ends.first = self.graph.nodes
        if kind.low <= cell <= kind.high:
            for job in range(kind.first, kind.end):
                item = self.grid.items + job
                if item.low <= cell <= item.high and (item.length == 0) == (layer > 0):
                    self.add_job(job, cell, layer)
        nodes.ends.end = self.graph.nodes
        nodes.leaving = nodes.ends
        self.least = min(self.least, self.least_of(nodes.ends))
        self.lowest[cell & (self.ring - 1)] = self.least
        if not is_single(kind):
            if self.begin_hub(self.relaxation.leaving + number, cell):
                take(self.new, nodes.ends, 0)
            nodes.leaving = self.close_hub(cell)
        self.graph.control.work += 10 + 6 * (kind.end - kind.first)

    cdef inline double least_of(self, Span nodes) noexcept nogil:
        cdef double least = INFINITY
        cdef int node
        for node in range(nodes.first, nodes.end):
            least = min(least, self.graph.label[node])
        return least

    cdef void add_starts(self, int number, int cell, int layer) noexcept nogil:
        cdef const Kind* kind = self.grid.groups + number
        cdef KindNodes* nodes = self.nodes_at(number, cell, layer)
        cdef Span layers = self.layers_before(kind.stay.gap, cell, layer)
        cdef int other
        if self.begin_hub(self.relaxation.waiting + number, cell) and layer == 0 and cell:
            take(self.new, self.nodes_at(number, cell - 1, 0).waiting, 0)
            for other in range(self.grid.depth[cell - 1] + 1):
                self.set_up(number, cell - 1, other)
                self.stay(number, cell - 1, other, -1, 0)
        nodes.waiting, nodes.least = self.close_hub(cell), -INFINITY
        if is_single(kind):
            return
        if self.begin_hub(self.relaxation.ready + number, cell):
            self.change_to(number, cell, layer)
        nodes.ready = self.close_hub(cell)
        nodes.least = min(self.least_of(nodes.ready), self.least_of(nodes.waiting))
        for other in range(layers.first, layers.end):
            nodes.least = min(nodes.least, kind.stay.fee + self.least_of(
                self.nodes_at(number, cell - kind.stay.gap, other).ends
            ))

    cdef void add_done(self, int first, int cell) noexcept nogil:
        """Join in one hub the paths that end at the nodes from `first` on, or ended earlier."""
        cdef int node, end = self.graph.nodes
        cdef double fee
        self.new.begin(self.grid.n, self.new.limit, 0)
        for node in range(first, end):
            if self.graph.job[node] != self.grid.n:
                fee = closing_fee(self.grid, self.graph.job[node], cell)
                take(self.new, Span(node, node + 1), fee)
        if self.new.count or cell == self.grid.cells:
            take(self.new, self.done, 0)
            self.done = self.close_hub(cell)

    cdef void fill(self) noexcept nogil:
        cdef int cell, layer, number, first
        for cell in range(self.grid.cells):
            first = self.graph.nodes
            self.new.fits &= self.graph.bytes <= self.new.memory * (
                HEAD_START + <double>cell / (self.relaxation.last + 1)
            )
            for layer in range(self.grid.depth[cell] + 1):
                if not (self.new.fits and spend(self.graph.control, 20 * self.grid.kinds)):
                    return
                for number in range(self.grid.kinds):
                    self.add_ends(number, cell, layer)
                for number in range(self.grid.kinds):
                    self.add_starts(number, cell, layer)
            if cell >= self.grid.least_end:
                self.add_done(first, cell)
        self.add_done(self.graph.nodes, self.grid.cells)


def unfold(TimeIndexed relaxation not None, Multipliers multipliers not None, double memory):
    """The graph, from the relaxation's last pass. None if it needs over `memory` bytes."""
    cdef _Unfolding unfolding = _Unfolding(relaxation, multipliers, memory)
    with nogil:
        unfolding.fill()
    return unfolding.new.finish(unfolding.done)
