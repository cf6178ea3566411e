from ..base.control cimport Control
from ..base.memory cimport Owner
from ..bounds.reduction cimport Reduction
from ..models.model cimport Model
from .dominance cimport Dominance
from .graphs cimport Graph


cdef class Multipliers(Owner):
    cdef Control control
    cdef Model model
    cdef Reduction reduction
    cdef Dominance rules
    cdef int n
    cdef double* best  # by rank, with a 0 for the source and the sink
    cdef double* trial
    cdef double* direction
    cdef double* misses  # by rank: how often recent paths missed or repeated the job
    cdef int* visits
    cdef int* path
    cdef int* order
    cdef readonly double bound  # on the open jobs' cost, from `best`
    cdef double stride, pruned_gap
    cdef int failures

    # The length of the longest path that a sequence better than the run's best could be.
    cdef double limit(self, const double* multiplier) noexcept nogil
    cdef bint make_exact(self) noexcept nogil
    cdef void step(self) noexcept nogil
    cdef double try_out(self, Graph graph) noexcept nogil
