"""A beam search that interleaves the families' chains.

The remaining cost is estimated by what each family would pay alone, at the time prices. A child
runs the best job within a family's reach, perhaps after rejecting some. Nodes that have done as
many jobs of each family count as the same, or the beam would fill up with their orders.
"""

from libc.math cimport INFINITY

from ..base.instance cimport Neighbours, earliest_end, predecessors, window_end
from ..base.job_costs cimport changeover_cost, job_cost, makespan_cost
from ..base.rng cimport scramble
from .beam cimport Node
from .chains cimport away_at, is_open, ready_at


cdef inline bint is_free(ChainBeam beam, const int* next, int job) noexcept nogil:
    """Whether the chains have passed all of the job's predecessors."""
    cdef int arc, other
    cdef Neighbours earlier = predecessors(beam.jobs, job)
    for arc in range(earlier.count):
        other = earlier.jobs[arc]
        if is_open(beam.chains, beam.chains.stages + next[beam.jobs.column[other]], other):
            return False
    return True


cdef class ChainBeam(Beam):
    def __init__(self, Chains chains not None):
        super().__init__(chains.jobs, chains.control, chains.families)
        self.chains = chains
        self.waits, self.slopes = self.doubles(self.columns), self.doubles(self.columns)

    cdef void begin(self, int* next) noexcept nogil:
        cdef int family
        for family in range(self.columns):
            next[family] = self.chains.head[family] * self.chains.spread

    cdef void place(self, int* next, const Node* child) noexcept nogil:
        next[self.jobs.column[child.job]] = child.state

    cdef void expand(self, int index, const int* next, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const Stage* stage
        cdef const double* setups = self.jobs.setup_from[node.job]
        cdef int family, cell
        cdef double now = node.end * self.chains.per_cell + self.lag, place, others, setup, fees = 0
        cdef uint64_t rejected
        self.waiting = self.slope = 0
        for family in range(self.columns):
            stage = self.chains.stages + next[family]
            place = max(now - stage.low, 0)
            cell = <int>min(place, self.chains.band - 2)
            self.slopes[family] = stage.away[cell + 1] - stage.away[cell]
            self.waits[family] = stage.away[cell] + (place - cell) * self.slopes[family]
            self.waiting += self.waits[family]
            self.slope += self.slopes[family]
            fees += stage.all_rejected
        if fees < INFINITY:
            fees += makespan_cost(self.jobs, node.job, node.end) if node.job >= 0 else 0
            self.close(index, node.cost + fees)
        for family in range(self.columns):
            stage, fees, rejected = self.chains.stages + next[family], 0, 0
            others = node.cost + self.waiting - self.waits[family]
            while stage.after[0]:
                setup = setups[family] * self.chains.per_cell
                place = now - self.lag + setup
                cell = <int>min(max(place - stage.low, 0), self.chains.band - 2)
                if last or (  # a quick test, from the tables alone
                    others + fees + ready_at(self.chains, stage, place)
                    + min(stage.haste[cell], stage.haste[cell + 1])
                    + (self.slope - self.slopes[family]) * setup < self.threshold
                ):
                    self.append(index, next, stage, family, fees, rejected, last)
                if stage.link.rejection == INFINITY:
                    break
                fees, rejected = fees + stage.link.rejection, rejected ^ scramble(stage.done)
                stage = self.chains.stages + stage.after[0]
                self.control.work += 20
                if others + fees + ready_at(self.chains, stage, now - self.lag) >= self.threshold:
                    break
        self.control.work += 30 + 10 * self.columns

    cdef inline void append(
        self, int index, const int* next, const Stage* stage, int family, double fees,
        uint64_t rejected, bint last,
    ) noexcept nogil:
        """The child that runs the family's best job, and pays `fees` for those that it rejects."""
        cdef const Node* node = self.nodes + index
        cdef double slope = (self.slope - self.slopes[family]) * self.chains.per_cell
        cdef double least = self.threshold - self.waiting + self.waits[family] + slope * node.end
        cdef double end, cost, value, overrun
        cdef int choice, job, other
        cdef const Stage* following
        cdef Node child
        child.job = -1
        for choice in range(self.chains.reach):
            if not stage.after[choice]:
                continue
            job, following = stage.link[choice].job, self.chains.stages + stage.after[choice]
            end = earliest_end(self.jobs, node.job, node.end, job)
            cost = node.cost + fees + job_cost(self.jobs, job, end)
            cost += changeover_cost(self.jobs, node.job, job)
            overrun = end - window_end(self.jobs, job)
            if overrun > 0:  # it is only penalised, since a descent may repair it later
                cost += 10 * self.chains.overrun_rate * (overrun + self.chains.cell)
            value = cost + ready_at(self.chains, following, end * self.chains.per_cell)
            self.control.work += 12
            # The other families' costs are extrapolated linearly at first.
            if not (value + slope * end < least and is_free(self, next, job)):
                continue
            if choice and stage.link.rejection < INFINITY and self.chains.rejects(
                following, end * self.chains.per_cell, True
            ):
                continue  # the child that rejects the first job now is the same plan
            least, child.job, child.state = value + slope * end, job, stage.after[choice]
            child.value, child.cost, child.end = value, cost, end
        if child.job < 0:
            return
        end = child.end * self.chains.per_cell + self.lag
        value = child.value
        for other in range(self.columns):  # a hot loop: the product avoids a branch
            value += away_at(self.chains, self.chains.stages + next[other], end) * (other != family)
        self.control.work += 5 + 3 * self.columns
        child.value = child.cost + makespan_cost(self.jobs, child.job, child.end) if last else value
        if child.value < self.threshold:
            child.last, child.key = family, rejected ^ scramble(stage.done) ^ scramble(child.job)
            self.admit(&child, index)
