"""Simulated annealing for a shop, window by window.

The threshold is drawn before a move is priced, so that an estimate in constant time turns most
moves away. The temperature follows a falling share of worse moves to accept, which suits any scale
of cost. Deadlines may be overrun at a price that adapts. A run has several coolings, each longer
than the last, and the last is paced to end with the run.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX

from ..base.control cimport offer, running
from ..base.instance cimport setup_time
from ..base.maths cimport geometric, logarithm, positive
from ..base.rng cimport below, uniform
from ..base.sequences cimport copy_order
from ..base.shop cimport Shop, link_cost
from ..models.envelopes cimport Function, value_at
from ..models.shop_model cimport ShopModel
from ..models.shop_timing cimport Timer
from ..models.shop_window cimport Exchange, Place, Step, Window, job_before, link_change, step
from .iterated cimport Rounds
from .shop_moves cimport Moves

cdef int ONE_WINDOW = 260  # up to this many jobs
cdef int WIDTH = 128
cdef int MOVES = 30  # in a round, for each job of its window
cdef int MARGIN = 4  # jobs on each side of a move that are timed anew, where jobs may wait
cdef double HOT = 0.06, COLD = 0.0003  # shares of moves that are worse and accepted
cdef double FIRST_COOLING = 2000, LONGEST_COOLING = 2e5  # work, for each pair of jobs
cdef double GAIN = 1.5  # how far an advance may gain more than its slope says


@cython.final
cdef class ShopAnnealing(Rounds):
    cdef ShopModel model
    cdef Shop shop
    cdef Window window
    cdef Moves moves
    cdef Timer timer  # if jobs may wait
    cdef double* ends
    cdef int n, width, next_low
    cdef double temperature, least_temperature, hot
    cdef double length, spent, began, seconds  # of the cooling: in work, and if paced in time
    cdef double cost  # with one window: of the current sequence, with its overruns
    cdef double rate  # of overruns
    cdef bint retiming  # in this round

    def __init__(self, ShopModel model not None):
        super().__init__(model.control)
        self.model, self.shop, self.n = model, model.shop, model.n
        self.width = self.n if self.n <= ONE_WINDOW or self.shop.timeless else WIDTH
        self.window = Window(self.shop, self.control)
        self.moves = Moves(self.window, self.width)
        if self.shop.has_earliness:
            self.timer, self.ends = Timer(self.shop, self.width), self.doubles(self.width)

    cdef void reheat(self) noexcept nogil:
        """Begin a cooling from the run's best sequence."""
        cdef double pairs = <double>self.n * self.n, left = INFINITY
        cdef int job
        self.length = min(max(4 * self.length, FIRST_COOLING * pairs), LONGEST_COOLING * pairs)
        self.spent, self.began, self.seconds = 0, self.control.elapsed(), INFINITY
        if self.control.work_limit < INT64_MAX:
            left = self.control.work_limit - self.control.work
        elif self.control.deadline < INFINITY:
            self.seconds = self.control.deadline - self.control.started - self.began
            left = 1e9 * self.seconds
        if left < (8 if self.length < LONGEST_COOLING * pairs else 1.5) * self.length:
            self.length = max(left, 1)
        else:
            self.seconds = INFINITY
        self.hot = max(COLD, HOT * min(1, self.length / self.n / 1e6))
        self.window.load(self.control.best)
        for job in range(self.n):
            self.window.hold[job] = self.shop.tasks[job].earliest
        self.next_low = 0
        if self.temperature == 0:
            self.temperature = max(1, 0.05 * min(self.control.best_cost, self.shop.wall) / self.n)
            self.rate = 1 + self.shop.link_rate + self.shop.closing_rate
            self.rate += self.shop.total_weight / self.n
        self.temperature *= 4

    cdef double progress(self) noexcept nogil:
        if self.seconds < INFINITY:
            return (self.control.elapsed() - self.began) / max(self.seconds, 1e-9)
        return self.spent / self.length

    cdef void round(self) noexcept nogil:
        cdef double before = self.control.work, share, wanted
        if self.length == 0 or self.progress() >= 1:
            self.pause()
            self.reheat()
        wanted = geometric(self.hot, COLD, min(1, self.progress()))
        self.choose_window()
        share = self.visit(MOVES * (self.window.high - self.window.low))
        self.temperature *= 1 + max(-2, 1 - share / wanted) * (0.03 if self.width < self.n else 0.1)
        self.temperature = min(max(self.temperature, 0.05), self.shop.wall)
        if self.width == self.n:
            self.rate *= 1.1 if self.window.places[self.n].overrun else 0.95
            self.rate = min(max(self.rate, 1e-3), self.shop.wall)
        if self.window.high == self.n and (self.width < self.n or self.retiming):
            self.pause()
        self.spent += self.control.work - before

    cdef void pause(self) noexcept nogil:
        if self.length:
            offer(self.control, self.window.order, self.model.evaluate(self.window.order))

    cdef void choose_window(self) noexcept nogil:
        """Windows overlap by half, from left to right."""
        cdef int low = self.next_low, high = min(self.n, low + self.width), position, before
        self.window.rate = self.rate if self.width == self.n else self.shop.overrun_rate
        if low == 0 and high < self.n:
            high -= below(&self.control.rng, self.width // 2)
        self.window.focus(low, high)
        self.next_low = 0 if high == self.n else high - self.width // 2
        self.retiming = self.timer is not None and self.window.places[high].overrun == 0
        if self.retiming:
            self.window.rate = self.shop.overrun_rate
            copy_order(self.window.trial + low, self.window.order + low, high - low)
            self.retime(low, high, 0, 0)
        self.cost = self.window.places[high].cost + self.window.tail
        for position in range(self.n if self.width == self.n else 0):
            before = job_before(self.window, position)
            self.cost += link_cost(self.shop, before, self.window.order[position])

    cdef double visit(self, int count) noexcept nogil:
        """Try so many moves. Returns the share that were worse, and accepted."""
        cdef Exchange move
        cdef double limit, delta, hope
        cdef int worse = 0, _move
        for _move in range(count):
            self.control.work += 30
            if not running(self.control):
                break
            if not self.moves.draw(&move):
                continue
            limit = -self.temperature * logarithm(1 - uniform(&self.control.rng))
            delta = link_change(self.window, move)
            if self.retiming:
                delta = self.try_retimed(move, delta, limit)
            elif self.promises(move, delta - limit, &hope) and self.window.allows(move):
                self.window.spell(move)
                delta = self.window.price(move.first, move.end, delta, limit, hope)
                if delta <= limit:
                    self.window.commit(move.first, move.end)
            else:
                continue
            if delta <= limit:
                worse += delta > 0
                self.cost += delta
                if self.width == self.n and self.cost < self.control.best_cost - 0.5:
                    if self.window.places[self.n].overrun == 0:
                        self.pause()
        if self.control.best_cost >= self.shop.wall and self.width == self.n:
            self.pause()
        return <double>worse / count

    cdef inline bint promises(self, Exchange move, double excess, double* hope) noexcept nogil:
        """Whether a move may gain `excess`, by an estimate. Sets the gain to `hope` for."""
        cdef const Place* places = self.window.places
        cdef int high = self.window.high, before = job_before(self.window, move.first)
        cdef double clock = places[move.first].ready, loss = 0, shift
        hope[0] = self.window.rate * (places[high].overrun - places[move.first].overrun)
        if self.shop.timeless:
            return excess <= 0
        if move.low < 0:
            hope[0] += places[high].cost - places[move.first].cost + self.window.tail
            return excess <= hope[0]
        self.join(move.high, move.end, &before, &clock, &loss, hope)
        if move.low < move.high:
            self.join(move.low, move.high, &before, &clock, &loss, hope)
        self.join(move.first, move.low, &before, &clock, &loss, hope)
        shift = clock - places[move.end].ready
        if move.end < self.n:
            shift += setup_time(self.shop, before, self.window.order[move.end]) - setup_time(
                self.shop, self.window.order[move.end - 1], self.window.order[move.end]
            )
        if shift > 0:
            loss += shift * places[move.end].pressure * (hope[0] == 0 or places[high].overrun == 0)
        else:
            hope[0] -= GAIN * self.shop.stretch * shift * places[move.end].pressure
        self.control.work += 25
        return excess + loss <= hope[0]

    cdef inline void join(
        self, int first, int end, int* before, double* clock, double* loss, double* hope
    ) noexcept nogil:
        """Append a piece: its first job exactly, and the others by their slope."""
        cdef const Place* second = self.window.places + first + 1
        cdef const Place* last = self.window.places + end
        cdef int job = self.window.order[first]
        cdef Step made = step(self.window, before[0], clock[0], job)
        cdef double shift = made.end - second.ready, change = made.cost - self.window.own[job]
        loss[0] += positive(change)
        hope[0] += positive(-change)
        if shift > 0:
            shift = positive(shift - (last.idle - second.idle)) * (last.overrun == second.overrun)
            loss[0] += shift * (last.late - second.late)
        elif end - first <= 3:
            hope[0] += last.cost - second.cost
        else:
            change = -GAIN * self.shop.stretch * shift * (last.late - second.late)
            hope[0] += min(last.cost - second.cost, change)
        before[0], clock[0] = self.window.order[end - 1], last.ready + shift

    cdef double try_retimed(self, Exchange move, double delta, double limit) noexcept nogil:
        cdef int first = max(self.window.low, move.first - MARGIN)
        cdef int end = min(self.window.high, move.end + MARGIN)
        if not self.window.allows(move):
            return INFINITY
        copy_order(self.window.trial + first, self.window.order + first, end - first)
        self.window.spell(move)
        return self.retime(first, end, delta, limit)

    cdef double retime(self, int first, int end, double delta, double limit) noexcept nogil:
        """Give the trial's jobs their best times, and take them if that is within the limit.

        The last ends as early as it can, when it likes, or when the next job needs the machine.
        """
        cdef const Place* places = self.window.places
        cdef const int* jobs = self.window.trial + first
        cdef int count = end - first, before = job_before(self.window, first)
        cdef int last = jobs[count - 1], choice, place, position, job
        cdef double[3] times
        cdef double best = INFINITY, chosen = 0, price, ready = places[first].ready
        self.timer.points = 0
        cdef bint solved = self.timer.solve(jobs, count, before, ready, end == self.n)
        self.control.work += <int>(24 * self.timer.points)
        if not solved:
            return INFINITY
        cdef Function function = self.timer.functions[count]
        delta -= places[end].cost - places[first].cost
        times[0], times[2] = function.points[function.count - 1].time, function.points[0].time
        times[1] = times[0]
        if end < self.n:
            job = self.window.order[end]
            times[1] = places[end + 1].ready if end < self.window.high else self.window.outer_end[0]
            times[1] -= self.shop.p[job] + setup_time(self.shop, last, job)
            times[1] = max(times[2], min(times[1], times[0]))
        for choice in range(3):
            if choice and times[choice] == times[choice - 1]:
                continue
            place = -1
            price = delta + value_at(function, &place, times[choice])
            if end == self.n:
                best, chosen = price - self.window.tail, times[0]
                break
            if choice < 2 or places[end].pressure:
                price = self.window.follow(end, last, times[choice], price, min(limit, best))
                if price < best:
                    best, chosen = price, times[choice]
        if best > limit:
            return INFINITY
        self.timer.trace(jobs, count, before, chosen, self.ends)
        for position in range(count):
            job = jobs[position]
            ready += setup_time(self.shop, before, job) + self.shop.p[job]
            self.window.hold[job] = self.shop.tasks[job].earliest
            if self.shop.tasks[job].early:
                price = self.ends[position]
                if price == ready:  # it does not wait, so may follow an advance to its due date
                    price = min(price, self.shop.tasks[job].on_time)
                self.window.hold[job] = max(self.window.hold[job], price)
            before, ready = job, self.ends[position]
        self.window.commit(first, end)
        return best
