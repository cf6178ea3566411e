"""Lagrange multipliers for "each job exactly once", improved by a proximal bundle method.

They are rounded to multiples of a power of two, chosen so that every path's length is exact in
floating point. So neither a bound nor the test that prunes a node needs a safety margin.

An optional job's multiplier never exceeds its rejection cost. Leaving it out then costs at least
its multiplier, so the same paths still give a bound.
"""

from libc.math cimport INFINITY, ceil, fabs, floor, frexp, ldexp, rint
from libc.string cimport memcpy

from ..base.control cimport begin_iteration, offer, running
from ..base.instance cimport must_run, rejection_of
from ..base.sequences cimport complete, copy_order

import numpy as np

cdef int MOST_PLANES = 100  # in the bundle; a step's work grows with their square
cdef double SERIOUS_GAIN = 0.01  # share of the predicted gain that is enough to move the centre
cdef double GOOD_GAIN = 0.3  # share of the predicted gain that shows a longer step to be safe
cdef double LONGER = 1.5  # factor on the stride after such a gain
cdef double SHORTER = 0.7  # factor on the stride when steps keep overshooting
cdef int PATIENCE = 5  # null steps before that, since each one also improves the model
cdef double PRUNING_GAP = 0.85  # share of the gap at the last pruning; sooner, few nodes would go
cdef double TIME_WEIGHT = 0.5  # of the shared time price in a step, against 1 for a job's own term


