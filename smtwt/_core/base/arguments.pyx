"""From an instance back to the arguments that would make it again."""

from libc.math cimport INFINITY

from .instance cimport Instance

import numpy as np


def arguments_of(Instance jobs not None):
    """The instance must have jobs. Most of the arrays are views into it."""
    cdef Py_ssize_t n = jobs.n
    setups, matrix = table_of(jobs, jobs.setup_from), jobs.rows > 1
    if jobs.has_forbidden:
        setups = np.where(table_of(jobs, jobs.forbidden_from), INFINITY, setups)
    found = {
        "p": view(jobs.p, n), "w": view(jobs.w, n), "d": view(jobs.due, n),
        "release": view(jobs.release, n), "earliness_weight": view(jobs.earliness_weight, n),
        "setup": setups[1:] if matrix else setups[1, 0], "initial_setup": setups[0],
        "makespan": (jobs.makespan.slope, jobs.makespan.break_slope), "idle": jobs.idle,
        "changeover_cost": np.float64(jobs.changeover_rate), "late_by_clock": jobs.late_by_clock,
    }
    if jobs.has_families or not (matrix and (jobs.has_setups or jobs.has_changeover_costs)):
        found["family"] = np.asarray(<const int[:n]>jobs.column)
    if jobs.changeover_from != jobs.setup_from:
        found["setup"] = setups[1:]
        found["changeover_cost"] = table_of(jobs, jobs.changeover_from)[1:]
    if jobs.has_pieces:
        count = jobs.pieces[n] - jobs.pieces[0]
        found["pieces"] = view(<const double*>jobs.pieces[0], 4 * count).reshape(-1, 4)
    if jobs.stairs != NULL:
        found["stairs"] = view(<const double*>jobs.stairs, 4 * n).reshape(-1, 4)
    if jobs.max_tardiness_rate:
        found["max_tardiness"] = jobs.max_tardiness_rate, view(jobs.late_from, n)
    if jobs.has_deadlines:
        found["deadline"] = view(jobs.deadline, n)
    if jobs.has_optional:
        found["rejection"] = view(jobs.rejection, n)
    if jobs.has_setup_releases:
        found["setup_release"] = view(jobs.setup_release, n)
    if jobs.arcs:
        counts = np.diff(<int[:n + 1]>jobs.first_link)
        after = np.repeat(np.arange(n, dtype=np.intc), counts)
        found["precedences"] = np.column_stack((<int[:jobs.arcs]>jobs.linked, after))
    if jobs.has_delays:
        found["delays"] = view(jobs.delays, jobs.arcs)
    if jobs.breaks:
        lengths = np.diff(view(jobs.clock_ahead, jobs.breaks + 1))
        found["breaks"] = np.column_stack((view(jobs.shift_end, jobs.breaks), lengths))
    if jobs.has_non_preemptive:
        found["non_preemptive"] = np.asarray(<const int[:n]>jobs.non_preemptive)
    return found


cdef table_of(Instance jobs, const double** rows):
    """The row of the start comes first."""
    cdef Py_ssize_t width = jobs.columns + 1
    return np.asarray(<const double[:jobs.rows + 1, :width]>(rows - 1)[0])[:, :width - 1]


cdef view(const double* values, Py_ssize_t count):
    return np.asarray(<const double[:count]>values)
