from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.memory cimport Owner
from ..models.model cimport Model


cdef class Improver(Owner):
    # A descent that suits one timing model, for searches to call without knowing the model.
    cdef Model model  # its own, to use as it likes
    cdef Instance jobs
    cdef Control control
    cdef int n

    # Rearrange `order` into a local optimum, or as far as the run allows. Returns its cost.
    cdef double descend(self, int* order) noexcept nogil
    # Say that the next descent begins near these two local optima, which may save it work.
    cdef void expect(self, const int* one, const int* other) noexcept nogil
    # Disturb a local optimum enough for the next descent to find another.
    cdef void kick(self, int* order) noexcept nogil
