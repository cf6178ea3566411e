"""Single-machine scheduling for the least total weighted tardiness."""

from . import kernels, plot, solvers
from ._api import solve
from ._batch import BatchError, BatchInterrupted, solve_many
from ._bound import lower_bound
from ._generate import generate
from ._io import read, read_all, read_result, write
from ._problem import Problem
from ._result import Interrupted, Progress, Result
from ._schedule import Schedule, evaluate
from .solvers import Run, Solver
from .solvers._registry import methods

__version__ = "0.1.0"

__all__ = [
    "BatchError",
    "BatchInterrupted",
    "Interrupted",
    "Problem",
    "Progress",
    "Result",
    "Run",
    "Schedule",
    "Solver",
    "evaluate",
    "generate",
    "kernels",
    "lower_bound",
    "methods",
    "plot",
    "read",
    "read_all",
    "read_result",
    "solve",
    "solve_many",
    "solvers",
    "write",
]
