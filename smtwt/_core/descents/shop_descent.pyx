"""The block descent's scan under a shop's rules, where jobs may gain by waiting."""

cimport cython

from ..base.control cimport running
from ..models.shop_model cimport ShopModel
from ..models.shop_window cimport Exchange, change_in
from .block_descent cimport BlockDescent, limit_for, note


@cython.final
cdef class ShopDescent(BlockDescent):
    cdef ShopModel timing

    def __init__(self, ShopModel model):
        super().__init__(model)
        self.timing, self.reach = model, 10

    cdef double descend(self, int* order) noexcept nogil:
        self.timing.window.repair(order, order)
        return BlockDescent.descend(self, order)

    cdef inline bint look(self, Exchange move) noexcept nogil:
        """False if a job would pass a predecessor, as it would in every longer move of the kind."""
        if not self.timing.window.allows(move) or not running(self.control):
            return False
        cdef double setup = change_in(self.timing.window, self.jobs.setup_from, move)
        cdef double delta = self.timing.exchange_delta(move, limit_for(self, setup))
        note(self, move.first, move.low if move.low == move.high else -1, move.end, delta, setup)
        return True

    cdef void scan(self, int position) noexcept nogil:
        cdef int length = 1, end, place
        cdef int low = max(0, position - self.reach), high = min(self.n, position + self.reach)
        while length:
            end = position + length
            for place in range(position - 1, low - 1, -1):
                if not self.look(Exchange(place, position, position, end)):
                    break
            for place in range(end + 1, min(self.n, high + length) + 1):
                if not self.look(Exchange(position, end, end, place)):
                    break
            length = self.next_length(position, length, 3)
        for place in range(position + 2, min(high, position + self.reach // 2)):
            self.look(Exchange(position, position + 1, place, place + 1))
