# The longest rising subsequence, by patience sorting.

cdef inline int longest_rising(
    const int* values, int count, int low, int high, int* tails, int* before
) noexcept nogil:
    """Its length, among the values above `low` and below `high`.

    It ends at the index `tails[length - 1]`. `before` leads from each index to the one before, and
    at last to -1. Both have room for `count`.
    """
    cdef int index, value, length = 0, first, end, middle
    for index in range(count):
        value = values[index]
        if not low < value < high:
            continue
        first = end = length
        if length and values[tails[length - 1]] > value:
            first = 0
            while first < end:
                middle = (first + end) // 2
                if values[tails[middle]] < value:
                    first = middle + 1
                else:
                    end = middle
        tails[first], before[index] = index, tails[first - 1] if first else -1
        length += first == length
    return length
