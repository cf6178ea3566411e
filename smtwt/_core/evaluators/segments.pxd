# What the evaluator for regular costs knows of each position, and of segments. See regular.pyx.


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
