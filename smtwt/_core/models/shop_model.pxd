cimport cython

from ..base.shop cimport Shop
from .model cimport Model
from .shop_timing cimport Timer
from .shop_window cimport Exchange, Window


@cython.final
cdef class ShopModel(Model):
    cdef Shop shop
    cdef Window window  # over the whole current sequence
    cdef Timer timer  # for `evaluate`, if jobs may wait
    cdef Timer prefixes  # of the current sequence, likewise
    cdef int* scratch
    cdef double links  # what the current sequence's changes cost
    cdef bint feasible

    cdef double exchange_delta(self, Exchange move, double limit) noexcept nogil
    cdef double run(self, const int* order, Timer timer, double* links) noexcept nogil
