# Dynasearch (Congram, Potts and van de Velde, with the insertions of Grosso, Della Croce, Tadei).
#
# Moves on disjoint ranges of positions do not affect each other, so the best set of them is
#
#     best[j + 1] = min(best[j], min over i < j of best[i] + the best move on positions i..j),
#
# where the move is a swap of i and j, i going forward behind j, or j going back before i.
#
# - Only a late job j can end a useful move. If j is on time, bringing it forward gains nothing,
#   and i going behind j - 1 is at least as good as the other two.
# - For one j, all i are priced in loops without branches, which the compiler vectorises.
# - Insertions are exact, from running sums. The jobs between the ends of a swap shift by
#   p[j] - p[i], and their cost is convex in that shift: it is above its tangents at 0 and at p[j],
#   and above its value at -p[i]. The exact sum is needed only where this bound leaves hope.
# - A move that touches nothing that the last pass changed was no gain then, and is none now.
#
# All values are whole numbers, held in 32 bits where they fit and in doubles otherwise. So every
# instruction set and both types give the same result.

cimport cython
from libc.string cimport memset

from ..base.control cimport Control, spend
from ..base.instance cimport Instance
from ..base.sequences cimport reinsert
from .dynasearch_scan cimport Scan


cdef extern from *:  # rows that are known to overlap no other, which lets loops vectorise
    ctypedef int* int_output "int* __restrict"
    ctypedef double* double_output "double* __restrict"

ctypedef fused number:
    int
    double

ctypedef fused output:
    int_output
    double_output

cdef enum:
    LANES = 8  # loops run over whole vectors; the surplus lanes see a `best` that is out of reach
    SMALL_COST = 1 << 28

cdef enum Row:  # the arrays in the work space, each indexed by position
    P, W, D, START, COST, LATE_WEIGHT_BEFORE, BEST
    GAIN  # what the jobs after i, up to j, save when i leaves
    LOSS, HIT  # what the jobs from i to j - 1 lose when j passes them, and the weight that loses
    FORWARD, BACKWARD, SWAP  # best[i] plus the price of each move, or for a swap its bound
    ROWS


cdef inline number larger(number one, number other) noexcept nogil:
    return one if one > other else other


cdef inline number smaller(number one, number other) noexcept nogil:
    return one if one < other else other


cdef inline Py_ssize_t whole_vectors(Py_ssize_t count) noexcept nogil:
    return (count + LANES - 1) & -LANES


cdef inline number lateness_cost(number weight, number lateness) noexcept nogil:
    return weight * larger(lateness, <number>0)


cdef inline void store(void* row, Py_ssize_t i, number value) noexcept nogil:
    (<number*>row)[i] = value


cdef inline void price_passing(
    const number* space, Py_ssize_t stride, Py_ssize_t width, number duration,
    output loss, output hit,
) noexcept nogil:
    """What each job alone loses when it runs `duration` later."""
    cdef Py_ssize_t i
    cdef number lateness, weight
    for i in range(width):
        weight = space[W * stride + i]
        lateness = space[START * stride + i + 1] - space[D * stride + i] + duration
        store(loss, i, lateness_cost(weight, smaller(lateness, duration)))
        store(hit, i, weight if lateness > 0 else <number>0)


cdef inline void add_gains(
    const number* p, Py_ssize_t width, number weight, number lateness, output gain
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width):
        store(gain, i, <number>gain[i] + weight * smaller(lateness, p[i]))


