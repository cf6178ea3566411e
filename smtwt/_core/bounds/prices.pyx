"""Time prices: a lower bound for every form, and a good sequence for the plain problem.

This is the Lagrangian relaxation of the machine's capacity. Each job pays for the time that it uses
and chooses its completion freely. What the jobs pay, less the price of all time, is a lower bound
at any prices. Good prices are the duals of a transportation problem, solved on ever finer grids
whose size does not depend on the unit of time. A job's shortest setup counts as part of the job.

A job pays no more than its cap. The transportation problem knows nothing of that, so its prices are
then too high, and fractions of them are tried too.
"""

from libc.math cimport INFINITY, ceil

from ..base.control cimport offer, running, spend
from ..base.job_costs cimport cap_of
from ..base.sequences cimport copy_order, identity
from ..base.sorting cimport sort_by

cdef int FINER = 4  # factor on the buckets from grid to grid; each grid starts from the last order
cdef int MOST_BUCKETS = 1024  # in `solve`, since a pivot's work grows with them
cdef int MANY_JOBS = 5000  # above this each grid yields a bound, as the next may not be finished
cdef int SAMPLE_JOBS = 12000  # give the first prices quickly, if there are over 3 times as many
cdef double DISCOUNT = 0.6  # the greatest factor from one fraction of the prices to the next
cdef int SAMPLE_BUCKETS = 256  # in the sample's finest grid, which leaves many jobs to a bucket


