"""Depth-first branch and bound for a few jobs that run back to back, which needs no setting up.

The cost is weighted tardiness, and the rules are at most deadlines and precedences.
It builds the sequence from the end. A job that is on time there goes last (Elmaghraby). Otherwise a
job is not tried there if a swap with another, or moving another behind it, would surely gain. A
branch is also cut if the same jobs were placed before at no higher cost.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint32_t
from libc.string cimport memset

from ..base.control cimport Control, begin_iteration, offer
from ..base.instance cimport Instance, Neighbours, deadline_of, successors
from ..base.maths cimport positive
from ..base.sequences cimport copy_order

cdef enum:
    MOST_BITS = 12  # of a slot's number, so that the table is small enough for the stack

cdef int MOST_WORK = 3_000_000  # a few milliseconds, after which the general method is quicker


cdef struct Job:
    double p, w, d, deadline
    double key  # what the jobs are being sorted by
    uint32_t predecessors, successors
    int number
    bint may_end  # the rules allow it to be the last of the unplaced jobs


cdef struct Visit:
    uint32_t unplaced
    double cost  # of the others


cdef struct Tree:
    Found found
    int n, bits
    int* best
    int[FEW] order
    Visit[1 << MOST_BITS] visits


cdef inline double tardiness_cost(const Job* job, double end) noexcept nogil:
    return job.w * positive(end - job.d)


cdef inline bint gives_way(
    const Job* last, const Job* other, uint32_t unplaced, double end
) noexcept nogil:
    """Whether `other` does better at the end, wherever it is now. Both are late there."""
    cdef double loss = other.w * (end - other.d), latest = end - last.p
    if not other.may_end:
        return False
    if loss < last.w * min(other.p, end - last.d):
        return True
    if last.p > other.p or last.predecessors & unplaced:
        return False
    # What a swap gains is least if `other` now ends at its due date, or as late as it can.
    cdef double due = min(max(other.d, other.p), latest), shorter = other.p - last.p
    loss -= last.w * (end - last.d)
    return (
        tardiness_cost(other, due) - tardiness_cost(last, due - shorter) > loss
        and tardiness_cost(other, latest) - tardiness_cost(last, latest - shorter) > loss
    )


cdef inline bint are_alike(const Job* one, const Job* other) noexcept nogil:
    return (
        one.p == other.p and one.d == other.d and one.w == other.w
        and one.deadline == other.deadline and one.predecessors == other.predecessors
        and one.successors == other.successors
    )


cdef inline int add_sorted(const Job** jobs, int count, const Job* job) noexcept nogil:
    cdef int place = count
    while place and jobs[place - 1].key > job.key:
        jobs[place], place = jobs[place - 1], place - 1
    jobs[place] = job
    return count + 1


cdef int list_branches(
    Job* jobs, int count, uint32_t unplaced, double end, double room, const Job* after,
    const Job** branches,
) noexcept nogil:
    """The jobs that may come last, for less than `room`. `after` is the next job, or NULL."""
    cdef int index, other, found = 0
    cdef Job* job
    for index in range(count):
        job = jobs + index
        if job.w * (end - job.d) >= room or not job.may_end:
            continue
        if index + 1 < count and are_alike(job, job + 1):
            continue
        if after != NULL and tardiness_cost(after, end + after.p) > (
            job.w * after.p + tardiness_cost(after, end + after.p - job.p)
        ) and job.deadline >= end + after.p and not job.successors >> after.number & 1:
            continue
        other = count - 1
        while other >= 0 and (other == index or not gives_way(job, jobs + other, unplaced, end)):
            other -= 1
        if other < 0:
            job.key = job.w * (end - job.d) / job.p if job.p else INFINITY
            found = add_sorted(branches, found, job)
    return found


cdef void place_last(
    Tree* tree, const Job* given, int count, const Job* placed, uint32_t unplaced, double end,
    double cost,
) noexcept nogil:
    """`given` has the jobs in Smith's order: so many that must be done by `end`, and `placed`."""
    if count == 0:
        if cost < tree.found.cost:
            tree.found.cost = cost
            copy_order(tree.best, tree.order, tree.n)
        return
    cdef Visit* visit = tree.visits + (<uint32_t>(unplaced * 0x9E3779B1U) >> (32 - tree.bits))
    if visit.unplaced == unplaced and visit.cost <= cost:
        return
    visit.unplaced, visit.cost = unplaced, cost
    cdef Job[FEW] jobs
    cdef const Job* branches[FEW]
    cdef const Job* job = NULL
    cdef double queue = 0, bound = 0, cheapest = INFINITY, lateness, own
    cdef int index, options = 1
    for index in range(count):  # the bound lets only the jobs that are then late take up time
        jobs[index] = given[index + (given + index >= placed)]
        job = jobs + index
        lateness = queue + job.p - job.d
        queue += job.p * (lateness > 0)
        bound += job.w * positive(lateness)
        jobs[index].may_end = (job.deadline >= end) & (job.successors & unplaced == 0)
        own = tardiness_cost(job, end) if job.may_end else INFINITY
        if own < cheapest or (own == cheapest == 0 and job.d > branches[0].d):
            cheapest, branches[0] = own, job
    tree.found.work += 20 + count * count
    if cost + max(bound, cheapest) >= tree.found.cost or tree.found.work > MOST_WORK:
        return
    if cheapest > 0:
        options = list_branches(
            jobs, count, unplaced, end, tree.found.cost - cost, placed if count < tree.n else NULL,
            branches,
        )
    for job in branches[:options]:
        tree.order[count - 1] = job.number
        place_last(
            tree, jobs, count - 1, job, unplaced ^ (<uint32_t>1 << job.number), end - job.p,
            cost + tardiness_cost(job, end),
        )


