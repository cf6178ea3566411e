from ..base.control cimport Control
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator
from .bundle cimport Bundle
from .relaxation cimport Relaxation


cdef class Multipliers(Owner):
    # By a relaxation's own numbers for the jobs, and in its unit of cost.
    cdef Control control
    cdef Evaluator evaluator
    cdef Bundle bundle
    cdef Owner buffers
    cdef int n
    cdef int* job_at
    cdef int* order  # a whole sequence, of which the relaxation's jobs are a stretch
    cdef int first  # where that stretch begins
    cdef double constant  # what the other jobs cost
    cdef double unit
    cdef double* best  # with a 0 at n, for what is no job
    cdef double* trial
    cdef double* step
    cdef double* size
    cdef int* by_time
    cdef int* visits
    cdef int* path
    cdef int* paths  # by plane: the beginning of its path
    cdef readonly double bound  # from `best`, without the constant
    cdef readonly double promise  # of the last step
    cdef double stride, first_share, pruned_gap
    cdef int streak

    # The length of the longest path that a sequence better than the run's best could be.
    cdef double limit(self, Relaxation relaxation, const double* multiplier) noexcept nogil
    cdef double room(self, Relaxation relaxation) noexcept nogil
    cdef bint make_exact(self, Relaxation relaxation) noexcept nogil
    cdef void prove(self, Relaxation relaxation, double bound) noexcept nogil
    cdef double try_out(self, Relaxation relaxation) noexcept nogil
    cdef void steer(self, const double* slope, double* direction) noexcept nogil
    cdef void learn(self, double bound, double gap) noexcept nogil
    # Take so many steps, and prune on the way. False if the numbers are too large.
    cdef bint advance(self, Relaxation relaxation, int steps) noexcept nogil
