"""Prices moves in a shop's sequence. shop_window.pxd says how."""

cimport cython
from libc.math cimport INFINITY, ceil, fabs, floor

from ..base.sequences cimport copy_order
from ..base.shop cimport closing_cost, late_weight

cdef int LOOKAHEAD = 1000  # jobs after a window; a delay that reaches further counts as an overrun
cdef int SHIFTS = 512  # that are remembered, each way


@cython.final
cdef class Window(Owner):
    def __init__(self, Shop shop not None, Control control not None):
        cdef int n = shop.n, job
        self.shop, self.control, self.n, self.rate = shop, control, n, shop.overrun_rate
        self.order, self.position_of, self.trial = self.ints(n), self.ints(n), self.ints(n)
        self.waiting = self.ints(2 * <size_t>n)
        self.places = <Place*>self.reserve(n + 1, sizeof(Place))
        self.hold, self.own = self.doubles(n), self.doubles(n)
        self.outer_end, self.memo = self.doubles(min(n, LOOKAHEAD)), self.doubles(2 * SHIFTS)
        self.stamps = <int64_t*>self.reserve(2 * SHIFTS, sizeof(int64_t))
        self.granule = max(1, floor((shop.total_duration / max(n, 1) + shop.mean_setup) / 64))
        for job in range(n):
            self.hold[job] = shop.tasks[job].earliest

    cdef void repair(self, const int* order, int* repaired) noexcept nogil:
        cdef const int* first = self.shop.first
        cdef int* missing = self.waiting  # by job: its predecessors, and its own turn
        cdef int* placed = self.waiting + self.n
        cdef int n = self.n, count = 0, done = 0, position, job, arc
        if not self.shop.arcs:
            if order != repaired:
                copy_order(repaired, order, n)
            return
        for job in range(n):
            missing[job] = first[job + 1] - first[job] + 1
        for position in range(n):
            missing[order[position]] -= 1
            if missing[order[position]] == 0:
                placed[count] = order[position]
                count += 1
            while done < count:
                for arc in range(first[n + placed[done]], first[n + placed[done] + 1]):
                    job = self.shop.linked[arc]
                    missing[job] -= 1
                    if missing[job] == 0:
                        placed[count] = job
                        count += 1
                done += 1
        copy_order(repaired, placed, n)
        self.control.work += 6 * n + 2 * self.shop.arcs

    cdef void load(self, const int* order) noexcept nogil:
        cdef int position
        self.repair(order, self.order)
        for position in range(self.n):
            self.position_of[self.order[position]] = position

    cdef bint take(self, int first, int end) noexcept nogil:
        cdef int position
        for position in range(first, end):
            self.position_of[self.order[position]] = position
        for position in range(first, end if self.shop.arcs else first):
            if reaches(self, position, position + 1, 0, position, end):
                return False
        if self.high == self.n:
            self.refresh(first)
        return self.high == self.n

    cdef void focus(self, int low, int high) noexcept nogil:
        cdef Place* place = self.places + low
        cdef int position, job, before
        cdef Step made
        cdef double size
        cdef bint busy = True
        place.cost = place.overrun = place.late = place.idle = 0
        self.low, self.high, self.reach = low, high, high
        self.stamp += 1
        self.outer_pressure, self.outer_cost = self.shop.closing_rate, 0
        self.refresh(low)
        if high == self.n:
            return
        self.reach, before = min(self.n, high + LOOKAHEAD), self.order[high - 1]
        made.end, self.outer_pressure = self.places[high].ready, 0
        self.arrival = made.end + setup_time(self.shop, before, self.order[high])
        for position in range(high, self.reach):
            job = self.order[position]
            size = setup_time(self.shop, before, job) + self.shop.p[job]
            busy &= self.hold[job] <= made.end + size
            made, before = step(self, before, made.end, job), job
            self.outer_end[position - high], self.own[job] = made.end, made.cost
            self.outer_pressure += busy * late_weight(self.shop.tasks + job, made.end)
            self.outer_cost += made.cost
        self.outer_pressure += self.shop.closing_rate * busy
        self.control.work += 12 * (self.reach - high)
        self.refresh(high)

    cdef void refresh(self, int first) noexcept nogil:
        cdef Place* place = self.places + first
        cdef int position, job, before = job_before(self, first)
        cdef Step made
        if self.shop.timeless:
            return
        for position in range(first, self.high):
            job = self.order[position]
            made = step(self, before, place.ready, job)
            place[1].ready, self.own[job] = made.end, made.cost
            place[1].cost, place[1].overrun = place.cost + made.cost, place.overrun + made.overrun
            place[1].late = place.late + late_weight(self.shop.tasks + job, made.end)
            place[1].idle = place.idle + (
                made.end + made.overrun - self.shop.p[job] - setup_time(self.shop, before, job)
                - place.ready
            )
            place, before = place + 1, job
        self.tail, place.pressure = self.outer(before, place.ready), self.outer_pressure
        while place > self.places + self.low:
            place -= 1
            place.pressure = 0
            if place[1].idle == place.idle:
                place.pressure = place[1].pressure + place[1].late - place.late
        self.control.work += 20 + 10 * (self.high - first) + 2 * (self.high - self.low)

    cdef double outer(self, int last, double end) noexcept nogil:
        """What the jobs after the window cost, beyond what they did at the time of focusing."""
        if self.high == self.n:
            return closing_cost(self.shop, last, end)
        if self.reach == self.high:
            return 0
        cdef double setup = setup_time(self.shop, last, self.order[self.high]), change = 0
        cdef double shift = ceil((end + setup - self.arrival) / self.granule)
        cdef int slot = <int>shift + SHIFTS if fabs(shift) < SHIFTS else 0
        cdef int position = self.high, job
        cdef Step made
        if slot and self.stamps[slot] == self.stamp:
            return self.memo[slot]
        made.end = self.arrival + shift * self.granule - setup
        for position in range(self.high, self.reach):
            job = self.order[position]
            made, last = step(self, last, made.end, job), job
            change += made.cost - self.own[job]
            end = self.outer_end[position - self.high]
            if made.end == end:
                break
        self.control.work += 10 * (position - self.high)
        if self.reach == self.n and position == self.n - 1:
            change += closing_cost(self.shop, last, made.end) - closing_cost(self.shop, last, end)
        elif made.end > end:
            change += self.rate * (made.end - end)
        self.stamps[slot], self.memo[slot] = self.stamp, change
        return change

    cdef bint allows(self, Exchange move) noexcept nogil:
        """Whether no job passes a predecessor. Each cut is looked at from its shorter side."""
        cdef int position
        if not self.shop.arcs:
            return True
        if move.low < 0:
            return not reaches(self, move.first, move.end, 0, move.first, move.end)
        for position in range(1 + (move.low < move.high)):
            position = move.high if position else move.low
            if position - move.first < move.end - position:
                if reaches(self, move.first, position, self.n, position, move.end):
                    return False
            elif reaches(self, position, move.end, 0, move.first, position):
                return False
        return True

    cdef void spell(self, Exchange move) noexcept nogil:
        cdef int* trial = self.trial + move.first
        cdef int position
        if move.low < 0:
            for position in range(move.end - move.first):
                trial[position] = self.order[move.end - 1 - position]
            return
        copy_order(trial, self.order + move.high, move.end - move.high)
        copy_order(trial + move.end - move.high, self.order + move.low, move.high - move.low)
        copy_order(trial + move.end - move.low, self.order + move.first, move.low - move.first)

    cdef double price(
        self, int first, int end, double delta, double limit, double hope
    ) noexcept nogil:
        cdef int position, job, before = job_before(self, first)
        cdef Step made
        self.overrun_change = 0
        if self.shop.timeless:
            return delta
        made.end = self.places[first].ready
        for position in range(first, end):
            job = self.trial[position]
            made, before = step(self, before, made.end, job), job
            delta += made.cost - self.own[job]
            self.overrun_change += made.overrun
            if delta - hope > limit:
                self.control.work += 10 + 7 * (position - first)
                return INFINITY
        self.control.work += 10 + 7 * (end - first)
        self.overrun_change -= self.places[end].overrun - self.places[first].overrun
        return self.follow(end, before, made.end, delta, limit)

    cdef double follow(
        self, int position, int before, double end, double delta, double limit
    ) noexcept nogil:
        cdef const Place* place = self.places + position
        cdef const Place* last = self.places + self.high
        cdef double beyond = last.cost + self.outer_cost + self.tail
        cdef int job
        cdef Step made
        while place < last:
            job = self.order[position]
            made, before = step(self, before, end, job), job
            delta += made.cost - self.own[job]
            self.overrun_change += made.overrun - (place[1].overrun - place.overrun)
            place, position, end = place + 1, position + 1, made.end
            self.control.work += 7
            if end == place.ready:
                return delta
            if delta - (end < place.ready) * (beyond - place.cost) > limit:  # a delay gains nothing
                return INFINITY
        return delta + self.outer(before, end) - self.tail

    cdef void commit(self, int first, int end) noexcept nogil:
        cdef int position
        for position in range(first, end):
            self.order[position] = self.trial[position]
            self.position_of[self.trial[position]] = position
        self.control.work += 2 * (end - first)
        self.refresh(first)


cdef inline bint reaches(
    Window window, int first, int end, int side, int low, int high
) noexcept nogil:
    """Whether a job in [first, end) has a neighbour in [low, high): side 0 before, n after."""
    cdef const int* starts = window.shop.first + side
    cdef int position, arc, job, other
    for position in range(first, end):
        job = window.order[position if side == 0 else first + end - 1 - position]
        window.control.work += 2
        for arc in range(starts[job], starts[job + 1]):
            other = window.position_of[window.shop.linked[arc]]
            if low <= other < high:
                return True
    return False
