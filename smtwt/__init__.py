"""Single-machine scheduling for the least total weighted tardiness."""

from . import _pickles, kernels, plot, solvers
from ._api.batch import BatchError, BatchInterrupted, solve_many
from ._api.bound import lower_bound
from ._api.explaining import explain
from ._api.recipes import generate
from ._api.registry import methods
from ._api.solving import solve
from ._base.doubts import InputWarning
from ._data.calendar import Calendar
from ._data.explanation import Explanation
from ._data.infeasible import Infeasible
from ._data.problem import Problem
from ._data.result import Interrupted, Progress, Result
from ._data.schedule import Schedule, evaluate
from ._io.reading import read, read_all, read_result
from ._report.writing import write
from .solvers import Run, Solver

__version__ = "0.2.0"

__all__ = [
    "BatchError",
    "BatchInterrupted",
    "Calendar",
    "Explanation",
    "Infeasible",
    "InputWarning",
    "Interrupted",
    "Problem",
    "Progress",
    "Result",
    "Run",
    "Schedule",
    "Solver",
    "evaluate",
    "explain",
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

_pickles.settle_names()
