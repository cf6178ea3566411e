# Crossovers and mutations. The caller makes the random choices and passes them in.

from ..base.rng cimport Random


# The child has `keeper`'s job wherever `kept` is set, and the other jobs in `donor`'s order.
# `spare` is work space for 2n + 1 numbers.
cdef void cross(
    const int* keeper, const int* donor, const int* kept, int n, int* child, int* spare
) noexcept nogil
# Set `kept` within [first, end), and clear it elsewhere.
cdef void keep_range(int* kept, int n, int first, int end) noexcept nogil
# Set `kept` at `count` random places. `places` is any permutation, and is shuffled.
cdef void keep_random(Random* rng, int* kept, int n, int count, int* places) noexcept nogil
cdef void exchange_section(int* one, int* other, int first, int length) noexcept nogil
