"""The one call that most users need."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from functools import partial
from threading import Event
from typing import Any

from numpy.typing import ArrayLike

from .._base.checks import shown
from .._core.base.control import now
from .._core.data.intake import changed
from .._core.embed.rows import solve_whole
from .._data.arguments import plain_fields
from .._data.calendar import Calendar
from .._data.fields import KEYWORDS, SINCE_VERSION_2
from .._data.problem import Problem, Values
from .._data.result import Result
from .._data.rules import NO_RULES
from .._data.schedule import Schedule
from .._run.engine import RUN_ARGUMENTS, Engine
from .._run.progress import Callback, debug_log
from .._run.ranks import together
from .._run.solver import carry_out
from .registry import Method, make_solver, takes_option

_OF_PREVIOUS = "previous", "freeze", "stability"
_KEYWORDS = KEYWORDS + RUN_ARGUMENTS + _OF_PREVIOUS
_FIELDS, _RUN_ARGUMENTS = frozenset(KEYWORDS), frozenset(RUN_ARGUMENTS)
# A user's solver with an option so named keeps it.
_LATER = "start", "unit", "extra", "stop", "cutoff", *_OF_PREVIOUS, *SINCE_VERSION_2
AMPLE_SECONDS = 0.02  # for the branch and bound of a few jobs


def solve(
    p: Problem | Values,
    w: Values | None = None,
    d: Values | None = None,
    method: Method = "auto",
    *,
    release: Values | None = None,
    earliness_weight: Values | None = None,
    setup: Values | None = None,
    initial_setup: Values | None = None,
    family: Values | None = None,
    names: Values | None = None,
    start: datetime | date | str | None = None,
    unit: str | None = None,
    extra: Mapping[str, Any] | None = None,
    deadline: Values | None = None,
    fixed_start: Values | None = None,
    precedences: Iterable[Any] | None = None,
    late_penalty: Values | None = None,
    setup_cost: Values | None = None,
    makespan_weight: float | None = None,
    calendar: Calendar | Mapping[str, Any] | None = None,
    pausable: Values | None = None,
    rejection_cost: Values | None = None,
    grace: Values | None = None,
    late_step: Values | None = None,
    late_cap: Values | None = None,
    cost_curve: Values | None = None,
    max_tardiness_weight: float | None = None,
    setup_before_release: bool | None = None,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int = 1,
    initial: ArrayLike | None = None,
    callback: Callback | None = None,
    comm: Any = None,
    stop: Event | None = None,
    cutoff: float | None = None,
    previous: Schedule | Sequence[Schedule] | None = None,
    freeze: float | timedelta | datetime | date | str | None = None,
    stability: float = 0.01,
    **options: Any,
) -> Result:
    """Find a cheap order for the jobs.

    Parameters
    ----------
    p, w, d : array_like
        Durations, weights and due dates. Or pass a `Problem` alone.
    method : str or Solver
        A name from `methods()`, or a solver of your own making.
    release, earliness_weight, setup, initial_setup, family, names, start, unit, extra : optional
        As for `Problem`.
    deadline, fixed_start, precedences, late_penalty, setup_cost, makespan_weight : optional
        Likewise.
    calendar, pausable, rejection_cost, grace, late_step, late_cap, cost_curve : optional
        Likewise.
    max_tardiness_weight, setup_before_release : optional
        Likewise.
    time_limit, max_iterations, target, cutoff, seed, threads : optional
        As for `Solver.solve`.
    initial, callback, comm, stop : optional
        Likewise.
    previous : Schedule, optional
        An earlier plan to keep to. Jobs are matched by name, or by position if neither has names.
    freeze : float, timedelta or datetime, optional
        The jobs that were to start before this time, and are released before it, go first and in
        their old order. Only a hard rule puts another job among them.
    stability : float
        The share of the cost that may be given up, so that fewer jobs move from `previous`.
    **options
        The method's own.

    Raises
    ------
    Infeasible
        If no plan keeps the rules, or none was found.

    Examples
    --------
    >>> result = solve([3, 1, 2], [2, 1, 1], [4, 2, 3], method="ts")
    >>> result.cost, result.sequence.tolist()
    (3, [1, 0, 2])
    """
    started = now()
    options |= changed(locals(), _DEFAULTS)
    if comm is None:
        result = at_once(p, w, d, method, options, started)
        return result or prepare(p, w, d, method, options, started)[0]()
    with together(comm):
        run = prepare(p, w, d, method, options, started)[0]
    return run()


_DEFAULTS = solve.__kwdefaults__ or {}


def may_solve_at_once(method: object, arguments: dict[str, Any]) -> bool:
    """Whether a plain problem of a few jobs needs no run, since none could act on these."""
    if type(method) is not str or method not in ("auto", "exact") or debug_log() is not None:
        return False
    if not arguments:
        return True
    seed, limit = arguments.get("seed", 0), arguments.get("time_limit", math.inf)
    return (
        arguments.keys() <= {"seed", "time_limit"}
        and type(seed) is int
        and 0 <= seed < 2**64
        and type(limit) in (int, float)
        and limit >= AMPLE_SECONDS
    )


def at_once(
    p: Any, w: Any, d: Any, method: Any, arguments: dict[str, Any], started: float
) -> Result | None:
    """The result for a plain problem of a few jobs in whole numbers, or else None."""
    if not may_solve_at_once(method, arguments):
        return None
    if isinstance(p, Problem):
        problem = p
        if w is not None or d is not None or len(p._given) > 3 or p._rules is not NO_RULES:
            return None
    elif (given := plain_fields({"p": p, "w": w, "d": d})) is None:
        return None
    else:
        problem = object.__new__(Problem)
        problem.__dict__["_given"] = given
    if (found := solve_whole(problem._given)) is None:
        return None
    return Result._of_proof(problem, *found, method, arguments.get("seed", 0), now() - started)


def prepare(
    p: Any, w: Any, d: Any, method: object, arguments: dict[str, Any], started: float
) -> tuple[Callable[[], Result], Engine]:
    """Sort out and check the arguments of `solve`, which it uses up. The call makes the run."""
    extras, limits, earlier = {}, {}, {}
    for name in list(arguments):
        if not isinstance(method, str) and name in _LATER and takes_option(method, name):
            continue
        if name in _RUN_ARGUMENTS:
            limits[name] = arguments.pop(name)
        elif name in _FIELDS and (value := arguments.pop(name)) is not None:
            extras[name] = value
        elif name in _OF_PREVIOUS and (value := arguments.pop(name)) is not None:
            earlier[name] = value
    solver = make_solver(method, arguments, _KEYWORDS)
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
        problem = object.__new__(Problem)._take({"p": p, "w": w, "d": d, **extras})
    engine = Engine(problem, started, **limits)
    if not earlier:
        return partial(carry_out, solver, engine), engine
    from .replanning import prepare_replanning  # which most calls do without

    return prepare_replanning(solver, engine, limits, **earlier), engine
