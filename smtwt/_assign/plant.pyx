"""plant.pxd describes the machines and their plan."""

cimport cython
from libc.math cimport INFINITY, ceil

from .._core.base.control cimport offer
from .._core.base.instance cimport Neighbours, predecessors, rejection_of, successors
from .._core.base.sequences cimport copy_order

import numpy as np


@cython.final
cdef class Machine(Owner):
    def __init__(
        self, Evaluator line not None, job_of, number_of, double scale, double origin, double tick,
        int held,
    ):
        self.line, self.jobs, self.job_of, self.number_of = line, line.jobs, job_of, number_of
        self.scale, self.origin, self.tick, self.held = scale, origin, tick, held
        self.weight = max(1, self.jobs.total_weight * self.jobs.clock_pace / self.jobs.n)
        self.has_batches = self.jobs.has_families and self.jobs.columns > 1
        self.saved, self.saved_count = self.ints(self.jobs.n), -1
        self.ends, line.n = self.doubles(self.jobs.n), 0


@cython.final
cdef class Plant(Owner):
    def __init__(self, Instance links not None, list machines, Control control not None):
        """It starts with every job outside. The control's `big_m` must be set."""
        cdef Machine machine
        cdef int index
        self.links, self.kept, self.control, self.big_m = links, machines, control, control.big_m
        self.n, self.count = links.n, len(machines)
        self.machines = <void**>self.reserve(self.count, sizeof(void*))
        for index, machine in enumerate(machines):
            self.machines[index], machine.index = <void*>machine, index
        self.machine_of, self.plan = self.ints(self.n), self.ints(self.n + self.count)
        self.journal = self.ints(8 * <size_t>self.n)  # a change moves a job at most four times
        for index in range(self.n):
            self.machine_of[index] = OUTSIDE
        self.price_overruns(1)

    cdef int position_of(self, int job) noexcept nogil:
        cdef void* machine = self.machines[self.machine_of[job]]
        return (<Machine>machine).line.position_of[(<Machine>machine).number_of[job]]

    cdef void settle(self, int job, int machine) noexcept nogil:
        cdef int former = self.machine_of[job]
        if former == machine:
            return
        if self.undoable:
            self.journal[self.journal_size], self.journal[self.journal_size + 1] = job, former
            self.journal_size += 2
        self.machine_of[job] = machine
        if machine == OUTSIDE:
            self.cost += bill_of(self, job)
        elif former == OUTSIDE:
            self.cost -= bill_of(self, job)

    cdef void splice(
        self, Machine machine, int first, int end, const int* numbers, int count
    ) noexcept nogil:
        cdef double before = machine.line.cost
        cdef int number
        if self.undoable and machine.saved_count < 0:
            machine.saved_count = machine.line.n
            copy_order(machine.saved, machine.line.order, machine.line.n)
        for number in machine.line.order[first:end]:
            if self.machine_of[machine.job_of[number]] == machine.index:
                self.settle(machine.job_of[number], OUTSIDE)
        for number in numbers[:count]:
            self.settle(machine.job_of[number], machine.index)
        machine.line.splice(first, end, numbers, count)
        machine.true_cost = -1
        self.cost += machine.scale * (machine.line.cost - before)

    cdef int best_place(
        self, Machine machine, int job, int low, int high, double* delta
    ) noexcept nogil:
        cdef int number = machine.number_of[job], best = -1, place, other
        cdef double limit = delta[0] / machine.scale, change
        cdef Neighbours linked = predecessors(self.links, job)
        cdef int last = machine.line.n, first = min(machine.held, last)
        for other in linked.jobs[:linked.count]:
            if self.machine_of[other] == machine.index:
                first = max(first, self.position_of(other) + 1)
        linked = successors(self.links, job)
        for other in linked.jobs[:linked.count]:
            if self.machine_of[other] == machine.index:
                last = min(last, self.position_of(other))
        if number < 0 or first > last:
            return -1
        for place in range(min(max(high, first), last), min(max(low, first), last) - 1, -1):
            change = machine.line.splice_delta(place, place, &number, 1, limit)
            if change < limit or (best < 0 and change == limit < INFINITY):
                best, limit, delta[0] = place, change, change * machine.scale
        return best

    cdef void begin_changes(self) noexcept nogil:
        self.undoable, self.journal_size, self.saved_cost = True, 0, self.cost

    cdef void end_changes(self, bint undo) noexcept nogil:
        cdef int index
        self.undoable = False
        for index in range(self.count):
            restore(<Machine>self.machines[index], undo)
        if undo:
            for index in range(self.journal_size - 2, -1, -2):
                self.machine_of[self.journal[index]] = self.journal[index + 1]
            self.cost = self.saved_cost

    cdef void price_overruns(self, double factor) noexcept nogil:
        """A tick then costs so many times what it costs the mean job to be late."""
        cdef int index
        self.cost = 0
        for index in range(self.count):
            self.cost += soften(<Machine>self.machines[index], factor)
        for index in range(self.n):
            if self.machine_of[index] == OUTSIDE:
                self.cost += bill_of(self, index)

    cdef void load(self, const int* plan) noexcept nogil:
        cdef int index, count
        for index in range(self.count):
            count = 0
            while plan[count] >= 0:
                count += 1
            take_sequence(self, <Machine>self.machines[index], plan, count)
            plan += count + 1

    cdef double consider(self) noexcept nogil:
        cdef double cost = 0
        cdef bint feasible = True
        cdef int index, place = 0
        for index in range(self.count):
            cost += write_sequence(<Machine>self.machines[index], self.plan, &place, &feasible)
        for index in range(self.n):
            if self.machine_of[index] == OUTSIDE:
                self.plan[place], place = index, place + 1
                cost += rejection_of(self.links, index)
        cost += 0 if feasible else self.big_m
        self.control.work += 3 * self.n
        offer(self.control, self.plan, cost)
        return cost

    def adopt(self, const int[::1] plan):
        """Make it the present plan, and return its true cost."""
        self.load(&plan[0])
        return self.consider()

    def present(self):
        self.consider()
        return np.array(<int[:self.n + self.count]>self.plan)


