"""The decoding heuristic of Crauwels, Potts and Van Wassenhove, with their step numbers."""

from libc.string cimport memmove

from ..base.control cimport offer, spend
from ..base.instance cimport Instance
from ..base.rng cimport scramble, uniform
from ..base.sequences cimport copy_order, identity
from ..base.sorting cimport sort_by

import numpy as np

cdef enum:
    LATE, EARLY, MOVED, PLACED
    KNOWN = 1 << 13

cdef double WEIGHTLESS = 1e100  # the ratio of a job that costs nothing


cdef class Decoder(Owner):
    def __init__(self, Improver descent not None, const int[::1] by_ratio):
        cdef Instance jobs = descent.jobs
        cdef int n = jobs.n, rank, job
        cdef double total = 0, greatest = 0
        cdef double* due = self.doubles(n)
        cdef Job* entry
        self.descent, self.control, self.n = descent, descent.control, n
        self.job_at, self.order = self.ints(n), self.ints(n + 1)
        self.by_due_date, self.state = self.ints(n), self.ints(n)
        self.early_chance, self.latest_start = self.doubles(n), self.doubles(n)
        self.ranked = <Job*>self.reserve(n, sizeof(Job))
        self.waiting = <Job*>self.reserve(n + 1, sizeof(Job))
        self.early, self.late, self.moved = self.ints(n + 1), self.ints(n + 1), self.ints(n + 1)
        self.ratio = self.doubles(n)
        self.bit_keys = <uint64_t*>self.reserve(n, sizeof(uint64_t))
        self.known = <Known*>self.reserve(KNOWN, sizeof(Known))
        for rank in range(n):
            job = self.job_at[rank] = by_ratio[rank]
            entry = self.ranked + rank
            entry.p, entry.w, entry.rank = jobs.p[job], jobs.w[job], rank
            entry.slack = jobs.due[job] - entry.p
            if entry.w > 0:
                self.ratio[rank] = entry.p / entry.w
                total += self.ratio[rank]
                greatest = max(greatest, self.ratio[rank])
            elif entry.p > 0:
                self.ratio[rank] = WEIGHTLESS
            due[rank], self.bit_keys[rank] = jobs.due[job], scramble(rank)
        identity(self.by_due_date, n)
        sort_by(self.by_due_date, n, due, self.state)
        total = max(total, 1e-100)
        self.spread = 2 * n * greatest / total
        for rank in range(n):
            self.early_chance[rank] = 1 - max(
                0.01, min(0.99, n * jobs.tardiness_factor * self.ratio[rank] / total)
            )

    cdef void construct(self, const int* bits) noexcept nogil:
        """Steps 1 to 8. Lists are filled without branches, since the bits are random."""
        cdef const Job* ranked = self.ranked
        cdef Job* waiting = self.waiting
        cdef int* early = self.early
        cdef int* state = self.state
        cdef int* order = self.order
        cdef Py_ssize_t early_count = 0, late_count = 0, moved_count = 0, count = 0, n = self.n
        cdef Py_ssize_t placed = 0, next_early = 0, rank, index, fits, chosen
        cdef double clock = 0, latest = 1e308, wake = -1
        for index in range(n):  # steps 1 and 2
            rank = self.by_due_date[index]
            early[early_count] = rank
            early_count += bits[rank]
        for rank in range(n):
            state[rank] = bits[rank]
            self.late[late_count] = rank
            late_count += 1 - bits[rank]
        fits = 0
        for index in range(early_count):
            rank = early[index]
            if clock <= ranked[rank].slack:
                early[fits] = rank
                fits += 1
                clock += ranked[rank].p
            else:
                state[rank] = MOVED
        for rank in range(n if fits < early_count else 0):  # step 3
            self.moved[moved_count] = rank
            moved_count += state[rank] == MOVED
        early_count = fits
        for index in range(early_count - 1, -1, -1):
            latest = min(latest - ranked[early[index]].p, ranked[early[index]].slack)
            self.latest_start[index] = latest

        clock = 0
        while next_early < early_count:
            if count == 0:
                waiting, count, wake = self.waiting, moved_count or late_count, -1
                for index in range(count):
                    waiting[index] = ranked[self.moved[index] if moved_count else self.late[index]]
                late_count, moved_count = late_count if moved_count else 0, 0
            chosen, latest, rank = -1, self.latest_start[next_early], early[next_early]
            if count and clock > wake and clock != latest and spend(self.control, 2 * count):
                chosen = choose(self, waiting, count, clock, latest - clock, ranked[rank].p, &wake)
            if chosen < 0:  # step 8
                next_early += 1
            else:  # step 7
                rank = waiting[chosen].rank
                if chosen:
                    memmove(waiting + 1, waiting, chosen * sizeof(Job))
                waiting += 1
                count -= 1
            state[rank], order[placed] = PLACED, self.job_at[rank]
            placed += 1
            clock += ranked[rank].p
        for rank in range(n):
            order[placed] = self.job_at[rank]
            placed += state[rank] != PLACED
        self.control.work += 12 * n

    cdef double decode(self, const int* bits) noexcept nogil:
        self.construct(bits)
        return finish(self)

    cdef double cost_of(self, const int* bits) noexcept nogil:
        # Many strings recur, and many more give the same sequence before step 9.
        cdef uint64_t string_key = 1, order_key = 2
        cdef int index
        for index in range(self.n):
            string_key += self.bit_keys[index] & -<uint64_t>bits[index]
        self.control.work += 20 + self.n
        cdef Known* string = self.known + (string_key >> 20) % KNOWN
        if string.key == string_key:
            return string.cost
        self.construct(bits)
        for index in range(self.n):
            order_key += self.bit_keys[index] * <uint64_t>self.order[index]
        cdef Known* sequence = self.known + (order_key >> 20) % KNOWN
        if sequence.key != order_key:
            sequence.key, sequence.cost = order_key, finish(self)
        string.key, string.cost = string_key, sequence.cost
        return string.cost

    cdef void draw(self, int* bits) noexcept nogil:
        cdef int rank
        for rank in range(self.n):
            bits[rank] = uniform(&self.control.rng) < self.early_chance[rank]

    cdef void encode(self, const int* order, int* bits) noexcept nogil:
        cdef double clock = 0
        cdef int index
        for index in range(self.n):
            clock += self.descent.jobs.p[order[index]]
            self.state[order[index]] = clock <= self.descent.jobs.d[order[index]]
        for index in range(self.n):
            bits[index] = self.state[self.job_at[index]]

    def sequence(self, const int[::1] bits, bint descend):
        order = np.empty(self.n, np.intc)
        cdef int[::1] view = order
        with nogil:
            self.construct(&bits[0])
            if descend:
                self.descent.descend(self.order)
        copy_order(&view[0], self.order, self.n)
        return order


