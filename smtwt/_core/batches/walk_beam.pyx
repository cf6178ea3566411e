"""Plans anew, job by job. The estimate for the rest is a walk's."""

cimport cython

from ..base.control cimport Control
from ..base.instance cimport setup_time
from ..base.maths cimport geometric
from ..base.rng cimport Random, uniform
from ..base.sequences cimport copy_order
from ..base.shop cimport Shop, Task, cost_at
from ..models.shop_model cimport ShopModel
from ..search.memetic cimport Breeder
from .beam cimport Beam, Node
from .walks cimport Walks

cdef int STEPS = 8  # of the rewards, for each plan
cdef double NARROWEST = 300, WIDENING = 1.1  # of the beam, from plan to plan
cdef int AHEAD = 50  # cells at most: about two jobs


@cython.final
cdef class WalkBeam(Beam):
    # A node's row lists the jobs that are left, up to a -1.
    cdef Walks walks
    cdef double ahead  # cells after its end, at which the jobs that are left are valued

    def __init__(self, Walks walks not None):
        super().__init__(walks.shop, walks.control, walks.n + 1)
        self.walks = walks

    cdef void begin(self, int* left) noexcept nogil:
        cdef int job
        for job in range(self.walks.n + 1):
            left[job] = job if job < self.walks.n else -1

    cdef void place(self, int* left, int job) noexcept nogil:
        while left[0] != job:
            left += 1
        while left[0] >= 0:
            left[0] = left[1]
            left += 1

    cdef void expand(self, int index, const int* left, bint last) noexcept nogil:
        cdef const Node* node = self.nodes + index
        cdef const Task* task
        cdef const float* onward
        cdef Node child
        cdef double rewards = 0, place
        cdef int count = 0, cell
        cell = <int>min(node.end * self.walks.per_cell + self.ahead, self.walks.cells - 1)
        cdef const float* owed = self.walks.owed + cell * self.walks.n
        while left[count] >= 0:
            rewards += owed[left[count]]
            count += 1
        self.control.work += 40 + 8 * count
        while count:
            count -= 1
            child.job, task = left[count], self.shop.tasks + left[count]
            child.end = node.end + setup_time(self.shop, node.job, child.job) + task.p
            child.end = max(child.end, task.earliest)
            if task.early and child.end < task.on_time:
                cell = <int>min(child.end * self.walks.per_cell, self.walks.cells - 1)
                cell = self.walks.best_end[child.job * self.walks.cells + cell]
                child.end = max(child.end, min(cell / self.walks.per_cell, task.on_time))
            child.cost = child.value = node.cost + cost_at(self.shop, task, child.end)
            if not last:
                place = min(child.end * self.walks.per_cell, self.walks.cells - 1.5)
                cell = <int>place
                onward = self.walks.onward + (child.job + 1) * self.walks.cells + cell
                child.value += rewards - owed[child.job]
                child.value += onward[0] + (place - cell) * (onward[1] - onward[0])
            if child.value < self.threshold:
                self.admit(&child, index)


@cython.final
cdef class WalkPlanner(Breeder):
    cdef WalkBeam beam
    cdef double width

    def __init__(self, Shop shop not None, Control control not None):
        """The run must have a sequence already. The shop must have no rules."""
        cdef const double[::1] ends = ShopModel(shop, control).completions(control.best_order())
        self.beam, self.width = WalkBeam(Walks(shop, control, ends[shop.n - 1])), NARROWEST
        self.beam.walks.open(control.answer, &ends[0])
        super().__init__(share=0.4, kicks=0.2)

    cdef void breed(self, const int* one, const int* other, int* child) noexcept nogil:
        cdef Random* rng = &self.beam.control.rng
        cdef int steps = STEPS * (4 if self.width < 1.5 * NARROWEST else 1)
        self.beam.walks.settle(steps, self.beam.control.best_cost)
        self.beam.walks.reckon(0.3 + uniform(rng))
        self.beam.ahead = AHEAD * uniform(rng)
        if not self.beam.run(child, self.width * geometric(0.25, 4, uniform(rng))):
            copy_order(child, one, self.beam.walks.n)
        self.width = min(self.width * WIDENING, self.beam.widest)
