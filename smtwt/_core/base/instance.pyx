"""Builds an `Instance`, and finds out its form. instance.pxd says what it holds."""

from libc.math cimport floor, isnan
from libc.string cimport memcpy

import numpy as np


cdef class Instance(Owner):
    def __init__(
        self, p, w, d, release=None, earliness_weight=None, setup=None, initial_setup=None,
        family=None, *, pieces=None, makespan=None, changeover_cost=None, deadline=None,
        precedences=None, breaks=None, non_preemptive=None, double idle=0,
    ):
        """The stub describes the arguments."""
        self.n, self.idle, self.big_m, self.clock_pace = len(p), idle, INFINITY, 1
        self.p, self.w, self.due = self._keep(p), self._keep(w), self._keep(d)
        self.release, self.earliness_weight = self._keep(release), self._keep(earliness_weight)
        cdef double setups = self._keep_setups(setup, initial_setup, family)
        self.changeover_from = self.setup_from
        if changeover_cost is not None:
            self._keep_changeover_costs(changeover_cost)
        self.has_families &= self.has_setups or self.has_changeover_costs
        if breaks is not None and len(breaks):
            self._keep_breaks(breaks, non_preemptive)
        if makespan is not None:
            self.makespan = Piece(INFINITY, 0, makespan[0], makespan[1] * (self.breaks > 0))
            self.has_makespan_cost = self.makespan.slope > 0
        if pieces is not None:
            self._keep_pieces(pieces)
        if deadline is not None:
            self._keep_deadlines(deadline)
        if precedences is not None and len(precedences):
            self._keep_precedences(precedences)
            self._narrow_windows()
        self._measure(setups)

    cdef const double* _keep(self, const double[::1] values) except NULL:
        """A copy, or zeros for None."""
        cdef double* kept = self.doubles(self.n)
        if values is not None and self.n:
            memcpy(kept, &values[0], self.n * sizeof(double))
        return kept

    cdef double _keep_setups(self, setup, initial_setup, const int[::1] family) except -1:
        """Returns the most time that setups can take in all. Either may be a single number."""
        cdef bint matrix = setup is not None and setup.ndim
        cdef int job, count = 1
        if matrix or (initial_setup is not None and initial_setup.ndim):
            count = len(setup if matrix else initial_setup)
        cdef Py_ssize_t width = count + 1, rows = count if matrix else 1, row, index
        cdef double* table = self.doubles((rows + 1) * width)
        cdef double* longest = self.doubles(width)
        cdef double* shortest = self.doubles(width)
        cdef double* least = self.doubles(self.n)
        cdef int* column = self.ints(self.n)
        cdef double total = 0
        if setup is not None or initial_setup is not None:
            view = np.asarray(<double[:rows + 1, :width]>table)
            view[0, :count] = 0 if initial_setup is None else initial_setup
            view[1:, :count] = 0 if setup is None else setup
        for row in range(rows + 1):
            for index in range(count):
                longest[index] = max(longest[index], table[row * width + index])
                if row == 0 or family is not None or not matrix or row != index + 1:
                    shortest[index] = min(
                        shortest[index] if row else longest[index], table[row * width + index]
                    )
                self.mean_setup += table[row * width + index] / (rows * count) if row else 0

        self.setup_from = <const double**>self.reserve(self.n + 1, sizeof(double*))
        self.setup_from[0] = table
        self.setup_from += 1
        for job in range(self.n):
            if count > 1:
                column[job] = job if family is None else family[job]
            self.setup_from[job] = table + (1 + column[job] * matrix) * width
            total += longest[column[job]]
            least[job] = shortest[column[job]]
        self.least_setup, self.rows = least, rows
        self.column, self.columns, self.has_setups = column, count, total > 0
        self.has_families = matrix and family is not None
        return total

    def _keep_changeover_costs(self, cost):
        cdef Py_ssize_t width = self.columns + 1
        cdef const double* setups = (self.setup_from - 1)[0]
        cdef double* table
        cdef int job
        if not cost.ndim:
            self.changeover_rate = cost if self.has_setups else 0
        elif cost.any():
            table = self.doubles(width * width)
            np.asarray(<double[:width, :width]>table)[1:, :self.columns] = cost
            self.changeover_from = <const double**>self.reserve(self.n + 1, sizeof(double*)) + 1
            for job in range(-1, self.n):
                self.changeover_from[job] = table + (self.setup_from[job] - setups)
            self.changeover_rate = 1
        self.has_changeover_costs = self.changeover_rate > 0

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

    def _keep_pieces(self, const double[:, ::1] table):
        """Also finds the shape of each job's cost."""
        cdef Piece* piece = <Piece*>self.reserve(table.shape[0], sizeof(Piece))
        cdef double* falls_until = self.doubles(self.n)
        cdef double* rises_from = self.doubles(self.n)
        cdef double first, step
        cdef int job
        memcpy(piece, &table[0, 0], table.shape[0] * sizeof(Piece))
        self.pieces = <const Piece**>self.reserve(self.n, sizeof(Piece*))
        self.falls_until, self.rises_from = falls_until, rises_from
        self.has_pieces = self.convex = True
        for job in range(self.n):
            self.pieces[job], falls_until[job], rises_from[job] = piece, INFINITY, -INFINITY
            first = -INFINITY
            while first < INFINITY:
                piece.break_slope *= self.breaks > 0
                self.convex &= piece.break_slope == 0
                if piece.slope > 0 or piece.break_slope > 0:
                    falls_until[job] = min(falls_until[job], first)
                if piece.slope < 0 or piece.break_slope < 0:
                    rises_from[job] = piece.last
                first = piece.last + 1
                if first < INFINITY:
                    step = cost_on(self, piece + 1, job, first)
                    step -= cost_on(self, piece, job, piece.last)
                    self.convex &= piece.slope <= step <= piece[1].slope
                    if step > 0:
                        falls_until[job] = min(falls_until[job], piece.last)
                    elif step < 0:
                        rises_from[job] = first
                piece += 1

    def _keep_deadlines(self, const double[::1] deadline):
        cdef double* kept = self.doubles(self.n)
        cdef int job
        for job in range(self.n):
            kept[job] = INFINITY if isnan(deadline[job]) else deadline[job]
            self.has_deadlines |= kept[job] < INFINITY
        self.deadline = kept

    def _keep_precedences(self, given):
        """Sorted, so that a permutation has the same repair in every variant of the instance."""
        cdef const int[:, ::1] arcs = given[np.argsort(given[:, 1], kind="stable")]
        cdef int n = self.n, arc, side, entry
        cdef int* filled = self.ints(2 * <size_t>n)
        self.arcs, self.first_link = arcs.shape[0], self.ints(2 * <size_t>n + 1)
        self.linked = self.ints(2 * <size_t>self.arcs)
        for arc in range(self.arcs):
            for side in range(2):
                self.first_link[side * n + arcs[arc, 1 - side] + 1] += 1
        for entry in range(2 * n):
            self.first_link[entry + 1] += self.first_link[entry]
        for arc in range(self.arcs):
            for side in range(2):
                entry = side * n + arcs[arc, 1 - side]
                self.linked[self.first_link[entry] + filled[entry]] = arcs[arc, side]
                filled[entry] += 1

    def _narrow_windows(self):
        """Pass release dates on to successors and deadlines to predecessors (Kahn's order)."""
        cdef int* waits = self.ints(self.n)
        cdef int* ranking = self.ints(self.n)
        cdef int count = 0, rank, job, other
        cdef Neighbours after
        self.earliest, self.latest = self.doubles(self.n), self.doubles(self.n)
        for job in range(self.n):
            self.earliest[job] = positive(self.release[job]) + self.p[job]
            self.latest[job], waits[job] = deadline_of(self, job), predecessors(self, job).count
            if not waits[job]:
                ranking[count], count = job, count + 1
        for rank in range(self.n):
            job, after = ranking[rank], successors(self, ranking[rank])
            for other in after.jobs[:after.count]:
                self.earliest[other] = max(
                    self.earliest[other],
                    self.earliest[job] + self.least_setup[other] + self.p[other],
                )
                waits[other] -= 1
                if not waits[other]:
                    ranking[count], count = other, count + 1
        for rank in range(self.n - 1, -1, -1):
            job, after = ranking[rank], successors(self, ranking[rank])
            for other in after.jobs[:after.count]:
                self.latest[job] = min(
                    self.latest[job], self.latest[other] - self.p[other] - self.least_setup[other]
                )

    cdef void _measure(self, double setups) except *:
        """Set the flags and the figures. `setups` is the most time that setups can take."""
        cdef double* capped = self.doubles(self.n)
        cdef double total_due = 0, wait = 0, lateness, turn
        cdef int job, dated = 0
        self.regular = self.common_due_date = True
        for job in range(self.n):
            self.total_duration += self.p[job]
            if isnan(self.due[job]):  # never early, and below never late
                (<double*>self.earliness_weight)[job] = 0
            else:
                total_due += self.due[job]
                dated += 1
            self.common_due_date &= self.due[job] == self.due[0]
            self.has_releases |= self.release[job] > 0
            turn = self.due[job] if self.earliness_weight[job] > 0 else -INFINITY
            if self.has_pieces:
                turn = max(turn, self.rises_from[job])
            self.regular &= turn == -INFINITY
            wait = max(wait, self.release[job], turn)
        self.horizon = wait + self.idle + self.total_duration + setups
        for job in range(self.n):
            if isnan(self.due[job]):
                (<double*>self.due)[job] = self.horizon
            capped[job] = min(self.due[job], self.horizon)
            lateness = self.horizon + positive(-capped[job])
            self.span = max(self.span, lateness)
            self.total_weight += self.w[job] + self.earliness_weight[job]
            self.worst_cost += (self.w[job] + self.earliness_weight[job]) * lateness
        self.d = capped
        cdef double makespan = self.total_duration + 0.25 * self.n * self.mean_setup
        if makespan > 0 and dated:
            self.tardiness_factor = min(1, max(0, 1 - total_due / dated / makespan))

        cdef bint extras = (
            self.has_pieces or self.has_makespan_cost or self.has_changeover_costs
            or self.has_deadlines or self.arcs or self.has_non_preemptive
        )
        self.convex = (self.convex or not self.has_pieces) and not (
            self.has_non_preemptive or self.makespan.break_slope
        )
        self.common_due_date &= not (self.regular or self.has_setups or self.has_releases or extras)
        self.plain = self.regular and not (self.has_setups or self.has_releases or extras)
        if extras:
            self._measure_extras()

    def _measure_extras(self):
        """Add what pieces, changeovers and the makespan can cost, and put big-M above it all."""
        cdef double off = self.clock_ahead[self.breaks] if self.breaks else 0
        cdef double total = 0, weight = 0, overruns = 0, dearest, rise, fall
        cdef const Piece* piece
        cdef int job
        if self.has_pieces:
            for job in range(self.n):
                piece, dearest, rise, fall = self.pieces[job] - 1, 0, 0, 0
                while piece < self.pieces[job] or piece.last < self.horizon:
                    piece += 1
                    dearest = max(dearest, greatest_term(piece, self.horizon, off))
                    rise, fall = max(rise, piece.slope), max(fall, -piece.slope)
                    if piece.break_slope:
                        self.clock_pace = 1 + off / max(self.index_end, self.horizon)
                total, weight = total + dearest, weight + rise + fall
        self.span = max(self.span, self.horizon + off)
        self.total_weight = max(self.total_weight, weight)
        self.worst_cost = max(self.worst_cost, total)
        self.worst_cost += greatest_term(&self.makespan, self.horizon, off)
        if self.changeover_from == self.setup_from:
            self.worst_cost += self.changeover_rate * self.horizon
        else:
            self.worst_cost += self.n * self._table(False).max()
        if self.has_deadlines:
            for job in range(self.n):
                if self.deadline[job] < INFINITY:
                    overruns += self.horizon + positive(-self.deadline[job])
            self.big_m = self.worst_cost + 1
            self.overrun_rate = max(1, min(self.big_m, floor(2.0**50 / (overruns + 1))))

    def _table(self, bint of_setups):
        """Or of changeover costs. The row of the start comes first."""
        cdef const double** rows = self.setup_from if of_setups else self.changeover_from
        cdef Py_ssize_t width = self.columns + 1
        return np.asarray(<const double[:self.rows + 1, :width]>(rows - 1)[0])[:, :width - 1]

    def arguments(self):
        """Those that would make this instance again, which has jobs. Most are views into it."""
        cdef Py_ssize_t n = self.n, count = 1
        setups, matrix = self._table(True), self.rows > 1
        found = {
            "p": view(self.p, n), "w": view(self.w, n), "d": view(self.due, n),
            "release": view(self.release, n), "earliness_weight": view(self.earliness_weight, n),
            "setup": setups[1:] if matrix else setups[1, 0], "initial_setup": setups[0],
            "makespan": (self.makespan.slope, self.makespan.break_slope), "idle": self.idle,
            "changeover_cost": np.float64(self.changeover_rate),
        }
        if self.has_families or not (matrix and (self.has_setups or self.has_changeover_costs)):
            found["family"] = np.asarray(<const int[:n]>self.column)
        if self.changeover_from != self.setup_from:
            found["setup"], found["changeover_cost"] = setups[1:], self._table(False)[1:]
        if self.has_pieces:
            while self.pieces[n - 1][count - 1].last < INFINITY:
                count += 1
            count += self.pieces[n - 1] - self.pieces[0]
            found["pieces"] = view(<const double*>self.pieces[0], 4 * count).reshape(-1, 4)
        if self.has_deadlines:
            found["deadline"] = view(self.deadline, n)
        if self.arcs:
            counts = np.diff(<int[:n + 1]>self.first_link)
            after = np.repeat(np.arange(n, dtype=np.intc), counts)
            found["precedences"] = np.column_stack((<int[:self.arcs]>self.linked, after))
        if self.breaks:
            lengths = np.diff(view(self.clock_ahead, self.breaks + 1))
            found["breaks"] = np.column_stack((view(self.shift_end, self.breaks), lengths))
        if self.has_non_preemptive:
            found["non_preemptive"] = np.asarray(<const int[:n]>self.non_preemptive)
        return found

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

    def durations(self):
        return view(self.p, self.n).copy()

    def due_dates(self):
        return view(self.due, self.n).copy()


cdef view(const double* values, Py_ssize_t count):
    return np.asarray(<const double[:count]>values) if count else np.empty(0)


cdef inline double greatest_term(const Piece* piece, double horizon, double off) noexcept:
    """Bounds the piece's cost, and each term of it."""
    return (
        positive(piece.intercept) + positive(piece.slope) * horizon
        + positive(piece.break_slope) * off
    )
