from libc.stdint cimport int64_t

from .memory cimport Owner
from .rng cimport Random


cdef enum Reason:
    RUNNING, FINISHED, OPTIMAL, TARGET, TIME_LIMIT, MAX_ITERATIONS, CALLBACK, FAILED
    MEMORY_LIMIT, HORIZON_TOO_LONG, NUMBERS_TOO_LARGE, STOPPED, CUTOFF


cdef enum Call:
    SIGNALS, IMPROVEMENT, MEETING


cdef class Costing(Owner):
    cdef double evaluate(self, const int* order) noexcept nogil


cdef class Control(Owner):
    # The run: its limits, its clock, its random generator and its best sequence.
    cdef int n
    cdef Random rng
    cdef Reason reason
    cdef int* best
    cdef readonly double best_cost  # infinite until a sequence is offered
    cdef double declined  # the least cost that came after the caller had chosen a schedule
    cdef readonly double bound  # no sequence costs less; -1 until the method has a bound
    # Where ticks are rounded, a judge costs each improvement in the caller's own numbers. The
    # answer, its target, its history and the callback then follow the judge.
    cdef public Costing judge
    cdef int* answer
    cdef readonly double answer_cost
    cdef public double target
    cdef public double cutoff  # a bound that ends the run
    cdef public double big_m  # from this cost on a sequence breaks a rule, and nobody hears of it
    cdef readonly bint limited  # the caller set a time or iteration limit, which is to be used up
    cdef readonly int64_t iterations
    cdef int64_t max_iterations
    # Work counts operations, weighted so that a unit takes about a nanosecond. Unlike time, it
    # is the same on every machine. Loops add to it, and then ask `running`.
    cdef readonly int64_t work
    cdef int64_t work_limit
    cdef double paced_since, paced_from  # the time and the work at the first call of `remaining`
    cdef int64_t next_poll  # the work at which to look at the clock again
    cdef double started, deadline, next_signal_check, signal_seconds
    cdef double* _history  # seconds and a value in turn: a cost, or -1 - bound
    cdef Py_ssize_t _history_size, _history_capacity
    cdef public object callback  # called with cost, bound and seconds on improvement, or None
    cdef object stop_wanted  # called now and then, or None: true ends the run
    cdef object meeting  # called to hear from the other workers, or None
    cdef int64_t meeting_work, next_meeting
    cdef object _error
    cdef Control whole  # of which this run is a step, or None
    cdef int64_t charged  # the work that `whole` has been told of

    cdef double elapsed(self) noexcept nogil
    # The work that is left: under a time limit, at the pace since it was first asked for.
    cdef double remaining(self) noexcept nogil
    cdef void halt(self, Reason reason) noexcept nogil
    cdef void poll(self) noexcept nogil
    cdef void meet(self) noexcept nogil
    cdef void improve(self, const int* order, double cost) noexcept nogil
    # Like `offer`, but at the incumbent's cost the sequence takes its place.
    cdef void prefer(self, const int* order, double cost) noexcept nogil
    cdef void raise_bound(self, double bound) noexcept nogil
    cdef void _record(self, double seconds, double value) noexcept nogil
    cdef void _call_python(self, Call call, double seconds) noexcept nogil


cdef inline bint running(Control control) noexcept nogil:
    if control.work >= control.next_poll:
        control.poll()
    return control.reason == RUNNING


cdef inline bint spend(Control control, int64_t work) noexcept nogil:
    control.work += work
    return running(control)


cdef inline bint begin_iteration(Control control) noexcept nogil:
    """Count one of the method's own iterations, unless the run is over."""
    if control.iterations >= control.max_iterations:
        control.halt(MAX_ITERATIONS)
    if not spend(control, 20):
        return False
    control.iterations += 1
    return True


cdef inline void offer(Control control, const int* order, double cost) noexcept nogil:
    if cost < control.best_cost:
        control.improve(order, cost)


cdef inline bint another_start(Control control, int64_t made, int64_t wanted) noexcept nogil:
    """The first start is always made, so that there is a sequence to return."""
    return made == 0 or ((made < wanted or control.limited) and running(control))
