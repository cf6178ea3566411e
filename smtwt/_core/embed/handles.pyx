"""handles.pxd describes the slots."""

from libc.stdlib cimport calloc

cdef enum:
    PAGE = 1 << 14  # slots, which are allocated together; and the most pages
    SLOTS = PAGE * PAGE

cdef Slot* pages[PAGE]
cdef Slot* first_free = NULL
cdef long long used = 0
cdef long table_flag = 0


cdef Slot* open_slot(void* owner) except NULL:
    global first_free, used
    lock(&table_flag)
    cdef Slot* slot = first_free
    if slot != NULL:
        first_free = slot.next_free
    elif used < SLOTS:
        if pages[used // PAGE] == NULL:
            pages[used // PAGE] = <Slot*>calloc(PAGE, sizeof(Slot))
        if pages[used // PAGE] != NULL:
            slot = pages[used // PAGE] + used % PAGE
            slot.handle, used = used, used + 1
    unlock(&table_flag)
    if slot == NULL:
        raise MemoryError("no memory for another evaluator")
    lock(&slot.flag)
    slot.handle, slot.owner = slot.handle + SLOTS, owner
    unlock(&slot.flag)
    return slot


cdef void close_slot(Slot* slot) noexcept nogil:
    global first_free
    lock(&slot.flag)
    slot.owner = NULL
    unlock(&slot.flag)
    lock(&table_flag)
    slot.next_free, first_free = first_free, slot
    unlock(&table_flag)


cdef Slot* locked_slot(long long handle) noexcept nogil:
    if handle < SLOTS or pages[handle % SLOTS // PAGE] == NULL:
        return NULL
    cdef Slot* slot = pages[handle % SLOTS // PAGE] + handle % PAGE
    lock(&slot.flag)
    if slot.handle == handle and slot.owner != NULL:
        return slot
    unlock(&slot.flag)
    return NULL
