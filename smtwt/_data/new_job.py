"""A problem with one more job, which comes last among its jobs."""

from datetime import timedelta
from typing import Any

import numpy as np

from .._base.arrays import is_missing
from .._base.checks import is_number, shown, unknown, whole
from .._words.headings import role_of
from .._words.vocabulary import alike
from .dated import time_in
from .families import family_heading
from .fields import FIELDS, JOB, LENGTH, TIME, fields
from .job_numbers import job_of
from .problem import Problem

OWN_FIELDS = [x for x in fields(scope=JOB) if x not in ("family", "names", "rejection_cost")]
_TABLES = "setup", "setup_cost", "initial_setup"


def with_job(
    problem: Problem, values: dict[str, Any], family: Any, name: str, carried: dict[str, Any]
) -> Problem:
    """`values` are its own fields, and `carried` its cells in the columns of `extra`."""
    stated, count = problem._stated(), len(problem)
    for field, value in values.items():
        if FIELDS[field].kind in (TIME, LENGTH) and not is_missing(value):
            values = values | {field: _time(problem, field, value)}
        elif field != "cost_curve" and np.ndim(value):
            raise TypeError(f"{field} must be one value, for the new job, got {shown(value)}")
    for field in fields(scope=JOB).keys() - {"family", "names"}:
        if field in stated or field in values:
            absent = FIELDS[field].if_left_out
            old = stated.get(field, [absent] * count)
            stated[field] = [*getattr(old, "tolist", old.__iter__)(), values.get(field, absent)]
    if problem.names is not None:
        if name in problem._numbers:
            raise ValueError(f"the plan has a job named {shown(name)} already")
        stated["names"] = [*problem.names, name]
    heading = family_heading(problem)
    heading = heading or next((x for x in problem._carried if role_of(x) == "family"), None)
    family = _join_family(problem, stated, family, heading)
    carried = carried | ({} if heading is None else {heading: family})
    for column, cells in problem._carried.items():
        if problem.machine and set(map(alike, map(str, cells))) == {alike(problem.machine)}:
            carried = {column: problem.machine} | carried
    stated["extra"] = {x: [*cells, carried.get(x)] for x, cells in problem._carried.items()} or None
    return problem._derived(stated)


def _time(problem: Problem, field: str, value: Any) -> float:
    is_length = is_number(value) or isinstance(value, timedelta | np.timedelta64)
    if FIELDS[field].kind is LENGTH and not is_length:
        raise TypeError(f"{field} must be a number or a timedelta, got {shown(value)}")
    return time_in(field, value, problem.start, problem.unit, field)


def _join_family(problem: Problem, stated: dict[str, Any], family: Any, heading: str | None) -> Any:
    """Give the job its setups. Returns its label, as the other jobs spell it."""
    tables = [name for name in _TABLES if np.ndim(stated.get(name, 0))]
    cells = problem._carried[heading] if heading else ()
    like = next((k for k, x in enumerate(cells) if alike(str(x)) == alike(str(family))), None)
    if problem.family is None:
        if tables:
            _copy_setups(problem, stated, tables, family)
        return family if like is None else cells[like]
    kinds = len(stated[tables[0]]) if tables else int(problem.family.max(initial=-1)) + 2
    if family is None and (tables and kinds > 1):
        known = ", ".join(map(shown, list(dict.fromkeys(cells or range(kinds)))[:8]))
        raise ValueError(f"the setups go by family: give the new job's, such as {known}")
    if family is None:
        number = 0
    elif like is not None:
        number, family = problem.family[like], cells[like]
    elif is_number(family) and not (cells and problem._origin.setups):
        number = whole("family", family, 0, kinds - 1)
    else:
        number = kinds if tables else kinds - 1
        family = _add_family(problem, stated, tables, str(family), cells) if tables else family
    stated["family"] = np.append(problem.family, number)
    return family


def _copy_setups(problem: Problem, stated: dict[str, Any], tables: list[str], like: Any) -> None:
    if like is None:
        raise ValueError(
            "the setups go from job to job: give as the new job's family a job whose setups it has"
        )
    jobs = np.append(np.arange(len(problem)), job_of(problem, like))
    for name in tables:
        stated[name] = stated[name][np.ix_(*[jobs] * stated[name].ndim)]
        if stated[name].ndim == 2:  # the two need none between them
            stated[name][[jobs[-1], -1], [-1, jobs[-1]]] = 0


def _add_family(
    problem: Problem, stated: dict[str, Any], tables: list[str], family: str, cells: Any
) -> str:
    """One that no job has, from the whole table of setups that the problem was made of."""
    assert problem.family is not None
    times = {(a and alike(a), alike(b)): x for (a, b), x in problem._origin.setups.items()}
    spelling = {alike(b): b for _, b in problem._origin.setups}
    if (new := alike(family)) not in spelling or "setup_cost" in tables:
        known = [*cells, *spelling.values()] or range(len(stated[tables[0]]))
        raise ValueError(unknown("family", family, dict.fromkeys(map(str, known))))
    by_kind = dict(zip(problem.family.tolist(), map(alike, map(str, cells)), strict=True))
    labels = [by_kind.get(kind, "") for kind in range(len(stated[tables[0]]))]
    if "setup" in tables:
        into = [[times.get((each, new), 0)] for each in labels]
        onward = [times.get((new, each), 0) for each in (*labels, new)]
        stated["setup"] = np.vstack((np.hstack((stated["setup"], into)), onward))
    if "initial_setup" in tables:
        first = stated["initial_setup"]
        sources = (a for a in (None, *spelling) if all(
            times.get((a, b), 0) == time for b, time in zip(labels, first, strict=True) if b
        ))  # fmt: skip
        stated["initial_setup"] = np.append(first, times.get((next(sources, None), new), 0))
    return spelling[new]
