"""stretches.pxd describes the crossover."""

cimport cython

from ..base.control cimport offer, running
from ..base.instance cimport running_count
from ..base.maths cimport geometric
from ..base.rng cimport below, uniform
from ..base.sequences cimport complete, copy_order
from ..descents.improver cimport Improver

cdef int SHORTEST = 30  # positions: the shortest stretch that is drawn
cdef int SLACK = 12  # positions: a cut moves by less than this, to where the parents agree
cdef double DEARER_SHARE = 0.35  # of a blend's children are mostly the dearer parent's


@cython.final
cdef class StretchCrossover(Owner):
    def __init__(self, Instance jobs not None, Control control not None):
        self.jobs, self.control, self.common = jobs, control, self.ints(2 * <size_t>jobs.n)
        self.runs, self.marks = self.ints(jobs.n), self.ints(jobs.n)
        self.mismatch = self.ints(jobs.n + 1)

    cdef void compare(self, const int* one, const int* other) noexcept nogil:
        cdef const int* parent
        cdef int n = self.jobs.n, position, side, job
        for job in range(n):
            self.runs[job] = self.marks[job] = 0
        for side in range(2):
            parent = other if side else one
            for job in parent[:running_count(self.jobs, parent, n)]:
                self.runs[job] += 1
        for side in range(2):
            parent, self.count = other if side else one, 0
            for job in parent[:running_count(self.jobs, parent, n)]:
                if self.runs[job] == 2:
                    self.common[side * n + self.count] = job
                    self.count += 1
        for position in range(self.count):
            self.mismatch[position + 1] = self.mismatch[position]
            for side in range(2):
                job = self.common[side * n + position]
                self.mismatch[position + 1] += -1 if self.marks[job] else 1
                self.marks[job] = True

    cdef int cut_near(self, int position) noexcept nogil:
        cdef int reach = below(&self.control.rng, SLACK), other, best = position
        for other in range(max(0, position - reach), min(self.count, position + reach) + 1):
            best = other if self.mismatch[other] < self.mismatch[best] else best
        return best

    cdef int cut_in(self, const int* parent, int cut, bint last) noexcept nogil:
        """The first or the last position that has so many of the common jobs before it."""
        cdef int position = 0, length = running_count(self.jobs, parent, self.jobs.n)
        while position < length and (cut or (last and self.runs[parent[position]] < 2)):
            cut -= self.runs[parent[position]] == 2
            position += 1
        return position

    cdef void cross(self, const int* one, const int* other, int* child) noexcept nogil:
        self.compare(one, other)
        cdef int n = max(self.count, 1), position, job
        cdef int length = <int>geometric(min(SHORTEST, n), n, uniform(&self.control.rng))
        cdef int first = below(&self.control.rng, n + length // 2) - length // 2
        cdef int end = self.cut_near(min(first + length, self.count))
        first = self.cut_near(max(first, 0))
        end = max(first, end)
        cdef int low = self.cut_in(one, first, False), high = self.cut_in(one, end, True)
        for job in range(self.jobs.n):
            self.marks[job] = False  # from here on: whether the stretch decides on it
        for job in one[low:high]:
            self.marks[job] = True
        for job in other[self.cut_in(other, first, False):self.cut_in(other, end, True)]:
            self.marks[job] |= self.runs[job] < 2
        cdef int placed = 0
        length = running_count(self.jobs, other, self.jobs.n)
        for position in range(length + 1):
            if first == 0:
                copy_order(child + placed, one + low, high - low)
                placed, first = placed + high - low, -1
            if position < length and not self.marks[other[position]]:
                child[placed] = other[position]
                placed, first = placed + 1, first - (self.runs[other[position]] == 2)
        complete(child, placed, self.jobs.size)
        self.control.work += 20 + 12 * self.jobs.n

    def blend(self, Improver descent not None, int[::1] one, int[::1] other, double work):
        """Let two plans take stretches from each other, in place, until they cost the same.

        Each child descends, and replaces the parent that it has most of if it is cheaper.
        """
        cdef int[::1] child = one.copy()
        cdef int* parents[2]
        cdef double[2] costs
        cdef double cost, end = self.control.work + work
        cdef int side
        parents[0], parents[1] = &one[0], &other[0]
        with nogil:
            for side in range(2):
                costs[side] = descent.evaluator.evaluate(parents[side])
            while self.control.work < end and costs[0] != costs[1] and running(self.control):
                side = (costs[1] < costs[0]) != (uniform(&self.control.rng) < DEARER_SHARE)
                self.cross(parents[1 - side], parents[side], &child[0])
                descent.expect(parents[0], parents[1])
                descent.cutoff = costs[side]
                cost = descent.descend(&child[0])
                if cost < costs[side]:
                    costs[side] = cost
                    copy_order(parents[side], &child[0], descent.n)
                    offer(self.control, parents[side], cost)
