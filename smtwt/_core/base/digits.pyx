"""One-pass questions about contiguous arrays, which NumPy answers too slowly for small calls."""

from libc.math cimport INFINITY, fabs, rint
from libc.stdint cimport int64_t

from .buffers cimport Doubles, doubles_in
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


def whole_divisor(arrays):
    """The greatest common divisor of all values below 2**53, or -1 if one of them is a fraction."""
    cdef Doubles row
    cdef int64_t divisor = 0
    cdef double value
    for array in arrays:
        row = doubles_in(array)
        for value in row.values[:row.count]:
            if fabs(value) < EXACT:
                if rint(value) != value:
                    return -1
                if divisor != 1:
                    divisor = gcd(divisor, <int64_t>fabs(value))
    return divisor


def greatest(values):
    """Of an array's finite values and 0. It may be None."""
    if values is None:
        return 0.0
    cdef Doubles row = doubles_in(values)
    cdef double found = 0, value
    for value in row.values[:row.count]:
        if found < value < INFINITY:
            found = value
    return found


def total(values):
    cdef Doubles row = doubles_in(values)
    cdef double found = 0, value
    for value in row.values[:row.count]:
        found += value
    return found


def has_numbers(values):
    """Whether some value is not NaN."""
    cdef Doubles row = doubles_in(values)
    cdef double value
    for value in row.values[:row.count]:
        if value == value:
            return True
    return False
