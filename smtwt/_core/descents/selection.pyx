"""The moves that choose among optional jobs: reject, accept, or put one in another's place.

Each is priced as a splice, and made as an exchange across the divider.
"""

cimport cython

from ..base.control cimport running
from ..base.instance cimport may_follow, must_run
from ..base.rng cimport Random, below
from ..base.sequences cimport copy_order, interchange

cdef int MOST_TRIED = 100  # rejected jobs at one place
cdef int LONGEST_RUIN = 8  # jobs
cdef int MARGIN = 2  # places on either side of a ruin that may be refilled too


@cython.final
cdef class Selection(Owner):
    def __init__(self, Evaluator evaluator not None):
        self.evaluator, self.jobs, self.control = evaluator, evaluator.jobs, evaluator.control
        self.order, self.drawn = evaluator.order, self.ints(evaluator.jobs.size)

    cdef void try_move(self, int first, int end, int job, Exchange* best) noexcept nogil:
        """The jobs at [first, end) are rejected, and `job` runs there, unless it is -1."""
        cdef int n = self.evaluator.n, source = self.evaluator.position_of[job] if job >= 0 else n
        self.control.work += 5
        if job >= 0 and self.jobs.has_deadlines and not (
            (first == 0 or may_follow(self.jobs, self.order[first - 1], job))
            and (end == n or may_follow(self.jobs, job, self.order[end]))
        ):
            return
        cdef Exchange move = Exchange(first, end, source, source + 1, 0, 0)
        if job < 0:
            move.second = end
        elif first == end:
            move.middle = source
        move.delta = self.evaluator.splice_delta(first, end, &job, job >= 0, best.delta - 1)
        if move.delta < best.delta:
            best[0] = move

    cdef void scan(self, int position, Exchange* best) noexcept nogil:
        cdef int n = self.evaluator.n, job = self.order[position], end = position + 1, index
        cdef bint optional = not must_run(self.jobs, job)
        if optional:
            self.try_move(position, end, -1, best)
            while end < n and self.jobs.column[self.order[end]] == self.jobs.column[job] and (
                self.jobs.has_families and not must_run(self.jobs, self.order[end])
            ):
                end += 1
            if end > position + 1:
                self.try_move(position, end, -1, best)
        for index in range(self.draw(MOST_TRIED)):
            job = self.drawn[index]
            self.try_move(position, position, job, best)
            if optional:
                self.try_move(position, position + 1, job, best)
            if position == n - 1:
                self.try_move(n, n, job, best)

    cdef void place(self, int job, int low, int high, Exchange* best) noexcept nogil:
        cdef int position
        for position in range(low, high + 1):
            self.try_move(position, position, job, best)
            if not running(self.control):
                return

    cdef int draw(self, int most) noexcept nogil:
        cdef int count = self.jobs.n - self.evaluator.n, index
        copy_order(self.drawn, self.order + self.evaluator.n + 1, count)
        self.control.work += 10 + count // 4
        if count <= most:
            return count
        for index in range(most):
            interchange(self.drawn, index, index + below(&self.control.rng, count - index))
        return most

    cdef void kick(self) noexcept nogil:
        """Only jobs that were rejected before may refill the gap, so that the descent that follows
        does not simply undo the kick. Half of the time, the first that fits runs at any cost."""
        cdef Random* rng = &self.control.rng
        cdef int n = self.evaluator.n, count = self.draw(MOST_TRIED), position, index
        cdef int length = min(below(rng, LONGEST_RUIN + 1), n)
        cdef int first = max(0, min(below(rng, n + length + 1) - length, n - length))
        cdef int end = first + length
        cdef bint forced = below(rng, 2) == 0 or length == 0
        cdef Exchange move
        for position in range(end - 1, first - 1, -1):
            move = Exchange(position, position + 1, position + 1, self.evaluator.n + 1, 0, 0)
            if not must_run(self.jobs, self.order[position]) and (
                not self.evaluator.breaks_precedence(&move)
            ):
                self.evaluator.exchange(&move)
                end -= 1
        for index in range(count):
            interchange(self.drawn, index, index + below(rng, count - index))
            move = Exchange(0, 0, 0, 0, self.jobs.big_m / 2 if forced else 0, 0)
            if forced:
                self.place(self.drawn[index], 0, self.evaluator.n, &move)
            else:
                self.place(
                    self.drawn[index], max(first - MARGIN, 0), min(end + MARGIN, self.evaluator.n),
                    &move,
                )
            if move.end:
                self.evaluator.exchange(&move)
                end, forced = end + 1, False
