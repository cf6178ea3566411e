"""Compiled building blocks for your own `Solver`, with their arguments checked.

Positions and job numbers count from 0. No function changes its arguments.
"""

from numpy.typing import ArrayLike

from ._arrays import permutation
from ._checks import whole
from ._core.forms import timing_model
from ._core.model import Model
from ._problem import Problem, require_problem
from ._schedule import Schedule

__all__ = ["cost", "insert_delta", "swap_delta"]


def cost(problem: Problem, sequence: ArrayLike) -> int | float:
    """What a sequence costs."""
    return Schedule(problem, sequence).cost


def swap_delta(problem: Problem, sequence: ArrayLike, i: int, j: int) -> int | float:
    """The change of cost when the jobs at positions `i` and `j` change places."""
    model, i, j = _move(problem, sequence, i, j)
    return problem._ticks.cost(model.price_swap(min(i, j), max(i, j)) if i != j else 0.0)


def insert_delta(problem: Problem, sequence: ArrayLike, i: int, j: int) -> int | float:
    """The change of cost when the job at position `i` moves so that it stands at position `j`."""
    model, i, j = _move(problem, sequence, i, j)
    blocks = (i, i + 1, j + 1) if i < j else (j, i, i + 1)
    return problem._ticks.cost(model.price_rotation(*blocks) if i != j else 0.0)


def _move(problem: Problem, sequence: ArrayLike, i: int, j: int) -> tuple[Model, int, int]:
    count = len(require_problem(problem))
    order = permutation("sequence", sequence, count)
    i, j = whole("i", i, 0, count - 1), whole("j", j, 0, count - 1)
    model = timing_model(problem._ticks.reported)
    model.set_order(order)
    return model, i, j
