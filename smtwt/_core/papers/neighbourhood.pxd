from libc.stdint cimport int64_t

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Move


cdef class Neighbourhood(Owner):
    # A current solution in some encoding, and the moves that lead away from it.
    cdef Control control
    cdef int n
    cdef readonly int64_t size  # the number of moves
    cdef double cost  # of the current solution
    cdef double best_cost  # since the last restart

    # Begin at the encoding's informed start, or at a random one.
    cdef void restart(self, bint informed) noexcept nogil
    # Step to the next move of the endless systematic scan, which begins at Move(0, 0).
    cdef void advance(self, Move* move) noexcept nogil
    # The change of cost: exact if at most `limit`, otherwise any value above `limit`.
    cdef double price(self, Move move, double limit) noexcept nogil
    # Whether the move is worth making even if it gains nothing. Such moves never form a cycle.
    cdef bint tidies(self, Move move) noexcept nogil
    cdef void apply(self, Move move) noexcept nogil
    # Descend from the current solution and offer the result; continue from there if `keep`.
    cdef void intensify(self, bint keep) noexcept nogil
    # Go on from a local optimum near the best solution since the last restart.
    cdef void relaunch(self) noexcept nogil
    # Take note of a sequence that the search has come across.
    cdef void report(self, const int* order, double cost) noexcept nogil

    # For tabu search.
    cdef int tabu_length
    cdef int patience  # neutral moves in a row before the search diversifies
    # Fill in the next few of an iteration's moves, `drawn` of which are past, each with a lower
    # bound on its price. Returns their number: at most n + 3, and 0 at the end.
    cdef int sample(self, int drawn, bint diversify, Move* moves, double* bounds) noexcept nogil
    # The cost that a move must go below to be allowed: infinite unless it is tabu.
    cdef double aspiration(self, Move move) noexcept nogil
    # Enter the move just made in the tabu list.
    cdef void forbid(self, Move move) noexcept nogil
