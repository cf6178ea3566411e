from .improver cimport Improver


cdef struct Change:
    int first, middle, end  # two blocks change places; or, if `middle` is -1, two jobs do
    double delta, setup  # the change of cost, and of the total setup time


cdef class BlockDescent(Improver):
    cdef Change best  # of the scan under way
    cdef int reach  # how many positions a block may move
    cdef int* position_of  # by job
    cdef int* waiting  # a ring of the jobs around which to look
    cdef int* is_waiting
    cdef int head, count
    cdef int* followers  # two for each job: one from each of the expected local optima
    cdef bint expecting

    # Note in `best` the best move that begins at this position.
    cdef void scan(self, int position) noexcept nogil
    cdef void wake(self, int cut) noexcept nogil
    cdef void make(self, Change change) noexcept nogil
    # The next block length to try at a position after `length`, or 0.
    cdef int next_length(self, int position, int length, int longest) noexcept nogil


cdef inline double limit_for(BlockDescent descent, double setup) noexcept nogil:
    """The highest change of cost that beats `best`. Less setup time breaks a tie."""
    return descent.best.delta - (setup >= descent.best.setup)


cdef inline void note(
    BlockDescent descent, int first, int middle, int end, double delta, double setup
) noexcept nogil:
    if delta <= limit_for(descent, setup):
        descent.best.first, descent.best.middle, descent.best.end = first, middle, end
        descent.best.delta, descent.best.setup = delta, setup
