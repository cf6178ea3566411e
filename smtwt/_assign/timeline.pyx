"""timeline.pxd says what it is for. A block is a job, a batch or a part of one, or a few jobs."""

cimport cython
from libc.stdint cimport uint64_t

from .._core.base.instance cimport breaks_before
from .._core.base.rng cimport below, random_bits
from .._core.base.sequences cimport copy_order, identity
from .._core.base.sorting cimport sort_by
from .plant cimport OUTSIDE

import numpy as np

cdef int FURTHEST = 256  # places from a job to its partner, on each machine
cdef int KIN_REACHES = 6  # the same within a family, as a power of 2
cdef int SWAPS = 9  # of 16 draws. In the others a block moves alone
cdef int KIN = 5  # of 16 partners are drawn from the job's family
cdef int TAILS = 2  # of 64 draws exchange the ends of two machines
cdef int LONGEST_TAIL = 60  # jobs


@cython.final
cdef class Timeline(Owner):
    def __init__(self, Plant plant not None, due, kind):
        self.plant, self.rng, self.due, self.kind = plant, &plant.control.rng, due, kind
        self.by_time, self.by_kind = self.ints(plant.n), self.ints(plant.n)
        self.spare, self.clock = self.ints(plant.n), self.doubles(plant.n)
        self.has_kinds, self.reaches = np.ptp(kind) > 0, 1
        identity(self.by_time, plant.n)
        np.asarray(<double[:plant.n]>self.clock)[:] = due
        while 1 << self.reaches < min(plant.n // plant.count, FURTHEST):
            self.reaches += 1

    cdef void sort(self) noexcept nogil:
        cdef int index
        for index in range(self.plant.count):
            self.note_times(<Machine>self.plant.machines[index])
        sort_by(self.by_time, self.plant.n, self.clock, self.spare)
        if self.has_kinds:
            copy_order(self.by_kind, self.by_time, self.plant.n)
            sort_by(self.by_kind, self.plant.n, &self.kind[0], self.spare)
        self.plant.control.work += 80 * self.plant.n

    cdef void note_times(self, Machine machine) noexcept nogil:
        cdef int position, number
        cdef double end
        machine.line.time_early(machine.line.order, machine.line.n, machine.ends)
        for position in range(machine.line.n):
            number, end = machine.line.order[position], machine.ends[position]
            end += breaks_before(machine.jobs, number, end) - machine.jobs.p[number] / 2
            self.clock[machine.job_of[number]] = machine.origin + machine.tick * end

    cdef int place_at(self, Machine machine, double time) noexcept nogil:
        cdef int low = 0, high = machine.line.n, middle
        while low < high:
            middle = (low + high) // 2
            if self.clock[machine.job_of[machine.line.order[middle]]] < time:
                low = middle + 1
            else:
                high = middle
        return low

    cdef inline int partner(self, int index, int stride, int reaches) noexcept nogil:
        cdef uint64_t bits = random_bits(self.rng)
        cdef int reach = stride << (1 + ((bits & 0xFFFF) * reaches >> 16))
        cdef int low = max(index - reach, 0), high = min(index + reach, self.plant.n - 1)
        cdef int other = low + <int>((bits >> 32) * <uint64_t>(high - low) >> 32)
        return other + (other >= index)

    cdef bint draw(self, Block* one, Block* other) noexcept nogil:
        cdef uint64_t bits = random_bits(self.rng)  # which each choice has a few of
        cdef int index = <int>((bits >> 32) * <uint64_t>self.plant.n >> 32), job, second
        cdef int shape = bits >> 4 & 15, rare = bits >> 12 & 63, other_shape = bits >> 20 & 15
        cdef bint coin = bits >> 18 & 1
        if self.has_kinds and <int>(bits >> 8 & 15) < KIN:
            job, second = self.by_kind[index], self.by_kind[self.partner(index, 1, KIN_REACHES)]
        else:
            job = self.by_time[index]
            second = self.by_time[self.partner(index, self.plant.count, self.reaches)]
        one[0], other[0] = block_of(self.plant, job), block_of(self.plant, second)
        if rare == 0:  # the only way onto an empty machine, or outside
            index = below(self.rng, self.plant.count + self.plant.links.has_optional)
            other[0] = Block(NULL, 0, 0)
            if index < self.plant.count:
                other.machine = self.plant.machines[index]
                other.first = other.end = (<Machine>other.machine).line.n
        elif rare <= TAILS and one.machine != other.machine:
            return take_tail(one) and take_tail(other)
        elif <int>(bits & 15) < SWAPS:
            grow(other, shape if coin else other_shape, self.rng)
        else:  # beside the partner, but seldom within a batch of another family
            if self.kind[job] != self.kind[second] and other_shape > 1:
                grow(other, WHOLE_BATCH, self.rng)
            other.first = other.end = other.first if coin else other.end
        grow(one, shape, self.rng)
        if not (is_free(one) and is_free(other)):
            return False
        if one.machine != other.machine:
            return True
        if other.end <= one.first:
            one[0], other[0] = other[0], one[0]
        return one.machine != NULL and one.end <= other.first


cdef inline Block block_of(Plant plant, int job) noexcept nogil:
    if plant.machine_of[job] == OUTSIDE:
        return Block(NULL, job, job + 1)
    cdef void* machine = plant.machines[plant.machine_of[job]]
    cdef int position = (<Machine>machine).line.position_of[(<Machine>machine).number_of[job]]
    return Block(machine, position, position + 1)


cdef enum:  # shapes of a block, among 16. Those below the first are a single job
    FEW_JOBS = 7
    BATCH_BEFORE = 9
    BATCH_AFTER = 10
    WHOLE_BATCH = 11
    FEW_BATCHES = 15


cdef inline void grow(Block* block, int shape, Random* rng) noexcept nogil:
    """From a single job. Without families, a job is a batch."""
    if shape < FEW_JOBS or block.machine == NULL:
        return
    cdef const int* order = (<Machine>block.machine).line.order
    cdef const int* column = (<Machine>block.machine).jobs.column
    cdef int count = (<Machine>block.machine).line.n, held = (<Machine>block.machine).held
    cdef int batches = 1 if shape < FEW_BATCHES else 2 + below(rng, 2)
    cdef bint batched = (<Machine>block.machine).has_batches
    if shape < BATCH_BEFORE:
        block.end = min(block.end + 1 + (shape > FEW_JOBS) * below(rng, 2), count)
        return
    while batched and shape != BATCH_AFTER and block.first > held and (
        column[order[block.first - 1]] == column[order[block.first]]
    ):
        block.first -= 1
    while shape != BATCH_BEFORE and block.end < count:
        batches -= not batched or column[order[block.end]] != column[order[block.end - 1]]
        if not batches:
            return
        block.end += 1


cdef inline bint take_tail(Block* block) noexcept nogil:
    if block.machine == NULL:
        return False
    block.end = (<Machine>block.machine).line.n
    return is_free(block) and block.end - block.first <= LONGEST_TAIL


cdef inline bint is_free(const Block* block) noexcept nogil:
    return block.machine == NULL or block.first >= (<Machine>block.machine).held
