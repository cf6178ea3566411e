"""The base class of the population methods: their storage, main loop and common steps."""

from ..base.control cimport another_start, begin_iteration, offer, spend
from ..base.rng cimport shuffle
from ..base.sequences cimport copy_order, identity, interchange
from ..base.sorting cimport sort_by
from .genetic_operators cimport cross


cdef class Evolution(Owner):
    def __init__(self, Evaluator evaluator not None, int size, int children, int64_t generations):
        self.evaluator, self.control, self.n = evaluator, evaluator.control, evaluator.jobs.size
        self.size, self.capacity, self.generations = size, size + children, generations
        self.genes = self.ints(<size_t>self.capacity * self.n)
        self.costs, self.shares = self.doubles(self.capacity), self.doubles(self.capacity)
        self.rows, self.picks = self.ints(self.capacity), self.ints(self.capacity)
        self.spare = self.ints(max(2 * self.n + 1, self.capacity))
        self.kept = self.ints(self.n)
        identity(self.rows, self.capacity)

    cdef void populate(self) noexcept nogil:
        cdef int member
        for member in range(self.size):
            if not self.draw_sequence(member):
                return

    cdef bint breed(self) noexcept nogil:
        return False

    def run(self, int64_t starts):
        """Evolve so many populations in turn, or as many as the run's limits allow."""
        cdef int64_t start = 0
        with nogil:
            while another_start(self.control, start, starts):
                start += 1
                self.generation = 0
                self.populate()
                while (
                    self.generation < self.generations
                    and begin_iteration(self.control)
                    and self.breed()
                ):
                    self.generation += 1

    cdef bint assess(self, int member) noexcept nogil:
        set_cost(self, member, self.evaluator.evaluate(genes_of(self, member)))
        offer(self.control, genes_of(self, member), cost_of(self, member))
        return spend(self.control, 20)

    cdef bint draw_sequence(self, int member) noexcept nogil:
        identity(genes_of(self, member), self.n)
        shuffle(&self.control.rng, genes_of(self, member), self.n)
        self.control.work += 4 * self.n
        return self.assess(member)

    cdef void clone(self, int source, int target) noexcept nogil:
        copy_order(genes_of(self, target), genes_of(self, source), self.n)
        set_cost(self, target, cost_of(self, source))
        self.control.work += 10 + self.n // 4

    cdef void mate(self, int one, int other, int child) noexcept nogil:
        cdef const int* first = genes_of(self, one)
        cdef const int* second = genes_of(self, other)
        cross(first, second, self.kept, self.n, genes_of(self, child), self.spare)
        cross(second, first, self.kept, self.n, genes_of(self, child + 1), self.spare)
        self.control.work += 20 + 8 * self.n

    cdef void rank(self, int count) noexcept nogil:
        sort_by(self.rows, count, self.costs, self.spare)
        self.control.work += 40 * count

    cdef int cheapest(self) noexcept nogil:
        cdef int found = 0, member
        for member in range(self.size):
            if cost_of(self, member) < cost_of(self, found):
                found = member
        return found

    cdef int dearest(self) noexcept nogil:
        cdef int found = 0, member
        for member in range(self.size):
            if cost_of(self, member) > cost_of(self, found):
                found = member
        return found

    cdef void reproduce(self) noexcept nogil:
        cdef int member
        shuffle(&self.control.rng, self.picks, self.size)
        for member in range(self.size):
            self.clone(self.picks[member], self.size + member)
        for member in range(self.size):
            interchange(self.rows, member, self.size + member)
