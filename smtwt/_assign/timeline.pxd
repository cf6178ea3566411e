# A plant's jobs by their recent times, from which moves draw jobs that run near each other.

cimport cython

from .._core.base.memory cimport Owner
from .._core.base.rng cimport Random
from .exchanges cimport Block
from .plant cimport Machine, Plant


@cython.final
cdef class Timeline(Owner):
    cdef Plant plant
    cdef Random* rng
    cdef const double[::1] due, kind  # by job: when it should start, and its family
    cdef bint has_kinds
    cdef double* clock  # by job: when it last ran, or else is due
    cdef int* by_time
    cdef int* by_kind  # and within a kind by time
    cdef int* spare
    cdef int reaches  # a partner is drawn within one of so many distances, each twice the last

    cdef void sort(self) noexcept nogil
    cdef void note_times(self, Machine machine) noexcept nogil
    cdef int place_at(self, Machine machine, double time) noexcept nogil
    # Another index into a ranking, of which a step is `stride` long.
    cdef int partner(self, int index, int stride, int reaches) noexcept nogil
    # Two blocks for an exchange. False if they make none.
    cdef bint draw(self, Block* one, Block* other) noexcept nogil
