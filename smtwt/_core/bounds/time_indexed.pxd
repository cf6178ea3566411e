# The paths on a grid, without a stored graph: one pass backwards finds the best from everywhere.
#
# A path goes from a job to one of its own kind at once, or by way of hubs: it leaves a kind, is
# set up for another, and perhaps waits.

cimport cython
from libc.math cimport INFINITY

from .time_grid cimport TimeGrid, Kind, closing_fee, is_single
from .relaxation cimport Relaxation


cdef struct Label:  # the shortest path from somewhere on
    double value
    int job  # its first, or n
    int after  # the label that it goes on with, or -1


cdef struct Row:  # a label for each cell from `low` to `high`
    Label* labels
    int low, high
    int ring  # all ones, or fewer where only the cells just ahead are kept


cdef struct Rival:  # a job that may come next
    double value, cost
    int job, label


@cython.final
cdef class TimeIndexed(Relaxation):
    cdef readonly TimeGrid grid
    cdef readonly bint lean  # it keeps only what `onward` needs, and so finds no path
    cdef double* multiplier  # of the last pass
    cdef int last  # after this cell no job is worth its multiplier
    cdef Label* pool  # the first stands for no path, and the second for any after `last`
    cdef int spilled, spill_first  # in the pool: labels that a later round in their cell replaces
    cdef Label best
    cdef Row* ends  # by job: from when it ends, its own cost included
    cdef Row* leaving  # by kind: from the end of one of its jobs, by way of another kind
    cdef Row* ready  # from the end of a setup for it
    cdef Row* waiting  # and after some idle time
    cdef Rival* rivals  # each kind's, in the order of the last cell
    cdef double* floors  # by cell: no path from the end of a setup, then or later, is shorter

    cdef int spill(self, const Label* label) noexcept nogil
    cdef void fill_ready(self, int number, int cell) noexcept nogil
    cdef void fill_leaving(self, int number, int cell) noexcept nogil
    cdef int sort_rivals(self, int number, int cell, double limit, bint instant) noexcept nogil
    cdef void fill_ends(self, int number, int cell, bint instant) noexcept nogil
    cdef void fill_cell(self, int cell) noexcept nogil
    cdef int find_last(self) noexcept nogil


cdef inline Label* place_in(const Row* row, int cell) noexcept nogil:
    return row.labels + ((cell - row.low) & row.ring)


cdef inline const Label* label_at(TimeIndexed walks, const Row* row, int cell) noexcept nogil:
    if cell < row.low or cell > row.high:
        return walks.pool
    return walks.pool + 1 if cell > walks.last else place_in(row, cell)


cdef inline double onward(TimeIndexed walks, int job, int cell) noexcept nogil:
    """The cheapest way to run any set of other jobs after this one is no shorter."""
    cdef int number = walks.grid.items[job].kind
    cdef const Kind* kind = walks.grid.groups + number
    cdef double least = min(
        closing_fee(walks.grid, job, cell), label_at(walks, walks.leaving + number, cell).value
    )
    if is_single(kind):
        return least
    cell += kind.stay.gap
    return min(least, kind.stay.fee + label_at(walks, walks.ready + number, cell).value)
