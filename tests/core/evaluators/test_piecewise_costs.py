"""Job costs of any shape, which no option of a problem gives yet, against a search of all times."""

import math
from itertools import combinations, permutations

import numpy as np
import obvious
from hypothesis import given, settings
from hypothesis import strategies as st

from smtwt._core.base.control import Control
from smtwt._core.base.instance import Instance
from smtwt._core.forms import evaluator_of, move_evaluator, strongest_descent
from smtwt._core.proofs.stages import on_grids
from smtwt._core.proofs.subsets import SubsetProof

TIMES = np.arange(120)  # no job gains by ending later
seeds = st.integers(0, 2**32)
shapes = st.sampled_from(["regular", "convex", "any"])


def draw_pieces(rng, shape):
    """Rows of last time, intercept, slope and break slope. No cost is negative."""
    lasts = [*np.sort(rng.choice(np.arange(1, 30), rng.integers(4), replace=False)), math.inf]
    slopes = rng.integers(0 if shape == "regular" else -3, 4, len(lasts))
    slopes = np.sort(slopes) if shape == "convex" else slopes
    slopes[-1] = abs(slopes[-1])
    steps = {"regular": (0, 9), "convex": (0, 1), "any": (-20, 20)}[shape]
    rows, time, cost = [], 0, 0
    for last, slope in zip(lasts, slopes, strict=True):
        cost += rng.integers(*steps)
        rows.append((last, cost - slope * time, slope, 0))
        if last < math.inf:
            time, cost = last, cost + slope * (last - time)
    pieces = np.array(rows, float)
    pieces[:, 1] -= costs_by_time(pieces).min()
    return pieces


def costs_by_time(pieces):
    _, intercept, slope, _ = pieces[np.searchsorted(pieces[:, 0], TIMES)].T
    return intercept + slope * TIMES


class Case:
    def __init__(self, seed, shape, most):
        rng = self.rng = np.random.default_rng(seed)
        n = self.n = rng.integers(2, most + 1)
        self.p, self.release = rng.integers(6, size=n), rng.integers(15, size=n) * rng.integers(2)
        self.setup = rng.integers(4, size=(n, n)) * rng.integers(2)
        self.changeover = rng.integers(9, size=(n, n)) * rng.integers(2)
        self.deadline = np.where(rng.random(n) < 0.2, rng.integers(10, 50, n), math.inf)
        self.arcs = [(0, 1)] if rng.random() < 0.3 else []
        pieces = [draw_pieces(rng, shape) for _ in range(n)]
        self.costs = [costs_by_time(each) for each in pieces]
        self.jobs = Instance(
            self.p * 1.0, np.zeros(n), np.zeros(n), self.release * 1.0, setup=self.setup * 1.0,
            pieces=np.concatenate(pieces), changeover_cost=self.changeover * 1.0,
            deadline=self.deadline, precedences=np.array(self.arcs, np.intc).reshape(-1, 2),
        )  # fmt: skip

    def keeps_precedences(self, order):
        return not any(order.index(a) > order.index(b) for a, b in self.arcs if {a, b} <= {*order})

    def cost(self, order):
        """Infinite if it breaks a rule."""
        done_by, before = np.zeros(len(TIMES)), None
        for job in order:
            gap = self.p[job] + (0 if before is None else self.setup[before, job])
            ending = np.where(gap <= TIMES, np.roll(done_by, gap) + self.costs[job], math.inf)
            ending += 0 if before is None else self.changeover[before, job]
            ending[(self.release[job] + self.p[job] > TIMES) | (self.deadline[job] < TIMES)] = (
                np.inf
            )
            done_by, before = np.minimum.accumulate(ending), job
        return done_by[-1] if self.keeps_precedences(order) else math.inf

    def true(self, ticks):
        return ticks if ticks < self.jobs.big_m else math.inf


def moves(evaluator, order, count):
    """Each as its price, its making, its arguments and its result."""
    for move in combinations(range(len(order)), 2):
        yield evaluator.swap_change, evaluator.apply_swap, move, obvious.swapped(order, *move)
    for move in combinations(range(len(order) + 1), 3):
        after = obvious.rotated(order, *move)
        yield evaluator.rotation_change, evaluator.apply_rotation, move, after
    for place in range(len(order)):
        after = order[:place] + order[place + 1 :]
        yield evaluator.removal_change, evaluator.remove, (place,), after
    for job in sorted(set(range(count)) - set(order)):
        for place in range(len(order) + 1):
            after = [*order[:place], job, *order[place:]]
            yield evaluator.insertion_change, evaluator.insert, (job, place), after


@settings(max_examples=300)
@given(seeds, shapes)
def test_every_move_is_priced_truly_along_a_walk_through_partial_sequences(seed, shape):
    case = Case(seed, shape, 6)
    evaluator, order = move_evaluator(case.jobs), list(range(case.n - 1))
    evaluator.set_order(np.array(order, np.intc))
    for _ in range(8):
        assert case.true(evaluator.cost) == case.cost(order)
        allowed = []
        for price, make, move, after in moves(evaluator, order, case.n):
            assert case.true(evaluator.cost + (delta := price(*move))) == case.cost(after)
            if case.keeps_precedences(after):
                assert price(*move, delta) == delta and price(*move, delta - 1) > delta - 1
                allowed.append((make, move, after))
        make, move, order = allowed[case.rng.integers(len(allowed))]
        make(*move)


@settings(max_examples=200)
@given(seeds, shapes)
def test_the_descent_and_both_proofs_assume_no_shape(seed, shape):
    case = Case(seed, shape, 5)
    optimum = min(case.cost(list(order)) for order in permutations(range(case.n)))
    order = np.arange(case.n, dtype=np.intc)
    cost = strongest_descent(case.jobs, Control(case.n)).improve(order)
    assert case.true(cost) == case.cost(order.tolist())
    control = Control(case.n)
    assert SubsetProof(evaluator_of(case.jobs, control)).prove(1e8)
    assert case.true(control.bound) == optimum
    if optimum < math.inf:
        (control := Control(case.n)).offer(order, optimum + 20)
        list(on_grids(evaluator_of(case.jobs, control), control, 1e8))
        assert (control.stop_reason, control.best_cost) == ("optimal", optimum)
