"""What a problem remembers of where it came from, beyond its own jobs."""

from collections.abc import Mapping
from typing import Any, NamedTuple

MOST_LABELS = 300  # of the setups that are remembered
Changeover = tuple[str | None, str]  # from a label, or None for the machine's start, to a label


class Origin(NamedTuple):
    """It does not count when problems are compared."""

    # The keywords of `read` that hold from one day's list to the next, as JSON can hold them.
    options: Mapping[str, Any] = {}
    # The times of all changes, also for families that have no job. Empty if there is none such.
    setups: Mapping[Changeover, float] = {}


NO_ORIGIN = Origin()
