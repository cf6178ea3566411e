# What a sequence costs at its best timing, and what a move would change.
#
# Every rule is priced here, so that no search has to know of it:
#
# - A permutation that breaks precedences stands for its repair, in which each job waits for its
#   predecessors. The current sequence is always repaired, and a move that would break a precedence
#   costs infinity.
# - A sequence that misses deadlines costs big-M, the overrun rate for each tick of overrun, and
#   what its jobs cost at their earliest timing. Each forbidden change costs big-M too.
# - With optional jobs, a permutation has the divider (instance.pxd), and moves may cross it. Its
#   repair takes the jobs that must run to the front. A job that waits for a rejected one is thereby
#   rejected too.
#
# The subclasses differ in the shape of job cost that they exploit. They see only the jobs that run.
# Theirs is the timing cost, which is all but the changeover and rejection costs.

from ..base.control cimport Control, Costing
from ..base.instance cimport Instance


cdef struct Move:
    int first, second  # two positions to swap, or in `first` a bit to invert


cdef struct Exchange:
    # The blocks [first, middle) and [second, end) change places. They may be neighbours.
    int first, middle, second, end
    double delta, setup  # the change of cost, and of the total setup time


cdef class Evaluator(Costing):
    cdef readonly Instance jobs
    cdef Control control  # is charged for the work
    cdef readonly int n  # the length of the current sequence, which need not hold all jobs
    cdef int* order  # the current sequence. With optional jobs, the divider and the rest follow
    cdef int* position_of  # by job, or -1. The plain evaluator has none
    cdef readonly double cost
    cdef double timing_cost
    cdef readonly bint approximated  # some sequence may not have got its best timing
    cdef bint soft  # see `soften`
    cdef double overrun_price
    cdef int open_joint  # see `price_open`
    cdef int* trial
    cdef int* repair
    cdef int* unplaced  # by job, during a repair: how many of its predecessors are missing
    cdef double* end_of  # by job, during a timing with delays

    # Whole sequences. These leave the current one alone, as `evaluate` does.
    cdef const int* respect_rules(self, const int* order, int count) noexcept nogil
    cdef double sequence_cost(self, const int* order, int count) noexcept nogil
    # The timing cost of a sequence as it stands. `completion` is by position, and may be NULL.
    cdef double time(self, const int* order, int count, double* completion) noexcept nogil
    # The same at the earliest timing.
    cdef double time_early(self, const int* order, int count, double* completion) noexcept nogil
    # Likewise, with the overrun apart.
    cdef double early_cost(
        self, const int* order, int count, double* completion, double* overrun
    ) noexcept nogil

    # Moves. These return the exact change of cost if that is at most `limit`. Otherwise they may
    # return any value above `limit`, which lets a bound answer.
    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil
    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil
    cdef double exchange_delta(self, Exchange move, double limit) noexcept nogil
    # So many jobs replace those at [first, end): an insertion, a removal, or both.
    cdef double splice_delta(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil
    # A lower bound on each swap's change. Many at once are quicker, for no branch depends on one.
    cdef void bound_swaps(self, const Move* swaps, int count, double* bounds) noexcept nogil

    cdef void load(self, const int* order) noexcept nogil  # all jobs
    # Like `load`, but quicker where the two sequences begin or end alike.
    cdef void adopt(self, const int* order) noexcept nogil
    cdef void swap(self, int first, int second) noexcept nogil
    cdef void exchange(self, const Exchange* move) noexcept nogil
    cdef void rotate(self, int first, int middle, int end) noexcept nogil
    # Not with optional jobs, which enter and leave by exchanges.
    cdef void splice(self, int first, int end, const int* jobs, int count) noexcept nogil
    # Catch up after `order` was rearranged within [first, end).
    cdef void changed(self, int first, int end) noexcept nogil

    # For a descent, which may overlook a gain, and does well to cross infeasible sequences. From
    # the next `load` on, a tick of overrun costs `price`, there is no big-M, and moves may be
    # priced by estimates. Whole sequences still cost what they do.
    cdef void soften(self, double price) noexcept nogil
    # Put into `best` any of these moves that beats it and keeps the precedences. In all of them
    # the blocks are neighbours, or in none.
    cdef void choose(self, Exchange* moves, int count, Exchange* best) noexcept nogil
    # The same, for moves that take one block ever further. Returns how far it was worth going.
    cdef int slide(self, Exchange* moves, int count, bint backwards, Exchange* best) noexcept nogil

    # For an ejection chain, with regular costs and a soft evaluator. The timing leaves out the
    # setup before the position `open_joint`, unless that is -1. `price_open` prices a move that
    # cuts that joint, and leaves out the setup after the job before `cut` instead, or none for -1.
    cdef double price_open(self, const Exchange* move, int cut, double limit) noexcept nogil
    cdef double delay_price(self, int position) noexcept nogil  # of a tick, roughly, from there on

    # What a subclass has to provide besides `time`, for sequences that keep the precedences.
    cdef double refresh(self, int first, int end) noexcept nogil  # returns the timing cost
    cdef double price_exchange(self, const Exchange* move, double limit) noexcept nogil
    cdef double price_splice(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil

    cdef bint keeps_positions(self) noexcept
    cdef bint breaks_precedence(self, const Exchange* move) noexcept nogil
    cdef bint fits_between(self, int first, int end, const int* jobs, int count) noexcept nogil
    cdef double replacement_delta(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil
    cdef double crossing_delta(self, const Exchange* move, double limit) noexcept nogil
    cdef void note_positions(self, int first, int end) noexcept nogil
    cdef double changeover_delta(self, const Exchange* move) noexcept nogil
    cdef int write_exchange(self, const Exchange* move) noexcept nogil
    cdef int write_trial(self, int first, int end, const int* jobs, int count) noexcept nogil


cdef inline double limit_for(const Exchange* best, const Exchange* move) noexcept nogil:
    """The highest change of cost with which a move beats the best. Less setup time breaks a tie."""
    return best.delta - (move.setup >= best.setup)


cdef inline void keep_better(Exchange* best, const Exchange* move) noexcept nogil:
    if move.delta <= limit_for(best, move):
        best[0] = move[0]
