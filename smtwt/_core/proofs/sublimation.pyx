"""The steps that make a graph stricter. Each keeps only what lies on a short enough path.

Those that build a new graph return None if it would take more than `memory` bytes.
"""

from libc.math cimport INFINITY

from ..base.control cimport running, spend
from ..base.memory cimport Owner
from .dominance cimport may_follow, may_run
from .graphs cimport ArcGraph, TimeGraph, degree
from .multipliers cimport Multipliers

import numpy as np

cdef double NODE_BYTES = 40, ARC_BYTES = 5
cdef double MOST = 2e9  # nodes or arcs, which are counted in 32 bits


cdef inline bint add_node(
    ArcGraph graph, int job, int time, double cost, double label, double memory
) noexcept nogil:
    """Close a node over the arcs added since the last. False if the graph is now too large."""
    cdef int node = graph.nodes
    graph.job[node], graph.time[node], graph.cost[node], graph.label[node] = job, time, cost, label
    graph.first_arc[node + 1] = graph.arcs
    graph.nodes += 1
    graph.bytes = NODE_BYTES * graph.nodes + ARC_BYTES * graph.arcs
    return graph.bytes <= memory and graph.nodes < graph.node_room


def with_arcs(TimeGraph old not None, Multipliers multipliers not None, double memory):
    """Forbid the neighbours that had better change places."""
    cdef const double* multiplier = multipliers.best
    cdef double limit = multipliers.limit(multiplier), own, room, least
    cdef int n = old.rules.n, node, job, tail, now = 0, first, end
    cdef double arcs = min(<double>old.nodes * n + n, memory / ARC_BYTES + n + 1, MOST)
    cdef ArcGraph new = ArcGraph(old.rules, old.nodes + 3, <Py_ssize_t>max(arcs, n + 1))
    cdef int[::1] begins = np.zeros(old.steps + 2, np.intc)  # by time: its first new node
    cdef bint fits = True
    with nogil:
        old.look_back(multiplier)
        for node in range(old.nodes):
            while now < old.time[node]:
                now += 1
                begins[now] = new.nodes
            job, least = old.job[node], INFINITY
            own = old.cost[node] - multiplier[job]
            room = limit - own - old.after[now]
            first, end = begins[old.start[node]], begins[old.start[node] + 1]
            fits = new.arcs + n < new.arc_room
            if not (fits and spend(old.control, 15 + 5 * (end - first))):
                break
            for tail in range(first, end):
                if new.label[tail] <= room and (
                    tail == 0 or may_follow(old.rules, new.job[tail], job, now * old.rules.step)
                ):
                    new.tail[new.arcs] = tail
                    new.arcs += 1
                    least = min(least, new.label[tail])
            if least < INFINITY:
                fits = add_node(new, job, now, old.cost[node], least + own, memory)
                if not fits:
                    break
        fits = fits and new.arcs + n < new.arc_room
        if fits:
            for tail in range(begins[now] if now == old.steps else new.nodes, new.nodes):
                new.tail[new.arcs] = tail
                new.arcs += 1
            add_node(new, n, old.steps, 0, 0, memory)
    return new if fits else None


def forbid_triples(ArcGraph graph not None, Multipliers multipliers not None):
    """Keep only the arcs that are in some three jobs in a row, on each side, that may so run."""
    cdef const double* multiplier = multipliers.best
    cdef double limit = multipliers.limit(multiplier), room
    cdef unsigned char[::1] continued = np.zeros(graph.arcs + 1, np.uint8)
    cdef int n = graph.rules.n, node, arc, middle, earlier, first, begin, end = 0, kept = 0
    cdef bint reached
    with nogil:
        for node in range(graph.nodes):
            graph.rest[node] = INFINITY
        graph.rest[graph.nodes - 1] = 0
        for node in range(graph.nodes - 1 if running(graph.control) else 0, 0, -1):
            for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
                if not (continued[arc] or graph.job[node] == n):
                    continue
                middle = graph.tail[arc]
                room = graph.rest[node] + graph.cost[node] - multiplier[graph.job[node]]
                reached = middle == 0
                for earlier in range(graph.first_arc[middle], graph.first_arc[middle + 1]):
                    if reached and continued[earlier]:
                        continue
                    first = graph.tail[earlier]
                    graph.control.work += 15
                    if graph.label[first] + graph.cost[middle] - multiplier[
                        graph.job[middle]
                    ] + room <= limit and (first == 0 or graph.job[node] == n or may_run(
                        graph.rules, graph.job[first], graph.job[middle], graph.job[node],
                        graph.time[node] * graph.rules.step,
                    )):
                        reached = continued[earlier] = True
                continued[arc] = reached
                if reached:
                    graph.rest[middle] = min(graph.rest[middle], room)
                if not spend(graph.control, 10 + degree(graph, middle)):
                    break
            if not running(graph.control):
                break
        for node in range(1, graph.nodes if running(graph.control) else 0):
            begin, end = end, graph.first_arc[node + 1]
            for arc in range(begin, end):
                graph.tail[kept] = graph.tail[arc]
                kept += continued[arc]
            graph.first_arc[node + 1] = graph.arcs = kept


