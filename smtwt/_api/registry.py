"""From a method's name to its solver."""

import dataclasses
import inspect
from typing import Any

from .. import solvers
from .._base.checks import shown, unknown
from .._run.solver import Solver
from ..solvers import _method

Method = str | Solver | type[Solver]  # as a caller names one

_CLASSES = [getattr(solvers, name) for name in solvers.__all__]
_METHODS: dict[str, type[Solver]] = {
    **{kind.name: kind for kind in _CLASSES if issubclass(kind, _method.Method)},
    "atc": solvers.ApparentUrgency,
}
_DEFAULTS = {name: kind() for name, kind in _METHODS.items()}  # frozen, and so safe to share


def methods() -> dict[str, type[Solver]]:
    """The solver class for each name that `solve` takes as its `method`."""
    return dict(sorted(_METHODS.items()))


def takes_option(method: object, name: str) -> bool:
    kind = method if isinstance(method, type) else type(method)
    rebuilt = isinstance(method, type) or dataclasses.is_dataclass(method)
    return rebuilt and issubclass(kind, Solver) and name in inspect.signature(kind).parameters


def make_solver(method: object, options: dict[str, Any], others: tuple[str, ...] = ()) -> Solver:
    """`others` are further keywords that a misspelt option may have meant."""
    if isinstance(method, str):
        if method not in _METHODS:
            raise ValueError(unknown("method", method, methods()))
        if not options:
            return _DEFAULTS[method]
        method = _METHODS[method]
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
