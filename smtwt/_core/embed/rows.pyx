"""Solves and costs plain problems straight from the caller's numbers, one or many at a time.

Whatever is wrong or hard is marked with NaN, and left to the general path, which words the errors.
"""

from libc.math cimport NAN, fabs, isnan
from libc.stdint cimport int64_t

from ..base.buffers cimport doubles_in, ints_in
from ..proofs.few cimport FEW, Found, solve_plain

import numpy as np

cdef object empty = np.empty, intc = np.dtype(np.intc)
cdef double EXACT = 2.0**53, COST_LIMIT = 2.0**52
cdef double NOISE = 2.0**-53 * 8  # of a sum of fractions, such as 0.1 + 0.2

MOST_JOBS = FEW


cdef inline bint is_amount(double value) noexcept nogil:
    return 0 <= value < EXACT


cdef inline bint is_date(double value) noexcept nogil:
    """NaN is none."""
    return not fabs(value) >= EXACT


cdef double solve_checked(
    Py_ssize_t n, const double* p, const double* w, const double* d, int* order, bint* whole
) noexcept nogil:
    cdef double length = 0, weight = 0, overdue = 0
    cdef Py_ssize_t job
    whole[0] = True
    if n > FEW:
        return NAN
    for job in range(n):
        if not (is_amount(p[job]) and is_amount(w[job]) and is_date(d[job])):
            return NAN
        length, weight = length + p[job], weight + w[job]
        whole[0] &= p[job] == <int64_t>p[job] and w[job] == <int64_t>w[job]
        if not isnan(d[job]):
            whole[0], overdue = whole[0] and d[job] == <int64_t>d[job], max(overdue, -d[job])
    if max(weight, 1) * (length + overdue) > COST_LIMIT:
        return NAN
    cdef Found found = solve_plain(<int>n, p, w, d, order)
    if not found.proved:
        return NAN
    return found.cost if whole[0] or found.cost > NOISE * weight * length else 0


def solve_whole(dict given):
    """A problem's best order and its cost, or None. That too if some number is a fraction."""
    cdef Py_ssize_t n = len(given["p"])
    cdef const double* p = doubles_in(given["p"]).values
    cdef const double* w = doubles_in(given["w"]).values
    cdef const double* d = doubles_in(given["d"]).values
    cdef bint whole
    cdef double cost
    if n > FEW:
        return None
    order = empty(n, intc)
    cdef int* into = ints_in(order).values
    if n > 12:  # or else it takes less time than it can take to get the GIL back
        with nogil:
            cost = solve_checked(n, p, w, d, into, &whole)
    else:
        cost = solve_checked(n, p, w, d, into, &whole)
    return (order, <int64_t>cost) if whole and not isnan(cost) else None


cdef inline const double* row_of(const double[:, ::1] table, Py_ssize_t row) noexcept nogil:
    """A table of one row is shared."""
    return &table[row if table.shape[0] > 1 else 0, 0]


def solve_rows(
    const double[:, ::1] p, const double[:, ::1] w, const double[:, ::1] d, double[::1] costs,
    int64_t[:, ::1] sequences, Py_ssize_t first, Py_ssize_t end,
):
    cdef int[FEW] order
    cdef Py_ssize_t row, place, n = sequences.shape[1]
    cdef bint whole
    with nogil:
        for row in range(first, end):
            costs[row] = solve_checked(
                n, row_of(p, row), row_of(w, row), row_of(d, row), order, &whole
            )
            for place in range(0 if isnan(costs[row]) else n):
                sequences[row, place] = order[place]


cdef inline bint is_permutation(
    const int64_t* order, Py_ssize_t n, int64_t* seen, int64_t mark
) noexcept nogil:
    cdef int64_t job
    for job in order[:n]:
        if not 0 <= job < n or seen[job] == mark:
            return False
        seen[job] = mark
    return True


def cost_rows(
    const int64_t[:, ::1] sequences, const double[:, ::1] p, const double[:, ::1] w,
    const double[:, ::1] d, const double[:, ::1] release, const double[:, ::1] setups,
    double[::1] costs,
):
    """`setups` has the one before each position, like `sequences`. It and `release` may be None."""
    cdef Py_ssize_t n = sequences.shape[1], row, place
    cdef int64_t[::1] seen = np.zeros(n, np.int64)
    cdef const int64_t* order = &sequences[0, 0]
    cdef const double* durations
    cdef const double* weights
    cdef const double* dates
    cdef double clock, cost, lateness, ready
    cdef int64_t job
    cdef bint valid, is_order = False, waits = release is not None, changes = setups is not None
    with nogil:
        for row in range(costs.shape[0]):
            if row < sequences.shape[0]:
                order = &sequences[row, 0]
                is_order = is_permutation(order, n, &seen[0], row + 1)
            durations, weights, dates = row_of(p, row), row_of(w, row), row_of(d, row)
            clock, cost, valid = 0, 0, is_order
            for place in range(n * is_order):
                job = order[place]
                if changes:
                    clock += row_of(setups, row)[place]
                if waits:
                    ready = row_of(release, row)[job]
                    clock, valid = ready if ready > clock else clock, valid & is_date(ready)
                clock += durations[job]
                lateness = clock - dates[job]
                cost += weights[job] * (lateness if lateness > min(NOISE * clock, 0.5) else 0)
                valid &= is_amount(durations[job]) & is_amount(weights[job]) & is_date(dates[job])
            costs[row] = cost if valid and cost <= COST_LIMIT else NAN
