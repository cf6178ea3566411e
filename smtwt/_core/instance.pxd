from .memory cimport Owner


cdef class Instance(Owner):
    # A problem as the core sees it. It never changes, so that threads may share it.
    cdef readonly int n
    cdef const double* p
    cdef const double* w
    cdef const double* due  # as given, for rules that sort by it
    cdef const double* d  # cut off at the horizon, which changes no cost and keeps sums small
    cdef readonly double total_duration
    cdef readonly double horizon  # no job completes later
    cdef readonly double span  # no job is later than this
    cdef readonly double total_weight
    cdef readonly double worst_cost  # bounds every cost, and every sum that prices a move
    cdef readonly double tardiness_factor  # 1 - mean due date / total duration, within [0, 1]

    cdef const double* _keep(self, const double[::1] values) except NULL
