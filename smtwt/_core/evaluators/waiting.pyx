"""Slides a block through a sequence whose jobs may wait.

As the block moves outward, one function grows over the jobs that it has passed. So each place costs
one job more, the block, and a meeting with the stored function on the other side.
"""

from ..base.control cimport spend
from .evaluator cimport Exchange, keep_better, limit_for

cdef int RISES = 5  # places in a row that cost more than the last, after which a slide gives up


cdef class WaitingEvaluator(Evaluator):
    cdef void begin(self, int position, bint backwards) noexcept nogil:
        pass

    cdef void grow(self, const int* jobs, int count, int position, bint backwards) noexcept nogil:
        pass

    cdef double meet(
        self, const int* jobs, int count, int position, int place, bint backwards
    ) noexcept nogil:
        return 0

    cdef int slide(self, Exchange* moves, int count, bint backwards, Exchange* best) noexcept nogil:
        if count == 0:
            return 0
        cdef int first = moves.middle if backwards else moves.first
        cdef int length = moves.end - first if backwards else moves.middle - first
        cdef int index, place = moves.middle, rises = 0
        cdef const int* block = self.order + first
        cdef Exchange* move
        cdef Exchange found = best[0]
        cdef double last = 0
        cdef bint only_a_bound = False
        self.begin(first + length if backwards else first, backwards)
        for index in range(count):
            move = moves + index
            if backwards:
                self.grow(self.order + move.first, place - move.first, move.first + length, True)
                place = move.first
                move.delta = self.meet(block, length, place, place, True)
            else:
                self.grow(self.order + place, move.end - place, place - length, False)
                place = move.end
                move.delta = self.meet(block, length, place - length, place, False)
            move.delta += self.changeover_delta(move) - self.timing_cost
            if move.delta <= limit_for(&found, move):
                found, only_a_bound = move[0], self.inexact
            rises, last = rises + 1 if move.delta > max(last, 0) else 0, move.delta
            if not spend(self.control, 50) or rises == RISES:
                break
        if only_a_bound:
            self.choose(&found, 1, best)
        else:
            keep_better(best, &found)
        return moves.middle - place if backwards else place - moves.middle
