# Numbers that stand for objects, so that compiled code can hold one and never a stale pointer.
#
# Each object has a slot, with the lock that guards it. Slots are used again but never freed, and a
# handle holds its slot's number and how often that had been used.

cdef extern from "platform.h" nogil:
    void lock "smtwt_lock"(long* flag)
    void unlock "smtwt_unlock"(long* flag)


cdef struct Slot:
    long flag
    long long handle
    void* owner  # or NULL
    Slot* next_free


cdef Slot* open_slot(void* owner) except NULL
cdef void close_slot(Slot* slot) noexcept nogil
cdef Slot* locked_slot(long long handle) noexcept nogil  # or NULL, if no object has this handle
