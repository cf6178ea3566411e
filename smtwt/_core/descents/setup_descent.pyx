"""The block descent's scan under setups and release dates.

A move that adds much setup time rarely gains, and that time is far quicker to find than a bound on
the cost. So the scan learns how much the gaining moves add, and mostly skips those that add more.
"""

cimport cython
from libc.math cimport INFINITY

from ..base.control cimport running
from ..base.rng cimport below
from ..models.setups cimport SetupModel, Slot, rotated, swapped
from .block_descent cimport BlockDescent, Change, limit_for, note

cdef enum:
    NEAREST = 12
    LEARNING = 32  # one scan in so many tries every move

cdef double QUANTILE = 0.7  # of the gaining moves that the other scans should find


cdef inline void enlist(Change* move, int first, int middle, int end, double setup) noexcept nogil:
    move.first, move.middle, move.end, move.setup = first, middle, end, setup


cdef inline double price(SetupModel model, Change* move, bint swap, bint exactly) noexcept nogil:
    if swap:
        return swapped(model, move.first, move.end - 1, exactly)
    return rotated(model, move.first, move.middle, move.end, exactly)


@cython.final
cdef class SetupDescent(BlockDescent):
    cdef SetupModel timing
    cdef double tolerance  # the setup time that most gaining moves stay within
    cdef Change* shortlist
    cdef double allowed  # in this scan
    cdef int* nearest  # by job + 1: a count, and the jobs with the shortest setups after it

    def __init__(self, SetupModel model):
        super().__init__(model)
        self.timing, self.tolerance = model, self.jobs.mean_setup
        self.shortlist = <Change*>self.reserve(
            2 * min(self.n, self.reach) + (NEAREST + 1) ** 2, sizeof(Change)
        )
        between_jobs = self.jobs.has_setups and not self.jobs.has_families and self.jobs.columns > 1
        if between_jobs and self.jobs.mean_setup > 0:
            self.nearest = self.ints(<size_t>(self.n + 1) * (NEAREST + 2))

    cdef inline void try_shortlist(self, int count, bint swaps) noexcept nogil:
        """Price the listed moves. Listing them first keeps unpredictable branches out of loops."""
        cdef Change* move
        cdef int index
        self.control.work += 20 * count
        for index in range(count):
            move = self.shortlist + index
            if price(self.timing, move, swaps, False) <= limit_for(self, move.setup):
                if not running(self.control):
                    return
                move.delta = price(self.timing, move, swaps, True)
                note(self, move.first, move.middle, move.end, move.delta, move.setup)

    cdef inline void move_block(self, int first, int end) noexcept nogil:
        cdef const Slot* slots = self.timing.slots
        cdef const Slot* slot
        cdef const double* row = slots[end].row
        cdef int column = slots[first].column, place, count = 0
        cdef int low = max(0, first - self.reach), high = min(self.n, end + self.reach)
        cdef Change* moves = self.shortlist
        cdef double setup, allowed = self.allowed
        cdef double closing = (
            slots[first].row[slots[end].column] - slots[first].setup - slots[end].setup
        )
        for place in range(low, first):
            slot = slots + place
            setup = closing + slot.row[column] + row[slot.column] - slot.setup
            enlist(moves + count, place, first, end, setup)
            count += setup <= allowed
        for place in range(end + 1, high + 1):
            slot = slots + place
            setup = closing + slot.row[column] + row[slot.column] - slot.setup
            enlist(moves + count, first, end, place, setup)
            count += setup <= allowed
        self.control.work += 20 + 2 * (high - low)
        self.try_shortlist(count, False)

    cdef inline void swap_job(self, int position) noexcept nogil:
        cdef const Slot* own = self.timing.slots + position
        cdef const Slot* other
        cdef int low = max(0, position - self.reach), high = min(self.n, position + self.reach)
        cdef int place, count = 0
        cdef Change* moves = self.shortlist
        cdef double setup, allowed = self.allowed
        for place in range(low, high):
            other = self.timing.slots + place
            setup = (
                own.row[other.column] + other[1].row[own[1].column] - own.setup - own[1].setup
                + other.row[own.column] + own[1].row[other[1].column] - other.setup - other[1].setup
            )
            enlist(moves + count, min(place, position), -1, max(place, position) + 1, setup)
            count += (setup <= allowed) & (<unsigned int>(place - position + 1) > 2)
        self.control.work += 4 * (high - low)
        self.try_shortlist(count, True)

    cdef inline const int* nearest_after(self, int cut) noexcept nogil:
        cdef int before = self.model.order[cut - 1] if cut else -1, job, place
        cdef int* found = self.nearest + <size_t>(before + 1) * (NEAREST + 2)
        cdef const double* row = self.jobs.setup_from[before]
        if found[0] == 0:
            for job in range(self.n):
                place = found[0] + 1
                while job != before and place > 1 and row[found[place - 1]] > row[job]:
                    found[place] = found[place - 1]
                    place -= 1
                found[place] = job
                found[0] += job != before and found[0] < NEAREST
            self.control.work += 3 * self.n
        return found

    cdef inline void exchange_stretches(self, int x) noexcept nogil:
        """Blocks of any length, cut at x, y and z, where the first two new setups are short."""
        cdef const Slot* slots = self.timing.slots
        cdef const int* firsts = self.nearest_after(x)
        cdef const int* seconds
        cdef int one, other = 0, y, z, low, high, count = 0
        cdef double setup, partial, so_far, leeway = self.tolerance * 0.5
        for one in range(1, firsts[0] + 1):
            y = self.position_of[firsts[one]]
            partial = slots[x].row[firsts[one]] - slots[x].setup
            if partial > leeway:
                break
            if y == x:
                continue
            seconds = self.nearest_after(y)
            for other in range(seconds[0] + 1):
                z = self.position_of[seconds[other]] if other else self.n
                so_far = partial + slots[y].row[slots[z].column] - slots[y].setup
                if so_far > leeway:
                    break
                setup = so_far + slots[z].row[slots[x].column] - slots[z].setup
                low, high = min(x, y, z), max(x, y, z)
                enlist(self.shortlist + count, low, x + y + z - low - high, high, setup)
                count += (setup <= self.allowed) & ((x < y) + (y < z) + (z < x) == 2)
            self.control.work += 20 + 5 * other
        self.try_shortlist(count, False)

    cdef void scan(self, int position) noexcept nogil:
        cdef bint learning = below(&self.control.rng, LEARNING) == 0
        cdef int length = 1
        self.allowed = INFINITY if learning else self.tolerance
        while length:
            self.move_block(position, position + length)
            length = self.next_length(position, length, 1 if self.nearest != NULL else 3)
        self.swap_job(position)
        if self.nearest != NULL:
            self.exchange_stretches(position)
        if learning and self.best.end:  # tends to the quantile that the two steps balance at
            self.tolerance += self.jobs.mean_setup * 0.02 * (
                QUANTILE - (self.best.setup <= self.tolerance)
            )
            self.tolerance = max(self.tolerance, 0)
