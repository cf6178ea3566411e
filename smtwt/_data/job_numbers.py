"""From jobs as a caller names them to their numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import items, permutation
from .._base.checks import is_number, shown, unknown, whole
from .._core.base.types import Flags, Order
from .._core.data.intake import plain_order
from .job_table import job_names

if TYPE_CHECKING:
    from .problem import Problem


def order_of(problem: Problem, name: str, sequence: Any) -> Order:
    """A sequence that holds each job once, by number or by name. Optional ones may be missing."""
    if (order := plain_order(sequence, len(problem), True)) is not None:
        return order
    costs = problem._given.get("rejection_cost")
    return _checked(problem, name, sequence, None if costs is None else ~np.isnan(costs))


def some_jobs(problem: Problem, name: str, jobs: Any) -> Order:
    """Any of the jobs, each at most once."""
    order = plain_order(list(jobs) if type(jobs) is tuple else jobs, len(problem), False)
    return _checked(problem, name, jobs, np.ones(len(problem), bool)) if order is None else order


def chosen_jobs(problem: Problem, jobs: Any) -> Order:
    """Likewise, or a slice of them, or a flag for each."""
    if isinstance(jobs, slice):
        return np.arange(len(problem), dtype=np.intc)[jobs].copy()
    is_mask = type(jobs) is list and jobs and set(map(type, jobs)) <= {bool, np.bool_}
    if is_mask or getattr(getattr(jobs, "dtype", None), "kind", "") == "b":
        if np.shape(jobs) != (len(problem),):
            raise ValueError(f"jobs must have {len(problem)} flags, got shape {np.shape(jobs)}")
        jobs = np.flatnonzero(jobs)
    return some_jobs(problem, "jobs", jobs)


def _checked(problem: Problem, name: str, sequence: Any, optional: Flags | None) -> Order:
    jobs = items(name, sequence)
    if not jobs.ndim:
        raise TypeError(f"{name} must be a list of job numbers, got {shown(sequence)}")
    if jobs.ndim == 1 and problem.names is not None and len(jobs):
        cells = jobs.tolist()
        if jobs.dtype.kind in "iu" and jobs.max() >= len(problem):  # order numbers, perhaps
            texts = set(map(str, cells))
            named = texts == set(problem.names) or (
                optional is not None and texts < set(problem.names)
            )
            cells = list(map(str, cells)) if named else cells
        if any(isinstance(cell, str) for cell in cells):
            jobs = items(name, _numbered(problem.names.tolist(), name, cells))
    return permutation(name, jobs, len(problem), problem.names, optional)


def _numbered(names: list[str], name: str, cells: list[Any]) -> list[Any]:
    number = {each: job for job, each in enumerate(names)}
    for job, each in enumerate(names):
        if number[each] != job:
            raise ValueError(f"{name} must hold numbers, since two jobs are named {shown(each)}")
    for place, cell in enumerate(cells):
        if isinstance(cell, str) and cell not in number:
            raise ValueError(f"{name}[{place}]: {unknown('job', cell, names, listed=False)}")
    return [number[cell] if isinstance(cell, str) else cell for cell in cells]


def job_of(problem: Problem, job: object) -> int:
    """The number of a job that is given by number or by name."""
    if isinstance(job, str) and (number := problem._numbers.get(job, -1)) >= 0:
        return number
    names = list(map(str, job_names(problem).tolist()))
    if not isinstance(job, str):
        if not (is_number(job) and job >= len(problem) and str(job) in names):  # type: ignore[operator]
            if not len(problem):
                raise ValueError(f"there are no jobs, and so no job {shown(job)}")
            return whole("job", job, 0, len(problem) - 1)
        job = str(job)  # an order number
    if job not in names:
        raise ValueError(unknown("job", job, names, listed=False))
    if names.count(job) > 1:
        raise ValueError(f"several jobs are named {shown(job)}: give its number, from 0")
    return names.index(job)
