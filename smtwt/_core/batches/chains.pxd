# The subproblems of a Lagrangian relaxation of the machine's capacity, one for each family.
#
# A family runs its jobs in a fixed order, its chain, and pays for the machine time that it uses.
# It chooses its batches, and the optional jobs to reject, by a dynamic programme over (next job,
# time). Time is cut into cells, and each job is limited to a band of cells around its time in a
# known schedule. A `place` is a time measured in cells.

cimport cython

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..base.instance cimport Instance


cdef struct Link:  # a job in its chain, or the chain's end
    int job  # or -1
    int low  # the first cell of its band
    double rejection, all_rejected  # the cost of leaving out this job, and the rest too
    float* own  # by cell: its cost if it starts then
    # By cell: the cost of this job and the rest of its chain,
    double* away  # if the machine is set up for another family
    double* ready  # if it is set up for this one; this includes the price of all earlier time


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
    cdef double* setup  # by family: the mean time of a setup for it
    cdef double* changeover  # by family: the mean changeover cost
    cdef double* paid  # by cell: the price of all time before it

    # Set `setup` and `changeover` to their means in this sequence.
    cdef void estimate_setups(self, const int* order) noexcept nogil
    # Chain the jobs in this order. `ends`, by position, are the middles of their bands.
    cdef void arrange(self, const int* order, const double* ends) noexcept nogil
    # Solve every chain at these prices for a tick, by cell. `usage` gets each cell's demand.
    cdef void solve(self, const double* price, double* usage) noexcept nogil
    cdef void solve_link(self, Link* link, int family) noexcept nogil
    cdef void allow_rejection(self, Link* link) noexcept nogil
    cdef bint rejects(self, const Link* link, double place, bint set_up) noexcept nogil
    cdef void add_usage(self, double* changes, int family) noexcept nogil


cdef inline double between(const double* row, double place, int last) noexcept nogil:
    """Interpolate linearly, and extrapolate beyond the last cell."""
    cdef int index = <int>min(place, last - 1)
    return row[index] + (place - index) * (row[index + 1] - row[index])


cdef inline double away_at(Chains chains, const Link* link, double place) noexcept nogil:
    return between(link.away, max(place - link.low, 0), chains.band - 1)


cdef inline double ready_at(Chains chains, const Link* link, double place) noexcept nogil:
    if place < link.low or link.job < 0:
        return link.away[0] + between(chains.paid, place, chains.cells)
    return between(link.ready, place - link.low, chains.band - 1)
