"""The last stage of sublimation: an exact dynamic programme over the paths left in a graph.

A state is a node and the set of jobs on a path to it. It is dropped if it cannot beat the
incumbent, if a missing job can no longer be reached, or if another state did the same jobs no later
for less. If the graph's times are rounded, the states carry the true ones. That needs regular
costs, since each job is then timed as early as possible.
"""

cimport cython
from libc.math cimport INFINITY, floor
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ..base.control cimport Control, running, spend
from ..base.instance cimport (
    Instance, Neighbours, earliest_end, must_run, predecessors, window_end
)
from ..base.job_costs cimport changeover_cost, job_cost
from ..base.memory cimport Owner
from ..base.rng cimport scramble
from ..bounds.multipliers cimport Multipliers
from .graphs cimport ArcGraph, degree, fee_of

import numpy as np


cdef struct State:
    double value  # its cost, less the multipliers of its jobs
    double time  # the true completion of its last job, or 0 if the graph's times are exact
    uint64_t key  # the hash of its set of jobs
    int parent  # the state before its last job
    int job  # its last job, or -1


cdef inline void add(uint64_t* jobs, int job) noexcept nogil:
    jobs[job // 64] |= <uint64_t>1 << job % 64


@cython.final
cdef class Enumeration(Owner):
    cdef ArcGraph graph
    cdef Multipliers multipliers
    cdef Control control
    cdef Instance timed  # gives the true times if the graph's are rounded, and is None otherwise
    cdef int words  # of 64 bits, in a set of jobs
    cdef uint64_t* predecessors  # by job: those that must have run before it
    cdef uint64_t* required  # the jobs that must run
    cdef double* regret  # by job: its rejection cost, less its multiplier
    cdef int* path
    cdef uint64_t* unreachable  # by node: the jobs that cannot come after it
    cdef uint64_t* sets  # by state: its jobs
    cdef State* states
    cdef int* first_state  # by node
    cdef int* table  # a hash table of states, keyed by the set of jobs and the last job
    cdef uint32_t slots
    cdef readonly int count, capacity  # of states
    cdef double limit  # the greatest length of a path that is still of interest

    def __init__(
        self, ArcGraph graph not None, Multipliers multipliers not None, before, double memory,
        Instance timed=None,
    ):
        """Call `multipliers.settle` first. `before[i, j]`: if both run, i must precede j."""
        self.graph, self.multipliers, self.control = graph, multipliers, graph.control
        self.timed, self.words = timed, (graph.n + 63) // 64
        cdef size_t set_size = self.words * sizeof(uint64_t)
        memory -= (4 + 8.0 * self.words) * graph.nodes
        self.capacity = <int>max(0, min(memory / (sizeof(State) + 8 * self.words + 16), 5e8))
        self.predecessors = <uint64_t*>self.reserve(graph.n + 1, set_size)
        self.required, self.path = <uint64_t*>self.reserve(1, set_size), self.ints(graph.n)
        for one, other in np.argwhere(before & multipliers.required()[:, None]).tolist():
            add(self.predecessors + <int>other * self.words, one)
        self.note_rejections()
        self.unreachable = <uint64_t*>self.reserve_raw(graph.nodes, set_size)
        self.sets = <uint64_t*>self.reserve_raw(self.capacity + 2, set_size)
        self.states = <State*>self.reserve_raw(self.capacity + 2, sizeof(State))
        self.table = <int*>self.reserve_raw(4 * <size_t>self.capacity + 1024, sizeof(int))
        self.first_state = self.ints(graph.nodes + 1)
        with nogil:
            graph.label_backwards(multipliers.best, multipliers.limit(graph, multipliers.best))
            self.find_unreachable()

    cdef void note_rejections(self) except *:
        cdef Instance jobs = self.multipliers.evaluator.jobs
        cdef const int* job_at = self.multipliers.job_at
        cdef int* number_of = self.ints(jobs.n)
        cdef Neighbours earlier
        cdef int job, other
        self.regret = self.doubles(self.graph.n)
        for job in range(self.graph.n):
            number_of[job_at[job]] = job
            if must_run(jobs, job_at[job]):
                add(self.required, job)
            else:
                self.regret[job] = self.multipliers.most(job) - self.multipliers.best[job]
        for job in range(self.graph.n):
            earlier = predecessors(jobs, job_at[job])
            for other in earlier.jobs[:earlier.count]:
                add(self.predecessors + job * self.words, number_of[other])

    cdef double lost(self, int state, int node) noexcept nogil:
        """The regret for the jobs that this state has not run, and cannot reach from the node."""
        cdef double total = 0
        cdef uint64_t jobs
        cdef int word, job
        for word in range(self.words):
            jobs, job = self.unreachable[<size_t>node * self.words + word], 64 * word
            jobs &= ~self.sets[<size_t>state * self.words + word]
            while jobs:
                total += self.regret[job] * (jobs & 1)
                jobs, job = jobs >> 1, job + 1
        self.control.work += self.graph.n
        return total

    cdef void find_unreachable(self) noexcept nogil:
        cdef int words = self.words, node, arc, word, job
        cdef uint64_t jobs
        memset(self.unreachable, 255, <size_t>self.graph.nodes * words * sizeof(uint64_t))
        if self.graph.n % 64:
            for node in range(self.graph.nodes):
                self.unreachable[<size_t>node * words + words - 1] >>= 64 - self.graph.n % 64
        for node in range(self.graph.nodes - 1, 0, -1):
            job = self.graph.job[node]
            for word in range(words):
                if job // 64 == word:
                    self.unreachable[<size_t>node * words + word] &= ~(<uint64_t>1 << job % 64)
                jobs = self.unreachable[<size_t>node * words + word]
                for arc in range(self.graph.first_arc[node], self.graph.first_arc[node + 1]):
                    self.unreachable[<size_t>self.graph.tail[arc] * words + word] &= jobs
            if not spend(self.control, words * (5 + degree(self.graph, node))):
                return

    cdef inline bint may_enter(self, int state, int node) noexcept nogil:
        cdef int job = self.graph.job[node], word
        cdef const uint64_t* done = self.sets + <size_t>state * self.words
        cdef const uint64_t* unreachable = self.unreachable + <size_t>node * self.words
        cdef uint64_t missing = 0
        for word in range(self.words):
            missing |= ~done[word] & (
                self.predecessors[job * self.words + word]
                | unreachable[word] & self.required[word]
            )
        return missing == 0 and (job == self.graph.n or not done[job // 64] >> job % 64 & 1)

    cdef inline double true_cost(self, State* state, int job) noexcept nogil:
        """The cost of running this job next. Advances the state's time to the job's completion."""
        cdef int before = -1 if state.job < 0 else self.multipliers.job_at[state.job]
        job = self.multipliers.job_at[job]
        state.time = earliest_end(self.timed, before, state.time, job)
        if state.time > window_end(self.timed, job):
            return INFINITY
        return job_cost(self.timed, job, state.time) + changeover_cost(self.timed, before, job)

    cdef inline int* slot_of(self, int state) noexcept nogil:
        cdef const State* own = self.states + state
        cdef uint32_t slot = <uint32_t>((own.key >> 20) + own.job * 40503ULL) & (self.slots - 1)
        cdef int other, word
        while self.table[slot]:
            other, word = self.table[slot], 0
            if self.states[other].key == own.key and self.states[other].job == own.job:
                while word < self.words and (
                    self.sets[<size_t>other * self.words + word]
                    == self.sets[<size_t>state * self.words + word]
                ):
                    word += 1
                if word == self.words:
                    break
            slot = (slot + 1) & (self.slots - 1)
        return self.table + slot

    cdef void grow_table(self) noexcept nogil:
        cdef int state
        self.slots *= 2
        memset(self.table, 0, self.slots * sizeof(int))
        for state in range(1, self.count):
            self.slot_of(state)[0] = state
            if not spend(self.control, 50):
                return

    cdef void keep(self, int node) noexcept nogil:
        """Keep the new state, which is at `count`, unless another dominates it. At a hub only
        the states of the same node can dominate it."""
        cdef const State* new = self.states + self.count
        cdef int* slot = self.slot_of(self.count)
        cdef State* old = self.states + slot[0]
        cdef bint same = slot[0] >= self.first_state[node]
        self.control.work += 50 + min(self.count >> 13, 150)  # a large table misses the caches
        if slot[0] and old.time <= new.time and (
            old.value <= new.value if same else old.value < new.value
            and self.graph.job[node] != self.graph.n
        ):
            return
        if same and old.time >= new.time and old.value >= new.value:
            old[0] = new[0]
            return
        slot[0], self.count = self.count, self.count + 1
        if 2 * <uint32_t>self.count > self.slots:
            self.grow_table()

    cdef void enter(self, int node) noexcept nogil:
        """Make this node's states, by extending those of its predecessors."""
        cdef int job = self.graph.job[node], arc, tail, state
        cdef bint is_job = job != self.graph.n
        cdef bint optional = self.multipliers.evaluator.jobs.has_optional
        cdef double most = self.limit - self.graph.rest[node], step
        cdef State* new
        cdef uint64_t* done
        for arc in range(self.graph.first_arc[node], self.graph.first_arc[node + 1]):
            tail = self.graph.tail[arc]
            step = fee_of(self.graph, arc) + self.graph.cost[node] - self.multipliers.best[job]
            self.control.work += 2 + 2 * (self.first_state[tail + 1] - self.first_state[tail])
            for state in range(self.first_state[tail], self.first_state[tail + 1]):
                if self.states[state].value + step > most or not self.may_enter(state, node):
                    continue
                if self.count >= self.capacity or not running(self.control):
                    return
                new, done = self.states + self.count, self.sets + <size_t>self.count * self.words
                new[0] = self.states[state]
                memcpy(done, self.sets + <size_t>state * self.words, self.words * sizeof(uint64_t))
                if self.timed is None:
                    new.value += step
                elif is_job:
                    new.value += self.true_cost(new, job) - self.multipliers.best[job]
                if is_job:
                    new.key, new.parent, new.job = new.key ^ scramble(job), state, job
                    add(done, job)
                if new.value + (self.lost(self.count, node) if optional else 0) <= most:
                    self.keep(node)

    cdef void offer_all(self, int node) noexcept nogil:
        cdef int end, state, first
        for end in range(self.first_state[node], self.first_state[node + 1]):
            state, first = end, self.graph.n
            while self.states[state].job >= 0:
                first -= 1
                self.path[first], state = self.states[state].job, self.states[state].parent
            self.multipliers.offer_path(self.path + first, self.graph.n - first)

    def run(self, double slack=INFINITY):
        """Search the sequences that cost at most `slack` above the bound, and raise the bound
        past them. False if the states do not fit in memory, a timing is inexact, or the run is
        over."""
        cdef double room = self.multipliers.room(self.graph)
        cdef double cap = min(room, floor(self.multipliers.bound + slack))
        cdef int node
        self.limit = self.multipliers.limit(self.graph, self.multipliers.best) - (room - cap)
        self.states[0], self.count, self.slots = State(0, 0, 0, -1, -1), 1, 1024
        memset(self.sets, 0, self.words * sizeof(uint64_t))
        memset(self.table, 0, self.slots * sizeof(int))
        self.first_state[1] = 1
        with nogil:
            for node in range(1, self.graph.nodes):
                if self.count >= self.capacity or not spend(self.control, 5):
                    break
                self.enter(node)
                self.first_state[node + 1] = self.count
        if self.count >= self.capacity or not running(self.control):
            return False
        if self.graph.nodes > 1:
            self.offer_all(self.graph.nodes - 1)
            if self.multipliers.evaluator.approximated:  # one may cost less than it was offered at
                return False
        self.multipliers.prove(self.graph, cap + 1)
        return True
