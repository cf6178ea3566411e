"""The beam that interleaves the chains, with a price on each job that leaves its old order.

The jobs that stay are a rising subsequence of ranks, so a node needs only the last of them. A job
of a higher rank either stays, and the open jobs in between have then moved; or it moves itself.
"""

cimport cython
from libc.stdint cimport uint64_t

from ..base.rng cimport scramble
from .beam cimport Beam, Node
from .chains cimport Chains, is_open

cdef uint64_t RANK_BITS = (1 << 20) - 1  # of a node's key hold that last rank, plus 1
cdef int MOST_PASSED = 25  # open jobs, beyond which it is surely the job itself that moves


cdef inline void admit_at(
    SteadyBeam beam, Node child, int parent, int last, int moves
) noexcept nogil:
    child.cost += moves * beam.price
    child.value += moves * beam.price
    if child.value < beam.threshold:
        child.key &= ~RANK_BITS
        child.key |= ((last + 1) ^ beam.nodes[parent].key ^ scramble(child.job)) & RANK_BITS
        Beam.admit(beam, &child, parent)


@cython.final
cdef class SteadyBeam(ChainBeam):
    def __init__(self, Chains chains not None, const int[::1] rank):
        super().__init__(chains)
        self.rank, self.job_ranked = rank, self.ints(self.jobs.n)
        cdef int job
        for job in range(self.jobs.n):
            if rank[job] >= 0:
                self.job_ranked[rank[job]] = job

    cdef void admit(self, Node* child, int parent) noexcept nogil:
        cdef const int* next = self.rows + <size_t>parent * self.columns
        cdef int last = <int>(self.nodes[parent].key & RANK_BITS) - 1
        cdef int rank = self.rank[child.job], passed = 0, between = last + 1, job
        while between < rank and passed <= MOST_PASSED:
            job = self.job_ranked[between]
            passed += is_open(self.chains, self.chains.stages + next[self.jobs.column[job]], job)
            between += 1
        self.control.work += 5 + 2 * (between - last)
        if rank <= last:  # it is new, or has been paid for
            admit_at(self, child[0], parent, last, 0)
            return
        if passed <= MOST_PASSED:
            admit_at(self, child[0], parent, rank, passed)
        if passed:
            admit_at(self, child[0], parent, last, 1)
