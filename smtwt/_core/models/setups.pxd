# The timing model with setups and release dates, where every job starts as soon as it can.
#
# A move cuts the sequence into pieces and joins them in another order. Each piece shifts as a whole
# until its first idle time, which absorbs some of a delay and all of an advance. A piece's cost is
# convex in its shift, so it is above three lines that prefix sums give in constant time: zero, its
# present tangent, and the line on which all its jobs are late.

cimport cython

from ..base.maths cimport positive
from .model cimport Model


cdef struct Slot:  # a position, or at n the end
    const double* row  # the setups from the job before
    int column
    int next_idle  # the first later position whose job waits for its release, or n
    double setup
    double ready, start, release  # `ready` is when the job before is complete
    double idle  # in all, before this job starts
    # Sums over the jobs before: of cost, of weight that is late, of weight, and of weight * slack.
    double cost, late_weight, weight, slack


cdef struct Joint:  # where the pieces that are joined so far end
    const double* row
    double clock
    double delta  # their change of cost


@cython.final
cdef class SetupModel(Model):
    cdef Slot* slots
    cdef double* w  # by position
    cdef double* lateness
    cdef bint releases

    cdef void join_exactly(self, Joint* joint, int first, int end) noexcept nogil


cdef inline double shift_bound(const Slot* first, const Slot* end, double shift) noexcept nogil:
    return max(
        max(first.cost - end.cost, shift * (end.late_weight - first.late_weight)),
        shift * (end.weight - first.weight) - (end.slack - first.slack),
    )


cdef inline void join(
    SetupModel model, Joint* joint, int first, int end, bint exactly
) noexcept nogil:
    """Append the jobs at [first, end). Unless `exactly`, the time and cost are lower bounds."""
    cdef const Slot* head = model.slots + first
    cdef const Slot* tail = model.slots + end
    cdef double shift = joint.clock + joint.row[head.column] - head.start
    if exactly:
        model.join_exactly(joint, first, end)
        return
    if model.releases:
        shift = max(shift, head.release - head.start)
        if head.next_idle < end:
            joint.delta += shift_bound(head, model.slots + head.next_idle, shift)
            shift = positive(shift - (model.slots[end - 1].idle - head.idle))
            head = model.slots + head.next_idle
    joint.delta += shift_bound(head, tail, shift)
    joint.row, joint.clock = tail.row, tail.ready + shift


cdef inline double rotated(
    SetupModel model, int first, int middle, int end, bint exactly
) noexcept nogil:
    cdef Joint joint
    joint.row, joint.clock, joint.delta = model.slots[first].row, model.slots[first].ready, 0
    join(model, &joint, middle, end, exactly)
    join(model, &joint, first, middle, exactly)
    join(model, &joint, end, model.n, exactly)
    return joint.delta


cdef inline double swapped(SetupModel model, int first, int second, bint exactly) noexcept nogil:
    cdef Joint joint
    joint.row, joint.clock, joint.delta = model.slots[first].row, model.slots[first].ready, 0
    join(model, &joint, second, second + 1, exactly)
    if first + 1 < second:
        join(model, &joint, first + 1, second, exactly)
    join(model, &joint, first, first + 1, exactly)
    join(model, &joint, second + 1, model.n, exactly)
    return joint.delta
