"""A stable sort and a heap, whose ties fall the same way on every machine."""

from .sequences cimport copy_order


cdef void sort_by(int* items, int count, const double* key, int* spare) noexcept nogil:
    cdef int half = count // 2, left = 0, right = half, target, item
    if count <= 12:
        for right in range(1, count):
            item = items[right]
            target = right
            while target > 0 and key[items[target - 1]] > key[item]:
                items[target] = items[target - 1]
                target -= 1
            items[target] = item
        return
    sort_by(items, half, key, spare)
    sort_by(items + half, count - half, key, spare)
    if key[items[half - 1]] <= key[items[half]]:
        return
    copy_order(spare, items, half)
    target = 0
    while left < half:
        if right < count and key[items[right]] < key[spare[left]]:
            items[target] = items[right]
            right += 1
        else:
            items[target] = spare[left]
            left += 1
        target += 1


cdef inline bint outranks(Entry one, Entry other) noexcept nogil:
    return one.key > other.key or (one.key == other.key and one.item < other.item)


cdef class Heap(Owner):
    def __init__(self, int capacity):
        self.entries = <Entry*>self.reserve(capacity + 1, sizeof(Entry))

    cdef void push(self, double key, int item) noexcept nogil:
        cdef Entry entry
        entry.key, entry.item = key, item
        cdef int slot = self.size
        self.size += 1
        while slot > 0 and outranks(entry, self.entries[(slot - 1) // 2]):
            self.entries[slot] = self.entries[(slot - 1) // 2]
            slot = (slot - 1) // 2
        self.entries[slot] = entry

    cdef int pop(self) noexcept nogil:
        cdef int top = self.entries[0].item, slot = 0, child = 1
        self.size -= 1
        cdef Entry entry = self.entries[self.size]
        while child < self.size:
            if child + 1 < self.size and outranks(self.entries[child + 1], self.entries[child]):
                child += 1
            if not outranks(self.entries[child], entry):
                break
            self.entries[slot] = self.entries[child]
            slot, child = child, 2 * child + 1
        self.entries[slot] = entry
        return top
