from libc.stdint cimport int64_t

from ..base.control cimport Control
from ..base.memory cimport Owner
from ..evaluators.evaluator cimport Evaluator


cdef class Evolution(Owner):
    # A population, with spare rows for children. `rows` maps each member to its row of genes, so
    # that members can be reordered without copying. The first `size` members are the population.
    cdef Control control
    cdef Evaluator evaluator  # costs the members that are sequences
    cdef int n, size, capacity
    cdef int64_t generations, generation
    cdef int* genes  # by row
    cdef double* costs  # by row
    cdef int* rows  # by member
    cdef int* picks  # work space, with an entry for each member
    cdef double* shares  # likewise
    cdef int* spare
    cdef int* kept  # the positions that the next crossover keeps

    # Fill the population. A method may leave it unfinished once the run is over.
    cdef void populate(self) noexcept nogil
    # One generation. False if this population should evolve no further.
    cdef bint breed(self) noexcept nogil

    # Cost a member that is a sequence, and offer it. False if the run is over.
    cdef bint assess(self, int member) noexcept nogil
    cdef bint draw_sequence(self, int member) noexcept nogil
    cdef void clone(self, int source, int target) noexcept nogil
    # Two children, at `child` and the next member. Each has one parent's jobs at `kept`.
    cdef void mate(self, int one, int other, int child) noexcept nogil
    # Sort the first `count` members by rising cost. Ties keep their order.
    cdef void rank(self, int count) noexcept nogil
    cdef int cheapest(self) noexcept nogil
    cdef int dearest(self) noexcept nogil
    # Replace the population by the members at `picks`, in random order.
    cdef void reproduce(self) noexcept nogil


cdef inline int* genes_of(Evolution population, int member) noexcept nogil:
    return population.genes + <size_t>population.rows[member] * population.n


cdef inline double cost_of(Evolution population, int member) noexcept nogil:
    return population.costs[population.rows[member]]


cdef inline void set_cost(Evolution population, int member, double cost) noexcept nogil:
    population.costs[population.rows[member]] = cost
