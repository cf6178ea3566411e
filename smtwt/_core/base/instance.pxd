# A problem as the core sees it: in whole ticks, and in working time.
#
# The calendar's breaks are cut out of time. A break then changes only what a completion costs, and
# where a non-preemptive job can end. What a problem does not use is absent: its flag is false, and
# its arrays are NULL. An instance never changes, so that threads may share it.

from libc.math cimport INFINITY, ceil

from .maths cimport positive, seldom
from .memory cimport Owner


cdef struct Piece:  # of a job's cost, which job_costs.pxd explains
    double last  # the last completion for which it holds: infinite in a job's final piece
    double intercept, slope
    double break_slope  # the cost of each tick of the breaks before the completion


cdef struct Stairs:  # lateness that is paid for by the period begun, from `origin` up to `last`
    double origin, last, period, rate


cdef struct Neighbours:  # a job's predecessors, or its successors
    const int* jobs
    int count
    const double* delays  # by the clock, from the one job's end to the other's start. Or NULL


cdef class Instance(Owner):
    cdef readonly int n
    # Searches work on permutations of `size` numbers. With optional jobs those include the number
    # n, the divider: the jobs before it run, and those after it are rejected. So that rules and
    # searches need not look out for it, it has entries in the arrays, as a job of no account.
    cdef readonly int size
    cdef const double* p
    cdef const double* release
    cdef const double* setup_release  # no setup for the job begins earlier
    cdef const double* rejection  # the cost of leaving the job out: infinite if it must run

    # A job costs w for each tick after d, and its earliness weight for each tick before. If it has
    # pieces, they are its cost instead. Dispatching rules, time prices and quick bounds go by the
    # V, and a bound must cut it off at the job's cap.
    cdef const double* w
    cdef const double* earliness_weight
    cdef const double* due  # as given, for rules that sort by it
    cdef const double* d  # cut off at the horizon, which changes no cost and keeps sums small
    cdef const double* cap  # running or not, a job costs at least its V or this. Or NULL
    cdef const Piece** pieces  # by job: its first. Entry n is the end of all
    cdef const Stairs* stairs  # by job, or NULL
    cdef const double* falls_until  # with pieces, by job: its cost never rises up to this time
    cdef const double* rises_from  # and never falls from this one on
    cdef Piece makespan  # the cost of the last completion
    cdef readonly double max_tardiness_rate  # the cost of each tick of the largest tardiness
    cdef const double* late_from  # for that: by job, its due date
    cdef readonly bint late_by_clock  # those dates and the stairs count the breaks too

    # The setup from i to j is setup_from[i][column[j]]. Job -1 stands for the start, and its row
    # holds the initial setups. Each row ends in a 0, at `columns`, which stands for the end.
    cdef const double** setup_from
    cdef const int* column
    cdef readonly int columns
    cdef int rows  # after that of the start: one for each column, or one for all
    cdef const double* least_setup  # by job, from any other or from the start
    # That change costs changeover_rate * changeover_from[i][column[j]].
    cdef const double** changeover_from
    cdef readonly double changeover_rate
    # 1 where a change is forbidden, which then costs big-M more. Its setup is the longest of all.
    cdef const double** forbidden_from

    cdef const double* deadline  # infinite where a job has none
    # The predecessors of job j are linked[first_link[j]:first_link[j + 1]]. Those of n + 1 + j are
    # its successors.
    cdef int* first_link
    cdef int* linked
    cdef double* delays  # beside `linked`
    cdef readonly int arcs
    # With precedences: each job's window of completions, as its neighbours narrow it.
    cdef double* earliest
    cdef double* latest

    # Shift k ends at the working time shift_end[k], and in it the clock is clock_ahead[k] ahead.
    cdef readonly int breaks
    cdef const double* shift_end
    cdef const double* clock_ahead
    cdef int* shift_index  # by working time * index_scale: a shift that is not later
    cdef double index_scale, index_end
    cdef const int* non_preemptive  # by job: whether it must lie within one shift
    cdef readonly double idle  # the most time that waiting for such a shift can take in all

    # An option that is 0 throughout counts as absent.
    cdef readonly bint has_setups, has_families, has_releases, has_deadlines, has_pieces
    cdef readonly bint has_changeover_costs, has_makespan_cost, has_non_preemptive
    cdef readonly bint has_optional, has_setup_releases, has_delays, has_forbidden
    cdef readonly bint coupled  # by delays or the largest tardiness. The costs must be regular
    # The shape of the job costs. It may be both, or neither.
    cdef readonly bint regular  # none falls with time, so that no job gains by waiting
    cdef readonly bint convex  # all are convex, and a job can end at any time in its window
    cdef readonly bint plain  # weighted tardiness, and nothing else
    cdef readonly bint common_due_date  # one for all jobs, earliness, and nothing else

    cdef readonly double total_duration
    cdef readonly double mean_setup
    cdef readonly double horizon  # no job completes later
    cdef readonly double span  # no job is later than this
    cdef readonly double total_weight  # of each job, its steepest rise and its steepest fall
    cdef readonly double clock_pace  # ticks of lateness for a tick of working time, in the mean
    cdef readonly double tardiness_factor  # 1 - mean due date / expected makespan, within [0, 1]
    cdef readonly double worst_cost  # bounds every cost, and every sum that prices a move
    cdef readonly double all_rejections  # the cost of leaving out every optional job
    # A sequence that misses deadlines costs big_m more, which puts it above all that keep them,
    # and overrun_rate for each tick by which it misses one. It is infinite if all are feasible.
    cdef readonly double big_m, overrun_rate

    cdef const double* _keep(self, values) except NULL
    cdef const double* _keep_limits(self, values) except NULL
    cdef const double** _rows_like_setups(self, const double* table) except NULL
    cdef double _keep_setups(self, setup, initial_setup, const int[::1] family) except -1


