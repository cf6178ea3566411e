"""Stores the paths of a grid as a graph, but only those that the pass backwards finds short enough.

It goes forwards through the cells. Each has a layer of nodes, and one more for each job of no
length that may end there. A kind of one job needs no hubs for its changes.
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
from .splitting cimport Span, Splitter, take

cdef uint64_t ANY = ~<uint64_t>0
cdef double HEAD_START = 0.3  # of the memory: a graph that grows faster is given up early


cdef struct Stop:  # the nodes of one kind, in one layer of one cell
    Span ends, leaving, ready, waiting
    double least  # of the labels from which one of its jobs can start then


@cython.final
cdef class Unfolding(Owner):
    cdef TimeIndexed walks
    cdef TimeGrid grid
    cdef Splitter new
    cdef ArcGraph graph
    cdef Stop* stops
    cdef int ring, layers
    cdef Change* arrivals  # by kind * kinds: the changes into it, with the kind that they leave
    cdef int* arrival_count
    cdef double* lowest  # by cell: the least label of a job that ends then or earlier
    cdef double least  # the same so far
    cdef Span done  # hubs for the paths that have ended

    def __init__(
        self, TimeIndexed walks not None, Multipliers multipliers not None, double memory
    ):
        cdef TimeGrid grid = walks.grid
        cdef Change change
        cdef Change* first
        cdef Change* place
        cdef int number, index
        self.walks, self.grid, self.ring, self.layers = walks, grid, 1, grid.deepest + 1
        while self.ring <= min(grid.reach, grid.cells):
            self.ring *= 2
        cdef size_t count = <size_t>self.ring * self.layers * grid.kinds
        self.new = Splitter(
            walks, NgMemory(grid.before), multipliers, memory - <double>count * sizeof(Stop),
            grid.jobs.has_changeover_costs or grid.jobs.has_makespan_cost,
        )
        self.graph, self.new.fits = self.new.graph, <double>count * sizeof(Stop) < memory
        self.new.limit = multipliers.limit(walks, walks.multiplier)
        self.stops = <Stop*>self.reserve(count * self.new.fits, sizeof(Stop))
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

    cdef inline Stop* stop(self, int kind, int cell, int layer) noexcept nogil:
        cell &= self.ring - 1
        return self.stops + (<size_t>kind * self.ring + cell) * self.layers + layer

    cdef inline Span layers_before(self, int gap, int cell, int layer) noexcept nogil:
        """Those from which a step of this length leads to a layer of this cell."""
        if gap == 0:
            return Span(layer, layer + 1)
        return Span(0, 0 if layer or gap > cell else self.grid.depth[cell - gap] + 1)

    cdef void change_to(self, int number, int cell, int layer) noexcept nogil:
        cdef const Change* change
        cdef Span layers
        cdef int index, other
        for index in range(self.arrival_count[number]):
            change = self.arrivals + number * self.grid.kinds + index
            if self.lowest[(cell - change.gap) & (self.ring - 1)] > self.new.most:
                break
            layers = self.layers_before(change.gap, cell, layer)
            self.graph.control.work += 5
            for other in range(layers.first, layers.end):
                take(self.new, self.stop(change.kind, cell - change.gap, other).leaving, change.fee)

    cdef void set_up(self, int number, int cell, int layer) noexcept nogil:
        if is_single(self.grid.groups + number):
            self.change_to(number, cell, layer)
        else:
            take(self.new, self.stop(number, cell, layer).ready, 0)

    cdef void stay(self, int number, int cell, int layer, int job, double cost) noexcept nogil:
        """From the jobs of the same kind, to this one at this cost or, for -1, to idle time."""
        cdef const Kind* kind = self.grid.groups + number
        cdef Span layers = self.layers_before(kind.stay.gap, cell, layer), ends
        cdef int middle = cell - kind.stay.gap, other, tail, before
        for other in range(layers.first, layers.end if not is_single(kind) else 0):
            ends = self.stop(number, middle, other).ends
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
        cdef int start = cell - item.length, other
        cdef Span layers = Span(layer - 1, layer)
        cdef double least = INFINITY, cost, own, most
        cdef bint opens = layer <= 1 and item.first <= cell and (
            cell == item.first or start <= kind.last_wait
        )
        if item.length:
            layers = Span(0, self.grid.depth[start] + 1 if start >= 0 else 0)
        for other in range(layers.first, layers.end):
            least = min(least, self.stop(item.kind, start, other).least)
        if opens:
            least = min(least, kind.opening_fee)
        cost = own_cost(self.grid, job, cell) if least < INFINITY else INFINITY
        if cost == INFINITY:
            return
        own = cost - self.walks.multiplier[job]
        if is_single(kind) or self.walks.lean or cell > self.walks.last:
            most = self.new.limit - own - onward(self.walks, job, cell)
        else:
            most = self.new.limit - label_at(self.walks, self.walks.ends + job, cell).value
        if least > most or most == -INFINITY:
            return
        self.new.begin(job, most, ANY)
        if opens and may_open(self.grid, job, cell):
            take(self.new, Span(0, 1), kind.opening_fee)
        for other in range(layers.first, layers.end):
            self.set_up(item.kind, start, other)
            self.stay(item.kind, start, other, job, cost)
            if other == 0 and start <= kind.last_wait and may_wait(self.grid, job, cell):
                take(self.new, self.stop(item.kind, start, 0).waiting, 0)
        self.new.close(job, cell, cost, own)

    cdef inline bint begin_hub(self, const Row* row, int cell) noexcept nogil:
        cdef double rest = label_at(self.walks, row, cell).value
        self.new.begin(self.grid.n, self.new.limit - rest, ANY)
        return rest < INFINITY

    cdef inline Span close_hub(self, int cell) noexcept nogil:
        return self.new.close(self.grid.n, cell, 0, 0)

    cdef void add_ends(self, int number, int cell, int layer) noexcept nogil:
        cdef const Kind* kind = self.grid.groups + number
        cdef const Item* item
        cdef Stop* stop = self.stop(number, cell, layer)
        cdef int job
        stop.ends.first = self.graph.nodes
        for job in range(kind.first, kind.end if kind.low <= cell <= kind.high else 0):
            item = self.grid.items + job
            if item.low <= cell <= item.high and (item.length == 0) == (layer > 0):
                self.add_job(job, cell, layer)
        stop.ends.end = self.graph.nodes
        stop.leaving = stop.ends
        self.least = min(self.least, self.least_of(stop.ends))
        self.lowest[cell & (self.ring - 1)] = self.least
        if not is_single(kind):
            if self.begin_hub(self.walks.leaving + number, cell):
                take(self.new, stop.ends, 0)
            stop.leaving = self.close_hub(cell)
        self.graph.control.work += 10 + 6 * (kind.end - kind.first)

    cdef inline double least_of(self, Span nodes) noexcept nogil:
        cdef double least = INFINITY
        cdef int node
        for node in range(nodes.first, nodes.end):
            least = min(least, self.graph.label[node])
        return least

    cdef void add_starts(self, int number, int cell, int layer) noexcept nogil:
        cdef const Kind* kind = self.grid.groups + number
        cdef Stop* stop = self.stop(number, cell, layer)
        cdef Span layers = self.layers_before(kind.stay.gap, cell, layer)
        cdef int other
        if self.begin_hub(self.walks.waiting + number, cell) and layer == 0 and cell:
            take(self.new, self.stop(number, cell - 1, 0).waiting, 0)
            for other in range(self.grid.depth[cell - 1] + 1):
                self.set_up(number, cell - 1, other)
                self.stay(number, cell - 1, other, -1, 0)
        stop.waiting, stop.least = self.close_hub(cell), -INFINITY
        if is_single(kind):
            return
        if self.begin_hub(self.walks.ready + number, cell):
            self.change_to(number, cell, layer)
        stop.ready = self.close_hub(cell)
        stop.least = min(self.least_of(stop.ready), self.least_of(stop.waiting))
        for other in range(layers.first, layers.end):
            stop.least = min(stop.least, kind.stay.fee + self.least_of(
                self.stop(number, cell - kind.stay.gap, other).ends
            ))

    cdef void add_done(self, int first, int cell) noexcept nogil:
        """One hub takes the paths that end at these nodes, and those that ended before."""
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
                HEAD_START + <double>cell / (self.walks.last + 1)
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


def unfold(
    TimeIndexed walks not None, Multipliers multipliers not None, double memory
):
    """None if that takes more than so many bytes. It follows on a pass of `walks`."""
    cdef Unfolding unfolding = Unfolding(walks, multipliers, memory)
    with nogil:
        unfolding.fill()
    return unfolding.new.finish(unfolding.done)
