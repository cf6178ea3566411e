from .evaluator cimport Evaluator


cdef class WaitingEvaluator(Evaluator):
    # For costs under which a job may gain by waiting. A subclass keeps the least cost of every
    # prefix and every suffix as a function of time, and one more function that is growing.
    cdef bint inexact  # the last `meet` gave only a lower bound

    # Start from the prefix before this position, or backwards from the suffix that begins there.
    cdef void begin(self, int position, bint backwards) noexcept nogil
    # Add so many jobs, the first of which will stand at `position`.
    cdef void grow(self, const int* jobs, int count, int position, bint backwards) noexcept nogil
    # The timing cost if those were added too, and joined to the suffix that begins at `place`, or
    # backwards to the prefix that ends there. The growing function stays as it is.
    cdef double meet(
        self, const int* jobs, int count, int position, int place, bint backwards
    ) noexcept nogil
