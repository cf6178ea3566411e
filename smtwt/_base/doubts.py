"""The warning for input that may have been misunderstood."""

import sys
import warnings


class InputWarning(UserWarning):
    """Something in the input may not mean what it was taken for. The message says what to do."""


def warn(message: str) -> None:
    """From the line that called the package."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "smtwt":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
