"""A dynamic programme over subsets, which proves small problems whose jobs may wait.

A state is a set of jobs and the kind of its last job, where jobs of one kind have the same setups.
Its value is the least cost of those jobs, as a piecewise-linear function of the time by which they
must be done (envelopes.pxd). States that cannot beat the incumbent are dropped. It knows every
rule and cost but delays and the largest tardiness.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint32_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from ..base.control cimport Control, offer, spend
from ..base.instance cimport Instance, Neighbours, must_run, predecessors, setup_time
from ..base.job_costs cimport cap_of, changeover_cost
from ..base.maths cimport positive
from ..base.memory cimport Owner
from ..base.sequences cimport complete
from ..base.sorting cimport sort_by
from ..evaluators.envelopes cimport (
    Function, Point, Step, add_job, append, best_time, lower_envelope, value_at
)
from ..evaluators.evaluator cimport Evaluator
from .rests cimport Rests, rest_bound, rests_for

cdef enum:
    MOST_JOBS = 30  # with more, the table of states alone takes over 8 GB
    MOST_POINTS = 2000  # breakpoints of one function, beyond which the proof gives up
    ROOM = 13 * MOST_POINTS  # points in a work buffer, since each operation can triple them


@cython.final
cdef class SubsetProof(Owner):
    cdef Evaluator evaluator
    cdef Instance jobs
    cdef Control control
    cdef bint overflowed  # a function lost points, so that nothing is proved
    cdef int64_t[MOST_JOBS] needs  # by job: the set of its predecessors
    cdef int64_t required  # the set of jobs that must run
    cdef int n, kinds
    cdef int[MOST_JOBS] kind_of  # by job: which of the distinct rows of setups it has
    cdef int[MOST_JOBS] example  # by kind: a job
    cdef int[MOST_JOBS] by_density  # the jobs by falling weight per size (Smith's rule)
    cdef double[MOST_JOBS] size  # by job: its duration plus its shortest setup
    cdef uint32_t* ends  # by state: where its points end in `store`, and the next state's begin
    cdef unsigned char* reached  # by set: whether it has a subset of one job less that survived
    cdef Rests rests  # or None
    cdef Point* store
    cdef size_t capacity, most_points
    cdef Function best, extended, merged

    def __init__(self, Evaluator evaluator not None):
        cdef int job, kind
        cdef double[MOST_JOBS] key
        cdef int[MOST_JOBS] spare
        cdef Neighbours earlier
        self.evaluator, self.jobs, self.control = evaluator, evaluator.jobs, evaluator.control
        self.n = self.jobs.n
        if self.n > MOST_JOBS:
            return
        cdef bint linked = self.jobs.has_setups or self.jobs.has_changeover_costs
        for job in range(self.n):
            self.required |= <int64_t>must_run(self.jobs, job) << job
            earlier = predecessors(self.jobs, job)
            for kind in range(earlier.count):
                self.needs[job] |= <int64_t>1 << earlier.jobs[kind]
            kind = 0
            while kind < self.kinds and linked and (
                self.jobs.setup_from[self.example[kind]] != self.jobs.setup_from[job]
            ):
                kind += 1
            self.kind_of[job], self.example[kind], self.kinds = kind, job, max(self.kinds, kind + 1)
            self.size[job] = self.jobs.p[job] + self.jobs.least_setup[job]
            self.by_density[job], key[job] = job, -self.jobs.w[job] / max(self.size[job], 1e-9)
        sort_by(self.by_density, self.n, key, spare)

    def __dealloc__(self):
        free(self.store)

    def work(self, double memory):
        """Roughly what the proof takes, and infinite if it cannot begin within so many bytes."""
        if self.n > MOST_JOBS or 6 * 2.0**self.n * self.kinds > memory:
            return INFINITY
        return 2.0**self.n * self.n * self.kinds * 40

    def prove(self, double memory):
        """False if it gave up: for lack of memory or breakpoints, or on an approximate timing."""
        cdef double states = 2.0**min(self.n, 60) * self.kinds
        cdef bint fits
        if self.work(memory) == INFINITY:
            return False
        self.ends = <uint32_t*>self.reserve(<size_t>states + 1, sizeof(uint32_t))
        self.most_points = <size_t>min((memory - 4 * states) / sizeof(Point), 4e9)
        self.reached = <unsigned char*>self.reserve(<size_t>1 << self.n, 1)
        self.rests = None if self.jobs.has_releases else rests_for(self.evaluator)
        self.best.points = <Point*>self.reserve_raw(3 * ROOM, sizeof(Point))
        self.extended.points = self.best.points + ROOM
        self.merged.points = self.extended.points + ROOM
        with nogil:
            fits = self.fill()
        return fits

    cdef inline Function function_of(self, int64_t jobs, int kind) noexcept nogil:
        cdef Function function
        cdef int64_t state = jobs * self.kinds + kind
        function.points = self.store + self.ends[state]
        function.count = self.ends[state + 1] - self.ends[state]
        return function

    cdef inline bint extend(self, int64_t before, int kind, int job, bint closes) noexcept nogil:
        """Set `extended` to a state's function after one more job. False if the state is dead."""
        cdef Function given = self.function_of(before, kind)
        if given.count == 0 or self.needs[job] & ~before:
            return False
        cdef Step step = Step(job, self.gap(before, kind, job), 0, INFINITY, INFINITY, closes)
        self.overflowed |= not add_job(given, self.jobs, step, False, &self.extended, MOST_POINTS)
        cdef double fee = changeover_cost(self.jobs, self.example[kind] if before else -1, job)
        cdef int index
        for index in range(self.extended.count):
            self.extended.points[index].cost += fee
        return self.extended.count > 0

    cdef inline double gap(self, int64_t before, int kind, int job) noexcept nogil:
        return setup_time(self.jobs, self.example[kind] if before else -1, job) + self.jobs.p[job]

    cdef double remaining(self, int64_t done, double time) noexcept nogil:
        """A lower bound on the cost of the jobs not done, from `time` on. Some are charged their
        weighted lateness in Smith's order, and each of the others its tardiness if it ran next."""
        cdef double queued = 0, clock = time, end
        cdef int index, job
        if self.rests is not None:
            return rest_bound(self.rests, done, time)
        for index in range(self.n):
            job = self.by_density[index]
            if not done >> job & 1:
                end = max(time + self.size[job], self.jobs.release[job] + self.jobs.p[job])
                end = self.jobs.w[job] * positive(end - self.jobs.d[job])
                if cap_of(self.jobs, job) < INFINITY:
                    end = min(end, cap_of(self.jobs, job))
                elif self.jobs.w[job] * (clock + self.size[job] - self.jobs.d[job]) >= end:
                    clock += self.size[job]
                    end = self.jobs.w[job] * (clock - self.jobs.d[job])
                queued += end
        self.control.work += 4 * self.n
        return queued

    cdef void trim(self, int64_t done, Function* function) noexcept nogil:
        """Drop the pieces at both ends through which no schedule beats the incumbent."""
        cdef double limit = self.control.best_cost
        cdef Point* points = function.points
        while function.count > 1 and (
            points[function.count - 1].cost + self.remaining(done, points[function.count - 2].time)
            >= limit
        ):
            function.count -= 1
        limit -= self.remaining(done, points[0].time)
        while function.count and function.points[min(1, function.count - 1)].cost >= limit:
            function.points += 1
            function.count -= 1

    cdef bint keep(self, int64_t state, Function function) noexcept nogil:
        cdef size_t end = self.ends[state] + <size_t>function.count
        cdef Point* grown
        if end > self.capacity:
            self.capacity = min(2 * end + 1024, self.most_points)
            if end > self.capacity:
                return False
            grown = <Point*>realloc(self.store, self.capacity * sizeof(Point))
            if grown == NULL:
                return False
            self.store = grown
        if function.count:
            memcpy(self.store + self.ends[state], function.points, function.count * sizeof(Point))
        self.ends[state + 1] = end
        return True

    cdef bint fill(self) noexcept nogil:
        cdef int64_t done, everything = (<int64_t>1 << self.n) - 1
        cdef int kind, job, before
        cdef Function kept
        for done in range(everything + 1):
            if done and not self.reached[done]:
                for kind in range(self.kinds):
                    self.ends[done * self.kinds + kind + 1] = self.ends[done * self.kinds]
                continue
            for kind in range(self.kinds):
                self.best.count = 0
                if done == 0 and kind == 0:
                    append(&self.best, 0, 0)
                for job in range(self.n):
                    if self.kind_of[job] != kind or not done >> job & 1:
                        continue
                    for before in range(self.kinds):
                        if not self.extend(done ^ (<int64_t>1 << job), before, job, False):
                            continue
                        if self.best.count:
                            lower_envelope(self.best, self.extended, &self.merged)
                            self.best, self.merged = self.merged, self.best
                        else:
                            self.best, self.extended = self.extended, self.best
                        self.control.work += 30 + 30 * self.best.count
                        if self.best.count > MOST_POINTS or self.overflowed:
                            return False
                kept = self.best
                if kept.count:
                    self.trim(done, &kept)
                if not self.keep(done * self.kinds + kind, kept):
                    return False
            if self.ends[(done + 1) * self.kinds] > self.ends[done * self.kinds]:
                for job in range(self.n):
                    self.reached[done | <int64_t>1 << job] = True
            if not spend(self.control, 3 * self.n * self.kinds):
                return True
            if done & self.required == self.required:
                self.trace(done)
        if self.overflowed:
            return False
        if not self.evaluator.approximated:
            self.control.raise_bound(self.control.best_cost)
        return not self.evaluator.approximated

    cdef void trace(self, int64_t done) noexcept nogil:
        """Offer the best sequence of these jobs alone that survived, if it beats the incumbent."""
        cdef int[MOST_JOBS + 1] order
        cdef int position, job, before, place, kind = -1, chosen = 0, chosen_kind = 0, count = 0
        cdef double time = 2.0**53, least, cost, end = 0, rejections = 0
        for job in range(self.n):
            count += done >> job & 1
            rejections += 0 if done >> job & 1 else self.jobs.rejection[job]
        for position in range(count - 1, -1, -1):
            least = INFINITY
            for job in range(self.n):
                if not done >> job & 1 or (kind >= 0 and self.kind_of[job] != kind):
                    continue
                for before in range(self.kinds):
                    if self.extend(done ^ (<int64_t>1 << job), before, job, kind < 0):
                        place = -1
                        cost = value_at(self.extended, &place, time)
                        if cost < least:
                            least, chosen, chosen_kind = cost, job, before
                            end = best_time(self.extended, time)
            if least + rejections >= self.control.best_cost:
                return
            order[position], kind = chosen, chosen_kind
            done ^= <int64_t>1 << chosen
            time = end - self.gap(done, kind, chosen)
        complete(order, count, self.jobs.size)
        offer(self.control, order, self.evaluator.evaluate(order))
