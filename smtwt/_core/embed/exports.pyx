"""The functions of `smtwt/native.pxd`, which describes them."""

from cpython.exc cimport PyErr_SetInterrupt
from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.math cimport NAN, isnan
from libc.string cimport memcpy

from ..proofs.few cimport FEW
from .handles cimport Slot, locked_slot, unlock
from .line cimport Line
from .rows cimport solve_checked

import numpy as np

cdef object general_solve = None


def use_beyond_few(solver):
    """`solver(p, w, d)` gives a result. It gets the problems that are not solved here."""
    global general_solve
    general_solve = solver


def address_of(capsule):
    return <size_t>PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))


cdef double solve_generally(
    long long n, const double* p, const double* w, const double* d, long long* sequence
) noexcept with gil:
    cdef long long place
    try:
        result = general_solve(
            np.array(<const double[:n]>p), np.array(<const double[:n]>w),
            np.array(<const double[:n]>d),
        )
        for place, job in enumerate(result.sequence.tolist()):
            sequence[place] = job
        return result.cost
    except KeyboardInterrupt:
        PyErr_SetInterrupt()  # for when the caller is back in Python
    except Exception:
        pass
    return NAN


cdef api double solve(
    long long n, const double* p, const double* w, const double* d, long long* sequence
) noexcept nogil:
    cdef int[FEW] order
    cdef bint whole
    cdef long long place
    if n <= 0 or p == NULL or w == NULL or d == NULL or sequence == NULL:
        return 0 if n == 0 else NAN
    cdef double found = solve_checked(n, p, w, d, order, &whole)
    if isnan(found):
        return solve_generally(n, p, w, d, sequence)
    for place in range(n):
        sequence[place] = order[place]
    return found


cdef inline bint is_absent(Slot* slot, long long job) noexcept nogil:
    return 0 <= job < (<Line>slot.owner).jobs.n and (<Line>slot.owner).place_of[job] < 0


cdef inline long long leave(Slot* slot, long long value) noexcept nogil:
    if slot != NULL:
        unlock(&slot.flag)
    return value


cdef inline long long leave_costs(Slot* slot, long long count, double* costs) noexcept nogil:
    memcpy(costs, (<Line>slot.owner).costs, count * sizeof(double))
    return leave(slot, count)


cdef api double cost(long long line) noexcept nogil:
    cdef Slot* slot = locked_slot(line)
    cdef double found = NAN if slot == NULL else (<Line>slot.owner).present_cost()
    leave(slot, 0)
    return found


cdef api long long sequence(long long line, long long* jobs, long long room) noexcept nogil:
    cdef Slot* slot = locked_slot(line)
    if slot == NULL:
        return -1
    cdef long long count = (<Line>slot.owner).n, place
    for place in range(0 if jobs == NULL else min(count, room)):
        jobs[place] = (<Line>slot.owner).order[place]
    return leave(slot, count)


cdef api long long best_insertion(long long line, long long job, double* cost) noexcept nogil:
    cdef Slot* slot = locked_slot(line)
    if slot == NULL or cost == NULL or not is_absent(slot, job):
        return leave(slot, -1)
    cdef int place = (<Line>slot.owner).price_insertions(<int>job, True)
    cost[0] = (<Line>slot.owner).costs[place]
    return leave(slot, place)


cdef api long long insertion_costs(
    long long line, long long job, double* costs, long long room
) noexcept nogil:
    cdef Slot* slot = locked_slot(line)
    if slot == NULL or costs == NULL or not is_absent(slot, job) or room <= (<Line>slot.owner).n:
        return leave(slot, -1)
    (<Line>slot.owner).price_insertions(<int>job, False)
    return leave_costs(slot, (<Line>slot.owner).n + 1, costs)


cdef api long long removal_costs(long long line, double* costs, long long room) noexcept nogil:
    cdef Slot* slot = locked_slot(line)
    if slot == NULL or costs == NULL or room < (<Line>slot.owner).n:
        return leave(slot, -1)
    (<Line>slot.owner).price_removals()
    return leave_costs(slot, (<Line>slot.owner).n, costs)


cdef api long long insert(long long line, long long job, long long place) noexcept nogil:
    cdef Slot* slot = locked_slot(line)
    if slot == NULL or not is_absent(slot, job) or not 0 <= place <= (<Line>slot.owner).n:
        return leave(slot, -1)
    (<Line>slot.owner).put(<int>job, <int>place)
    return leave(slot, place)


cdef api long long remove(long long line, long long job) noexcept nogil:
    cdef Slot* slot = locked_slot(line)
    if slot == NULL or not 0 <= job < (<Line>slot.owner).jobs.n or is_absent(slot, job):
        return leave(slot, -1)
    cdef int place = (<Line>slot.owner).place_of[job]
    (<Line>slot.owner).take(place)
    return leave(slot, place)
