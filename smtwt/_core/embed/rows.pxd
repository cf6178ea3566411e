# NaN unless the numbers are valid, and small enough for exact sums if they are whole. `whole` is
# set to whether they are. Also NaN if there are too many jobs, or the proof takes too long.
cdef double solve_checked(
    Py_ssize_t n, const double* p, const double* w, const double* d, int* order, bint* whole
) noexcept nogil
