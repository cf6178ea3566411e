from ..base.control cimport Control
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator
from .bundle cimport Bundle
from .relaxation cimport Relaxation


cdef class Multipliers(Owner):
    # Jobs have the relaxation's numbers, and costs are in the relaxation's unit.
    cdef Control control
    cdef Evaluator evaluator
    cdef Bundle bundle
    cdef Owner buffers
    cdef int n
    cdef int* job_at
    cdef int* order  # a whole sequence, in which the relaxation's jobs are consecutive
    cdef int first  # the position of the first of them
    cdef double constant  # what the other jobs cost
    cdef double unit
    cdef double* best  # the stability centre; entry n is 0, and stands for no job
    cdef double* trial  # the multipliers to evaluate next
    cdef double* step
    cdef double* size  # by job: the scale of its multiplier, relative to the mean
    cdef int* by_time  # the jobs in the order of a good sequence
    cdef int* visits  # by job: how often it is on `path`, the last shortest path
    cdef int* path
    cdef int* paths  # by plane: the beginning of its path
    cdef readonly double bound  # from `best`, without the constant
    cdef readonly double promise  # the gain that the bundle predicts for `trial`
    cdef double stride, first_share, pruned_gap
    cdef int null_steps  # in a row, since `stride` was last shortened

    # The greatest length that the path of a sequence better than the incumbent can have.
    cdef double limit(self, Relaxation relaxation, const double* multiplier) noexcept nogil
    cdef double most(self, int job) noexcept nogil  # that its multiplier may be
    cdef void offer_path(self, const int* path, int length) noexcept nogil
    cdef double room(self, Relaxation relaxation) noexcept nogil
    cdef bint make_exact(self, Relaxation relaxation) noexcept nogil
    cdef void prove(self, Relaxation relaxation, double bound) noexcept nogil
    cdef double evaluate_trial(self, Relaxation relaxation) noexcept nogil
    cdef void precondition(self, const double* slope, double* direction) noexcept nogil
    cdef void update_bundle(self, double bound, double gap) noexcept nogil
    # Take bundle steps, and prune on the way. False if the numbers are too large to be exact.
    cdef bint advance(self, Relaxation relaxation, int steps) noexcept nogil
