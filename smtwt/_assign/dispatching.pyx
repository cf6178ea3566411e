"""A first plan: the jobs in turn, each near the end of the machine where it does least harm."""

from libc.math cimport INFINITY

from .._core.base.control cimport running
from .._core.base.instance cimport (
    Neighbours, breaks_before, must_run, predecessors, rejection_of, setup_time
)
from .plant cimport OUTSIDE, Machine, Plant

import numpy as np

cdef int REACH = 12  # places before a machine's end that are tried
cdef double SETUP_WEIGHT = 3  # a setup delays all that follow, and so counts more than waiting


cdef struct Choice:
    int machine, place
    double score, finish


def dispatch(Plant plant not None, const int[::1] order, const int[::1] wish, const int[::1] group):
    """`order` keeps the precedences. A job goes to the end of the machine that it wishes, if it
    can: that may be OUTSIDE, or below that for none. The jobs of a group share a machine."""
    cdef int[::1] home = np.full(plant.n, OUTSIDE, np.intc)  # by group
    cdef double[::1] finish = np.zeros(plant.count)  # by machine, roughly, in its ticks
    cdef Choice best
    cdef int turn, job, index, bound
    with nogil:
        for turn in range(plant.n):
            job = order[turn]
            bound = bound_machine(plant, job, home[group[job]])
            best = Choice(OUTSIDE, 0, INFINITY, 0)
            if wish[job] >= 0 and bound in (wish[job], plant.count):
                weigh(plant, <Machine>plant.machines[wish[job]], job, 0, finish[wish[job]], &best)
            if best.machine == OUTSIDE and (wish[job] != OUTSIDE or must_run(plant.links, job)):
                for index in range(plant.count):
                    if bound in (index, plant.count):
                        weigh(
                            plant, <Machine>plant.machines[index], job,
                            REACH * running(plant.control), finish[index], &best,
                        )
            if best.machine != OUTSIDE:
                put(plant, <Machine>plant.machines[best.machine], job, best.place)
                home[group[job]], finish[best.machine] = best.machine, best.finish


cdef int bound_machine(Plant plant, int job, int home) noexcept nogil:
    """The one machine that its precedences allow, or OUTSIDE, or the count of machines for any."""
    cdef Neighbours earlier = predecessors(plant.links, job)
    cdef int machine = plant.count if home == OUTSIDE else home, other
    for other in earlier.jobs[:earlier.count]:
        if machine != plant.count and machine != plant.machine_of[other]:
            return OUTSIDE
        machine = plant.machine_of[other]
    return machine


cdef void weigh(
    Plant plant, Machine machine, int job, int reach, double finish, Choice* best
) noexcept nogil:
    """Put the machine into `best` if it is better. To be done later has a price too."""
    cdef int count = machine.line.n, number = machine.number_of[job]
    cdef double delta = rejection_of(plant.links, job) if reach else INFINITY
    cdef int place = plant.best_place(machine, job, count - reach, count, &delta)
    if place < 0 and (number < 0 or not must_run(plant.links, job)):
        return
    if place < 0:  # an evaluator that estimates may see no timing
        place, delta = count, 1e300
    cdef int before = machine.line.order[place - 1] if place else -1
    cdef double setup = setup_time(machine.jobs, before, number)
    finish = max(finish + setup, machine.jobs.release[number]) + machine.jobs.p[number]
    cdef double clock = finish + breaks_before(machine.jobs, number, finish) + SETUP_WEIGHT * setup
    cdef double rate = machine.scale * machine.weight / machine.jobs.clock_pace
    delta += rate * (clock + machine.origin / machine.tick)
    if delta < best.score:
        best[0] = Choice(machine.index, place, delta, finish)


cdef void put(Plant plant, Machine machine, int job, int place) noexcept nogil:
    cdef int number = machine.number_of[job]
    plant.splice(machine, place, place, &number, 1)
