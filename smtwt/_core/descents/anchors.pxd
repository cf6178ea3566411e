# Counts the jobs of an evaluator's sequence that have moved since an earlier plan.
#
# Those that have stayed, the anchors, are a longest subsequence in the old order. A move rearranges
# one stretch, and the anchors on either side of it remain. So the new count needs only the longest
# rising run of ranks within that stretch. To leave a job out, or to take one in, is a move too.

cimport cython

from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator, Exchange


cdef enum:  # in place of a rank
    NEW = -1  # the job was not in the earlier plan. This is the divider's too
    LEFT_OUT = -2


@cython.final
cdef class Anchors(Owner):
    cdef Evaluator evaluator
    cdef const int[::1] rank  # by job: its place in the old order, from 0 and without gaps
    cdef int* job_ranked  # the inverse
    cdef int ranked  # jobs
    cdef int* anchored  # by job
    cdef int moved  # it may be too high until `recount`
    cdef int* stretch  # a move's jobs, in their new order
    cdef int* values
    cdef int* tails
    cdef int* before
    cdef int run  # the length of the rising run that `tails` and `before` hold

    cdef void recount(self) noexcept nogil
    # How many more jobs have moved, if `stretch` takes the place of those at [first, end).
    cdef int change(self, int first, int end) noexcept nogil
    # The same for an exchange, which it writes into `stretch`.
    cdef int change_by(self, const Exchange* move) noexcept nogil
    # Make the move whose change was last asked for.
    cdef void make(self, int first, int end, int change) noexcept nogil
    # Put the jobs at [first, end) into `stretch`, in their old order.
    cdef void restore(self, int first, int end) noexcept nogil
    # The place after the anchor that came last before this job, or before the one that came next.
    cdef int home(self, int position, bint after) noexcept nogil
    cdef int position_of(self, int job, int near) noexcept nogil
    cdef void mark(self, int count) noexcept nogil
