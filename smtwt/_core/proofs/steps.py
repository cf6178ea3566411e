"""The protocol that all proofs follow, and two helpers that they share.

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

STEPS = 10  # multiplier steps in a batch, after which their progress is checked
PATIENCE = 4  # slow batches in a row that end the steps, whatever gain the bundle method predicts
TURN = 3e7  # work between yields, so that the search gets a turn every few hundredths of a second


def converge(
    multipliers: Multipliers,
    relaxation: Relaxation,
    control: Control,
    work: float,
    worthwhile: float,
    most: float = math.inf,
    enough: float = 1,
) -> Generator[float, None, bool]:
    """Improve the multipliers while a batch closes, or promises, the `worthwhile` share of the gap.

    `work` is the work of one step. It also stops after `most` steps, or at a gap below `enough`.
    Returns False if the run is over, or the numbers are too large for exact sums.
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
    """Build a graph within `memory` bytes, or return None. A graph reserves address space for its
    whole allowance, so the allowance starts at `likely` bytes and grows after each failure."""
    allowed, graph = 0.0, None
    while graph is None and allowed < memory and not control.stop_reason:
        allowed = min(memory, max(likely, 16 * allowed, 2e6))
        graph = build(allowed)
    return graph
