"""The permutation encoding, in which any two jobs may change places."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..base.rng cimport Random, below, distinct_pair, shuffle
from ..base.sequences cimport copy_order
from ..descents.improver cimport Improver
from ..evaluators.evaluator cimport Evaluator, Move
from .neighbourhood cimport Neighbourhood

cdef int BATCH = 25  # random swaps drawn at a time


@cython.final
cdef class Swaps(Neighbourhood):
    cdef Evaluator evaluator
    cdef Improver improver  # the intensifying step, or None
    cdef int* first_start
    cdef int* trial
    cdef int* elite  # the best since the last restart
    cdef bint by_distance  # scan (0, 1), (1, 2), ... rather than (0, 1), (0, 2), ...
    # By job: the tabu move count until which it is listed, and the cost listed with it.
    cdef int64_t* tabu_until
    cdef double* tabu_cost
    cdef int64_t tabu_moves

    def __init__(
        self, Evaluator evaluator not None, const int[::1] first_start, Improver improver,
        int tabu_length=0, bint by_distance=True,
    ):
        self.by_distance = by_distance
        self.evaluator, self.control = evaluator, evaluator.control
        self.n, self.improver = evaluator.jobs.size, improver
        self.size = <int64_t>self.n * (self.n - 1) // 2
        self.first_start, self.trial = self.ints(self.n), self.ints(self.n)
        self.elite = self.ints(self.n)
        copy_order(self.first_start, &first_start[0], self.n)
        self.tabu_until = <int64_t*>self.reserve(self.n, sizeof(int64_t))
        self.tabu_cost = self.doubles(self.n)
        self.tabu_length, self.patience = tabu_length, max(1, self.n // 3)

    cdef inline void arrive(self) noexcept nogil:
        self.cost = self.evaluator.cost
        if self.cost < self.best_cost:
            self.report(self.evaluator.order, self.cost)

    cdef void restart(self, bint informed) noexcept nogil:
        copy_order(self.trial, self.first_start, self.n)
        if not informed:
            shuffle(&self.control.rng, self.trial, self.n)
        self.tabu_moves += self.tabu_length  # empties the list
        self.best_cost = INFINITY
        self.evaluator.load(self.trial)
        self.arrive()

    cdef void advance(self, Move* move) noexcept nogil:
        cdef int distance = move.second - move.first
        if distance == 0:
            move.second = 1
        elif move.second + 1 < self.n:
            move.first += self.by_distance
            move.second += 1
        elif self.by_distance:
            move.first, move.second = 0, distance + 1 if move.first else 1
        else:
            move.first = move.first + 1 if distance > 1 else 0
            move.second = move.first + 1

    cdef double price(self, Move move, double limit) noexcept nogil:
        return self.evaluator.swap_delta(move.first, move.second, limit)

    cdef bint tidies(self, Move move) noexcept nogil:
        cdef const double* due = self.evaluator.jobs.due
        return due[self.evaluator.order[move.second]] < due[self.evaluator.order[move.first]]

    cdef void apply(self, Move move) noexcept nogil:
        self.evaluator.swap(move.first, move.second)
        self.arrive()

    cdef void intensify(self, bint keep) noexcept nogil:
        if self.improver is None:
            return
        copy_order(self.trial, self.evaluator.order, self.n)
        cdef double cost = self.improver.descend(self.trial)
        self.report(self.trial, cost)
        if keep and cost < self.cost:
            self.evaluator.adopt(self.trial)
            self.cost = cost

    cdef void report(self, const int* order, double cost) noexcept nogil:
        if cost <= self.best_cost:
            copy_order(self.elite, order, self.n)
        Neighbourhood.report(self, order, cost)

    cdef void relaunch(self) noexcept nogil:
        copy_order(self.trial, self.elite, self.n)
        self.improver.kick(self.trial)
        self.cost = self.improver.descend(self.trial)
        self.report(self.trial, self.cost)
        self.evaluator.adopt(self.trial)

    cdef int sample(self, int drawn, bint diversify, Move* moves, double* bounds) noexcept nogil:
        cdef int n = self.n, count = min((3 if diversify else n) - drawn, BATCH), index, one, other
        cdef Random rng = self.control.rng  # a copy stays in registers
        for index in range(count):
            if diversify:
                one, other = below(&rng, max(1, n // 4)), n - 1 - below(&rng, max(1, n // 4))
            else:
                distinct_pair(&rng, n, &one, &other)
            moves[index].first, moves[index].second = min(one, other), max(one, other)
        self.control.rng = rng
        self.control.work += 10 + 8 * count
        self.evaluator.bound_swaps(moves, count, bounds)
        return count

    cdef inline double listed_cost(self, int position) noexcept nogil:
        cdef int job = self.evaluator.order[position]
        return self.tabu_cost[job] if self.tabu_until[job] > self.tabu_moves else INFINITY

    cdef double aspiration(self, Move move) noexcept nogil:
        return min(self.listed_cost(move.first), self.listed_cost(move.second))

    cdef void forbid(self, Move move) noexcept nogil:
        # A listed job moves only to a cost below its entry, so its newest entry is its lowest.
        cdef int job = self.evaluator.order[move.second]
        self.tabu_moves += 1
        self.tabu_until[job] = self.tabu_moves + self.tabu_length
        self.tabu_cost[job] = self.cost