cdef inline number price_moves(
    const number* space, Py_ssize_t stride, Py_ssize_t width, Py_ssize_t j,
    output forward, output backward, output swap,
) noexcept nogil:
    """Price the three moves from each i to j, and return the least."""
    cdef number p_j = space[P * stride + j], w_j = space[W * stride + j]
    cdef number end = space[START * stride + j + 1], cost_j = space[COST * stride + j]
    cdef number lateness_j = end - space[D * stride + j], lead = p_j - space[D * stride + j]
    cdef number late_weight = space[LATE_WEIGHT_BEFORE * stride + j]
    cdef number least = 0, p_i, best, i_last, j_first, between, gain, ahead, behind, swapped
    cdef Py_ssize_t i
    for i in range(width):
        p_i, best, gain = space[P * stride + i], space[BEST * stride + i], space[GAIN * stride + i]
        i_last = (
            lateness_cost(space[W * stride + i], end - space[D * stride + i])
            - space[COST * stride + i] + best
        )
        j_first = lateness_cost(w_j, space[START * stride + i] + lead) - cost_j
        between = larger(
            larger((p_j - p_i) * (late_weight - space[LATE_WEIGHT_BEFORE * stride + i + 1]), -gain),
            space[LOSS * stride + i + 1] - p_i * space[HIT * stride + i + 1],
        )
        ahead = i_last - gain - w_j * smaller(lateness_j, p_i)
        behind = best + j_first + space[LOSS * stride + i]
        swapped = i_last + j_first + between
        store(forward, i, ahead)
        store(backward, i, behind)
        store(swap, i, swapped)
        least = smaller(least, smaller(ahead, smaller(behind, swapped)))
    return least


cdef inline number swap_delta(
    const number* space, Py_ssize_t stride, Py_ssize_t i, Py_ssize_t j
) noexcept nogil:
    cdef const number* w = space + W * stride
    cdef const number* d = space + D * stride
    cdef const number* cost = space + COST * stride
    cdef const number* end = space + START * stride + 1
    cdef number shift = space[P * stride + j] - space[P * stride + i]
    cdef number delta = (
        lateness_cost(w[i], end[j] - d[i]) - cost[i]
        + lateness_cost(w[j], end[i] + shift - d[j]) - cost[j]
    )
    cdef Py_ssize_t k
    for k in range(i + 1, j):
        delta += lateness_cost(w[k], end[k] + shift - d[k]) - cost[k]
    return delta


@cython.final
cdef class VectorScan(Scan):
    cdef void* space
    cdef Py_ssize_t stride
    cdef int* order
    cdef int count, reach
    cdef double start, length  # of the stretch, in time
    cdef int* move_from  # by j: the i of the move chosen to end there, or -1
    cdef int* move_kind  # by j: FORWARD, BACKWARD or SWAP
    cdef int* next_change  # the first position from here on that the last pass changed

    def __init__(self, Instance jobs, Control control):
        super().__init__(jobs, control)
        self.space = self.doubles(ROWS * <size_t>(jobs.n + 3 * LANES))
        self.move_from = self.ints(jobs.n)
        self.move_kind = self.ints(jobs.n)
        self.next_change = self.ints(jobs.n + 1)

    cdef double descend(self, int* order, int count, double start, int reach) noexcept nogil:
        cdef double weight = 0
        cdef int position
        self.order, self.count, self.start, self.reach = order, count, start, min(reach, count)
        self.stride = whole_vectors(count) + 2 * LANES
        self.length = 0
        for position in range(count):
            self.length += self.jobs.p[order[position]]
            weight += self.jobs.w[order[position]]
        if (weight + 1) * (self.length + 1) < SMALL_COST:
            return descend(self, <int*>self.space)
        return descend(self, <double*>self.space)


cdef double descend(VectorScan scan, number* space) noexcept nogil:
    cdef double total = 0
    cdef int position
    memset(space, 0, FORWARD * scan.stride * sizeof(number))
    gather(scan, space, 0, scan.count)
    for position in range(scan.count):
        scan.next_change[position] = position
    while choose_moves(scan, space):
        total += space[BEST * scan.stride + scan.count]
        apply_moves(scan, space)
    return total


cdef inline void gather(VectorScan scan, number* space, int first, int end) noexcept nogil:
    """Lay out the jobs in [first, end), with times from the stretch's start.

    Due dates are moved into the stretch, which changes no move's price.
    """
    cdef Py_ssize_t stride = scan.stride, position
    cdef number clock = space[START * stride + first], duration, weight, due
    cdef int job
    for position in range(first, end):
        job = scan.order[position]
        duration, weight = <number>scan.jobs.p[job], <number>scan.jobs.w[job]
        due = <number>smaller(larger(scan.jobs.d[job] - scan.start, 0.0), scan.length)
        clock += duration
        space[P * stride + position] = duration
        space[W * stride + position] = weight
        space[D * stride + position] = due
        space[START * stride + position + 1] = clock
        space[COST * stride + position] = lateness_cost(weight, clock - due)


