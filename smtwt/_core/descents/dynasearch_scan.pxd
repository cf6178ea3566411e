from ..base.control cimport Control
from ..base.instance cimport Instance
from ..base.memory cimport Owner


cdef class Scan(Owner):
    # Dynasearch on a stretch of a plain sequence. dynasearch_scan.pxi implements it, once for each
    # instruction set.
    cdef Instance jobs
    cdef Control control

    # Descend on the `count` jobs at `order`, the first of which starts at `start`, by moves that
    # span at most `reach` positions. Returns the change of cost.
    cdef double descend(self, int* order, int count, double start, int reach) noexcept nogil
