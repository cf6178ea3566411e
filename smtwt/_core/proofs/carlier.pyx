"""Carlier's branch and bound for the largest tardiness alone, with release dates and delays.

A job's head is its earliest start, and its tail is minus its due date. Schrage's rule gives each
node a schedule, and Jackson's preemptive rule a bound. On the schedule's critical path, some job c
with a short tail holds up a set J of urgent ones. In any better schedule c runs before all of J,
which lengthens its tail, or after all, which raises its head.

A delay can hold up J instead. The node then branches on the order of two neighbours on the critical
path, as Balas, Lenstra and Vazacopoulos do.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdlib cimport free, realloc

from ..base.control cimport Control, offer, spend
from ..base.instance cimport Instance, Neighbours, predecessors, successors, window_start
from ..base.memory cimport Owner
from ..base.sorting cimport Heap

cdef int MOST_ITEMS = 4_000_000  # on the trail or the stack, which then take some 300 MB


cdef struct Change:  # to a node: a value that grows, or else a new precedence
    double* target
    double value  # on the trail: the old one
    int before, after
    int following  # on the trail: the next added precedence with the same `before`, or -1


cdef struct Branch:
    Change change
    double bound
    int depth  # the length of the trail at its parent


cdef struct Stack:
    void* items
    int count, capacity


cdef bint make_room(Stack* stack, int more, size_t size) noexcept nogil:
    cdef void* items
    if stack.count + more > stack.capacity:
        if stack.count > MOST_ITEMS:
            return False
        items = realloc(stack.items, 2 * <size_t>(stack.count + more) * size)
        if items == NULL:
            return False
        stack.items, stack.capacity = items, 2 * (stack.count + more)
    return True


cdef inline double delay_of(Neighbours linked, int index) noexcept nogil:
    return 0 if linked.delays == NULL else linked.delays[index]


def applies(Instance jobs not None):
    """Whether the largest tardiness is the only cost, and precedences the only rules."""
    cdef int job
    if not jobs.max_tardiness_rate or jobs.has_pieces or jobs.has_optional or jobs.breaks:
        return False
    for job in range(jobs.n):
        if jobs.w[job]:
            return False
    return not (
        jobs.has_setups or jobs.has_changeover_costs or jobs.has_makespan_cost or jobs.has_deadlines
    )


@cython.final
cdef class CarlierProof(Owner):
    cdef Instance jobs
    cdef Control control
    cdef int n
    cdef double* head
    cdef double* tail
    cdef Stack trail, branches
    cdef int* added  # by job: the last precedence on the trail that begins there, or -1
    cdef int linked  # precedences, the added ones included

    cdef int* order  # of the last schedule
    cdef double* start  # by job; first its release with the delays so far, or what is left of it
    cdef double* end  # by job, in the timing that is offered
    cdef int* waits  # by job: the predecessors that are still to come
    cdef Heap pending, ready  # by their heads, and by their tails

    def __init__(self, Instance jobs not None, Control control not None):
        cdef int n = jobs.n, job
        self.jobs, self.control, self.n, self.linked = jobs, control, n, jobs.arcs
        self.head, self.order = self.doubles(4 * <size_t>n), self.ints(3 * <size_t>n)
        self.end = self.head + 3 * <size_t>n
        self.tail, self.start = self.head + n, self.head + 2 * <size_t>n
        self.waits, self.added = self.order + n, self.order + 2 * <size_t>n
        self.pending, self.ready = Heap(n), Heap(n)
        for job in range(n):
            self.head[job], self.added[job] = window_start(jobs, job) - jobs.p[job], -1
            self.tail[job] = -min(jobs.late_from[job], jobs.horizon)
        if not make_room(&self.branches, 1, sizeof(Branch)):
            raise MemoryError
        self.push(Change(self.head, self.head[0], 0, 0, 0), -INFINITY)

    def __dealloc__(self):
        free(self.trail.items)
        free(self.branches.items)

    def advance(self, double work):
        """Go on for so much work. False once there is nothing more that it can do."""
        cdef bint fits = True
        cdef Branch branch
        work += self.control.work
        with nogil:
            while self.branches.count and fits and spend(self.control, 0):
                self.branches.count -= 1
                branch = (<Branch*>self.branches.items)[self.branches.count]
                if branch.bound < self.upper():
                    self.undo(branch.depth)
                    fits = make_room(&self.branches, 2, sizeof(Branch)) and make_room(
                        &self.trail, 4 * self.n + 1, sizeof(Change)
                    )
                    if fits:
                        self.visit(branch)
                if self.control.work >= work:
                    break
            if fits and not self.branches.count:
                self.control.raise_bound(self.control.best_cost)
        return fits and self.branches.count > 0 and spend(self.control, 0)

    cdef inline double upper(self) noexcept nogil:
        """The incumbent's largest tardiness."""
        return self.control.best_cost / self.jobs.max_tardiness_rate

    cdef void push(self, Change change, double bound) noexcept nogil:
        cdef Branch* branches = <Branch*>self.branches.items
        branches[self.branches.count] = Branch(change, bound, self.trail.count)
        self.branches.count += 1

    cdef void make(self, Change change) noexcept nogil:
        if change.target == NULL:
            change.following = self.added[change.before]
            self.added[change.before] = self.trail.count
            self.linked += 1
        elif change.value > change.target[0]:
            change.value, change.target[0] = change.target[0], change.value
        else:
            return
        (<Change*>self.trail.items)[self.trail.count] = change
        self.trail.count += 1

    cdef inline void grow(self, double* target, double value) noexcept nogil:
        if value > target[0]:
            self.make(Change(target, value, 0, 0, 0))

    cdef void undo(self, int depth) noexcept nogil:
        cdef const Change* change
        while self.trail.count > depth:
            self.trail.count -= 1
            change = <Change*>self.trail.items + self.trail.count
            if change.target == NULL:
                self.added[change.before], self.linked = change.following, self.linked - 1
            else:
                change.target[0] = change.value

    cdef inline const Change* added_arc(self, int index) noexcept nogil:
        return NULL if index < 0 else <Change*>self.trail.items + index

    cdef void count_waits(self) noexcept nogil:
        cdef const Change* arc
        cdef int job
        for job in range(self.n):
            self.waits[job], self.start[job] = predecessors(self.jobs, job).count, self.head[job]
        for job in range(self.n):
            arc = self.added_arc(self.added[job])
            while arc != NULL:
                self.waits[arc.after] += 1
                arc = self.added_arc(arc.following)

    cdef inline void release_one(self, int job, double start) noexcept nogil:
        self.start[job] = max(self.start[job], start)
        self.waits[job] -= 1
        if not self.waits[job]:
            self.pending.push(-self.start[job], job)

    cdef void release_successors(self, int job, double end) noexcept nogil:
        """Those that now wait for no other go into `pending`."""
        cdef Neighbours later = successors(self.jobs, job)
        cdef const Change* arc = self.added_arc(self.added[job])
        cdef int index
        for index in range(later.count):
            self.release_one(later.jobs[index], end + delay_of(later, index))
        while arc != NULL:
            self.release_one(arc.after, end)
            arc = self.added_arc(arc.following)

    cdef void release_first(self) noexcept nogil:
        cdef int job
        self.count_waits()
        self.pending.size = self.ready.size = 0
        for job in range(self.n):
            if not self.waits[job]:
                self.pending.push(-self.head[job], job)

    cdef bint propagate(self) noexcept nogil:
        """Pass heads on to successors, and tails to predecessors. False if there is a cycle."""
        cdef const double* p = self.jobs.p
        cdef Neighbours later
        cdef const Change* arc
        cdef double tail
        cdef int count = 0, job, index, other
        self.release_first()
        while self.pending.size:
            job = self.order[count] = self.pending.pop()
            self.grow(self.head + job, self.start[job])
            self.release_successors(job, self.head[job] + p[job])
            count += 1
        if count < self.n:
            return False
        while count:
            count -= 1
            job = self.order[count]
            later, tail = successors(self.jobs, job), -INFINITY
            arc = self.added_arc(self.added[job])
            for index in range(later.count):
                other = later.jobs[index]
                tail = max(tail, delay_of(later, index) + p[other] + self.tail[other])
            while arc != NULL:
                tail = max(tail, p[arc.after] + self.tail[arc.after])
                arc = self.added_arc(arc.following)
            self.grow(self.tail + job, tail)
        return True

    cdef double schrage(self, int* last) noexcept nogil:
        """Of the jobs that can start, the one with the longest tail does. Returns the largest
        lateness, and the last position that has it."""
        cdef double clock = 0, worst = -INFINITY
        cdef int position, job
        self.release_first()
        for position in range(self.n):
            if not self.ready.size:
                clock = max(clock, -self.pending.entries[0].key)
            while self.pending.size and -self.pending.entries[0].key <= clock:
                job = self.pending.pop()
                self.ready.push(self.tail[job], job)
            job = self.order[position] = self.ready.pop()
            self.start[job], clock = clock, clock + self.jobs.p[job]
            if clock + self.tail[job] >= worst:
                worst, last[0] = clock + self.tail[job], position
            if self.linked:
                self.release_successors(job, clock)
        return worst

    cdef double preemptive(self) noexcept nogil:
        """The largest lateness if a job with a longer tail may interrupt another."""
        cdef double* left = self.start
        cdef double clock = 0, worst = -INFINITY, arrival
        cdef int job
        self.pending.size = self.ready.size = 0
        for job in range(self.n):
            self.pending.push(-self.head[job], job)
            left[job] = self.jobs.p[job]
        while self.pending.size or self.ready.size:
            arrival = -self.pending.entries[0].key if self.pending.size else INFINITY
            job = self.ready.entries[0].item if self.ready.size else -1
            if job >= 0 and clock + left[job] <= arrival:
                clock += left[self.ready.pop()]
                worst = max(worst, clock + self.tail[job])
                continue
            if job >= 0:
                left[job] -= arrival - clock
            clock, job = arrival, self.pending.pop()
            self.ready.push(self.tail[job], job)
        return worst

    cdef void offer_schedule(self) noexcept nogil:
        """By the problem's own heads and tails, the last schedule may be better still."""
        cdef Neighbours earlier
        cdef double* end = self.end
        cdef double clock = 0, worst = 0
        cdef int job, index
        for job in self.order[:self.n]:
            clock, earlier = max(clock, self.jobs.release[job]), predecessors(self.jobs, job)
            for index in range(earlier.count):
                clock = max(clock, end[earlier.jobs[index]] + delay_of(earlier, index))
            clock = end[job] = clock + self.jobs.p[job]
            worst = max(worst, clock - self.jobs.late_from[job])
        offer(self.control, self.order, self.jobs.max_tardiness_rate * worst)

    cdef void visit(self, Branch branch) noexcept nogil:
        cdef int last = 0
        self.make(branch.change)
        self.control.work += 150 * self.n + 10 * self.linked
        if self.linked and not self.propagate():
            return
        cdef double bound = max(branch.bound, self.preemptive())
        if branch.bound == -INFINITY:
            self.control.raise_bound(self.jobs.max_tardiness_rate * max(bound, 0))
        if bound >= self.upper():
            return
        self.schrage(&last)
        self.offer_schedule()
        if bound < self.upper() and not self.branch_on_set(last, bound):
            self.branch_on_pair(last, bound)

    cdef inline bint follows_at_once(self, int position) noexcept nogil:
        cdef int before = self.order[position - 1] if position else -1
        return position and (
            self.start[before] + self.jobs.p[before] == self.start[self.order[position]]
        )

    cdef bint branch_on_set(self, int last, double bound) noexcept nogil:
        """J is the jobs from `first` to `last`. False if the critical path has no such c and J."""
        cdef const double* p = self.jobs.p
        cdef double head = INFINITY, length = 0, tail = self.tail[self.order[last]]
        cdef int first = last, c, position, job
        while True:
            head, length = min(head, self.head[self.order[first]]), length + p[self.order[first]]
            if not self.follows_at_once(first):
                return False
            c = self.order[first - 1]
            if self.tail[c] < tail:
                break
            first -= 1
        cdef double room = self.upper() - (head + length + tail)
        if p[c] < room or head + length <= self.head[c]:
            return False
        for position in range(self.n):  # edge finding: other long jobs cannot go within J either
            job = self.order[position]
            if p[job] < room or first - 1 <= position <= last:
                continue
            if self.head[job] + p[job] + length + tail >= self.upper():
                self.grow(self.head + job, head + length)
            elif head + length + p[job] + self.tail[job] >= self.upper():
                self.grow(self.tail + job, length + tail)
        cdef Change before = Change(self.tail + c, length + tail, 0, 0, 0)
        cdef Change after = Change(self.head + c, head + length, 0, 0, 0)
        cdef double if_before = max(bound, min(self.head[c], head) + p[c] + length + tail)
        cdef double if_after = max(bound, head + length + p[c] + self.tail[c])
        if if_after <= if_before:
            self.push(before, if_before)
            self.push(after, if_after)
        else:
            self.push(after, if_after)
            self.push(before, if_before)
        return True

    cdef bint is_linked(self, int before, int job) noexcept nogil:
        cdef Neighbours later = successors(self.jobs, before)
        cdef const Change* arc = self.added_arc(self.added[before])
        cdef int other
        for other in later.jobs[:later.count]:
            if other == job:
                return True
        while arc != NULL and arc.after != job:
            arc = self.added_arc(arc.following)
        return arc != NULL

    cdef int delayed_by(self, int job) noexcept nogil:
        """The predecessor whose delay sets the job's start, or -1."""
        cdef Neighbours earlier = predecessors(self.jobs, job)
        cdef int index, other
        for index in range(earlier.count):
            other = earlier.jobs[index]
            if self.start[other] + self.jobs.p[other] + delay_of(earlier, index) == self.start[job]:
                return other
        return -1

    cdef void branch_on_pair(self, int position, double bound) noexcept nogil:
        """The neighbours on the critical path that look most worth reversing. If all are in an
        order that they must keep, the path is as long in any schedule, and the node is done."""
        cdef double least = INFINITY, reversed_bound
        cdef int job, before, one = -1, other = -1
        while self.start[self.order[position]] > self.head[self.order[position]]:
            job = self.order[position]
            before = self.delayed_by(job)
            if before >= 0:
                while self.order[position] != before:
                    position -= 1
                continue
            position -= 1
            before = self.order[position]
            reversed_bound = self.head[job] + self.jobs.p[job] + self.jobs.p[before]
            reversed_bound += self.tail[before]
            if reversed_bound < least and not self.is_linked(before, job):
                least, one, other = reversed_bound, before, job
        if one >= 0:
            self.push(Change(NULL, 0, one, other, 0), bound)
            self.push(Change(NULL, 0, other, one, 0), max(bound, least))