cdef class Multipliers(Owner):
    def __init__(
        self, Evaluator evaluator not None, const int[::1] jobs, const int[::1] order, int first=0,
        double constant=0,
    ):
        """`jobs` are the evaluator's jobs by number. They stand in `order` from `first` on."""
        cdef int n = jobs.shape[0]
        self.control, self.evaluator, self.n, self.unit = evaluator.control, evaluator, n, 1
        self.job_at, self.order, self.first = self.ints(n), self.ints(order.shape[0]), first
        copy_order(self.job_at, &jobs[0], n)
        copy_order(self.order, &order[0], order.shape[0])
        self.best, self.trial, self.step = self.doubles(n + 1), self.doubles(n + 1), self.doubles(n)
        self.size, self.by_time = self.doubles(n), self.ints(n)
        self.visits, self.constant = self.ints(n + 1), constant
        self.bundle = Bundle(n, min(MOST_PLANES, 2 * n + 5))
        self.paths = self.ints(self.bundle.room * (2 * n + 1))

    def set_values(self, const double[::1] values):
        """`values` are in the instance's unit of cost."""
        cdef int job
        for job in range(self.n):
            self.best[job] = values[job] / self.unit

    def values(self):
        return np.array(<double[:self.n]>self.best) * self.unit

    def set_metric(self, const double[::1] sizes, order):
        """Set the preconditioner from the multipliers' scales and a good sequence of all jobs."""
        places = np.argsort(order)[np.asarray(<int[:self.n]>self.job_at)]
        cdef const int[::1] by_time = np.argsort(places).astype(np.intc)
        cdef double total = 0
        cdef int job
        for job in range(self.n):
            total += sizes[job]
        for job in range(self.n):
            self.size[job] = sizes[job] * self.n / total
        copy_order(self.by_time, &by_time[0], self.n)

    cdef double most(self, int job) noexcept nogil:
        return floor(rejection_of(self.evaluator.jobs, self.job_at[job]) / self.unit)

    cdef void offer_path(self, const int* path, int length) noexcept nogil:
        """It has the relaxation's numbers, none twice, and all jobs that must run."""
        cdef int position
        for position in range(length):
            self.order[self.first + position] = self.job_at[path[position]]
        if self.evaluator.jobs.has_optional:
            complete(self.order, length, self.n + 1)
        offer(self.control, self.order, self.evaluator.evaluate(self.order))

    cdef double room(self, Relaxation relaxation) noexcept nogil:
        """The highest cost that still improves on the incumbent, or a rough grid's `aim`."""
        cdef double best = min(self.control.best_cost, self.evaluator.jobs.big_m)
        return relaxation.aim if relaxation.rough else floor((best - self.constant - 1) / self.unit)

    def gap(self, Relaxation relaxation not None):
        """The duality gap. Below 1, the relaxation holds no sequence that beats the incumbent."""
        return self.room(relaxation) + 1 - self.bound

    cdef double limit(self, Relaxation relaxation, const double* multiplier) noexcept nogil:
        cdef double limit = self.room(relaxation)
        cdef int job
        for job in range(self.n):
            limit -= multiplier[job]
        return limit

    cdef bint make_exact(self, Relaxation relaxation) noexcept nogil:
        """Round `trial` so that path lengths are exact. False if the numbers are too large.

        Sums far above the pruning limit need not be exact.
        """
        cdef double total = self.room(relaxation) + 1, quantum
        cdef int job, exponent
        for job in range(self.n):
            total += (fabs(self.trial[job]) + 1) * (relaxation.repeats[job] + 1)
        frexp(4 * total, &exponent)
        quantum = ldexp(1, exponent - 53)
        for job in range(self.n):
            self.trial[job] = min(rint(self.trial[job] / quantum) * quantum, self.most(job))
        return quantum <= 1 and total < INFINITY

    cdef double evaluate_trial(self, Relaxation relaxation) noexcept nogil:
        """The bound from `trial`. Counts the path's visits, and offers it if it is a sequence."""
        cdef double bound = relaxation.shortest(self.trial, self.path)
        cdef int job, length = 0, once = 0
        if bound == -INFINITY or not running(self.control):
            return -INFINITY
        for job in range(self.n):
            self.visits[job] = 0
            bound += self.trial[job]
        while self.path[length] != self.n:
            self.visits[self.path[length]] += 1
            length += 1
        for job in range(self.n):
            once += must_run(self.evaluator.jobs, self.job_at[job]) <= self.visits[job] <= 1
        if once == self.n:
            self.offer_path(self.path, length)
        self.prove(relaxation, bound)
        return bound

    cdef void prove(self, Relaxation relaxation, double bound) noexcept nogil:
        """Report a bound. Pruning keeps only improving sequences, so the incumbent caps it."""
        bound = ceil(bound) * self.unit + self.constant
        if not relaxation.rough:
            self.control.raise_bound(
                self.control.best_cost if bound >= self.evaluator.jobs.big_m
                else min(bound, self.control.best_cost)
            )

    cdef void precondition(self, const double* slope, double* direction) noexcept nogil:
        """Add a time price to each job's own step.

        If the path has too much work up to some time, all the time before that gets dearer.
        """
        cdef double total = 0
        cdef int index, job
        for index in range(self.n):
            job = self.by_time[index]
            total += self.size[job] * slope[job]
            direction[job] = total
        total = 0
        for index in range(self.n - 1, -1, -1):
            job = self.by_time[index]
            total += direction[job]
            direction[job] = self.size[job] * (slope[job] + TIME_WEIGHT / self.n * total)

    cdef void update_bundle(self, double bound, double gap) noexcept nogil:
        """Add the plane of `trial`, take a serious or a null step, and choose the next trial."""
        cdef int n = self.n, plane = self.bundle.vacancy(), job
        cdef double* slope = self.bundle.slopes + plane * n
        cdef int* kept = self.paths + plane * (2 * n + 1)
        cdef double gain = bound - self.bound, excess = gain
        for job in range(2 * n):
            kept[job] = self.path[job]
            if kept[job] == n:
                break
        kept[2 * n] = n
        for job in range(n):
            slope[job], self.step[job] = 1 - self.visits[job], self.trial[job] - self.best[job]
            if not self.visits[job] and self.trial[job] >= self.most(job):  # it is rejected
                slope[job] = 0
            excess -= slope[job] * self.step[job]
        self.precondition(slope, self.bundle.directions + plane * n)
        self.bundle.add(plane, excess if self.bundle.count > 1 else 0)
        if self.stride == 0:
            self.stride = self.first_share * gap / max(self.bundle.products[0], 1)
        if gain > SERIOUS_GAIN * self.promise:
            if self.bundle.count > 1:
                self.bundle.move(self.step, gain)
                if gain > GOOD_GAIN * self.promise:
                    self.stride *= LONGER
            memcpy(self.best, self.trial, n * sizeof(double))
            self.bound, self.null_steps = bound, 0
        else:
            self.null_steps += 1
            if self.null_steps >= PATIENCE and excess > self.promise:
                self.stride, self.null_steps = self.stride * SHORTER, 0
        self.promise = self.bundle.propose(self.stride, self.step)
        for job in range(n):
            self.trial[job] = self.best[job] + self.step[job]
        self.control.work += self.bundle.work + 20 * n
        self.bundle.work = 0

    def restart(self, Relaxation relaxation not None, double first=0.6, bint fresh=True):
        """Switch to this relaxation. The first step aims to close the share `first` of the gap."""
        cdef int job
        cdef double scale = self.unit / relaxation.unit
        self.unit, self.buffers = relaxation.unit, Owner()
        for job in range(self.n):
            self.trial[job] = self.best[job] = min(self.best[job] * scale, self.most(job))
        self.stride, self.first_share = 0 if fresh else self.stride, first
        self.path = self.buffers.ints(<size_t>relaxation.longest + 2)
        self.bundle.count, self.null_steps, self.promise = 0, 0, 0
        self.bound, self.pruned_gap = -INFINITY, INFINITY

    cdef bint advance(self, Relaxation relaxation, int steps) noexcept nogil:
        cdef double bound, gap
        cdef int _step
        for _step in range(steps):
            if not self.make_exact(relaxation):
                return False
            bound = self.evaluate_trial(relaxation)
            gap = self.room(relaxation) + 1 - bound
            if gap < 1 and bound > self.bound:
                memcpy(self.best, self.trial, self.n * sizeof(double))
                self.bound = min(bound, self.room(relaxation) + 1)
            if not (1 <= gap < INFINITY and running(self.control)):
                break
            if gap < PRUNING_GAP * self.pruned_gap:
                relaxation.prune(self.trial, self.limit(relaxation, self.trial))
                self.pruned_gap = gap
            self.update_bundle(bound, gap)
            if self.promise <= 0 or not running(self.control):
                break
        return True

    def improve(self, Relaxation relaxation not None, int steps):
        """Call `advance`, and count that as one iteration of the run."""
        cdef bint exact = True
        with nogil:
            if begin_iteration(self.control):
                exact = self.advance(relaxation, steps)
        return exact

    def settle(self, Relaxation relaxation not None):
        """After `improve`: prune by the best multipliers, and leave the labels computed at them."""
        cdef double* next_trial = self.trial
        with nogil:
            self.trial = self.best
            if running(self.control):
                self.evaluate_trial(relaxation)
            if (
                running(self.control)
                and relaxation.prune(self.best, self.limit(relaxation, self.best))
                and running(self.control)
            ):
                self.evaluate_trial(relaxation)
            self.trial = next_trial

    def mixture(self):
        """The bundle's paths with their weights. Together they have each job about once."""
        cdef int plane, n = self.n
        rows = np.asarray(<int[:self.bundle.room, :2 * n + 1]>self.paths)
        return [
            (self.bundle.weight[plane], rows[plane, :(rows[plane] == n).argmax()].copy())
            for plane in range(self.bundle.count) if self.bundle.weight[plane]
        ]

    def required(self):
        """By job: whether it must run."""
        return np.array([must_run(self.evaluator.jobs, job) for job in self.job_at[:self.n]], bool)

    def troublesome(self):
        """By job: how far the last path and the mixture's are from visiting it exactly once."""
        cdef double[::1] trouble = np.zeros(self.n)
        cdef double slope
        cdef int plane, job
        for job in range(self.n):
            trouble[job] = self.visits[job] > 1 or (
                not self.visits[job] and self.best[job] < self.most(job)
            )
            for plane in range(self.bundle.count):
                slope = self.bundle.slopes[plane * self.n + job]
                trouble[job] += self.bundle.weight[plane] * fabs(slope)
        return np.asarray(trouble)
