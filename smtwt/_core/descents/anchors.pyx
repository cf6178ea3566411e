"""anchors.pxd describes the count of moved jobs."""

cimport cython
from libc.limits cimport INT_MAX

from ..base.rising cimport longest_rising
from ..base.sequences cimport copy_order


@cython.final
cdef class Anchors(Owner):
    def __init__(self, Evaluator evaluator not None, const int[::1] rank):
        cdef int size = evaluator.jobs.size, job
        self.evaluator, self.rank = evaluator, rank
        self.job_ranked, self.anchored = self.ints(size), self.ints(size)
        self.stretch, self.values = self.ints(size), self.ints(size)
        self.tails, self.before = self.ints(size), self.ints(size)
        for job in range(size):
            if rank[job] >= 0:
                self.job_ranked[rank[job]] = job
                self.ranked += 1

    cdef int change(self, int first, int end) noexcept nogil:
        cdef const int* order = self.evaluator.order
        cdef int n = self.evaluator.n, left = first - 1, right = end, change = 0, count = 0, job
        while left >= 0 and not self.anchored[order[left]]:
            left -= 1
        while right < n and not self.anchored[order[right]]:
            right += 1
        cdef int low = self.rank[order[left]] if left >= 0 else -1
        cdef int high = self.rank[order[right]] if right < n else INT_MAX
        for job in order[first:min(end, n)]:
            change += self.anchored[job] - (self.rank[job] == LEFT_OUT)
        while first + count < end and self.stretch[count] != self.evaluator.jobs.n:
            self.values[count] = self.rank[self.stretch[count]]
            change += self.values[count] == LEFT_OUT
            count += 1
        self.run = longest_rising(self.values, count, low, high, self.tails, self.before)
        self.evaluator.control.work += 20 + 6 * (right - left)
        return change - self.run

    cdef int change_by(self, const Exchange* move) noexcept nogil:
        cdef const int* order = self.evaluator.order
        cdef int late = move.end - move.second, between = move.second - move.middle
        copy_order(self.stretch, order + move.second, late)
        copy_order(self.stretch + late, order + move.middle, between)
        copy_order(self.stretch + late + between, order + move.first, move.middle - move.first)
        return self.change(move.first, move.end)

    cdef void mark(self, int count) noexcept nogil:
        """Among so many jobs of `stretch`, the run that was last found is the anchors."""
        cdef int job, index = self.tails[self.run - 1] if self.run else -1
        for job in self.stretch[:count]:
            self.anchored[job] = False
        while index >= 0:
            self.anchored[self.stretch[index]] = True
            index = self.before[index]

    cdef void make(self, int first, int end, int change) noexcept nogil:
        copy_order(self.evaluator.order + first, self.stretch, end - first)
        self.mark(end - first)
        self.moved += change
        self.evaluator.changed(first, end)

    cdef void recount(self) noexcept nogil:
        cdef int job, size = self.evaluator.jobs.size
        copy_order(self.stretch, self.evaluator.order, size)
        self.change(0, size)
        self.mark(size)
        self.moved = self.ranked - self.run
        for job in self.stretch[:self.evaluator.n]:
            self.moved += self.rank[job] == LEFT_OUT

    cdef void restore(self, int first, int end) noexcept nogil:
        """By insertion sort. A job without a rank goes with the one before it."""
        cdef int index, place, job, key = -1
        for index in range(end - first):
            job, place = self.evaluator.order[first + index], index
            key = self.rank[job] if self.rank[job] >= 0 else key
            while place and self.values[place - 1] > key:
                self.values[place] = self.values[place - 1]
                self.stretch[place] = self.stretch[place - 1]
                place -= 1
            self.values[place], self.stretch[place] = key, job
            self.evaluator.control.work += 4 + 2 * (index - place)

    cdef int home(self, int position, bint after) noexcept nogil:
        """Behind the divider for a job that was left out, and -1 for a new one."""
        cdef int rank = self.rank[self.evaluator.order[position]], step = -1 if after else 1
        if rank < 0:
            return self.evaluator.n + 1 if rank == LEFT_OUT else -1
        rank += step
        while 0 <= rank < self.ranked and not self.anchored[self.job_ranked[rank]]:
            rank += step
        if not 0 <= rank < self.ranked:
            return 0 if after else self.evaluator.n
        return self.position_of(self.job_ranked[rank], position) + after

    cdef int position_of(self, int job, int near) noexcept nogil:
        """The plain evaluator keeps no positions, so there it is sought outwards from `near`."""
        if self.evaluator.position_of != NULL:
            return self.evaluator.position_of[job]
        cdef int distance = 0, n = self.evaluator.n
        while True:
            self.evaluator.control.work += 2
            if near + distance < n and self.evaluator.order[near + distance] == job:
                return near + distance
            if near - distance >= 0 and self.evaluator.order[near - distance] == job:
                return near - distance
            distance += 1
