"""exchanges.pxd describes the move."""

cimport cython
from libc.math cimport INFINITY

from .._core.base.instance cimport (
    Neighbours, must_run, predecessors, rejection_of, setup_time, successors
)
from .._core.base.sequences cimport copy_order
from .._core.evaluators.evaluator cimport Exchange
from .plant cimport OUTSIDE, busy_cost

cdef int REACH = 30  # places on either side of its leader, which a follower tries


@cython.final
cdef class Exchanges(Owner):
    def __init__(self, Plant plant not None):
        self.plant, self.jobs, self.numbers = plant, self.ints(plant.n), self.ints(plant.n)
        self.taken = <long long*>self.reserve(plant.n, sizeof(long long))

    cdef bint passes(self, Block one, Block other, double limit) noexcept nogil:
        """On one machine, `one` must come first."""
        cdef int count = size_of(one), moves = 0
        cdef int* others = self.jobs + count
        if one.machine != other.machine or self.homes is not None or self.plant.links.arcs:
            list_jobs(one, self.jobs)
            list_jobs(other, others)
        if self.homes is not None:
            self.homes.end_trial(True)
            moves = self.homes.lift(self.jobs, count + size_of(other))
            moves += self.homes.land(others, size_of(other), one.machine, one.first, one.end)
            if one.machine != other.machine:
                self.homes.last_rank = -1
            moves += self.homes.land(self.jobs, count, other.machine, other.first, other.end)
        self.delta = self.move_price * moves
        if one.machine == other.machine:
            self.delta += price_within(
                <Machine>one.machine, one, other, self.time_price, limit - self.delta
            )
        else:
            self.delta += self.price_apart(one, other, limit - self.delta)
        return self.delta <= limit

    cdef double price_apart(self, Block one, Block other, double limit) noexcept nogil:
        """Where the costs are regular, both bounds come before either exact price."""
        cdef int count = size_of(one), other_count = size_of(other)
        cdef int* others = self.numbers + count
        cdef double delta = (
            admit(self.plant, other, self.jobs, count, self.numbers)
            + admit(self.plant, one, self.jobs + count, other_count, others)
        )
        cdef double bound = -INFINITY
        if delta == INFINITY:
            return delta
        if one.machine == NULL:
            delta -= rejection_of(self.plant.links, one.first) if count else 0
            return delta + price(other, self.numbers, count, limit - delta)
        if other.machine == NULL:
            delta -= rejection_of(self.plant.links, other.first) if other_count else 0
            return delta + price(one, others, other_count, limit - delta)
        cdef double busy = self.time_price and self.time_price * (
            added(<Machine>one.machine, one, others, other_count)
            + added(<Machine>other.machine, other, self.numbers, count)
        )
        if (<Machine>other.machine).jobs.regular:
            bound = price(other, self.numbers, count, -INFINITY)
        delta = busy + price(one, others, other_count, limit - busy - bound)
        if delta + bound > limit or delta == INFINITY:
            return INFINITY
        return delta + price(other, self.numbers, count, limit - delta)

    cdef bint make(self, Block one, Block other, double limit) noexcept nogil:
        cdef int count = size_of(one), total = count + size_of(other), job
        cdef bint linked = False, kept = True
        cdef double before = self.plant.cost
        for job in self.jobs[:total if self.plant.links.arcs else 0]:
            linked |= predecessors(self.plant.links, job).count > 0
            linked |= successors(self.plant.links, job).count > 0
        if linked:
            self.plant.begin_changes()
        if one.machine == other.machine:
            make_within(self.plant, <Machine>one.machine, one, other, self.numbers)
        else:
            replace(self.plant, one, self.numbers + count, total - count)
            replace(self.plant, other, self.numbers, count)
        if linked:
            before = self.plant.cost
            kept = self.fetch_followers(total) and self.delta + self.plant.cost - before <= limit
            self.plant.end_changes(not kept)
        if self.homes is not None:
            self.homes.end_trial(not kept)
        return kept

    cdef bint fetch_followers(self, int count) noexcept nogil:
        """Mend the precedences of so many `jobs`. False if that would move a job twice."""
        cdef Neighbours linked
        cdef int index = 0, job, other, side, machine
        self.serial += 1
        for job in self.jobs[:count]:
            self.taken[job] = self.serial
        while index < count:
            job, index = self.jobs[index], index + 1
            machine = self.plant.machine_of[job]
            for side in range(machine == OUTSIDE, 2):
                linked = (successors if side else predecessors)(self.plant.links, job)
                for other in linked.jobs[:linked.count]:
                    if side and self.plant.machine_of[other] == OUTSIDE:
                        continue
                    if self.plant.machine_of[other] == machine and side == (
                        self.plant.position_of(other) > self.plant.position_of(job)
                    ):
                        continue
                    if self.taken[other] == self.serial or not self.fetch(other, job):
                        return False
                    self.jobs[count], self.taken[other], count = other, self.serial, count + 1
        return True

    cdef bint fetch(self, int job, int leader) noexcept nogil:
        """To the leader's machine, or outside."""
        cdef int source = self.plant.machine_of[job], target = self.plant.machine_of[leader]
        cdef int place, number
        cdef double delta = INFINITY
        if target == OUTSIDE and must_run(self.plant.links, job):
            return False
        if source != OUTSIDE:
            place = self.plant.position_of(job)
            if place < (<Machine>self.plant.machines[source]).held:
                return False
            replace(self.plant, Block(self.plant.machines[source], place, place + 1), &job, 0)
        if self.homes is not None:
            self.delta += self.move_price * self.homes.lift(&job, 1)
        if target == OUTSIDE:
            return True
        cdef void* machine = self.plant.machines[target]
        place, number = self.plant.position_of(leader), (<Machine>machine).number_of[job]
        place = self.plant.best_place(<Machine>machine, job, place - REACH, place + REACH, &delta)
        if place >= 0:
            replace(self.plant, Block(machine, place, place), &number, 1)
        return place >= 0


