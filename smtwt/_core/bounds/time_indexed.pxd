# The time-indexed Lagrangian relaxation, in which a job need not run exactly once. The graph is not
# stored: one backward pass of dynamic programming finds the shortest path from every state.
#
# A path goes directly from a job to another of its setup class. Otherwise it passes through states
# that a class shares, so that not every pair of jobs needs an arc: `leaving`, `ready`, `waiting`.
#
# A pass may also sift the jobs: in each strip of cells it then tries only those that earn most for
# their time. That gives no bound, but nearly the same path, in memory and work that grow linearly.

cimport cython
from libc.math cimport INFINITY

from .time_grid cimport TimeGrid, Kind, closing_fee, is_single
from .relaxation cimport Relaxation


cdef struct Label:  # the shortest path from a state to the end
    double value
    int job  # its first job, or n if it has none
    int after  # the next label's index in the pool, or -1


cdef struct Row:  # a label for each cell from `low` to `high`
    Label* labels
    int low, high
    int ring  # an index mask: all ones, or a ring buffer's if only the next few cells are kept


cdef struct Candidate:  # a job that may come next
    double value, cost
    int job, label


@cython.final
cdef class TimeIndexed(Relaxation):
    cdef readonly TimeGrid grid
    cdef readonly bint lean  # it keeps only what `onward` needs, and unless it sifts finds no path
    cdef int sifted  # the number of jobs that a strip tries, or 0 for all
    cdef int strip  # in cells
    cdef double* multiplier  # of the last pass
    cdef int last  # after this cell, no job costs less than its multiplier
    cdef Label* pool  # all labels; 0 stands for no path, and 1 for every path after `last`
    cdef int spilled, spill_first  # the pool's copies of labels that a later round overwrites
    cdef Label best
    cdef Row* ends  # by job: from when it ends, its own cost included
    cdef Row* leaving  # by class: from the end of one of its jobs, if another class comes next
    cdef Row* ready  # by class: from the end of a setup for it
    cdef Row* waiting  # likewise, but after some idle time
    cdef Candidate* candidates  # of each class, still in the order that the previous cell gave them
    cdef int* active  # by class: the strip tries its first so many candidates
    cdef int* wanted  # by job: whether the strip tries it
    cdef Candidate* leaders  # the best jobs so far, in sifting
    cdef double* floors  # by cell: no path from the end of a setup, then or later, is shorter

    cdef int spill(self, const Label* label) noexcept nogil
    cdef void sift(self, int cell) noexcept nogil
    cdef void activate(self, int cell) noexcept nogil
    cdef void fill_ready(self, int number, int cell) noexcept nogil
    cdef void fill_leaving(self, int number, int cell) noexcept nogil
    cdef int sort_candidates(self, int number, int cell, double limit, bint instant) noexcept nogil
    cdef void fill_ends(self, int number, int cell, bint instant) noexcept nogil
    cdef void fill_cell(self, int cell) noexcept nogil
    cdef void try_openings(self, int number, int cell) noexcept nogil
    cdef int find_last(self) noexcept nogil


cdef inline Label* place_in(const Row* row, int cell) noexcept nogil:
    return row.labels + ((cell - row.low) & row.ring)


cdef inline const Label* label_at(TimeIndexed relaxation, const Row* row, int cell) noexcept nogil:
    if cell < row.low or cell > row.high:
        return relaxation.pool
    return relaxation.pool + 1 if cell > relaxation.last else place_in(row, cell)


cdef inline double onward(TimeIndexed relaxation, int job, int cell) noexcept nogil:
    """A lower bound on the length of any path that follows this job, if it ends in this cell."""
    cdef int number = relaxation.grid.items[job].kind
    cdef const Kind* kind = relaxation.grid.groups + number
    cdef double least = min(
        closing_fee(relaxation.grid, job, cell),
        label_at(relaxation, relaxation.leaving + number, cell).value,
    )
    if is_single(kind):
        return least
    cell += kind.stay.gap
    return min(least, kind.stay.fee + label_at(relaxation, relaxation.ready + number, cell).value)
