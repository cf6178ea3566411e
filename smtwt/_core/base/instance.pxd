from .maths cimport positive
from .memory cimport Owner


cdef class Instance(Owner):
    # A problem as the core sees it. It never changes, so that threads may share it.
    cdef readonly int n
    cdef const double* p
    cdef const double* w
    cdef const double* due  # as given, for rules that sort by it
    cdef const double* d  # cut off at the horizon, which changes no cost and keeps sums small
    cdef const double* release
    cdef const double* earliness_weight
    # The setup from i to j is setup_from[i][column[j]]. Job -1 stands for the start, and its row
    # holds the initial setups. Each row ends in a 0, at `columns`, which stands for the end.
    cdef const double** setup_from
    cdef const int* column
    cdef readonly int columns
    cdef int rows  # after that of the start: one for each column, or one for all
    cdef const double* least_setup  # by job, from any other or from the start

    # An option that is 0 throughout counts as absent.
    cdef readonly bint has_setups, has_releases, has_earliness, has_families, has_deadlines, plain
    cdef readonly bint common_due_date  # and no setups or release dates
    cdef readonly double total_duration
    cdef readonly double mean_setup
    cdef readonly double horizon  # no job completes later
    cdef readonly double span  # no job is later than this
    cdef readonly double total_weight
    cdef readonly double worst_cost  # bounds every cost, and every sum that prices a move
    cdef readonly double constant  # every sequence costs this, beyond its lateness and earliness
    cdef readonly double wall  # no sequence that keeps the deadlines costs this, and all others do
    cdef readonly double tardiness_factor  # 1 - mean due date / expected makespan, within [0, 1]

    cdef const double* _keep(self, const double[::1] values) except NULL
    cdef double _keep_setups(self, setup, initial_setup, const int[::1] family) except -1


cdef inline double setup_time(Instance jobs, int before, int job) noexcept nogil:
    return jobs.setup_from[before][jobs.column[job]]


cdef inline double total_setup(Instance jobs, const int* order, int count) noexcept nogil:
    cdef double total = 0
    cdef int position
    for position in range(count):
        total += setup_time(jobs, order[position - 1] if position else -1, order[position])
    return total


cdef inline double earliest_end(Instance jobs, int before, double ready, int job) noexcept nogil:
    """When `job` can be complete, if the job before it is complete at `ready`."""
    return max(ready + setup_time(jobs, before, job), jobs.release[job]) + jobs.p[job]


cdef inline double job_cost(Instance jobs, int job, double completion) noexcept nogil:
    cdef double lateness = completion - jobs.d[job]
    return max(jobs.w[job] * lateness, -jobs.earliness_weight[job] * lateness)


cdef inline double plain_cost(
    Instance jobs, const int* order, int count, double clock
) noexcept nogil:
    """What so many jobs of a plain problem cost, run back to back from `clock`."""
    cdef double cost = 0
    cdef int position, job
    for position in range(count):
        job = order[position]
        clock += jobs.p[job]
        cost += jobs.w[job] * positive(clock - jobs.d[job])
    return cost
