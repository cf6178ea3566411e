"""Builds an `Instance`. instance.pxd says what it holds."""

from libc.math cimport floor, isnan
from libc.string cimport memcpy

from .buffers cimport doubles_in

import numpy as np

include "measures.pxi"


cdef class Instance(Owner):
    def __init__(
        self, p, w, d, release=None, earliness_weight=None, setup=None, initial_setup=None,
        family=None, *, pieces=None, makespan=None, changeover_cost=None, deadline=None,
        precedences=None, breaks=None, non_preemptive=None, double idle=0, rejection=None,
        setup_release=None, delays=None, stairs=None, max_tardiness=None, bint late_by_clock=False,
    ):
        """The stub describes the arguments."""
        self.n, self.idle, self.big_m, self.clock_pace = len(p), idle, INFINITY, 1
        self.p, self.w, self.due = self._keep(p), self._keep(w), self._keep(d)
        self.release, self.earliness_weight = self._keep(release), self._keep(earliness_weight)
        cdef double waits = self._keep_setups(setup, initial_setup, family)
        self.changeover_from = self.setup_from
        if changeover_cost is not None:
            self._keep_changeover_costs(changeover_cost)
        self.has_changeover_costs |= self.has_forbidden
        self.has_families &= self.has_setups or self.has_changeover_costs
        if setup_release is not None and self.has_setups:
            self._keep_setup_releases(setup_release)
        if rejection is not None:
            self._keep_rejections(rejection)
        self.size = self.n + self.has_optional
        if breaks is not None and len(breaks):
            self._keep_breaks(breaks, non_preemptive)
        self.late_by_clock = late_by_clock and self.breaks
        if makespan is not None:
            self.makespan = Piece(INFINITY, 0, makespan[0], makespan[1] * (self.breaks > 0))
            self.has_makespan_cost = self.makespan.slope > 0
        if max_tardiness is not None and max_tardiness[0]:
            self.max_tardiness_rate = max_tardiness[0]
            self.late_from = self._keep_limits(max_tardiness[1])
        if pieces is not None:
            self._keep_pieces(pieces, stairs)
        if deadline is not None:
            self._keep_deadlines(deadline)
        if precedences is not None and len(precedences):
            waits += self._keep_precedences(precedences, delays)
            self._narrow_windows()
        self.coupled = self.has_delays or self.max_tardiness_rate
        measure(self, waits)

    cdef const double* _keep(self, values) except NULL:
        """A copy, or zeros for None."""
        cdef double* kept = self.doubles(self.n + 1)
        if values is not None:
            memcpy(kept, doubles_in(values).values, self.n * sizeof(double))
        return kept

    cdef const double* _keep_limits(self, values) except NULL:
        """A copy, in which infinity stands for NaN."""
        cdef double* kept = <double*>self._keep(values)
        cdef int job
        for job in range(self.n):
            kept[job] = INFINITY if isnan(kept[job]) else kept[job]
        return kept

    cdef const double** _rows_like_setups(self, const double* table) except NULL:
        cdef const double** rows = <const double**>self.reserve(self.n + 2, sizeof(double*)) + 1
        cdef int job
        for job in range(-1, self.n + 1):
            rows[job] = table + (self.setup_from[job] - (self.setup_from - 1)[0])
        return rows

    cdef double _keep_setups(self, setup, initial_setup, const int[::1] family) except -1:
        """Returns the most time that setups can take in all. Either may be a single number."""
        cdef bint matrix = setup is not None and setup.ndim
        cdef int job, count = 1
        if matrix or (initial_setup is not None and initial_setup.ndim):
            count = len(setup if matrix else initial_setup)
        cdef Py_ssize_t width = count + 1, rows = count if matrix else 1, row, index
        cdef double* table = self.doubles((rows + 3) * width + self.n + 1)
        cdef double* longest = table + (rows + 1) * width
        cdef double* shortest = longest + width
        cdef double* least = shortest + width
        cdef double* forbidden = NULL
        cdef int* column = self.ints(self.n + 1)
        cdef double total = 0, entry
        fill_rows(table, 1, count, initial_setup)
        fill_rows(table + width, rows, count, setup)
        if matrix and family is None:  # no job follows itself
            for index in range(count):
                if table[(index + 1) * width + index] == INFINITY:
                    table[(index + 1) * width + index] = 0
        for index in range((rows + 1) * width):
            self.has_forbidden |= table[index] == INFINITY
        if self.has_forbidden:
            forbidden = self.doubles((rows + 1) * width)
            take_out_forbidden(table, forbidden, (rows + 1) * width)
        for row in range(rows + 1):
            for index in range(count):
                entry = table[row * width + index]
                longest[index] = max(longest[index], entry)
                if row == 0 or family is not None or not matrix or row != index + 1:
                    shortest[index] = min(shortest[index], entry) if row else entry
                self.mean_setup += entry / (rows * count) if row else 0

        self.setup_from = <const double**>self.reserve(self.n + 2, sizeof(double*))
        self.setup_from[0] = self.setup_from[self.n + 1] = table
        self.setup_from += 1
        for job in range(self.n):
            if count > 1:
                column[job] = job if family is None else family[job]
            self.setup_from[job] = table + (1 + column[job] * matrix) * width
            total += longest[column[job]]
            least[job] = shortest[column[job]]
        column[self.n], self.least_setup, self.rows = count, least, rows
        self.column, self.columns, self.has_setups = column, count, total > 0
        self.has_families = matrix and family is not None
        if self.has_forbidden:
            self.forbidden_from = self._rows_like_setups(forbidden)
        return total

    def _keep_changeover_costs(self, cost):
        cdef Py_ssize_t width = self.columns + 1
        cdef double* table
        if not cost.ndim:
            self.changeover_rate = cost if self.has_setups else 0
        elif cost.any():
            table = self.doubles(width * width)
            fill_rows(table + width, self.columns, self.columns, cost)
            self.changeover_from, self.changeover_rate = self._rows_like_setups(table), 1
        self.has_changeover_costs = self.changeover_rate > 0

    def _keep_setup_releases(self, values):
        cdef double* release = <double*>self.release
        cdef int job
        self.setup_release = self._keep(values)
        for job in range(self.n):
            if self.setup_release[job] > 0:
                self.has_setup_releases = True
                release[job] = max(release[job], self.setup_release[job] + self.least_setup[job])

    def _keep_rejections(self, values):
        cdef double cost
        self.rejection = self._keep_limits(values)
        for cost in self.rejection[:self.n]:
            if cost < INFINITY:
                self.has_optional, self.all_rejections = True, self.all_rejections + cost

    def _keep_breaks(self, const double[:, :] breaks, const int[::1] non_preemptive):
        cdef int count = breaks.shape[0], cells = 4 * count + 1, shift, cell, job
        cdef double* ends = self.doubles(count + 1)
        cdef double* ahead = self.doubles(count + 1)
        cdef int* flags
        for shift in range(count):
            ends[shift], ahead[shift + 1] = breaks[shift, 0], ahead[shift] + breaks[shift, 1]
        ends[count] = INFINITY
        self.breaks, self.shift_end, self.clock_ahead = count, ends, ahead
        self.index_end = ends[count - 1] + 1
        self.shift_index, self.index_scale = self.ints(cells + 2), cells / self.index_end
        shift = 0
        for cell in range(cells + 2):
            while ends[shift] < cell / self.index_scale - 1:
                shift += 1
            self.shift_index[cell] = shift
        if non_preemptive is not None:
            self.non_preemptive = flags = self.ints(self.n)
            for job in range(self.n):
                flags[job] = non_preemptive[job] and self.p[job] > 1  # no break splits one tick
                self.has_non_preemptive |= flags[job]

    def _keep_pieces(self, const double[:, ::1] table, const double[:, ::1] stairs):
        """Also finds the shape of each job's cost."""
        cdef Piece* piece = <Piece*>self.reserve_raw(table.shape[0], sizeof(Piece))
        cdef double* falls_until = self.doubles(self.n)
        cdef double* rises_from = self.doubles(self.n)
        cdef double first, step, level
        cdef int job
        memcpy(piece, &table[0, 0], table.shape[0] * sizeof(Piece))
        self.pieces = <const Piece**>self.reserve(self.n + 1, sizeof(Piece*))
        self.falls_until, self.rises_from = falls_until, rises_from
        self.has_pieces, self.convex = True, stairs is None
        if stairs is not None:
            self.stairs = <Stairs*>self.reserve_raw(self.n, sizeof(Stairs))
            memcpy(<Stairs*>self.stairs, &stairs[0, 0], self.n * sizeof(Stairs))
        for job in range(self.n):
            self.pieces[job], falls_until[job], rises_from[job] = piece, INFINITY, -INFINITY
            first = -INFINITY
            while first < INFINITY:
                piece.break_slope *= self.breaks > 0
                self.convex &= piece.break_slope == 0
                if piece.slope > 0 or piece.break_slope > 0:
                    falls_until[job] = min(falls_until[job], first)
                level = 0  # the part of the slope that comes in stairs, which are level between
                if stairs is not None and first > -INFINITY and (
                    stairs[job, 0] < lateness_clock(self, job, first) <= stairs[job, 1]
                ):
                    level, falls_until[job] = self.stairs[job].rate, min(falls_until[job], first)
                if piece.slope < level or piece.break_slope < level * self.late_by_clock:
                    rises_from[job] = piece.last
                first = piece.last + 1
                if first < INFINITY:
                    step = cost_on(self, piece + 1, job, first)
                    step -= cost_on(self, piece, job, piece.last)
                    if stairs is not None:
                        step += stair_surplus(self, job, first)
                        step -= stair_surplus(self, job, piece.last)
                    self.convex &= piece.slope <= step <= piece[1].slope
                    if step > 0:
                        falls_until[job] = min(falls_until[job], piece.last)
                    elif step < 0:
                        rises_from[job] = first
                piece += 1
        self.pieces[self.n] = piece

    def _keep_deadlines(self, values):
        cdef double time
        self.deadline = self._keep_limits(values)
        for time in self.deadline[:self.n]:
            self.has_deadlines |= time < INFINITY

    def _keep_precedences(self, const int[:, ::1] arcs, const double[::1] delays):
        """Returns the most time that delays can take in all.

        Successors are sorted, so that a permutation has the same repair in every variant.
        """
        cdef int lists = self.n + 1, arc, job, other, place
        cdef int* filled = self.ints(2 * <size_t>lists)
        cdef double total = 0, longest
        self.arcs, self.first_link = arcs.shape[0], self.ints(2 * <size_t>lists + 1)
        self.linked = self.ints(2 * <size_t>self.arcs)
        if delays is not None:
            self.delays = self.doubles(2 * <size_t>self.arcs)
        for arc in range(self.arcs):
            self.first_link[arcs[arc, 1] + 1] += 1
            self.first_link[lists + arcs[arc, 0] + 1] += 1
        for job in range(2 * lists):
            filled[job] = self.first_link[job]
            self.first_link[job + 1] += self.first_link[job]
        for arc in range(self.arcs):
            place, filled[arcs[arc, 1]] = filled[arcs[arc, 1]], filled[arcs[arc, 1]] + 1
            self.linked[place] = arcs[arc, 0]
            if delays is not None:
                self.delays[place] = delays[arc]
        for job in range(self.n):
            longest = 0
            for arc in range(self.first_link[job], self.first_link[job + 1]):
                other = lists + self.linked[arc]
                place, filled[other] = filled[other], filled[other] + 1
                self.linked[place] = job
                if delays is not None:
                    self.delays[place], longest = self.delays[arc], max(longest, self.delays[arc])
            total += longest
        self.has_delays = total > 0
        return total

    def _narrow_windows(self):
        """Pass release dates on to successors and deadlines to predecessors (Kahn's order)."""
        cdef int* waits = self.ints(self.n)
        cdef int* ranking = self.ints(self.n)
        cdef int count = 0, rank, job, other, index
        cdef double start
        cdef Neighbours after
        self.earliest, self.latest = self.doubles(self.n), self.doubles(self.n)
        for job in range(self.n):
            self.earliest[job] = positive(self.release[job]) + self.p[job]
            self.latest[job], waits[job] = deadline_of(self, job), predecessors(self, job).count
            if not waits[job]:
                ranking[count], count = job, count + 1
        for rank in range(self.n):
            job, after = ranking[rank], successors(self, ranking[rank])
            for index in range(after.count):
                other = after.jobs[index]
                start = self.earliest[job] + self.least_setup[other]
                if self.has_delays:
                    start = max(
                        start, after_delay(self, job, self.earliest[job], after.delays[index])
                    )
                self.earliest[other] = max(self.earliest[other], start + self.p[other])
                waits[other] -= 1
                if not waits[other]:
                    ranking[count], count = other, count + 1
        for rank in range(self.n - 1, -1, -1):
            job, after = ranking[rank], successors(self, ranking[rank])
            for index in range(after.count):
                other = after.jobs[index]
                start = self.latest[other] - self.p[other]
                if start == INFINITY or not must_run(self, other):
                    continue
                self.latest[job] = min(self.latest[job], start - self.least_setup[other])
                if self.has_delays:
                    start += self.clock_ahead[shift_of(self, start + 1)] if self.breaks else 0
                    start = working_time(self, start - after.delays[index])
                    self.latest[job] = min(self.latest[job], start)

    def windows(self):
        """By job: its earliest and its latest completion, and its duration with the least setup."""
        found = np.empty((3, self.n))
        cdef double[:, ::1] rows = found
        cdef int job
        for job in range(self.n):
            rows[2, job] = self.p[job] + self.least_setup[job]
            rows[0, job] = max(window_start(self, job), rows[2, job])
            rows[1, job] = window_end(self, job)
        return found

    def first_falling(self):
        """The first job whose cost falls with time somewhere. There must be one."""
        cdef int job = 0
        while not self.earliness_weight[job] and not (
            self.has_pieces and self.rises_from[job] > -INFINITY
        ):
            job += 1
        return job

    def durations(self):
        return copy_of(self.p, self.n)

    def due_dates(self):
        return copy_of(self.due, self.n)


cdef int fill_rows(double* table, Py_ssize_t rows, Py_ssize_t count, values) except -1:
    """From a matrix, one row, a single number or None. The table has a column more."""
    cdef const double[:, :] matrix
    cdef const double[:] line
    cdef Py_ssize_t row, index
    cdef double entry = 0
    if values is None:
        return 0
    cdef int dimensions = values.ndim
    if dimensions == 2:
        matrix = values
    elif dimensions == 1:
        line = values
    else:
        entry = values
    for row in range(rows):
        for index in range(count):
            if dimensions:
                entry = matrix[row, index] if dimensions == 2 else line[index]
            table[row * (count + 1) + index] = entry
    return 0


cdef void take_out_forbidden(double* setups, double* forbidden, Py_ssize_t count) noexcept:
    cdef double longest = 0
    cdef Py_ssize_t index
    for index in range(count):
        if setups[index] < INFINITY:
            longest = max(longest, setups[index])
    for index in range(count):
        if setups[index] == INFINITY:
            setups[index], forbidden[index] = longest, 1


cdef copy_of(const double* values, Py_ssize_t count):
    array = np.empty(count)
    memcpy(doubles_in(array).values, values, count * sizeof(double))
    return array
