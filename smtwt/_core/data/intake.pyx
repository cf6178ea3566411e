"""Takes in the commonest arguments in one pass: plain numbers, in lists or arrays.

It gives up at anything else, and leaves that to the checks in Python, which also word the errors.
"""

from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport NAN
from libc.stdint cimport int64_t

from ..base.buffers cimport Doubles, doubles_in, ints_in
from ..base.memory cimport Owner

import numpy as np

cdef object empty = np.empty, ndarray = np.ndarray
cdef object FLOATS = np.dtype("f8"), WHOLES = np.dtype("i8"), ORDER = np.dtype(np.intc)
cdef double EXACT = 2.0**53


def changed(dict arguments, dict defaults):
    """The arguments that have a default, and are not it."""
    cdef dict found = {}
    for name, default in defaults.items():
        if arguments[name] is not default:
            found[name] = arguments[name]
    return found


cdef bint read_number(value, double* into) except -1:
    cdef bint plain = isinstance(value, float) or value is None
    if type(value) is int:
        plain = (<int64_t>-EXACT) < value < (<int64_t>EXACT)
    if plain:
        into[0] = NAN if value is None else value
    return plain


cdef bint read_row(values, Doubles into) except -1:
    """From a list or an array of that length, or from one number for all."""
    cdef Py_buffer view
    cdef Py_ssize_t index
    cdef char* item
    if type(values) is list:
        if len(<list>values) != into.count:
            return False
        for index in range(into.count):
            if not read_number((<list>values)[index], into.values + index):
                return False
        return True
    if type(values) is not ndarray:
        if values is None or not read_number(values, into.values):
            return False
        for index in range(into.count):
            into.values[index] = into.values[0]
        return True
    kind = values.dtype
    cdef bint whole = kind is WHOLES or (kind is not FLOATS and kind == WHOLES), fits
    if not (whole or kind is FLOATS or kind == FLOATS):
        return False
    PyObject_GetBuffer(values, &view, PyBUF_STRIDES)
    fits = view.ndim == 1 and view.shape[0] == into.count
    fits = fits and (<size_t>view.buf | <size_t>view.strides[0]) % 8 == 0
    for index in range(into.count if fits else 0):
        item = <char*>view.buf + index * view.strides[0]
        into.values[index] = <double>(<int64_t*>item)[0] if whole else (<double*>item)[0]
    PyBuffer_Release(&view)
    return fits


cdef bint is_within(Doubles row, double low, missing) except -1:
    cdef Py_ssize_t index
    for index in range(row.count):
        if not low <= row.values[index] < EXACT:
            if missing is None or row.values[index] == row.values[index]:
                return False
            row.values[index] = missing
    return True


def plain_columns(dict arguments, dict ranges):
    """The arguments as new arrays of doubles, if each has a range and keeps it. Or else None.

    A range is whether there is a value for each job, the least value, and what stands for None and
    NaN if they are allowed.
    """
    cdef dict found = {}
    cdef Doubles row
    p = arguments["p"]
    if not (type(p) is list or (type(p) is ndarray and p.ndim)) or not len(p):
        return None
    for name, values in arguments.items():
        if (limits := ranges.get(name)) is None:
            return None
        by_job, low, missing = <tuple>limits
        if not by_job and (type(values) is list or type(values) is ndarray):
            return None
        found[name] = array = empty(len(p) if by_job else ())
        row = doubles_in(array)
        if not (read_row(values, row) and is_within(row, low, missing)):
            return None
    return found


def plain_order(values, Py_ssize_t jobs, bint whole):
    """Distinct numbers of so many jobs, or of all if `whole`, as a new order. Or else None."""
    if not (type(values) is list or (type(values) is ndarray and values.ndim == 1)):
        return None
    cdef Py_ssize_t count = len(values), index
    if count > jobs or (whole and count < jobs):
        return None
    order = empty(count, ORDER)
    cdef int* into = ints_in(order).values
    cdef Owner memory = Owner()
    cdef Doubles row = Doubles(memory.doubles(count), count)
    cdef unsigned char* seen = <unsigned char*>memory.reserve(jobs, 1)
    if type(values) is ndarray and values.dtype == ORDER:
        values = values.astype(WHOLES)
    if not read_row(values, row):
        return None
    for index in range(count):
        if not 0 <= row.values[index] < jobs:
            return None
        into[index] = <int>row.values[index]
        if into[index] != row.values[index] or seen[into[index]]:
            return None
        seen[into[index]] = True
    return order


def is_modest(dict given):
    """Whether a plain problem's numbers are surely not too large."""
    cdef Doubles p = doubles_in(given["p"]), w = doubles_in(given["w"]), d = doubles_in(given["d"])
    cdef double span = 0, weight = 1
    cdef Py_ssize_t job
    for job in range(p.count):
        span += p.values[job] - (d.values[job] if d.values[job] < 0 else 0)
        weight += w.values[job]
    return span * weight < EXACT / 64


def plain_arcs(rows, Py_ssize_t jobs):
    """A list of pairs of job numbers, or of triples with a delay, as arcs and delays. Or None."""
    if type(rows) is not list or not len(rows):
        return None
    arcs, delays = empty((len(rows), 2), ORDER), np.zeros(len(rows))
    cdef int* ends = ints_in(arcs).values
    cdef Doubles lengths = doubles_in(delays)
    cdef Py_ssize_t index, side
    for index in range(lengths.count):
        row = rows[index]
        if type(row) is not tuple or not 2 <= len(<tuple>row) <= 3:
            return None
        for side in range(2):
            if type(job := (<tuple>row)[side]) is not int or not 0 <= job < jobs:
                return None
            ends[2 * index + side] = job
        if len(<tuple>row) == 3:
            if not read_number((<tuple>row)[2], lengths.values + index):
                return None
    return (arcs, delays) if is_within(lengths, 0, 0) else None
