"""What the objects that users hold have in common."""

from typing import Any, NoReturn

import numpy as np


class Immutable:
    """Refuses assignment, and pickles and compares by the arguments that `__getstate__` gives."""

    def __getstate__(self) -> dict[str, Any]:
        raise NotImplementedError

    def __setstate__(self, state: dict[str, Any]) -> None:
        type(self).__init__(self, **state)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"cannot change {name}: a {type(self).__name__} is immutable")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Immutable) or type(other) is not type(self):
            return NotImplemented
        theirs = other.__getstate__()
        return all(
            np.array_equal(value, theirs[name])
            if isinstance(value, np.ndarray) or isinstance(theirs[name], np.ndarray)
            else value == theirs[name]
            for name, value in self.__getstate__().items()
        )
