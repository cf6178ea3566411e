"""The transportation problem whose duals are the prices of time, by a network simplex.

Time is cut into equal buckets, and each job sends its work to them. Arcs are never stored: a job's
cost is convex in time, so its best bucket is found from the least price of each block of buckets.
Most jobs are leaves of the basis, whose potentials are not kept either. So memory is O(n + K) and
a pivot takes O(K). Sizes are jittered, which keeps pivots from being degenerate.
"""

from libc.math cimport INFINITY, fabs

from ..base.control cimport running
from ..base.maths cimport gcd
from ..base.rng cimport scramble


cdef inline double unit_cost(Transport self, const Load* load, double time) noexcept nogil:
    return (
        max(load.late_rate * (time - load.middle), load.early_rate * (load.middle - time))
        + self.big_m_rate * positive(load.opening - time)
    )


cdef inline double jittered(const Load* loads, int index) noexcept nogil:
    return loads[index].size * (1 + 1e-10 * <int>(scramble(index) >> 50))


cdef int coprime_near(int number, int other) noexcept nogil:
    number += 1
    while gcd(number, other) != 1:
        number += 1
    return number


cdef class Transport(Owner):
    def __init__(self, Control control not None, int count, int buckets):
        cdef size_t nodes = <size_t>count + buckets
        self.control, self.count = control, count
        self.price, self.least_price = self.doubles(buckets), self.doubles(buckets)
        self.parent, self.children, self.mark = self.ints(nodes), self.ints(nodes), self.ints(nodes)
        self.flow = self.doubles(nodes)
        self.top_down, self.moved = self.ints(buckets + 1), self.ints(buckets)
        self.spare = self.ints(buckets + 1)

    cdef void start(self, const int* order) noexcept nogil:
        """The north-west corner rule."""
        cdef int bucket = 0, index, node
        cdef double capacity = 0, room, left
        cdef const Load* load
        for index in range(self.count):
            capacity += jittered(self.loads, index) / self.buckets
        for node in range(self.buckets + self.count):
            self.children[node] = 0
        room, self.price[0], self.top_down[0], self.parent[0] = capacity, 0, 0, -1
        for index in range(self.count):
            node, load = self.buckets + order[index], self.loads + order[index]
            left = jittered(self.loads, order[index])
            self.parent[node], self.flow[node] = bucket, min(left, room)
            left, room = left - self.flow[node], room - self.flow[node]
            while (left > 0 or index == self.count - 1) and bucket + 1 < self.buckets:
                bucket += 1
                self.parent[bucket], self.flow[bucket] = node, min(left, capacity)
                left, room = left - self.flow[bucket], capacity - self.flow[bucket]
                self.children[node] += 1
                self.top_down[bucket] = bucket
                self.price[bucket] = (
                    self.price[bucket - 1] + unit_cost(self, load, (bucket - 0.5) * self.width)
                    - unit_cost(self, load, (bucket + 0.5) * self.width)
                )
        self.find_least_prices()

    cdef void find_least_prices(self) noexcept nogil:
        cdef int block, bucket
        cdef double least
        for block in range(self.buckets // BLOCK):
            least = INFINITY
            for bucket in range(block * BLOCK, (block + 1) * BLOCK):
                least = min(least, self.price[bucket])
            self.least_price[block] = least

    cdef int best_bucket(self, const Load* load, double* best) noexcept nogil:
        cdef int chosen = -1, block, first, bucket
        cdef double width = self.width, value, nearest, least = best[0]
        cdef double margin = 1e-9 * (1 + fabs(self.price[self.buckets - 1]))
        self.control.work += 30 + 4 * (self.buckets // BLOCK) + (100 if self.count > 30000 else 0)
        for block in range(self.buckets // BLOCK - 1, -1, -1):
            first = block * BLOCK
            nearest = max(load.middle, load.opening, (first + 0.5) * width)
            nearest = min(nearest, (first + BLOCK - 0.5) * width)
            if unit_cost(self, load, nearest) + self.least_price[block] < least:
                self.control.work += 3 * BLOCK
                for bucket in range(first + BLOCK - 1, first - 1, -1):
                    value = unit_cost(self, load, (bucket + 0.5) * width) + self.price[bucket]
                    if value < least - margin:
                        least, chosen = value, bucket
        best[0] = least
        return chosen

    cdef bint solve(self, const int* order, int buckets, double most_work) noexcept nogil:
        cdef int index = 0, quiet = 0, home, chosen
        cdef double own, best, end = self.control.work + most_work
        # Limit the pricing steps: with many jobs, the last of hundreds of passes gain very little.
        cdef double looks = 16.0 * self.count + 200_000
        # Visit the loads in scattered order, since neighbours ask for nearly the same pivot.
        cdef int stride = coprime_near(<int>(0.618 * self.count), self.count)
        self.buckets, self.width = buckets, self.length / buckets
        self.start(order)
        while quiet < self.count and looks > 0:
            if not running(self.control) or self.control.work > end:
                return False
            looks -= 1
            home = self.parent[buckets + index]
            own = unit_cost(self, self.loads + index, (home + 0.5) * self.width)
            best = self.price[home] + own - 1e-9 * (own + fabs(self.price[home]))
            chosen = self.best_bucket(self.loads + index, &best)
            if chosen >= 0:
                self.pivot(buckets + index, chosen, best - own - self.price[home])
                quiet = 0
            else:
                index, quiet = (index + stride) % self.count, quiet + 1
        return True

    cdef void pivot(self, int node, int bucket, double reduced) noexcept nogil:
        """Send work from a load to a bucket, round the cycle that this closes."""
        cdef int* parent = self.parent
        cdef int buckets = self.buckets, apex = node, leaving = -1, step, side, lower = 0
        cdef int[2] ends
        cdef double amount = INFINITY
        ends[0], ends[1] = node, bucket
        self.stamp += 1
        while apex >= 0:
            self.mark[apex], apex = self.stamp, parent[apex]
            self.control.work += 4
        apex = bucket
        while self.mark[apex] != self.stamp:
            apex = parent[apex]
        # Flow falls on the arcs above loads on the load's side, and above buckets on the other.
        for side in range(2):
            step = ends[side]
            while step != apex:
                if (step < buckets) == side and self.flow[step] < amount:
                    amount, leaving, lower = self.flow[step], step, side
                step = parent[step]
        for side in range(2):
            step = ends[side]
            while step != apex:
                self.flow[step] += -amount if (step < buckets) == side else amount
                step = parent[step]
                self.control.work += 8
        if leaving == node and not self.children[node]:
            parent[node], self.flow[node] = bucket, amount
        else:
            reduced = -reduced if lower else reduced
            rehang(self, ends[lower], ends[1 - lower], leaving, amount, reduced)

    cdef void medians(self, int* bucket, double* done) noexcept nogil:
        cdef int index, place, home
        cdef double own
        for index in range(self.count):
            bucket[index], done[index] = self.parent[self.buckets + index], 0
        for place in range(1, self.buckets):
            index = self.parent[place] - self.buckets
            home = self.parent[self.parent[place]]
            own = self.flow[self.parent[place]] if home < place else 0
            if 2 * (done[index] + own) < self.loads[index].size <= 2 * (
                done[index] + own + self.flow[place]
            ):
                bucket[index] = place
            done[index] += self.flow[place]


cdef void rehang(
    Transport self, int lower, int upper, int leaving, double amount, double rise
) noexcept nogil:
    """Cut the subtree at `leaving`, raise its prices, and hang it from `upper` by `lower`."""
    cdef int* parent = self.parent
    cdef int* moved = self.moved
    cdef int* top_down = self.top_down
    cdef int index, bucket, inside, staying = 1, moving = 0, step = lower, above
    moved[0] = False
    for index in range(1, self.buckets):
        bucket = top_down[index]
        inside = moved[parent[parent[bucket]]] | (bucket == leaving) | (parent[bucket] == leaving)
        moved[bucket] = inside
        self.price[bucket] += inside * rise
        top_down[staying] = self.spare[moving] = bucket
        staying += 1 - inside
        moving += inside
    while upper != leaving:
        if step < self.buckets:
            top_down[staying], moved[step] = step, False
            staying += 1
        above = parent[step]
        self.children[above] -= 1
        self.children[upper] += 1
        parent[step] = upper
        self.flow[step], amount = amount, self.flow[step]
        upper, step = step, above
    for index in range(moving):
        top_down[staying] = self.spare[index]
        staying += moved[self.spare[index]]
    self.find_least_prices()
    self.control.work += 4 * self.buckets
