"""The plain problem's strongest descent, and the kick that suits it."""

cimport cython

from ..base.job_costs cimport plain_cost
from ..base.rng cimport below, distinct_pair
from ..base.sequences cimport reinsert
from ..evaluators.evaluator cimport Evaluator

# Short moves go first. They are cheap, and they settle the jobs around a kick before a long move
# can simply undo it.
cdef int SHORT_REACH = 16
cdef int KICK_SWAPS = 2
cdef int KICK_INSERTIONS = 5


@cython.final
cdef class Dynasearch(Improver):
    def __init__(self, Evaluator evaluator, Scan scan not None):
        super().__init__(evaluator)
        self.scan = scan

    cdef double descend(self, int* order) noexcept nogil:
        if SHORT_REACH < self.n:
            self.scan.descend(order, self.n, self.start, SHORT_REACH)
        self.scan.descend(order, self.n, self.start, self.n)
        return self.stretch_cost(order)

    cdef double stretch_cost(self, const int* order) noexcept nogil:
        self.control.work += 2 * self.n
        return plain_cost(self.jobs, order, self.n, self.start)

    cdef void stir(self, int* order) noexcept nogil:
        """Swap neighbours that are on time either way, mostly towards due-date order."""
        cdef const double* p = self.jobs.p
        cdef const double* d = self.jobs.d
        cdef int position, one, other
        cdef double clock = self.start
        for position in range(self.n - 1):
            one, other = order[position], order[position + 1]
            if clock + p[one] + p[other] <= min(d[one], d[other]) and (
                d[other] < d[one] or below(&self.control.rng, 3) == 0
            ):
                order[position], order[position + 1] = other, one
            clock += p[order[position]]

    cdef void kick(self, int* order) noexcept nogil:
        cdef int move, first, second
        self.stir(order)
        for move in range(KICK_SWAPS + KICK_INSERTIONS):
            distinct_pair(&self.control.rng, self.n, &first, &second)
            if move < KICK_SWAPS:
                order[first], order[second] = order[second], order[first]
            else:
                reinsert(order, first, second)
