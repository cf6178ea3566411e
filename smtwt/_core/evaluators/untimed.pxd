# The costs and the repairs of a sequence that need no timing.

from ..base.instance cimport Instance, Neighbours, must_run, predecessors, successors
from ..base.job_costs cimport changeover_cost
from ..base.sequences cimport copy_order


cdef enum:  # in `unplaced`, where a job is not waiting for so many predecessors
    AHEAD = -1  # not yet reached
    ABSENT = -2
    PLACED = -3


cdef inline double changeovers(
    Instance jobs, int before, const int* order, int count, int after
) noexcept nogil:
    """The changeover costs of a stretch between two jobs, either of which may be -1."""
    cdef double total = 0
    cdef int position
    if not jobs.has_changeover_costs:
        return 0
    for position in range(count):
        total += changeover_cost(jobs, before, order[position])
        before = order[position]
    return total + changeover_cost(jobs, before, after) if after >= 0 else total


cdef inline double saved_by(Instance jobs, const int* order, int count) noexcept nogil:
    """The rejection costs of those of these jobs that are optional."""
    cdef double total = 0
    cdef int position
    if jobs.has_optional:
        for position in range(count):
            total += 0 if must_run(jobs, order[position]) else jobs.rejection[order[position]]
    return total


cdef inline double untimed_cost(Instance jobs, const int* order, int count) noexcept nogil:
    """Of the changeovers and the rejections, if these jobs run."""
    cdef double rejections = jobs.all_rejections - saved_by(jobs, order, count)
    return changeovers(jobs, -1, order, count, -1) + rejections


cdef inline int count_required(Instance jobs, const int* order, int count) noexcept nogil:
    cdef int position, total = 0
    for position in range(count):
        total += must_run(jobs, order[position])
    return total


cdef inline const int* bring_forward(
    Instance jobs, const int* order, int divider, int* result
) noexcept nogil:
    """The permutation, with the jobs that must run taken in front of the divider."""
    cdef int position, placed = divider
    copy_order(result, order, divider)
    for position in range(divider, jobs.size):
        if must_run(jobs, order[position]):
            result[placed], placed = order[position], placed + 1
    for position in range(divider, jobs.size):
        if not must_run(jobs, order[position]):
            result[placed], placed = order[position], placed + 1
    return result


cdef inline void wait_for_predecessors(
    Instance jobs, const int* order, int count, int* unplaced, int* repair
) noexcept nogil:
    """In `repair`, a job that comes too early follows its last predecessor."""
    cdef int position, job, index, placed = 0, freed = 0
    cdef Neighbours linked
    for job in range(jobs.size):
        unplaced[job] = ABSENT
    for position in range(count):
        unplaced[order[position]] = AHEAD
    for position in range(count):
        job = order[position]
        linked, unplaced[job] = predecessors(jobs, job), 0
        for index in range(linked.count):
            unplaced[job] += unplaced[linked.jobs[index]] >= AHEAD
        if unplaced[job] == 0:
            repair[placed] = job
            placed += 1
        while freed < placed:
            linked = successors(jobs, repair[freed])
            unplaced[repair[freed]] = PLACED
            freed += 1
            for index in range(linked.count):
                job = linked.jobs[index]
                if unplaced[job] > 0:
                    unplaced[job] -= 1
                    if unplaced[job] == 0:
                        repair[placed] = job
                        placed += 1