cdef inline double setup_time(Instance jobs, int before, int job) noexcept nogil:
    return jobs.setup_from[before][jobs.column[job]]


cdef inline double rejection_of(Instance jobs, int job) noexcept nogil:
    return jobs.rejection[job] if jobs.has_optional else INFINITY


cdef inline bint must_run(Instance jobs, int job) noexcept nogil:
    return rejection_of(jobs, job) == INFINITY


cdef inline int running_count(Instance jobs, const int* order, int count) noexcept nogil:
    """How many of these come before the divider."""
    cdef int position
    if jobs.has_optional:
        for position in range(count):
            if order[position] == jobs.n:
                return position
    return count


cdef inline double total_setup(Instance jobs, const int* order, int count) noexcept nogil:
    cdef double total = 0
    cdef int position
    for position in range(running_count(jobs, order, count)):
        total += setup_time(jobs, order[position - 1] if position else -1, order[position])
    return total


cdef inline Neighbours linked_to(Instance jobs, int entry) noexcept nogil:
    if not jobs.arcs:
        return Neighbours(NULL, 0, NULL)
    cdef int first = jobs.first_link[entry]
    cdef const double* delays = jobs.delays + first if jobs.has_delays else NULL
    return Neighbours(jobs.linked + first, jobs.first_link[entry + 1] - first, delays)


cdef inline Neighbours predecessors(Instance jobs, int job) noexcept nogil:
    return linked_to(jobs, job)


cdef inline Neighbours successors(Instance jobs, int job) noexcept nogil:
    return linked_to(jobs, jobs.n + 1 + job)


cdef inline double deadline_of(Instance jobs, int job) noexcept nogil:
    return jobs.deadline[job] if jobs.has_deadlines else INFINITY


cdef inline double overrun_of(Instance jobs, int job, double end) noexcept nogil:
    """By how much a completion misses the job's deadline."""
    return max(end - jobs.deadline[job], 0) if jobs.has_deadlines else 0


cdef inline double window_start(Instance jobs, int job) noexcept nogil:
    """The job ends no earlier in any schedule that has it."""
    return jobs.earliest[job] if jobs.arcs else positive(jobs.release[job]) + jobs.p[job]


cdef inline double window_end(Instance jobs, int job) noexcept nogil:
    """The job ends no later in any feasible schedule."""
    return jobs.latest[job] if jobs.arcs else deadline_of(jobs, job)


cdef inline bint may_follow(Instance jobs, int before, int job) noexcept nogil:
    """Whether their windows allow the one job anywhere before the other."""
    return window_start(jobs, before) + jobs.p[job] <= window_end(jobs, job)


