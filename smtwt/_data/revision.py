"""What a plan remembers of the plan before it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Revision(NamedTuple):
    """Of one machine's plan. Jobs are given by their numbers in it, in running order."""

    added: tuple[int, ...] = ()
    moved: tuple[int, ...] = ()
    newly_late: tuple[int, ...] = ()
    no_longer_late: tuple[int, ...] = ()
    removed: tuple[str | int, ...] = ()  # by name
    frozen: tuple[int, ...] = ()
    freeze: float | None = None  # the time before which those were to start
    stability_cost: float | None = None  # how much less the cheapest plan that was found costs
    palette: Mapping[str, int] = {}  # as `palette_places` gave it for the previous plan


MARKS = {"frozen": "frozen", "added": "new", "moved": "moved", "newly_late": "newly late"}


def marks(revision: Revision, count: int) -> NDArray[np.object_]:
    """By job: such as "moved, newly late", or None."""
    texts = np.full(count, None, object)
    for field, word in MARKS.items():
        for job in getattr(revision, field):
            texts[job] = f"{texts[job]}, {word}" if texts[job] else word
    return texts
