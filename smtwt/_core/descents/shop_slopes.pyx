"""The block descent's scan under a shop's rules, where no job gains by waiting.

Breaks and penalties make costs jump, so no tangent bounds a move. Each job's cost is probed a
usual duration earlier and later instead. Sums of those slopes estimate a move in constant time,
rather hopefully, and the few that promise a gain are run job by job.
"""

cimport cython

from ..base.control cimport running
from ..base.instance cimport setup_time
from ..base.maths cimport positive
from ..base.shop cimport Shop, Task, cost_at, late_weight
from ..models.shop_model cimport ShopModel
from ..models.shop_window cimport (
    Exchange, Place, Step, Window, change_in, job_before, link_change, step,
)
from .block_descent cimport BlockDescent, Change, limit_for, note

cdef double GAIN = 1.2, LOSS = 0.5  # how far the probes are believed
cdef int NEAR = 8  # positions, within which every move is tried


cdef struct Slot:  # a position, or at n the end
    double start  # when its setup is done
    double rise, fall  # sums over the jobs before: of the cost of a tick's delay, and the gain
    int family
    int next_idle  # the first position from here whose job waits, or n


cdef struct Joint:  # where the pieces that are joined so far end
    int before
    double clock, delta, overrun


@cython.final
cdef class SlopeDescent(BlockDescent):
    cdef Shop shop
    cdef Window window
    cdef ShopModel timing
    cdef Slot* slots
    cdef double probe
    cdef int known  # positions whose slots are up to date

    def __init__(self, ShopModel model):
        super().__init__(model)
        self.timing, self.shop, self.window = model, model.shop, model.window
        self.slots = <Slot*>self.reserve(self.n + 1, sizeof(Slot))
        self.probe = 1 + self.shop.total_duration // self.n + self.shop.mean_setup // 4
        self.reach = 120

    cdef double descend(self, int* order) noexcept nogil:
        self.window.repair(order, order)
        self.known = 0
        return BlockDescent.descend(self, order)

    cdef void make(self, Change change) noexcept nogil:
        BlockDescent.make(self, change)
        self.known = min(self.known, change.first)

    cdef void survey(self) noexcept nogil:
        cdef const Place* places = self.window.places
        cdef const Task* task
        cdef Slot* slot
        cdef int position, job
        cdef double end, cost, tangent, rise, fall
        for position in range(self.known, self.n):
            job, slot = self.window.order[position], self.slots + position
            task, end = self.shop.tasks + job, places[position + 1].ready
            cost, tangent = self.window.own[job], late_weight(task, end)
            rise = (cost_at(self.shop, task, end + self.probe) - cost) / self.probe
            fall = (cost - cost_at(self.shop, task, max(end - self.probe, 0))) / self.probe
            slot[1].rise = slot.rise + tangent + LOSS * positive(rise - tangent)
            slot[1].fall = slot.fall + max(GAIN * fall, tangent)
            slot.family = self.shop.column[job]
            slot.start = places[position].ready
            slot.start += setup_time(self.shop, job_before(self.window, position), job)
        self.slots[self.n].next_idle, self.slots[self.n].family = self.n, -1
        for position in range(self.n - 1, -1, -1):
            self.slots[position].next_idle = self.slots[position + 1].next_idle
            if places[position + 1].idle > places[position].idle:
                self.slots[position].next_idle = position
        self.control.work += 12 * (self.n - self.known) + self.n
        self.known = self.n

    cdef inline void guess(self, Joint* joint, int first, int end) noexcept nogil:
        """Append the jobs at [first, end), by their slopes."""
        cdef const Place* places = self.window.places
        cdef const Slot* head = self.slots + first
        cdef const Slot* stop = self.slots + min(end, head.next_idle)
        cdef double shift = joint.clock - head.start, change
        shift += setup_time(self.shop, joint.before, self.window.order[first])
        if shift < 0:
            change = max(places[first].cost - places[end].cost, shift * (stop.fall - head.fall))
            shift *= head.next_idle >= end
        else:
            change = shift * (stop.rise - head.rise)
            shift = positive(shift - (places[end].idle - places[first].idle))
            change += shift * (self.slots[end].rise - stop.rise)
        joint.before, joint.clock = self.window.order[end - 1], places[end].ready + shift
        joint.delta += change

    cdef inline void run(self, Joint* joint, int first, int end) noexcept nogil:
        """The same exactly."""
        cdef int position, job
        cdef Step made
        for position in range(first, end):
            job = self.window.order[position]
            made = step(self.window, joint.before, joint.clock, job)
            joint.before, joint.clock = job, made.end
            joint.delta += made.cost - self.window.own[job]
            joint.overrun += made.overrun
        self.control.work += 5 * (end - first)

    cdef inline void join(self, Joint* joint, int first, int end, bint exactly) noexcept nogil:
        if exactly or end - first <= 3:
            self.run(joint, first, end)
        else:
            self.guess(joint, first, end)

    cdef inline double estimate(
        self, Exchange move, Joint* joint, double links, int exactly
    ) noexcept nogil:
        """`exactly` is 1 to run the shorter block, and 2 for all but the jobs after the move."""
        cdef bint left = move.low - move.first < move.end - move.high
        cdef Joint rest
        joint.before = job_before(self.window, move.first)
        joint.clock, joint.delta, joint.overrun = self.window.places[move.first].ready, links, 0
        self.join(joint, move.high, move.end, exactly > left)
        if move.low < move.high:
            self.join(joint, move.low, move.high, exactly > 1)
        self.join(joint, move.first, move.low, exactly > 1 - left)
        rest = joint[0]
        if move.end < self.n:
            self.guess(&rest, move.end, self.n)
        rest.clock -= self.window.places[self.n].ready
        return rest.delta + self.shop.closing_rate * rest.clock

    cdef void look(self, Exchange move) noexcept nogil:
        cdef double setup = change_in(self.window, self.shop.setup_from, move), delta
        cdef double limit = limit_for(self, setup), links = self.shop.link_rate * setup
        cdef const Place* places = self.window.places
        cdef int middle = move.low if move.low == move.high else -1
        cdef Joint joint
        self.control.work += 35
        if self.shop.link_from != self.shop.setup_from:
            links = link_change(self.window, move)
        if places[move.first].overrun < places[self.n].overrun:
            if running(self.control) and self.window.allows(move):
                delta = self.timing.exchange_delta(move, limit)
                note(self, move.first, middle, move.end, delta, setup)
            return
        if self.estimate(move, &joint, links, 1) > limit or not running(self.control):
            return
        if not self.window.allows(move) or self.estimate(move, &joint, links, 2) > limit:
            return
        self.window.overrun_change = joint.overrun
        delta = self.window.follow(move.end, joint.before, joint.clock, joint.delta, limit)
        if self.window.overrun_change == 0:
            note(self, move.first, middle, move.end, delta, setup)

    cdef inline bint splits(self, int place, int first, int end) noexcept nogil:
        """Whether the block would cut another family's batch at this place."""
        cdef int family = self.slots[place].family
        return (
            self.shop.grouped and place > 0 and self.slots[place - 1].family == family
            and family != self.slots[first].family and family != self.slots[end - 1].family
        )

    cdef void move_block(self, int first, int end) noexcept nogil:
        cdef const Place* places = self.window.places
        cdef const Task* task = self.shop.tasks + self.window.order[first]
        cdef int low = max(0, first - self.reach), high = min(self.n, end + self.reach), place
        cdef double opening = task.earliest - task.p - 3 * self.probe
        for place in range(first - 1, low - 1, -1):
            if place + NEAR < first and places[place].ready < opening:
                break
            if not self.splits(place, first, end):
                self.look(Exchange(place, first, first, end))
        for place in range(end + 1, high + 1):
            if place > end + NEAR and places[place].ready > task.deadline + 3 * self.probe:
                break
            if not self.splits(place, first, end):
                self.look(Exchange(first, end, end, place))
        self.control.work += 2 * (high - low)

    cdef void scan(self, int position) noexcept nogil:
        cdef int first = position, end = position + 1, place, other
        if self.known < self.n:
            self.survey()
        cdef int family = self.slots[position].family
        self.move_block(position, end)
        if self.shop.grouped:
            while first and self.slots[first - 1].family == family:
                first -= 1
            while self.slots[end].family == family:
                end += 1
            if end > position + 1:
                self.move_block(position, end)
            if first < position and end > position + 1:
                self.move_block(first, position + 1)
        else:
            for end in range(position + 2, min(position + 3, self.n) + 1):
                self.move_block(position, end)
        end = min(self.n, position + self.reach // 2)
        for other in range(max(0, position - self.reach // 2), end):
            first, place = min(position, other), max(position, other)
            if first + 1 < place and (
                place < first + NEAR or self.slots[other].family == family or not self.shop.grouped
            ):
                self.look(Exchange(first, first + 1, place, place + 1))
