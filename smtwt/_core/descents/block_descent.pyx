"""Descent by block moves and swaps, for the forms in which a move shifts all that follows it.

It looks only around the jobs that have new neighbours, so the descent after a kick is short. The
scan of one position is left to a subclass for each timing model.
"""

from ..base.control cimport running
from ..base.rng cimport Random, below, shuffle
from ..base.sequences cimport copy_order, exchange_blocks, interchange
from ..models.model cimport Model

cdef int REACH = 400


cdef class BlockDescent(Improver):
    def __init__(self, Model model):
        super().__init__(model)
        self.reach = REACH
        self.position_of, self.followers = self.ints(self.n), self.ints(2 * <size_t>self.n)
        self.waiting, self.is_waiting = self.ints(self.n), self.ints(self.n)

    cdef void scan(self, int position) noexcept nogil:
        pass

    cdef int next_length(self, int position, int length, int longest) noexcept nogil:
        """Every length up to `longest`, and then the rest of the family's batch."""
        cdef const int* order = self.model.order + position
        cdef const int* family = self.jobs.column
        cdef int batch = 1
        if length < longest:
            return length + 1 if position + length < self.n else 0
        if not self.jobs.has_families or length > longest:
            return 0
        while position + batch < self.n and family[order[batch]] == family[order[0]]:
            batch += 1
        return batch if batch > longest else 0

    cdef void wake(self, int cut) noexcept nogil:
        """Look at the jobs on both sides of the joint before this position."""
        cdef int position, job
        for position in range(max(cut - 1, 0), min(cut + 1, self.n)):
            job = self.model.order[position]
            if not self.is_waiting[job]:
                self.is_waiting[job] = True
                self.waiting[(self.head + self.count) % self.n] = job
                self.count += 1

    cdef void make(self, Change change) noexcept nogil:
        cdef int position
        if change.middle < 0:
            self.model.swap(change.first, change.end - 1)
            self.wake(change.first + 1)
            self.wake(change.end - 1)
        else:
            self.model.rotate(change.first, change.middle, change.end)
            self.wake(change.first + change.end - change.middle)
        self.wake(change.first)
        self.wake(change.end)
        for position in range(change.first, change.end):
            self.position_of[self.model.order[position]] = position

    cdef double descend(self, int* order) noexcept nogil:
        cdef int position, job
        cdef const int* known
        self.model.load(order)
        self.head = 0
        self.count = 0
        for position in range(self.n):
            self.position_of[order[position]], self.is_waiting[position] = position, False
        for position in range(self.n):
            job = order[position + 1] if position + 1 < self.n else -1
            known = self.followers + 2 * order[position]
            if not self.expecting or (known[0] != job and known[1] != job):
                self.wake(position + 1)
        shuffle(&self.control.rng, self.waiting, self.count)
        self.expecting = False
        self.control.work += 5 * self.n

        while self.count and running(self.control):
            job = self.waiting[self.head]
            self.is_waiting[job] = False
            self.head = (self.head + 1) % self.n
            self.count -= 1
            self.best.end, self.best.delta, self.best.setup = 0, 0, 0
            self.scan(self.position_of[job])
            if self.best.end:
                self.make(self.best)
        copy_order(order, self.model.order, self.n)
        return self.model.cost

    cdef void expect(self, const int* one, const int* other) noexcept nogil:
        cdef int position, last = self.n - 1
        for position in range(last):
            self.followers[2 * one[position]] = one[position + 1]
            self.followers[2 * other[position] + 1] = other[position + 1]
        self.followers[2 * one[last]] = self.followers[2 * other[last] + 1] = -1
        self.expecting = True

    cdef void kick(self, int* order) noexcept nogil:
        """A few exchanges of blocks or jobs, all within one random stretch."""
        cdef Random* rng = &self.control.rng
        cdef int first, middle, end, kind, _move
        cdef int width = min(self.n, 8 + below(rng, 50))
        cdef int low = max(0, min(below(rng, self.n + width) - width, self.n - width))
        self.expect(order, order)
        for _move in range(1 + below(rng, 3)):
            middle = low + 1 + below(rng, width - 1)
            first = middle - 1 - below(rng, middle - low)
            end = middle + 1 + below(rng, low + width - middle)
            kind = below(rng, 6)
            if kind < 2:
                interchange(order, first, end - 1)
            elif kind < 4:
                exchange_blocks(order, first, first + 1 if kind == 2 else end - 1, end)
            else:
                exchange_blocks(order, first, middle, end)