cdef inline double finish(Decoder decoder) noexcept nogil:
    """Step 9."""
    cdef double cost = decoder.descent.descend(decoder.order)
    offer(decoder.control, decoder.order, cost)
    return cost


cdef inline Py_ssize_t choose(
    Decoder decoder, const Job* waiting, Py_ssize_t count, double clock, double room,
    double early_p, double* wake,
) noexcept nogil:
    """Steps 4 to 6: the waiting job to run before the next early one, or -1.

    If none is late, `wake` becomes the time until which none will be. The paper compares the costs
    of two short sequences. Here the terms that they share are cancelled: what k gains by going
    first must outweigh what j loses.
    """
    cdef Py_ssize_t j = 0, k
    while j < count and clock <= waiting[j].slack:
        j += 1
    if j == count:
        wake[0] = waiting[0].slack
        for k in range(count):
            wake[0] = min(wake[0], waiting[k].slack)
        return -1
    if decoder.ratio[waiting[j].rank] > decoder.spread * decoder.ratio[waiting[0].rank]:
        return -1
    cdef double p = waiting[j].p, w = waiting[j].w, cost = w * (clock - waiting[j].slack)
    cdef double both = p + early_p, left = room - p
    cdef const Job* job
    if left < 0:  # step 6: all three terms must be above 0
        for k in range(j + 1, count):
            job = waiting + k
            if min(min(job.w * both - w * job.p, clock - job.slack), room + 1 - job.p) > 0:
                return k
        return -1
    for k in range(j + 1, count):  # step 5
        job = waiting + k
        if job.p <= left:
            if job.w * (clock - job.slack) > cost:
                return k
        elif min(
            min(job.w * both + 1 - w * (job.p + early_p), clock - job.slack), room + 1 - job.p
        ) > 0:
            return k
    return j
