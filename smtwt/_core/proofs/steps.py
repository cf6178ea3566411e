"""What all proofs are made of.

A proof is a generator, so that it can take turns with a search. Before each step it yields the work
that the step will roughly take. It returns why it gave up, which means nothing if the run is over.
"""

import math
from collections.abc import Callable, Generator

from ..base.control import Control
from ..bounds.multipliers import Multipliers
from ..bounds.relaxation import Relaxation
from .graphs import ArcGraph

Proof = Generator[float, None, str | None]

STEPS = 10  # of the multipliers, between looks at their progress
PATIENCE = 4  # slow looks in a row, whatever the steps promise
TURN = 3e7  # work, after which the search may have a turn


def converge(
    multipliers: Multipliers,
    relaxation: Relaxation,
    control: Control,
    work: float,
    worthwhile: float,
    most: float = math.inf,
    enough: float = 1,
) -> Generator[float, None, bool]:
    """Improve the multipliers while some steps close this share of the gap, or promise to.

    `work` is that of a step, `most` a number of them, and `enough` a gap. False if the run is over,
    or the numbers are too large.
    """
    at_once, gap, slow = max(1, min(STEPS, int(TURN / work))), math.inf, 0
    while slow < PATIENCE and (most := most - STEPS) >= 0:
        for _ in range(0, STEPS, at_once):
            yield at_once * work
            if not multipliers.improve(relaxation, at_once) or control.stop_reason:
                return False
        before, gap = gap, multipliers.gap(relaxation)
        slow = 0 if gap < (1 - worthwhile) * before else slow + 1
        if gap < enough or multipliers.promise <= (worthwhile * gap if slow else 0):
            break
    return True


def within(
    memory: float, likely: float, control: Control, build: Callable[[float], ArcGraph | None]
) -> ArcGraph | None:
    """A graph takes the address space for all that it is allowed, so allow little at first."""
    allowed, graph = 0.0, None
    while graph is None and allowed < memory and not control.stop_reason:
        allowed = min(memory, max(likely, 16 * allowed, 2e6))
        graph = build(allowed)
    return graph
