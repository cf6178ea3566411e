# What each family's remaining jobs will cost, if the machine's time has a price.
#
# Each family runs its jobs in a fixed order, its chain. Alone, it then chooses its batches by a
# dynamic programme over (next job, time). Times lie on a grid of cells, and each job keeps to a
# band of them around its time in a known plan. A place is a time in cells.

cimport cython

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..base.instance cimport Instance


cdef struct Link:  # a job in its chain, or the chain's end
    int job  # or -1
    int low  # the first cell of its band
    float* own  # by cell: its cost if it starts then
    # By cell: what it and the rest of the chain cost, if the machine is set up for another family;
    double* away
    double* ready  # and if it is set up for this one, plus the price of all time that has passed


@cython.final
cdef class Chains(Owner):
    cdef Instance jobs
    cdef Control control
    cdef int n, families, band, cells
    cdef double cell, per_cell
    cdef double overrun_rate
    cdef Link* links
    cdef int* head  # by family: its first link
    cdef int* link_of  # by job
    cdef int* counts  # by family
    cdef double* setup  # by family: a usual setup for it
    cdef double* fee  # and its cost
    cdef double* paid  # by cell: the price of all time before it

    # Take the usual setups from this sequence.
    cdef void observe(self, const int* order) noexcept nogil
    # Chain the jobs in this order. `ends`, by position, are the middles of their bands.
    cdef void arrange(self, const int* order, const double* ends) noexcept nogil
    # `price` is of a tick, by cell. `usage` gets how many families then want each cell.
    cdef void solve(self, const double* price, double* usage) noexcept nogil
    cdef void solve_link(self, Link* link, int family) noexcept nogil
    cdef void use(self, double* changes, int family) noexcept nogil


cdef inline double between(const double* row, double place, int last) noexcept nogil:
    """Interpolates, and goes on straight after the last cell."""
    cdef int index = <int>min(place, last - 1)
    return row[index] + (place - index) * (row[index + 1] - row[index])


cdef inline double away_at(Chains chains, const Link* link, double place) noexcept nogil:
    return between(link.away, max(place - link.low, 0), chains.band - 1)


cdef inline double ready_at(Chains chains, const Link* link, double place) noexcept nogil:
    if place < link.low or link.job < 0:
        return link.away[0] + between(chains.paid, place, chains.cells)
    return between(link.ready, place - link.low, chains.band - 1)
