"""What all evaluators share, and their face for Python. evaluator.pxd describes the interface."""

from libc.math cimport INFINITY, NAN
from libc.string cimport memmove, memset

from ..base.buffers cimport Doubles, Ints, doubles_in, ints_in
from ..base.control cimport running
from ..base.instance cimport (
    Neighbours, delayed_start, earliest_end, next_fit, overrun_of, predecessors, running_count,
    successors, total_setup,
)
from ..base.job_costs cimport changeover_cost, job_cost, makespan_cost, tardiness_of
from ..base.sequences cimport copy_order, differing, exchange_blocks, interchange, reverse
from .untimed cimport (
    bring_forward, changeovers, count_required, saved_by, untimed_cost, wait_for_predecessors
)

import numpy as np


cdef inline void make(int* order, const Exchange* move) noexcept nogil:
    reverse(order, move.first, move.middle)
    reverse(order, move.middle, move.second)
    reverse(order, move.second, move.end)
    reverse(order, move.first, move.end)


cdef inline bint holds(const int* order, int count, int job) noexcept nogil:
    cdef int position
    for position in range(count):
        if order[position] == job:
            return True
    return False


cdef inline int job_at(Evaluator self, int position) noexcept nogil:
    return self.order[position] if 0 <= position < self.n else -1


cdef inline double link_cost(Evaluator self, int before, int after) noexcept nogil:
    """The changeover cost between the jobs at two positions, which may be -1 and n."""
    if after == self.n:
        return 0
    return changeover_cost(self.jobs, job_at(self, before), self.order[after])


cdef inline bint any_within(Evaluator self, Neighbours linked, int first, int end) noexcept nogil:
    cdef int index
    for index in range(linked.count):
        if first <= self.position_of[linked.jobs[index]] < end:
            return True
    return False