cdef inline int size_of(Block block) noexcept nogil:
    return block.end - block.first


cdef inline void list_jobs(Block block, int* jobs) noexcept nogil:
    cdef int index
    for index in range(size_of(block)):
        jobs[index] = block.first + index
        if block.machine != NULL:
            jobs[index] = (<Machine>block.machine).line.order[block.first + index]
            jobs[index] = (<Machine>block.machine).job_of[jobs[index]]


cdef inline double admit(
    Plant plant, Block place, const int* jobs, int count, int* numbers
) noexcept nogil:
    """Number the jobs for that place. Returns their rejection costs: infinite if one cannot go."""
    cdef double cost = 0
    cdef int index
    for index in range(count):
        if place.machine == NULL:
            cost += rejection_of(plant.links, jobs[index])
        else:
            numbers[index] = (<Machine>place.machine).number_of[jobs[index]]
            if numbers[index] < 0:
                return INFINITY
    return cost


cdef inline double price(Block block, const int* numbers, int count, double limit) noexcept nogil:
    cdef double scale = (<Machine>block.machine).scale
    return scale * (<Machine>block.machine).line.splice_delta(
        block.first, block.end, numbers, count, limit / scale
    )


cdef inline void replace(Plant plant, Block block, const int* numbers, int count) noexcept nogil:
    if block.machine != NULL:
        plant.splice(<Machine>block.machine, block.first, block.end, numbers, count)


cdef inline Exchange exchange_of(Block one, Block other) noexcept nogil:
    """If one block is empty, the other changes places with the jobs between them."""
    if one.first == one.end:
        return Exchange(one.first, other.first, other.first, other.end, 0, 0)
    if other.first == other.end:
        return Exchange(one.first, one.end, one.end, other.end, 0, 0)
    return Exchange(one.first, one.end, other.first, other.end, 0, 0)


cdef inline double price_within(
    Machine machine, Block one, Block other, double time_price, double limit
) noexcept nogil:
    cdef Exchange move = exchange_of(one, other)
    if move.first == move.middle or move.second == move.end:
        return INFINITY
    cdef double busy = time_price and time_price * added_within(machine, move)
    return busy + machine.scale * machine.line.exchange_delta(move, (limit - busy) / machine.scale)


cdef void make_within(
    Plant plant, Machine machine, Block one, Block other, int* numbers
) noexcept nogil:
    cdef Exchange move = exchange_of(one, other)
    cdef const int* order = machine.line.order
    cdef double before = machine.line.cost
    if not plant.undoable:  # which spares the jobs behind
        machine.line.exchange(&move)
        machine.true_cost = -1
        plant.cost += machine.scale * (machine.line.cost - before)
        return
    copy_order(numbers, order + move.second, move.end - move.second)
    copy_order(numbers + move.end - move.second, order + move.middle, move.second - move.middle)
    copy_order(numbers + move.end - move.middle, order + move.first, move.middle - move.first)
    plant.splice(machine, move.first, move.end, numbers, move.end - move.first)


cdef inline double setup_between(Machine machine, int before, int after) noexcept nogil:
    """Of the jobs at two positions, which may be -1 and the count."""
    cdef const int* order = machine.line.order
    if after == machine.line.n:
        return 0
    return setup_time(machine.jobs, order[before] if before >= 0 else -1, order[after])


cdef inline double added_within(Machine machine, Exchange move) noexcept nogil:
    """The change of `busy_cost`."""
    cdef int first = move.first, middle = move.middle, second = move.second, end = move.end
    cdef double time = (
        setup_between(machine, first - 1, second) - setup_between(machine, first - 1, first)
        + setup_between(machine, middle - 1, end) - setup_between(machine, end - 1, end)
        + setup_between(machine, end - 1, first if middle == second else middle)
        - setup_between(machine, middle - 1, middle)
    )
    if middle < second:
        time += setup_between(machine, second - 1, first)
        time -= setup_between(machine, second - 1, second)
    return machine.scale * machine.weight * time


cdef inline double added(
    Machine machine, Block block, const int* numbers, int count
) noexcept nogil:
    """Likewise, if these replace the block."""
    cdef const int* order = machine.line.order
    cdef int before = order[block.first - 1] if block.first else -1
    cdef int after = order[block.end] if block.end < machine.line.n else machine.jobs.n
    return (
        busy_cost(machine, before, numbers, count, after)
        - busy_cost(machine, before, order + block.first, size_of(block), after)
    )
