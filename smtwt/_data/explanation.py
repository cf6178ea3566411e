"""Why an order is late or left out, and what it would take to change that."""

from dataclasses import dataclass

from .._base.text import as_paragraphs
from .result import Result

MOST_SLIPS = 10  # that get a line each


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation:
    """What `explain` finds. Printed, it says all this in sentences.

    For a late job, the new `plan` has it on time. For one that is left out, the new plan takes it,
    on time or not.

    Attributes
    ----------
    job : int
    name : str
    tardiness : int or float
        0 if the job is on time, and nothing is then solved again. Also 0 if it is left out.
    rejected : bool
        Whether the job is left out. It then has no `waits` above 0, and no job `ahead`.
    waits : dict
        Its time until it starts, as "release", "other jobs", "setups", "machine off" and "idle".
    ahead : tuple of int
        The jobs that run between its release and its start.
    possible : bool or None
        Whether a plan has it on time, or takes it. None if none was found, but one may exist.
    plan : Result or None
        The cheapest such plan found. In its problem the job must run, and a late job has its due
        date as a deadline.
    extra_cost : int, float or None
        What that plan costs more. The promise itself costs this plus `saving`.
    saving : int or float
        What the first plan was found to cost more than it need, whatever becomes of the job.
    proved : bool
        That no such plan costs less, or that there is none.
    slips : dict
        How much later than before each job is in that plan, if it is late there and has slipped.
    displaced : tuple of int
        The jobs that run now, and that the new plan leaves out.
    admitted : tuple of int
        The other jobs that are left out now, and that the new plan takes.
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
    rejected: bool = False
    displaced: tuple[int, ...] = ()
    admitted: tuple[int, ...] = ()
    _lines: tuple[str, ...]
    _slipping: range = range(0)  # the lines of the orders that slip or are displaced

    def _shortened(self, where: str | None = None) -> tuple[str, ...]:
        if not (rest := self._slipping[MOST_SLIPS:]):
            return self._lines
        if where is None:
            where = (
                f"{'`displaced` and `slips` have' if self.displaced else '`slips` has'} them all"
            )
        more = f"  and {len(rest):,} more ({where})"
        return *self._lines[: rest.start], more, *self._lines[rest.stop :]

    def __str__(self) -> str:
        return "\n".join(self._shortened())

    def __repr__(self) -> str:
        return f"<Explanation: {self._lines[0]}>"

    def _repr_html_(self) -> str:
        return as_paragraphs(self._shortened())
