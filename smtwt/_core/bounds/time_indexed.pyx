"""The dynamic programme of the time-indexed relaxation. time_indexed.pxd describes its states."""

cimport cython
from libc.math cimport fabs, floor
from libc.string cimport memcpy

from ..base.control cimport running, spend
from ..base.job_costs cimport job_cost, rises_from
from .time_grid cimport Change, Item, may_follow, may_open, may_pause, may_wait, own_cost

cdef int STRIP_JOBS = 3  # a strip is as long as so many mean jobs


cdef inline int insert(Candidate* candidates, int place, Candidate candidate) noexcept nogil:
    """Into those before this place, which are sorted by value. Returns where it went."""
    while place and candidates[place - 1].value > candidate.value:
        candidates[place] = candidates[place - 1]
        place -= 1
    candidates[place] = candidate
    return place


cdef inline size_t size_of(const Row* row) noexcept:
    cdef int span = row.high - row.low
    return max(0, (span if row.ring < 0 else min(span, row.ring)) + 1)


cdef size_t lay_out(TimeGrid grid, bint lean, int sifted, Row* rows) noexcept:
    """Set each row's range of cells. Returns how many labels are needed, spilled ones included."""
    cdef int ring = 1, number, index
    cdef size_t total = 2 + 2 * <size_t>grid.deepest * grid.deepest
    cdef const Kind* kind
    cdef Row* row
    while ring <= min(grid.reach, grid.cells):
        ring *= 2
    for index in range(grid.n + 3 * grid.kinds):
        number = grid.items[index].kind if index < grid.n else (index - grid.n) % grid.kinds
        row, kind = rows + index, grid.groups + number
        row[0] = Row(NULL, 0, kind.high, ring - 1 if is_single(kind) else -1)
        if index < grid.n:
            row.low, row.high = grid.items[index].low, grid.items[index].high
            row.ring = ring - 1 if lean else row.ring
        elif index < grid.n + grid.kinds:
            row[0] = Row(NULL, kind.low, kind.high if kind.change_count else -1, -1)
        elif index >= grid.n + 2 * grid.kinds:
            row.high, row.ring = kind.last_wait, -1
        total += size_of(row)
    if sifted or not lean:
        for index in range(grid.cells):
            total += 2 * <size_t>grid.depth[index] * grid.depth[index]
            total += <size_t>sifted * (grid.depth[index] + 1)
    return total


