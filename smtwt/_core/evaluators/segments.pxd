# What the evaluator for regular costs knows of each position, and of segments. See regular.pyx.

from libc.math cimport INFINITY


cdef struct Sums:  # over the jobs before a position
    double cost, overrun  # the cost includes the overrun's
    double slope[2]  # for an advance, and for a delay
    double weight, excess  # the cost's excess over the line on which all are late


cdef struct Slot:  # a position, or at n the end
    const double* row  # the setups from the job before
    int column
    int next_idle  # the first later position whose job has to wait, or n
    double ready, start, release  # `ready` is when the job before is complete
    double idle  # in all, before this job starts
    Sums before


cdef struct Slack:  # by position
    double room  # before the job's deadline, plus all idle time so far. Infinite once it is missed
    int tighter, tightest  # the next position with less room, or n; and the least from here on


cdef struct Joint:  # where the segments that are joined so far end
    const double* row
    int job
    double clock
    double delta, overrun  # their change of cost, and if exact of overrun
    double worst  # for BOUND_WITH_WORST: the largest tardiness is at least this


cdef inline double shift_bound(const Slot* first, const Slot* end, double shift) noexcept nogil:
    cdef const Sums* low = &first.before
    cdef const Sums* high = &end.before
    return max(
        max(low.cost - high.cost, shift * (high.slope[shift > 0] - low.slope[shift > 0])),
        shift * (high.weight - low.weight) - (high.excess - low.excess),
    )


cdef inline int link_idle_times(Slot* slots, int first, int end) noexcept nogil:
    """The idle times before the positions from `first` to `end` have changed. Returns the work."""
    cdef int position = end, next_idle = slots[end].next_idle
    while position:
        if slots[position].idle > slots[position - 1].idle:
            next_idle = position
        position -= 1
        if position < first and slots[position].next_idle == next_idle:
            break
        slots[position].next_idle = next_idle
    return end - position


cdef inline void link_slack(
    Slack* slack, const Slot* slots, const int* order, int n, const double* deadline
) noexcept nogil:
    cdef double room
    cdef int position, later
    slack[n] = Slack(INFINITY, n, n)
    for position in range(n - 1, -1, -1):
        room = deadline[order[position]] - slots[position + 1].ready
        room = room + slots[position].idle if room >= 0 else INFINITY
        later = position + 1
        while later < n and slack[later].room >= room:
            later = slack[later].tighter
        slack[position] = Slack(room, later, slack[later].tightest if later < n else position)


cdef inline double new_overrun(
    const Slack* slack, const Slot* head, int first, int end, double delay
) noexcept nogil:
    """At least so much comes of delaying a segment, to jobs that now keep their deadlines."""
    cdef int tightest = slack[first].tightest
    delay += head.idle
    if delay <= slack[tightest].room or first == end:
        return 0
    if tightest >= end:
        tightest = first
        while slack[tightest].tighter < end:
            tightest = slack[tightest].tighter
    return max(delay - slack[tightest].room, 0)
