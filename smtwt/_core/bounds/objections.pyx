"""Checks a schedule against each of a time grid's rules, so that tests can tell which one fails."""

from libc.math cimport INFINITY

from .time_grid cimport (
    Kind, TimeGrid, closing_fee, may_follow, may_open, may_pause, may_wait, own_cost,
)


def objections(TimeGrid grid not None, jobs, ends):
    """The names of the broken rules. `jobs` are the grid's numbers, and `ends` are cells."""
    faults = [
        ("opening", not may_open(grid, jobs[0], ends[0]) or ends[0] > grid.last_opening),
        ("closing", closing_fee(grid, jobs[len(jobs) - 1], ends[len(jobs) - 1]) == INFINITY),
    ]
    for position, (job, end) in enumerate(zip(jobs, ends)):
        faults.append(("window", own_cost(grid, job, end) == INFINITY))
        faults.append(("precedence", grid.before[job, jobs[:position]].any()))
        if position:
            faults += _transition_faults(grid, jobs[position - 1], ends[position - 1], job, end)
    return {name for name, broken in faults if broken}


cdef list _transition_faults(TimeGrid grid, int before, int middle, int job, int end):
    cdef const Kind* kind = grid.groups + grid.items[before].kind
    cdef int number = grid.items[job].kind, start = end - grid.items[job].length, index
    cdef bint stays = number == grid.items[before].kind
    cdef int idle = start - middle - kind.stay.gap if stays else -1
    cdef double cost = own_cost(grid, before, middle) + own_cost(grid, job, end)
    for index in range(kind.change_count):
        if kind.changes[index].kind == number:
            idle = start - middle - kind.changes[index].gap
    return [
        ("change", idle < 0),
        ("waiting", idle > 0 and not may_wait(grid, job, end)),
        ("last wait", idle > 0 and start > grid.groups[number].last_wait),
        ("pausing", idle > 0 and not may_pause(grid, before, middle)),
        ("swap", stays and idle == 0 and not may_follow(grid, before, job, middle, end, cost)),
    ]
