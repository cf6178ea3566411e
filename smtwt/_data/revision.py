"""What a plan remembers of the plan before it."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.spoken import counted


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


def reservation(frozen: int, stability_cost: float, figure: Callable[[Any], str]) -> str:
    """What follows a headline, so that its proof or its gap is not misread."""
    given = f", given {counted(frozen, 'frozen job')}" if frozen else ""
    price = f"; {figure(stability_cost)} of the cost is for stability" if stability_cost else ""
    return given + price
