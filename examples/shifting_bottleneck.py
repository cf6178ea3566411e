"""A shifting bottleneck for job shops, after Adams, Balas and Zawack, and Pinedo and Singer.

python examples/shifting_bottleneck.py [FILE]
"""

import sys
from itertools import pairwise, permutations
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

import smtwt

Array = NDArray[Any]
Terms = tuple[Array, Array] | None  # the jobs' weights and due dates, or None for the makespan

KEPT = 0.3  # the share of the machines that keep their order in a retry; found by trial
NEAR = 1.04  # times the least cost: a retry that gets below this is worth another pass


def read(path: Path) -> tuple[Array, Array]:
    """Machines and durations, with a row for each job. The file has `machine p` pairs."""
    rows = [row for line in path.read_text().splitlines() if (row := line.split("#")[0].split())]
    pairs = np.array(rows[1:], int)
    return pairs[:, ::2], pairs[:, 1::2]


class Shop:
    """The disjunctive graph. Operations are numbered job by job, and `none` stands for no one."""

    def __init__(self, p: Array, terms: Terms) -> None:
        self.p, self.terms, self.none, steps = [*p.ravel().tolist(), 0], terms, p.size, p.shape[1]
        self.job_before = [op - 1 if op % steps else self.none for op in range(p.size)]
        self.job_after = [op + 1 if (op + 1) % steps else self.none for op in range(p.size)]
        self.before, self.after = [self.none] * p.size, [self.none] * p.size  # on the machine
        self.last, self.ranked = list(range(steps - 1, p.size, steps)), list(range(p.size))

    def free(self, ops: list[int]) -> None:
        for op in ops:
            self.before[op] = self.after[op] = self.none

    def fix(self, order: list[int]) -> bool:
        """Fix a free machine's order, and rank all operations anew. False if there is a cycle."""
        for first, second in pairwise(order):
            self.after[first], self.before[second] = second, first
        none, arcs = self.none, zip(self.job_before, self.before, strict=True)
        waits = [(one < none) + (other < none) for one, other in arcs] + [0]
        ranked = [op for op in range(none) if not waits[op]]
        for op in ranked:
            for later in self.job_after[op], self.after[op]:
                waits[later] -= 1
                if not waits[later]:
                    ranked.append(later)
        self.ranked = ranked if len(ranked) == none else self.ranked
        return self.ranked is ranked

    def ends(self, backwards: bool = False) -> list[int]:
        """The longest path up to the end of each operation, or backwards from its start."""
        job, machine = (self.job_after, self.after) if backwards else (self.job_before, self.before)
        ends, p = [0] * len(self.p), self.p
        for op in self.ranked[:: -1 if backwards else 1]:
            one, other = ends[job[op]], ends[machine[op]]
            ends[op] = p[op] + (one if one > other else other)
        return ends

    def lags(self, op: int) -> dict[int, float]:
        """The longest path from its end to the end of each operation that it leads to."""
        lags = {op: 0.0}
        for later in self.ranked[self.ranked.index(op) + 1 :]:
            if found := [
                lags[x] for x in (self.job_before[later], self.before[later]) if x in lags
            ]:
                lags[later] = self.p[later] + max(found)
        return lags

    def cost(self) -> float:
        ends = self.ends()
        if self.terms is None:
            return max(ends)
        return float(self.terms[0] @ np.maximum(np.take(ends, self.last) - self.terms[1], 0))


def curve(latest: Array, w: Array) -> Array:
    """An operation's cost: it makes each job later, once it ends after that job's `latest`."""
    bends = np.unique(latest[np.isfinite(latest)])
    times = np.append(bends, bends[-1] + 1)
    return np.column_stack((times, np.maximum(times[:, None] - latest, 0) @ w))


def reorder(shop: Shop, ops: list[int]) -> float:
    """Sort one machine's operations into their best order, and fix it. Returns what that costs."""
    shop.free(ops)
    ends, p = shop.ends(), [shop.p[op] for op in ops]
    given: dict[str, Any] = {"release": [ends[op] - shop.p[op] for op in ops]}
    if shop.terms is None:
        tails = shop.ends(backwards=True)
        given |= {"d": [shop.p[op] - tails[op] for op in ops], "max_tardiness_weight": 1}
        result = smtwt.solve(p, 0, **given)  # without delays it is quicker, and mostly as good
        order = [ops[index] for index in result.sequence.tolist()]
        if shop.fix(order) and shop.cost() <= max(result.cost, *ends):
            ops[:] = order
            return result.cost
        shop.free(ops)
    lags = [shop.lags(op) for op in ops]
    if shop.terms is not None:
        due = np.maximum(shop.terms[1], np.take(ends, shop.last))
        latest = due - [[row.get(op, -np.inf) for op in shop.last] for row in lags]
        given |= {"d": 0, "cost_curve": [curve(row, shop.terms[0]) for row in latest]}
    # Where a path leads from one operation to another, the opposite order would close a cycle.
    pairs = permutations(range(len(ops)), 2)
    delays = [(a, b, lags[a][ops[b]] - p[b]) for a, b in pairs if ops[b] in lags[a]]
    result = smtwt.solve(p, 0, precedences=delays, **given)
    ops[:] = [ops[index] for index in result.sequence.tolist()]
    shop.fix(ops)
    return result.cost


def schedule(
    machine: Array, p: Array, terms: Terms = None, retries: int = 13, seed: int = 0
) -> Array:
    """The start of each operation."""
    shop, random = Shop(p, terms), Random(seed)
    orders = [np.flatnonzero(machine == each).tolist() for each in np.unique(machine)]

    def strain(ops: list[int]) -> float:
        cost = reorder(shop, ops)
        shop.free(ops)
        return cost

    def sweep(turn: list[list[int]]) -> float:
        for ops in turn:
            reorder(shop, ops)
        return shop.cost()

    for fixed in range(len(orders)):  # the bottleneck is the machine whose best order costs most
        orders[fixed:] = sorted(orders[fixed:], key=strain, reverse=True)
        reorder(shop, orders[fixed])
    least = sweep(orders)
    for _ in range(retries):  # most machines lose their order, and get one again in a random turn
        turn, kept = [ops[:] for ops in random.sample(orders, len(orders))], int(KEPT * len(orders))
        for ops in turn[kept:]:
            shop.free(ops)
        cost, previous = sweep(turn[kept:] + turn), NEAR * least
        while cost < previous:
            cost, previous = sweep(turn), cost
        orders, least = (turn, cost) if cost <= least else (orders, least)
        shop.free(shop.ranked)
        for ops in orders:
            shop.fix(ops)
    return np.array(np.reshape(shop.ends()[:-1], p.shape) - p)


def main() -> None:
    random = np.random.default_rng(0)
    generated = random.random((8, 5)).argsort(), random.integers(1, 100, (8, 5))
    machine, p = read(Path(sys.argv[1])) if sys.argv[1:] else generated
    print(f"makespan: {(schedule(machine, p) + p).max():.0f}")
    w, d = random.integers(1, 5, len(p)), p.sum(axis=1) * 3 // 2
    ends = (schedule(machine, p, (w, d)) + p)[:, -1]
    print(f"weighted tardiness: {w @ np.maximum(ends - d, 0):.0f}")


if __name__ == "__main__":
    main()
