"""The block descent's scan under earliness.

As a block moves outward, one curve grows over the jobs that it has passed. So each place costs one
job more, the block, and a meeting with the stored curve on the other side.
"""

cimport cython

from ..base.control cimport spend
from ..base.instance cimport setup_time
from ..models.cost_curves cimport Curve, Point, copy_top, meet
from ..models.earliness cimport KEPT, ROOM, EarlinessModel
from .block_descent cimport BlockDescent, limit_for, note

cdef int RISES = 5


@cython.final
cdef class EarlinessDescent(BlockDescent):
    cdef EarlinessModel timing
    cdef Curve passed, placed
    cdef int longest, swap_reach

    def __init__(self, EarlinessModel model):
        super().__init__(model)
        self.timing = model
        self.longest, self.swap_reach = (2, 12) if self.n <= 200 else (1, 3)
        self.passed.points = <Point*>self.reserve(ROOM + 2, sizeof(Point))
        self.placed.points = <Point*>self.reserve(ROOM + 2, sizeof(Point))

    cdef inline double link(self, int before, int after) noexcept nogil:
        """The setup between the jobs at two positions, which may be -1 and n."""
        if after == self.n:
            return 0
        return setup_time(
            self.jobs, self.model.order[before] if before >= 0 else -1, self.model.order[after]
        )

    cdef int move_block(self, int first, int end, bint backwards) noexcept nogil:
        """Go outward until the cost has risen several times in a row. Returns the distance."""
        cdef const Curve* beyond = self.timing.heads if backwards else self.timing.tails
        cdef int step = -1 if backwards else 1, place = first if backwards else end
        cdef int distance = 0, rises = 0, a, b, c
        cdef double delta, last = 0, setup
        cdef double closing = (
            self.link(first - 1, end) - self.link(first - 1, first) - self.link(end - 1, end)
        )
        cdef bint inexact
        copy_top(
            &self.passed, self.timing.tails + end if backwards else self.timing.heads + first, KEPT
        )
        while 0 <= place + step <= self.n and distance < self.reach and rises < RISES:
            self.timing.grow(&self.passed, place - backwards, place - backwards + 1, backwards)
            place += step
            distance += 1
            setup = (
                closing + self.link(place - 1, first) + self.link(end - 1, place)
                - self.link(place - 1, place)
            )
            if self.jobs.has_families and self.inside_batch(place, first, end):
                continue
            copy_top(&self.placed, &self.passed, KEPT)
            self.timing.grow(&self.placed, first, end, backwards)
            if backwards:
                delta = meet(beyond + place, &self.placed, self.jobs, &inexact) - self.model.cost
                a, b, c = place, first, end
            else:
                delta = meet(&self.placed, beyond + place, self.jobs, &inexact) - self.model.cost
                a, b, c = first, end, place
            if not spend(self.control, 50):
                break
            rises, last = rises + 1 if delta > max(last, 0) else 0, delta
            note(self, a, b, c, delta, setup)
        return distance

    cdef inline bint inside_batch(self, int place, int first, int end) noexcept nogil:
        """Whether the block would split another family's batch."""
        cdef const int* order = self.model.order
        cdef const int* family = self.jobs.column
        return 0 < place < self.n and (
            family[order[place - 1]] == family[order[place]] != family[order[first]]
        )

    cdef void try_swap(self, int first, int second) noexcept nogil:
        cdef double setup = (
            self.link(first - 1, second) + self.link(second, first + 1)
            + self.link(second - 1, first) + self.link(first, second + 1)
            - self.link(first - 1, first) - self.link(first, first + 1)
            - self.link(second - 1, second) - self.link(second, second + 1)
        )
        if setup <= self.jobs.mean_setup and spend(self.control, 20):
            note(
                self, first, -1, second + 1,
                self.model.swap_delta(first, second, limit_for(self, setup)), setup,
            )

    cdef void scan(self, int position) noexcept nogil:
        cdef int length, distance, back, ahead
        back = self.move_block(position, position + 1, True)
        ahead = self.move_block(position, position + 1, False)
        length = self.next_length(position, 1, self.longest)
        while length:
            self.move_block(position, position + length, True)
            self.move_block(position, position + length, False)
            length = self.next_length(position, length, self.longest)
        if self.best.end:  # its price may have been a bound
            self.best.delta = self.model.rotate_delta(
                self.best.first, self.best.middle, self.best.end, 0
            )
            if self.best.delta > -(self.best.setup >= 0):
                self.best.end, self.best.delta, self.best.setup = 0, 0, 0
        for distance in range(2, min(back, self.swap_reach) + 1):
            self.try_swap(position - distance, position)
        for distance in range(2, min(ahead, self.swap_reach) + 1):
            self.try_swap(position, position + distance)
