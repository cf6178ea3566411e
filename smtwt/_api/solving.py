"""The one call that most users need."""

from typing import Any

from numpy.typing import ArrayLike

from .._base.checks import shown
from .._core.base.control import now
from .._data.problem import OPTIONS, Problem
from .._data.result import Result
from .._run.engine import RUN_ARGUMENTS, Engine
from .._run.ranks import together
from .._run.solver import Solver, carry_out
from .registry import Method, make_solver


def solve(
    p: Problem | ArrayLike,
    w: ArrayLike | None = None,
    d: ArrayLike | None = None,
    method: Method = "auto",
    **arguments: Any,
) -> Result:
    """Find a cheap order for the jobs.

    Parameters
    ----------
    p, w, d : array_like
        Durations, weights and due dates. Or pass a `Problem` alone.
    method : str or Solver
        A name from `methods()`, or a solver of your own making.
    **arguments
        The keywords of `Problem`, the run arguments of `Solver.solve` (`time_limit`, `seed` and
        so on), and the method's own options.

    Examples
    --------
    >>> result = solve([3, 1, 2], [2, 1, 1], [4, 2, 3], method="ts")
    >>> result.cost, result.sequence.tolist()
    (3, [1, 0, 2])
    """
    started = now()
    with together(arguments.get("comm")):
        solver, engine = prepare(p, w, d, method, arguments, started)
    return carry_out(solver, engine)


def prepare(
    p: Any, w: Any, d: Any, method: object, arguments: dict[str, Any], started: float
) -> tuple[Solver, Engine]:
    """Sort out and check the arguments of `solve`. Uses up `arguments`."""
    extras = {name: arguments.pop(name) for name in list(arguments) if name in OPTIONS}
    limits = {name: arguments.pop(name) for name in list(arguments) if name in RUN_ARGUMENTS}
    solver = make_solver(method, arguments, OPTIONS + RUN_ARGUMENTS)
    if isinstance(p, Problem):
        for name, value in {"w": w, "d": d, **extras}.items():
            if value is not None:
                hint = " To choose a method, write method=..." if isinstance(value, str) else ""
                raise TypeError(f"got a Problem, and {name}={shown(value)} beside it.{hint}")
        problem = p
    elif w is None or d is None:
        missing = "w" if w is None else "d"
        raise TypeError(
            f"{missing} is missing: solve takes p, w and d, or a Problem, "
            "such as smtwt.read(path) and Problem.from_frame(frame) give"
        )
    else:
        problem = Problem(p, w, d, **extras)
    return solver, Engine(problem, started, **limits)
