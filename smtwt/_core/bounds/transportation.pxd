from ..base.control cimport Control
from ..base.maths cimport positive
from ..base.memory cimport Owner

cdef enum:
    BLOCK = 16  # prices in a block; a search skips a whole block by its least price


cdef struct Load:  # a job as an amount of work that may be split
    double size
    double middle  # the time at which a unit costs nothing
    double late_rate, early_rate  # the cost of a unit, for each unit of time away from `middle`
    double opening  # no work should be done before this


cdef class Transport(Owner):
    cdef Control control
    cdef const Load* loads
    cdef int count, buckets
    cdef double length, width  # of all time, and of a bucket
    cdef double big_m_rate  # the penalty on a unit of work, for each tick before its opening
    cdef double* price  # by bucket
    cdef double* least_price  # by block
    # The basis is a tree over the buckets, numbered from 0, and the loads after them.
    cdef int* parent
    cdef double* flow  # on the arc to the parent
    cdef int* children  # how many
    cdef int* mark
    cdef int* top_down  # the buckets, each after its ancestors
    cdef int* moved
    cdef int* spare
    cdef int stamp

    # Solve, starting from the flow that runs the loads in this order. False if it was cut short.
    cdef bint solve(self, const int* order, int buckets, double most_work) noexcept nogil
    # The latest of the buckets where a load pays least, if that is below `best`, or else -1.
    cdef int best_bucket(self, const Load* load, double* best) noexcept nogil
    # For each load, the bucket in which half of its work is done.
    cdef void medians(self, int* bucket, double* done) noexcept nogil
    cdef void start(self, const int* order) noexcept nogil
    cdef void pivot(self, int node, int bucket, double reduced) noexcept nogil
    cdef void find_least_prices(self) noexcept nogil
