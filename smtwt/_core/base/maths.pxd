# Arithmetic that gives the same bits on every machine, which the C library's exp and log do not.

from libc.math cimport fabs, floor, ldexp
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy


cdef extern from "platform.h" nogil:
    bint seldom "smtwt_seldom"(bint condition)
    int lowest_bit "smtwt_lowest_bit"(uint64_t bits)


cdef inline double positive(double value) noexcept nogil:
    """max(0, value) for a finite value, exactly. A comparison would compile to a branch."""
    return 0.5 * (value + fabs(value))


cdef inline int64_t gcd(int64_t one, int64_t other) noexcept nogil:
    """The greatest common divisor of two numbers that are not negative."""
    while other:
        one, other = other, one % other
    return one


cdef inline double logarithm(double value) noexcept nogil:
    """Natural logarithm of a positive, normal number, to about 1e-13."""
    cdef uint64_t bits
    cdef double mantissa
    memcpy(&bits, &value, 8)
    # Split into 2**exponent * mantissa, with the mantissa between sqrt(1/2) and sqrt(2).
    bits += 0x3FF0000000000000ULL - 0x3FE6A09E667F3BCDULL
    cdef int exponent = <int>(bits >> 52) - 1023
    bits = (bits & 0x000FFFFFFFFFFFFFULL) + 0x3FE6A09E667F3BCDULL
    memcpy(&mantissa, &bits, 8)
    cdef double z = (mantissa - 1) / (mantissa + 1), square = z * z
    cdef double series = 1.0 / 9 + square * (1.0 / 11 + square * (1.0 / 13 + square * (1.0 / 15)))
    series = 1 + square * (1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7 + square * series)))
    return exponent * 0.6931471805599453 + 2 * z * series


cdef inline double exponential(double value) noexcept nogil:
    """e to the power of `value`, for magnitudes below about 700."""
    cdef double twos = floor(value / 0.6931471805599453 + 0.5)
    cdef double rest = value - twos * 0.6931471805599453, series = 1
    cdef int term
    for term in range(13, 0, -1):
        series = 1 + series * rest / term
    return ldexp(series, <int>twos)


cdef inline double geometric(double first, double last, double share) noexcept nogil:
    """The value `share` of the way along a geometric series from `first` to `last`."""
    return first * exponential(share * (logarithm(last) - logarithm(first)))
