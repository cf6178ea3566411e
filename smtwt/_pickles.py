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
    public = {}
    for module in solvers, package:
        for name in module.__all__:
            if callable(item := getattr(module, name)):
                item.__module__, public[name] = module.__name__, item
    for entry in Improvement, Proof:  # of a history: these have no public name
        entry.__module__, public[entry.__name__] = "smtwt._result", entry
    for former in _FORMER:
        name = f"smtwt.{former}"
        vars(sys.modules.setdefault(name, ModuleType(name))).update(public)
