# The subproblems of a Lagrangian relaxation of the machine's capacity, one for each family.
#
# A family's jobs stand in a chain, and it pays for the machine time that it uses. It runs them
# about in that order: each next job is among the first few links, as in Balas and Simonetti's
# tours. It chooses that job, its batches and the optional jobs to reject by a dynamic programme
# over (stage, time). Time is cut into cells, and each job is limited to a band of cells around its
# time in a known schedule. A `place` is a time measured in cells.

cimport cython

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..base.instance cimport Instance


cdef enum:
    MOST_REACH = 4


cdef struct Link:  # a job in its chain, or the chain's end
    int job  # or -1
    int low  # the first cell of its band
    double rejection  # the cost of leaving it out
    float* own  # by cell: its cost if it starts then


cdef struct Stage:  # how far a family has come
    # By cell of the link's band: the cost of all the open jobs,
    double* away  # if the machine is set up for another family
    double* ready  # if it is set up for this one; this includes the price of all earlier time
    float* haste  # and what it adds to `ready`, if a job must start at once
    const Link* link  # the first that is open
    int low  # the link's
    int ahead  # a bit for each of the links after it: whether it is done
    int done  # the number of the link, if those that are done had been the first
    int[MOST_REACH] after  # by links from the first open one: the stage after that job, or 0
    double all_rejected  # the cost of leaving out the open jobs


@cython.final
cdef class Chains(Owner):
    cdef Instance jobs
    cdef Control control
    cdef int n, families, band, cells
    cdef int reach  # a family may run any of so many links, from its first open one
    cdef int spread  # the stages of a link
    cdef double cell, per_cell
    cdef double overrun_rate
    cdef double mean_weight  # what a tick costs a late job
    cdef Link* links
    cdef Stage* stages  # by link and `ahead`
    cdef int* head  # by family: its first link
    cdef int* link_of  # by job
    cdef int* counts  # by family
    cdef double* setup  # by family: the time that a setup for it is taken to last
    cdef double* changeover  # by family: the mean changeover cost
    cdef double* paid  # by cell: the price of all time before it
    cdef double* planned  # by job: the middle of its band
    cdef double* spare  # a band

    # Set `setup` and `changeover` by their means in this sequence.
    cdef void estimate_setups(self, const int* order) noexcept nogil
    # Chain the jobs in this order. `ends`, by position, are the middles of their bands.
    cdef void arrange(self, const int* order, const double* ends) noexcept nogil
    # Solve every chain in its own order, at these prices for a tick, by cell. `usage` gets each
    # cell's demand.
    cdef void solve(self, const double* price, double* usage) noexcept nogil
    # The same for the beam: with the whole reach, and with `haste`.
    cdef void tabulate(self, const double* price) noexcept nogil
    cdef void solve_stages(self, const double* price, bint whole) noexcept nogil
    cdef void connect(self, int number, int ahead, int room) noexcept nogil
    cdef void couple(self, int job, int successor) noexcept nogil
    cdef void try_job(self, Stage* stage, int choice) noexcept nogil
    cdef void solve_stage(self, Stage* stage, int family, bint whole) noexcept nogil
    cdef void allow_rejection(self, Stage* stage) noexcept nogil
    cdef bint rejects(self, const Stage* stage, double place, bint set_up) noexcept nogil
    cdef void add_usage(self, double* changes, int family) noexcept nogil


cdef inline double between(const double* row, double place, int last) noexcept nogil:
    """Interpolate linearly, and extrapolate beyond the last cell."""
    cdef int index = <int>min(place, last - 1)
    return row[index] + (place - index) * (row[index + 1] - row[index])


cdef inline double away_at(Chains chains, const Stage* stage, double place) noexcept nogil:
    return between(stage.away, max(place - stage.low, 0), chains.band - 1)


cdef inline double ready_at(Chains chains, const Stage* stage, double place) noexcept nogil:
    if place < stage.low or not stage.after[0]:
        return stage.away[0] + between(chains.paid, place, chains.cells)
    return between(stage.ready, place - stage.low, chains.band - 1)


cdef inline bint is_open(Chains chains, const Stage* stage, int job) noexcept nogil:
    """The job must be of the stage's family."""
    cdef Py_ssize_t choice = chains.links + chains.link_of[job] - stage.link
    return choice >= MOST_REACH or (choice >= 0 and not (2 * stage.ahead >> choice) & 1)
