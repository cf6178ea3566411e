"""The timing model with setups and release dates. setups.pxd explains its bounds."""

cimport cython

from ..base.control cimport Control
from ..base.instance cimport Instance, earliest_end


@cython.final
cdef class SetupModel(Model):
    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        self.slots = <Slot*>self.reserve(self.n + 1, sizeof(Slot))
        self.w, self.lateness = self.doubles(self.n), self.doubles(self.n)
        self.releases = jobs.has_releases
        self.slots[0].row = (jobs.setup_from - 1)[0]
        self.slots[self.n].column, self.slots[self.n].next_idle = jobs.columns, self.n

    cdef double evaluate(self, const int* order) noexcept nogil:
        cdef double clock = 0, cost = 0
        cdef int position, job, before = -1
        for position in range(self.n):
            job = order[position]
            clock, before = earliest_end(self.jobs, before, clock, job), job
            cost += self.jobs.w[job] * positive(clock - self.jobs.d[job])
        self.control.work += 5 * self.n
        return cost

    cdef void time(self, const int* order, double* completion) noexcept nogil:
        cdef double clock = 0
        cdef int position, before = -1
        for position in range(self.n):
            clock = completion[position] = earliest_end(self.jobs, before, clock, order[position])
            before = order[position]

    cdef void refresh(self, int first, int end) noexcept nogil:
        cdef Slot* slot = self.slots + first
        cdef double clock = slot.ready, idle = (slot - 1).idle if first else 0
        cdef double cost = slot.cost, late_weight = slot.late_weight, weight = slot.weight
        cdef double slack = slot.slack, w, lateness, late_cost
        cdef int position, job, next_idle = self.n
        for position in range(first, self.n):
            job = self.order[position]
            slot.column, slot.release = self.jobs.column[job], self.jobs.release[job]
            slot.setup = slot.row[slot.column]
            clock += slot.setup
            if self.releases:
                idle += positive(slot.release - clock)
                clock = max(clock, slot.release)
            slot.start, slot.idle = clock, idle
            clock += self.jobs.p[job]
            w = self.w[position] = self.jobs.w[job]
            lateness = self.lateness[position] = clock - self.jobs.d[job]
            late_cost = w * positive(lateness)
            cost += late_cost
            late_weight += min(w, late_cost)  # late means a tick or more
            weight += w
            slack += late_cost - w * lateness
            slot += 1
            slot.row, slot.ready = self.jobs.setup_from[job], clock
            slot.cost, slot.late_weight, slot.weight, slot.slack = cost, late_weight, weight, slack
        slot.start, slot.idle, self.cost = clock, idle, cost
        for position in range(self.n - 1 if self.releases else -1, -1, -1):
            self.slots[position].next_idle = next_idle
            if position and self.slots[position].idle > self.slots[position - 1].idle:
                next_idle = position
        self.control.work += 20 + 8 * (self.n - first) + self.releases * self.n

    cdef void join_exactly(self, Joint* joint, int first, int end) noexcept nogil:
        cdef const Slot* slots = self.slots
        cdef double shift = joint.clock + joint.row[slots[first].column] - slots[first].start
        cdef double cost = 0
        cdef int position = first
        if self.releases:
            while position < end:
                if position > first:
                    shift -= slots[position].idle - slots[position - 1].idle
                shift = max(shift, slots[position].release - slots[position].start)
                if shift == 0:
                    break
                cost += self.w[position] * positive(self.lateness[position] + shift)
                position += 1
        elif shift != 0:
            while position < end:
                cost += self.w[position] * positive(self.lateness[position] + shift)
                position += 1
        self.control.work += 10 + (2 + 2 * self.releases) * (position - first)
        joint.delta += cost - (slots[position].cost - slots[first].cost)
        joint.row, joint.clock = slots[end].row, slots[end].ready + shift

    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil:
        cdef double bound = swapped(self, first, second, False)
        self.control.work += 25
        return bound if bound > limit else swapped(self, first, second, True)

    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil:
        cdef double bound = rotated(self, first, middle, end, False)
        self.control.work += 20
        return bound if bound > limit else rotated(self, first, middle, end, True)
