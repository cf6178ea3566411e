"""Which jobs must come before which."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import LARGEST, is_missing, items
from .._base.checks import as_float, at_most, is_number, shown, unknown
from .._core.base.digits import first_outside
from .._core.base.types import Floats, Order
from .fields import DELAY
from .infeasible import MOST_NAMED, Infeasible, Words

MOST_PRECEDENCES = 1_000_000
MOST_REDUCED = 20_000  # jobs with precedences, among which the implied ones are dropped


def split_precedences(arguments: dict[str, Any]) -> None:
    """Make them an array with two columns, of whatever the caller calls the jobs by.

    If any has a delay, all delays become an argument of their own.
    """
    given = at_most("precedences", arguments["precedences"], MOST_PRECEDENCES)
    columns = list(getattr(given, "columns", ()))
    if [str(x).lower() for x in columns[:2]] == ["after", "before"]:
        given = given[[columns[1], columns[0], *columns[2:]]]
    if isinstance(given, Set):
        given = sorted(given, key=repr)
    if isinstance(given, list | tuple) and {2, 3} == set(map(_length, given)):
        given = [(*each, 0)[:3] for each in given]
    rows = None if isinstance(given, Mapping) else items("precedences", given)
    if rows is None or not rows.ndim or (rows.size and rows.shape[1:] not in ((2,), (3,))):
        raise TypeError(
            "precedences must be a list of pairs (before, after), or of triples with a delay, "
            f"got {shown(given)}"
        )
    if rows.size and rows.shape[1] == 3:
        rows, arguments[DELAY] = rows[:, :2], rows[:, 2]
        if rows.dtype.kind == "f" and (np.abs(rows) < 2**31).all() and not (rows % 1).any():
            rows = rows.astype(np.int64)
    arguments["precedences"] = rows.reshape(-1, 2)


def _length(row: Any) -> int:
    return len(row) if isinstance(row, list | tuple) else 0


def delays_of(given: Any, arcs: Order, words: Words) -> Floats:
    """None and NaN are no delay."""
    cells = items(DELAY, given)
    if cells.dtype.kind in "iuf":
        delays = np.where(cells == cells, cells, 0).astype(float)
    else:
        delays = np.array(
            [0 if is_missing(x) else as_float(x) if is_number(x) else np.nan for x in cells], float
        )
    if (index := first_outside(delays, 0, LARGEST)) >= 0:
        before, after = map(words.job, arcs[index])
        raise ValueError(
            f"precedences[{index}]: the delay from {before} to {after} must be a finite number of "
            f"at least 0, got {shown(cells[index])}"
        )
    return delays


def numbers_by_name(names: NDArray[np.object_] | None) -> dict[str, int]:
    """-1 for a name that several jobs have."""
    numbers: dict[str, int] = {}
    for job, name in enumerate(() if names is None else names.tolist()):
        numbers[name] = -1 if name in numbers else job
    return numbers


def arcs_of(precedences: Any, count: int, words: Words) -> Order:
    """The pairs as job numbers."""
    pairs = items("precedences", precedences).reshape(-1, 2)
    numeric = pairs.dtype.kind in "iu"
    if numeric and ((pairs >= 0) & (pairs < count)).all():
        return pairs.astype(np.intc, order="C")
    cells, number = pairs.ravel().tolist(), numbers_by_name(words.names)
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


def waiting_for(arcs: Order, required: NDArray[np.bool_]) -> dict[int, int]:
    """For each other job that must run after all: a required one that waits for it."""
    earlier: dict[int, list[int]] = {}
    for before, after in arcs[~required[arcs[:, 0]]].tolist():
        earlier.setdefault(after, []).append(before)
    reasons = {job: job for job in earlier if required[job]}
    for job in (waiting := list(reasons)):
        for before in earlier.get(job, ()):
            if before not in reasons:
                reasons[before] = reasons[job]
                waiting.append(before)
    return {job: other for job, other in reasons.items() if job != other}


def in_order(
    arcs: Order, count: int, words: Words, required: NDArray[np.bool_] | None = None
) -> tuple[Order, list[int]]:
    """The arcs that others do not imply, and the optional jobs that wait for a cycle."""
    followers: dict[int, list[int]] = {job: [] for job in sorted(set(arcs.ravel().tolist()))}
    for before, after in arcs.tolist():
        followers[before].append(after)
    waits = np.bincount(arcs[:, 1], minlength=count).tolist()
    ranked = [job for job in followers if not waits[job]]
    for job in ranked:
        for after in followers[job]:
            waits[after] -= 1
            if not waits[after]:
                ranked.append(after)
    stuck = [job for job in followers if waits[job]]
    if needed := [job for job in stuck if required is None or required[job]]:
        links = {after: before for before, after in arcs.tolist() if waits[before]}
        raise _cycle(links, min(needed), words)
    if stuck:
        return in_order(arcs[~np.isin(arcs[:, 1], stuck)], count, words)[0], stuck
    if len(arcs) > len(ranked) <= MOST_REDUCED:
        arcs = _reduced(followers, ranked)
    return arcs, stuck


def _reduced(followers: dict[int, list[int]], ranked: list[int]) -> Order:
    rank = {job: place for place, job in enumerate(ranked)}
    reached, kept = dict.fromkeys(ranked, 0), []  # sets of ranks, as bits
    for job in reversed(ranked):
        for after in sorted(followers[job], key=rank.__getitem__):
            if not reached[job] >> rank[after] & 1:
                reached[job] |= reached[after] | 1 << rank[after]
                kept.append((job, after))
    return np.array(kept, np.intc)


def _cycle(predecessor: dict[int, int], job: int, words: Words) -> Infeasible:
    """Every job in `predecessor` waits for another in it."""
    seen: dict[int, int] = {}
    while job not in seen:
        seen[job], job = len(seen), predecessor[job]
    cycle = [job, *reversed(list(seen)[seen[job] + 1 :])]
    named = [words.job(each) for each in cycle[:MOST_NAMED]]
    named += [f"{len(cycle) - MOST_NAMED} more"] * (len(cycle) > MOST_NAMED)
    text = " before ".join([*named, named[0]])
    return Infeasible(f"the precedences form a cycle: {text}", jobs=cycle)
