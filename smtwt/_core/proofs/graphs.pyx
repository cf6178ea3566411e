"""The graphs of Tanaka, Fujikuma and Araki's successive sublimation, and their shortest paths.

A shortest path gives the Lagrangian bound. Pruning deletes the nodes and arcs whose shortest path
cannot beat the incumbent. The loops add comparisons to their counters, which avoids a branch.
"""

from libc.math cimport INFINITY

from ..base.control cimport spend
from ..base.sequences cimport reverse
from .dominance cimport cost_at

import numpy as np

cdef enum:
    CHUNK = 4095  # nodes between checks of the run's limits; one below a power of two, as a mask


cdef class Graph(Relaxation):
    @property
    def work(self):
        """The rough work of one shortest-path pass."""
        return 5.0 * self.nodes + self.arcs + 100 * self.n

    cdef void reserve_nodes(self, Py_ssize_t nodes) except *:
        self.job = <int*>self.reserve_raw(nodes, sizeof(int))
        self.time = <int*>self.reserve_raw(nodes, sizeof(int))
        self.cost = <double*>self.reserve_raw(nodes, sizeof(double))


cdef class TimeGraph(Graph):
    @staticmethod
    def size_for(Dominance rules, double step):
        """A bound on the nodes. Rounding widens each of a job's two windows by under 2n steps."""
        cdef int job
        cdef double total = 0
        for job in range(rules.n):
            total += max(0, min(rules.last_on_time[job], rules.latest[job]) - rules.earliest[job])
            total += max(0, rules.latest[job] - max(rules.d[job], rules.earliest[job]))
        return total / step + 2 * rules.n * (1 if step == rules.divisor else 2 * rules.n + 8)

    def __init__(self, Dominance rules not None, double step, double max_cost):
        """Durations are rounded to steps. `max_cost` is the most that one job may cost."""
        cdef const int[::1] size = self._round(rules.durations(), step)
        cdef Py_ssize_t room = int(TimeGraph.size_for(rules, step))
        cdef int now, job, count = 0
        cdef double time, last
        self.control, self.n = rules.control, rules.n
        self.longest, self.repeats = self.steps, self.doubles(rules.n)
        for job in range(rules.n):
            self.repeats[job] = self.steps // size[job]
        self.reserve_nodes(room + 1)
        self.start = <int*>self.reserve_raw(room + 1, sizeof(int))
        self.before, self.after = self.doubles(self.steps + 1), self.doubles(self.steps + 1)
        with nogil:
            for now in range(1, self.steps + 1):
                if not spend(self.control, 5 * rules.n):
                    continue
                for job in range(rules.n):
                    time = max(self.soonest[now], rules.earliest[job])
                    last = min(self.latest[now], rules.latest[job])
                    if time > rules.last_on_time[job]:
                        time = max(time, rules.d[job] + 1)
                    if time <= last and now >= size[job] and cost_at(rules, job, time) <= max_cost:
                        self.job[count], self.time[count] = job, now
                        self.start[count] = now - size[job]
                        self.cost[count] = cost_at(rules, job, time)
                        count += 1
        self.nodes, self.bytes = count, 20.0 * count + 32.0 * self.steps

    def _round(self, durations, double step):
        """Return the durations in steps, and set the range of true times for each step. Its ends
        come from running the jobs by rising, or by falling, rounding error per step."""
        size = np.maximum(np.rint(durations / step), 1)
        lost = durations - size * step
        self.steps = int(size.sum())
        times = np.arange(self.steps + 1.0)
        ranking = np.argsort(lost / size, kind="stable")
        least, most = (
            np.interp(times, np.cumsum([0, *size[order]]), np.cumsum([0, *lost[order]]))
            if lost.any() else 0 for order in (ranking, ranking[::-1])
        )
        margin = 1 + step * 1e-6 if lost.any() else 0.0
        self.soonest = times * step + np.floor(least - margin)
        self.latest = times * step + np.ceil(most + margin)
        return size.astype(np.intc)

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        cdef double* before = self.before
        cdef double least = INFINITY, length
        cdef int node, step, now = 0, count = 0
        for step in range(self.steps + 1):
            before[step] = INFINITY
        before[0] = 0
        for node in range(self.nodes):
            length = before[self.start[node]] + self.cost[node] - multiplier[self.job[node]]
            least = length if self.time[node] != now else min(least, length)
            now = self.time[node]
            before[now] = least
            if node & CHUNK == CHUNK and not spend(self.control, 2 * CHUNK):
                return -INFINITY
        self.control.work += 2 * (self.nodes & CHUNK) + self.steps
        now, node = self.steps if before[self.steps] < INFINITY else 0, self.nodes - 1
        while now:
            while node >= 16 and self.time[node - 16] > now:
                node -= 16
            while self.time[node] > now or before[now] != (
                before[self.start[node]] + self.cost[node] - multiplier[self.job[node]]
            ):
                node -= 1
            path[count], now = self.job[node], self.start[node]
            count += 1
        reverse(path, 0, count)
        path[count] = self.n
        return before[self.steps]

    cdef void label_backwards(self, const double* multiplier) noexcept nogil:
        cdef double* after = self.after
        cdef int node, step
        for step in range(self.steps):
            after[step] = INFINITY
        for node in range(self.nodes - 1, -1, -1):
            after[self.start[node]] = min(
                after[self.start[node]],
                after[self.time[node]] + self.cost[node] - multiplier[self.job[node]],
            )
            if node & CHUNK == CHUNK and not spend(self.control, 2 * CHUNK):
                return

    cdef bint prune(self, const double* multiplier, double limit) noexcept nogil:
        cdef int node, count = 0
        self.label_backwards(multiplier)
        for node in range(self.nodes):
            if node & CHUNK == 0 and not spend(self.control, 3 * CHUNK):
                return True
            self.job[count], self.time[count] = self.job[node], self.time[node]
            self.start[count], self.cost[count] = self.start[node], self.cost[node]
            count += limit >= (
                self.before[self.start[node]] + self.cost[node] - multiplier[self.job[node]]
                + self.after[self.time[node]]
            )
        self.nodes = count
        return True


