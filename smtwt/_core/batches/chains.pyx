"""Each family's dynamic programme at given time prices. chains.pxd describes the relaxation."""

cimport cython
from libc.math cimport INFINITY

from ..base.instance cimport (
    Instance, Neighbours, rejection_of, running_count, setup_time, successors, window_end,
    window_start,
)
from ..base.job_costs cimport changeover_cost, job_cost
from ..base.maths cimport positive

cdef int BAND_CELLS = 160  # for each job; limits how far it can move, and the work for it
cdef double CELL_WIDTH = 1.25  # in mean durations, so that there is about one cell for each job
cdef double CROWDING = 1.08  # factor on the setups, since the families get in each other's way
cdef double BAND_WALL = 100  # mean weights for each tick past a band, or a family would stay there
cdef double INHERITED = 0.5  # share of a successor's cost that a job pays for delaying it
cdef double COUPLING = 0.3  # mean weights for each tick on the wrong side of it
cdef double ROUNDING = 1 + 1e-12  # within this factor, two costs are the same


@cython.final
cdef class Chains(Owner):
    def __init__(
        self, Instance jobs not None, Control control not None, double length, int reach=1
    ):
        """`length` estimates the makespan of a good schedule."""
        cdef int count = jobs.n + jobs.columns, family, index, ahead
        self.jobs, self.control, self.n, self.families = jobs, control, jobs.n, jobs.columns
        self.cell = max(CELL_WIDTH * jobs.total_duration / jobs.n, length / jobs.n / 4, 1e-3)
        self.per_cell = 1 / self.cell
        self.cells = <int>(1.2 * length * self.per_cell) + 8
        self.band = min(BAND_CELLS, self.cells)
        self.overrun_rate = jobs.clock_pace * (1 + jobs.total_weight / 8 + 4 * jobs.makespan.slope)
        self.overrun_rate += jobs.changeover_rate
        self.mean_weight = jobs.clock_pace * jobs.total_weight / jobs.n
        self.links = <Link*>self.reserve(count, sizeof(Link))
        self.head, self.link_of = self.ints(self.families + 1), self.ints(self.n)
        self.counts, self.paid = self.ints(self.families), self.doubles(self.cells + 1)
        self.setup, self.changeover = self.doubles(self.families), self.doubles(self.families)
        self.reach, self.spread, self.spare = reach, 1 << (reach - 1), self.doubles(self.band)
        self.planned = self.doubles(self.n)
        self.stages = <Stage*>self.reserve(<size_t>count * self.spread, sizeof(Stage))
        cdef double* rows = self.doubles(2 * <size_t>count * self.spread * self.band)
        cdef float* own = <float*>self.reserve(<size_t>count * self.band, sizeof(float))
        for index in range(count):
            self.links[index].job, self.links[index].own = -1, own + <size_t>index * self.band
        own = <float*>self.reserve(<size_t>count * self.spread * self.band, sizeof(float))
        for index in range(count * self.spread):
            self.stages[index].haste = own + <size_t>index * self.band
            self.stages[index].away = rows + 2 * <size_t>index * self.band
            self.stages[index].ready = self.stages[index].away + self.band
        for index in range(self.n):
            self.head[jobs.column[index] + 1] += 1
        for family in range(self.families):
            self.head[family + 1] += self.head[family] + 1
            for index in range(self.head[family], self.head[family + 1]):
                for ahead in range(self.spread):
                    self.connect(index, ahead, self.head[family + 1] - 1 - index)

    cdef void connect(self, int number, int ahead, int room) noexcept nogil:
        """Lead on from a stage of a link that has so many jobs from it to the end of its chain."""
        cdef Stage* stage = self.stages + number * self.spread + ahead
        cdef int choice, done, passed
        stage.link, stage.ahead, stage.done = self.links + number, ahead, number
        room = min(room, self.reach)
        for choice in range(0 if 2 * ahead >> room else room):
            if (2 * ahead >> choice) & 1:
                stage.done += 1
                continue
            done, passed = 2 * ahead | 1 << choice, 0
            while (done >> passed) & 1:
                passed += 1
            stage.after[choice] = (number + passed) * self.spread + (done >> (passed + 1))

    cdef void estimate_setups(self, const int* order) noexcept nogil:
        """Each mean includes two setups of the overall mean, for families with few batches."""
        cdef int position, family, before, job, count = 0
        cdef double setup = 0, changeover = 0
        for family in range(self.families):
            self.counts[family], self.setup[family], self.changeover[family] = 2, 0, 0
        for position in range(1, running_count(self.jobs, order, self.n)):
            before, job = order[position - 1], order[position]
            family = self.jobs.column[job]
            if family != self.jobs.column[before]:
                self.setup[family] += setup_time(self.jobs, before, job)
                self.changeover[family] += changeover_cost(self.jobs, before, job)
                self.counts[family] += 1
                count += 1
        for family in range(self.families):
            setup += self.setup[family] / max(count, 1)
            changeover += self.changeover[family] / max(count, 1)
        for family in range(self.families):
            self.setup[family] = (self.setup[family] + 2 * setup) / self.counts[family]
            self.setup[family] *= CROWDING
            self.changeover[family] += 2 * changeover
            self.changeover[family] /= self.counts[family]

    cdef void arrange(self, const int* order, const double* ends) noexcept nogil:
        cdef int position, job, family, index
        cdef Link* link
        cdef Stage* stage
        cdef Neighbours later
        cdef double end
        for family in range(self.families):
            self.counts[family] = self.head[family]
        for position in range(self.n):
            job = order[position]
            self.link_of[job] = self.counts[self.jobs.column[job]]
            self.counts[self.jobs.column[job]] += 1
            link = self.links + self.link_of[job]
            end = max(ends[position] * self.per_cell - self.band // 2, 0)
            link.job, link.low = job, <int>min(end, self.cells - self.band)
            link.rejection = rejection_of(self.jobs, job)
            for index in range(self.band):
                end = (link.low + index) * self.cell + self.jobs.p[link.job]
                end = max(end, window_start(self.jobs, link.job))
                link.own[index] = <float>(
                    job_cost(self.jobs, link.job, end)
                    + self.overrun_rate * max(end - window_end(self.jobs, link.job), 0)
                )
        for position in range(self.n if self.jobs.arcs else 0):
            self.planned[order[position]] = ends[position]
        for job in range(self.n if self.jobs.arcs else 0):
            later = successors(self.jobs, job)
            for index in range(later.count):
                if self.jobs.column[job] != self.jobs.column[later.jobs[index]]:
                    self.couple(job, later.jobs[index])
        for index in range((self.n + self.families) * self.spread - 1, -1, -1):
            stage = self.stages + index
            stage.low = stage.link.low
            if stage.after[0]:
                stage.all_rejected = stage.link.rejection + self.stages[stage.after[0]].all_rejected
        self.control.work += self.n * (3 * self.band + 5 * self.spread)

    cdef void couple(self, int job, int successor) noexcept nogil:
        """Make each of the two pay for coming too near to where the other is planned."""
        cdef Link* link = self.links + self.link_of[job]
        cdef Link* later = self.links + self.link_of[successor]
        cdef double gap = self.jobs.p[job] + self.jobs.p[successor], end
        cdef double usual = job_cost(self.jobs, successor, self.planned[successor])
        cdef double rate = COUPLING * self.mean_weight
        cdef int index
        gap += self.setup[self.jobs.column[successor]]
        for index in range(self.band):
            end = (link.low + index) * self.cell + gap
            link.own[index] += INHERITED * positive(job_cost(self.jobs, successor, end) - usual)
            link.own[index] += rate * positive(end - self.planned[successor])
            later.own[index] += rate * positive(self.planned[job] - (later.low + index) * self.cell)
        self.control.work += 5 * self.band

    cdef void try_job(self, Stage* stage, int choice) noexcept nogil:
        """Lower `ready` to the cost of running this link next, within its own band."""
        cdef const Stage* following = self.stages + stage.after[choice]
        cdef const Link* link = stage.link + choice
        cdef const float* own = link.own + stage.low - link.low
        cdef double* onward = self.spare
        cdef double* ready = stage.ready
        cdef double size = self.jobs.p[link.job] * self.per_cell
        cdef double release = window_start(self.jobs, link.job) * self.per_cell
        cdef double shift = stage.low + size - following.low, value
        cdef int low = max(link.low - stage.low, 0), index
        cdef int high = self.band + min(link.low - stage.low, 0)
        if low >= high:
            return
        cdef int free = <int>max(low, min(release - size - stage.low + 1, high))
        cdef int first = free, end = free
        if following.after[0]:  # the cells from which the job ends within the next band
            first = <int>max(free, min(1 - shift, high))
            end = <int>max(first, min(self.band - 1 - shift, high))
        value = ready_at(self, following, release)
        for index in range(low, free):
            onward[index] = value
        for index in range(free, first):
            onward[index] = ready_at(self, following, stage.low + index + size)
        if first < end:
            shifted(onward + first, following.ready, first + shift, end - first)
        for index in range(end, high):
            onward[index] = ready_at(self, following, stage.low + index + size)
        for index in range(low, high):
            value = onward[index] + own[index]
            ready[index] = min(ready[index], value) if choice else value
        self.control.work += 30 + high - low

    cdef void solve_stage(self, Stage* stage, int family, bint whole) noexcept nogil:
        """Fill its `ready` and `away` from those of the stages after it."""
        cdef const double* paid = self.paid + stage.low
        cdef double* ready = stage.ready
        cdef double* away = stage.away
        cdef int band = self.band, index, end
        cdef double least = INFINITY, size, value
        for index in range(self.reach if whole else 1):
            if stage.after[index]:
                self.try_job(stage, index)
        self.control.work += 70 + band
        size = self.setup[family] * self.per_cell
        end = <int>max(0, band - 1 - size)
        if end:
            shifted(away, ready, size, end)
        for index in range(end, band):
            away[index] = between(ready, index + size, band - 1)
        for index in range(band if whole else 0):
            self.spare[index] = ready[index]
        value = self.changeover[family]
        for index in range(band - 1, -1, -1):
            least = min(least, away[index] + value - paid[index])
            away[index], ready[index] = least, min(ready[index], least + paid[index])
        if stage.link.rejection < INFINITY:
            self.allow_rejection(stage)
        for index in range(band if whole else 0):
            stage.haste[index] = <float>(self.spare[index] - ready[index])
        if stage.low + band < self.cells:
            value = BAND_WALL * self.cell * self.mean_weight
            away[band - 1] += value
            ready[band - 1] += value

    cdef void allow_rejection(self, Stage* stage) noexcept nogil:
        cdef const Stage* following = self.stages + stage.after[0]
        cdef int shift = stage.low - following.low, band = self.band, first = 0, end = 0, index
        cdef double fee = stage.link.rejection
        if following.after[0]:  # the cells that both bands have
            first, end = min(max(-shift, 0), band), min(max(band - shift, 0), band)
        for index in range(first, end):
            stage.away[index] = min(stage.away[index], fee + following.away[index + shift])
            stage.ready[index] = min(stage.ready[index], fee + following.ready[index + shift])
        for index in range(band - (end - first)):
            index += (end - first) * (index >= first)
            shift = stage.low + index
            stage.away[index] = min(stage.away[index], fee + away_at(self, following, shift))
            stage.ready[index] = min(stage.ready[index], fee + ready_at(self, following, shift))
        self.control.work += 2 * band

    cdef bint rejects(self, const Stage* stage, double place, bint set_up) noexcept nogil:
        """Whether the cheapest schedule from there on leaves out the first open job."""
        cdef const Stage* following = self.stages + stage.after[0]
        cdef int index = <int>max(0, min(place + 0.5 - stage.low, self.band - 1))
        cdef int cell = stage.low + index
        cdef double fee = stage.link.rejection
        if set_up and place >= stage.low:
            return fee + ready_at(self, following, cell) <= stage.ready[index] * ROUNDING
        return fee + away_at(self, following, cell) <= stage.away[index] * ROUNDING

    cdef void add_usage(self, double* changes, int family) noexcept nogil:
        """Trace the family's cheapest schedule, and add its steps in demand to `changes`."""
        cdef const Stage* stage = self.stages + self.head[family] * self.spread
        cdef double place = 0, start, leaving
        cdef int index, job
        cdef bint set_up = False
        while stage.after[0]:
            if stage.link.rejection < INFINITY and self.rejects(stage, place, set_up):
                stage = self.stages + stage.after[0]
                continue
            start = place
            leaving = away_at(self, stage, place) + between(self.paid, place, self.cells)
            if not set_up or ready_at(self, stage, place) * ROUNDING >= leaving:
                index = <int>max(0, min(place - stage.low, self.band - 1))
                while index < self.band - 1 and stage.away[index] == stage.away[index + 1]:
                    index += 1
                start = max(place, stage.low + index)
                place, set_up = start + self.setup[family] * self.per_cell, True
            job, stage = stage.link.job, self.stages + stage.after[0]
            place = place + self.jobs.p[job] * self.per_cell
            place = max(place, window_start(self.jobs, job) * self.per_cell)
            mark(changes, min(start, self.cells), 1)
            mark(changes, min(place, self.cells), -1)

    cdef void solve_stages(self, const double* price, bint whole) noexcept nogil:
        """Unless `whole`, only those of the chains' own order."""
        cdef int index, family, ahead
        for index in range(self.cells):
            self.paid[index + 1] = self.paid[index] + price[index] * self.cell
        for family in range(self.families):
            for index in range(self.head[family + 1] - 2, self.head[family] - 1, -1):
                for ahead in range(self.spread - 1 if whole else 0, -1, -1):
                    if self.stages[index * self.spread + ahead].after[0]:
                        self.solve_stage(self.stages + index * self.spread + ahead, family, whole)

    cdef void solve(self, const double* price, double* usage) noexcept nogil:
        """`usage` must have room for `cells + 2` values."""
        cdef int index, family
        self.solve_stages(price, False)
        for index in range(self.cells + 2):
            usage[index] = 0
        for family in range(self.families):
            self.add_usage(usage, family)
        for index in range(self.cells):
            usage[index + 1] += usage[index]
        self.control.work += 30 * self.n + 5 * self.cells

    cdef void tabulate(self, const double* price) noexcept nogil:
        self.solve_stages(price, True)


cdef inline void shifted(double* into, const double* row, double place, int count) noexcept nogil:
    """Interpolate the row at `place`, `place + 1` and so on, `count` times."""
    cdef int index
    cdef double part = place - <int>place
    row += <int>place
    for index in range(count):
        into[index] = row[index] + part * (row[index + 1] - row[index])


cdef inline void mark(double* changes, double place, double step) noexcept nogil:
    cdef int index = <int>place
    changes[index] += step * (index + 1 - place)
    changes[index + 1] += step * (place - index)
