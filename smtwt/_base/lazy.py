"""What is made when it is first asked for: a package's names, and an object's parts."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class OnDemand:
    """Serves as a package's `__getattr__` and `__dir__`.

    `homes` has the names that each of its modules defines. They pickle as the package's own.
    """

    def __init__(self, package: str, homes: Mapping[str, tuple[str, ...]]) -> None:
        self._package, self._homes = sys.modules[package], homes
        self.names = {name: home for home, names in homes.items() for name in names}

    def get(self, name: str) -> Any:
        package = self._package.__name__
        if name in self.names:
            home = import_module(f"{package}.{self.names[name]}")
            for each in self._homes[self.names[name]]:
                item = getattr(home, each)
                item.__module__ = package
                setattr(self._package, each, item)
            return getattr(home, name)
        if name in self._package.__all__:
            return import_module(f"{package}.{name}")
        raise AttributeError(
            f"module {package!r} has no attribute {name!r}", name=name, obj=self._package
        )

    def listed(self) -> list[str]:
        return sorted({*vars(self._package), *self._package.__all__})


class once(Generic[Value]):
    """A `cached_property` without the lock that, before Python 3.12, makes every instance of the
    class wait while one computes."""

    def __init__(self, make: Callable[[Any], Value]) -> None:
        self._make, self._name, self.__doc__ = make, make.__name__, make.__doc__

    def __get__(self, owner: object, kind: type | None = None) -> Value:
        value = owner.__dict__[self._name] = self._make(owner)
        return value
