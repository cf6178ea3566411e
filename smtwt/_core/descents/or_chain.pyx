"""An ejection chain of or-opt moves, after Lin and Kernighan, for setups from job to job.

Exchanging two neighbouring blocks makes three new joints. Neighbour lists give two of them short
setups, but the third is left to chance, and so few such moves gain. A chain leaves that third joint
open: its setup does not count, and the next move must cut it. It goes on while the sequence with
its open joint costs less than the first did, and ends at a move that gains with all joints closed.
"""

cimport cython
from libc.math cimport INFINITY

from ..base.control cimport running
from ..base.instance cimport Neighbours, linked_to, may_follow
from ..base.job_costs cimport changeover_cost, is_forbidden
from ..base.sequences cimport copy_order, exchange_blocks

cdef enum:
    NEAREST = 32  # jobs in a list. Where rules or due dates bind, most of them are out of reach

cdef int LONGEST = 10  # moves in a chain
cdef double LEEWAY = 0.03  # mean setups that a move may add beyond its gain, as time is not all
cdef double SURE_SHARE = 0.7  # of a setup's estimated cost, that closing a joint adds at least


cdef inline int job_at(OrChain self, int position) noexcept nogil:
    return self.order[position] if 0 <= position < self.n else -1


cdef inline double setup_between(OrChain self, int before, int after) noexcept nogil:
    """From the job before the one cut to the job after the other."""
    return 0 if after >= self.n else self.setup_from[job_at(self, before - 1)][self.order[after]]


cdef inline double changeover_between(OrChain self, int before, int after) noexcept nogil:
    if after == self.n or not self.jobs.has_changeover_costs:
        return 0
    return changeover_cost(self.jobs, job_at(self, before - 1), self.order[after])


cdef inline double most_added(OrChain self) noexcept nogil:
    """The setup time that a move's first two joints may add, if it is to be of use."""
    return max(self.step.delta, self.closing.delta) / self.price + self.removed + self.leeway


cdef inline bint enlist(
    OrChain self, Cuts* cuts, int x, int y, int z, int before, int after, double added
) noexcept nogil:
    """Whether the cuts make an exchange, and none parts what this chain has joined."""
    cuts[0] = Cuts(x, y, z, before, after, added - self.removed)
    return (
        ((x < y) + (y < z) + (z < x) == 2) & (max(y, z) <= self.n)
        & (self.joined[job_at(self, y - 1) + 1] != self.number)
        & (self.joined[job_at(self, z - 1) + 1] != self.number)
    )


