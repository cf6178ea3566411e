"""Single-machine scheduling for the least total weighted tardiness."""

from typing import TYPE_CHECKING

from . import _pickles, solvers
from ._api.registry import methods
from ._api.solving import solve
from ._base.doubts import InputWarning
from ._base.lazy import OnDemand
from ._data.calendar import Calendar
from ._data.infeasible import Infeasible
from ._data.problem import Problem
from ._data.result import Interrupted, Progress, Result
from ._data.schedule import Schedule, evaluate
from .solvers import Run, Solver

if TYPE_CHECKING:
    from . import kernels, native, plot
    from ._api.batch import BatchError, BatchInterrupted, solve_many
    from ._api.bound import lower_bound
    from ._api.evaluator import Evaluator
    from ._api.explaining import explain
    from ._api.quoting import Offer, quote
    from ._api.recipes import generate
    from ._api.rows import Batch, evaluate_batch, solve_batch
    from ._assign.assigning import Assignment, assign
    from ._data.changes import Changes, changes
    from ._data.explanation import Explanation
    from ._io.reading import read, read_all, read_plan, read_result
    from ._report.writing import write
else:
    _ON_DEMAND = OnDemand(
        __name__,
        {
            "_api.batch": ("BatchError", "BatchInterrupted", "solve_many"),
            "_api.bound": ("lower_bound",),
            "_api.evaluator": ("Evaluator",),
            "_api.explaining": ("Explanation", "explain"),
            "_api.quoting": ("Offer", "quote"),
            "_api.recipes": ("generate",),
            "_api.rows": ("Batch", "evaluate_batch", "solve_batch"),
            "_assign.assigning": ("Assignment", "assign"),
            "_data.changes": ("Changes", "changes"),
            "_io.reading": ("read", "read_all", "read_plan", "read_result"),
            "_report.writing": ("write",),
        },
    )
    __getattr__, __dir__ = _ON_DEMAND.get, _ON_DEMAND.listed

__version__ = "0.3.0"

__all__ = [
    "Assignment",
    "Batch",
    "BatchError",
    "BatchInterrupted",
    "Calendar",
    "Changes",
    "Evaluator",
    "Explanation",
    "Infeasible",
    "InputWarning",
    "Interrupted",
    "Offer",
    "Problem",
    "Progress",
    "Result",
    "Run",
    "Schedule",
    "Solver",
    "assign",
    "changes",
    "evaluate",
    "evaluate_batch",
    "explain",
    "generate",
    "kernels",
    "lower_bound",
    "methods",
    "native",
    "plot",
    "quote",
    "read",
    "read_all",
    "read_plan",
    "read_result",
    "solve",
    "solve_batch",
    "solve_many",
    "solvers",
    "write",
]

_pickles.settle_names()