cdef inline double bill_of(Plant plant, int job) noexcept nogil:
    """A job that must run is outside only for a moment."""
    cdef double cost = rejection_of(plant.links, job)
    return cost if cost < INFINITY else 0


cdef void restore(Machine machine, bint undo) noexcept nogil:
    if undo and machine.saved_count >= 0:
        machine.line.splice(0, machine.line.n, machine.saved, machine.saved_count)
        machine.true_cost = -1
    machine.saved_count = -1


cdef double soften(Machine machine, double factor) noexcept nogil:
    """Returns its cost."""
    if machine.jobs.has_deadlines or not machine.line.soft:
        machine.line.soften(min(ceil(factor * machine.weight), max(1, machine.jobs.overrun_rate)))
        machine.line.changed(0, machine.line.n)
    return machine.scale * machine.line.cost


cdef void take_sequence(Plant plant, Machine machine, const int* jobs, int count) noexcept nogil:
    cdef int place
    for place in range(count):
        machine.saved[place] = machine.number_of[jobs[place]]
    plant.splice(machine, 0, machine.line.n, machine.saved, count)


cdef double write_sequence(Machine machine, int* plan, int* place, bint* feasible) noexcept nogil:
    """Returns its true cost."""
    cdef int number
    for number in machine.line.order[:machine.line.n]:
        plan[place[0]], place[0] = machine.job_of[number], place[0] + 1
    plan[place[0]], place[0] = -1, place[0] + 1
    if machine.true_cost < 0:
        machine.true_cost = machine.line.sequence_cost(machine.line.order, machine.line.n)
    feasible[0] &= machine.true_cost < machine.jobs.big_m
    return machine.scale * machine.true_cost
