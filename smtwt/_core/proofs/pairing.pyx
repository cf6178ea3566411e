"""Turns the plain problem's TimeGraph into an ArcGraph, with an arc for each pair of neighbours.

The arcs leave out the pairs that an adjacent interchange dominates, which raises the bound.
"""

from libc.math cimport INFINITY

from ..base.control cimport spend
from ..bounds.multipliers cimport Multipliers
from .dominance cimport Dominance, may_follow
from .graphs cimport ArcGraph, TimeGraph

import numpy as np

cdef double NODE_BYTES = 40  # a node's entries in the graph's arrays, rounded up
cdef double ARC_BYTES = 5  # an arc's tail, likewise
cdef double MOST_ITEMS = 2e9  # nodes or arcs, which are counted in 32 bits


cdef inline bint add_node(
    ArcGraph graph, int job, int time, double cost, double label, double memory
) noexcept nogil:
    """Add a node, as the head of the arcs added since the last one. False if memory is short."""
    cdef int node = graph.nodes
    graph.job[node], graph.time[node], graph.cost[node], graph.label[node] = job, time, cost, label
    graph.first_arc[node + 1] = graph.arcs
    graph.nodes += 1
    graph.bytes = NODE_BYTES * graph.nodes + ARC_BYTES * graph.arcs
    return graph.bytes <= memory and graph.nodes < graph.node_capacity


def with_arcs(
    TimeGraph old not None, Dominance rules not None, Multipliers multipliers not None,
    double memory,
):
    """The graph of the undominated pairs that lie on a path short enough to beat the incumbent.
    None if it would take more than `memory` bytes."""
    cdef const double* multiplier = multipliers.best
    cdef double limit = multipliers.limit(old, multiplier), own, room, least
    cdef int n = old.n, node, job, tail, now = 0, first, end
    cdef double arcs = min(<double>old.nodes * n + n, memory / ARC_BYTES + n + 1, MOST_ITEMS)
    cdef ArcGraph new = ArcGraph(old, old.nodes + 3, <Py_ssize_t>max(arcs, n + 1))
    cdef int[::1] begins = np.zeros(old.steps + 2, np.intc)  # by time: its first new node
    cdef bint fits = True
    with nogil:
        old.label_backwards(multiplier)
        for node in range(old.nodes):
            while now < old.time[node]:
                now += 1
                begins[now] = new.nodes
            job, least = old.job[node], INFINITY
            own = old.cost[node] - multiplier[job]
            room = limit - own - old.after[now]
            first, end = begins[old.start[node]], begins[old.start[node] + 1]
            fits = new.arcs + n < new.arc_capacity
            if not (fits and spend(old.control, 15 + 5 * (end - first))):
                break
            for tail in range(first, end):
                if new.label[tail] <= room and (tail == 0 or may_follow(
                    rules, new.job[tail], job, old.soonest[now], old.latest[now]
                )):
                    new.tail[new.arcs] = tail
                    new.arcs += 1
                    least = min(least, new.label[tail])
            if least < INFINITY:
                fits = add_node(new, job, now, old.cost[node], least + own, memory)
                if not fits:
                    break
        fits = fits and new.arcs + n < new.arc_capacity
        if fits:
            for tail in range(begins[now] if now == old.steps else new.nodes, new.nodes):
                new.tail[new.arcs] = tail
                new.arcs += 1
            add_node(new, n, old.steps, 0, 0, memory)
    return new if fits else None
