"""homes.pxd says which jobs have moved."""

cimport cython
from libc.limits cimport INT_MAX

from .._core.base.rising cimport longest_rising
from .plant cimport OUTSIDE


@cython.final
cdef class Homes(Owner):
    def __init__(self, Plant plant not None, home, rank):
        self.plant, self.home, self.rank = plant, home, rank
        self.settled, self.flipped = self.ints(plant.n), self.ints(2 * <size_t>plant.n)
        self.ranks = self.ints(3 * <size_t>plant.n)

    cdef int count_moves(self) noexcept nogil:
        cdef int moves = 0, index
        for index in range(self.plant.n):
            self.settled[index] = self.home[index] == self.plant.machine_of[index] == OUTSIDE
            moves += self.home[index] >= OUTSIDE and not self.settled[index]
        for index in range(self.plant.count):
            moves -= self.settle_machine(<Machine>self.plant.machines[index])
        self.plant.control.work += 15 * self.plant.n
        return moves

    cdef int settle_machine(self, Machine machine) noexcept nogil:
        """Returns how many of its jobs are settled."""
        cdef int count = machine.line.n, position, job
        cdef int* tails = self.ranks + count
        cdef int* before = tails + count
        for position in range(count):
            job = machine.job_of[machine.line.order[position]]
            self.ranks[position] = self.rank[job] if self.home[job] == machine.index else -1
        count = longest_rising(self.ranks, count, -1, INT_MAX, tails, before)
        position = tails[count - 1] if count else -1
        while position >= 0:
            self.settled[machine.job_of[machine.line.order[position]]] = True
            position = before[position]
        return count

    cdef int lift(self, const int* jobs, int count) noexcept nogil:
        cdef int before = self.flips, job
        for job in jobs[:count]:
            if self.settled[job]:
                flip(self, job)
        self.last_rank = -1
        return self.flips - before

    cdef int nearest_rank(self, Machine machine, int position, int step) noexcept nogil:
        """Of a settled job, from this position on in that direction."""
        cdef int job
        while 0 <= position < machine.line.n:
            job = machine.job_of[machine.line.order[position]]
            if self.settled[job] and self.home[job] == machine.index:
                return self.rank[job]
            position += step
            self.plant.control.work += 2
        return -1 if step < 0 else INT_MAX

    cdef int land(
        self, const int* jobs, int count, void* machine, int first, int end
    ) noexcept nogil:
        cdef int index = (<Machine>machine).index if machine != NULL else OUTSIDE
        cdef int before = self.flips, low = -1, high = -1, job
        for job in jobs[:count]:
            if self.home[job] != index:
                continue
            if machine != NULL and high < 0:
                low = max(self.last_rank, self.nearest_rank(<Machine>machine, first - 1, -1))
                high = self.nearest_rank(<Machine>machine, end, 1)
            if machine == NULL or low < self.rank[job] < high:
                flip(self, job)
                low = self.last_rank = self.rank[job]
        return before - self.flips

    cdef void end_trial(self, bint undo) noexcept nogil:
        cdef int job
        for job in self.flipped[:self.flips if undo else 0]:
            self.settled[job] ^= True
        self.flips = 0

    def moves(self):
        return self.count_moves()


cdef inline void flip(Homes homes, int job) noexcept nogil:
    homes.settled[job] ^= True
    homes.flipped[homes.flips], homes.flips = job, homes.flips + 1