cdef inline int shift_of(Instance jobs, double time) noexcept nogil:
    """The shift in which the tick before this working time lies. There must be breaks."""
    cdef int shift = jobs.shift_index[<int>(min(max(time, 0), jobs.index_end) * jobs.index_scale)]
    while jobs.shift_end[shift] < time:
        shift += 1
    return shift


cdef inline double breaks_before(Instance jobs, int job, double end) noexcept nogil:
    """Their length. A job that takes no time ends after a break at its moment, and not before."""
    if not jobs.breaks or end < 0:
        return 0
    return jobs.clock_ahead[shift_of(jobs, end + (jobs.p[job] == 0))]


cdef inline double cost_on(Instance jobs, const Piece* piece, int job, double end) noexcept nogil:
    cdef double cost = piece.intercept + piece.slope * end
    if piece.break_slope:
        cost += piece.break_slope * breaks_before(jobs, job, end)
    return cost


cdef inline double lateness_clock(Instance jobs, int job, double end) noexcept nogil:
    """A completion in the time that lateness counts."""
    return end + breaks_before(jobs, job, end) if jobs.late_by_clock else end


cdef inline double stair_surplus(Instance jobs, int job, double end) noexcept nogil:
    """What the rest of the period that is begun costs. The job's pieces have the other part."""
    cdef const Stairs* stairs = jobs.stairs + job
    cdef double late = lateness_clock(jobs, job, end)
    if not stairs.origin < late <= stairs.last:
        return 0
    late -= stairs.origin
    return stairs.rate * (ceil(late / stairs.period) * stairs.period - late)


cdef inline double working_time(Instance jobs, double clock) noexcept nogil:
    """The working time that has passed by then."""
    cdef int low = 0, high = jobs.breaks, middle
    while low < high:  # to the first shift that does not end before
        middle = (low + high) // 2
        if jobs.shift_end[middle] + jobs.clock_ahead[middle] < clock:
            low = middle + 1
        else:
            high = middle
    return max(clock - jobs.clock_ahead[low], jobs.shift_end[low - 1]) if low else clock


cdef inline double after_delay(Instance jobs, int job, double end, double delay) noexcept nogil:
    """When a successor may start."""
    return working_time(jobs, end + breaks_before(jobs, job, end) + delay)


cdef inline double delayed_start(Instance jobs, int job, const double* end_of) noexcept nogil:
    """The earliest start that the delays allow. `end_of` is by job, and negative for the absent."""
    cdef Neighbours earlier = predecessors(jobs, job)
    cdef double start = 0
    cdef int index, other
    for index in range(earlier.count):
        other = earlier.jobs[index]
        if earlier.delays[index] and end_of[other] >= 0:
            start = max(start, after_delay(jobs, other, end_of[other], earlier.delays[index]))
    return start


cdef inline bint is_non_preemptive(Instance jobs, int job) noexcept nogil:
    return jobs.has_non_preemptive and jobs.non_preemptive[job]


cdef inline double next_fit(Instance jobs, int job, double end) noexcept nogil:
    """The first completion from `end` on with which the job needs no pause that it may not have."""
    cdef int shift
    if is_non_preemptive(jobs, job):
        shift = shift_of(jobs, end - jobs.p[job] + 1)
        while end > jobs.shift_end[shift]:
            end = jobs.shift_end[shift] + jobs.p[job]
            shift += 1
    return end


cdef inline double last_fit(Instance jobs, int job, double end) noexcept nogil:
    """The last such completion up to `end`."""
    cdef int shift = shift_of(jobs, end) if is_non_preemptive(jobs, job) else 0
    while shift and end - jobs.p[job] < jobs.shift_end[shift - 1]:
        shift -= 1
        end = jobs.shift_end[shift]
    return end


cdef inline double earliest_end(Instance jobs, int before, double ready, int job) noexcept nogil:
    """When `job` can be complete, if the job before it is complete at `ready`. Without delays."""
    if seldom(jobs.has_setup_releases):
        ready = max(ready, jobs.setup_release[job])
    return next_fit(
        jobs, job, max(ready + setup_time(jobs, before, job), jobs.release[job]) + jobs.p[job]
    )


cdef inline double latest_end(Instance jobs, int job, int after, double end) noexcept nogil:
    """By when `job` must be complete, for the job after it to be complete by `end`."""
    end -= jobs.p[after] + setup_time(jobs, job, after)
    return last_fit(jobs, job, min(end, deadline_of(jobs, job)))
