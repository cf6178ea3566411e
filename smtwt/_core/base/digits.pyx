"""One-pass questions about input arrays, which NumPy would answer too slowly for small calls."""

from libc.math cimport INFINITY, fabs, rint
from libc.stdint cimport int64_t

from .maths cimport gcd

from numpy import dtype, empty, ndarray

cdef tuple PLAIN_TYPES = (dtype("i8"), dtype("f8"))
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
    cdef const double[::1] values
    cdef int64_t divisor = 0
    cdef Py_ssize_t index
    for array in arrays:
        values = array.ravel()
        for index in range(values.shape[0]):
            if fabs(values[index]) < EXACT:
                if rint(values[index]) != values[index]:
                    return -1
                if divisor != 1:
                    divisor = gcd(divisor, <int64_t>fabs(values[index]))
    return divisor


def plain_numbers(values, double low):
    """A list or array of plain numbers from `low` to 2**53 as new doubles, or else None."""
    cdef double[::1] view
    cdef Py_ssize_t index
    if type(values) is ndarray and values.ndim == 1 and values.dtype in PLAIN_TYPES:
        view = copy = values.astype(float)
    elif type(values) is list:
        view = copy = empty(len(values))
        for index, value in enumerate((<list>values)[:view.shape[0]]):
            if type(value) is not float and (type(value) is not int or not -EXACT < value < EXACT):
                return None
            view[index] = value
    else:
        return None
    for index in range(view.shape[0]):
        if not low <= view[index] < EXACT:
            return None
    return copy


def greatest(values):
    """Of an array's finite values and 0. It may be None."""
    if values is None:
        return 0.0
    cdef const double[::1] flat = values if values.ndim == 1 else values.ravel()
    cdef double found = 0
    cdef Py_ssize_t index
    for index in range(flat.shape[0]):
        if found < flat[index] < INFINITY:
            found = flat[index]
    return found


def total(const double[::1] values):
    cdef double found = 0
    cdef Py_ssize_t index
    for index in range(values.shape[0]):
        found += values[index]
    return found


def has_numbers(const double[::1] values):
    """Whether some value is not NaN."""
    cdef Py_ssize_t index
    for index in range(values.shape[0]):
        if values[index] == values[index]:
            return True
    return False
