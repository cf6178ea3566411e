"""Which jobs of a sequence have stayed in their old order."""

from libc.limits cimport INT_MAX

from .buffers cimport Ints, ints_in

import numpy as np


def in_old_order(ranks):
    """Flags the most of these different numbers that rise. Negative ones do not count."""
    cdef Ints given = ints_in(ranks)
    room, stayed = np.empty(2 * given.count, np.intc), np.zeros(given.count, np.intc)
    cdef int* tails = ints_in(room).values
    cdef int* before = tails + given.count
    cdef int* flags = ints_in(stayed).values
    cdef int length = longest_rising(given.values, given.count, -1, INT_MAX, tails, before)
    cdef int index = tails[length - 1] if length else -1
    while index >= 0:
        flags[index], index = True, before[index]
    return stayed > 0
