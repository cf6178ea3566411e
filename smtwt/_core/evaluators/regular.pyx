"""The evaluator for costs that never fall with time, so that every job starts as soon as it can.

A move cuts the sequence into segments and joins them in another order. Each segment shifts as a
whole until its first idle time, which absorbs some of a delay and all of an advance. Under weighted
tardiness a segment's cost is convex in its shift. So it is above three lines that prefix sums give
in constant time: zero, its present tangent, and the line on which all its jobs are late. Few moves
get past that bound, and only they are priced job by job.

An overrun is one more convex term. The forward time slack (Savelsbergh) tells when a delay starts
a new one. Where costs have steps or jobs wait for a shift, secants replace the tangents, and the
bound becomes an estimate that only a descent may use.

Delays and the largest tardiness tie distant jobs together, so a move that gets past the bound is
timed as a whole sequence. For the bound, a delay is a release date as things stand, and the job
that is most tardy at present stands for all.
"""

cimport cython
from libc.math cimport INFINITY, ceil

from ..base.control cimport Control, running
from ..base.instance cimport (
    Instance, Neighbours, delayed_start, linked_to, next_fit, overrun_of, rejection_of,
    setup_time,
)
from ..base.job_costs cimport cap_of, job_cost, makespan_cost, tardiness_of
from ..base.maths cimport positive, seldom
from .evaluator cimport Evaluator, Exchange, keep_better, limit_for
from .segments cimport (
    Joint, Slack, Slot, Sums, link_idle_times, link_slack, new_overrun, shift_bound
)

cdef double GAIN = 1.2  # times the secant: an estimate errs towards trying the move
cdef double LOSS = 0.5  # likewise, for a delay
cdef int SHORT = 3  # jobs: a segment that may go far, which no secant can follow


cdef enum Precision:
    BOUND
    BOUND_WITH_SLACK
    BOUND_WITH_WORST
    EXACT


