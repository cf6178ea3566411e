"""Each family's dynamic programme at given time prices. chains.pxd describes the relaxation."""

cimport cython
from libc.math cimport INFINITY

from ..base.instance cimport (
    Instance, rejection_of, running_count, setup_time, window_end, window_start
)
from ..base.job_costs cimport changeover_cost, job_cost

cdef int BAND_CELLS = 160  # for each job; limits how far it can move, and the work for it
cdef double CELL_WIDTH = 1.25  # in mean durations, so that there is about one cell for each job
cdef double ROUNDING = 1 + 1e-12  # within this factor, two costs are the same


@cython.final
cdef class Chains(Owner):
    def __init__(self, Instance jobs not None, Control control not None, double length):
        """`length` estimates the makespan of a good schedule."""
        cdef int count = jobs.n + jobs.columns, index
        self.jobs, self.control, self.n, self.families = jobs, control, jobs.n, jobs.columns
        self.cell = max(CELL_WIDTH * jobs.total_duration / jobs.n, length / jobs.n / 4, 1e-3)
        self.per_cell = 1 / self.cell
        self.cells = <int>(1.2 * length * self.per_cell) + 8
        self.band = min(BAND_CELLS, self.cells)
        self.overrun_rate = jobs.clock_pace * (1 + jobs.total_weight / 8 + 4 * jobs.makespan.slope)
        self.overrun_rate += jobs.changeover_rate
        self.links = <Link*>self.reserve(count, sizeof(Link))
        self.head, self.link_of = self.ints(self.families + 1), self.ints(self.n)
        self.counts, self.paid = self.ints(self.families), self.doubles(self.cells + 1)
        self.setup, self.changeover = self.doubles(self.families), self.doubles(self.families)
        cdef double* rows = self.doubles(2 * <size_t>count * self.band)
        cdef float* own = <float*>self.reserve(<size_t>count * self.band, sizeof(float))
        for index in range(count):
            self.links[index].job, self.links[index].own = -1, own + <size_t>index * self.band
            self.links[index].away = rows + 2 * <size_t>index * self.band
            self.links[index].ready = self.links[index].away + self.band
        for index in range(self.n):
            self.head[jobs.column[index] + 1] += 1
        for index in range(self.families):
            self.head[index + 1] += self.head[index] + 1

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
            self.changeover[family] += 2 * changeover
            self.changeover[family] /= self.counts[family]

    cdef void arrange(self, const int* order, const double* ends) noexcept nogil:
        cdef int position, job, family, index
        cdef Link* link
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
        for index in range(self.n + self.families - 1, -1, -1):
            link = self.links + index
            link.all_rejected = link.rejection + link[1].all_rejected if link.job >= 0 else 0
        self.control.work += 3 * self.n * self.band

    cdef void solve_link(self, Link* link, int family) noexcept nogil:
        """Fill the link's `ready` and `away` from those of the next link."""
        cdef const Link* following = link + 1
        cdef const double* paid = self.paid + link.low
        cdef double* ready = link.ready
        cdef double* away = link.away
        cdef int band = self.band, index, first = 0, end = 0
        cdef double size = self.jobs.p[link.job] * self.per_cell, least = INFINITY, value
        cdef double shift = link.low + size - following.low
        if following.job >= 0:  # the cells from which the job ends within the next one's band
            first, end = <int>max(0, min(1 - shift, band)), <int>max(0, min(band - 1 - shift, band))
            end = max(first, end)
        for index in range(first):
            ready[index] = ready_at(self, following, link.low + index + size)
        if first < end:
            shifted(ready + first, following.ready, first + shift, end - first)
        for index in range(end, band):
            ready[index] = ready_at(self, following, link.low + index + size)
        value = window_start(self.jobs, link.job) * self.per_cell
        end = <int>max(0, min(value - size - link.low + 1, band))
        value = ready_at(self, following, value)
        for index in range(end):  # before its release
            ready[index] = value
        for index in range(band):
            ready[index] += link.own[index]

        size = self.setup[family] * self.per_cell
        end = <int>max(0, band - 1 - size)
        if end:
            shifted(away, ready, size, end)
        for index in range(end, band):
            away[index] = between(ready, index + size, band - 1)
        value = self.changeover[family]
        for index in range(band - 1, -1, -1):
            least = min(least, away[index] + value - paid[index])
            away[index], ready[index] = least, min(ready[index], least + paid[index])
        if link.rejection < INFINITY:
            self.allow_rejection(link)

    cdef void allow_rejection(self, Link* link) noexcept nogil:
        cdef const Link* following = link + 1
        cdef int shift = link.low - following.low, band = self.band, first = 0, end = 0, index
        cdef double fee = link.rejection
        if following.job >= 0:  # the cells that both bands have
            first, end = min(max(-shift, 0), band), min(max(band - shift, 0), band)
        for index in range(first, end):
            link.away[index] = min(link.away[index], fee + following.away[index + shift])
            link.ready[index] = min(link.ready[index], fee + following.ready[index + shift])
        for index in range(band - (end - first)):
            index += (end - first) * (index >= first)
            shift = link.low + index
            link.away[index] = min(link.away[index], fee + away_at(self, following, shift))
            link.ready[index] = min(link.ready[index], fee + ready_at(self, following, shift))
        self.control.work += 2 * band

    cdef bint rejects(self, const Link* link, double place, bint set_up) noexcept nogil:
        """Whether the cheapest schedule from there on leaves out the link's job."""
        cdef int index = <int>max(0, min(place + 0.5 - link.low, self.band - 1))
        cdef int cell = link.low + index
        if set_up and place >= link.low:
            return link.rejection + ready_at(self, link + 1, cell) <= link.ready[index] * ROUNDING
        return link.rejection + away_at(self, link + 1, cell) <= link.away[index] * ROUNDING

    cdef void add_usage(self, double* changes, int family) noexcept nogil:
        """Trace the family's cheapest schedule, and add its steps in demand to `changes`."""
        cdef const Link* link = self.links + self.head[family]
        cdef double place = 0, start, leaving
        cdef int index
        cdef bint set_up = False
        while link.job >= 0:
            if link.rejection < INFINITY and self.rejects(link, place, set_up):
                link += 1
                continue
            start = place
            leaving = away_at(self, link, place) + between(self.paid, place, self.cells)
            if not set_up or ready_at(self, link, place) * ROUNDING >= leaving:
                index = <int>max(0, min(place - link.low, self.band - 1))
                while index < self.band - 1 and link.away[index] == link.away[index + 1]:
                    index += 1
                start = max(place, link.low + index)
                place, set_up = start + self.setup[family] * self.per_cell, True
            place = place + self.jobs.p[link.job] * self.per_cell
            place = max(place, window_start(self.jobs, link.job) * self.per_cell)
            mark(changes, min(start, self.cells), 1)
            mark(changes, min(place, self.cells), -1)
            link += 1

    cdef void solve(self, const double* price, double* usage) noexcept nogil:
        """`usage` must have room for `cells + 2` values."""
        cdef int index, family
        for index in range(self.cells):
            self.paid[index + 1] = self.paid[index] + price[index] * self.cell
        for index in range(self.cells + 2):
            usage[index] = 0
        for family in range(self.families):
            for index in range(self.head[family + 1] - 2, self.head[family] - 1, -1):
                self.solve_link(self.links + index, family)
            self.add_usage(usage, family)
        for index in range(self.cells):
            usage[index + 1] += usage[index]
        self.control.work += self.n * (100 + 2 * self.band) + 5 * self.cells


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
