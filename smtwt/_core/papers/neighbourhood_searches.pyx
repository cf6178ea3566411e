"""Descent, annealing, threshold accepting and tabu search (Crauwels, Potts and Van Wassenhove).

Each is written against `Neighbourhood`, and so serves every encoding and evaluator. Costs are
whole numbers: "below x" is "at most x - 1".
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..base.control cimport Control, another_start, begin_iteration, running
from ..base.maths cimport geometric, logarithm
from ..base.memory cimport Owner
from ..base.rng cimport uniform
from ..evaluators.evaluator cimport Move
from .neighbourhood cimport Neighbourhood


cdef class Search(Owner):
    cdef Neighbourhood moves
    cdef Control control
    cdef int64_t length  # of one start, in the search's own iterations
    cdef bint rose  # the last move raised the cost

    def __init__(self, Neighbourhood moves not None, int64_t length):
        self.moves, self.control, self.length = moves, moves.control, length

    cdef void search(self) noexcept nogil:
        """One start."""

    cdef inline void make(self, Move move, double delta, bint keep) noexcept nogil:
        """Make a move, and intensify when a fall follows straight on a rise."""
        self.moves.apply(move)
        if self.rose and delta < 0:
            self.moves.intensify(keep)
        self.rose = delta > 0

    def run(self, int64_t starts, bint informed=True):
        """Make so many starts, or as many as the run's limits allow. All but one are random."""
        cdef int64_t start = 0
        with nogil:
            while another_start(self.control, start, starts):
                self.rose = False
                self.moves.restart(informed and start == 0)
                self.search()
                start += 1


cdef class Descent(Search):
    # Takes every gain that the scan meets, until a whole scan meets none. With neutral moves it
    # takes those too, and goes on for all its levels unless it is to stop for want of a gain.
    cdef bint neutral, tidy, needs_gain

    def __init__(
        self, Neighbourhood moves, int64_t levels, bint neutral, bint tidy, bint needs_gain=False
    ):
        super().__init__(moves, levels)
        self.neutral, self.tidy, self.needs_gain = neutral, tidy, needs_gain

    cdef void search(self) noexcept nogil:
        cdef Move move
        cdef int64_t _level, _index, rejected = 0
        cdef double allowance, delta
        move.first = move.second = 0
        for _level in range(self.length):
            if not begin_iteration(self.control):
                return
            for _index in range(self.moves.size):
                self.moves.advance(&move)
                rejected += 1
                allowance = 0 if self.neutral or (self.tidy and self.moves.tidies(move)) else -1
                delta = self.moves.price(move, allowance)
                if delta <= allowance:
                    self.moves.apply(move)
                    if delta < 0 or not self.needs_gain:
                        rejected = 0
                if rejected == self.moves.size or not running(self.control):
                    return


cdef class Cooling(Search):
    # Scans the neighbourhood once a level, and accepts a move that costs at most an allowance.
    # The level's `heat` falls geometrically.
    cdef double first_heat, last_heat, heat
    cdef double start_cost

    def __init__(self, Neighbourhood moves, int64_t levels, double first, double last):
        super().__init__(moves, levels)
        self.first_heat, self.last_heat = first, last

    cdef void set_level(self, double value) noexcept nogil:
        self.heat = value

    cdef double allowance(self) noexcept nogil:
        return 0

    cdef void search(self) noexcept nogil:
        cdef Move move
        cdef int64_t level, _index
        cdef double allowance, delta, share
        move.first = move.second = 0
        self.start_cost = self.moves.cost
        for level in range(self.length):
            if not begin_iteration(self.control):
                return
            share = level / (self.length - 1.0) if self.length > 1 else 1
            self.set_level(geometric(self.first_heat, self.last_heat, share))
            for _index in range(self.moves.size):
                self.moves.advance(&move)
                allowance = self.allowance()
                delta = self.moves.price(move, allowance)
                if delta <= allowance:
                    self.make(move, delta, True)
                if not running(self.control):
                    return


cdef class Annealing(Cooling):
    # The schedule gives the chance of accepting a rise of 1% of the best cost. Drawing the
    # allowance before the move is priced lets a bound reject it.
    cdef void set_level(self, double value) noexcept nogil:
        self.heat = 0.01 / min(logarithm(value), -1e-300)

    cdef double allowance(self) noexcept nogil:
        self.control.work += 15
        return self.heat * self.moves.best_cost * logarithm(uniform(&self.control.rng))


cdef class ThresholdAccepting(Cooling):
    # The schedule gives the threshold as a share of the cost at the start.
    cdef double allowance(self) noexcept nogil:
        return self.heat * self.start_cost


cdef class Tabu(Search):
    cdef Move* candidates
    cdef double* bounds
    cdef int relaunch  # iterations between relaunches, or 0 for none

    def __init__(self, Neighbourhood moves, int64_t iterations, int relaunch):
        super().__init__(moves, iterations)
        self.relaunch = relaunch
        self.candidates = <Move*>self.reserve(moves.n + 3, sizeof(Move))
        self.bounds = self.doubles(moves.n + 3)

    cdef inline double choose(self, bint diversify, Move* chosen) noexcept nogil:
        """The first allowed candidate that gains, or else the best. Infinite if none is allowed."""
        cdef double best = INFINITY, limit, delta
        cdef Move move
        cdef int drawn = 0, count = 1, index
        while count and running(self.control):
            count = self.moves.sample(drawn, diversify, self.candidates, self.bounds)
            drawn += count
            for index in range(count):
                if self.bounds[index] >= best:
                    continue
                move = self.candidates[index]
                limit = min(best, self.moves.aspiration(move) - self.moves.cost) - 1
                delta = self.moves.price(move, limit)
                if delta <= limit:
                    best, chosen[0] = delta, move
                if (best < 0 and not diversify) or not running(self.control):
                    return best
        return best

    cdef void search(self) noexcept nogil:
        cdef Move move
        cdef int64_t iteration
        cdef int neutral = 0
        cdef bint diversify
        cdef double delta
        for iteration in range(self.length):
            if not begin_iteration(self.control):
                return
            if self.relaunch and iteration == 0:
                self.moves.intensify(True)
            elif self.relaunch and iteration % self.relaunch == 0:
                self.moves.relaunch()
            diversify = neutral >= self.moves.patience
            delta = self.choose(diversify, &move)
            neutral = neutral + 1 if (delta == 0 or delta == INFINITY) and not diversify else 0
            if delta < INFINITY:
                self.make(move, delta, False)
                self.moves.forbid(move)
