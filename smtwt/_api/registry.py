"""From a method's name to its solver."""

import dataclasses
import inspect
from collections.abc import Iterator
from functools import cache
from typing import Any

from .. import solvers
from .._base.checks import shown, unknown
from .._run.solver import Solver
from ..solvers import _method

Method = str | Solver | type[Solver]  # as a caller names one


def _named_methods() -> Iterator[tuple[str, type[Solver]]]:
    """Each is imported as it is reached."""
    for name in solvers._ON_DEMAND.names:
        kind = getattr(solvers, name)
        yield kind.name, kind
        if kind.name == "au":
            yield "atc", kind


def methods() -> dict[str, type[Solver]]:
    """The solver class for each name that `solve` takes as its `method`."""
    return dict(sorted(_named_methods()))


@cache
def _default(method: str) -> Solver:
    """Frozen, and so safe to share."""
    for name, kind in _named_methods():
        if name == method:
            return kind()
    raise ValueError(unknown("method", method, methods()))


def takes_option(method: object, name: str) -> bool:
    kind = method if isinstance(method, type) else type(method)
    rebuilt = isinstance(method, type) or dataclasses.is_dataclass(method)
    return rebuilt and issubclass(kind, Solver) and name in inspect.signature(kind).parameters


def make_solver(method: object, options: dict[str, Any], others: tuple[str, ...] = ()) -> Solver:
    """`others` are further keywords that a misspelt option may have meant."""
    if isinstance(method, str):
        if not options:
            return _default(method)
        method = type(_default(method))
    kind = method if isinstance(method, type) else type(method)
    if not issubclass(kind, Solver):
        raise TypeError(f"method must be a name or a Solver, got {shown(method)}")
    if options and issubclass(kind, _method.Method):
        kind._check_names(options, others)
    if not isinstance(method, Solver):
        return kind(**options)
    if not options:
        return method
    if not dataclasses.is_dataclass(method):
        raise TypeError(unknown("argument", next(iter(options)), others))
    return dataclasses.replace(method, **options)
