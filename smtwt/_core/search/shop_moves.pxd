cimport cython

from ..base.memory cimport Owner
from ..base.rng cimport Random
from ..models.shop_window cimport Exchange, Window


@cython.final
cdef class Moves(Owner):
    # Draws moves within a window, of kinds that suit the shop.
    cdef Window window
    cdef Random* rng
    cdef int scale  # distances reach 2**scale
    cdef int* nearest  # by job + 1: the jobs that follow it most cheaply. NULL if unused

    # False if the draw came to nothing.
    cdef bint draw(self, Exchange* move) noexcept nogil
