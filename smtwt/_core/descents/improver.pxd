from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator


cdef class Improver(Owner):
    # A descent that suits one evaluator, for searches to call without knowing the evaluator.
    cdef Evaluator evaluator  # its own, to use as it likes
    cdef Instance jobs
    cdef Control control
    cdef int n  # the length of a permutation
    cdef double cutoff  # a search may set it: it has no use for a local optimum that costs more

    # Rearrange `order` into a local optimum, or as far as the run allows. Returns its cost.
    cdef double descend(self, int* order) noexcept nogil
    # Say that the next descent begins near these two local optima, which may save it work.
    cdef void expect(self, const int* one, const int* other) noexcept nogil
    # Disturb a local optimum enough for the next descent to find another.
    cdef void kick(self, int* order) noexcept nogil
