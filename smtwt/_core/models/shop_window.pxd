# A shop's sequence with its times, in which the moves within a window are priced.
#
# Every job ends as soon as it can, but not before it is held. One that would overrun its deadline
# pays for that and ends on it (the time warp of Nagata, Bräysy and Dullaert), so the jobs after it
# are not punished again. A move is run job by job until the times meet the old ones. What follows
# the window depends only on when its first job can start, and is remembered by that.

cimport cython
from libc.stdint cimport int64_t

from ..base.control cimport Control
from ..base.instance cimport setup_time
from ..base.memory cimport Owner
from ..base.shop cimport Shop, Task, cost_at, fitted


cdef struct Place:  # before the job at a position
    double ready  # when the job before is complete
    # Sums over the window's jobs before: cost with overruns, overrun, late weight, idle time.
    double cost, overrun, late, idle
    double pressure  # the late weight from here up to the next idle time


cdef struct Exchange:  # [first, low) and [high, end) change places; or all is reversed, if low < 0
    int first, low, high, end


cdef struct Step:
    double end, cost, overrun


@cython.final
cdef class Window(Owner):
    cdef Shop shop
    cdef Control control
    cdef int n, low, high, reach  # the window is [low, high), and jobs up to `reach` are timed
    cdef int* order
    cdef int* position_of
    cdef int* trial  # by position: the jobs of the move that is being priced
    cdef int* waiting
    cdef Place* places
    cdef double* hold  # by job: it does not end before
    cdef double* own  # by job: its cost
    cdef double rate  # of a tick's overrun
    cdef double tail  # what the jobs after the window cost now, or the makespan
    cdef double overrun_change  # of the move last priced
    cdef double* outer_end  # by position from `high`, as at the time of focusing
    cdef double arrival, outer_pressure, outer_cost, granule
    cdef double* memo
    cdef int64_t* stamps
    cdef int64_t stamp

    # Put `order` in line with the precedences: a job waits until its predecessors are placed.
    cdef void repair(self, const int* order, int* repaired) noexcept nogil
    cdef void load(self, const int* order) noexcept nogil
    # Catch up with a change within [first, end), unless that broke a precedence.
    cdef bint take(self, int first, int end) noexcept nogil
    # `low` must lie within the last window, or be 0.
    cdef void focus(self, int low, int high) noexcept nogil
    cdef void refresh(self, int first) noexcept nogil
    cdef double outer(self, int last, double end) noexcept nogil
    cdef bint allows(self, Exchange move) noexcept nogil
    cdef void spell(self, Exchange move) noexcept nogil
    # The change of cost by `trial`, from `delta` on. It may be infinite once it is more than `hope`
    # above `limit`: the caller expects no greater gain from the jobs that are still to come.
    cdef double price(
        self, int first, int end, double delta, double limit, double hope
    ) noexcept nogil
    # The same for the old jobs from this position on, if they follow a job that ends then.
    cdef double follow(
        self, int position, int before, double end, double delta, double limit
    ) noexcept nogil
    cdef void commit(self, int first, int end) noexcept nogil


cdef inline Step step(Window window, int before, double ready, int job) noexcept nogil:
    cdef const Task* task = window.shop.tasks + job
    cdef Step found
    ready += setup_time(window.shop, before, job) + task.p
    found.end, found.overrun = fitted(window.shop, task, max(ready, window.hold[job])), 0
    if found.end > task.deadline:
        found.end, found.overrun = task.deadline, found.end - task.deadline
    found.cost = cost_at(window.shop, task, found.end) + window.rate * found.overrun
    return found


cdef inline int job_before(Window window, int position) noexcept nogil:
    return window.order[position - 1] if position else -1


cdef inline double joint(Window window, const double** table, int cut, int position) noexcept nogil:
    """From the job before `cut` to the job at `position`, which may be the end."""
    if position == window.n:
        return 0
    return table[job_before(window, cut)][window.shop.column[window.order[position]]]


cdef inline double change_in(Window window, const double** table, Exchange move) noexcept nogil:
    """What a move adds to the sum of setup times or of link costs."""
    cdef int first = move.first, low = move.low, high = move.high, end = move.end, position
    cdef double change = -joint(window, table, first, first) - joint(window, table, end, end)
    if low < 0:
        for position in range(first + 1, end):
            change += joint(window, table, position + 1, position - 1)
            change -= joint(window, table, position, position)
        return change + joint(window, table, first, end - 1) + joint(window, table, first + 1, end)
    change += joint(window, table, first, high) + joint(window, table, low, end)
    change -= joint(window, table, low, low)
    if low == high:
        return change + joint(window, table, end, first)
    change += joint(window, table, end, low) + joint(window, table, high, first)
    return change - joint(window, table, high, high)


cdef inline double link_change(Window window, Exchange move) noexcept nogil:
    if not window.shop.has_links:
        return 0
    return window.shop.link_rate * change_in(window, window.shop.link_from, move)
