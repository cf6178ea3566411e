"""The timing model with earliness, where a sequence costs what its best timing costs.

It keeps the curve (cost_curves.pxd) of every prefix and every suffix, near the present timing. A
move is priced by extending one prefix over the jobs that it touches, and meeting one suffix.
"""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy

from ..base.control cimport Control
from ..base.instance cimport Instance, setup_time
from ..base.sequences cimport copy_order, exchange_blocks, interchange
from .cost_curves cimport Point, clear, copy_top, extend, meet, merge_top


@cython.final
cdef class EarlinessModel(Model):
    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        self.heap, self.weights, self.trial = Heap(self.n), self.doubles(self.n), self.ints(self.n)

    def prepare(self):
        """Make room for the curves, which a model that only evaluates can do without."""
        cdef Py_ssize_t count = 2 * (self.n + 1), index
        cdef Point* points = <Point*>self.reserve(count * KEPT + ROOM + 2, sizeof(Point))
        self.heads = <Curve*>self.reserve(count, sizeof(Curve))
        self.tails = self.heads + self.n + 1
        for index in range(count):
            self.heads[index].points = points + index * KEPT
        self.growing.points = points + count * KEPT
        self.centres = self.doubles(count)
        clear(self.heads, False)
        clear(self.tails + self.n, True)
        return self

    cdef double sweep(self, const int* order, double* completion) noexcept nogil:
        """The forward curve with its points in a heap, which takes O(n log n) on any input.

        Each job would complete at its curve's lowest best x, unless the next job needs the time.
        """
        cdef double cost = 0, offset = 0, wall = 0, key, before, after, taken
        cdef int position, job, top
        self.heap.size = 0
        for position in range(self.n):
            job = order[position]
            offset += setup_time(self.jobs, order[position - 1] if position else -1, job)
            wall = max(wall, self.jobs.release[job] - offset)
            offset += self.jobs.p[job]
            key = self.jobs.d[job] - offset
            before, after = self.jobs.earliness_weight[job], self.jobs.w[job]
            while after > 0 and self.heap.size and self.heap.entries[0].key > max(key, wall):
                top = self.heap.entries[0].item
                taken = min(after, self.weights[top])
                cost += taken * (self.heap.entries[0].key - key)
                before += taken
                after -= taken
                self.weights[top] -= taken
                if self.weights[top] == 0:
                    self.heap.pop()
            if key <= wall:
                cost += after * (wall - key)
            elif before > 0:
                self.weights[position] = before
                self.heap.push(key, position)
            if completion != NULL:
                completion[position] = offset + (
                    max(wall, self.heap.entries[0].key) if self.heap.size else wall
                )
        for position in range(self.n - 1 if completion != NULL else 0, 0, -1):
            completion[position - 1] = min(
                completion[position - 1],
                completion[position] - self.jobs.p[order[position]]
                - setup_time(self.jobs, order[position - 1], order[position]),
            )
        self.control.work += (25 + min(self.heap.size // 4, 40)) * self.n
        return cost

    cdef double evaluate(self, const int* order) noexcept nogil:
        return self.sweep(order, NULL)

    cdef void time(self, const int* order, double* completion) noexcept nogil:
        self.sweep(order, completion)

    cdef void grow(self, Curve* curve, int first, int end, bint backwards) noexcept nogil:
        """Extend a curve, which has ROOM, over the jobs at [first, end)."""
        cdef int index
        for index in range(first, end):
            if curve.count >= ROOM:
                copy_top(curve, curve, ROOM - 8)
            extend(
                curve, self.jobs, self.order[first + end - 1 - index if backwards else index],
                backwards,
            )
        self.control.work += (15 + curve.count // 8) * (end - first)

    cdef bint store(self, int position, bint backwards, bint centre) noexcept nogil:
        """Renew the curves beyond a position. True if the last of them is exact.

        If they are to be centred afresh, `centres` holds the completion times.
        """
        cdef Curve* curves = self.tails if backwards else self.heads
        cdef double* centres = self.centres + backwards * self.n
        cdef int step = -1 if backwards else 1, job
        copy_top(&self.growing, curves + position, KEPT)
        while position != (0 if backwards else self.n):
            job = position - backwards
            self.grow(&self.growing, job, job + 1, backwards)
            if centre:
                centres[job] = step * centres[job] - self.growing.offset
            merge_top(&self.growing, centres[job], KEPT // 2)
            position += step
            copy_top(curves + position, &self.growing, KEPT)
            self.control.work += 10 + curves[position].count
        return not self.growing.inexact and (backwards or self.growing.ceiling == INFINITY)

    cdef void refresh(self, int first, int end) noexcept nogil:
        cdef bint whole = end - first == self.n
        if not whole and self.store(first, False, False) and self.store(end, True, False):
            self.cost = self.heads[self.n].cost
            return
        self.cost = self.sweep(self.order, self.centres)
        memcpy(self.centres + self.n, self.centres, self.n * sizeof(double))
        self.store(0, False, True)
        self.store(self.n, True, True)

    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil:
        cdef bint inexact
        copy_top(&self.growing, self.heads + first, KEPT)
        self.grow(&self.growing, second, second + 1, False)
        self.grow(&self.growing, first + 1, second, False)
        self.grow(&self.growing, first, first + 1, False)
        cdef double delta = (
            meet(&self.growing, self.tails + second + 1, self.jobs, &inexact) - self.cost
        )
        self.control.work += 40
        if delta > limit or not inexact:
            return delta
        copy_order(self.trial, self.order, self.n)
        interchange(self.trial, first, second)
        return self.evaluate(self.trial) - self.cost

    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil:
        cdef bint inexact
        copy_top(&self.growing, self.heads + first, KEPT)
        self.grow(&self.growing, middle, end, False)
        self.grow(&self.growing, first, middle, False)
        cdef double delta = meet(&self.growing, self.tails + end, self.jobs, &inexact) - self.cost
        self.control.work += 40
        if delta > limit or not inexact:
            return delta
        copy_order(self.trial, self.order, self.n)
        exchange_blocks(self.trial, first, middle, end)
        return self.evaluate(self.trial) - self.cost
