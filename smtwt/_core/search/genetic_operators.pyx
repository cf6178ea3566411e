"""Crossovers and mutations for the genetic algorithms, with Python wrappers for `smtwt.kernels`."""

from ..base.rng cimport below
from ..base.sequences cimport interchange, reinsert

import numpy as np


cdef void cross(
    const int* keeper, const int* donor, const int* kept, int n, int* child, int* spare
) noexcept nogil:
    cdef int* taken = spare
    cdef int* rest = spare + n
    cdef Py_ssize_t position, count = 0
    # Arithmetic on the 0/1 flags replaces branches, which random flags would often mispredict.
    for position in range(n):
        taken[keeper[position]] = kept[position]
    for position in range(n):
        rest[count] = donor[position]
        count += 1 - taken[donor[position]]
    count = 0
    for position in range(n):
        child[position] = rest[count] + kept[position] * (keeper[position] - rest[count])
        count += 1 - kept[position]


cdef void keep_range(int* kept, int n, int first, int end) noexcept nogil:
    cdef int position
    for position in range(n):
        kept[position] = first <= position < end


cdef void keep_random(Random* rng, int* kept, int n, int count, int* places) noexcept nogil:
    cdef int index
    cdef Random local = rng[0]
    keep_range(kept, n, 0, 0)
    for index in range(count):
        interchange(places, index, index + below(&local, n - index))
        kept[places[index]] = True
    rng[0] = local


cdef void exchange_section(int* one, int* other, int first, int length) noexcept nogil:
    cdef int position
    for position in range(first, first + length):
        one[position], other[position] = other[position], one[position]


def crossed(const int[::1] keeper, const int[::1] donor, const int[::1] kept):
    cdef int n = keeper.shape[0]
    child = np.empty(n, np.intc)
    cdef int[::1] view = child, spare = np.zeros(2 * n + 1, np.intc)
    if n:
        cross(&keeper[0], &donor[0], &kept[0], n, &view[0], &spare[0])
    return child


def exchange_sections(int[::1] one, int[::1] other, const int[::1] starts, int length):
    cdef Py_ssize_t index
    for index in range(starts.shape[0]):
        exchange_section(&one[0], &other[0], starts[index], length)


def swap(int[::1] order, int first, int second):
    interchange(&order[0], first, second)


def insert(int[::1] order, int source, int target):
    reinsert(&order[0], source, target)


def invert(int[::1] bits, const int[::1] positions):
    cdef Py_ssize_t index
    for index in range(positions.shape[0]):
        bits[positions[index]] ^= 1
