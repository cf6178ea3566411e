"""Makes a `Shop` of any problem, or of a stretch of its sequence."""

from .instance cimport Instance
from .shop cimport Shop, Task, stretch_of

import numpy as np


cdef _table(Instance jobs, const double** rows):
    """The row for the start, and one for each family."""
    cdef Py_ssize_t width = jobs.columns + 1
    table = np.array(<const double[:jobs.rows + 1, :width]>(rows - 1)[0])[:, :width - 1]
    return table[0], np.broadcast_to(table[1:], (width - 1, width - 1))


def as_shop(Instance jobs not None):
    """The same problem, with rules that forbid nothing if it has none."""
    if isinstance(jobs, Shop):
        return jobs
    cdef Py_ssize_t n = jobs.n
    first, between = _table(jobs, jobs.setup_from)
    due, nothing = jobs.due_dates(), np.zeros(n)
    shop = Shop(
        jobs.durations(), np.array(<const double[:n]>jobs.w), due,
        np.array(<const double[:n]>jobs.release), np.array(<const double[:n]>jobs.earliness_weight),
        between, first, np.array(<const int[:n]>jobs.column),
    )
    shop.set_tasks(due, due, nothing + np.nan, nothing, nothing.astype(np.intc))
    shop.set_calendar(nothing[:0], nothing[:0], False)
    shop.set_precedences(np.zeros((0, 2), np.intc), nothing.astype(np.intc))
    shop.set_costs(0, None, 0, jobs.has_families)
    return shop


def part_of(
    Shop shop not None, const int[::1] jobs, int before, double start, double latest,
    double tail_rate, bint closes,
):
    """These jobs, which are in an order that keeps the precedences, with time counted from `start`.

    They follow the job `before`, or -1, and must be done by `latest`. Each tick until they are
    done costs `tail_rate`, and if the part `closes` the sequence, the makespan's weight.
    """
    cdef int n = jobs.shape[0], index, arc, job, first = stretch_of(shop, start)
    cdef double clock = start + shop.off[first] * shop.by_clock
    cdef const Task* task
    cdef double[:, ::1] view = np.empty((9, n))
    cdef int[:, ::1] marks = np.empty((2, n), np.intc)
    number = {jobs[index]: index for index in range(n if shop.arcs else 0)}
    arcs = []
    for index in range(n):
        job, task = jobs[index], shop.tasks + jobs[index]
        view[0, index], view[1, index], view[2, index] = task.p, task.w, shop.due[job] - start
        view[3, index], view[4, index] = task.earliest - task.p - start, task.early
        view[5, index], view[6, index] = task.due - clock, task.on_time - start
        view[7, index], view[8, index] = min(task.deadline, latest) - start, task.penalty
        marks[0, index], marks[1, index] = task.whole, shop.column[job]
        for arc in range(shop.first[job], shop.first[job + 1]):
            if shop.linked[arc] in number:
                arcs.append((number[shop.linked[arc]], index))
    rows, (whole, family) = np.asarray(view), np.asarray(marks)
    opening, between = _table(shop, shop.setup_from)
    opening = opening if before < 0 else between[shop.column[before]]
    part = Shop(*rows[:5], between, opening, family, shop.horizon)
    part.set_tasks(*rows[5:], whole)
    edges = np.asarray(<const double[:shop.breaks + 1]>shop.edge)[first : shop.breaks] - start
    offs = np.asarray(<const double[:shop.breaks + 1]>shop.off)[first + 1 :] - shop.off[first]
    part.set_calendar(edges, offs, shop.by_clock)
    part.set_precedences(np.array(arcs, np.intc).reshape(-1, 2), np.arange(n, dtype=np.intc))
    changes = None if shop.link_from == shop.setup_from else _table(shop, shop.link_from)[1]
    part.set_costs(shop.link_rate, changes, shop.makespan_weight * closes, shop.grouped, tail_rate)
    return part
