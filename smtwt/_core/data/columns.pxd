# Reads the data layer's arrays, which are contiguous and outlive the call.

from ..base.buffers cimport Doubles, doubles_in


cdef inline const double* column(dict given, str name) except? NULL:
    """NULL if it is absent or empty. A matrix comes row by row."""
    values = given.get(name)
    if values is None:
        return NULL
    cdef Doubles row = doubles_in(values)
    return row.values if row.count else NULL


cdef inline double entry(const double* values, Py_ssize_t index, double otherwise) noexcept nogil:
    """`otherwise` stands for an absent column, and for NaN."""
    return otherwise if values == NULL or values[index] != values[index] else values[index]


cdef inline Py_ssize_t count_up_to(
    const double* values, Py_ssize_t count, Py_ssize_t stride, double limit
) noexcept nogil:
    """How many of these rising values are at most the limit."""
    cdef Py_ssize_t low = 0, middle
    while low < count:
        middle = (low + count) // 2
        if values[middle * stride] <= limit:
            low = middle + 1
        else:
            count = middle
    return low


cdef struct Breaks:
    const double* spans  # the begin and the end of each
    const double* offs  # by break: the length of all before it. The last entry has them all
    Py_ssize_t count


cdef inline double passed(Breaks breaks, double clock) noexcept nogil:
    """The working time by then."""
    if not breaks.count:
        return clock
    cdef Py_ssize_t over = count_up_to(breaks.spans + 1, breaks.count, 2, clock)
    if over < breaks.count:
        clock = min(clock, breaks.spans[2 * over])
    return clock - breaks.offs[over]


cdef inline Breaks breaks_of(time) except *:
    """Of a `WorkingTime`, or of None."""
    if time is None:
        return Breaks(NULL, NULL, 0)
    cdef Doubles spans = doubles_in(time.breaks)
    return Breaks(spans.values, doubles_in(time.offs).values, spans.count // 2)