cdef class Prices(Owner):
    def __init__(self, Evaluator evaluator not None, Reduction reduction not None):
        cdef Instance jobs = evaluator.jobs
        cdef int count = reduction.count, index, job
        cdef double wait = 0, work = 0, steepest = 0
        cdef Load* load
        self.evaluator, self.control = evaluator, evaluator.control
        self.jobs, self.reduction = jobs, reduction
        self.job_at, self.count = reduction.order + reduction.first, count
        self.buckets = 16
        while self.buckets < min(count, MOST_BUCKETS):
            self.buckets *= 2
        self.loads = <Load*>self.reserve(count + 1, sizeof(Load))
        self.payment = self.doubles(count + 1)
        self.by_density, self.sequence = self.ints(count), self.ints(count + 1)
        self.bucket, self.lists = self.ints(count + 1), self.ints(2 * <size_t>count + 2)
        self.ends, self.order = self.ints(2 * FINER * self.buckets), self.ints(jobs.size)
        self.order[jobs.size - 1] = jobs.n  # the divider, unless a job takes its place
        for index in range(count):
            job, load = self.job_at[index], self.loads + index
            load.size = jobs.p[job] + jobs.least_setup[job]
            load.middle = jobs.d[job] - load.size / 2
            load.opening = jobs.release[job] - jobs.least_setup[job]
            if load.size:
                load.late_rate = jobs.w[job] / load.size
                load.early_rate = jobs.earliness_weight[job] / load.size
            work += load.size
            wait = max(wait, jobs.release[job], jobs.d[job] if jobs.earliness_weight[job] else 0)
            steepest = max(steepest, load.late_rate, load.early_rate)
        self.loads[count].size = self.idle = wait
        self.transport = Transport(self.control, count + (wait > 0), FINER * self.buckets)
        self.transport.loads, self.transport.length = self.loads, work + wait
        self.transport.big_m_rate = 1000 * steepest if jobs.has_releases else 0
        self.tariff = Tariff(FINER * self.buckets)
        if count > 3 * SAMPLE_JOBS:
            self.sample = Transport(self.control, SAMPLE_JOBS + (wait > 0), SAMPLE_BUCKETS)
            self.sample.length, self.sample.big_m_rate = work + wait, self.transport.big_m_rate
            self.sample.loads = load = <Load*>self.reserve(SAMPLE_JOBS + 1, sizeof(Load))
            for index in range(SAMPLE_JOBS):
                load[index] = self.loads[<int>((index + 0.5) * count / SAMPLE_JOBS)]
            load[SAMPLE_JOBS].size = wait * SAMPLE_JOBS / count

    def solve(self, double most_work):
        """Refine the prices while the work lasts, and give the run their bound and sequences."""
        cdef int buckets = self.buckets, index
        cdef double end = self.control.work + most_work
        with nogil:
            self.bound = self.reduction.constant
            copy_order(self.order, self.reduction.order, self.jobs.n)
            if self.count == 0:
                offer(self.control, self.order, self.bound)
            for index in range(self.count):
                self.payment[index] = self.loads[index].late_rate
            identity(self.by_density, self.count)
            identity(self.sequence, self.count + 1)
            sort_by(self.by_density, self.count, self.payment, self.lists)
            while buckets >= 16 * FINER:
                buckets //= FINER
            if self.sample is not None and self.estimate():
                buckets = SAMPLE_BUCKETS
            while buckets <= self.buckets and self.refine(buckets, end - self.control.work):
                if self.count > MANY_JOBS:  # the next grid may never be finished
                    self.charge()
                buckets *= FINER
            if self.count <= MANY_JOBS and self.tariff.knots:
                self.charge()
            self.control.raise_bound(self.bound)

    def sharpen(self, double most_work):
        """Solve one finer grid. It takes longer than all the others, and gains only a little."""
        with nogil:
            if self.tariff.knots and self.refine(FINER * self.buckets, most_work):
                self.charge()
            self.control.raise_bound(self.bound)

    cdef bint estimate(self) noexcept nogil:
        """Take the prices of a sample of the jobs, and let every job choose its bucket by them."""
        cdef int buckets = 16, index
        cdef double paid
        while buckets <= SAMPLE_BUCKETS:
            if self.sample.length == 0 or not self.sample.solve(self.sequence, buckets, INFINITY):
                return False
            self.sample.medians(self.bucket, self.payment)
            for index in range(self.sample.count):
                self.payment[index] = self.bucket[index]
            sort_by(self.sequence, self.sample.count, self.payment, self.lists)
            buckets *= FINER
        for index in range(self.count):
            paid = INFINITY
            self.bucket[index] = self.sample.best_bucket(self.loads + index, &paid)
            if not running(self.control):
                return False
        self.arrange(SAMPLE_BUCKETS)
        self.tariff.interpolate(self.sample.price, SAMPLE_BUCKETS, self.sample.length)
        self.charge()
        return True

    cdef bint refine(self, int buckets, double most_work) noexcept nogil:
        if self.count == 0 or self.transport.length == 0 or not running(self.control):
            return False
        cdef bint solved = self.transport.solve(self.sequence, buckets, most_work)
        self.transport.medians(self.bucket, self.payment)
        self.arrange(buckets)
        if solved:
            self.tariff.interpolate(self.transport.price, buckets, self.transport.length)
        return solved

    cdef void arrange(self, int buckets) noexcept nogil:
        """Order the jobs by bucket, and offer that sequence to the run.

        Each bucket is filled from its end: with a job that is on time there if it has one, and
        otherwise with its job of least weight per unit of time.
        """
        cdef int count = self.count, index, place = count, chosen
        cdef int* by_due_date = self.lists
        cdef int* by_density = self.lists + count
        cdef int latest = count - 1, lightest = count - 1
        cdef double clock = self.transport.length - self.idle
        for index in range(buckets):
            self.ends[index] = 0
        for index in range(count):
            self.ends[self.bucket[index]] += 1
        for index in range(buckets):
            self.ends[index] += self.ends[index - 1] if index else 0
            self.ends[buckets + index] = self.ends[index]
        for index in range(count):
            chosen = count - 1 - index
            self.ends[self.bucket[chosen]] -= 1
            by_due_date[self.ends[self.bucket[chosen]]] = chosen
            chosen = self.by_density[index]
            self.ends[buckets + self.bucket[chosen]] -= 1
            by_density[self.ends[buckets + self.bucket[chosen]]] = chosen
        while place:
            while self.bucket[by_due_date[latest]] < 0:
                latest -= 1
            while self.bucket[by_density[lightest]] < 0:
                lightest -= 1
            chosen = by_due_date[latest]
            if self.jobs.d[self.job_at[chosen]] < clock:
                chosen = by_density[lightest]
            place -= 1
            self.sequence[place], self.bucket[chosen] = chosen, -1
            self.order[self.reduction.first + place] = self.job_at[chosen]
            clock -= self.loads[chosen].size
        self.control.work += 50 * count
        offer(self.control, self.order, self.evaluator.evaluate(self.order))

    cdef void charge(self) noexcept nogil:
        """Raise the bound to that of the current prices, or of the best fraction of them."""
        cdef double* price = self.tariff.price
        cdef double lowest = INFINITY, last = -INFINITY, factor = DISCOUNT, bound, rise
        cdef int index
        for index in range(1, self.tariff.knots - 1):
            lowest = min(lowest, price[index])
        for index in range(self.tariff.knots):  # the bound needs prices of at least 0
            price[index] = max(price[index] - lowest, 0)
        bound = self.lagrangian()
        while bound > last + 1:
            self.bound = max(self.bound, self.reduction.constant + bound)
            # The bound is concave in the fraction, so it stays below the line through the last two.
            # Fractions at which that line is below the best bound are skipped.
            rise, last = (bound - last) * factor / (1 - factor), bound  # from here to prices of 0
            factor = min(1 - (self.bound - self.reduction.constant - bound) / rise, DISCOUNT)
            if self.jobs.cap != NULL and factor > 0:
                for index in range(self.tariff.knots):
                    price[index] *= factor
                bound = self.lagrangian()

    cdef double lagrangian(self) noexcept nogil:
        """Minus infinity if the run stops meanwhile."""
        cdef double length = self.tariff.length, total = 0, size, low, due, paid, magnitude
        cdef int index, job
        self.tariff.settle()
        for index in range(self.count):
            job, size = self.job_at[index], self.loads[index].size
            due, low = self.jobs.d[job], max(size, self.jobs.release[job] + self.jobs.p[job])
            paid = self.tariff.cheapest(
                size, self.jobs.w[job], due, max(low, due), length, cap_of(self.jobs, job)
            )
            paid = self.tariff.cheapest(
                size, -self.jobs.earliness_weight[job], due, low, min(due, length), paid
            )
            self.payment[index] = paid
            total += paid
            if not spend(self.control, 200 + self.tariff.knots // 3):
                return -INFINITY
        paid = self.tariff.integral(length)
        # Subtract a margin well above the rounding errors in the integrals and the knots' times.
        magnitude = (self.count + self.tariff.knots) * (total + paid) + 100 * self.jobs.worst_cost
        return ceil(total - paid - 1e-15 * magnitude)
