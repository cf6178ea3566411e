"""The binary encoding, in which one job changes between early and late."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..base.sequences cimport copy_order
from ..evaluators.evaluator cimport Move
from .decoder cimport Decoder
from .neighbourhood cimport Neighbourhood

cdef int PATIENCE = 10


@cython.final
cdef class Bits(Neighbourhood):
    cdef Decoder decoder
    cdef int* bits
    cdef int* given  # the string of the caller's own sequence, or NULL
    cdef int64_t* tabu_until
    cdef int64_t tabu_moves

    def __init__(self, Decoder decoder not None, const int[::1] initial, int tabu_length=0):
        self.decoder, self.control, self.n = decoder, decoder.control, decoder.n
        self.size = self.n
        self.bits = self.ints(self.n)
        self.tabu_until = <int64_t*>self.reserve(self.n, sizeof(int64_t))
        self.tabu_length, self.patience = tabu_length, PATIENCE
        if initial is not None:
            self.given = self.ints(self.n)
            decoder.encode(&initial[0], self.given)

    cdef inline void arrive(self) noexcept nogil:
        self.cost = self.decoder.cost_of(self.bits)
        self.best_cost = min(self.best_cost, self.cost)

    cdef void restart(self, bint informed) noexcept nogil:
        if informed and self.given != NULL:
            copy_order(self.bits, self.given, self.n)
        else:
            self.decoder.draw(self.bits)
        self.tabu_moves += self.tabu_length
        self.best_cost = INFINITY
        self.arrive()

    cdef void advance(self, Move* move) noexcept nogil:
        move.first = move.second if move.second < self.n else 0
        move.second = move.first + 1

    cdef double price(self, Move move, double limit) noexcept nogil:
        self.bits[move.first] ^= 1
        cdef double cost = self.decoder.cost_of(self.bits)
        self.bits[move.first] ^= 1
        return cost - self.cost

    cdef void apply(self, Move move) noexcept nogil:
        self.bits[move.first] ^= 1
        self.arrive()

    cdef int sample(self, int drawn, bint diversify, Move* moves, double* bounds) noexcept nogil:
        cdef int rank, count = 0
        if drawn:
            return 0
        if diversify:
            self.decoder.decode(self.bits)
            self.decoder.encode(self.decoder.order, self.bits)
            self.arrive()
        for rank in range(self.n):
            moves[count].first, bounds[count] = rank, -INFINITY
            count += self.bits[rank] if diversify else 1
        return count

    cdef double aspiration(self, Move move) noexcept nogil:
        return self.best_cost if self.tabu_until[move.first] > self.tabu_moves else INFINITY

    cdef void forbid(self, Move move) noexcept nogil:
        self.tabu_moves += 1
        self.tabu_until[move.first] = self.tabu_moves + self.tabu_length
