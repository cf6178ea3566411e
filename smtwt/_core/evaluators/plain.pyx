"""The evaluator without setups, release dates or earliness.

Jobs run back to back, so a move changes nothing outside its own range, and shifts each block
within it as a whole. A block's cost is convex in the shift and never negative. So it changes by
at least shift * (weight of its late jobs), and by at least minus its present cost; prefix sums
give both in constant time.
"""

cimport cython

from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.job_costs cimport plain_cost
from ..base.maths cimport positive
from .evaluator cimport Evaluator, Move


@cython.final
cdef class PlainEvaluator(Evaluator):
    # By position. The last three have n + 1 entries and sum up everything before a position.
    cdef double* w
    cdef double* lateness
    cdef double* start
    cdef double* cost_before
    cdef double* late_weight_before

    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        self.w = self.doubles(self.n)
        self.lateness = self.doubles(self.n)
        self.start = self.doubles(self.n + 1)
        self.cost_before = self.doubles(self.n + 1)
        self.late_weight_before = self.doubles(self.n + 1)

    cdef bint keeps_positions(self) noexcept:
        return False

    cdef double evaluate(self, const int* order) noexcept nogil:
        self.control.work += 2 * self.jobs.n
        return plain_cost(self.jobs, order, self.jobs.n, 0)

    cdef double time(self, const int* order, int count, double* completion) noexcept nogil:
        cdef double clock = 0
        cdef int position
        if completion != NULL:
            for position in range(count):
                clock += self.jobs.p[order[position]]
                completion[position] = clock
        return plain_cost(self.jobs, order, count, 0)

    cdef double refresh(self, int first, int end) noexcept nogil:
        cdef double clock = self.start[first], cost = self.cost_before[first]
        cdef double late_weight = self.late_weight_before[first], weight, lateness
        cdef double old_cost = self.cost_before[end], old_weight = self.late_weight_before[end]
        cdef int position, job
        for position in range(first, end):
            job = self.order[position]
            clock += self.jobs.p[job]
            weight, lateness = self.jobs.w[job], clock - self.jobs.d[job]
            cost += weight * positive(lateness)
            late_weight += min(weight, weight * positive(lateness))  # late means a tick or more
            self.w[position], self.lateness[position] = weight, lateness
            self.start[position + 1] = clock
            self.cost_before[position + 1] = cost
            self.late_weight_before[position + 1] = late_weight
        for position in range(end + 1, self.n + 1):
            self.cost_before[position] += cost - old_cost
            self.late_weight_before[position] += late_weight - old_weight
        self.control.work += 20 + 3 * (end - first) + (self.n - end) // 2
        return self.cost_before[self.n]

    cdef inline double block_bound(self, int first, int end, double shift) noexcept nogil:
        return max(
            shift * (self.late_weight_before[end] - self.late_weight_before[first]),
            self.cost_before[first] - self.cost_before[end],
        )

    cdef inline double shifted_cost(self, int position, double shift) noexcept nogil:
        return self.w[position] * positive(self.lateness[position] + shift)

    cdef inline double block_delta(self, int first, int end, double shift) noexcept nogil:
        cdef double even = 0, odd = 0  # two sums, so that additions overlap
        cdef int position
        for position in range(first, end - 1, 2):
            even += self.shifted_cost(position, shift)
            odd += self.shifted_cost(position + 1, shift)
        if (end - first) & 1:
            even += self.shifted_cost(end - 1, shift)
        self.control.work += 10 + end - first
        return even + odd - (self.cost_before[end] - self.cost_before[first])

    cdef inline double swap_shift(self, int first, int second) noexcept nogil:
        cdef const double* start = self.start
        return start[second + 1] - start[second] - (start[first + 1] - start[first])

    cdef inline double swap_ends(self, int first, int second) noexcept nogil:
        """The change for the two swapped jobs themselves."""
        return (
            self.shifted_cost(first, self.start[second + 1] - self.start[first + 1])
            + self.shifted_cost(second, self.start[first] - self.start[second])
            - (self.cost_before[first + 1] - self.cost_before[first])
            - (self.cost_before[second + 1] - self.cost_before[second])
        )

    cdef void bound_swaps(self, const Move* swaps, int count, double* bounds) noexcept nogil:
        cdef int index, first, second
        for index in range(count):
            first, second = swaps[index].first, swaps[index].second
            bounds[index] = self.swap_ends(first, second) + self.block_bound(
                first + 1, second, self.swap_shift(first, second)
            )

    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil:
        cdef double shift = self.swap_shift(first, second), ends = self.swap_ends(first, second)
        cdef double bound = ends + self.block_bound(first + 1, second, shift)
        self.control.work += 15
        if bound > limit:
            return bound
        return ends + self.block_delta(first + 1, second, shift)

    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil:
        cdef double later = self.start[end] - self.start[middle]
        cdef double earlier = self.start[first] - self.start[middle]
        cdef double bound = (
            self.block_bound(first, middle, later) + self.block_bound(middle, end, earlier)
        )
        self.control.work += 15
        if bound > limit:
            return bound
        return self.block_delta(first, middle, later) + self.block_delta(middle, end, earlier)
