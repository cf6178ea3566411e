"""A bound for all assignments: the time-indexed relaxation, with a path on each machine.

The machines share the jobs' multipliers, and each has every job as an optional one. So a job may be
on several paths, or on none.
"""

cimport cython
from libc.math cimport INFINITY, ceil

from .._core.base.memory cimport Owner
from .._core.bounds.relaxation cimport Relaxation
from .._core.evaluators.evaluator cimport Evaluator


@cython.final
cdef class Path(Owner):
    """That of one machine, or of several that are the same."""

    cdef Relaxation relaxation
    cdef const int[::1] job_of  # by the relaxation's number
    cdef double scale  # of its unit of cost
    cdef int copies
    cdef double* multiplier
    cdef int* path

    def __init__(self, Relaxation relaxation not None, job_of, double scale, int copies):
        self.relaxation, self.job_of, self.copies = relaxation, job_of, copies
        self.scale, self.multiplier = scale * relaxation.unit, self.doubles(relaxation.n + 1)
        self.path = self.ints(<size_t>relaxation.longest + 2)

    cdef double extend(self, const double* multiplier, int** end) noexcept nogil:
        """Write its jobs there, once for each copy, and return their length.

        Multipliers are rounded up to the relaxation's 64ths, which keeps its sums exact.
        """
        cdef int number, index, _copy
        for number in range(self.relaxation.n):
            self.multiplier[number] = ceil(64 * multiplier[self.job_of[number]] / self.scale) / 64
        cdef double length = self.relaxation.shortest(self.multiplier, self.path)
        if not -INFINITY < length < 0:
            return min(length, 0)
        for _copy in range(self.copies):
            index = 0
            while self.path[index] != self.relaxation.n:
                end[0][0], end[0], index = self.job_of[self.path[index]], end[0] + 1, index + 1
        return self.copies * self.scale * length


@cython.final
cdef class Paths(Relaxation):
    cdef list kept
    cdef void** paths
    cdef int count

    def __init__(self, control, int n, list paths):
        cdef Path path
        cdef int number
        self.control, self.n, self.kept, self.repeats = control, n, paths, self.doubles(n)
        self.paths = <void**>self.reserve(len(paths), sizeof(void*))
        for path in paths:
            self.paths[self.count], self.count = <void*>path, self.count + 1
            self.longest += path.copies * path.relaxation.longest
            for number in range(path.relaxation.n):
                self.repeats[path.job_of[number]] += 64 * path.relaxation.repeats[number]

    cdef double shortest(self, const double* multiplier, int* path) noexcept nogil:
        cdef double length = 0
        cdef int index
        for index in range(self.count):
            length += (<Path>self.paths[index]).extend(multiplier, &path)
        path[0] = self.n
        return length


@cython.final
cdef class NoPlans(Evaluator):
    """For `Multipliers`, which would take paths that have each job once for one sequence."""

    cdef double evaluate(self, const int* order) noexcept nogil:
        return INFINITY
