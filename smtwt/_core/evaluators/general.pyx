"""The evaluator for job costs of any shape, such as earliness with shifts or with a penalty.

It times a sequence by dynamic programming over piecewise-linear functions (envelopes.pxd). A long
sequence with much slack has too many points for that. It is then timed within a corridor around
its best timing under the jobs' Vs, which may cost a little more than the best.

A descent prices its moves within such a corridor too, around the present timing. So every gain
that it sees is real.
"""

cimport cython
from libc.math cimport INFINITY, ceil

from ..base.control cimport Control
from ..base.instance cimport Instance, deadline_of, last_fit, latest_end, setup_time
from ..base.job_costs cimport makespan_cost, rises_from
from .convex cimport ConvexEvaluator
from .envelopes cimport (
    Function, Point, Step, add_job, best_time, copy_around, least_sum, level_from
)
from .waiting cimport WaitingEvaluator

# An exact timing may take so many points, and KEPT for each job. A long sequence gets the fewest,
# since it is the likeliest to spend them in vain.
cdef double FEWEST_POINTS = 3e5  # 5 MB
cdef double MOST_POINTS = 1e6
cdef double POINTS_TIMES_JOBS = 3e8  # in between
cdef int KEPT = 32  # points of a function in a corridor
cdef int ROOM = 256  # points of such a function before it is cut down
cdef double WIDTH = 3  # mean durations with their setups: the corridor's margin on either side
cdef int PASSES = 3  # of the corridor, each around the timing that the last one found
cdef int LONG = 20_000  # jobs, above which one pass must do, so that a run can stop in time


