"""Interleaves the chains, job by job, keeping the most promising beginnings.

They are ranked by their cost and by what the families would pay for the rest. Of two with the same
jobs and the same last one, only the better is kept.
"""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memset

from ..base.control cimport spend
from ..base.instance cimport setup_time
from ..base.rng cimport scramble
from ..base.sequences cimport copy_order
from ..base.shop cimport Task, closing_cost, cost_at, fitted, link_cost
from .chains cimport Link, away_at, ready_at


cdef void select(Node* nodes, int count, int wanted) noexcept nogil:
    """Bring the least values to the front (Hoare)."""
    cdef int low = 0, high = count - 1, left, right
    cdef double pivot
    while low < high:
        pivot, left, right = nodes[wanted].value, low, high
        while left <= right:
            while nodes[left].value < pivot:
                left += 1
            while nodes[right].value > pivot:
                right -= 1
            if left <= right:
                nodes[left], nodes[right] = nodes[right], nodes[left]
                left, right = left + 1, right - 1
        if right < wanted:
            low = left
        if wanted < left:
            high = right


cdef inline int* slot_of(Beam beam, const Node* node) noexcept nogil:
    cdef int slot = <int>(((node.key >> 20) + <uint64_t>node.job * 40503) & beam.mask)
    cdef const Node* other
    while beam.table[slot]:
        other = beam.children + beam.table[slot] - 1
        if other.key == node.key and other.job == node.job:
            break
        slot = (slot + 1) & beam.mask
    return beam.table + slot


cdef inline bint is_free(Beam beam, const int* next, int job) noexcept nogil:
    """Whether its predecessors are done."""
    cdef int arc, other
    for arc in range(beam.shop.first[job], beam.shop.first[job + 1]):
        other = beam.shop.linked[arc]
        if beam.chains.link_of[other] >= next[beam.shop.column[other]]:
            return False
    return True


cdef inline void admit(Beam beam, const Node* child) noexcept nogil:
    cdef int* slot = slot_of(beam, child)
    cdef int index
    if slot[0]:
        if child.value < beam.children[slot[0] - 1].value:
            beam.children[slot[0] - 1] = child[0]
        return
    beam.children[beam.count] = child[0]
    beam.count += 1
    slot[0] = beam.count
    if beam.count == 2 * beam.width:
        beam.cut()
        for index in range(beam.count):
            slot_of(beam, beam.children + index)[0] = index + 1


@cython.final
cdef class Beam(Owner):
    def __init__(self, Chains chains not None, int widest):
        cdef size_t size = widest
        self.chains, self.shop = chains, chains.shop
        self.widest, self.families = widest, chains.families
        self.nodes = <Node*>self.reserve_raw(2 * size, sizeof(Node))
        self.children = <Node*>self.reserve_raw(2 * size, sizeof(Node))
        self.next = <int*>self.reserve_raw(size * self.families, sizeof(int))
        self.spare = <int*>self.reserve_raw(size * self.families, sizeof(int))
        self.trail = <int*>self.reserve_raw(2 * size * chains.n, sizeof(int))
        self.table = <int*>self.reserve_raw(8 * size, sizeof(int))
        self.waits, self.slopes = self.doubles(self.families), self.doubles(self.families)

    cdef void cut(self) noexcept nogil:
        if self.count > self.width:
            select(self.children, self.count, self.width)
            self.chains.control.work += 15 * self.count
            self.threshold, self.count = self.children[self.width].value, self.width
        memset(self.table, 0, (self.mask + 1) * sizeof(int))

    cdef void expand(self, int index, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const int* next = self.next + <size_t>index * self.families
        cdef const Link* links = self.chains.links
        cdef const Link* link
        cdef const Task* task
        cdef Node child
        cdef int family, other, cell
        cdef double now = node.end * self.chains.per_cell + self.lag, waiting = 0, slope = 0, place
        for family in range(self.families):
            link = links + next[family]
            place = max(now - link.low, 0)
            cell = <int>min(place, self.chains.band - 2)
            self.slopes[family] = link.away[cell + 1] - link.away[cell]
            self.waits[family] = link.away[cell] + (place - cell) * self.slopes[family]
            waiting, slope = waiting + self.waits[family], slope + self.slopes[family]
        for family in range(self.families):
            link = links + next[family]
            if link.job < 0:
                continue
            child.job, task = link.job, self.shop.tasks + link.job
            child.end = node.end + setup_time(self.shop, node.job, child.job) + task.p
            child.end = fitted(self.shop, task, max(child.end, task.earliest))
            child.cost = node.cost + cost_at(self.shop, task, child.end)
            child.cost += link_cost(self.shop, node.job, child.job)
            place = child.end * self.chains.per_cell
            child.value = child.cost + ready_at(self.chains, link + 1, place)
            place += self.lag
            if (  # the others' waiting, by its present slope
                child.value + waiting - self.waits[family]
                + (slope - self.slopes[family]) * (place - now) >= self.threshold
            ) or child.end > task.deadline or not is_free(self, next, child.job):
                continue
            for other in range(self.families):
                child.value += away_at(self.chains, links + next[other], place) * (other != family)
            self.chains.control.work += 20 + 3 * self.families
            if last:
                child.value = child.cost + closing_cost(self.shop, child.job, child.end)
            if child.value < self.threshold:
                child.key, child.parent = node.key ^ scramble(child.job), index
                admit(self, &child)

    cdef void descend(self, int depth) noexcept nogil:
        """The children become the nodes."""
        cdef int* trail = self.trail + 2 * <size_t>depth * self.width
        cdef const Node* child
        cdef int* next
        cdef int index
        for index in range(self.count):
            child, next = self.children + index, self.spare + <size_t>index * self.families
            copy_order(next, self.next + <size_t>child.parent * self.families, self.families)
            next[self.shop.column[child.job]] += 1
            trail[2 * index], trail[2 * index + 1] = child.parent, child.job
        self.nodes, self.children, self.size = self.children, self.nodes, self.count
        self.next, self.spare = self.spare, self.next

    cdef bint run(self, int* order, int width, double lag) noexcept nogil:
        cdef int n = self.chains.n, depth = 0, index, best = 0
        cdef double guess = INFINITY  # at the threshold, so that few children are kept in vain
        self.width, self.lag, self.mask, self.count = min(width, self.widest), lag, 1, 0
        while self.mask < 4 * self.width - 1:
            self.mask = 2 * self.mask + 1
        self.cut()
        self.nodes[0], self.size = Node(0, 0, 0, 0, 0, -1), 1
        copy_order(self.next, self.chains.head, self.families)
        while depth < n:
            self.count, self.threshold = 0, guess
            for index in range(self.size):
                self.expand(index, depth == n - 1)
                if not spend(self.chains.control, 30 + 14 * self.families):
                    return False
            self.cut()
            if 4 * self.count < 3 * self.width and guess < INFINITY:
                guess = INFINITY
                continue
            if self.count == 0:
                return False
            self.descend(depth)
            depth, best = depth + 1, 0
            for index in range(self.size):
                best = index if self.nodes[index].value < self.nodes[best].value else best
            guess = self.threshold + 0.3 * (self.threshold - self.nodes[best].value)
            guess = guess if depth < n - 1 else INFINITY
        for depth in range(n - 1, -1, -1):
            order[depth] = self.trail[2 * (<size_t>depth * self.width + best) + 1]
            best = self.trail[2 * (<size_t>depth * self.width + best)]
        return True
