"""Arrays in which each row is a problem, a scenario or a sequence."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import items
from .._base.checks import shown, unknown, whole
from .._base.fractions import widened
from .._core.base.types import Floats
from .._core.embed import rows as compiled
from .._data.fields import ALL, CHANGE, FIELDS, FIRST, JOB, NUMBERS, OTHER
from .._data.infeasible import Infeasible
from .._data.problem import Problem, require_problem
from .._data.schedule import Schedule
from .._data.subsets import in_order_of
from .._run.engine import MOST_THREADS
from .._run.threads import Helper, join
from .batch import check_arguments, solve_many
from .registry import Method
from .solving import may_solve_at_once

# By field, the dimensions that it has in one problem. With one more, it has a row for each.
_DIMENSIONS = {
    name: {JOB: 1, FIRST: 1, CHANGE: 2, ALL: 0}[field.scope]
    for name, field in FIELDS.items()
    if name in NUMBERS or (field.scope is JOB and field.kind is not OTHER and name != "names")
}
_SCENARIOS = [name for name in _DIMENSIONS if name in NUMBERS]
SLICE = 1000  # rows for the general path, whose results are held at one time
BRIEF_ROWS = {12: 200, compiled.MOST_JOBS: 10}  # by the most jobs: rows between looks for Ctrl-C


class Batch(NamedTuple):
    """What `solve_batch` returns: arrays with an entry for each problem.

    Attributes
    ----------
    cost : ndarray
        Infinite where no plan keeps the rules, or none was found.
    sequence : ndarray
        A row of job numbers. If some jobs do not run, it ends in a -1 for each.
    optimal : ndarray
    lower_bound : ndarray
        0 if the method has no bound. Infinite where it is proved that no plan keeps the rules.
    """

    cost: Floats
    sequence: NDArray[np.int64]
    optimal: NDArray[np.bool_]
    lower_bound: Floats


class _Rows:
    """Fields, of which some have a row for each problem and the others are shared."""

    def __init__(
        self, fields: dict[str, Any], names: Any = None, rows: dict[str, int] | None = None
    ) -> None:
        """Labels are lined up with the jobs' names, or else with the first frame's columns."""
        self.shared, self.own, rows = {}, {}, dict(rows or {})
        by_job = [name for name in fields if FIELDS[name].scope is JOB]
        frames = (fields[name].columns for name in by_job if hasattr(fields[name], "columns"))
        labels = next(frames, None) if names is None else names
        for name, values in fields.items():
            if name in by_job and labels is not None:
                values = in_order_of(list(labels), values)
            if isinstance(values, Mapping) or name not in _DIMENSIONS:
                self.shared[name] = values
                continue
            array = items(name, values)
            if array.ndim > _DIMENSIONS[name] + 1:
                raise ValueError(
                    f"{name} must have at most {_DIMENSIONS[name] + 1} dimensions, "
                    f"got shape {array.shape}"
                )
            _refuse_ragged(name, array)
            if array.ndim > _DIMENSIONS[name]:
                self.own[name], rows[name] = array, len(array)
            else:
                self.shared[name] = values
        first, self.count = next(iter(rows.items()), ("", 1))
        for name, number in rows.items():
            if number != self.count:
                raise ValueError(f"{first} has {self.count} rows, but {name} has {number}")

    def at(self, row: int) -> dict[str, Any]:
        return self.shared | {name: values[row] for name, values in self.own.items()}

    def table(self, name: str, jobs: int) -> Floats | None:
        """Its rows, or the shared one. None unless they are plain numbers, one for each job."""
        values = self.own.get(name, self.shared.get(name))
        if not isinstance(values, np.ndarray | list | tuple | int | float):
            return None
        array = items(name, values)
        if array.dtype.kind not in "iuf" or array.shape[-1:] not in ((), (jobs,)):
            return None
        array = widened(array) if array.dtype.kind == "f" and array.itemsize < 8 else array
        return np.ascontiguousarray(array if array.ndim == 2 else np.full((1, jobs), array), float)


def _refuse_ragged(name: str, array: NDArray[Any]) -> None:
    if array.dtype.kind == "O" and array.ndim == 1 and len(array) and np.ndim(array[0]):
        row = next((k for k, x in enumerate(array) if np.size(x) != np.size(array[0])), 0)
        raise ValueError(
            f"row {row}: {name} has {np.size(array[row])} values, and {np.size(array[0])} in row 0"
        )


@contextmanager
def _naming(row: int) -> Iterator[None]:
    try:
        yield
    except Infeasible:
        raise
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"row {row}: {error}") from None


def solve_batch(
    p: ArrayLike,
    w: ArrayLike,
    d: ArrayLike,
    method: Method = "auto",
    *,
    threads: int = 1,
    **arguments: Any,
) -> Batch:
    """Solve problems with the same number of jobs, each as `solve` would.

    Parameters
    ----------
    p, w, d : array_like
        With two dimensions, a row for each problem. With fewer, the same for all.
    threads : int
        How many problems to solve at once.
    **arguments
        For each `solve`. Those of `Problem` that are numbers may have a row for each problem too.

    Examples
    --------
    >>> batch = solve_batch([[3, 1, 2], [1, 1, 5]], 1, [4, 2, 3])
    >>> batch.cost.tolist(), batch.sequence.tolist()
    ([2.0, 4.0], [[1, 2, 0], [1, 0, 2]])
    """
    threads = whole("threads", threads, 1, MOST_THREADS)
    options = {name: arguments.pop(name) for name in list(arguments) if name in FIELDS}
    options = {name: values for name, values in options.items() if values is not None}
    check_arguments(method, arguments)
    rows = _Rows({"p": p, "w": w, "d": d} | options, options.get("names"))
    by_job = (x for name, x in rows.own.items() if FIELDS[name].scope is JOB)
    jobs = next((each.shape[1] for each in by_job), None)
    if jobs is None:
        jobs = max(np.size(rows.shared[name]) for name in "pwd")
    cost, sequence = np.full(rows.count, np.nan), np.full((rows.count, jobs), -1, np.int64)
    if not options and 0 < jobs <= compiled.MOST_JOBS and may_solve_at_once(method, arguments):
        tables = [rows.table(name, jobs) for name in "pwd"]
        if rows.count and all(each is not None for each in tables):
            size = next(size for most, size in BRIEF_ROWS.items() if jobs <= most)
            solver: Callable[..., None] = compiled.solve_rows
            _in_turns(
                lambda *ends: solver(*tables, cost, sequence, *ends), rows.count, size, threads
            )
    batch, left = Batch(cost, sequence, cost == cost, cost.copy()), np.flatnonzero(cost != cost)
    for first in range(0, len(left), SLICE):
        _solve_each(rows, left[first : first + SLICE].tolist(), batch, method, threads, arguments)
    return batch


def _in_turns(work: Callable[[int, int], None], total: int, size: int, threads: int) -> None:
    """Each thread takes the next so many rows, until none is left."""
    firsts, ended = count(0, size), list[bool]()

    def take() -> None:
        while not ended and (first := next(firsts)) < total:
            work(first, min(first + size, total))

    helpers = [Helper(take) for _ in range(min(threads, math.ceil(total / size)) - 1)]
    try:
        for helper in helpers:
            helper.start()
        take()
    finally:
        ended.append(True)
        join(helpers)


def _solve_each(
    rows: _Rows, numbers: list[int], batch: Batch, method: Method, threads: int, run: dict[str, Any]
) -> None:
    problems, outcomes = dict[int, Problem](), dict[int, Any]()
    for row in numbers:
        try:
            with _naming(row):
                problems[row] = Problem(**rows.at(row))
        except Infeasible as error:
            outcomes[row] = error
    results = solve_many(problems.values(), method, threads=threads, return_exceptions=True, **run)
    for row, outcome in (outcomes | dict(zip(problems, results, strict=True))).items():
        if isinstance(outcome, Infeasible):
            batch.cost[row], batch.lower_bound[row] = math.inf, math.inf if outcome.proved else 0
        elif isinstance(outcome, Exception):
            with _naming(row):
                raise outcome
        else:
            batch.cost[row], batch.optimal[row] = outcome.cost, outcome.optimal
            batch.lower_bound[row] = outcome.lower_bound or 0
            batch.sequence[row, : len(outcome._order)] = outcome._order


def evaluate_batch(problem: Problem, sequences: ArrayLike, **scenarios: Any) -> Floats:
    """The costs of many sequences, of one in many scenarios, or of each in its own scenario.

    A sequence that breaks a rule costs infinity.

    Parameters
    ----------
    problem : Problem
    sequences : array_like
        One sequence, or a row for each. A row may end in a -1 for each job that is left out.
    **scenarios
        Numbers in place of the problem's own, such as `p=`, with a row for each scenario.

    Examples
    --------
    >>> problem = Problem([3, 1, 2], 1, [4, 2, 3])
    >>> evaluate_batch(problem, [1, 2, 0], p=[[3, 1, 2], [3, 2, 2]]).tolist()
    [2.0, 4.0]
    """
    jobs, orders = len(require_problem(problem)), items("sequences", sequences)
    for name in scenarios.keys() - _SCENARIOS:
        raise TypeError(unknown("field", name, _SCENARIOS))
    _refuse_ragged("sequences", orders)
    if orders.ndim not in (1, 2):
        raise ValueError(f"sequences must have 1 or 2 dimensions, got {shown(sequences)}")
    scenarios = {name: values for name, values in scenarios.items() if values is not None}
    rows = _Rows(scenarios, problem.names, {"sequences": len(orders)} if orders.ndim == 2 else {})
    orders, costs = np.atleast_2d(orders), np.full(rows.count, np.nan)
    if jobs and rows.count and orders.dtype.kind in "iu" and orders.shape[1] == jobs:
        _cost_compiled(problem, np.ascontiguousarray(orders, np.int64), rows, costs)
    changed = None
    for row in np.flatnonzero(costs != costs).tolist():
        order = orders[row if len(orders) > 1 else 0]
        while problem.rejection_cost is not None and len(order) and order[-1] == -1:
            order = order[:-1]
        try:
            with _naming(row):
                if rows.own or changed is None:
                    changed = problem.replace(**rows.at(row)) if scenarios else problem
                costs[row] = Schedule(changed, order).cost
        except Infeasible:
            costs[row] = math.inf
    return costs


def _cost_compiled(problem: Problem, orders: NDArray[np.int64], rows: _Rows, costs: Floats) -> None:
    """Those of weighted tardiness, with at most release dates and setups."""
    given, jobs, names = problem._given, len(problem), ("p", "w", "d", "release")
    changed = rows.own.keys() | rows.shared.keys()
    if problem._ticks.ruled or "earliness_weight" in given or not changed <= set(names):
        return
    if problem._rules.setups_wait or orders.min() < 0 or orders.max() >= jobs:
        return
    own = {name: given[name][None] for name in names if name in given}
    tables = own | {name: rows.table(name, jobs) for name in changed}
    if any(each is None for each in tables.values()):
        return
    setups = None
    if "setup" in given or "initial_setup" in given:
        kinds = orders if problem.family is None else problem.family[orders]
        setups = np.zeros(orders.shape)
        first, between = (given.get(name, np.zeros(())) for name in ("initial_setup", "setup"))
        setups[:, 0] = first[kinds[:, 0]] if first.ndim else first
        setups[:, 1:] = between[kinds[:, :-1], kinds[:, 1:]] if between.ndim else between
    cost_rows: Callable[..., None] = compiled.cost_rows
    cost_rows(orders, *map(tables.get, names), setups, costs)
