"""The interface of the timing models, and its face for Python."""

from libc.math cimport INFINITY

from ..base.instance cimport total_setup
from ..base.sequences cimport copy_order, differing, exchange_blocks

import numpy as np


cdef class Model(Costing):
    def __init__(self, Instance jobs not None, Control control not None):
        self.jobs, self.control, self.n = jobs, control, jobs.n
        self.order = self.ints(self.n)

    cdef void time(self, const int* order, double* completion) noexcept nogil:
        pass

    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil:
        return INFINITY

    cdef void bound_swaps(self, const Move* swaps, int count, double* bounds) noexcept nogil:
        cdef int index
        for index in range(count):
            bounds[index] = -INFINITY

    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil:
        return INFINITY

    cdef void refresh(self, int first, int end) noexcept nogil:
        pass

    cdef void load(self, const int* order) noexcept nogil:
        copy_order(self.order, order, self.n)
        self.refresh(0, self.n)

    cdef void adopt(self, const int* order) noexcept nogil:
        cdef int first, end
        differing(order, self.order, self.n, &first, &end)
        if first < end:
            copy_order(self.order + first, order + first, end - first)
            self.refresh(first, end)

    cdef void swap(self, int first, int second) noexcept nogil:
        self.order[first], self.order[second] = self.order[second], self.order[first]
        self.refresh(first, second + 1)

    cdef void rotate(self, int first, int middle, int end) noexcept nogil:
        exchange_blocks(self.order, first, middle, end)
        self.refresh(first, end)

    def prepare(self):
        """Get ready to price moves."""
        return self

    def lawful(self, order):
        """The sequence that a permutation stands for."""
        return order

    def cost_of(self, const int[::1] order):
        return self.evaluate(&order[0]) if self.n else 0.0

    def completions(self, const int[::1] order):
        """The completion time at each position."""
        completion = np.empty(self.n)
        cdef double[::1] view = completion
        if self.n:
            self.time(&order[0], &view[0])
        return completion

    def setup_time(self, const int[::1] order):
        """Of all setups together."""
        return total_setup(self.jobs, &order[0], order.shape[0])

    def set_order(self, const int[::1] order):
        self.load(&order[0])

    def price_swap(self, int first, int second, double limit=INFINITY):
        return self.swap_delta(first, second, limit)

    def price_rotation(self, int first, int middle, int end, double limit=INFINITY):
        return self.rotate_delta(first, middle, end, limit)

    def apply_swap(self, int first, int second):
        self.swap(first, second)

    def apply_rotation(self, int first, int middle, int end):
        self.rotate(first, middle, end)
