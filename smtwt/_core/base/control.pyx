"""Run control: the one place that decides whether a search goes on."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from .buffers cimport doubles_in, ints_in
from .rng cimport below, random_bits, reseed
from .sequences cimport copy_order

import numpy as np


cdef extern from "platform.h" nogil:
    double smtwt_now()
    bint smtwt_has_avx2()

cdef int64_t POLL_WORK = 30000
# Looking for signals takes the GIL, which a busy Python thread yields only after some 5 ms.
cdef double SIGNAL_SECONDS = 0.025
cdef double STOP_SECONDS = 0.01
cdef double GIL_SECONDS = 0.01

_REASONS = (
    None, "finished", "optimal", "target", "time_limit", "max_iterations", "callback",
    "interrupted", "memory_limit", "horizon_too_long", "numbers_too_large", "stopped", "cutoff",
)


def now():
    """The clock that limits are measured on, in seconds."""
    return smtwt_now()


def has_avx2():
    return smtwt_has_avx2()


cdef class Costing(Owner):
    cdef double evaluate(self, const int* order) noexcept nogil:
        return INFINITY


cdef class Control(Owner):
    def __init__(
        self, int n, uint64_t seed=0, started=None, time_limit=None, max_iterations=None,
        bint watch_signals=False, stop_wanted=None,
    ):
        self.n = n
        self.best, self.answer = self.ints(n), self.ints(n)
        self.best_cost = self.answer_cost = self.declined = INFINITY
        self.target, self.cutoff, self.big_m = -INFINITY, INFINITY, INFINITY
        self.bound = -1
        reseed(&self.rng, seed)
        self.limited = time_limit is not None or max_iterations is not None
        self.started = smtwt_now() if started is None else started
        self.deadline = INFINITY if time_limit is None else self.started + time_limit
        self.max_iterations = INT64_MAX if max_iterations is None else max_iterations
        self.work_limit = self.next_meeting = INT64_MAX
        self.next_signal_check = self.started + SIGNAL_SECONDS if watch_signals else INFINITY
        self.stop_wanted, self.signal_seconds = stop_wanted, SIGNAL_SECONDS
        if stop_wanted is not None:
            self.next_signal_check, self.signal_seconds = self.started, STOP_SECONDS

    def __dealloc__(self):
        free(self._history)

    cdef double elapsed(self) noexcept nogil:
        return smtwt_now() - self.started

    cdef void halt(self, Reason reason) noexcept nogil:
        if self.reason == RUNNING:
            self.reason = reason

    cdef void poll(self) noexcept nogil:
        cdef double moment = smtwt_now()
        self.next_poll = min(self.work + POLL_WORK, self.work_limit)
        if self.work >= self.next_meeting and self.reason == RUNNING:
            self.next_meeting = self.work + self.meeting_work
            self.meet()
        if self.whole is not None:
            if not spend(self.whole, self.work - self.charged):
                self.halt(FINISHED)
            self.charged = self.work
        if self.work >= self.work_limit:
            self.halt(FINISHED)
        elif moment >= self.deadline:
            self.halt(TIME_LIMIT)
        elif self.next_signal_check <= moment < self.deadline - GIL_SECONDS:
            self.next_signal_check = moment + self.signal_seconds
            self._call_python(SIGNALS, 0)

    cdef void meet(self) noexcept nogil:
        if self.meeting is not None:
            self._call_python(MEETING, 0)

    cdef void improve(self, const int* order, double cost) noexcept nogil:
        # A search that is told to stop may still hand in what it holds, unless the caller has
        # already chosen a schedule to stop at.
        if self.reason == TARGET or self.reason == CALLBACK:
            self.declined = min(self.declined, cost)
            return
        copy_order(self.best, order, self.n)
        self.best_cost = cost
        self.work += 40 + self.n // 2
        if self.judge is not None:
            cost = self.judge.evaluate(order)
            self.work += 4 * self.n
        cdef bint better = cost < self.answer_cost
        cdef double seconds = smtwt_now() - self.started
        if better:
            copy_order(self.answer, order, self.n)
            self.answer_cost = cost
        if cost >= self.big_m:
            return
        if better:
            self._record(seconds, cost)
        if cost <= self.target:
            self.halt(TARGET)
        self.raise_bound(-1)
        if better and self.callback is not None:
            self._call_python(IMPROVEMENT, seconds)

    cdef void prefer(self, const int* order, double cost) noexcept nogil:
        if cost < self.best_cost:
            self.improve(order, cost)
        elif cost == self.best_cost and self.reason != TARGET and self.reason != CALLBACK:
            copy_order(self.best, order, self.n)
            if self.judge is None or self.judge.evaluate(order) == self.answer_cost:
                copy_order(self.answer, order, self.n)

    cdef void raise_bound(self, double bound) noexcept nogil:
        """A proof may take it that whatever it has offered is now the best, or worse."""
        bound = min(bound, self.declined)
        if bound > self.bound:
            self.bound = bound
            self._record(smtwt_now() - self.started, -1 - bound)
        if self.best_cost <= max(self.bound, 0):
            self.halt(OPTIMAL)
        elif self.bound >= self.cutoff:
            self.halt(CUTOFF)

    cdef void _record(self, double seconds, double value) noexcept nogil:
        cdef double* grown
        if self._history_size == self._history_capacity:
            grown = <double*>realloc(self._history, (2 * self._history_size + 64) * sizeof(double))
            if grown == NULL:
                with gil:
                    self._error = MemoryError("no memory for the history of improvements")
                self.reason = FAILED
                return
            self._history = grown
            self._history_capacity = 2 * self._history_size + 64
        self._history[self._history_size] = seconds
        self._history[self._history_size + 1] = value
        self._history_size += 2

    cdef void _call_python(self, Call call, double seconds) noexcept nogil:
        """Run signal handlers, a meeting or the callback. An error waits for `raise_pending`."""
        if self.reason == FAILED:
            return
        with gil:
            try:
                if call == SIGNALS:
                    PyErr_CheckSignals()
                    if self.stop_wanted is not None and self.stop_wanted():
                        self.halt(STOPPED)
                elif call == MEETING:
                    self.meeting()
                elif self.callback(self.answer_cost, self.bound, seconds):
                    self.halt(CALLBACK)
            except BaseException as error:
                self._error = error
                self.reason = FAILED

    def limit_work(self, double work):
        """Allow this much more work, unless the caller's own limits apply."""
        if not self.limited and work < 1e18:
            self.cap_work(work)

    def cap_work(self, double work):
        self.work_limit = self.work + <int64_t>work
        self.next_poll = min(self.next_poll, self.work_limit)

    def part(self, int n):
        """A run on a smaller problem. Its work counts here, and it ends when this one does."""
        cdef Control part = Control(n, random_bits(&self.rng))
        part.whole = self
        return part

    def seconds_left(self):
        return self.deadline - smtwt_now()

    cdef double remaining(self) noexcept nogil:
        cdef double time = smtwt_now()
        if not self.paced_since:
            self.paced_since, self.paced_from = time, self.work
        # At first the pace leans on the usual one, of a unit in a nanosecond.
        cdef double pace = (self.work - self.paced_from + 1e7) / (time - self.paced_since + 0.01)
        cdef double work = self.work_limit - self.work if self.work_limit < INT64_MAX else INFINITY
        return min(work, (self.deadline - time) * pace)

    def work_left(self):
        return self.remaining()

    def draw(self, int count):
        return below(&self.rng, count)

    def arrange_meetings(self, meeting, double work):
        """Call `meeting` after each such amount of work, or for 0 only when the search asks."""
        self.meeting, self.meeting_work = meeting, <int64_t>work
        self.next_meeting = self.work + self.meeting_work if work else INT64_MAX

    def offer(self, const int[::1] order, double cost):
        offer(self, &order[0] if self.n else self.best, cost)

    def prove(self, double bound):
        self.raise_bound(bound)

    def stop(self, str reason):
        self.halt(<Reason><int>_REASONS.index(reason))

    def resume(self):
        """Go on after a proof, or the end of a method's budget, for an aim other than the cost."""
        if self.reason == OPTIMAL or self.reason == FINISHED:
            self.reason = RUNNING

    def step(self):
        """Begin an iteration of a search written in Python, which does not count its work."""
        self.work += 10000
        self.next_poll = 0
        return begin_iteration(self)

    def raise_pending(self):
        error, self._error = self._error, None
        if error is not None:
            raise error

    @property
    def stop_reason(self):
        return _REASONS[<int>self.reason]

    def best_order(self):
        order = np.empty(self.n, np.intc)
        copy_order(ints_in(order).values, self.answer, self.n)
        return order

    def history(self):
        """A row for each improvement: seconds, and the cost or -1 - bound."""
        rows = np.empty((self._history_size // 2, 2))
        if self._history_size:
            memcpy(doubles_in(rows).values, self._history, self._history_size * sizeof(double))
        return rows
