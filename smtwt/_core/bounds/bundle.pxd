cimport cython

from ..base.memory cimport Owner


@cython.final
cdef class Bundle(Owner):
    # Cutting planes that lie above a concave function, stored relative to the stability centre.
    cdef int n, room, count  # variables, the most planes, and the planes in use
    cdef double* slopes  # the subgradients, by plane * n + variable
    cdef double* directions  # likewise: each subgradient times the caller's preconditioner
    cdef double* products  # by plane * room + plane: of the one's slope and the other's direction
    cdef double* excess  # by plane: its linearisation error, or height above the centre's value
    cdef double* weight  # by plane: its share in the last step
    cdef double* height  # by plane: its value after that step, less the centre's value
    cdef int* idle  # by plane: steps since it last had a share
    cdef int work  # since the caller last collected it

    # The place for a new plane, whose slope and direction the caller fills in before `add`.
    cdef int vacancy(self) noexcept nogil
    cdef void add(self, int plane, double excess) noexcept nogil
    # The centre has moved by `step`, and the function is higher by `gain` there.
    cdef void move(self, const double* step, double gain) noexcept nogil
    # Fill `step`, for the proximal parameter `stride`. Returns the gain that the planes predict.
    cdef double propose(self, double stride, double* step) noexcept nogil
    cdef void weigh(self, double stride) noexcept nogil
