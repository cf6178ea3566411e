"""What the package's methods share: options that check themselves, and a budget of work."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from .._base.checks import unknown
from .._data.problem import Problem
from .._run.engine import Engine
from .._run.run import Run, engine_of
from .._run.solver import Solver

Value = TypeVar("Value")
Self = TypeVar("Self", bound="Method")

# What a method may spend when the caller sets no limit, in the core's units of work.
WORK = 2e9


def option(default: Value, check: Callable[..., Any], *limits: object) -> Value:
    """A field that must pass `check(name, value, *limits)`. A default of None stays allowed."""
    return field(default=default, metadata={"check": check, "limits": limits})


@dataclass(frozen=True, kw_only=True)
class Method(Solver):
    """A solver of this package."""

    def __new__(cls: type[Self], *_: object, **options: object) -> Self:
        if options and cls.__module__.startswith("smtwt."):
            cls._check_names(options)
        return super().__new__(cls)

    @classmethod
    def _check_names(cls, options: Iterable[str], others: tuple[str, ...] = ()) -> None:
        own = tuple(item.name for item in fields(cls))
        for name in options:
            if name not in own:
                raise TypeError(f"{cls.name}: {unknown('option', name, own + others)}")

    def search(self, problem: Problem, run: Run) -> None:
        self._search(engine_of(run))

    @abstractmethod
    def _search(self, engine: Engine) -> None: ...

    def __post_init__(self) -> None:
        for item in fields(self):
            value = getattr(self, item.name)
            if item.metadata and value is not item.default:
                checked = item.metadata["check"](item.name, value, *item.metadata["limits"])
                object.__setattr__(self, item.name, checked)


class OwnMethod(Method):
    """One of our own searches: its workers share their best, and it trims setups at the end."""

    _sharing = "best"

    def _trims_setups(self) -> bool:
        return True
