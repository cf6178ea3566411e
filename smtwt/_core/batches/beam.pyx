"""Beam search: builds a sequence job by job, and keeps the most promising partial sequences.

Of two partial sequences that have done the same and end alike, only the better is kept.
"""

from libc.math cimport INFINITY
from libc.string cimport memset

from ..base.control cimport running
from ..base.rng cimport scramble
from ..base.sequences cimport complete, copy_order

cdef double MOST_STORED_NODES = 8e6  # over all depths; limits the width, and so the memory


cdef void select(Node* nodes, int count, int wanted) noexcept nogil:
    """Move the `wanted` nodes of least value to the front, by Hoare's quickselect."""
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
    cdef int slot = <int>(((node.key >> 20) + <uint64_t>node.last * 40503) & beam.mask)
    cdef const Node* other
    while beam.table[slot]:
        other = beam.children + beam.table[slot] - 1
        if other.key == node.key and other.last == node.last:
            break
        slot = (slot + 1) & beam.mask
    return beam.table + slot


cdef class Beam(Owner):
    def __init__(self, Instance jobs not None, Control control not None, int columns):
        cdef size_t size = <size_t>max(1, min(MOST_STORED_NODES / max(jobs.n, columns), 50000))
        self.jobs, self.control, self.widest, self.columns = jobs, control, size, columns
        self.nodes = <Node*>self.reserve_raw(2 * size, sizeof(Node))
        self.children = <Node*>self.reserve_raw(2 * size, sizeof(Node))
        self.rows = <int*>self.reserve_raw(size * columns, sizeof(int))
        self.spare = <int*>self.reserve_raw(size * columns, sizeof(int))
        self.trail = <int*>self.reserve_raw(2 * size * jobs.n, sizeof(int))
        self.table = <int*>self.reserve_raw(8 * size, sizeof(int))

    cdef void begin(self, int* row) noexcept nogil:
        pass

    cdef void expand(self, int index, const int* row, bint last) noexcept nogil:
        pass

    cdef void place(self, int* row, const Node* child) noexcept nogil:
        pass

    cdef void admit(self, Node* child, int parent) noexcept nogil:
        child.key, child.parent = child.key ^ self.nodes[parent].key ^ scramble(child.job), parent
        cdef int* slot = slot_of(self, child)
        cdef int index
        self.control.work += 15
        if slot[0]:
            if child.value < self.children[slot[0] - 1].value:
                self.children[slot[0] - 1] = child[0]
            return
        self.children[self.count] = child[0]
        self.count += 1
        slot[0] = self.count
        if self.count == 2 * self.width:
            self.cut()
            for index in range(self.count):
                slot_of(self, self.children + index)[0] = index + 1

    cdef void close(self, int index, double cost) noexcept nogil:
        if cost < self.closed_cost:
            self.closed_cost, self.closed_depth, self.closed_index = cost, self.depth, index

    cdef void cut(self) noexcept nogil:
        """Keep the best `width` children, lower the threshold to match, and clear the table."""
        if self.count > self.width:
            select(self.children, self.count, self.width)
            self.control.work += 15 * self.count
            self.threshold, self.count = self.children[self.width].value, self.width
        memset(self.table, 0, (self.mask + 1) * sizeof(int))

    cdef void descend(self) noexcept nogil:
        """The children become the nodes."""
        cdef int* trail = self.trail + 2 * <size_t>self.depth * self.width
        cdef const Node* child
        cdef int* row
        cdef int index
        for index in range(self.count):
            child, row = self.children + index, self.spare + <size_t>index * self.columns
            copy_order(row, self.rows + <size_t>child.parent * self.columns, self.columns)
            self.place(row, child)
            trail[2 * index], trail[2 * index + 1] = child.parent, child.job
        self.nodes, self.children, self.size = self.children, self.nodes, self.count
        self.rows, self.spare = self.spare, self.rows
        self.depth += 1

    cdef bint run(self, int* order, double width) noexcept nogil:
        cdef int n = self.jobs.n, depth, index, best = 0
        cdef double guess = INFINITY  # the expected threshold, which rejects poor children early
        self.width, self.mask, self.count = <int>min(width, self.widest), 1, 0
        while self.mask < 4 * self.width - 1:
            self.mask = 2 * self.mask + 1
        self.cut()
        self.nodes[0], self.size = Node(0, 0, 0, 0, 0, -1, -1, 0), 1
        self.begin(self.rows)
        self.depth, self.closed_cost = 0, INFINITY
        while self.depth < n:
            self.count, self.threshold = 0, guess
            for index in range(self.size):
                self.expand(index, self.rows + <size_t>index * self.columns, self.depth == n - 1)
                if not running(self.control):
                    return False
            self.cut()
            if 4 * self.count < 3 * self.width and guess < INFINITY:
                guess = INFINITY  # it was too low to fill the beam, so repeat this depth
                continue
            if self.count == 0:
                break
            self.descend()
            best = 0
            for index in range(self.size):
                best = index if self.nodes[index].value < self.nodes[best].value else best
            guess = self.threshold + 0.3 * (self.threshold - self.nodes[best].value)
            guess = guess if self.depth < n - 1 else INFINITY
        if self.depth == n:
            self.close(best, self.nodes[best].value)
        if self.closed_cost == INFINITY:
            return False
        best = self.closed_index
        for depth in range(self.closed_depth - 1, -1, -1):
            order[depth] = self.trail[2 * (<size_t>depth * self.width + best) + 1]
            best = self.trail[2 * (<size_t>depth * self.width + best)]
        complete(order, self.closed_depth, self.jobs.size)
        return True
