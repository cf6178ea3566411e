from ..base.control cimport Control
from ..base.memory cimport Owner


cdef class Rounds(Owner):
    # A search that improves the incumbent round by round. It can pause between rounds, and adopts
    # any better incumbent that was found elsewhere, such as by a proof or another worker.
    cdef Control control

    cdef void round(self) noexcept nogil
    cdef void pause(self) noexcept nogil  # offer any improvement that has been held back
