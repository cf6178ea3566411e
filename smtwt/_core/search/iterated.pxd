from ..base.control cimport Control
from ..base.memory cimport Owner


cdef class Rounds(Owner):
    # A search that improves the run's best sequence round by round. It can pause between rounds,
    # and takes up any better sequence that reaches the run from elsewhere.
    cdef Control control

    cdef void round(self) noexcept nogil
    cdef void pause(self) noexcept nogil
