# The one random generator: Blackman and Vigna's xoshiro256++, seeded by SplitMix64.

from libc.stdint cimport uint32_t, uint64_t


cdef struct Random:
    uint64_t a, b, c, d


cdef inline uint64_t scramble(uint64_t value) noexcept nogil:
    value += 0x9E3779B97F4A7C15ULL
    value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9ULL
    value = (value ^ (value >> 27)) * 0x94D049BB133111EBULL
    return value ^ (value >> 31)


cdef inline void reseed(Random* rng, uint64_t seed) noexcept nogil:
    rng.a = scramble(seed)
    rng.b = scramble(rng.a)
    rng.c = scramble(rng.b)
    rng.d = scramble(rng.c)


cdef inline uint64_t random_bits(Random* rng) noexcept nogil:
    cdef uint64_t total = rng.a + rng.d, shifted = rng.b << 17
    cdef uint64_t result = ((total << 23) | (total >> 41)) + rng.a
    rng.c ^= rng.a
    rng.d ^= rng.b
    rng.b ^= rng.c
    rng.a ^= rng.d
    rng.c ^= shifted
    rng.d = (rng.d << 45) | (rng.d >> 19)
    return result


cdef inline int below(Random* rng, int count) noexcept nogil:
    """A whole number from 0 to count - 1."""
    return <int>(((random_bits(rng) >> 32) * <uint32_t>count) >> 32)


cdef inline double uniform(Random* rng) noexcept nogil:
    """A number strictly between 0 and 1."""
    return (<double>(<long long>(random_bits(rng) >> 12)) + 0.5) * (1.0 / 4503599627370496.0)


cdef inline void distinct_pair(Random* rng, int count, int* first, int* second) noexcept nogil:
    """Two different numbers below `count`, which is at least 2, in either order."""
    cdef uint64_t bits = random_bits(rng)
    first[0] = <int>(((bits >> 32) * <uint32_t>count) >> 32)
    second[0] = <int>(((bits & 0xFFFFFFFFULL) * <uint32_t>(count - 1)) >> 32)
    second[0] += second[0] >= first[0]


cdef inline void shuffle(Random* rng, int* items, int count) noexcept nogil:
    cdef int last, other
    for last in range(count - 1, 0, -1):
        other = below(rng, last + 1)
        items[last], items[other] = items[other], items[last]
