"""What `assign` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.text import cell
from .._data.result import Result, gap_text
from .._data.revision import reservation
from .._data.schedule import job_counts


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Assignment:
    """A plan for several machines. `write`, `plot.gantt` and `changes` take it as it is.

    Attributes
    ----------
    cost : int or float
        The sum of the machines' costs. A job that is left out pays once.
    sequences : dict
        By machine: its jobs in running order, as indices of the problem that it was given.
    results : dict
        By machine: a `Result` for a problem of its own jobs alone. A job that is left out stands
        in one of them. Their bounds hold for this assignment only.
    rejected : list
        The jobs that are left out: names, or numbers where the jobs have no names.
    lower_bound : int or float
        No assignment costs less. With a frozen part, this and `optimal` are for those that have it.
    optimal : bool
        True only when proved.
    gap : float
        (cost - lower_bound) / cost, and 0 at cost 0.
    stability_cost : int or float
        How much less the cheapest plan found costs, which moves more jobs from `previous`.
    runtime : float
    stop_reason : str
        As for a `Result`.
    """

    cost: int | float
    sequences: Mapping[Any, NDArray[np.int64]]
    results: Mapping[Any, Result]
    rejected: list[str | int]
    lower_bound: int | float
    optimal: bool
    stability_cost: int | float
    runtime: float
    stop_reason: str

    @property
    def gap(self) -> float:
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def violations(self) -> tuple[str, ...]:
        """The rules that it breaks. Only the `result` of an `Infeasible` has any."""
        return tuple(text for each in self.results.values() for text in each.violations)

    def _headline(self) -> str:
        results = self.results.values()
        late = sum(int(np.count_nonzero(each.tardiness)) for each in results)
        jobs = job_counts(late, len(self.rejected), sum(len(x.problem) for x in results), cell)
        quality = gap_text(self.cost, self.lower_bound, self.optimal)
        quality = "NOT FEASIBLE" if self.violations else quality
        frozen = reservation(sum(len(each.frozen) for each in results), self.stability_cost, cell)
        return f"{len(results)} machines, cost {cell(self.cost)}, {jobs}, {quality}{frozen}"

    def __repr__(self) -> str:
        return f"<Assignment: {self._headline()}>"

    def __str__(self) -> str:
        return "\n\n".join([self._headline(), *map(str, self.results.values())])
