"""Plans all batches anew, from two known plans.

Each job gets a time between its two known ones, and some are drawn towards the time that prices
make them wish for. Those times put each family's jobs in order. Prices are settled for these
chains, and a beam interleaves them. Moves of single jobs cannot do this: in a good plan many jobs
end just in time, so that whatever shifts them seems to lose.
"""

cimport cython

from ..base.knob import knob
from ..base.control cimport Control
from ..base.rng cimport Random, below, uniform
from ..base.sequences cimport copy_order
from ..base.shop cimport Shop
from ..base.sorting cimport sort_by
from ..descents.improver cimport Improver
from ..models.shop_model cimport ShopModel
from ..search.memetic cimport Breeder
from .beam cimport Beam
from .chains cimport Chains
from .market cimport Market

cdef int STEPS = <int>knob("STEPS", 20)  # of the prices, for each plan
cdef double NARROWEST = knob("W0", 30), WIDENING = knob("WG", 15)  # of the beam, from plan to plan
cdef double CROSS = knob("CROSS", 0.5), PULL = knob("PULL", 0.6)  # shares of the plans: from two known ones, and with wishes
cdef int EARLY = <int>knob("EARLY", 4)  # the first plans, in which every job's wish counts
cdef double LAG = knob("LAG", 0.7)  # at most, in cells
cdef double KICK_SHARE = knob("KICK_SHARE", 0.4)  # of a run's work
cdef double TRAIL = 8e6  # nodes that a beam may remember


@cython.final
cdef class Replanner(Breeder):
    cdef ShopModel model
    cdef Chains chains
    cdef Market market
    cdef Beam beam
    cdef int n, made
    cdef double* ends  # by position
    cdef double* key
    cdef int* spare

    def __init__(self, Shop shop not None, Control control not None):
        """The run must have a sequence already."""
        self.model, self.n = ShopModel(shop, control), shop.n
        self.ends, self.key = self.doubles(self.n), self.doubles(self.n)
        self.spare = self.ints(self.n)
        self.model.window.repair(control.best, self.spare)
        self.model.time(self.spare, self.ends)
        self.chains = Chains(shop, control, self.ends[self.n - 1])
        self.market = Market(self.chains)
        self.beam = Beam(self.chains, <int>max(1, min(TRAIL / max(self.n, shop.columns), 5000)))

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil:
        cdef Random* rng = &self.model.control.rng
        cdef int n = self.n, position, job
        cdef double share = 0.5 * (uniform(rng) < CROSS), pull = 0.1 + 0.9 * uniform(rng), drawn = 1
        self.model.time(other, self.ends)
        for position in range(n):
            self.key[other[position]] = share * self.ends[position]
        self.model.time(one, self.ends)
        for position in range(n):
            self.key[one[position]] += (1 - share) * self.ends[position]
        self.chains.observe(one)
        if self.made == 0:
            self.market.open(one, self.ends)
            self.chains.arrange(one, self.ends)
            self.market.settle(2 * STEPS)
        if self.made < EARLY or uniform(rng) < PULL:
            if self.made >= EARLY and below(rng, 2):
                pull, drawn = 1, pull / 2
            self.market.smooth(4 << below(rng, 3))
            for job in range(n):
                if uniform(rng) < drawn:
                    self.key[job] += pull * (self.market.wish(job) - self.key[job])
        copy_order(child, one, n)
        sort_by(child, n, self.key, self.spare)
        self.model.window.repair(child, child)
        self.chains.arrange(child, self.ends)
        self.market.settle(STEPS)
        cdef int width = <int>min(NARROWEST + WIDENING * self.made, 1e6)
        if not self.beam.run(child, width, LAG * uniform(rng)):
            copy_order(child, one, n)
        self.made += 1


@cython.final
cdef class Replanning(Improver):
    """A descent whose kick is now and then a new plan, for a search that has no population."""

    cdef Improver descent
    cdef Replanner replanner
    cdef int* known
    cdef double spent  # on plans

    def __init__(self, Improver descent not None, Replanner replanner not None):
        super().__init__(descent.model)
        self.descent, self.replanner, self.known = descent, replanner, self.ints(2 * self.n)

    cdef double descend(self, int* order) noexcept nogil:
        return self.descent.descend(order)

    cdef void kick(self, int* order) noexcept nogil:
        cdef double before = self.control.work
        if self.spent > KICK_SHARE * before:
            self.descent.kick(order)
            return
        self.replanner.model.window.repair(order, self.known)
        self.replanner.model.window.repair(self.control.best, self.known + self.n)
        self.replanner.breed(self.known + self.n, self.known, order)
        self.spent += self.control.work - before
