"""A label-setting dynamic programme over subsets, which proves small problems with regular costs.

A label is a partial sequence at its earliest timing. Its state is the set of jobs that are settled,
and the setup class of its last job. An optional job is settled when it has run, or when it can no
longer keep its deadline, so that more labels share a state (Feillet, Dejax, Gendreau and Gueguen).
A label is dropped if it cannot beat the incumbent, or if another of its state is no later and no
dearer. A job does not come next while a shorter, heavier and more urgent one could (Emmons).

The time-indexed relaxation may bound the cost of the open jobs. Labels keep the true times, so that
proves problems whose times a grid has to round.
"""

cimport cython
from libc.math cimport INFINITY, NAN, isnan
from libc.stdint cimport uint64_t
from libc.stdlib cimport calloc, free, realloc

from ..base.control cimport OPTIMAL, Control, spend
from ..base.instance cimport (
    Instance, Neighbours, deadline_of, delayed_start, earliest_end, lateness_clock, must_run,
    next_fit, predecessors, rejection_of, setup_time, total_setup, window_end, window_start,
)
from ..base.job_costs cimport (
    cap_of, changeover_cost, job_cost, makespan_cost, pure_due_date, tardiness_of
)
from ..base.maths cimport lowest_bit
from ..base.memory cimport Owner
from ..base.sequences cimport complete, reverse
from ..base.sorting cimport sort_by
from ..bounds.time_indexed cimport TimeIndexed, onward
from ..evaluators.evaluator cimport Evaluator
from .rests cimport Rests, rest_bound, rests_for

cdef enum:
    BITS = 64

MOST_JOBS = BITS - 1


cdef struct Label:
    uint64_t settled
    double time, cost  # the cost lacks the largest tardiness, and has the rejections so far
    double worst  # the largest tardiness
    double setup  # the setup time so far, where that breaks ties
    double bound  # on the cost of any whole sequence; infinite once the label is dominated
    int job, kind  # of its last job, or -1
    int parent
    int rival  # the next label of the same state, or 0
    int following  # the next label with as many settled jobs, or 0


cdef inline uint64_t bit(int job) noexcept nogil:
    return <uint64_t>1 << job