cdef bint choose_moves(VectorScan scan, number* space) noexcept nogil:
    """One pass of the recurrence. True if it found a gain, even in a pass that was cut short."""
    cdef Py_ssize_t stride = scan.stride, j, first, fresh = 0, last_change = -1
    cdef number* best = space + BEST * stride
    cdef number* gain = space + GAIN * stride
    cdef number* late_weight = space + LATE_WEIGHT_BEFORE * stride
    cdef number out_of_reach, lateness, before, after = 0
    cdef bint running = spend(scan.control, 50 + 5 * scan.count)
    if number is int:
        out_of_reach = 4 * SMALL_COST
    else:
        out_of_reach = 1e30
    for j in range(stride):
        best[j] = out_of_reach

    for j in range(scan.count):
        lateness = space[START * stride + j + 1] - space[D * stride + j]
        late_weight[j + 1] = late_weight[j] + (space[W * stride + j] if lateness > 0 else 0)
        scan.move_from[j] = -1
        if scan.next_change[j] == j:
            last_change = j
        before = after
        first = max(j - scan.reach, 0)
        if running and space[COST * stride + j] > 0 and (
            last_change >= first or scan.next_change[j] - j < scan.reach
        ):
            memset(gain + fresh, 0, (j + LANES - fresh) * sizeof(number))
            fresh = j
            if last_change >= first:
                after = choose_move(scan, space, first, min(last_change + 1, j), j, before)
            add_gains(
                space + P * stride + first, whole_vectors(j - first), space[W * stride + j],
                lateness, gain + first,
            )
            running = spend(scan.control, 10 + (j - first) // 4)
        best[j] = before
    best[scan.count] = after
    return after < 0


cdef inline number choose_move(
    VectorScan scan, number* space, Py_ssize_t first, Py_ssize_t end, Py_ssize_t j, number best
) noexcept nogil:
    """Note the move from an i in [first, end) to j that beats `best` most. Returns best[j + 1]."""
    cdef Py_ssize_t stride = scan.stride, i
    cdef number* loss = space + LOSS * stride
    cdef number* hit = space + HIT * stride
    cdef number* forward = space + FORWARD * stride
    cdef number* backward = space + BACKWARD * stride
    cdef number* swap = space + SWAP * stride
    cdef number total_loss = 0, total_hit = 0, exact
    price_passing(
        space + first, stride, whole_vectors(j - first), space[P * stride + j],
        loss + first, hit + first,
    )
    loss[j] = hit[j] = 0
    for i in range(j - 1, first - 1, -1):
        total_loss += loss[i]
        total_hit += hit[i]
        loss[i], hit[i] = total_loss, total_hit
    scan.control.work += 30 + 2 * (j - first)
    if best <= price_moves(
        space + first, stride, whole_vectors(end - first), j - first,
        forward + first, backward + first, swap + first,
    ):
        return best

    scan.control.work += 2 * (end - first)
    for i in range(end - 1, first - 1, -1):
        if smaller(swap[i], smaller(forward[i], backward[i])) >= best:
            continue
        if forward[i] < best:
            best, scan.move_from[j], scan.move_kind[j] = forward[i], i, FORWARD
        if backward[i] < best:
            best, scan.move_from[j], scan.move_kind[j] = backward[i], i, BACKWARD
        if swap[i] < best:
            exact = space[BEST * stride + i] + swap_delta(space, stride, i, j)
            if exact < best:
                best, scan.move_from[j], scan.move_kind[j] = exact, i, SWAP
            if not spend(scan.control, 15 + (j - i) // 4):
                break
    return best


cdef void apply_moves(VectorScan scan, number* space) noexcept nogil:
    """Trace the recurrence back from the end, and note what changes."""
    cdef int* order = scan.order
    cdef int j = scan.count - 1, next_change = scan.count + scan.reach, i, position
    while j >= 0:
        i = scan.move_from[j]
        if i < 0:
            scan.next_change[j] = next_change
            j -= 1
            continue
        if scan.move_kind[j] == FORWARD:
            reinsert(order, i, j)
        elif scan.move_kind[j] == BACKWARD:
            reinsert(order, j, i)
        else:
            order[i], order[j] = order[j], order[i]
        gather(scan, space, i, j + 1)
        for position in range(i, j + 1):
            scan.next_change[position] = position
        next_change, j = i, i - 1
