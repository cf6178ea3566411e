from ..base.control cimport Control
from ..base.memory cimport Owner
from ..bounds.reduction cimport Reduction


cdef class Dominance(Owner):
    # The jobs of a plain problem that the reduction leaves open, numbered by rank.
    cdef Control control
    cdef readonly int n
    cdef readonly Reduction reduction
    cdef readonly double divisor  # the greatest common divisor of the durations
    cdef int* job_at  # by rank: the instance's job
    cdef int* rank_of  # by place among the reduction's open jobs
    cdef double* p
    cdef double* w
    cdef double* d
    # Each job completes within [earliest, latest], and either by `last_on_time` or late.
    cdef double* earliest
    cdef double* latest
    cdef double* last_on_time
    cdef unsigned char* precedes  # at i * n + j: whether i must come before j


cdef inline double cost_at(Dominance rules, int job, double time) noexcept nogil:
    return rules.w[job] * max(time - rules.d[job], 0.0)


cdef inline bint may_follow(
    Dominance rules, int one, int other, double soonest, double latest
) noexcept nogil:
    """Whether `other` may directly follow `one`, and end between `soonest` and `latest`."""
    cdef double change = (
        rules.w[one] * min(max(latest - rules.d[one], 0.0), rules.p[other])
        - rules.w[other] * min(max(soonest - rules.d[other], 0.0), rules.p[one])
    )
    # Costs are whole numbers, so adding the comparison breaks ties by rank, without a branch.
    return (change + (one < other) > 0) & (one != other) & (
        not rules.precedes[<size_t>other * rules.n + one]
    )


cdef inline bint may_run(Dominance rules, int a, int b, int c, double end) noexcept nogil:
    """Whether a, b, c may run in a row that ends at `end`, given that a, b and b, c may."""
    if a == c or rules.precedes[<size_t>c * rules.n + a]:
        return False
    cdef double start = end - rules.p[a] - rules.p[b] - rules.p[c]
    cdef double cost = (
        cost_at(rules, a, start + rules.p[a]) + cost_at(rules, b, end - rules.p[c])
        + cost_at(rules, c, end)
    )
    cdef double c_first = cost_at(rules, c, start + rules.p[c])
    cdef double a_last = cost_at(rules, a, end) + min(
        cost_at(rules, b, start + rules.p[b]) + cost_at(rules, c, end - rules.p[a]),
        c_first + cost_at(rules, b, end - rules.p[a]),
    )
    cdef double b_last = c_first + cost_at(rules, a, end - rules.p[b]) + cost_at(rules, b, end)
    return a_last + (a < c) > cost and b_last + (b < c) > cost
