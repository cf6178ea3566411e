cimport cython

from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator, Exchange


@cython.final
cdef class Selection(Owner):
    cdef Evaluator evaluator
    cdef Instance jobs
    cdef Control control
    cdef const int* order  # the evaluator's
    cdef int* drawn  # jobs

    # These put into `best` any of their moves that beats it.
    # Reject the job at this position or its batch, or accept another in its place or beside it.
    cdef void scan(self, int position, Exchange* best) noexcept nogil
    # Accept this rejected job, at any place from `low` to `high`.
    cdef void place(self, int job, int low, int high, Exchange* best) noexcept nogil
    cdef void try_move(self, int first, int end, int job, Exchange* best) noexcept nogil

    # Put so many of the rejected jobs into `drawn`, in random order. Returns their number.
    cdef int draw(self, int most) noexcept nogil
    # Ruin and recreate: change which jobs run in one stretch of the evaluator's sequence.
    cdef void kick(self) noexcept nogil