@cython.final
cdef class RegularEvaluator(Evaluator):
    cdef Slot* slots
    cdef Slack* slack
    cdef double* w  # by position
    cdef double* lateness
    cdef double* no_setups  # a row of zeros
    cdef double* present_end  # by job, with delays
    # For the largest tardiness: by position, each job's and the largest before it.
    cdef double* tardiness
    cdef double* worst_before
    cdef int critical  # the position of the largest, or -1
    cdef Sums stale  # what the slot last filled held before
    cdef bint waits  # a job may have to
    cdef bint simple  # the costs are weighted tardiness, and the rules at most precedences
    cdef bint estimates  # the bound is only an estimate
    cdef double probe  # the width of a secant
    cdef double makespan_cost, makespan_slope

    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        self.waits = jobs.has_releases or jobs.has_non_preemptive or jobs.has_delays
        self.estimates = jobs.has_pieces or jobs.has_non_preemptive or jobs.makespan.break_slope
        self.estimates |= jobs.has_delays
        self.simple = not (
            self.estimates or jobs.has_deadlines or jobs.has_setup_releases or jobs.coupled
        )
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
        if self.jobs.has_delays:
            self.present_end = self.doubles(self.n)
        if self.jobs.max_tardiness_rate:
            self.tardiness, self.worst_before = self.doubles(self.n), self.doubles(self.n + 1)
        return self

    cdef double time(self, const int* order, int count, double* completion) noexcept nogil:
        if not self.simple or completion != NULL:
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
        if not simple and self.jobs.has_pieces:
            if cap_of(self.jobs, job) < rejection_of(self.jobs, job):  # it leaves the line
                w = 0
            cost = job_cost(self.jobs, job, end)
            if self.soft:
                fall = (cost - job_cost(self.jobs, job, end - self.probe)) * (GAIN / self.probe)
                rise = (job_cost(self.jobs, job, end + self.probe) - cost) * (LOSS / self.probe)
        self.w[position], self.lateness[position] = w, lateness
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

    cdef inline double release_at(self, const Slot* slot, int job) noexcept nogil:
        """With the setup that it has at this position, and the delays as things stand."""
        cdef double release = self.jobs.release[job]
        if self.jobs.has_setup_releases:
            release = max(release, self.jobs.setup_release[job] + self.setup_into(slot))
        if self.jobs.has_delays:
            release = max(release, delayed_start(self.jobs, job, self.present_end))
        return release

    cdef inline double setup_into(self, const Slot* slot) noexcept nogil:
        return 0 if slot - self.slots == self.open_joint else slot.row[slot.column]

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
                slot.release = self.jobs.release[job] if simple else self.release_at(slot, job)
                start = max(clock, slot.release)
                if not simple:
                    start = next_fit(self.jobs, job, start + p) - p
                idle += start - clock
            if position >= end and start == slot.start:
                self.carry_over(position, &sums, idle)
                return position
            slot.start, slot.idle, clock = start, idle, start + p
            self.add_job(&sums, position, job, clock, simple)
            if not simple and self.jobs.has_delays:
                self.present_end[job] = clock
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
        cdef int job
        if self.jobs.has_delays:
            end = self.n
        if self.jobs.has_delays and first == 0:  # the jobs may be others
            for job in range(self.jobs.n):
                self.present_end[job] = -1
        if not self.simple:
            end = self.fill_slots(first, end, self.waits, False)
        elif self.waits:  # constant arguments give each case a loop of its own
            end = self.fill_slots(first, end, True, True)
        else:
            end = self.fill_slots(first, end, False, True)
        self.control.work += 20 + (20 if self.jobs.has_pieces else 6) * (end - first)
        if self.waits:
            self.control.work += link_idle_times(self.slots, first, end)
        if self.jobs.has_deadlines and self.soft:
            link_slack(self.slack, self.slots, self.order, self.n, self.jobs.deadline)
            self.control.work += 5 * self.n
        self.makespan_cost = 0
        if self.n:
            self.makespan_cost = makespan_cost(self.jobs, self.order[self.n - 1], last.ready)
        cdef double cost = last.before.cost + self.makespan_cost
        if self.jobs.max_tardiness_rate:
            cost += self.jobs.max_tardiness_rate * self.find_worst()
        return cost + self.big_m_for(last.before.overrun)

    cdef double find_worst(self) noexcept nogil:
        cdef double worst = 0, own
        cdef int position
        self.critical = -1
        for position in range(self.n):
            own = tardiness_of(self.jobs, self.order[position], self.slots[position + 1].ready)
            if own > worst:
                worst, self.critical = own, position
            self.tardiness[position], self.worst_before[position + 1] = own, worst
        self.control.work += 4 * self.n
        return worst

    cdef inline double big_m_for(self, double overrun) noexcept nogil:
        return self.jobs.big_m if overrun and not self.soft else 0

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
            if seldom(self.jobs.has_setup_releases):
                shift += positive(self.jobs.setup_release[self.order[first]] - joint.clock)
                shift = max(shift, self.jobs.release[self.order[first]] - head.start)
            else:
                shift = max(shift, head.release - head.start)
            if self.jobs.has_non_preemptive:
                shift = next_fit(self.jobs, self.order[first], head[1].ready + shift)
                shift -= head[1].ready
        if precision == BOUND_WITH_SLACK:
            joint.delta += self.overrun_price * new_overrun(self.slack, head, first, end, shift)
        if precision == BOUND_WITH_WORST:
            joint.worst = max(joint.worst, self.shifted_tardiness(first, end - 1, shift))
            if first <= self.critical < end:
                joint.worst = max(joint.worst, self.shifted_tardiness(first, self.critical, shift))
        if self.waits and head.next_idle < end:
            joint.delta += shift_bound(head, self.slots + head.next_idle, shift)
            shift = positive(shift - (self.slots[end - 1].idle - head.idle))
            head = self.slots + head.next_idle
        joint.delta += shift_bound(head, tail, shift)
        joint.row, joint.clock = tail.row, tail.ready + shift

    cdef inline double shifted_tardiness(
        self, int first, int position, double shift
    ) noexcept nogil:
        """A bound on the tardiness at a position, if the job at `first` shifts."""
        cdef double idle = self.slots[position].idle - self.slots[first].idle
        if shift < 0 and not idle and self.jobs.late_by_clock:  # it may pass any break
            return 0
        return self.tardiness[position] + (positive(shift - idle) if idle else shift)

    cdef inline void append(self, Joint* joint, int job) noexcept nogil:
        """A job, with its whole cost."""
        if seldom(self.jobs.has_setup_releases):
            joint.clock = max(joint.clock, self.jobs.setup_release[job])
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
        if not self.simple:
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
        return Joint(self.slots[position].row, -1, self.slots[position].ready, 0, 0, 0)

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
        return self.finish_bound(&joint, first, end, precision)

    cdef inline double finish_bound(
        self, Joint* joint, int first, int end, Precision precision
    ) noexcept nogil:
        """Join the jobs from `end` on. Those before `first` have kept their places."""
        if end < self.n:
            self.join(joint, end, self.n, precision)
        cdef double delta = joint.delta
        if precision == BOUND_WITH_WORST:
            delta += self.jobs.max_tardiness_rate * (
                max(joint.worst, self.worst_before[first]) - self.worst_before[self.n]
            )
        return delta + self.makespan_slope * (joint.clock - self.slots[self.n].ready)

    cdef inline double least_delta(self, int first) noexcept nogil:
        """At best, nothing from there on costs anything."""
        cdef double kept = self.slots[first].before.cost
        if self.jobs.max_tardiness_rate:
            kept += self.jobs.max_tardiness_rate * self.worst_before[first]
        return kept - self.timing_cost

    cdef bint has_delayed(self, const int* jobs, int count) noexcept nogil:
        """Whether these are a few jobs, of which one has a delay before it or after it."""
        cdef Neighbours linked
        cdef int index, side, arc
        if not self.jobs.has_delays or count > SHORT:
            return False
        for index in range(count):
            for side in range(2):
                linked = linked_to(self.jobs, side * (self.jobs.n + 1) + jobs[index])
                for arc in range(linked.count):
                    if linked.delays[arc]:
                        return True
        return False

    cdef double retimed(self, int count) noexcept nogil:
        """The change of timing cost, if the trial sequence were timed as a whole."""
        cdef double overrun
        cdef double cost = self.early_cost(self.trial, count, NULL, &overrun)
        return cost + self.overrun_price * overrun + self.big_m_for(overrun) - self.timing_cost

    cdef double price_exchange(self, const Exchange* move, double limit) noexcept nogil:
        cdef double bound
        cdef bint apart = move.middle < move.second
        self.control.work += 25
        if (self.estimates and not self.soft) or (
            self.has_delayed(self.order + move.first, move.middle - move.first)
            or self.has_delayed(self.order + move.second, move.end - move.second)
        ):
            bound = self.least_delta(move.first)
        else:
            if self.jobs.max_tardiness_rate:
                bound = self.exchanged(move, apart, BOUND_WITH_WORST, limit)
            else:
                bound = self.exchanged(move, apart, BOUND, limit)
            bound -= self.big_m_for(self.slots[self.n].before.overrun)
        if bound > limit:
            return bound
        if self.jobs.coupled:
            return self.retimed(self.write_exchange(move))
        return self.exchanged(move, apart, EXACT, limit)

    cdef double price_open(self, const Exchange* move, int cut, double limit) noexcept nogil:
        if self.jobs.coupled and cut < 0:  # for the other steps an estimate will do
            return INFINITY if self.breaks_precedence(move) else self.price_exchange(move, limit)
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
            room -= self.overrun_price * new_overrun(
                self.slack, head, move.first, move.middle, shift
            )
        position = move.first
        while position < end and room >= 0:
            if self.lateness[position] <= 0:
                room -= self.w[position] * positive(self.lateness[position] + shift)
            position += 1
        self.control.work += 10 + 2 * (position - move.first)
        return room < 0

    cdef double delay_price(self, int position) noexcept nogil:
        cdef int end = self.slots[position].next_idle if self.waits else self.n
        cdef double price = self.slots[end].before.slope[1] - self.slots[position].before.slope[1]
        price += self.jobs.max_tardiness_rate * (position <= self.critical < end)
        return price + self.makespan_slope * (end == self.n)

    cdef double price_splice(
        self, int first, int end, const int* jobs, int count, double limit
    ) noexcept nogil:
        cdef Joint joint = self.joint_at(first)
        cdef int index
        joint.job = self.order[first - 1] if first else -1
        for index in range(count):
            self.append(&joint, jobs[index])
        self.drop(&joint, first, end)
        self.control.work += 20 + 5 * count
        cdef Joint bounded = joint
        cdef double bound
        if (self.estimates and not self.soft) or self.has_delayed(self.order + first, end - first):
            bound = self.least_delta(first)
        else:
            if self.jobs.max_tardiness_rate:
                bound = self.finish_bound(&bounded, first, end, BOUND_WITH_WORST)
            elif self.slack != NULL and self.soft:
                bound = self.finish_bound(&bounded, first, end, BOUND_WITH_SLACK)
            else:
                bound = self.finish_bound(&bounded, first, end, BOUND)
            bound -= self.big_m_for(self.slots[self.n].before.overrun)
        if bound > limit:
            return bound
        if self.jobs.coupled:
            return self.retimed(self.write_trial(first, end, jobs, count))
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
        if self.jobs.coupled:
            Evaluator.choose(self, moves, count, best)
        elif count and moves.middle < moves.second:
            self.choose_among(moves, count, True, best)
        else:
            self.choose_among(moves, count, False, best)
