"""The interface of the dynasearch scan."""


cdef class Scan(Owner):
    def __init__(self, Instance jobs not None, Control control not None):
        self.jobs, self.control = jobs, control

    cdef double descend(self, int* order, int count, double start, int reach) noexcept nogil:
        return 0

    def improve(self, int[::1] order, double start, int reach):
        return self.descend(&order[0], order.shape[0], start, reach)
