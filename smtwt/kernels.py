"""Compiled building blocks for your own `Solver`, with their arguments checked.

Positions and job numbers count from 0. No function changes its arguments, and the operators leave
their random choices to the caller. A move that would break a rule costs infinity.

A sequence may lack the jobs that are left out. Moves and operators only reorder those that it has.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._base.arrays import bit_string, indices, items, permutation
from ._base.checks import flag, whole
from ._core.base.control import Control
from ._core.base.types import Order
from ._core.evaluators.evaluator import Evaluator
from ._core.forms import move_evaluator
from ._core.search import genetic_operators as operators
from ._data.infeasible import Infeasible
from ._data.job_numbers import order_of
from ._data.problem import Problem, require_problem
from ._data.schedule import Schedule
from .solvers._binary import by_ratio, decoder

__all__ = [
    "bit_mutation",
    "cost",
    "decode",
    "insert_delta",
    "insert_mutation",
    "one_point_crossover",
    "position_crossover",
    "section_crossover",
    "swap_delta",
    "swap_mutation",
    "two_point_crossover",
]

_Genes = NDArray[np.intc]
_Children = tuple[_Genes, _Genes]


def cost(problem: Problem, sequence: ArrayLike) -> int | float:
    """What a sequence costs."""
    return Schedule(problem, sequence).cost


def swap_delta(problem: Problem, sequence: ArrayLike, i: int, j: int) -> int | float:
    """The change of cost when the jobs at positions `i` and `j` change places."""
    return _change(problem, sequence, i, j, swap_mutation, _price_swap)


def insert_delta(problem: Problem, sequence: ArrayLike, i: int, j: int) -> int | float:
    """The change of cost when the job at position `i` moves so that it stands at position `j`."""
    return _change(problem, sequence, i, j, insert_mutation, _price_insert)


def decode(problem: Problem, bits: ArrayLike, *, descend: bool = True) -> _Genes:
    """The sequence that the heuristic of Crauwels, Potts and Van Wassenhove makes of a bit string.

    Parameters
    ----------
    bits : array_like
        For each job, 1 if it is to be on time.
    descend : bool
        Whether to take the last step, a descent by swaps of neighbours.

    Examples
    --------
    >>> problem = Problem([10, 7, 5, 9, 6], [10, 6, 3, 5, 3], [22, 30, 17, 8, 0])
    >>> decode(problem, [0, 1, 1, 0, 0]).tolist()
    [3, 2, 0, 1, 4]
    """
    jobs = require_problem(problem)._ticks.stated
    string, descend = bit_string("bits", bits, jobs.n), flag("descend", descend)
    if not jobs.n:
        return string
    return decoder(jobs, Control(0)).sequence(string[by_ratio(jobs)], descend)


def position_crossover(first: ArrayLike, second: ArrayLike, positions: ArrayLike) -> _Children:
    """Each child has one parent's jobs at `positions`, and the rest in the other parent's order.

    The first child keeps the positions of `first`.
    """
    one, other = _parents(first, second)
    return _children(one, other, indices("positions", positions, len(one), "position"))


def one_point_crossover(first: ArrayLike, second: ArrayLike, cut: int) -> _Children:
    """A `position_crossover` that keeps the positions before `cut`."""
    one, other = _parents(first, second)
    return _children(one, other, slice(whole("cut", cut, 0, len(one))))


def two_point_crossover(first: ArrayLike, second: ArrayLike, start: int, stop: int) -> _Children:
    """A `position_crossover` that keeps the positions from `start` up to, but not with, `stop`."""
    one, other = _parents(first, second)
    start = whole("start", start, 0, len(one))
    return _children(one, other, slice(start, whole("stop", stop, start, len(one))))


def section_crossover(
    first: ArrayLike, second: ArrayLike, starts: ArrayLike, length: int = 2
) -> _Children:
    """Two bit strings exchange the sections of `length` bits that begin at `starts`."""
    one = bit_string("first", first)
    other = bit_string("second", second, len(one))
    length = whole("length", length, 1, len(one))
    places = indices("starts", starts, len(one) - length + 1, "position")
    operators.exchange_sections(one, other, places, length)
    return one, other


def swap_mutation(sequence: ArrayLike, i: int, j: int) -> _Genes:
    """The jobs at positions `i` and `j` change places. Also called order-based mutation."""
    order = _distinct("sequence", sequence)
    operators.swap(order, *_positions(order, i, j))
    return order


def insert_mutation(sequence: ArrayLike, i: int, j: int) -> _Genes:
    """The job at position `i` moves so that it stands at position `j`."""
    order = _distinct("sequence", sequence)
    operators.insert(order, *_positions(order, i, j))
    return order


def bit_mutation(bits: ArrayLike, positions: ArrayLike) -> _Genes:
    """The bits at `positions` are inverted."""
    string = bit_string("bits", bits)
    operators.invert(string, indices("positions", positions, len(string), "position"))
    return string


def _distinct(name: str, sequence: ArrayLike) -> Order:
    """Job numbers, of which some may be missing."""
    jobs = items(name, sequence)
    if jobs.ndim != 1 or jobs.dtype.kind not in "iu" or jobs.max(initial=0) <= len(jobs) - 1:
        return permutation(name, jobs)
    order = indices(name, jobs, min(int(jobs.max()) + 1, np.iinfo(np.intc).max))
    ranked = np.sort(order)
    if len(twice := ranked[1:][ranked[1:] == ranked[:-1]]):
        raise ValueError(f"{name} must hold each job at most once, but repeats job {twice[0]}")
    return order


def _positions(order: Order, i: int, j: int) -> tuple[int, int]:
    if not len(order):
        raise ValueError("the sequence is empty, so it has no job to move")
    return whole("i", i, 0, len(order) - 1), whole("j", j, 0, len(order) - 1)


def _price_swap(evaluator: Evaluator, i: int, j: int) -> float:
    return evaluator.swap_change(min(i, j), max(i, j))


def _price_insert(evaluator: Evaluator, i: int, j: int) -> float:
    return evaluator.rotation_change(*((i, i + 1, j + 1) if i < j else (j, i, i + 1)))


def _change(
    problem: Problem,
    sequence: ArrayLike,
    i: int,
    j: int,
    move: Callable[[Order, int, int], Order],
    price: Callable[[Evaluator, int, int], float],
) -> int | float:
    ticks, order = require_problem(problem)._ticks, order_of(problem, "sequence", sequence)
    i, j = _positions(order, i, j)
    if ticks.ruled:
        before = cost(problem, order)  # which refuses a sequence that breaks a rule
        if not ticks.faithful:  # a rounded time may fall on the wrong side of a step in a cost
            try:
                return ticks.tidy(cost(problem, move(order, i, j)) - before)
            except Infeasible:
                return math.inf
    evaluator = move_evaluator(ticks.reported)
    evaluator.set_order(ticks.permutation(order))
    delta = price(evaluator, i, j) if i != j else 0.0
    return math.inf if evaluator.cost + delta >= evaluator.jobs.big_m else ticks.cost(delta)


def _parents(first: ArrayLike, second: ArrayLike) -> _Children:
    one, other = _distinct("first", first), _distinct("second", second)
    if len(one) != len(other) or (np.sort(one) != np.sort(other)).any():
        job = np.setxor1d(one, other)[0]
        raise ValueError(f"first and second must hold the same jobs, but only one has job {job}")
    return one, other


def _children(one: Order, other: Order, positions: Order | slice) -> _Children:
    kept = np.zeros(len(one), np.intc)
    kept[positions] = 1
    if one.max(initial=-1) < len(one):
        return operators.crossed(one, other, kept), operators.crossed(other, one, kept)
    jobs = np.sort(one)  # the operator numbers them without gaps
    one, other = (np.searchsorted(jobs, each).astype(np.intc) for each in (one, other))
    return jobs[operators.crossed(one, other, kept)], jobs[operators.crossed(other, one, kept)]
