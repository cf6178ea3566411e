# Several machines, each with an evaluator for the jobs that it has at present.
#
# Jobs have the plant's numbers, unless they are called a machine's own. Costs are in the plant's
# ticks. A plan is one array: each machine's jobs and then -1, and at last the rejected jobs.
#
# The evaluators are soft, so that a search may pass through plans that miss deadlines. They know
# nothing of rejections, nor of precedences without a delay: `links` has those for all machines.

cimport cython

from .._core.base.control cimport Control
from .._core.base.instance cimport Instance, setup_time
from .._core.base.memory cimport Owner
from .._core.evaluators.evaluator cimport Evaluator


cdef enum:
    OUTSIDE = -1  # the machine of a rejected job


@cython.final
cdef class Machine(Owner):
    cdef int index
    cdef Evaluator line
    cdef Instance jobs
    cdef const int[::1] job_of  # by own number
    cdef const int[::1] number_of  # by job: its own number, or -1 if the job cannot run here
    cdef double scale  # of its ticks of cost
    cdef double origin, tick  # its time 0 and the length of its tick, by the plant's clock
    cdef double weight  # of a tick for its mean job, in its own ticks of cost
    cdef bint has_batches
    cdef int held  # so many jobs at its front never move
    cdef int* saved  # its sequence as `undo` restores it
    cdef int saved_count  # or -1
    cdef double true_cost  # by `consider`, in its own ticks, or -1 if it has changed since
    cdef double* ends  # work space, by position


@cython.final
cdef class Plant(Owner):
    cdef Control control
    cdef Instance links  # all jobs, with their precedences and rejection costs
    cdef readonly int n, count  # jobs and machines
    cdef list kept
    cdef void** machines
    cdef int* machine_of  # by job
    cdef readonly double cost  # of the present plan, with the overruns at their soft price
    cdef double big_m  # what a plan costs more if it breaks a rule
    cdef int* plan  # as `consider` last wrote it
    cdef bint undoable  # changes are being noted
    cdef int* journal  # pairs of a job and the machine that it had
    cdef int journal_size
    cdef double saved_cost

    cdef int position_of(self, int job) noexcept nogil
    # So many of the machine's own numbers replace its jobs at [first, end). Those of them that no
    # other machine has taken are rejected.
    cdef void splice(
        self, Machine machine, int first, int end, const int* numbers, int count
    ) noexcept nogil
    cdef void settle(self, int job, int machine) noexcept nogil
    # The cheapest of the places from `low` to `high` that keep the job's precedences, or -1.
    # Only one whose change of cost is at most `delta` counts, and that is then lowered to it.
    cdef int best_place(
        self, Machine machine, int job, int low, int high, double* delta
    ) noexcept nogil
    cdef void begin_changes(self) noexcept nogil
    cdef void end_changes(self, bint undo) noexcept nogil
    cdef void price_overruns(self, double factor) noexcept nogil
    cdef void load(self, const int* plan) noexcept nogil
    # Offer the present plan to the run, and return its true cost.
    cdef double consider(self) noexcept nogil


cdef inline double busy_cost(
    Machine machine, int before, const int* numbers, int count, int after
) noexcept nogil:
    """What it costs the mean job to be late by the time that these take, between those two."""
    cdef double time = 0
    cdef int number
    for number in numbers[:count]:
        time += setup_time(machine.jobs, before, number) + machine.jobs.p[number]
        before = number
    return machine.scale * machine.weight * (time + setup_time(machine.jobs, before, after))
