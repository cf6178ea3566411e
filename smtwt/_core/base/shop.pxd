# A problem with a shop's rules and costs, in working time: the calendar's breaks are cut out.
#
# A calendar then changes only what a completion costs, and where a job that may not pause can end.
# As an `Instance`, a `Shop` is the problem without its rules, with lateness in working time. No
# schedule costs more there, so that bounds and dispatching rules need to know no better.

from .instance cimport Instance


cdef struct Task:
    double p
    double earliest, deadline  # of its completion, tightened along the precedences
    double on_time  # the last completion that is not late
    double due  # by the clock or in working time, as lateness counts
    double w, early, penalty
    int whole  # it may not pause
    int instant  # 1 if it takes no time, and so ends after a break at its moment and not before


cdef class Shop(Instance):
    cdef Task* tasks
    # Stretch k of working time ends at edge[k], and in it the clock is off[k] ahead.
    cdef int breaks
    cdef const double* edge
    cdef const double* off
    cdef int* guide  # by working time * guide_scale: a stretch that is not later
    cdef double guide_scale, guide_end
    cdef bint by_clock  # lateness counts the breaks
    cdef readonly double stretch  # how much longer lateness is than working time, in the mean
    # A change costs link_rate * link_from[i][column[j]], laid out as the setups are.
    cdef const double** link_from
    cdef readonly double link_rate, makespan_weight
    cdef double tail_rate  # like the makespan's, but of working time: for a part of a sequence
    cdef double closing_rate  # both together
    # Job j's neighbours are linked[first[j]:first[j + 1]]. Those of n + j are its successors.
    cdef int* first
    cdef int* linked
    cdef readonly int arcs
    cdef readonly bint has_links, grouped
    cdef readonly bint timeless  # the changes alone decide the cost
    cdef readonly double overrun_rate  # what a tick beyond a deadline costs, on top of `wall`


cdef inline int stretch_of(Shop shop, double time) noexcept nogil:
    """The stretch in which the tick before this working time lies."""
    cdef int index = shop.guide[<int>(min(time, shop.guide_end) * shop.guide_scale)]
    while shop.edge[index] < time:
        index += 1
    return index


cdef inline double clock_at(Shop shop, const Task* task, double end) noexcept nogil:
    if not shop.breaks or end < 0:
        return end
    return end + shop.off[stretch_of(shop, end + task.instant)]


cdef inline double fitted(Shop shop, const Task* task, double end) noexcept nogil:
    """The first completion from `end` on that needs no pause where none is allowed."""
    cdef int index
    if task.whole:
        index = stretch_of(shop, max(end - task.p + 1, 0))
        while end > shop.edge[index]:
            end = shop.edge[index] + task.p
            index += 1
    return end


cdef inline double last_fit(Shop shop, const Task* task, double end) noexcept nogil:
    """The last completion up to `end` that needs no pause where none is allowed."""
    cdef int index = stretch_of(shop, max(end, 0)) if task.whole else 0
    while index and end - task.p < shop.edge[index - 1]:
        index -= 1
        end = shop.edge[index]
    return end


cdef inline double cost_at(Shop shop, const Task* task, double end) noexcept nogil:
    cdef bint late = end > task.on_time
    if not late and task.early == 0:
        return 0
    if shop.by_clock:
        end = clock_at(shop, task, end)
    return task.penalty + task.w * (end - task.due) if late else task.early * (task.due - end)


cdef inline double late_weight(const Task* task, double end) noexcept nogil:
    return task.w * (end > task.on_time)


cdef inline double closing_cost(Shop shop, int job, double end) noexcept nogil:
    """Of the makespan, if this job is the last."""
    if shop.closing_rate == 0:
        return 0
    return shop.makespan_weight * clock_at(shop, shop.tasks + job, end) + shop.tail_rate * end


cdef inline double link_cost(Shop shop, int before, int job) noexcept nogil:
    return shop.link_rate * shop.link_from[before][shop.column[job]]
