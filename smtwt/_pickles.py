"""The names under which things pickle, which must not change when a module moves."""

import sys
from types import ModuleType

from . import solvers
from ._data.result import Improvement, Proof

# The modules that the first release's pickles name, and that are now elsewhere.
_FORMER = (
    "_api", "_batch", "_bound", "_generate", "_problem", "_result", "_schedule", "_io.writing",
    "solvers._base", "solvers._registry", "solvers._run",
)  # fmt: skip


def settle_names() -> None:
    """Give everything public its public module, and keep it within reach under its former one."""
    package = sys.modules[__package__]
    for name in package.__all__:
        if callable(item := vars(package).get(name)):  # the rest is settled as it is imported
            item.__module__ = package.__name__
    entries = {entry.__name__: entry for entry in (Improvement, Proof)}  # with no public name
    for entry in entries.values():
        entry.__module__ = "smtwt._result"

    def public(name: str) -> object:
        for module in package, solvers:
            if name in module.__all__ and callable(item := getattr(module, name)):
                return item
        raise AttributeError(f"smtwt has no {name!r}")

    for former in _FORMER:
        name = f"smtwt.{former}"
        vars(sys.modules.setdefault(name, ModuleType(name))).update(entries, __getattr__=public)