cdef class Evaluator(Costing):
    def __init__(self, Instance jobs not None, Control control not None):
        self.jobs, self.control, self.n = jobs, control, jobs.n
        self.overrun_price, self.open_joint = jobs.overrun_rate, -1
        self.order = self.ints(2 * <size_t>jobs.size)
        self.trial = self.order + jobs.size
        if self.keeps_positions():
            self.position_of = <int*>self.reserve_raw(jobs.size, sizeof(int))
            memset(self.position_of, -1, jobs.size * sizeof(int))
        if jobs.arcs or jobs.has_optional:
            self.repair, self.unplaced = self.ints(2 * <size_t>jobs.size), self.ints(jobs.size)
        if jobs.has_delays:
            self.end_of = self.doubles(jobs.n)

    cdef bint keeps_positions(self) noexcept:
        return True

    cdef const int* respect_rules(self, const int* order, int count) noexcept nogil:
        """The repair is good until the next call."""
        cdef int divider = running_count(self.jobs, order, count)
        if count_required(self.jobs, order + divider, count - divider):
            order = bring_forward(self.jobs, order, divider, self.repair + count)
        if not self.jobs.arcs:
            return order
        wait_for_predecessors(self.jobs, order, count, self.unplaced, self.repair)
        self.control.work += 6 * count + 3 * self.jobs.arcs
        return self.repair

    cdef double evaluate(self, const int* order) noexcept nogil:
        return self.sequence_cost(order, self.jobs.size)

    cdef double sequence_cost(self, const int* order, int count) noexcept nogil:
        order = self.respect_rules(order, count)
        count = running_count(self.jobs, order, count)
        return self.time(order, count, NULL) + untimed_cost(self.jobs, order, count)

    cdef double time(self, const int* order, int count, double* completion) noexcept nogil:
        return self.time_early(order, count, completion)

    cdef double time_early(self, const int* order, int count, double* completion) noexcept nogil:
        cdef double overrun
        cdef double cost = self.early_cost(order, count, completion, &overrun)
        return cost + self.jobs.big_m + self.jobs.overrun_rate * overrun if overrun else cost

    cdef double early_cost(
        self, const int* order, int count, double* completion, double* overrun
    ) noexcept nogil:
        cdef double clock = 0, cost = 0, missed = 0, worst = 0
        cdef int position, job
        if self.jobs.has_delays:
            for job in range(self.jobs.n):
                self.end_of[job] = -1
        job = -1
        for position in range(count):
            clock, job = earliest_end(self.jobs, job, clock, order[position]), order[position]
            if self.jobs.has_delays:
                clock = max(clock, delayed_start(self.jobs, job, self.end_of) + self.jobs.p[job])
                clock = self.end_of[job] = next_fit(self.jobs, job, clock)
            if self.jobs.max_tardiness_rate:
                worst = max(worst, tardiness_of(self.jobs, job, clock))
            cost += job_cost(self.jobs, job, clock)
            missed += overrun_of(self.jobs, job, clock)
            if completion != NULL:
                completion[position] = clock
        self.control.work += (12 if self.jobs.breaks else 5) * count + 4 * self.jobs.coupled * count
        if count:
            cost += makespan_cost(self.jobs, job, clock)
        overrun[0] = missed
        return cost + self.jobs.max_tardiness_rate * worst

    cdef bint breaks_precedence(self, const Exchange* move) noexcept nogil:
        cdef int first = move.first, middle = move.middle, second = move.second, end = move.end
        cdef int position
        if not self.jobs.arcs:
            return False
        # Of two neighbours it is enough to look at the shorter block's arcs.
        cdef bint apart = middle < second, shorter = middle - first <= end - second
        if apart or shorter:
            for position in range(first, middle):
                if any_within(self, successors(self.jobs, self.order[position]), middle, end):
                    return True
        if apart or not shorter:
            for position in range(second, end):
                if any_within(self, predecessors(self.jobs, self.order[position]), first, second):
                    return True
        return False

    cdef bint fits_between(self, int first, int end, const int* jobs, int count) noexcept nogil:
        """Whether these jobs keep the precedences in place of those at [first, end)."""
        cdef Neighbours linked
        cdef int position, other
        for position in range(count):
            if any_within(self, successors(self.jobs, jobs[position]), 0, first):
                return False
            linked = predecessors(self.jobs, jobs[position])
            for other in linked.jobs[:linked.count]:
                if 0 <= self.position_of[other] < first or holds(jobs, position, other):
                    continue
                if self.jobs.has_optional or self.position_of[other] >= end:
                    return False
                if holds(jobs, count, other):
                    return False
        if not self.jobs.has_optional:
            return True
        for position in range(first, end):  # no job runs without its predecessors
            linked = successors(self.jobs, self.order[position])
            if any_within(self, linked, end, self.n) and not holds(
                jobs, count, self.order[position]
            ):
                return False
        return True

    cdef double changeover_delta(self, const Exchange* move) noexcept nogil:
        cdef int first = move.first, middle = move.middle, second = move.second, end = move.end
        if not self.jobs.has_changeover_costs:
            return 0
        cdef double delta = (
            link_cost(self, first - 1, second) - link_cost(self, first - 1, first)
            + link_cost(self, middle - 1, end) - link_cost(self, end - 1, end)
            - link_cost(self, middle - 1, middle)
        )
        if middle == second:
            return delta + link_cost(self, end - 1, first)
        return (
            delta + link_cost(self, end - 1, middle) + link_cost(self, second - 1, first)
            - link_cost(self, second - 1, second)
        )

    cdef int write_trial(self, int first, int end, const int* jobs, int count) noexcept nogil:
        """The current sequence after a splice. The jobs may be in their place already."""
        if jobs != self.trial + first:
            copy_order(self.trial + first, jobs, count)
        copy_order(self.trial, self.order, first)
        copy_order(self.trial + first + count, self.order + end, self.n - end)
        return first + count + self.n - end

    cdef double swap_delta(self, int first, int second, double limit) noexcept nogil:
        return self.exchange_delta(Exchange(first, first + 1, second, second + 1, 0, 0), limit)

    cdef double rotate_delta(self, int first, int middle, int end, double limit) noexcept nogil:
        return self.exchange_delta(Exchange(first, middle, middle, end, 0, 0), limit)

    cdef double exchange_delta(self, Exchange move, double limit) noexcept nogil:
        if self.breaks_precedence(&move):
            return INFINITY
        if move.end > self.n:
            return self.crossing_delta(&move, limit)
        cdef double changeover = self.changeover_delta(&move)
        return changeover + self.price_exchange(&move, limit - changeover)

    cdef double crossing_delta(self, const Exchange* move, double limit) noexcept nogil:
        """For a move that reaches the divider, or lies behind it."""
        cdef int first = move.first, end = self.n
        if first > end:
            return 0
        copy_order(self.trial + first, self.order + first, move.end - first)
        make(self.trial, move)
        cdef int new_end = first + running_count(self.jobs, self.trial + first, move.end - first)
        while min(end, new_end) > first and self.trial[new_end - 1] == self.order[end - 1]:
            end, new_end = end - 1, new_end - 1
        self.control.work += 2 * (move.end - first)
        return self.replacement_delta(first, end, self.trial + first, new_end - first, limit)

    cdef double splice_delta(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil:
        if self.jobs.arcs and not self.fits_between(first, end, jobs, count):
            return INFINITY
        return self.replacement_delta(first, end, jobs, count, limit)

    cdef double replacement_delta(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil:
        """`splice_delta`, if the precedences are known to hold."""
        cdef const int* old = self.order + first
        cdef int before = job_at(self, first - 1), after = job_at(self, end)
        cdef double untimed = (
            changeovers(self.jobs, before, jobs, count, after)
            - changeovers(self.jobs, before, old, end - first, after)
        )
        if self.jobs.has_optional:
            if count_required(self.jobs, jobs, count) < count_required(self.jobs, old, end - first):
                return INFINITY
            untimed += saved_by(self.jobs, old, end - first) - saved_by(self.jobs, jobs, count)
        return untimed + self.price_splice(first, end, jobs, count, limit - untimed)

    cdef double price_exchange(self, const Exchange* move, double limit) noexcept nogil:
        cdef int first = move.first, count = move.end - move.first
        copy_order(self.trial + first, self.order + first, count)
        make(self.trial, move)
        return self.price_splice(first, move.end, self.trial + first, count, limit)

    cdef int write_exchange(self, const Exchange* move) noexcept nogil:
        """The current sequence after a move, into `trial`. Returns its length."""
        copy_order(self.trial, self.order, self.n)
        make(self.trial, move)
        return self.n

    cdef double price_splice(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil:
        count = self.write_trial(first, end, jobs, count)
        return self.time(self.trial, count, NULL) - self.timing_cost

    cdef void bound_swaps(self, const Move* swaps, int count, double* bounds) noexcept nogil:
        cdef int index
        for index in range(count):
            bounds[index] = -INFINITY

    cdef void soften(self, double price) noexcept nogil:
        self.soft, self.overrun_price = True, price

    cdef void choose(self, Exchange* moves, int count, Exchange* best) noexcept nogil:
        cdef Exchange* move
        cdef int index
        for index in range(count):
            move = moves + index
            if running(self.control) and not self.breaks_precedence(move):
                move.delta = self.changeover_delta(move)
                move.delta += self.price_exchange(move, limit_for(best, move) - move.delta)
                keep_better(best, move)

    cdef int slide(self, Exchange* moves, int count, bint backwards, Exchange* best) noexcept nogil:
        self.choose(moves, count, best)
        return self.n

    cdef double price_open(self, const Exchange* move, int cut, double limit) noexcept nogil:
        return INFINITY

    cdef double delay_price(self, int position) noexcept nogil:
        return 0

    cdef double refresh(self, int first, int end) noexcept nogil:
        return self.time(self.order, self.n, NULL)

    cdef void changed(self, int first, int end) noexcept nogil:
        cdef int position, count = self.jobs.size if self.jobs.has_optional else self.n
        cdef bint broken = False
        self.note_positions(first, end)
        if self.jobs.arcs:
            for position in range(first, end):
                broken |= any_within(
                    self, successors(self.jobs, self.order[position]), 0, position
                ) or any_within(self, predecessors(self.jobs, self.order[position]), end, count)
        if end > self.n:
            position = self.position_of[self.jobs.n]
            broken |= count_required(self.jobs, self.order + position, end - position) > 0
        if broken:
            first, end = 0, count
            copy_order(self.order, self.respect_rules(self.order, end), end)
            self.note_positions(first, end)
        if end > self.n:  # the divider may have moved
            end = self.n = self.position_of[self.jobs.n]
            first = min(first, end) if self.jobs.regular else 0
        self.timing_cost = self.refresh(first, end)
        self.cost = self.timing_cost + untimed_cost(self.jobs, self.order, self.n)

    cdef void note_positions(self, int first, int end) noexcept nogil:
        cdef int position
        if self.position_of != NULL:
            for position in range(first, end):
                self.position_of[self.order[position]] = position

    cdef void load(self, const int* order) noexcept nogil:
        self.n = self.jobs.n
        if order != self.order:
            copy_order(self.order, order, self.jobs.size)
        self.changed(0, self.jobs.size)

    cdef void adopt(self, const int* order) noexcept nogil:
        cdef int first, end
        differing(order, self.order, self.jobs.size, &first, &end)
        if first < end:
            copy_order(self.order + first, order + first, end - first)
            self.changed(first, end)

    cdef void swap(self, int first, int second) noexcept nogil:
        interchange(self.order, first, second)
        self.changed(first, second + 1)

    cdef void exchange(self, const Exchange* move) noexcept nogil:
        make(self.order, move)
        self.changed(move.first, move.end)

    cdef void rotate(self, int first, int middle, int end) noexcept nogil:
        exchange_blocks(self.order, first, middle, end)
        self.changed(first, end)

    cdef void splice(self, int first, int end, const int* jobs, int count) noexcept nogil:
        cdef int job, rest = self.n - end
        for job in self.order[first:end if self.position_of != NULL else first]:
            self.position_of[job] = -1
        copy_order(self.trial, jobs, count)
        memmove(self.order + first + count, self.order + end, rest * sizeof(int))
        copy_order(self.order + first, self.trial, count)
        self.n = first + count + rest
        self.changed(first if self.jobs.regular and not self.jobs.has_delays else 0, self.n)

    def prepare(self):
        """Make room for pricing moves, which whole sequences can do without."""
        return self

    def repaired(self, order):
        """The sequence that a permutation stands for."""
        if self.repair == NULL or not len(order):
            return order
        cdef Ints given = ints_in(order)
        result = np.empty(given.count, np.intc)
        copy_order(
            ints_in(result).values, self.respect_rules(given.values, given.count), given.count
        )
        return result

    def cost_of(self, order):
        cdef Ints given = ints_in(order)
        return self.sequence_cost(given.values, given.count)

    def cost_unrepaired(self, order):
        """Infinite if the permutation would need a repair."""
        cdef Ints given = ints_in(order)
        cdef int first, end
        cdef const int* repair = self.respect_rules(given.values, given.count)
        differing(given.values, repair, given.count, &first, &end)
        if first < min(end, running_count(self.jobs, given.values, given.count) + 1):
            return INFINITY
        return self.sequence_cost(given.values, given.count)

    def completions(self, order):
        """The completion time at each position before the divider."""
        cdef Ints given = ints_in(order)
        cdef int count = running_count(self.jobs, given.values, given.count)
        completion = np.empty(count)
        self.time(given.values, count, doubles_in(completion).values)
        return completion

    def completions_by_job(self, order):
        """NaN for those that do not run."""
        by_position, by_job = self.completions(order), np.empty(self.jobs.n)
        cdef Doubles ends = doubles_in(by_position)
        cdef double* found = doubles_in(by_job).values
        cdef const int* jobs = ints_in(order).values
        cdef int index
        for index in range(self.jobs.n):
            found[index] = NAN
        for index in range(ends.count):
            found[jobs[index]] = ends.values[index]
        return by_job

    def setup_time(self, const int[::1] order):
        """Of all setups together."""
        return total_setup(self.jobs, &order[0], order.shape[0])

    def set_order(self, const int[::1] order):
        if self.jobs.has_optional:
            self.load(&order[0])
        else:
            self.splice(0, self.n, &order[0], order.shape[0])

    def swap_change(self, int first, int second, double limit=INFINITY):
        return self.swap_delta(first, second, limit)

    def rotation_change(self, int first, int middle, int end, double limit=INFINITY):
        return self.rotate_delta(first, middle, end, limit)

    def open_change(self, int first, int middle, int end, int cut, double limit=INFINITY):
        cdef Exchange move = Exchange(first, middle, middle, end, 0, 0)
        self.soften(self.overrun_price)
        self.changed(0, self.n)
        return self.price_open(&move, cut, limit)

    def insertion_change(self, int job, int position, double limit=INFINITY):
        return self.splice_delta(position, position, &job, 1, limit)

    def removal_change(self, int position, double limit=INFINITY):
        return self.splice_delta(position, position + 1, self.order, 0, limit)

    def apply_swap(self, int first, int second):
        self.swap(first, second)

    def apply_rotation(self, int first, int middle, int end):
        self.rotate(first, middle, end)

    def insert(self, int job, int position):
        self.splice(position, position, &job, 1)

    def remove(self, int position):
        self.splice(position, position + 1, self.order, 0)
