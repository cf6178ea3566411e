"""Random moves for the annealer: of batches, along cheap changes, and at random.

With families, a job or a part of a batch goes next to its own family or between two batches. With
changes between jobs, two of a move's three new joints are among the cheapest.
"""

cimport cython
from libc.math cimport INFINITY

from ..base.instance cimport setup_time
from ..base.rng cimport below
from ..base.shop cimport Shop, link_cost

cdef enum:
    NEAREST = 10
    MOST_LISTED = 3000  # jobs, for which the cheapest changes are looked up


cdef inline int reach(Moves moves, int scale) noexcept nogil:
    """From 1 to 2**scale, with every order of magnitude about as likely."""
    return 1 + below(moves.rng, 1 << below(moves.rng, scale + 1))


cdef inline int family_at(Window window, int position) noexcept nogil:
    return window.shop.column[window.order[position]]


cdef inline int batch_start(Window window, int position) noexcept nogil:
    cdef int family = family_at(window, position)
    while position > window.low and family_at(window, position - 1) == family:
        position -= 1
    return position


cdef inline int batch_end(Window window, int position) noexcept nogil:
    cdef int family = family_at(window, position)
    while position < window.high and family_at(window, position) == family:
        position += 1
    return position


cdef inline bint shift(Window window, Exchange* move, int first, int end, int place) noexcept nogil:
    """The block goes to stand before the job that is now at `place`."""
    move[0] = Exchange(first, end, end, place)
    if place < first:
        move[0] = Exchange(place, first, first, end)
    return move.first >= window.low and move.end <= window.high and not first <= place <= end


cdef inline bint trade(
    Window window, Exchange* move, int first, int end, int low, int high
) noexcept nogil:
    move[0] = Exchange(first, end, low, high) if first < low else Exchange(low, high, first, end)
    return move.first >= window.low and move.low <= move.high and move.end <= window.high


cdef inline bint of_batches(Moves moves, Window window, Exchange* move, int first) noexcept nogil:
    cdef int end = first + 1, part = below(moves.rng, 10), kind = below(moves.rng, 10), place
    cdef int family = family_at(window, first), step = 2 * below(moves.rng, 2) - 1, low, high
    if part >= 6:
        end = batch_end(window, first)
    if part in (5, 7, 8, 9):
        first = batch_start(window, first)
    place = end if step > 0 else first - 1
    if kind < 5:  # to its own family: mostly the next batch of it
        while True:
            while window.low <= place < window.high and family_at(window, place) == family:
                place += step
            while window.low <= place < window.high and family_at(window, place) != family:
                place += step
            if not window.low <= place < window.high:
                return False
            if below(moves.rng, 4):
                break
        window.control.work += abs(place - first)
        low, high = batch_start(window, place), batch_end(window, place)
        place = low + below(moves.rng, high - low + 1)
        if kind == 0 and end == first + 1 and place < high:
            return trade(window, move, first, end, place, place + 1)
        return shift(window, move, first, end, place)
    place += step * (reach(moves, moves.scale) - 1)
    if not window.low <= place < window.high:
        return False
    low, high = batch_start(window, place), batch_end(window, place)
    if family_at(window, place) == family:
        return shift(window, move, first, end, place + (step > 0))
    if kind < 8:
        return shift(window, move, first, end, high if step > 0 else low)
    return trade(window, move, first, end, low, high)


cdef inline int cheap_after(Moves moves, Window window, int cut) noexcept nogil:
    """The position of a job that would follow the one before this cut cheaply."""
    cdef int before = window.order[cut - 1] if cut else -1
    cdef int rank = min(below(moves.rng, NEAREST), below(moves.rng, NEAREST + 3))
    cdef int job = moves.nearest[(before + 1) * NEAREST + rank]
    return window.position_of[job] if job >= 0 else window.n


cdef inline bint along_cheap_changes(
    Moves moves, Window window, Exchange* move, int x
) noexcept nogil:
    cdef int y = cheap_after(moves, window, x), z, low, high
    if below(moves.rng, 3):
        z = cheap_after(moves, window, y)
    else:
        z = y + reach(moves, 3) if below(moves.rng, 2) else x - reach(moves, 3)
    low, high = min(x, y, z), max(x, y, z)
    move[0] = Exchange(low, x + y + z - low - high, x + y + z - low - high, high)
    return (x < y) + (y < z) + (z < x) == 2 and low >= window.low and high <= window.high


cdef inline bint at_random(Moves moves, Window window, Exchange* move, int first) noexcept nogil:
    cdef int kind = below(moves.rng, 10), distance = reach(moves, moves.scale)
    cdef int end = first + (1 if kind < 5 else reach(moves, 3))
    if kind < 2:
        return trade(window, move, first, end, first + distance, first + distance + 1)
    if kind == 9:
        move[0] = Exchange(first, -1, -1, first + 2 + reach(moves, min(moves.scale, 4)))
        return move.end <= window.high
    distance = end + distance if below(moves.rng, 2) else first - distance
    return shift(window, move, first, end, distance)


@cython.final
cdef class Moves(Owner):
    def __init__(self, Window window not None, int width):
        cdef Shop shop = window.shop
        self.window, self.rng = window, &window.control.rng
        while 2 << self.scale < width and self.scale < (3 if shop.has_earliness else 7):
            self.scale += 1
        between_jobs = shop.columns > 1 and not shop.grouped and not shop.has_earliness
        if between_jobs and (shop.has_setups or shop.has_links) and NEAREST < shop.n <= MOST_LISTED:
            self.nearest = self.ints((shop.n + 1) * NEAREST)
            list_nearest(shop, self.nearest, self.ints(2 * shop.n + 2))

    cdef bint draw(self, Exchange* move) noexcept nogil:
        cdef int first = self.window.low + below(self.rng, self.window.high - self.window.low)
        if self.window.shop.grouped and below(self.rng, 8):
            return of_batches(self, self.window, move, first)
        if self.nearest != NULL and below(self.rng, 4) > (not self.window.shop.timeless):
            return along_cheap_changes(self, self.window, move, first)
        return at_random(self, self.window, move, first)


cdef void list_nearest(Shop shop, int* nearest, int* spare) noexcept nogil:
    """Leaves out the changes that a precedence or a deadline forbids."""
    cdef double[NEAREST + 1] prices
    cdef int[NEAREST + 1] found
    cdef int* marks = spare
    cdef int* stack = spare + shop.n
    cdef int before, job, count, place, arc
    cdef double price, ready
    for before in range(-1, shop.n):
        stack[0], count = before, before >= 0
        while count:  # marks its ancestors
            count -= 1
            job = stack[count]
            marks[job] = before + 2
            for arc in range(shop.first[job], shop.first[job + 1]):
                if marks[shop.linked[arc]] != before + 2:
                    marks[shop.linked[arc]], stack[count] = before + 2, shop.linked[arc]
                    count += 1
        for job in range(shop.n):
            ready = setup_time(shop, before, job) + shop.p[job]
            price = link_cost(shop, before, job) + ready * (not shop.has_links)
            if before >= 0 and shop.has_deadlines:
                if shop.tasks[before].earliest + ready > shop.tasks[job].deadline:
                    continue
                if shop.tasks[before].deadline + ready < shop.tasks[job].earliest:
                    price = INFINITY
            if marks[job] == before + 2:
                continue
            place = count
            while place and prices[place - 1] > price:
                prices[place], found[place] = prices[place - 1], found[place - 1]
                place -= 1
            prices[place], found[place] = price, job
            count += count < NEAREST
        for place in range(NEAREST):
            nearest[(before + 1) * NEAREST + place] = found[place % count] if count else -1
