"""The graphs of Tanaka, Fujikuma and Araki's successive sublimation, and their shortest paths.

A pass that the end of the run cuts short leaves a graph in no state to be used again.
"""

from libc.math cimport INFINITY

from ..base.control cimport spend
from .dominance cimport cost_at

cdef enum:
    CHUNK = 4095  # nodes between looks at the run


cdef class Graph(Owner):
    cdef void make_room(self, Py_ssize_t nodes) except *:
        self.job = <int*>self.reserve_raw(nodes, sizeof(int))
        self.time = <int*>self.reserve_raw(nodes, sizeof(int))
        self.cost = <double*>self.reserve_raw(nodes, sizeof(double))

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        return INFINITY

    cdef void prune(self, const double* multiplier, double limit) noexcept nogil:
        pass


cdef class TimeGraph(Graph):
    @staticmethod
    def size_for(Dominance rules):
        """At most so many nodes."""
        cdef int job
        cdef double total = 0
        for job in range(rules.n):
            total += max(0, min(rules.last_on_time[job], rules.latest[job]) - rules.earliest[job])
            total += max(0, rules.latest[job] - max(rules.d[job], rules.earliest[job]))
        return total / rules.step + 2 * rules.n

    def __init__(self, Dominance rules not None, double dearest):
        """`dearest` is the most that one job may cost."""
        cdef Py_ssize_t room = int(TimeGraph.size_for(rules)) + 1
        cdef int step, job, count = 0
        cdef double time
        self.rules, self.control, self.steps = rules, rules.control, <int>rules.steps
        self.make_room(room)
        self.start = <int*>self.reserve_raw(room, sizeof(int))
        self.before, self.after = self.doubles(self.steps + 1), self.doubles(self.steps + 1)
        with nogil:
            for step in range(1, self.steps + 1):
                time = step * rules.step
                for job in range(rules.n if spend(self.control, 5 * rules.n) else 0):
                    if (
                        rules.earliest[job] <= time <= rules.latest[job]
                        and not rules.last_on_time[job] < time <= rules.d[job]
                        and cost_at(rules, job, time) <= dearest
                    ):
                        self.job[count], self.time[count] = job, step
                        self.start[count] = step - <int>(rules.p[job] / rules.step)
                        self.cost[count] = cost_at(rules, job, time)
                        count += 1
        self.nodes, self.bytes = count, 20.0 * count + 16.0 * self.steps

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        cdef double* before = self.before
        cdef double least = INFINITY, length
        cdef int node, step, now = 0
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
            path[0], now = self.job[node], self.start[node]
            path += 1
        path[0] = self.rules.n
        return before[self.steps]

    cdef void look_back(self, const double* multiplier) noexcept nogil:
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

    cdef void prune(self, const double* multiplier, double limit) noexcept nogil:
        cdef int node, count = 0
        self.look_back(multiplier)
        for node in range(self.nodes):
            if node & CHUNK == 0 and not spend(self.control, 3 * CHUNK):
                return
            self.job[count], self.time[count] = self.job[node], self.time[node]
            self.start[count], self.cost[count] = self.start[node], self.cost[node]
            count += limit >= (
                self.before[self.start[node]] + self.cost[node] - multiplier[self.job[node]]
                + self.after[self.time[node]]
            )
        self.nodes = count


cdef class ArcGraph(Graph):
    def __init__(self, Dominance rules not None, Py_ssize_t nodes, Py_ssize_t arcs):
        """Has room for so many, and holds the source."""
        self.rules, self.control, self.node_room, self.arc_room = rules, rules.control, nodes, arcs
        self.make_room(nodes + 1)
        self.first_arc = <int*>self.reserve_raw(nodes + 2, sizeof(int))
        self.renumbered = <int*>self.reserve_raw(nodes + 1, sizeof(int))
        self.label = <double*>self.reserve_raw(nodes + 1, sizeof(double))
        self.rest = <double*>self.reserve_raw(nodes + 1, sizeof(double))
        self.tail = <int*>self.reserve_raw(arcs + 1, sizeof(int))
        self.job[0], self.time[0], self.cost[0], self.label[0] = rules.n, 0, 0, 0
        self.first_arc[0] = self.first_arc[1] = 0
        self.nodes = 1

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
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
                    return -INFINITY
                counted = arc
        node = self.nodes - 1
        least = label[node] if self.job[node] == self.rules.n and node else INFINITY
        path[0] = self.rules.n
        while node and least < INFINITY:
            end = node
            node = tail[self.first_arc[end]]
            for arc in range(self.first_arc[end], self.first_arc[end + 1]):
                if label[tail[arc]] < label[node]:
                    node = tail[arc]
            path[0] = self.job[node]
            path += 1
        self.control.work += 20 * self.rules.n
        return least

    cdef void prune(self, const double* multiplier, double limit) noexcept nogil:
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
                    rest[self.tail[arc]] = min(rest[self.tail[arc]], length)
                if not spend(self.control, 10 + 2 * degree(self, node)):
                    return
        self.keep_short(multiplier, limit)

    cdef void keep_short(self, const double* multiplier, double limit) noexcept nogil:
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
                arcs += self.label[tail] <= room
            self.job[count], self.time[count] = self.job[node], self.time[node]
            self.cost[count], self.renumbered[node] = self.cost[node], count
            count += 1
            self.first_arc[count] = arcs
            if not spend(self.control, 15 + 2 * (end - begin)):
                return
        self.nodes, self.arcs = count, arcs