cdef class ArcGraph(Graph):
    def __init__(self, Relaxation like not None, size_t nodes, size_t arcs, bint fees=False):
        """A graph of the source alone, with capacity for so many nodes and arcs."""
        self.copy_terms(like)
        self.node_capacity, self.arc_capacity = nodes, arcs
        if fees:
            self.fee = <double*>self.reserve_raw(arcs + 1, sizeof(double))
        self.reserve_nodes(nodes + 1)
        self.first_arc = <int*>self.reserve_raw(nodes + 2, sizeof(int))
        self.renumbered = <int*>self.reserve_raw(nodes + 1, sizeof(int))
        self.label = <double*>self.reserve_raw(nodes + 1, sizeof(double))
        self.rest = <double*>self.reserve_raw(nodes + 1, sizeof(double))
        self.tail = <int*>self.reserve_raw(arcs + 1, sizeof(int))
        self.job[0], self.time[0], self.cost[0], self.label[0] = self.n, 0, 0, 0
        self.first_arc[0] = self.first_arc[1] = 0
        self.nodes = 1

    cdef void label_without_fees(self, const double* multiplier) noexcept nogil:
        cdef const int* tail = self.tail
        cdef double* label = self.label
        cdef double least, other
        cdef int node, arc = 0, end, counted = 0
        for node in range(1, self.nodes):
            least, other, end = INFINITY, INFINITY, self.first_arc[node + 1]
            while arc < end:  # two at a time, where the second may be the first again
                least = min(least, label[tail[arc]])
                other = min(other, label[tail[min(arc + 1, end - 1)]])
                arc += 2
            arc = end
            label[node] = min(least, other) + self.cost[node] - multiplier[self.job[node]]
            if node & 255 == 0:
                if not spend(self.control, 256 * 8 + arc - counted):
                    return
                counted = arc

    cdef void label_with_fees(self, const double* multiplier) noexcept nogil:
        cdef double least
        cdef int node, arc
        for node in range(1, self.nodes):
            least = INFINITY
            for arc in range(self.first_arc[node], self.first_arc[node + 1]):
                least = min(least, self.label[self.tail[arc]] + self.fee[arc])
            self.label[node] = least + self.cost[node] - multiplier[self.job[node]]
            if not spend(self.control, 8 + 2 * degree(self, node)):
                return

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        cdef int node = self.nodes - 1, count = 0, arc, best
        if self.fee == NULL:
            self.label_without_fees(multiplier)
        else:
            self.label_with_fees(multiplier)
        if not spend(self.control, 20 * self.n):
            return -INFINITY
        cdef double least = self.label[node] if self.job[node] == self.n and node else INFINITY
        while node and least < INFINITY:
            best = self.first_arc[node]
            for arc in range(best, self.first_arc[node + 1]):
                if (
                    self.label[self.tail[arc]] + fee_of(self, arc)
                    < self.label[self.tail[best]] + fee_of(self, best)
                ):
                    best = arc
            node = self.tail[best]
            path[count] = self.job[node]
            count += self.job[node] != self.n
        reverse(path, 0, count)
        path[count] = self.n
        return least

    cdef void label_backwards(self, const double* multiplier, double limit) noexcept nogil:
        """Set `rest`, for the nodes on a path of at most this length."""
        cdef double* rest = self.rest
        cdef double length
        cdef int node, arc
        for node in range(self.nodes):
            rest[node] = INFINITY
        rest[self.nodes - 1] = 0
        for node in range(self.nodes - 1, 0, -1):
            if self.label[node] + rest[node] <= limit:
                length = rest[node] + self.cost[node] - multiplier[self.job[node]]
                for arc in range(self.first_arc[node], self.first_arc[node + 1]):
                    rest[self.tail[arc]] = min(rest[self.tail[arc]], length + fee_of(self, arc))
                if not spend(self.control, 10 + 2 * degree(self, node)):
                    return

    cdef bint prune(self, const double* multiplier, double limit) noexcept nogil:
        self.label_backwards(multiplier, limit)
        if spend(self.control, 0):
            self.keep_short(multiplier, limit)
        return True

    cdef void keep_short(self, const double* multiplier, double limit) noexcept nogil:
        """Compact the graph to the nodes and arcs on a path of at most this length."""
        cdef int node, arc, end = 0, begin, count = 1, arcs = 0, tail
        cdef double room
        self.renumbered[0] = 0
        for node in range(1, self.nodes):
            begin, end = end, self.first_arc[node + 1]
            if self.label[node] + self.rest[node] > limit:
                continue
            room = limit - (self.rest[node] + self.cost[node] - multiplier[self.job[node]])
            for arc in range(begin, end):
                tail = self.tail[arc]
                self.tail[arcs] = self.renumbered[tail]
                if self.fee == NULL:
                    arcs += self.label[tail] <= room
                else:
                    self.fee[arcs] = self.fee[arc]
                    arcs += self.label[tail] + self.fee[arc] <= room
            self.job[count], self.time[count] = self.job[node], self.time[node]
            self.cost[count], self.renumbered[node] = self.cost[node], count
            count += 1
            self.first_arc[count] = arcs
            if not spend(self.control, 15 + 2 * (end - begin)):
                return
        self.nodes, self.arcs = count, arcs
