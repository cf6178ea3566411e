# The one move of a plant: two blocks of jobs change places. Either may be empty, and they may be on
# one machine, on two, or outside. Jobs that are tied to them by precedences follow.

cimport cython

from .._core.base.memory cimport Owner
from .homes cimport Homes
from .plant cimport Machine, Plant


cdef struct Block:
    void* machine  # or NULL for outside
    int first, end  # positions; or outside, the range of job numbers, which has one at most


@cython.final
cdef class Exchanges(Owner):
    cdef Plant plant
    cdef Homes homes  # or None
    cdef double time_price  # the factor on the `busy_cost` of a move
    cdef double move_price  # of each job that is not as in the previous plan
    cdef int* jobs  # those of the two blocks, and then the jobs that follow them
    cdef int* numbers  # the same, as the machines that take them number them
    cdef long long* taken  # by job: the last exchange in which it moved
    cdef long long serial
    cdef double delta  # of the last exchange that was priced, with those prices

    # Whether it changes the cost by no more than `limit`, as far as the blocks themselves tell.
    cdef bint passes(self, Block one, Block other, double limit) noexcept nogil
    # After that. With followers it may turn out dearer: it is then undone, and returns False.
    cdef bint make(self, Block one, Block other, double limit) noexcept nogil
    cdef double price_apart(self, Block one, Block other, double limit) noexcept nogil
    cdef bint fetch_followers(self, int count) noexcept nogil
    cdef bint fetch(self, int job, int leader) noexcept nogil
