"""A memetic algorithm: a genetic algorithm in which each child descends to a local optimum.

Each round makes one child, which takes a stretch from one parent and the order of the other jobs
from the second. To keep the population diverse (crowding), it competes with the most similar
member if one is close, and otherwise with the worst. A population that stagnates is restarted.

An optional `Breeder` makes some of the children. Its latest is kept as the "guest", an extra parent
for crossovers, since a sequence that is worse as a whole is often better in one stretch.
"""

cimport cython
from libc.math cimport INFINITY

from ..base.control cimport offer
from ..base.rng cimport Random, below, distinct_pair, uniform
from ..base.sequences cimport copy_order, interchange
from ..descents.improver cimport Improver
from .genetic_operators cimport keep_range
from .iterated cimport Rounds
from .population cimport Evolution, cost_of, genes_of, set_cost
from .stretches cimport StretchCrossover

cdef int SIZE = 20  # members of the first population
cdef int FEWEST = 4  # members, however long the sequences are
cdef int LARGEST = 100  # members, up to which each restart doubles the population
cdef int GENES = 2200  # members times jobs, where a breeder founds them: long ones are slow to make
cdef double CLOSE = 0.35  # share of adjacent pairs that may differ between sequences that are close
cdef double BRED_CLOSE = 0.15  # the same in a search with a breeder
cdef int PATIENCE = 80  # children per member without an improvement, before a restart
cdef int THOROUGH = 100  # jobs, up to which a search with a breeder can afford second descents
cdef double GUEST = 0.4  # share of the crossovers that have the guest as a parent
cdef double DELAY = 2e7  # work before the breeder's first turn, so that easy problems end first


cdef class Breeder(Owner):
    def __init__(self, double share, double kicks, bint founds=False):
        self.share, self.kicks, self.founds = share, kicks, founds

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil:
        pass

    def child_of(self, const int[::1] one, const int[::1] other):
        cdef int[::1] child = one.copy()
        self.breed(&one[0], &other[0], &child[0])
        return list(child)


