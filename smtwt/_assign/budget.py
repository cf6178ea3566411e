"""How much a step of a search may take."""

from typing import NamedTuple

from .._core.base.control import Control, now

PACE = 1e9  # work in a second, roughly


class Budget(NamedTuple):
    """One of the two is infinite."""

    seconds: float
    work: float

    def times(self, share: float) -> "Budget":
        return Budget(max(self.seconds * share, 1e-9), max(self.work * share, 1))

    @property
    def size(self) -> float:
        """As work."""
        return min(self.work, PACE * self.seconds)


class Account:
    """A budget that a run is spending."""

    def __init__(self, budget: Budget, control: Control) -> None:
        self.whole, self._control = budget, control
        self._deadline, self._last_work = now() + budget.seconds, control.work + budget.work

    def left(self, share: float = 1) -> Budget:
        return Budget(self._deadline - now(), self._last_work - self._control.work).times(share)

    def part(self, share: float) -> Budget:
        """Of the whole, as far as so much is left."""
        return min(self.whole.times(share), self.left())
