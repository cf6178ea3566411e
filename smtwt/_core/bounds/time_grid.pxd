# The data of the time-indexed formulation: time is cut into cells, and a job has a cost in each.
#
# With cells of one tick this is the problem itself. With wider cells, lengths are rounded down and
# a cell costs what its cheapest tick does, so that no schedule costs more on the grid.
#
# The `may_` functions are dominance rules, which all break ties between schedules in the same way:
# prefer the one whose last job ends earliest, then the one whose last job has the highest number,
# and so on backwards. A rule forbids only what can be changed into a cheaper schedule, or into a
# preferred one of the same cost. So the most preferred optimum obeys all the rules at once.
#
# A `Kind` is a setup class, and a `fee` is a changeover or makespan cost in the grid's unit.

cimport cython
from libc.math cimport INFINITY, floor

from ..base.instance cimport Instance, next_fit, window_end, window_start
from ..base.job_costs cimport job_cost, least_cost, makespan_cost
from .relaxation cimport Relaxation


cdef enum Pair:  # whether one job may be followed directly by another
    FREE  # yes, unless swapping the two is better
    FIXED  # yes, and the swap is not tested
    APART  # no


cdef struct Item:  # a job
    int job  # in the instance
    double* costs  # by cell, or NULL where they are not stored
    int kind
    int length  # in cells, including the least setup for its class
    int low, high  # the cells in which it may end
    int free  # up to this cell it costs nothing
    int first  # its earliest end as the first job, or past the grid if it cannot be first
    int closes  # whether it may be the last


cdef struct Change:  # a changeover from one setup class to another
    int kind, gap  # the new class, and the cells of setup that a job's length does not include
    double fee
    double least_fee  # of this change and those after it in its list


cdef struct Kind:  # a setup class: jobs with the same setup times and changeover costs
    int first, end  # its jobs have the numbers [first, end)
    int low, high
    int last_wait  # the last cell in which one of them may start after idle time, or -1
    int instant  # whether one of them has length 0
    double opening_fee
    Change stay  # to itself
    Change* changes  # to the others, by rising gap
    int change_count


@cython.final
cdef class TimeGrid(Relaxation):
    # It has a relaxation's fields, but finds no paths. Jobs are numbered by class, then due date.
    cdef Instance jobs
    cdef readonly double cell  # in ticks
    cdef readonly int cells, kinds
    cdef readonly bint pausing  # every job may pause over a break, as on any grid with wide cells
    cdef int least_end  # no sequence ends in an earlier cell
    cdef int reach  # the most cells from one job's end to the next one's, but for idle time
    cdef int last_opening  # the first job ends no later
    cdef int deepest  # the greatest `depth`
    cdef double ceiling  # the most that a job may cost
    cdef Item* items
    cdef Kind* groups
    cdef int* job_at  # by number: the instance's job
    cdef int* number_of
    cdef int* depth  # by cell: how many jobs of no length may end in it
    cdef unsigned char* pairs  # by one * n + other
    cdef readonly object before  # by number and number: if both run, whether the one comes first

    cdef double _changeover_cost(self, int before, int job) noexcept
    cdef int _last_free(self, const Item* item) noexcept
    cdef bint _may_meet(self, const Kind* kind, const Kind* other) noexcept


cdef inline bint is_single(const Kind* kind) noexcept nogil:
    return kind.end - kind.first == 1


cdef inline double compute_cost(TimeGrid grid, const Item* item, int cell) noexcept nogil:
    cdef double time = cell * grid.cell, last, cost = INFINITY
    if grid.pausing:
        last = min(time if grid.rough else time + grid.cell - 1, window_end(grid.jobs, item.job))
        time = max(min(time, last), window_start(grid.jobs, item.job))
        if grid.jobs.regular:
            cost = job_cost(grid.jobs, item.job, time)
        else:
            cost = least_cost(grid.jobs, item.job, time, max(time, last))
    elif next_fit(grid.jobs, item.job, time) == time:
        cost = job_cost(grid.jobs, item.job, time)
    if cost > grid.ceiling:
        return INFINITY
    return cost if grid.unit == 1 else floor(cost / grid.unit)


cdef inline double own_cost(TimeGrid grid, int job, int cell) noexcept nogil:
    cdef const Item* item = grid.items + job
    if cell < item.low or cell > item.high:
        return INFINITY
    if item.costs != NULL:
        return item.costs[cell]
    return 0 if cell <= item.free else compute_cost(grid, item, cell)


cdef inline double closing_fee(TimeGrid grid, int job, int cell) noexcept nogil:
    """The makespan cost if this job ends the sequence in this cell. Infinite if it cannot."""
    if cell < grid.least_end or not grid.items[job].closes:
        return INFINITY
    if not grid.jobs.has_makespan_cost:
        return 0
    return floor(makespan_cost(grid.jobs, grid.job_at[job], cell * grid.cell) / grid.unit)


cdef inline bint may_wait(TimeGrid grid, int job, int cell) noexcept nogil:
    """Whether a job that may end in this cell may do so after idle time."""
    return own_cost(grid, job, cell - 1) > own_cost(grid, job, cell)


cdef inline bint may_pause(TimeGrid grid, int job, int cell) noexcept nogil:
    """Whether idle time may follow a job that ends in this cell."""
    return own_cost(grid, job, cell + 1) >= own_cost(grid, job, cell)


cdef inline bint may_open(TimeGrid grid, int job, int cell) noexcept nogil:
    cdef int first = grid.items[job].first
    return cell == first or (cell > first and may_wait(grid, job, cell))


cdef inline bint may_follow(
    TimeGrid grid, int one, int other, int middle, int end, double cost
) noexcept nogil:
    """Whether `other` may directly follow `one` of the same class: the adjacent interchange rule.

    They end in the cells `middle` and `end`, without idle time between, and together cost `cost`.
    """
    cdef int pair = grid.pairs[<size_t>one * grid.n + other]
    if pair != FREE:
        return pair == FIXED
    middle += grid.items[other].length - grid.items[one].length
    return own_cost(grid, other, middle) + own_cost(grid, one, end) + (one < other) > cost
