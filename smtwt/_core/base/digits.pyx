"""One-pass questions about input arrays, which NumPy would answer too slowly for small calls."""

from libc.math cimport fabs, rint
from libc.stdint cimport int64_t

from .maths cimport gcd

cdef double EXACT = 9007199254740992.0  # 2**53


def first_outside(const double[::1] values, double low, double high):
    """The index of the first value that is NaN or not within [low, high], or -1."""
    cdef Py_ssize_t index
    for index in range(values.shape[0]):
        if not low <= values[index] <= high:
            return index
    return -1


def decimal_places(const double[::1] values):
    """The fewest decimal places that write every value but NaN, or -1 if 15 digits are too few."""
    cdef int places = 0
    cdef double scale = 1, value
    cdef Py_ssize_t index = 0
    while index < values.shape[0]:
        value = values[index]
        if value != value or (
            rint(value * scale) / scale == value and (places == 0 or fabs(value * scale) < 1e15)
        ):
            index += 1
        elif places == 22:  # the last power of ten that a double holds exactly
            return -1
        else:
            places += 1
            scale *= 10
            index = 0
    return places


def common_divisor(const double[::1] values, int64_t divisor):
    """The greatest common divisor of `divisor` and those whole `values` that are below 2**53."""
    cdef Py_ssize_t index
    for index in range(values.shape[0]):
        if divisor == 1:
            break
        if fabs(values[index]) < EXACT:
            divisor = gcd(divisor, <int64_t>fabs(values[index]))
    return divisor
