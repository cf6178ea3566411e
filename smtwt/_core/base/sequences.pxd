# Small operations on arrays of job numbers.

from libc.string cimport memcmp, memcpy


cdef inline void copy_order(int* target, const int* source, int count) noexcept nogil:
    memcpy(target, source, count * sizeof(int))


cdef inline void identity(int* order, int count) noexcept nogil:
    cdef int position
    for position in range(count):
        order[position] = position


cdef inline void complete(int* order, int count, int size) noexcept nogil:
    """Make so many numbers a permutation, by adding the others from the highest down.

    After the jobs that run, that is the divider and then the rejected ones.
    """
    cdef int position, number, placed = count
    for position in range(count, size):
        order[position] = 0
    for position in range(count):  # an entry's sign says whether its index is among the numbers
        number = order[position] if order[position] >= 0 else ~order[position]
        order[number] = ~order[number]
    for number in range(size - 1, -1, -1):
        if order[number] >= 0:
            order[placed] = number if order[placed] >= 0 else ~number
            placed += 1
    for position in range(size):
        order[position] = order[position] if order[position] >= 0 else ~order[position]


cdef inline void interchange(int* order, int first, int second) noexcept nogil:
    order[first], order[second] = order[second], order[first]


cdef inline void reverse(int* order, int first, int end) noexcept nogil:
    end -= 1
    while first < end:
        order[first], order[end] = order[end], order[first]
        first += 1
        end -= 1


cdef inline void exchange_blocks(int* order, int first, int middle, int end) noexcept nogil:
    """Let the neighbouring blocks [first, middle) and [middle, end) change places."""
    reverse(order, first, middle)
    reverse(order, middle, end)
    reverse(order, first, end)


cdef inline void reinsert(int* order, int source, int target) noexcept nogil:
    """Take out the job at `source`, and put it back so that it stands at `target`."""
    cdef int job = order[source], position
    for position in range(source, target):
        order[position] = order[position + 1]
    for position in range(source, target, -1):
        order[position] = order[position - 1]
    order[target] = job


cdef inline void differing(
    const int* one, const int* other, int count, int* first, int* end
) noexcept nogil:
    """The shortest range outside which two sequences agree."""
    cdef int low = 0, high = count
    while low + 4 <= count and memcmp(one + low, other + low, 4 * sizeof(int)) == 0:
        low += 4
    while low < count and one[low] == other[low]:
        low += 1
    while high - 4 >= low and memcmp(one + high - 4, other + high - 4, 4 * sizeof(int)) == 0:
        high -= 4
    while high > low and one[high - 1] == other[high - 1]:
        high -= 1
    first[0], end[0] = low, high
