cdef enum:
    FEW = 24  # jobs, up to which `solve_plain` is quicker than a search is set up


cdef struct Found:
    double cost  # infinite if the work ran out before any sequence
    bint proved
    int work


# For at most FEW jobs. Their numbers need not be whole, and a due date may be NaN.
cdef Found solve_plain(
    int n, const double* p, const double* w, const double* d, int* order
) noexcept nogil
