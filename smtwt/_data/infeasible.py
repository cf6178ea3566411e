"""The error for rules that no plan keeps, and the words in which jobs and times are named."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.clock import to_dates
from .._base.text import cell

MOST_NAMED = 8
_ARGS = vars(BaseException)["args"]
_SHORT = {"seconds": " s", "minutes": " min", "hours": " h", "days": " days", "weeks": " weeks"}
_DAYS = "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"


class Infeasible(ValueError):
    """No plan keeps the deadlines, the fixed starts, the precedences and the calendar.

    Attributes
    ----------
    proved : bool
        True if none exists, and false if none was found.
    result : Schedule or None
        The nearest plan found. Its `violations` say which rules it breaks.
    jobs : tuple of int
        The jobs that the message is about.
    """

    def __init__(
        self, message: str, proved: bool = True, result: Any = None, jobs: Iterable[int] = ()
    ) -> None:
        super().__init__(message)
        self.proved, self.result, self.jobs = proved, result, tuple(map(int, jobs))
        self._cause: str | None = message  # None if no few jobs can be blamed

    @classmethod
    def _explained_by(cls, explain: Callable[[], "Infeasible"]) -> "Infeasible":
        """A proved one, which takes its message, its jobs and its plan from another when one of
        them is first asked for. To find those takes far longer than the proof."""
        error = cls.__new__(cls)
        error.__dict__.update(proved=True, _explain=explain)
        return error

    def _explained(self) -> "Infeasible":
        if explain := self.__dict__.get("_explain"):
            found = explain()
            self.args = found.args
            self.__dict__.update(vars(found) | vars(self))
            self.__dict__.pop("_explain", None)
        return self

    def __getattr__(self, name: str) -> Any:
        if name in ("result", "jobs", "_cause"):
            return vars(self._explained())[name]
        raise AttributeError(f"'Infeasible' object has no attribute {name!r}")

    @property
    def args(self) -> tuple[Any, ...]:
        return tuple(_ARGS.__get__(self._explained()))

    @args.setter
    def args(self, values: tuple[Any, ...]) -> None:
        _ARGS.__set__(self, values)

    def __str__(self) -> str:
        return ValueError.__str__(self._explained())

    def __repr__(self) -> str:
        return ValueError.__repr__(self._explained())

    def __reduce__(self) -> Any:
        return ValueError.__reduce__(self._explained())

    def _because(self, cause: str | None) -> "Infeasible":
        """For an error whose message says more than its cause."""
        self._cause = cause
        return self


def listing(words: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


class Words(NamedTuple):
    """How a message calls one problem's jobs and times."""

    names: NDArray[np.object_] | None
    start: datetime | None
    unit: str | None

    def job(self, job: int) -> str:
        return f"job {job}" if self.names is None else cell(self.names[job])

    def jobs(self, jobs: Iterable[int]) -> str:
        jobs = list(jobs)
        named = [self.job(job) for job in jobs[:MOST_NAMED]]
        named += [f"{len(jobs) - MOST_NAMED} more"] * (len(jobs) > MOST_NAMED)
        return listing(named)

    def span(self, time: float) -> str:
        return cell(float(time)) + _SHORT.get(self.unit or "", "")

    def moment(self, time: float) -> str:
        if self.start is None or self.unit is None:
            return f"time {cell(float(time))}"
        when = to_dates(self.start, self.unit, np.array([float(time)]))[0].item()
        text = when.isoformat(" ", "seconds" if when.second else "minutes")
        return f"{_DAYS[when.weekday()]} {text}"

    def hair(self, one: float, other: float, phrase: str, spans: bool = False) -> str:
        """The difference, for a message in which two times would look the same."""
        say = self.span if spans else self.moment
        if one == other or say(one) != say(other):
            return ""
        return f" ({phrase.format(self.span(abs(one - other)))})"
