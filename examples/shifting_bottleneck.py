"""A shifting bottleneck for job shops, after Adams, Balas and Zawack, and Pinedo and Singer.

python examples/shifting_bottleneck.py [FILE]
"""

import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import smtwt

Array = NDArray[Any]
Orders = dict[int, list[int]]  # by machine, its operations, which are numbered job by job
Terms = tuple[Array, Array] | None  # the jobs' weights and due dates, or None for the makespan

KEPT = 0.3  # the share of the machines that keep their order in a retry; found by trial
NEAR = 1.04  # times the least cost: a retry that gets below this is worth another pass


def read(path: Path) -> tuple[Array, Array]:
    """Machines and durations, with a row for each job. The file has `machine p` pairs."""
    rows = [row for line in path.read_text().splitlines() if (row := line.split("#")[0].split())]
    pairs = np.array(rows[1:], int)
    return pairs[:, ::2], pairs[:, 1::2]


def longest_paths(p: Array, orders: Orders) -> Array:
    """The least time from the start of one operation to that of another, or -inf without a path."""
    count, steps, durations = p.size, p.shape[1], p.ravel().astype(float)
    before = [[op - 1] if op % steps else [] for op in range(count)]
    unknown = [int((op + 1) % steps > 0) for op in range(count)]  # successors still to be done
    for order in orders.values():
        for first, second in pairwise(order):
            before[second].append(first)
            unknown[first] += 1
    paths = np.full((count, count), -np.inf)
    rows, ready = list(paths), [op for op in range(count) if not unknown[op]]
    for op in ready:
        rows[op] += durations[op]
        rows[op][op] = 0
        for earlier in before[op]:
            np.maximum(rows[earlier], rows[op], out=rows[earlier])
            unknown[earlier] -= 1
            if not unknown[earlier]:
                ready.append(earlier)
    assert len(ready) == count, "the orders close a cycle"
    return paths


def curve(latest: Array, w: Array) -> Array:
    """An operation's cost: it makes each job later, once it ends after that job's `latest`."""
    bends = np.unique(latest[np.isfinite(latest)])
    times = np.append(bends, bends[-1] + 1)
    return np.column_stack((times, np.maximum(times[:, None] - latest, 0) @ w))


def one_machine(p: Array, ops: Array, paths: Array, terms: Terms) -> smtwt.Result:
    """The best order for one machine's operations, given the paths through the other machines."""
    own, heads, last = p.flat[ops], paths[:, ops].max(axis=0), np.s_[p.shape[1] - 1 :: p.shape[1]]
    tails = paths[ops, last] + p[:, -1] - own[:, None]  # from each one's end to each job's end
    costs: dict[str, Any]
    if terms is None:
        costs = {"w": 0, "d": -tails.max(axis=1), "max_tardiness_weight": 1}
    else:
        due = np.maximum(terms[1], paths[:, last].max(axis=0) + p[:, -1])
        costs = {"w": 0, "d": 0, "cost_curve": [curve(row, terms[0]) for row in due - tails]}
    # Where a path leads from one operation to another, the opposite order would close a cycle.
    lags = paths[ops][:, ops]
    np.fill_diagonal(lags, -np.inf)
    result = smtwt.solve(own, release=heads, **costs)  # quicker, and most often it keeps the lags
    if lags.all() and (result.start[:, None] + lags <= result.start).all():
        return result
    delays = [(a, b, lags[a, b] - own[a]) for a, b in np.argwhere(lags >= 0).tolist()]
    return smtwt.solve(own, release=heads, precedences=delays, **costs)


def schedule(
    machine: Array, p: Array, terms: Terms = None, retries: int = 24, seed: int = 0
) -> Array:
    """The start of each operation."""
    ops = {each: np.flatnonzero(machine == each) for each in np.unique(machine).tolist()}

    def reorder(orders: Orders, machines: list[int]) -> float:
        """Give these machines their best orders, one by one. Returns the shop's cost."""
        for each in machines:
            orders.pop(each, None)
            result = one_machine(p, ops[each], longest_paths(p, orders), terms)
            orders[each] = ops[each][result.sequence].tolist()
        ends = (longest_paths(p, orders).max(axis=0).reshape(p.shape) + p)[:, -1]
        return float(ends.max() if terms is None else terms[0] @ np.maximum(ends - terms[1], 0))

    best: Orders = {}
    while waiting := [each for each in ops if each not in best]:
        paths = longest_paths(p, best)
        results = {each: one_machine(p, ops[each], paths, terms) for each in waiting}
        bottleneck = max(waiting, key=lambda each: results[each].cost)
        best[bottleneck] = ops[bottleneck][results[bottleneck].sequence].tolist()
    least, random = reorder(best, list(best)), np.random.default_rng(seed)
    for _ in range(retries):  # most machines lose their order, and get one again in a random turn
        turn, kept = random.permutation(list(ops)).tolist(), int(KEPT * len(ops))
        orders = {each: best[each] for each in turn[:kept]}
        cost, previous = reorder(orders, turn[kept:] + turn), NEAR * least
        while cost < previous:
            cost, previous = reorder(orders, turn), cost
        if cost <= least:
            best, least = orders, cost
    return np.reshape(longest_paths(p, best).max(axis=0), p.shape)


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
