"""What the objects that users hold have in common."""

from typing import Any, NoReturn

import numpy as np


class Immutable:
    """Refuses assignment, and pickles and compares by the arguments that build it."""

    def _arguments(self) -> dict[str, Any]:
        raise NotImplementedError

    def _compared(self) -> dict[str, Any]:
        return self._arguments()

    def __getstate__(self) -> dict[str, Any]:
        return self._arguments()

    def __setstate__(self, state: dict[str, Any]) -> None:
        type(self).__init__(self, **state)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"cannot change {name}: a {type(self).__name__} is immutable")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Immutable) or type(other) is not type(self):
            return NotImplemented
        ours, theirs = self._compared(), other._compared()
        return ours.keys() == theirs.keys() and all(
            _same(value, theirs[name])
            if isinstance(value, np.ndarray) or isinstance(theirs[name], np.ndarray)
            else value == theirs[name]
            for name, value in ours.items()
        )


def _same(one: Any, other: Any) -> bool:
    floats = np.asarray(one).dtype.kind == np.asarray(other).dtype.kind == "f"
    return np.array_equal(one, other, equal_nan=floats)
