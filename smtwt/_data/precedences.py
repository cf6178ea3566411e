"""Which jobs must come before which."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from .._base.arrays import items
from .._base.checks import at_most, is_number, shown, unknown
from .._core.base.types import Order
from .infeasible import MOST_NAMED, Infeasible, Words

MOST_PRECEDENCES = 1_000_000
MOST_REDUCED = 20_000  # jobs with precedences, among which the implied ones are dropped


def pairs_of(precedences: Any) -> np.ndarray:
    """As an array with two columns, of whatever the caller calls the jobs by."""
    precedences = at_most("precedences", precedences, MOST_PRECEDENCES)
    if [str(x).lower() for x in getattr(precedences, "columns", ())] == ["after", "before"]:
        precedences = precedences[list(precedences.columns)[::-1]]
    if isinstance(precedences, Set):
        precedences = sorted(precedences, key=repr)
    pairs = None if isinstance(precedences, Mapping) else items("precedences", precedences)
    if pairs is None or not pairs.ndim or (pairs.size and pairs.shape[1:] != (2,)):
        raise TypeError(
            f"precedences must be a list of pairs (before, after), got {shown(precedences)}"
        )
    return pairs.reshape(-1, 2)


def arcs_of(precedences: Any, count: int, words: Words) -> Order:
    """The pairs as job numbers."""
    pairs = pairs_of(precedences)
    numeric = pairs.dtype.kind in "iu"
    if numeric and ((pairs >= 0) & (pairs < count)).all():
        return pairs.astype(np.intc)
    cells, number = pairs.ravel().tolist(), dict[str, int]()
    for job, name in enumerate(() if words.names is None else words.names.tolist()):
        number[name] = -1 if name in number else job
    if numeric and number.keys() >= set(map(str, cells)):  # order numbers
        cells = list(map(str, cells))
    for index, each in enumerate(cells):
        if isinstance(each, str) and number.get(each, -1) >= 0:
            cells[index] = number[each]
        elif isinstance(each, str) or not (is_number(each) and 0 <= each < count and each % 1 == 0):
            if not isinstance(each, str):
                fault = f"{shown(each)} is not a job number from 0 to {count - 1}"
            elif each in number:
                fault = f"two jobs are named {shown(each)}"
            else:
                fault = unknown("job", each, number, listed=False)
            pair = shown(tuple(pairs[index // 2].tolist()))
            raise ValueError(f"precedences[{index // 2}] is {pair}: {fault}")
    return np.array(cells, np.intc).reshape(-1, 2)


def in_order(arcs: Order, count: int, words: Words) -> tuple[Order, Order]:
    """The arcs that others do not imply, and all jobs in an order that keeps them."""
    followers: dict[int, list[int]] = {job: [] for job in np.unique(arcs).tolist()}
    for before, after in arcs.tolist():
        followers[before].append(after)
    waits = np.bincount(arcs[:, 1], minlength=count).tolist()
    ranked = [job for job in followers if not waits[job]]
    for job in ranked:
        for after in followers[job]:
            waits[after] -= 1
            if not waits[after]:
                ranked.append(after)
    if len(ranked) < len(followers):
        raise _cycle({after: before for before, after in arcs.tolist() if waits[before]}, words)
    if len(arcs) > len(ranked) <= MOST_REDUCED:
        arcs = _reduced(followers, ranked)
    free = np.ones(count, bool)
    free[ranked] = False
    return arcs, np.concatenate((np.flatnonzero(free), ranked)).astype(np.intc)


def _reduced(followers: dict[int, list[int]], ranked: list[int]) -> Order:
    rank = {job: place for place, job in enumerate(ranked)}
    reached, kept = dict.fromkeys(ranked, 0), []  # sets of ranks, as bits
    for job in reversed(ranked):
        for after in sorted(followers[job], key=rank.__getitem__):
            if not reached[job] >> rank[after] & 1:
                reached[job] |= reached[after] | 1 << rank[after]
                kept.append((job, after))
    return np.array(kept, np.intc)


def _cycle(predecessor: dict[int, int], words: Words) -> Infeasible:
    """Every job in `predecessor` waits for another in it."""
    seen: dict[int, int] = {}
    job = min(predecessor)
    while job not in seen:
        seen[job], job = len(seen), predecessor[job]
    cycle = [job, *reversed(list(seen)[seen[job] + 1 :])]
    named = [words.job(each) for each in cycle[:MOST_NAMED]]
    named += [f"{len(cycle) - MOST_NAMED} more"] * (len(cycle) > MOST_NAMED)
    text = " before ".join([*named, named[0]])
    return Infeasible(f"the precedences form a cycle: {text}", jobs=cycle)
