from libc.stdint cimport uint64_t

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..descents.improver cimport Improver


cdef struct Job:
    double p, w
    double slack  # the last start at which it is on time
    int rank


cdef struct Known:
    uint64_t key
    double cost


cdef class Decoder(Owner):
    # Turns a string of bits, 1 for an early job, into a sequence. A job's bit is at its rank in
    # order of rising p / w.
    cdef Control control
    cdef Improver descent
    cdef int n
    cdef int* job_at  # by rank
    cdef int* order  # the sequence that `decode` made last
    cdef double* early_chance  # by rank: equation (1)
    cdef Job* ranked
    cdef double* ratio  # p / w, by rank
    cdef int* by_due_date  # ranks
    cdef double spread  # the paper's R
    cdef int* early  # ranks: the paper's E, L0 and L1
    cdef int* late
    cdef int* moved
    cdef Job* waiting  # and its L
    cdef double* latest_start
    cdef int* state
    cdef uint64_t* bit_keys
    cdef Known* known  # the costs of recent strings and sequences, by hash

    cdef void construct(self, const int* bits) noexcept nogil
    # All nine steps. Offers `order` to the run, and returns its cost.
    cdef double decode(self, const int* bits) noexcept nogil
    # The same cost, from memory if possible. Leaves `order` undefined.
    cdef double cost_of(self, const int* bits) noexcept nogil
    cdef void draw(self, int* bits) noexcept nogil
    # Set the bits of the jobs that are on time in a sequence.
    cdef void encode(self, const int* order, int* bits) noexcept nogil