cdef Found search(Job* jobs, int n, int* order) noexcept nogil:
    cdef Tree tree
    cdef Job job
    cdef double length = 0
    cdef int number, place
    for number in range(n):
        length += jobs[number].p
    for number in range(n):
        job, place = jobs[number], number
        job.d, job.key = job.d if job.d < length else length, -job.w / job.p if job.p else -INFINITY
        while place and jobs[place - 1].key > job.key:
            jobs[place], place = jobs[place - 1], place - 1
        jobs[place] = job
    tree.found, tree.n, tree.best = Found(INFINITY, False, 0), n, order
    tree.bits = min(n // 2 + 2, MOST_BITS)
    memset(tree.visits, 0, sizeof(Visit) << tree.bits)
    place_last(&tree, jobs, n, jobs + n, (<uint32_t>1 << n) - 1, length, 0)
    tree.found.proved = tree.found.work <= MOST_WORK and tree.found.cost < INFINITY
    return tree.found


cdef Found solve_plain(
    int n, const double* p, const double* w, const double* d, int* order
) noexcept nogil:
    cdef Job[FEW] jobs
    cdef int job
    for job in range(n):
        jobs[job] = Job(p[job], w[job], d[job], INFINITY, 0, 0, 0, job, True)
    return search(jobs, n, order)


cdef bint applies(Instance jobs) noexcept:
    return jobs.n <= FEW and jobs.regular and not (
        jobs.has_setups or jobs.has_releases or jobs.has_pieces or jobs.has_makespan_cost
        or jobs.has_changeover_costs or jobs.has_non_preemptive or jobs.has_optional or jobs.coupled
    )


def solve_few(Instance jobs not None, Control control not None):
    """Offer and prove the optimum, as one iteration. Returns whether it did."""
    cdef Job[FEW] own
    cdef int[FEW] order
    cdef Neighbours later
    cdef Found found
    cdef int job, other
    if not applies(jobs) or not begin_iteration(control):
        return False
    with nogil:
        for job in range(jobs.n):
            own[job] = Job(
                jobs.p[job], jobs.w[job], jobs.d[job], deadline_of(jobs, job), 0, 0, 0, job, True
            )
        for job in range(jobs.n):
            later = successors(jobs, job)
            for other in later.jobs[:later.count]:
                own[job].successors |= <uint32_t>1 << other
                own[other].predecessors |= <uint32_t>1 << job
        found = search(own, jobs.n, order)
        control.work += found.work
        offer(control, order, found.cost)
        if found.proved:
            control.raise_bound(found.cost)
    return found.proved
