"""Ruin and recreate (Christiaens and Vanden Berghe), mostly of one family's jobs near one time.

That merges and splits batches across machines, which takes several exchanges at once. Jobs with
precedences stay where they are.
"""

cimport cython

from .._core.base.instance cimport predecessors, rejection_of, setup_time, successors
from .._core.base.rng cimport below, random_bits, uniform
from .._core.base.sorting cimport sort_by
from .plant cimport OUTSIDE, busy_cost

cdef int LONGEST_STRING = 16  # jobs in a row, of any families
cdef int MOST_KIN = 24  # jobs of the family
cdef int REACH = 20  # places on either side of its time, which a job tries on each machine
cdef double MOST_THRIFT = 2  # the most that a job pays more for time, since others need room too


@cython.final
cdef class Rebuilding(Owner):
    def __init__(self, Timeline timeline not None):
        self.timeline, self.plant = timeline, timeline.plant
        self.jobs, self.key = self.ints(MOST_KIN + LONGEST_STRING), self.doubles(self.plant.n)

    cdef void take_out(self, int job) noexcept nogil:
        cdef int index = self.plant.machine_of[job], place
        if predecessors(self.plant.links, job).count or successors(self.plant.links, job).count:
            return
        if index != OUTSIDE:
            place = self.plant.position_of(job)
            if place < (<Machine>self.plant.machines[index]).held:
                return
            self.plant.splice(<Machine>self.plant.machines[index], place, place + 1, &job, 0)
        self.jobs[self.count], self.count = job, self.count + 1

    cdef void ruin(self) noexcept nogil:
        cdef int middle = below(self.timeline.rng, self.plant.n)
        cdef int seed = self.timeline.by_time[middle]
        cdef int reach = (self.plant.count if self.timeline.has_kinds else 1)
        cdef int step, index, length = 0
        reach <<= 2 + below(self.timeline.rng, 4)
        self.count = 0
        for step in range(1, 2 * reach):  # outwards from the middle
            index = middle + (step // 2 if step % 2 else -(step // 2))
            if 0 <= index < self.plant.n and self.count < MOST_KIN and (
                self.timeline.kind[self.timeline.by_time[index]] == self.timeline.kind[seed]
            ):
                self.take_out(self.timeline.by_time[index])
        cdef void* machine = self.plant.machines[below(self.timeline.rng, self.plant.count)]
        if below(self.timeline.rng, 2):
            length = 1 + below(self.timeline.rng, LONGEST_STRING)
        cdef int end = self.timeline.place_at(<Machine>machine, self.timeline.clock[seed])
        end = min(end + below(self.timeline.rng, length + 1), (<Machine>machine).line.n)
        for index in range(end - 1, max(end - length, 0) - 1, -1):
            self.take_out((<Machine>machine).job_of[(<Machine>machine).line.order[index]])

    cdef void find_spot(
        self, Machine machine, int job, double time_price, Spot* best
    ) noexcept nogil:
        """It overlooks a place now and then, and splits no batch of another family."""
        cdef int number = machine.number_of[job], count = machine.line.n, place, before, after
        cdef int middle = self.timeline.place_at(machine, self.timeline.clock[job])
        cdef const int* column = machine.jobs.column
        cdef double extra, limit, change
        for place in range(min(middle + REACH, count), max(middle - REACH, machine.held) - 1, -1):
            before = machine.line.order[place - 1] if place else -1
            after = machine.line.order[place] if place < count else machine.jobs.n
            if random_bits(self.timeline.rng) & 63 == 0 or (
                machine.has_batches and place and column[before] == column[after] != column[number]
            ):
                continue
            extra = time_price * machine.weight * (
                machine.jobs.p[number] + setup_time(machine.jobs, before, number)
                + setup_time(machine.jobs, number, after) - setup_time(machine.jobs, before, after)
            )
            limit = best.score / machine.scale - extra
            change = machine.line.splice_delta(place, place, &number, 1, limit) if limit > 0 else 0
            if change < limit:
                best[0] = Spot(<void*>machine, place, (change + extra) * machine.scale)
        self.plant.control.work += 10 * REACH

    cdef bint attempt(self, double limit, double time_price) noexcept nogil:
        cdef int rule = below(self.timeline.rng, 3), job, number
        cdef double thrift = MOST_THRIFT * uniform(self.timeline.rng) * uniform(self.timeline.rng)
        cdef void* machine
        cdef Spot best
        cdef bint kept = True
        self.plant.begin_changes()
        self.ruin()
        for job in self.jobs[:self.count]:
            self.key[job] = self.timeline.due[job] if rule else self.timeline.clock[job]
            self.key[job] = uniform(self.timeline.rng) if rule == 2 else self.key[job]
        sort_by(self.jobs, self.count, self.key, self.timeline.spare)
        for job in self.jobs[:self.count]:
            best = Spot(NULL, 0, rejection_of(self.plant.links, job))
            for machine in self.plant.machines[:self.plant.count]:
                if (<Machine>machine).number_of[job] >= 0:
                    self.find_spot(<Machine>machine, job, time_price + thrift, &best)
            if best.machine != NULL:
                number = (<Machine>best.machine).number_of[job]
                self.plant.splice(<Machine>best.machine, best.place, best.place, &number, 1)
            kept = best.score < 1e300 and (
                self.plant.links.has_optional or self.plant.cost <= self.plant.saved_cost + limit
            )
            if not kept:
                break
        for machine in self.plant.machines[:self.plant.count if kept and time_price else 0]:
            limit -= time_price * added_busy_cost(<Machine>machine)
        kept &= self.plant.cost <= self.plant.saved_cost + limit
        for machine in self.plant.machines[:self.plant.count if kept else 0]:
            if (<Machine>machine).saved_count >= 0:
                self.timeline.note_times(<Machine>machine)
        self.plant.end_changes(not kept)
        return kept


cdef double added_busy_cost(Machine machine) noexcept nogil:
    """Since the changes began."""
    if machine.saved_count < 0:
        return 0
    return (
        busy_cost(machine, -1, machine.line.order, machine.line.n, machine.jobs.n)
        - busy_cost(machine, -1, machine.saved, machine.saved_count, machine.jobs.n)
    )