def with_jobs_once(
    ArcGraph old not None, Multipliers multipliers not None, const int[::1] ranks, double memory
):
    """Split each node by which of these jobs are done, so that every path has each of them once."""
    cdef const double* multiplier = multipliers.best
    cdef int sets = 1 << ranks.shape[0], node, arc, done, own_bit, tail, index
    cdef size_t cells = <size_t>old.nodes * sets
    memory -= 12.0 * cells
    if memory <= 0:
        return None
    cdef Owner scratch = Owner()
    cdef int* bit = scratch.ints(old.rules.n + 1)
    cdef double* rest = <double*>scratch.reserve_raw(cells, sizeof(double))  # by node and jobs done
    cdef int* made = scratch.ints(cells)  # likewise: the new node, or 0
    cdef double* here
    cdef double* there
    cdef double limit = multipliers.limit(multiplier), own, room, least
    cdef ArcGraph new = ArcGraph(
        old.rules, <Py_ssize_t>min(cells, memory / NODE_BYTES, MOST) + 2,
        <Py_ssize_t>min(<double>old.arcs * sets, memory / ARC_BYTES, MOST) + 2,
    )
    cdef bint fits = True, exists
    for index in range(ranks.shape[0]):
        bit[ranks[index]] = 1 << index
    with nogil:
        for node in range(old.nodes):
            for done in range(sets if spend(old.control, 2 * sets) else 0):
                rest[<size_t>node * sets + done] = INFINITY
        rest[cells - 1] = 0
        for node in range(old.nodes - 1, 0, -1):
            if not spend(old.control, sets * (5 + degree(old, node))):
                break
            here, own_bit = rest + <size_t>node * sets, bit[old.job[node]]
            own = old.cost[node] - multiplier[old.job[node]]
            for done in range(sets):
                if done & own_bit != own_bit or old.label[node] + here[done] > limit:
                    here[done] = INFINITY
                    continue
                for arc in range(old.first_arc[node], old.first_arc[node + 1]):
                    there = rest + <size_t>old.tail[arc] * sets + (done ^ own_bit)
                    there[0] = min(there[0], here[done] + own)

        for node in range(1, old.nodes):
            if not spend(old.control, sets * (5 + degree(old, node))):
                break
            here, own_bit = rest + <size_t>node * sets, bit[old.job[node]]
            own = old.cost[node] - multiplier[old.job[node]]
            for done in range(sets):
                if here[done] == INFINITY or not fits:
                    continue
                room, least = limit - own - here[done], INFINITY
                for arc in range(old.first_arc[node], old.first_arc[node + 1]):
                    tail = made[<size_t>old.tail[arc] * sets + (done ^ own_bit)]
                    exists = tail or (old.tail[arc] == 0 and done == own_bit)
                    if exists and new.label[tail] <= room:
                        new.tail[new.arcs] = tail
                        new.arcs += new.arcs < new.arc_room
                        least = min(least, new.label[tail])
                if least < INFINITY:
                    made[<size_t>node * sets + done] = new.nodes
                    fits = add_node(
                        new, old.job[node], old.time[node], old.cost[node], least + own, memory
                    ) and new.arcs < new.arc_room
    return new if fits else None


def nodes_of_jobs(ArcGraph graph not None):
    """How many nodes each job has, by rank."""
    return np.bincount(<int[:graph.nodes]>graph.job)[:graph.rules.n]