@cython.final
cdef class GeneralEvaluator(WaitingEvaluator):
    cdef ConvexEvaluator relaxed
    cdef double width

    # For whole sequences. The first `known` functions are exact, and are those of `timed`.
    cdef Function* functions
    cdef Point* points
    cdef int allowance  # of points, beyond KEPT for each job
    cdef int* timed
    cdef int known
    cdef double* centres  # by position
    cdef double* earliest

    # For a descent.
    cdef Function* heads  # heads[k] has the jobs before position k
    cdef Function* tails  # tails[k] has those from position k on
    cdef double* ends  # the present timing
    cdef Function growing, placed, held, spare
    cdef int growing_job  # the last one added, or -1
    cdef int last  # the last position, after the move that is being priced

    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        self.relaxed = ConvexEvaluator(jobs, control)
        self.width = ceil(WIDTH * (jobs.total_duration / max(jobs.n, 1) + jobs.mean_setup))
        self.allowance = <int>min(max(POINTS_TIMES_JOBS / (jobs.n + 1), FEWEST_POINTS), MOST_POINTS)
        self.allowance = <int>min(self.allowance, (jobs.n + 1) * (jobs.horizon + ROOM))
        cdef Py_ssize_t budget = self.allowance + KEPT * <Py_ssize_t>jobs.n
        self.points = <Point*>self.reserve_raw(budget + ROOM, sizeof(Point))
        self.functions = <Function*>self.reserve(jobs.n + 1, sizeof(Function))
        self.points[0], self.functions[0] = Point(0, 0), Function(self.points, 1)
        self.spare.points = self.points + budget
        self.timed, self.centres = self.ints(jobs.n), self.doubles(2 * <size_t>jobs.n)
        self.earliest = self.centres + jobs.n

    def prepare(self):
        cdef Py_ssize_t count = 2 * (self.n + 1), index
        cdef Point* points = <Point*>self.reserve_raw((count + 3) * KEPT, sizeof(Point))
        self.heads = <Function*>self.reserve(count, sizeof(Function))
        self.tails, self.ends = self.heads + self.n + 1, self.doubles(self.n)
        for index in range(count):
            self.heads[index] = Function(points + index * KEPT, 1)
        self.heads[0].points[0] = Point(0, 0)
        self.growing.points = points + count * KEPT
        self.placed.points = self.growing.points + KEPT
        self.held.points = self.placed.points + KEPT
        return self

    cdef inline double gap(self, int before, int job) noexcept nogil:
        return setup_time(self.jobs, before, job) + self.jobs.p[job]

    cdef double time(self, const int* order, int count, double* completion) noexcept nogil:
        cdef double cost = self.time_early(order, count, self.earliest)
        cdef int position
        if cost >= self.jobs.big_m or count == 0:
            return self.time_early(order, count, completion)
        if self.run_exactly(order, count):
            return self.trace(self.functions, order, count, completion)
        self.approximated, self.known = True, 0
        cost = self.time_in_corridor(order, count)
        if completion != NULL:
            for position in range(count):
                completion[position] = self.centres[position]
        return cost

    cdef bint run_exactly(self, const int* order, int count) noexcept nogil:
        """False if the functions outgrow the budget. Those of a known prefix are kept."""
        cdef int position = 0, job
        cdef Function* function
        cdef Py_ssize_t room
        cdef Step step
        while position < min(self.known, count - 1) and self.timed[position] == order[position]:
            position += 1
        self.known = count - 1  # the last function includes the makespan
        for position in range(position, count):
            job = self.timed[position] = order[position]
            function = self.functions + position
            function[1].points = function.points + function.count
            step = Step(
                job, self.gap(order[position - 1] if position else -1, job), 0, INFINITY, INFINITY,
                position == count - 1,
            )
            room = self.allowance + KEPT * <Py_ssize_t>position - (function[1].points - self.points)
            if not add_job(
                function[0], self.jobs, step, False, function + 1, <int>min(room, self.allowance)
            ):
                return False
            self.control.work += 20 + 15 * function[1].count
        return True

    cdef double trace(
        self, const Function* functions, const int* order, int count, double* completion
    ) noexcept nogil:
        """The least cost of the last function, and the completions that give it."""
        cdef double limit = INFINITY
        cdef int position
        if completion != NULL:
            for position in range(count - 1, -1, -1):
                limit = completion[position] = best_time(functions[position + 1], limit)
                limit -= self.gap(order[position - 1] if position else -1, order[position])
        return functions[count].points[functions[count].count - 1].cost

    cdef double time_in_corridor(self, const int* order, int count) noexcept nogil:
        """Leaves its timing in `centres`, which is feasible throughout."""
        cdef double* centres = self.centres
        cdef double cost = INFINITY, before, latest
        cdef int position, job, _pass
        cdef Step step
        self.relaxed.sweep(order, count, self.relaxed.steep, centres)
        for position in range(count - 1, -1, -1):
            job = order[position]
            latest = deadline_of(self.jobs, job)
            if position + 1 < count:
                latest = latest_end(self.jobs, job, order[position + 1], centres[position + 1])
            latest = last_fit(self.jobs, job, min(centres[position], latest))
            centres[position] = max(latest, self.earliest[position])
        for _pass in range(PASSES if count <= LONG else 1):
            for position in range(count):
                job = order[position]
                step = Step(
                    job, self.gap(order[position - 1] if position else -1, job),
                    centres[position] - self.width, centres[position] + self.width, INFINITY,
                    position == count - 1,
                )
                if not add_job(self.functions[position], self.jobs, step, False, &self.spare, ROOM):
                    step.low = centres[position]
                    add_job(self.functions[position], self.jobs, step, False, &self.spare, ROOM)
                self.functions[position + 1].points = (
                    self.functions[position].points + self.functions[position].count
                )
                copy_around(self.functions + position + 1, self.spare, centres[position], KEPT)
                self.control.work += 20 + 15 * self.spare.count
            before, cost = cost, self.trace(self.functions, order, count, centres)
            if cost == before:
                break
        return cost

    cdef inline Function after_release(self, Function tail, int job, double gap) noexcept nogil:
        """A backward function, if the setup for its first job must wait for a release."""
        if job < 0 or not self.jobs.has_setup_releases:
            return tail
        copy_around(&self.held, tail, 0, KEPT)
        level_from(&self.held, -self.jobs.setup_release[job] - gap)
        return self.held

    cdef inline void extend(
        self, Function* result, Function given, int before, int job, int position, bint backwards
    ) noexcept nogil:
        """One job more, within the corridor of its position. `result` may be `given`."""
        cdef bint closes = position == self.last
        position = max(0, min(position, self.n - 1))
        cdef double low = self.ends[position - 1] - self.width if position else 0
        cdef double high = self.jobs.horizon
        if position + 1 < self.n and not closes:
            high = self.ends[position + 1] + self.width
        cdef Step step = Step(job, 0, low, high, self.overrun_price, closes)
        if not backwards:
            step.gap = self.gap(before, job)
        else:
            step.gap = self.gap(job, before) if before >= 0 else 0
            step.low, step.high = -high, -low
            given = self.after_release(given, before, step.gap)
            if closes:  # there is no use in waiting for long
                step.low = -max(self.ends[position], min(rises_from(self.jobs, job), high))
                step.low -= 2 * self.width
        self.spare.count = 0
        if given.count:
            add_job(given, self.jobs, step, backwards, &self.spare, ROOM)
        copy_around(
            result, self.spare, -self.ends[position] if backwards else self.ends[position], KEPT
        )
        self.control.work += 30 + 15 * max(given.count, self.spare.count)

    cdef double refresh(self, int first, int end) noexcept nogil:
        if not self.soft:
            return self.time(self.order, self.n, NULL)
        cdef int position, before
        self.last = self.n - 1
        if end - first == self.n:
            self.time(self.order, self.n, self.ends)
            self.tails[self.n].points[0], self.tails[self.n].count = Point(-INFINITY, 0), 1
        for position in range(first, self.n):
            before = self.order[position - 1] if position else -1
            self.extend(
                self.heads + position + 1, self.heads[position], before, self.order[position],
                position, False,
            )
        cdef double cost = self.trace(self.heads, self.order, self.n, self.centres)
        for position in range(self.n):
            if self.ends[position] != self.centres[position]:
                self.ends[position], end = self.centres[position], max(end, position + 1)
        for position in range(end - 1, -1, -1):
            before = self.order[position + 1] if position + 1 < self.n else -1
            self.extend(
                self.tails + position, self.tails[position + 1], before, self.order[position],
                position, True,
            )
        return cost

    cdef void begin(self, int position, bint backwards) noexcept nogil:
        cdef int last = position if backwards else position - 1
        copy_around(&self.growing, (self.tails if backwards else self.heads)[position], 0, KEPT)
        self.growing_job = self.order[last] if 0 <= last < self.n else -1

    cdef inline int extend_over(
        self, Function* result, const int* jobs, int count, int position, bint backwards
    ) noexcept nogil:
        """Add some jobs to the growing function. Returns the last of them."""
        cdef int index, step, before = self.growing_job
        for step in range(count):
            index = count - 1 - step if backwards else step
            self.extend(
                result, result[0] if step else self.growing, before, jobs[index], position + index,
                backwards,
            )
            before = jobs[index]
        return before

    cdef void grow(self, const int* jobs, int count, int position, bint backwards) noexcept nogil:
        self.growing_job = self.extend_over(&self.growing, jobs, count, position, backwards)

    cdef double meet(
        self, const int* jobs, int count, int position, int place, bint backwards
    ) noexcept nogil:
        cdef int job = self.extend_over(&self.placed, jobs, count, position, backwards)
        cdef Function head = self.placed if count else self.growing, tail
        cdef double gap
        if backwards:
            gap = self.gap(self.order[place - 1] if place else -1, job)
            head, tail = self.heads[place], self.after_release(head, job, gap)
        elif place < self.n:
            gap = self.gap(job, self.order[place])
            tail = self.after_release(self.tails[place], self.order[place], gap)
        else:
            return head.points[head.count - 1].cost
        return min(least_sum(head, tail, gap), least_sum(tail, head, gap))

    cdef double price_splice(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil:
        if not self.soft:
            return WaitingEvaluator.price_splice(self, first, end, jobs, count, limit)
        if count == 0 and end == self.n and first:  # the job before now pays for the makespan
            first, jobs, count = first - 1, self.order + first - 1, 1
        self.begin(first, False)
        self.last = first + count - 1 if end == self.n else -1
        cdef double cost = self.meet(jobs, count, first, end, False)
        if first == self.n and first:  # and here it no longer does
            cost -= makespan_cost(self.jobs, self.order[first - 1], self.ends[first - 1])
        self.last = self.n - 1
        return cost - self.timing_cost
