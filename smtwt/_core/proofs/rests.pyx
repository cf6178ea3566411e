"""rests.pxd describes the bound."""

from libc.math cimport INFINITY

from ..base.instance cimport Instance
from ..base.maths cimport lowest_bit, positive

cdef enum:
    MOST_JOBS = 14  # with more, the table takes longer than most proofs


cdef class Rests(Owner):
    pass


cdef Rests rests_for(Evaluator evaluator):
    cdef Instance jobs = evaluator.jobs
    cdef double[MOST_JOBS] ends
    if not 0 < jobs.n <= MOST_JOBS or jobs.cap != NULL or evaluator.control.best_cost == INFINITY:
        return None
    evaluator.time(evaluator.control.best, jobs.n, ends)  # which shows the delays that matter
    evaluator.control.work += 2 * jobs.n << jobs.n
    cdef Rests rests = Rests.__new__(Rests)
    cdef size_t everything = (<size_t>1 << jobs.n) - 1, done, others
    cdef double[MOST_JOBS] size
    cdef double[DELAYS] least
    cdef double lateness, weight, late_weight, step = 1
    cdef const Rest* after
    cdef Rest* table = <Rest*>rests.reserve_raw(everything + 1, sizeof(Rest))
    cdef int job, steps
    for job in range(jobs.n):
        size[job] = jobs.p[job] + jobs.least_setup[job]
    table[0].start = 0
    for done in range(1, everything + 1):
        table[done].start = table[done & (done - 1)].start + size[lowest_bit(done)]
    while 1.5 * DELAYS * step < ends[jobs.n - 1] - table[everything].start:
        step *= 2  # a power of two, so that dividing by it is exact
    for done in range(everything + 1, 0, -1):
        done, late_weight = done - 1, 0
        others = everything ^ done
        for steps in range(DELAYS):
            least[steps] = INFINITY if others else 0
        while others:
            job, others = lowest_bit(others), others & (others - 1)
            after, weight = table + (done | <size_t>1 << job), jobs.w[job]
            lateness = after.start - jobs.d[job]
            late_weight += min(weight, weight * positive(lateness + 1))
            for steps in range(DELAYS):
                least[steps] = min(
                    least[steps], after.cost[steps] + weight * positive(lateness + steps * step)
                )
        table[done].cost, table[done].late_weight = least, late_weight
    rests.table, rests.step, rests.per_step = table, step, 1 / step
    return rests