@cython.final
cdef class OrChain(Owner):
    def __init__(self, Evaluator evaluator not None, bint by_costs, double mean_setup):
        """Each job must have a column of setups to itself."""
        self.evaluator, self.jobs, self.order = evaluator, evaluator.jobs, evaluator.order
        self.leeway = LEEWAY * mean_setup
        self.setup_from = self.jobs.changeover_from if by_costs else self.jobs.setup_from
        cdef size_t size = self.jobs.n + 1, count = 2 * size
        self.lists = <Neighbour*>self.reserve_raw(count * (NEAREST + 1), sizeof(Neighbour))
        self.is_listed, self.barred = self.ints(count), self.ints(size)
        self.joined = <int64_t*>self.reserve(size, sizeof(int64_t))
        self.candidates = <Cuts*>self.reserve(2 * NEAREST + 1, sizeof(Cuts))
        self.original, self.stack = self.ints(size), self.ints(count)

    cdef void bar(self, int job, bint later, bint direct, int mark) noexcept nogil:
        """Mark the job, and all that must come later or earlier. Perhaps not the `direct` ones."""
        cdef int* stack = self.stack
        cdef Neighbours linked = linked_to(self.jobs, later * (self.jobs.n + 1) + job)
        cdef int size = 0, other
        self.barred[job] = mark
        for other in linked.jobs[:linked.count]:
            stack[size], size = other, size + 1
            self.barred[other] = mark if direct else 0
        while size:
            size -= 1
            linked = linked_to(self.jobs, later * (self.jobs.n + 1) + stack[size])
            for other in linked.jobs[:linked.count]:
                if self.barred[other] != mark:
                    self.barred[other], stack[size], size = mark, other, size + 1
            self.evaluator.control.work += 5 + 2 * linked.count

    cdef const Neighbour* nearest(self, int job, bint after) noexcept nogil:
        """By rising setup, the jobs that the rules allow directly after this one, or before it."""
        cdef int index = 2 * (job + 1) + after, other, one, two, place, count = 0
        cdef Neighbour* found = self.lists + <size_t>index * (NEAREST + 1)
        if self.is_listed[index]:
            return found
        if job >= 0:
            self.bar(job, not after, True, index)
            self.bar(job, after, False, index)
        for other in range(self.jobs.n):
            one, two = (job, other) if after else (other, job)
            if is_forbidden(self.jobs, one, two) or (
                job >= 0 and (self.barred[other] == index or not may_follow(self.jobs, one, two))
            ):
                continue
            place = count
            while place and found[place - 1].setup > self.setup_from[one][two]:
                found[place] = found[place - 1]
                place -= 1
            found[place] = Neighbour(self.setup_from[one][two], other)
            count += count < NEAREST
        found[count].setup, self.is_listed[index] = INFINITY, True
        self.evaluator.control.work += 8 * self.jobs.n + 50 * NEAREST
        return found

    cdef void look(self) noexcept nogil:
        """Try the moves that cut the open joint, and have short setups at two of their joints."""
        cdef const int* position_of = self.evaluator.position_of
        cdef int x = self.cut, y, z, count, before = job_at(self, x - 1)
        cdef const Neighbour* one = self.nearest(before, True)
        cdef const Neighbour* other
        cdef double added, most
        while one.setup <= most_added(self):
            y, count, most = position_of[one.job], 0, most_added(self)
            added = one.setup - setup_between(self, y, y)
            if y != x and y < self.n and (before != self.parted[0] or one.job != self.parted[1]):
                other = self.nearest(job_at(self, y - 1), True)
                while added + other.setup <= most:
                    z = position_of[other.job]
                    count += enlist(
                        self, self.candidates + count, x, y, z, z, x,
                        added + other.setup - setup_between(self, z, z),
                    )
                    other += 1
                other = self.nearest(self.order[x], False)
                while added + other.setup <= most:
                    z = position_of[other.job] + 1
                    count += enlist(
                        self, self.candidates + count, x, y, z, y, z,
                        added + other.setup - setup_between(self, z, z),
                    )
                    other += 1
            self.try_moves(count)
            one += 1
        one = self.nearest(self.order[x], False)
        while one.setup <= most_added(self):
            z, count, most = position_of[one.job] + 1, 0, most_added(self)
            added = one.setup - setup_between(self, z, z)
            if z != x and z < self.n:
                other = self.nearest(self.order[z], False)
                while added + other.setup <= most:
                    y = position_of[other.job] + 1
                    count += enlist(
                        self, self.candidates + count, x, y, z, x, y,
                        added + other.setup - setup_between(self, y, y),
                    )
                    other += 1
            self.try_moves(count)
            one += 1

    cdef void try_moves(self, int count) noexcept nogil:
        """Price the candidates, with their last joint open and closed, and note the best."""
        cdef const Cuts* cuts
        cdef Exchange move
        cdef double last_setup, estimate, changeover, opened, limit
        cdef int index, low, middle, high
        self.evaluator.control.work += 30 + 25 * count
        for index in range(count):
            cuts = self.candidates + index
            last_setup = self.price * setup_between(self, cuts.before, cuts.after)
            estimate = self.price * (cuts.added - 2 * self.leeway)
            if estimate > self.step.delta and estimate + last_setup > self.closing.delta:
                continue
            low, high = min(cuts.x, cuts.y, cuts.z), max(cuts.x, cuts.y, cuts.z)
            middle = cuts.x + cuts.y + cuts.z - low - high
            move = Exchange(low, middle, middle, high, 0, 0)
            changeover = self.waived
            if self.jobs.has_changeover_costs:
                changeover += self.evaluator.changeover_delta(&move)
            opened = changeover - changeover_between(self, cuts.before, cuts.after)
            limit = max(self.step.delta, self.closing.delta - SURE_SHARE * last_setup)
            move.delta = opened + self.evaluator.price_open(&move, cuts.before, limit - opened)
            if move.delta < self.step.delta and cuts.before > 0 and cuts.after < self.n:
                self.step, self.opens_after = move, self.order[cuts.before - 1]
            if move.delta + SURE_SHARE * last_setup < self.closing.delta:
                limit = self.closing.delta - changeover
                move.delta = changeover + self.evaluator.price_open(&move, -1, limit)
                if move.delta < self.closing.delta:
                    self.closing = move

    cdef void take_step(self) noexcept nogil:
        cdef const Exchange* move = &self.step
        cdef int cut = self.evaluator.position_of[self.opens_after] + 1
        self.joined[job_at(self, move.first - 1) + 1] = self.number
        self.joined[self.order[move.middle - 1] + 1] = self.number
        self.joined[self.order[move.end - 1] + 1] = self.number
        self.joined[self.opens_after + 1] = 0
        if cut == move.middle:
            cut = move.end
        elif cut == move.end:
            cut = move.first + move.end - move.middle
        exchange_blocks(self.order, move.first, move.middle, move.end)
        self.cut = self.evaluator.open_joint = cut
        self.evaluator.changed(move.first, min(move.end + 1, self.n))
        self.waived, self.removed = changeover_between(self, cut, cut), 0

    cdef bint improve(self, int cut, int* first, int* end) noexcept nogil:
        cdef double cost = self.evaluator.cost, gain
        cdef const Exchange* move = &self.closing
        cdef int step
        self.n, self.cut, self.number = self.evaluator.n, cut, self.number + 1
        self.waived, self.removed = 0, setup_between(self, cut, cut)
        self.parted[0], self.parted[1] = job_at(self, cut - 1), self.order[cut]
        first[0], end[0] = self.n, 0
        for step in range(LONGEST):
            self.price = self.jobs.changeover_rate
            if self.jobs.has_setups:
                self.price += self.evaluator.delay_price(self.cut)
            gain = cost - (self.evaluator.cost - self.waived)
            self.closing = Exchange(0, 0, 0, 0, gain, 0)
            if not self.price:  # idle time or slack absorbs whatever the setups there take
                break
            self.step = Exchange(0, 0, 0, 0, gain + self.leeway * self.price, 0)
            self.look()
            move = &self.closing if self.closing.end else &self.step
            if not move.end:
                break
            first[0], end[0] = min(first[0], move.first), max(end[0], min(move.end + 1, self.n))
            if self.closing.end or step == LONGEST - 1 or not running(self.evaluator.control):
                break
            if step == 0:
                copy_order(self.original, self.order, self.n)
            self.take_step()
        if self.closing.end:
            exchange_blocks(self.order, move.first, move.middle, move.end)
        elif self.evaluator.open_joint >= 0:
            copy_order(self.order, self.original, self.n)
        else:
            return False
        self.evaluator.open_joint = -1
        self.evaluator.changed(first[0], end[0])
        return self.closing.end > 0
