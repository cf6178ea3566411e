# For `from smtwt cimport native`. None of these needs the GIL, and none raises.
#
# `line` is the `handle` of an `smtwt.Evaluator`, whose methods these are. `room` is the length of
# the array that the call fills. On an error nothing changes, and the result is NaN or -1.

# Returns the cost, and fills `sequence` with n jobs.
cdef double solve(
    long long n, const double* p, const double* w, const double* d, long long* sequence
) noexcept nogil

cdef double cost(long long line) noexcept nogil
# Returns the number of jobs, even if there is no room for all.
cdef long long sequence(long long line, long long* jobs, long long room) noexcept nogil

# These two return the number of costs.
cdef long long insertion_costs(
    long long line, long long job, double* costs, long long room
) noexcept nogil
cdef long long removal_costs(long long line, double* costs, long long room) noexcept nogil

# These three return the job's place.
cdef long long best_insertion(long long line, long long job, double* cost) noexcept nogil
cdef long long insert(long long line, long long job, long long place) noexcept nogil
cdef long long remove(long long line, long long job) noexcept nogil
