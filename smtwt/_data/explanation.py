"""Why an order is late, and what it would take to have it on time."""

from dataclasses import dataclass

from .._base.text import as_paragraphs
from .result import Result

MOST_SLIPS = 10  # that get a line each


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation:
    """What `explain` finds. Printed, it says all this in sentences.

    Attributes
    ----------
    job : int
    name : str
    tardiness : int or float
        0 if the job is on time, and nothing is then solved again.
    waits : dict
        Its time until it starts, as "release", "other jobs", "setups", "machine off" and "idle".
    ahead : tuple of int
        The jobs that run between its release and its start.
    possible : bool or None
        Whether a plan has it on time. None if none was found, but one may exist.
    plan : Result or None
        The cheapest such plan found. Its problem has the due date as a deadline.
    extra_cost : int, float or None
        What that plan costs more. The promise itself costs this plus `saving`.
    saving : int or float
        What the first plan was found to cost more than it need, with the job late or not.
    proved : bool
        That no plan with the job on time costs less, or that there is none.
    slips : dict
        How much later than before each job is in that plan, if it is late there and has slipped.
    """

    job: int
    name: str
    tardiness: int | float
    waits: dict[str, float]
    ahead: tuple[int, ...]
    possible: bool | None
    plan: Result | None
    extra_cost: int | float | None
    saving: int | float
    proved: bool
    slips: dict[int, int | float]
    _lines: tuple[str, ...]
    _slipping: range = range(0)  # the lines of the orders that slip

    def _shortened(self, where: str = "`slips` has them all") -> tuple[str, ...]:
        if not (rest := self._slipping[MOST_SLIPS:]):
            return self._lines
        more = f"  and {len(rest):,} more ({where})"
        return *self._lines[: rest.start], more, *self._lines[rest.stop :]

    def __str__(self) -> str:
        return "\n".join(self._shortened())

    def __repr__(self) -> str:
        return f"<Explanation: {self._lines[0]}>"

    def _repr_html_(self) -> str:
        return as_paragraphs(self._shortened())
