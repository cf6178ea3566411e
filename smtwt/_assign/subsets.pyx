"""The best plan of a few jobs: each machine's best order of every set, and then the best split."""

from libc.math cimport INFINITY

from .._core.base.control cimport spend
from .._core.base.instance cimport Neighbours, predecessors, rejection_of
from .._core.base.sequences cimport copy_order
from .plant cimport Machine, Plant

import numpy as np

MOST_JOBS = 10


cdef struct Table:  # by set of jobs, as bits
    double* costs
    int* orders  # for each set, as many entries as there are jobs
    const int* needs  # by job: the set of its predecessors
    double last_work


def best_split(Plant plant not None, twins, double work):
    """The cheapest plan that beats the run's best, or an empty array. None if the work ran out.

    `twins` has for each machine the first that is the same. The plant must have a plan.
    """
    cdef int n = plant.n, job, other, index
    cdef int[::1] needs = np.zeros(n, np.intc), prefix = np.zeros(n + 1, np.intc)
    cdef double[:, ::1] costs = np.full((plant.count, 1 << n), INFINITY)
    cdef int[:, ::1] orders = np.zeros((plant.count, n << n), np.intc)
    cdef Neighbours earlier
    cdef Table table = Table(NULL, NULL, &needs[0], plant.control.work + work)
    cdef Machine machine
    cdef bint complete
    for job in range(n):
        earlier = predecessors(plant.links, job)
        for other in earlier.jobs[:earlier.count]:
            needs[job] |= 1 << other
    for index in sorted(set(twins)):
        table.costs, table.orders, machine = &costs[index, 0], &orders[index, 0], plant.kept[index]
        table.costs[0] = INFINITY if machine.held else 0
        with nogil:
            complete = extend(plant, machine, &table, &prefix[0], 0, 0)
        if not complete:
            return None
    return _split(plant, np.asarray(costs)[twins], np.asarray(orders)[twins].reshape(-1, 1 << n, n))


cdef bint extend(
    Plant plant, Machine machine, Table* table, int* prefix, int count, int placed
) noexcept nogil:
    """Try all that may follow these jobs. No job makes those before it cheaper."""
    cdef int job, grown
    cdef double cost
    for job in range(plant.n):
        prefix[count], grown = machine.number_of[job], placed | 1 << job
        if prefix[count] < 0 or grown == placed or table.needs[job] & ~placed:
            continue
        if count < machine.held and prefix[count] != machine.line.order[count]:
            continue
        cost = machine.line.sequence_cost(prefix, count + 1)
        if not spend(plant.control, 20) or plant.control.work > table.last_work:
            return False
        if cost >= machine.jobs.big_m or machine.scale * cost >= plant.control.best_cost:
            continue
        if machine.scale * cost < table.costs[grown] and count + 1 >= machine.held:
            table.costs[grown] = machine.scale * cost
            copy_order(table.orders + grown * plant.n, prefix, count + 1)
        if not extend(plant, machine, table, prefix, count + 1, grown):
            return False
    return True


def _split(Plant plant, const double[:, ::1] costs, orders):
    """`least[k, s]` is the cost of the set s without the first k machines."""
    cdef int sets = 1 << plant.n, index, jobs, part, job
    cdef double[:, ::1] least = np.zeros((plant.count + 1, sets))
    cdef int[:, ::1] taken = np.zeros((plant.count, sets), np.intc)
    for jobs in range(sets):
        for job in range(plant.n):
            least[plant.count, jobs] += rejection_of(plant.links, job) if jobs >> job & 1 else 0
    for index in range(plant.count - 1, -1, -1):
        for jobs in range(sets):
            least[index, jobs], part = costs[index, 0] + least[index + 1, jobs], jobs
            while part:
                if costs[index, part] + least[index + 1, jobs ^ part] < least[index, jobs]:
                    least[index, jobs] = costs[index, part] + least[index + 1, jobs ^ part]
                    taken[index, jobs] = part
                part = (part - 1) & jobs
    plan, jobs = [], sets - 1
    if least[0, jobs] >= plant.control.best_cost:
        return np.zeros(0, np.intc)
    for index in range(plant.count):
        part = taken[index, jobs]
        own = orders[index, part, :(<object>part).bit_count()]
        plan += [*np.asarray((<Machine>plant.kept[index]).job_of)[own], -1]
        jobs ^= part
    return np.array(plan + [job for job in range(plant.n) if jobs >> job & 1], np.intc)