@cython.final
cdef class MemeticSearch(Rounds):
    cdef Improver improver
    cdef Breeder breeder  # or None
    cdef Evolution members  # after the population come two children, and the guest
    cdef int n, size, largest
    cdef int filled  # the members made so far
    cdef int stale  # children since the population's best cost last fell
    cdef bint has_guest
    cdef StretchCrossover stretches  # with a breeder
    cdef double patience
    cdef double credit  # the work that the breeder may still take
    cdef double known_cost  # the least cost that this search has seen

    def __init__(self, Improver improver not None, Breeder breeder=None, int members=0):
        """With a given number of `members`, it never restarts."""
        super().__init__(improver.control)
        self.improver, self.n, self.known_cost = improver, improver.n, INFINITY
        self.breeder, self.size, self.patience = breeder, SIZE, SIZE * PATIENCE
        if breeder is not None:
            self.stretches = StretchCrossover(improver.jobs, self.control)
            self.credit = -DELAY * breeder.share
        self.largest = 0 if members or (breeder is not None and breeder.founds) else LARGEST
        if members:
            self.size, self.patience = members, INFINITY
        elif breeder is not None and breeder.founds:  # its members are slow to make, so keep few
            self.size = max(FEWEST, min(SIZE, GENES // self.n))
            self.patience = self.size * 50 * max(1, self.n * <double>self.n / 40000)
        self.members = Evolution(improver.evaluator, max(self.size, self.largest), 3, 0)
        self.members.size = self.size

    def enlist(self, const int[::1] order):
        """Begin with this sequence as a member. Returns whether there is room for more."""
        if self.filled < self.size:
            copy_order(genes_of(self.members, self.filled), &order[0], self.n)
            with nogil:
                self.descend(self.filled)
            self.filled += 1
        return self.filled < self.size

    def reassess(self):
        """Cost the members again, after the descent's aim has changed. Returns the best."""
        cdef int member, best = 0
        for member in range(self.filled):
            self.improver.expect(genes_of(self.members, member), genes_of(self.members, member))
            self.descend(member)
            best = self.cheaper(best, member)
        return [job for job in genes_of(self.members, best)[:self.n]]

    cdef double descend(self, int member) noexcept nogil:
        cdef double cost = self.improver.descend(genes_of(self.members, member))
        set_cost(self.members, member, cost)
        offer(self.control, genes_of(self.members, member), cost)
        self.known_cost = min(self.known_cost, cost)
        return cost

    cdef int rival(self, int child, bint* duplicate) noexcept nogil:
        """The member that the child competes with. One of equal cost counts as a duplicate."""
        cdef int* follower = self.members.spare
        cdef const int* genes = genes_of(self.members, child)
        cdef int found = 0, fewest = self.n, member, position, differences
        for position in range(self.n):
            follower[genes[position]] = genes[position + 1] if position + 1 < self.n else -1
        for member in range(self.size):
            genes, differences = genes_of(self.members, member), 0
            for position in range(self.n - 1):
                differences += follower[genes[position]] != genes[position + 1]
            if cost_of(self.members, member) == cost_of(self.members, child):
                differences = 0
            if differences < fewest:
                found, fewest = member, differences
        self.control.work += self.size * self.n
        duplicate[0] = fewest == 0
        cdef double close = CLOSE if self.breeder is None else BRED_CLOSE
        return found if fewest <= close * self.n else self.members.dearest()

    cdef inline int cheaper(self, int one, int other) noexcept nogil:
        return other if cost_of(self.members, other) < cost_of(self.members, one) else one

    cdef void breed(self) noexcept nogil:
        cdef Random* rng = &self.control.rng
        cdef int length = self.n // 8 + below(rng, 3 * self.n // 4 + 1), one, other
        cdef int first = below(rng, self.n - length + 1), end = first + length
        distinct_pair(rng, self.size, &one, &other)
        if self.breeder is not None:
            if uniform(rng) < self.breeder.kicks:
                self.members.clone(one, self.size)
                self.improver.kick(genes_of(self.members, self.size))
                return
            if self.has_guest and uniform(rng) < GUEST:
                one, other = self.size + 2, self.cheaper(one, other)
            self.stretches.cross(
                genes_of(self.members, one), genes_of(self.members, other),
                genes_of(self.members, self.size),
            )
        else:
            keep_range(self.members.kept, self.n, first, end)
            self.members.mate(one, other, self.size)
        self.improver.expect(genes_of(self.members, one), genes_of(self.members, other))

    cdef void ask_breeder(self, int* child) noexcept nogil:
        """The first parent wins a tournament of two, or of all while the population is filling."""
        cdef int one = below(&self.control.rng, self.filled), other
        one = self.cheaper(one, below(&self.control.rng, self.filled))
        if self.filled < self.size:
            for other in range(self.filled):
                one = self.cheaper(one, other)
        other = below(&self.control.rng, self.filled)
        self.breeder.breed(genes_of(self.members, one), genes_of(self.members, other), child)

    cdef void admit(self, bint is_guest) noexcept nogil:
        """Descend from the child, and let it replace its rival if it costs no more."""
        cdef bint duplicate
        self.improver.cutoff = cost_of(self.members, self.members.dearest())
        cdef double cost = self.descend(self.size)
        cdef int rival = self.rival(self.size, &duplicate)
        if not duplicate and cost < cost_of(self.members, self.members.dearest()) and (
            self.breeder is None or self.n <= THOROUGH
        ):
            cost = self.descend(self.size)  # this time with a look at every job
            rival = self.rival(self.size, &duplicate)
        if is_guest:
            self.members.clone(self.size, self.size + 2)
            self.has_guest = True
        self.stale = 0 if cost < cost_of(self.members, self.members.cheapest()) else self.stale + 1
        if cost <= cost_of(self.members, rival):
            interchange(self.members.rows, self.size, rival)
        if self.stale > self.patience:
            self.restart()

    cdef void restart(self) noexcept nogil:
        self.filled = self.stale = 0
        if self.size < self.largest:
            self.members.size = self.size = min(2 * self.size, self.largest)
            self.patience, self.has_guest = self.size * PATIENCE, False
            if self.breeder is not None:
                self.breeder.share /= 2

    cdef void round(self) noexcept nogil:
        cdef double before = self.control.work, rate
        cdef int* child = genes_of(self.members, self.filled)
        cdef bint founding = self.breeder is not None and self.breeder.founds
        cdef bint asks_breeder = self.breeder is not None and self.filled > 0 and (
            self.credit > 0 or (founding and self.filled < self.size)
        )
        if founding and self.known_cost == INFINITY:
            self.breeder.breed(self.control.best, self.control.best, child)
        elif self.control.best_cost < self.known_cost:
            copy_order(child, self.control.best, self.n)
            self.known_cost, asks_breeder = self.control.best_cost, False
        elif asks_breeder:
            self.ask_breeder(child)
        elif self.filled < self.size:
            self.members.draw_sequence(self.filled)
        else:
            self.breed()
        if self.filled < self.size:
            self.improver.cutoff = INFINITY
            self.descend(self.filled)
            self.filled += 1
        else:
            self.admit(asks_breeder)
        if self.breeder is not None:
            rate = self.breeder.share - 1 if asks_breeder else self.breeder.share
            self.credit += (self.control.work - before) * rate