@cython.final
cdef class TimeIndexed(Relaxation):
    @staticmethod
    def bytes_for(TimeGrid grid not None, bint lean=False, int sifted=0):
        """The memory needed. Infinite if there are too many labels to index with an int."""
        cdef Row* rows = <Row*>grid.reserve(grid.n + 3 * grid.kinds, sizeof(Row))
        cdef double labels = lay_out(grid, lean or sifted, sifted, rows)
        return labels * sizeof(Label) + 8.0 * grid.cells if labels < 2e9 else INFINITY

    def __init__(self, TimeGrid grid not None, bint lean=False, int sifted=0):
        """One that sifts is lean too."""
        cdef int index
        lean = lean or sifted
        self.copy_terms(grid)
        self.sifted, self.rough = sifted, grid.rough or sifted
        self.grid, self.lean, self.spill_first = grid, lean, 2
        self.ends = <Row*>self.reserve(self.n + 3 * grid.kinds, sizeof(Row))
        self.leaving, self.ready = self.ends + self.n, self.ends + self.n + grid.kinds
        self.waiting = self.ready + grid.kinds
        self.pool = <Label*>self.reserve_raw(lay_out(grid, lean, sifted, self.ends), sizeof(Label))
        self.pool[0] = Label(INFINITY, self.n, -1)
        for index in range(self.n + 3 * grid.kinds):
            self.ends[index].labels = self.pool + self.spill_first
            self.spill_first += size_of(self.ends + index)
        self.candidates = <Candidate*>self.reserve(self.n, sizeof(Candidate))
        for index in range(self.n):
            self.candidates[index].job = index
        self.active, self.wanted = self.ints(grid.kinds), self.ints(self.n)
        self.leaders = <Candidate*>self.reserve(sifted, sizeof(Candidate))
        cdef double strip = STRIP_JOBS * grid.jobs.total_duration / self.n / grid.cell
        self.strip = <int>max(4, min(strip, grid.cells))
        self.floors, self.multiplier = self.doubles(grid.cells + 1), self.doubles(self.n + 1)

    cdef inline int spill(self, const Label* label) noexcept nogil:
        self.pool[self.spilled] = label[0]
        self.spilled += 1
        return self.spilled - 1

    cdef void sift(self, int cell) noexcept nogil:
        """Of the wanted jobs, keep those that earn most for their time. Of equals, the next due."""
        cdef const Item* item
        cdef Candidate one
        cdef double cost
        cdef int count = 0, job
        for job in range(self.n):
            if not self.wanted[job]:
                continue
            item, self.wanted[job] = self.grid.items + job, False
            cost = own_cost(self.grid, job, max(item.low, cell + 1 - self.strip))
            if not self.grid.jobs.regular:
                cost = min(cost, own_cost(self.grid, job, min(item.high, cell + item.length)))
            one = Candidate((cost - self.multiplier[job]) / (item.length + 1e-3), cost, job, 0)
            one.value += 1e-9 * fabs(self.grid.jobs.d[item.job] / self.grid.cell - cell)
            if count < self.sifted or one.value < self.leaders[count - 1].value:
                count = min(count + 1, self.sifted)
                self.control.work += count - insert(self.leaders, count - 1, one)
        for job in range(count):
            self.wanted[self.leaders[job].job] = True
        self.control.work += 8 * self.n

    cdef void activate(self, int cell) noexcept nogil:
        """Put first the jobs that are tried in the strip that ends with this cell."""
        cdef const Kind* kind
        cdef const Item* item
        cdef Candidate* candidates
        cdef int number, index, count, job
        for job in range(self.n):
            item = self.grid.items + job
            self.wanted[job] = cell - self.strip < item.high and (
                item.low - item.length - self.grid.groups[item.kind].stay.gap <= cell
            )
        if self.sifted:
            self.sift(cell)
        for number in range(self.grid.kinds):
            kind, count = self.grid.groups + number, 0
            candidates = self.candidates + kind.first
            for index in range(kind.end - kind.first):
                job = candidates[index].job
                if self.wanted[job]:
                    if cell == self.last:
                        self.ends[job].high = self.grid.items[job].high
                    elif index >= self.active[number]:  # its labels so far are of another pass
                        self.ends[job].high = min(cell, self.grid.items[job].high)
                    candidates[index].job, candidates[count].job = candidates[count].job, job
                    count += 1
            self.active[number] = count
        self.control.work += 4 * self.n

    cdef void fill_ready(self, int number, int cell) noexcept nogil:
        cdef const Kind* kind = self.grid.groups + number
        cdef const Label* ready = label_at(self, self.waiting + number, cell + 1)
        cdef const Label* waiting = ready
        cdef const Label* own
        cdef bint waits = cell <= kind.last_wait
        cdef int index, job, end
        for index in range(kind.first, kind.first + self.active[number]):
            job = self.candidates[index].job
            end = cell + self.grid.items[job].length
            own = label_at(self, self.ends + job, end)
            ready = own if own.value < ready.value else ready
            if waits and own.value < waiting.value and may_wait(self.grid, job, end):
                waiting = own
        place_in(self.ready + number, cell)[0] = ready[0]
        if waits:
            place_in(self.waiting + number, cell)[0] = waiting[0]
        self.floors[cell] = min(self.floors[cell], ready.value)
        self.control.work += 8 + (5 if waits else 4) * self.active[number]

    cdef void fill_leaving(self, int number, int cell) noexcept nogil:
        cdef const Change* change = self.grid.groups[number].changes
        cdef const Change* end = change + self.grid.groups[number].change_count
        cdef const Label* best = self.pool
        cdef const Label* label
        cdef double least = INFINITY, value
        while change < end and (
            self.floors[min(cell + change.gap, self.last + 1)] + change.least_fee < least
        ):
            label = label_at(self, self.ready + change.kind, cell + change.gap)
            value = label.value + change.fee
            best, least = label if value < least else best, min(least, value)
            change += 1
        place_in(self.leaving + number, cell)[0] = Label(least, best.job, best.after)
        self.control.work += 20 + 3 * (change - self.grid.groups[number].changes)

    cdef int sort_candidates(self, int number, int cell, double limit, bint instant) noexcept nogil:
        """Sort the class's jobs by the value of starting here. Returns the count below `limit`."""
        cdef const Kind* kind = self.grid.groups + number
        cdef const Label* label
        cdef Candidate* candidates = self.candidates + kind.first
        cdef Candidate candidate
        cdef int index, job, end, count = 0, moved = 0
        for index in range(self.active[number]):
            job = candidates[index].job
            end = cell + self.grid.items[job].length
            label = label_at(self, self.ends + job, end)
            if label.value + kind.stay.fee >= limit:
                continue
            candidate = Candidate(
                label.value + kind.stay.fee, own_cost(self.grid, job, end), job, label - self.pool
            )
            if self.sifted or (instant and end == cell):
                candidate.label = self.spill(label)
            candidates[index].job = candidates[count].job
            moved += 3 + count - insert(candidates, count, candidate)
            count += 1
        self.control.work += 3 * self.active[number] + 3 * moved
        return count

    cdef void fill_ends(self, int number, int cell, bint instant) noexcept nogil:
        """Label the class's jobs of length 0 if `instant`, and otherwise its other jobs."""
        cdef const Kind* kind = self.grid.groups + number
        cdef const Label* leaving = label_at(self, self.leaving + number, cell)
        cdef const Label* idle = self.pool
        cdef const Candidate* candidate
        cdef const Item* item
        cdef Label best
        cdef double cost
        cdef int index, job, count = 0, work = 0, start = cell + kind.stay.gap
        cdef int away = self.spill(leaving) if instant else leaving - self.pool
        if not is_single(kind):
            idle = label_at(self, self.waiting + number, start + 1)
            count = self.sort_candidates(number, start, leaving.value, instant)
        for index in range(kind.first, kind.first + self.active[number]):
            job = self.candidates[index].job
            item = self.grid.items + job
            if (item.length == 0) != instant or not item.low <= cell <= item.high:
                continue
            cost = own_cost(self.grid, job, cell)
            best = Label(closing_fee(self.grid, job, cell), job, -1)
            if leaving.value < best.value:
                best.value, best.after = leaving.value, away
            if idle.value + kind.stay.fee < best.value and may_pause(self.grid, job, cell):
                best.value, best.after = idle.value + kind.stay.fee, idle - self.pool
            candidate = self.candidates + kind.first
            while candidate < self.candidates + kind.first + count and candidate.value < best.value:
                if cost == INFINITY or may_follow(
                    self.grid, job, candidate.job, cell,
                    start + self.grid.items[candidate.job].length, cost + candidate.cost,
                ):
                    best.value, best.after = candidate.value, candidate.label
                candidate, work = candidate + 1, work + 6
            best.value += cost - self.multiplier[job]
            place_in(self.ends + job, cell)[0], work = best, work + 12
        self.control.work += work

    cdef void fill_cell(self, int cell) noexcept nogil:
        """Jobs of length 0 can follow each other within a cell. Each round allows one more."""
        cdef const Kind* kind
        cdef const Item* item
        cdef int depth = self.grid.depth[cell], number, job, left
        self.floors[cell] = self.floors[cell + 1]
        if depth:
            for job in range(self.n):
                item = self.grid.items + job
                if item.length == 0 and item.low <= cell <= item.high:
                    place_in(self.ends + job, cell)[0] = self.pool[0]
        for left in range(depth, -1, -1):
            for number in range(self.grid.kinds):
                kind = self.grid.groups + number
                if cell <= kind.high and (kind.instant or left == depth):
                    self.fill_ready(number, cell)
            for number in range(self.grid.kinds):
                kind = self.grid.groups + number
                if has_instant(self.grid, kind, cell) if left else kind.low <= cell <= kind.high:
                    if kind.change_count:
                        self.fill_leaving(number, cell)
                    self.fill_ends(number, cell, left > 0)
            if not spend(self.control, 2 * self.grid.kinds):
                return
        for number in range(self.grid.kinds if cell <= self.grid.last_opening else 0):
            self.try_openings(number, cell)

    cdef void try_openings(self, int number, int cell) noexcept nogil:
        """Try each of the class's jobs as the first of the path."""
        cdef const Kind* kind = self.grid.groups + number
        cdef const Item* item
        cdef const Label* label
        cdef double value
        cdef int index, job
        for index in range(kind.first, kind.first + self.active[number]):
            job = self.candidates[index].job
            item = self.grid.items + job
            if cell == item.first or cell - item.length <= kind.last_wait:
                label = label_at(self, self.ends + job, cell)
                value = label.value + kind.opening_fee
                if value < self.best.value and may_open(self.grid, job, cell):
                    self.best = Label(value, job, label.after)

    cdef int find_last(self) noexcept nogil:
        """The last cell in which some job costs less than its multiplier."""
        cdef const Item* item
        cdef int last = min(self.grid.least_end, self.grid.cells - 1), job, high, middle
        cdef double rising  # the cell from which its cost never falls
        for job in range(self.n):
            item = self.grid.items + job
            if self.multiplier[job] <= 0 or item.high <= last:
                continue
            high = item.high
            rising = rises_from(self.grid.jobs, item.job) / self.grid.cell + 2
            last = <int>max(last, min(rising, high))
            while last < high:
                middle = last + (high - last + 1) // 2
                if self.multiplier[job] <= floor(
                    job_cost(self.grid.jobs, item.job, middle * self.grid.cell) / self.unit
                ):
                    high = middle - 1
                else:
                    last = middle
        return last

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        cdef const Label* label = &self.best
        cdef bint finds_path = self.sifted or not self.lean
        cdef double closing
        cdef int cell
        memcpy(self.multiplier, multiplier, self.n * sizeof(double))
        self.last, self.spilled = self.find_last(), self.spill_first
        closing = self.grid.jobs.makespan.slope * (self.last + 1) * self.grid.cell
        closing = floor(closing / self.unit)
        self.pool[1] = Label(closing if self.last + 1 < self.grid.cells else INFINITY, self.n, -1)
        self.best, self.floors[self.last + 1] = self.pool[1], self.pool[1].value
        for cell in range(self.last, -1, -1):
            if not finds_path:
                self.spilled = self.spill_first
            if (self.last - cell) % self.strip == 0:
                self.activate(cell)
            self.fill_cell(cell)
            if not running(self.control):
                return -INFINITY
        while finds_path and label != NULL and label.job != self.n:
            path[0], label = label.job, self.pool + label.after if label.after >= 0 else NULL
            path += 1
        path[0] = self.n
        return self.best.value


cdef inline bint has_instant(TimeGrid grid, const Kind* kind, int cell) noexcept nogil:
    """Whether one of the class's jobs of length 0 may end in this cell."""
    cdef int job
    if not kind.instant:
        return False
    for job in range(kind.first, kind.end):
        if grid.items[job].length == 0 and grid.items[job].low <= cell <= grid.items[job].high:
            return True
    return False
