cimport cython

from ..base.memory cimport Owner


@cython.final
cdef class Bundle(Owner):
    # Planes that lie above a concave function, as seen from a centre.
    cdef int n, room, count
    cdef double* slopes  # by plane * n + variable
    cdef double* steered  # likewise: the direction in which each slope is best followed
    cdef double* products  # by plane * room + plane: of the one's slope and the other's direction
    cdef double* excess  # by plane: how far it is above the function at the centre
    cdef double* weight  # by plane: its share in the last step
    cdef double* pull
    cdef int* idle  # by plane: steps since it last had a share
    cdef int made  # work, since the caller last took it

    # The place for a new plane, whose slope and direction the caller fills in before `add`.
    cdef int vacancy(self) noexcept nogil
    cdef void add(self, int plane, double excess) noexcept nogil
    # The centre has moved by `step`, and the function is higher by `gain` there.
    cdef void move(self, const double* step, double gain) noexcept nogil
    # The best step of about this stride. Returns the gain that the planes promise for it.
    cdef double propose(self, double stride, double* step) noexcept nogil
    cdef void weigh(self, double stride) noexcept nogil
