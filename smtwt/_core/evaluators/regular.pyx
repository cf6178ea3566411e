"""The evaluator for costs that never fall with time, so that every job starts as soon as it can.

A move cuts the sequence into segments and joins them in another order. Each segment shifts as a
whole until its first idle time, which absorbs some of a delay and all of an advance. Under weighted
tardiness a segment's cost is convex in its shift. So it is above three lines that prefix sums give
in constant time: zero, its present tangent, and the line on which all its jobs are late. Few moves
get past that bound, and only they are priced job by job.

An overrun is one more convex term. The forward time slack (Savelsbergh) tells when a delay starts
a new one. Where costs have steps or jobs wait for a shift, secants replace the tangents, and the
bound becomes an estimate that only a descent may use.
"""

cimport cython
from libc.math cimport INFINITY, ceil

from ..base.control cimport Control, running
from ..base.instance cimport Instance, next_fit, overrun_of, setup_time
from ..base.job_costs cimport job_cost, makespan_cost
from ..base.maths cimport positive
from .evaluator cimport Evaluator, Exchange, keep_better, limit_for

cdef double GAIN = 1.2  # times the secant: an estimate errs towards trying the move
cdef double LOSS = 0.5  # likewise, for a delay
cdef int SHORT = 3  # jobs: a segment that may go far, which no secant can follow


cdef enum Precision:
    BOUND
    BOUND_WITH_SLACK
    EXACT


cdef struct Sums:  # over the jobs before a position
    double cost, overrun  # the cost includes the overrun's
    double slope[2]  # for an advance, and for a delay
    double weight, excess  # the cost's excess over the line on which all are late


cdef struct Slot:  # a position, or at n the end
    const double* row  # the setups from the job before
    int column
    int next_idle  # the first later position whose job has to wait, or n
    double ready, start, release  # `ready` is when the job before is complete
    double idle  # in all, before this job starts
    Sums before


cdef struct Slack:  # by position
    double room  # before the job's deadline, plus all idle time so far. Infinite once it is missed
    int tighter, tightest  # the next position with less room, or n; and the least from here on


cdef struct Joint:  # where the segments that are joined so far end
    const double* row
    int job
    double clock
    double delta, overrun  # their change of cost, and if exact of overrun


cdef inline double shift_bound(const Slot* first, const Slot* end, double shift) noexcept nogil:
    cdef const Sums* low = &first.before
    cdef const Sums* high = &end.before
    return max(
        max(low.cost - high.cost, shift * (high.slope[shift > 0] - low.slope[shift > 0])),
        shift * (high.weight - low.weight) - (high.excess - low.excess),
    )


