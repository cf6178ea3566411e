from ..base.control cimport Control, Costing
from ..base.instance cimport Instance


cdef struct Move:
    int first, second  # two positions to swap, or in `first` a bit to invert


cdef class Model(Costing):
    # A timing model: what a sequence costs, and what a move would change. It holds one current
    # sequence. The two `_delta` methods return the exact change of cost if that is at most
    # `limit`; otherwise they may return any value above `limit`, which lets a bound answer.
    cdef readonly Instance jobs
    cdef Control control  # is charged for the work
    cdef int n
    cdef int* order  # the current sequence
    cdef readonly double cost  # and its cost

    # Like `evaluate`, this leaves the current sequence alone. `completion` is by position.
    cdef void time(self, const int* order, double* completion) noexcept nogil

    # The jobs at positions first < second change places.
    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil
    # A lower bound on each swap's change. Many at once are quicker, for no branch depends on one.
    cdef void bound_swaps(self, const Move* swaps, int count, double* bounds) noexcept nogil
    # The neighbouring blocks [first, middle) and [middle, end) change places.
    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil
    # Catch up after `order` was rearranged within [first, end).
    cdef void refresh(self, int first, int end) noexcept nogil

    cdef void load(self, const int* order) noexcept nogil
    # Like `load`, but quicker where the two sequences begin or end alike.
    cdef void adopt(self, const int* order) noexcept nogil
    cdef void swap(self, int first, int second) noexcept nogil
    cdef void rotate(self, int first, int middle, int end) noexcept nogil
