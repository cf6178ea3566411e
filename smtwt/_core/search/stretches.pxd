# A crossover for long sequences: the child has a stretch of one parent, and the rest of the other.
#
# The stretch is cut where the parents have most nearly the same jobs before the cut. Cuts count
# only the jobs that both parents run, and the stretch brings its own choice of the others.

from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.memory cimport Owner


cdef class StretchCrossover(Owner):
    cdef Instance jobs
    cdef Control control
    cdef int count  # of the jobs that both parents run
    cdef int* common  # those jobs in the order of the one parent, and from `jobs.n` on the other's
    cdef int* runs  # by job: in how many parents
    cdef int* marks  # by job
    cdef int* mismatch  # by cut: the jobs that only one parent has before it

    cdef void cross(self, const int* one, const int* other, int* child) noexcept nogil
    cdef void compare(self, const int* one, const int* other) noexcept nogil
    cdef int cut_near(self, int position) noexcept nogil
    cdef int cut_in(self, const int* parent, int cut, bint last) noexcept nogil