@cython.final
cdef class RegularEvaluator(Evaluator):
    cdef Slot* slots
    cdef Slack* slack
    cdef double* w  # by position
    cdef double* lateness
    cdef double* no_setups  # a row of zeros
    cdef Sums stale  # what the slot last filled held before
    cdef bint waits  # a job may have to
    cdef bint estimates  # the bound is only an estimate
    cdef double probe  # the width of a secant
    cdef double makespan_cost, makespan_slope

    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        self.waits = jobs.has_releases or jobs.has_non_preemptive
        self.estimates = jobs.has_pieces or jobs.has_non_preemptive or jobs.makespan.break_slope
        self.probe = max(1, ceil(jobs.total_duration / max(jobs.n, 1) + jobs.mean_setup))
        self.makespan_slope = (
            jobs.makespan.slope + jobs.makespan.break_slope * (jobs.clock_pace - 1)
        )

    def prepare(self):
        self.slots = <Slot*>self.reserve(self.n + 1, sizeof(Slot))
        self.w, self.lateness = self.doubles(self.n), self.doubles(self.n)
        self.no_setups = self.doubles(self.jobs.columns + 1)
        self.slots[0].row = (self.jobs.setup_from - 1)[0]
        if self.jobs.has_deadlines:
            self.slack = <Slack*>self.reserve(self.n + 1, sizeof(Slack))
        return self

    cdef double time(self, const int* order, int count, double* completion) noexcept nogil:
        if self.estimates or self.jobs.has_deadlines or completion != NULL:
            return self.time_early(order, count, completion)
        cdef double clock = 0, cost = 0
        cdef int position, job = -1
        for position in range(count):
            clock += setup_time(self.jobs, job, order[position])
            job = order[position]
            if self.waits:
                clock = max(clock, self.jobs.release[job])
            clock += self.jobs.p[job]
            cost += self.jobs.w[job] * positive(clock - self.jobs.d[job])
        self.control.work += 4 * count
        return cost + self.makespan_slope * clock

    cdef inline void add_job(
        self, Sums* sums, int position, int job, double end, bint simple
    ) noexcept nogil:
        cdef double w = self.jobs.w[job], lateness = end - self.jobs.d[job], overrun
        cdef double cost = w * positive(lateness)
        cdef double fall = min(w, cost), rise = fall  # late means a tick or more
        self.w[position], self.lateness[position] = w, lateness
        if not simple and self.jobs.has_pieces:
            cost = job_cost(self.jobs, job, end)
            if self.soft:
                fall = (cost - job_cost(self.jobs, job, end - self.probe)) * (GAIN / self.probe)
                rise = (job_cost(self.jobs, job, end + self.probe) - cost) * (LOSS / self.probe)
        overrun = 0 if simple else overrun_of(self.jobs, job, end)
        if overrun:
            cost += self.overrun_price * overrun
            fall += self.overrun_price
            rise += self.overrun_price
            sums.overrun += overrun
        sums.cost += cost
        sums.slope[0] += fall
        sums.slope[1] += rise
        sums.weight += w
        sums.excess += cost - w * lateness

    cdef inline int fill_slots(self, int first, int end, bint waits, bint simple) noexcept nogil:
        """Returns the position from which all times are as they were, or n."""
        cdef Slot* slot = self.slots + first
        cdef Sums sums = slot.before
        cdef const double* row = slot.row
        cdef double clock = slot.ready, idle = (slot - 1).idle if first else 0, start, p
        cdef int position, job
        for position in range(first, self.n):
            job = self.order[position]
            slot.column, p = self.jobs.column[job], self.jobs.p[job]
            start = clock = clock + (row[slot.column] if position != self.open_joint else 0)
            if waits:
                slot.release = self.jobs.release[job]
                start = max(clock, slot.release)
                if not simple:
                    start = next_fit(self.jobs, job, start + p) - p
                idle += start - clock
            if position >= end and start == slot.start:
                self.carry_over(position, &sums, idle)
                return position
            slot.start, slot.idle, clock = start, idle, start + p
            self.add_job(&sums, position, job, clock, simple)
            slot, row = slot + 1, self.jobs.setup_from[job]
            slot.row, slot.ready = row, clock
            self.stale, slot.before = slot.before, sums
        slot.column, slot.next_idle, slot.release = self.jobs.columns, self.n, 0
        slot.start, slot.idle = clock, idle
        return self.n

    cdef inline void carry_over(self, int first, const Sums* sums, double idle) noexcept nogil:
        """The jobs from `first` on keep their times, so their sums all change alike."""
        cdef Slot* slot = self.slots + first
        cdef double cost = sums.cost - self.stale.cost, overrun = sums.overrun - self.stale.overrun
        cdef double fall = sums.slope[0] - self.stale.slope[0]
        cdef double rise = sums.slope[1] - self.stale.slope[1]
        cdef double excess = sums.excess - self.stale.excess
        idle, slot.idle = idle - slot.idle, idle
        while slot < self.slots + self.n:
            slot += 1
            slot.idle += idle
            slot.before.cost += cost
            slot.before.overrun += overrun
            slot.before.slope[0] += fall
            slot.before.slope[1] += rise
            slot.before.excess += excess
        self.control.work += 2 * (self.n - first)

    cdef double refresh(self, int first, int end) noexcept nogil:
        cdef const Slot* last = self.slots + self.n
        if self.estimates or self.jobs.has_deadlines:
            end = self.fill_slots(first, end, self.waits, False)
        elif self.waits:  # constant arguments give each case a loop of its own
            end = self.fill_slots(first, end, True, True)
        else:
            end = self.fill_slots(first, end, False, True)
        self.control.work += 20 + (20 if self.jobs.has_pieces else 6) * (end - first)
        if self.waits:
            self.link_idle_times(first, end)
        if self.jobs.has_deadlines and self.soft:
            self.link_slack()
        self.makespan_cost = 0
        if self.n:
            self.makespan_cost = makespan_cost(self.jobs, self.order[self.n - 1], last.ready)
        return last.before.cost + self.makespan_cost + self.big_m_for(last.before.overrun)

    cdef inline double big_m_for(self, double overrun) noexcept nogil:
        return self.jobs.big_m if overrun and not self.soft else 0

    cdef void link_idle_times(self, int first, int end) noexcept nogil:
        """The idle times before the positions from `first` to `end` have changed."""
        cdef Slot* slots = self.slots
        cdef int position = end, next_idle = slots[end].next_idle
        while position:
            if slots[position].idle > slots[position - 1].idle:
                next_idle = position
            position -= 1
            if position < first and slots[position].next_idle == next_idle:
                break
            slots[position].next_idle = next_idle
        self.control.work += end - position

    cdef void link_slack(self) noexcept nogil:
        cdef Slack* slack = self.slack
        cdef double room
        cdef int position, later, n = self.n
        slack[n] = Slack(INFINITY, n, n)
        for position in range(n - 1, -1, -1):
            room = self.jobs.deadline[self.order[position]] - self.slots[position + 1].ready
            room = room + self.slots[position].idle if room >= 0 else INFINITY
            later = position + 1
            while later < n and slack[later].room >= room:
                later = slack[later].tighter
            slack[position] = Slack(room, later, slack[later].tightest if later < n else position)
        self.control.work += 5 * n

    cdef inline double new_overrun(self, int first, int end, double delay) noexcept nogil:
        """At least so much comes of delaying a segment, to jobs that now keep their deadlines."""
        cdef const Slack* slack = self.slack
        cdef int tightest = slack[first].tightest
        delay += self.slots[first].idle
        if delay <= slack[tightest].room or first == end:
            return 0
        if tightest >= end:
            tightest = first
            while slack[tightest].tighter < end:
                tightest = slack[tightest].tighter
        return max(delay - slack[tightest].room, 0)

    cdef inline void join(
        self, Joint* joint, int first, int end, Precision precision
    ) noexcept nogil:
        """Append the jobs at [first, end). Unless exact, the time and cost are lower bounds."""
        if precision == EXACT or (self.estimates and end - first <= SHORT):
            self.join_exactly(joint, first, end, INFINITY)
            return
        cdef const Slot* head = self.slots + first
        cdef const Slot* tail = self.slots + end
        cdef double shift = joint.clock + joint.row[head.column] - head.start
        if self.waits:
            shift = max(shift, head.release - head.start)
            if self.jobs.has_non_preemptive:
                shift = next_fit(self.jobs, self.order[first], head[1].ready + shift)
                shift -= head[1].ready
        if precision == BOUND_WITH_SLACK:
            joint.delta += self.overrun_price * self.new_overrun(first, end, shift)
        if self.waits and head.next_idle < end:
            joint.delta += shift_bound(head, self.slots + head.next_idle, shift)
            shift = positive(shift - (self.slots[end - 1].idle - head.idle))
            head = self.slots + head.next_idle
        joint.delta += shift_bound(head, tail, shift)
        joint.row, joint.clock = tail.row, tail.ready + shift

    cdef inline void append(self, Joint* joint, int job) noexcept nogil:
        """A job, with its whole cost."""
        cdef double start = joint.clock + joint.row[self.jobs.column[job]]
        joint.clock = max(start, self.jobs.release[job]) + self.jobs.p[job]
        joint.clock = next_fit(self.jobs, job, joint.clock)
        cdef double overrun = overrun_of(self.jobs, job, joint.clock)
        joint.delta += job_cost(self.jobs, job, joint.clock) + self.overrun_price * overrun
        joint.overrun += overrun
        joint.row, joint.job = self.jobs.setup_from[job], job

    cdef inline void drop(self, Joint* joint, int first, int end) noexcept nogil:
        """Take off what these jobs cost at present."""
        joint.delta -= self.slots[end].before.cost - self.slots[first].before.cost
        joint.overrun -= self.slots[end].before.overrun - self.slots[first].before.overrun

    cdef void join_exactly(self, Joint* joint, int first, int end, double limit) noexcept nogil:
        """A delay is followed only until its cost has passed the limit."""
        cdef const Slot* slots = self.slots
        cdef double shift = joint.clock + joint.row[slots[first].column] - slots[first].start
        cdef double cost = 0
        cdef int position = first
        if first == end:
            return
        if self.estimates or self.jobs.has_deadlines:
            limit -= slots[first].before.cost
            while position < end:
                self.append(joint, self.order[position])
                position += 1
                shift = joint.clock - slots[position].ready
                if shift == 0 or (shift > 0 and joint.delta - slots[position].before.cost > limit):
                    break
            self.control.work += (12 if self.jobs.breaks else 4) * (position - first)
        elif self.waits:
            while position < end:
                if position > first:
                    shift -= slots[position].idle - slots[position - 1].idle
                shift = max(shift, slots[position].release - slots[position].start)
                if shift == 0:
                    break
                cost += self.w[position] * positive(self.lateness[position] + shift)
                position += 1
        elif shift != 0:
            while position < end:
                cost += self.w[position] * positive(self.lateness[position] + shift)
                position += 1
        self.control.work += 10 + (2 + 2 * self.waits) * (position - first)
        joint.delta += cost
        self.drop(joint, first, position)
        joint.row, joint.job = slots[end].row, self.order[end - 1]
        joint.clock = slots[end].ready + (shift if position == end else 0)

    cdef inline Joint joint_at(self, int position) noexcept nogil:
        return Joint(self.slots[position].row, -1, self.slots[position].ready, 0, 0)

    cdef inline double finish(self, Joint* joint, int first, double limit) noexcept nogil:
        """Join the jobs from `first` on, and return the change of timing cost."""
        cdef double overrun = self.slots[self.n].before.overrun
        self.join_exactly(joint, first, self.n, limit + self.big_m_for(overrun))
        if joint.job >= 0:
            joint.delta += makespan_cost(self.jobs, joint.job, joint.clock)
        return (
            joint.delta - self.makespan_cost
            + self.big_m_for(overrun + joint.overrun) - self.big_m_for(overrun)
        )

    cdef inline double exchanged(
        self, const Exchange* move, bint apart, Precision precision, double limit
    ) noexcept nogil:
        cdef int first = move.first, end = move.end
        cdef Joint joint = self.joint_at(first)
        self.join(&joint, move.second, end, precision)
        if apart:
            self.join(&joint, move.middle, move.second, precision)
        self.join(&joint, first, move.middle, precision)
        if precision == EXACT:
            return self.finish(&joint, end, limit)
        self.join(&joint, end, self.n, precision)
        return joint.delta + self.makespan_slope * (joint.clock - self.slots[self.n].ready)

    cdef double price_exchange(self, const Exchange* move, double limit) noexcept nogil:
        cdef double bound = -INFINITY
        cdef bint apart = move.middle < move.second
        self.control.work += 25
        if not self.estimates:
            bound = self.exchanged(move, apart, BOUND, limit)
        else:  # at best, nothing from there on costs anything
            bound = self.slots[move.first].before.cost - self.slots[self.n].before.cost
            bound -= self.makespan_cost
        bound -= self.big_m_for(self.slots[self.n].before.overrun)
        return bound if bound > limit else self.exchanged(move, apart, EXACT, limit)

    cdef double price_open(self, const Exchange* move, int cut, double limit) noexcept nogil:
        cdef const double* row = self.slots[cut].row if cut >= 0 else NULL
        if cut >= 0:
            self.slots[cut].row = self.no_setups
        cdef double delta = self.exchanged(move, False, BOUND, limit)
        if delta > limit or self.delay_exceeds(move, limit - delta) or self.breaks_precedence(move):
            delta = INFINITY
        else:
            delta = self.exchanged(move, False, EXACT, limit)
        if cut >= 0:
            self.slots[cut].row = row
        self.control.work += 25
        return delta

    cdef inline bint delay_exceeds(self, const Exchange* move, double room) noexcept nogil:
        """Whether the first block's delay costs more than `room` beyond its bound."""
        cdef Joint joint = self.joint_at(move.first)
        self.join(&joint, move.second, move.end, BOUND)
        cdef const Slot* head = self.slots + move.first
        cdef double shift = joint.clock + joint.row[head.column] - head.start
        cdef int position, end = min(move.middle, head.next_idle) if self.waits else move.middle
        if shift <= 0:
            return False
        room += shift_bound(head, self.slots + end, shift)
        room -= shift * (self.slots[end].before.slope[1] - head.before.slope[1])  # the late jobs
        if self.slack != NULL:
            room -= self.overrun_price * self.new_overrun(move.first, move.middle, shift)
        position = move.first
        while position < end and room >= 0:
            if self.lateness[position] <= 0:
                room -= self.w[position] * positive(self.lateness[position] + shift)
            position += 1
        self.control.work += 10 + 2 * (position - move.first)
        return room < 0

    cdef double delay_price(self, int position) noexcept nogil:
        return (
            self.slots[self.n].before.slope[1] - self.slots[position].before.slope[1]
            + self.makespan_slope
        )

    cdef double price_splice(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil:
        cdef Joint joint = self.joint_at(first)
        cdef int index
        joint.job = self.order[first - 1] if first else -1
        for index in range(count):
            self.append(&joint, jobs[index])
        self.drop(&joint, first, end)
        return self.finish(&joint, end, limit)

    cdef inline void choose_among(
        self, Exchange* moves, int count, bint apart, Exchange* best
    ) noexcept nogil:
        cdef Exchange* move
        cdef double limit, changeover = 0
        cdef int index
        for index in range(count):
            move = moves + index
            if self.jobs.has_changeover_costs:
                changeover = self.changeover_delta(move)
            limit = limit_for(best, move) - changeover
            if self.exchanged(move, apart, BOUND, limit) > limit or self.breaks_precedence(move):
                continue
            if self.slack != NULL and self.exchanged(move, apart, BOUND_WITH_SLACK, limit) > limit:
                continue
            if not running(self.control):
                return
            move.delta = changeover + self.exchanged(move, apart, EXACT, limit)
            keep_better(best, move)

    cdef void choose(self, Exchange* moves, int count, Exchange* best) noexcept nogil:
        """Each branch gets a loop of its own from the compiler."""
        self.control.work += 20 * count
        if count and moves.middle < moves.second:
            self.choose_among(moves, count, True, best)
        else:
            self.choose_among(moves, count, False, best)