@cython.final
cdef class LabelProof(Owner):
    cdef Evaluator evaluator
    cdef Instance jobs
    cdef Control control
    cdef int n
    cdef uint64_t required
    cdef uint64_t[BITS] needs, needed_by  # by job: its predecessors, and all that wait for it
    cdef int[BITS] kind_of, by_density, by_deadline, layers
    cdef double[BITS] size, least_changeover  # by job. The size has its shortest setup
    # Of the last bound, by job: what it was charged, and if it was queued its weight and that of
    # the queue before it.
    cdef double[BITS] charge, queued_weight, weight_before
    cdef double queue_weight, last_release
    cdef Rests rests  # with setups, which leave no job a better one. Or None
    cdef TimeIndexed paths  # whose last pass bounds the cost of the open jobs. Or None
    cdef double[BITS] end_of, rival_end_of  # by job, along two labels
    cdef uint64_t[BITS] betters  # by job: those that go first, if they are ready and urgent enough
    cdef double[BITS] late_from  # by job, for those: its due date, in the time that lateness counts
    cdef bint fills_gaps  # no job waits while there is time for another that must run
    cdef bint trims  # of the cheapest sequences, it finds one with the least setup time
    cdef double best_setup  # the incumbent's, if so
    cdef int urgent  # jobs that must run and have a deadline

    cdef Label* labels  # label 0 is the empty sequence
    cdef int* table  # by hash: the first label of a state, or 0
    cdef int count, capacity, most  # of labels. The table has twice their capacity

    def __init__(self, Evaluator evaluator not None, bint trims=False, TimeIndexed paths=None):
        """`paths` must have made a whole pass over a grid that is not rough."""
        cdef Instance jobs = evaluator.jobs
        cdef double[BITS] key
        cdef int[BITS] spare
        cdef Neighbours earlier
        cdef int job, other
        self.evaluator, self.jobs, self.control, self.n = evaluator, jobs, evaluator.control, jobs.n
        for job in range(self.n):
            self.required |= bit(job) * must_run(jobs, job)
            earlier, self.needed_by[job] = predecessors(jobs, job), self.needed_by[job] | bit(job)
            for other in earlier.jobs[:earlier.count]:
                self.needs[job] |= bit(other)
                self.needed_by[other] |= bit(job)
            self.kind_of[job] = jobs.column[job] if jobs.rows > 1 else 0
            self.size[job] = jobs.p[job] + jobs.least_setup[job]
            self.by_density[job], key[job] = job, -jobs.w[job] / max(self.size[job], 1e-9)
            if jobs.has_changeover_costs:
                self.least_changeover[job] = self.cheapest_change(job)
        sort_by(self.by_density, self.n, key, spare)
        for job in range(self.n):
            self.by_deadline[self.urgent], key[job] = job, window_end(jobs, job)
            self.urgent += must_run(jobs, job) and key[job] < INFINITY
        sort_by(self.by_deadline, self.urgent, key, spare)
        if jobs.arcs and jobs.has_optional:
            for job in range(self.n):  # Warshall's closure
                for other in range(self.n):
                    if self.needed_by[other] & bit(job):
                        self.needed_by[other] |= self.needed_by[job]
        self.fills_gaps = jobs.has_releases and not (
            jobs.has_setups or jobs.has_changeover_costs or jobs.coupled
        )
        self.trims, self.paths = trims and jobs.has_setups, paths
        if not (jobs.coupled or jobs.has_non_preemptive or jobs.has_setup_releases):
            self.find_betters()

    cdef void find_betters(self) noexcept:
        """Pairs whose swap breaks no rule, and costs nothing once the better one is urgent."""
        cdef Instance jobs = self.jobs
        cdef int job, other
        if jobs.columns > 1 and not jobs.has_families:
            return
        for job in range(self.n):
            self.late_from[job] = pure_due_date(jobs, job) if must_run(jobs, job) else NAN
        for job in range(self.n):
            for other in range(self.n):
                self.betters[job] |= bit(other) * (
                    jobs.p[other] <= jobs.p[job] and jobs.w[other] >= jobs.w[job]
                    and (jobs.p[other] < jobs.p[job] or jobs.w[other] > jobs.w[job] or other < job)
                    and jobs.column[other] == jobs.column[job]
                    and not isnan(self.late_from[other] + self.late_from[job])
                    and deadline_of(jobs, other) <= deadline_of(jobs, job)
                    and self.needed_by[job] & ~self.needed_by[other] == bit(job)
                )

    cdef inline bint gives_way(self, int job, uint64_t settled, double end) noexcept nogil:
        """The jobs between the two must be free to move up, so none may wait for its release."""
        cdef uint64_t others = self.betters[job] & ~settled
        cdef double due, start = end - self.jobs.p[job]
        cdef int other
        if not others:
            return False
        due = max(self.late_from[job], lateness_clock(self.jobs, job, end))
        while others:
            other, others = lowest_bit(others), others & (others - 1)
            if self.late_from[other] <= due and not self.needs[other] & ~settled and (
                self.jobs.release[other] <= start
                and self.last_release <= start + self.jobs.p[other]
            ):
                return True
        return False

    def __dealloc__(self):
        free(self.labels)
        free(self.table)

    cdef double cheapest_change(self, int job) noexcept:
        cdef double least = INFINITY
        cdef int other
        for other in range(self.n):
            if other != job:
                least = min(least, changeover_cost(self.jobs, other, job))
        return least

    def prove(self, double memory, double work=INFINITY):
        """Returns None, or what it ran out of: "work", or "memory", also if the run is over."""
        cdef bint finished
        self.most = <int>min(memory / (sizeof(Label) + 2 * sizeof(int)), 1e9)
        work += self.control.work
        if self.jobs.has_setups and self.jobs.columns > 1:
            self.rests = rests_for(self.evaluator)
        with nogil:
            finished = self.search(work)
            if finished:
                self.control.raise_bound(min(self.control.best_cost, self.control.cutoff))
        return None if finished else "work" if self.control.work >= work else "memory"

    cdef inline double limit(self) noexcept nogil:
        """A label must cost less."""
        return min(self.control.best_cost + self.trims, self.jobs.big_m, self.control.cutoff)

    cdef inline bint goes_on(self, int work, double last_work) noexcept nogil:
        """At cost 0 the run is over, but there may be setups to trim."""
        cdef bint wanted = spend(self.control, work) or (
            self.trims and self.control.reason == OPTIMAL
        )
        return wanted and self.control.work < last_work

    cdef bint search(self, double last_work) noexcept nogil:
        cdef Label start = Label(0, 0, 0, 0, 0, 0, -1, -1, 0, 0, 0)
        cdef int layer, index
        self.count = 0
        if self.trims and self.control.best_cost < INFINITY:
            self.best_setup = total_setup(
                self.jobs, self.evaluator.respect_rules(self.control.best, self.jobs.size),
                self.jobs.size,
            )
        for layer in range(self.n + 1):
            self.layers[layer] = 0
        if not self.grow():
            return False
        self.labels[0], self.count = start, 1
        self.close(&start)
        if not self.extend(0):
            return False
        for layer in range(1, self.n):
            index = self.layers[layer]
            while index:
                if self.labels[index].bound < self.limit() and not (
                    self.extend(index) and self.goes_on(10 * (self.n - layer), last_work)
                ):
                    return False
                index = self.labels[index].following
        return True

    cdef inline double soonest_end(self, const Label* label) noexcept nogil:
        """Of a job that must run and may come next. Infinite unless gaps are filled."""
        cdef uint64_t others = self.required & ~label.settled
        cdef double soonest = INFINITY
        cdef int job
        if not self.fills_gaps:
            return INFINITY
        while others:
            job, others = lowest_bit(others), others & (others - 1)
            if not self.needs[job] & ~label.settled:
                soonest = min(soonest, earliest_end(self.jobs, label.job, label.time, job))
        return soonest

    cdef bint extend(self, int index) noexcept nogil:
        """By each job that may come next. False if there is no room for the labels."""
        cdef Label old = self.labels[index], new
        cdef double end, bound = self.bound_of(&old)
        cdef uint64_t others = ~old.settled & (bit(self.n) - 1)
        cdef int job
        if bound >= self.limit():
            return True
        cdef double soonest = self.soonest_end(&old), worth = self.worth_of(others)
        while others:
            job, others = lowest_bit(others), others & (others - 1)
            if self.needs[job] & ~old.settled:
                continue
            new.time = earliest_end(self.jobs, old.job, old.time, job)
            if self.jobs.has_delays and self.needs[job]:
                self.trace_ends(&old, self.end_of)
                end = delayed_start(self.jobs, job, self.end_of) + self.jobs.p[job]
                new.time = next_fit(self.jobs, job, max(new.time, end))
            if new.time > window_end(self.jobs, job) or self.gives_way(job, old.settled, new.time):
                continue
            if soonest <= new.time - max(self.jobs.p[job], 1):
                continue
            new.cost = old.cost + job_cost(self.jobs, job, new.time)
            if self.jobs.has_changeover_costs:
                new.cost += changeover_cost(self.jobs, old.job, job)
            new.bound = bound + new.cost - old.cost + self.bound_change(job, new.time - old.time)
            if self.rests is not None:
                end = new.cost + rest_bound(self.rests, old.settled | bit(job), new.time)
                new.bound = max(new.bound, end)
            if self.paths is not None:
                new.bound = max(new.bound, new.cost + self.path_bound(job, new.time, worth))
            if new.bound >= self.limit():
                continue
            new.worst, new.setup = old.worst, old.setup
            new.setup += self.trims * setup_time(self.jobs, old.job, job)
            if self.jobs.max_tardiness_rate:
                new.worst = max(new.worst, tardiness_of(self.jobs, job, new.time))
            new.settled, new.job, new.kind = old.settled | bit(job), job, self.kind_of[job]
            new.parent = index
            if self.jobs.has_optional:
                self.reject_overdue(&new)
            self.close(&new)
            if new.settled + 1 < bit(self.n) and not self.keep(&new):
                return False
        return True

    cdef void reject_overdue(self, Label* label) noexcept nogil:
        cdef uint64_t lost = 0
        cdef int job
        for job in range(self.n):
            if label.time + self.size[job] > window_end(self.jobs, job) and not (
                (label.settled | self.required) & bit(job)
            ):
                lost |= self.needed_by[job]
        label.cost += self.rejections(lost & ~label.settled)
        label.settled |= lost
        self.control.work += 2 * self.n

    cdef inline double rejections(self, uint64_t jobs) noexcept nogil:
        cdef double total = 0
        while jobs:
            total, jobs = total + self.jobs.rejection[lowest_bit(jobs)], jobs & (jobs - 1)
        return total

    cdef void close(self, const Label* label) noexcept nogil:
        """Offer the label's sequence, if the rest may be rejected and that beats the incumbent."""
        cdef int[BITS] order
        cdef int count = 0
        if self.required & ~label.settled:
            return
        cdef double cost = label.cost + self.jobs.max_tardiness_rate * label.worst
        cost += self.rejections(~label.settled & (bit(self.n) - 1))
        if label.job >= 0:
            cost += makespan_cost(self.jobs, label.job, label.time)
        if cost >= self.limit() or (
            cost == self.control.best_cost and label.setup >= self.best_setup
        ):
            return
        self.best_setup = label.setup
        while label.job >= 0:
            order[count], count, label = label.job, count + 1, self.labels + label.parent
        reverse(order, 0, count)
        complete(order, count, self.jobs.size)
        self.control.prefer(order, cost)

    cdef double bound_of(self, const Label* label) noexcept nogil:
        """Some open jobs are charged their weighted lateness in Smith's order, and each of the
        others what it would cost if it ran next. Infinite if a deadline must be missed."""
        cdef double total = label.cost, worst = label.worst, busy = label.time, queue = label.time
        cdef double end, cost, queued, setup = label.setup
        cdef int index, job
        cdef bint queues
        for job in self.by_deadline[:self.urgent]:
            if not label.settled & bit(job):
                busy += self.size[job]
                if busy > window_end(self.jobs, job):
                    return INFINITY
        busy, self.queue_weight, self.last_release = label.time, 0, 0
        for index in range(self.n):
            job = self.by_density[index]
            if label.settled & bit(job):
                continue
            end = max(label.time + self.size[job], window_start(self.jobs, job))
            cost = job_cost(self.jobs, job, end)
            queued = self.jobs.w[job] * (queue + self.size[job] - self.jobs.d[job])
            queues = (queued >= cost) & (queued > 0) & (cap_of(self.jobs, job) == INFINITY)
            cost, queue = queued if queues else cost, queue + self.size[job] * queues
            self.queued_weight[job] = self.jobs.w[job] * queues
            self.weight_before[job] = self.queue_weight
            self.queue_weight += self.queued_weight[job]
            cost += self.least_changeover[job] if label.job >= 0 else 0  # the first job pays none
            self.charge[job] = min(cost, rejection_of(self.jobs, job))
            total += self.charge[job]
            self.last_release = max(self.last_release, self.jobs.release[job])
            if self.required & bit(job):
                busy, setup = busy + self.size[job], setup + self.jobs.least_setup[job]
                if self.jobs.max_tardiness_rate:
                    worst = max(worst, tardiness_of(self.jobs, job, end))
        self.control.work += 6 * self.n
        total += self.jobs.max_tardiness_rate * worst + self.jobs.makespan.slope * busy
        if self.trims and total == self.control.best_cost and setup >= self.best_setup:
            return INFINITY
        return total

    cdef inline double bound_change(self, int job, double delay) noexcept nogil:
        """To the last bound, if this job leaves the open ones and they begin so much later."""
        cdef double own = self.queued_weight[job], others = self.queue_weight - own
        cdef double behind = others - self.weight_before[job] if own else 0
        return delay * others - self.size[job] * behind - self.charge[job]

    cdef inline double worth_of(self, uint64_t jobs) noexcept nogil:
        """The sum of their multipliers, or 0 without `paths`."""
        cdef double total = 0
        while jobs and self.paths is not None:
            total += self.paths.multiplier[self.paths.grid.number_of[lowest_bit(jobs)]]
            jobs &= jobs - 1
        return total

    cdef inline double path_bound(self, int job, double end, double worth) noexcept nogil:
        """The Lagrangian bound on all that follows this job. `worth` includes its multiplier."""
        cdef int number = self.paths.grid.number_of[job]
        cdef int cell = <int>min(end / self.paths.grid.cell, self.paths.grid.cells)
        self.control.work += 10
        worth += onward(self.paths, number, cell) - self.paths.multiplier[number]
        return worth * self.paths.unit

    cdef void trace_ends(self, const Label* label, double* end_of) noexcept nogil:
        cdef int job
        for job in range(self.n):
            end_of[job] = -1
        while label.job >= 0:
            end_of[label.job], label = label.time, self.labels + label.parent
        self.control.work += 4 * self.n

    cdef inline bint dominates(self, const Label* one, const Label* other) noexcept nogil:
        cdef double excess = self.jobs.max_tardiness_rate * max(one.worst - other.worst, 0)
        if one.time > other.time or one.cost + excess > other.cost:
            return False
        if one.cost + excess == other.cost and one.setup > other.setup:
            return False
        return not self.jobs.has_delays or self.waits_no_longer(one, other)

    cdef bint waits_no_longer(self, const Label* one, const Label* other) noexcept nogil:
        """Whether the delays after the one label hold no open job back beyond the other's."""
        cdef int job
        self.trace_ends(one, self.end_of)
        self.trace_ends(other, self.rival_end_of)
        for job in range(self.n):
            if not one.settled & bit(job) and delayed_start(self.jobs, job, self.end_of) > max(
                other.time, delayed_start(self.jobs, job, self.rival_end_of)
            ):
                return False
        return True

    cdef inline int* slot_of(self, const Label* label) noexcept nogil:
        cdef uint64_t key = (label.settled * BITS + label.kind) * 0x9E3779B97F4A7C15ULL
        cdef size_t mask = 2 * <size_t>self.capacity - 1, slot = (key >> 32) & mask
        while self.table[slot] and (
            self.labels[self.table[slot]].settled != label.settled
            or self.labels[self.table[slot]].kind != label.kind
        ):
            slot = (slot + 1) & mask
        return self.table + slot

    cdef bint keep(self, Label* label) noexcept nogil:
        """False if there is no room for it."""
        cdef int* slot = self.slot_of(label)
        cdef int* link = slot
        cdef int layer = 0
        cdef uint64_t settled = label.settled
        self.control.work += 15 + min(self.count >> 12, 80)  # a large table misses the caches
        while link[0]:
            if self.dominates(self.labels + link[0], label):
                return True
            link = &self.labels[link[0]].rival
        label.rival, link = slot[0], &label.rival
        while link[0]:
            if self.dominates(label, self.labels + link[0]):
                self.labels[link[0]].bound, link[0] = INFINITY, self.labels[link[0]].rival
            else:
                link = &self.labels[link[0]].rival
        while settled:
            layer, settled = layer + 1, settled & (settled - 1)
        label.following, self.layers[layer] = self.layers[layer], self.count
        self.labels[self.count], slot[0] = label[0], self.count
        self.count += 1
        return self.count < self.capacity or self.grow()

    cdef bint grow(self) noexcept nogil:
        cdef int capacity = max(2 * self.count, 128), index
        if capacity > self.most:
            return False
        cdef Label* labels = <Label*>realloc(self.labels, <size_t>capacity * sizeof(Label))
        if labels == NULL:
            return False
        free(self.table)
        self.labels, self.capacity = labels, capacity
        self.table = <int*>calloc(2 * <size_t>capacity, sizeof(int))
        if self.table == NULL:
            return False
        for index in range(1, self.count):  # the newest of a state comes first among its rivals
            self.slot_of(labels + index)[0] = index
        return True
