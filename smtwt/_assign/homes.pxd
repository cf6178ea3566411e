# Which jobs of a plant stand as they did in a previous plan.
#
# The settled jobs of a machine are at home there, and in their old order. Each other job of the
# previous plan has moved. Between two calls of `count_moves`, the flags are only an estimate.

cimport cython

from .._core.base.memory cimport Owner
from .plant cimport Machine, Plant


@cython.final
cdef class Homes(Owner):
    cdef Plant plant
    cdef const int[::1] home  # by job: its old machine or OUTSIDE, or less for a new job
    cdef const int[::1] rank  # its old place there
    cdef int* settled  # by job
    cdef int* flipped  # the jobs whose flags a trial has changed
    cdef int flips
    cdef int last_rank  # of the last job that the trial has settled on a machine, or -1
    cdef int* ranks  # work space

    cdef int count_moves(self) noexcept nogil
    # A trial: the next two return the change in the number of moves.
    cdef int lift(self, const int* jobs, int count) noexcept nogil
    # The jobs land in place of those at [first, end). The machine is NULL for outside.
    cdef int land(
        self, const int* jobs, int count, void* machine, int first, int end
    ) noexcept nogil
    cdef void end_trial(self, bint undo) noexcept nogil
    cdef int nearest_rank(self, Machine machine, int position, int step) noexcept nogil
    cdef int settle_machine(self, Machine machine) noexcept nogil
