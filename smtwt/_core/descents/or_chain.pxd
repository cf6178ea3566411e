cimport cython
from libc.stdint cimport int64_t

from ..base.instance cimport Instance
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator, Exchange


cdef struct Neighbour:
    double setup  # infinite in the entry that ends a list
    int job


cdef struct Cuts:  # the job before x leads to the job at y, that before y to z, and z's to x
    int x, y, z
    int before, after  # two of those: the new joint that stays open
    double added  # the setup time that the move adds, without that joint


@cython.final
cdef class OrChain(Owner):
    cdef Evaluator evaluator
    cdef Instance jobs
    cdef int* order  # the evaluator's
    cdef int n  # jobs that run
    cdef const double** setup_from  # or the changeover costs, where there are only they
    cdef double leeway  # of setup time
    cdef Neighbour* lists  # by job: the nearest before it, and after it. The start's come first
    cdef int* is_listed  # by list
    cdef int* barred  # by job: the last list that precedences keep it out of
    cdef int* stack

    # The chain under way.
    cdef int64_t number
    cdef int64_t* joined  # by job + 1: the last chain that gave it a new follower
    cdef int cut  # the open joint is before this position
    cdef int parted[2]  # the jobs at the first open joint, which may not come together again
    cdef double price  # of a tick of setup
    cdef double waived  # the changeover cost of the open joint
    cdef double removed  # the setup at the cut, if it is still in the timing
    cdef Exchange step, closing  # the best move that keeps the chain open, and that ends it
    cdef int opens_after  # the job after which `step` leaves the joint open
    cdef Cuts* candidates
    cdef int* original  # the sequence before the chain

    # Look for a cheaper sequence without the joint before this position. If there is one, the
    # evaluator takes it, and it differs from the old one within [first, end) alone.
    cdef bint improve(self, int cut, int* first, int* end) noexcept nogil
    cdef void bar(self, int job, bint later, bint direct, int mark) noexcept nogil
    cdef const Neighbour* nearest(self, int job, bint after) noexcept nogil
    cdef void look(self) noexcept nogil
    cdef void try_moves(self, int count) noexcept nogil
    cdef void take_step(self) noexcept nogil
