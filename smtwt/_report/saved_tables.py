"""Plans and problems as tables that read back as the same problem."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.clock import moment_text
from .._data.columns import (
    FORBIDDEN_COLUMN,
    LAST_COLUMNS,
    MACHINE_MARK,
    OPTIONS_COLUMN,
    RUNNING_COLUMN,
    SETTING_COLUMNS,
    START_COLUMN,
    UNIT_COLUMN,
    UNSAID,
    Columns,
    plain_values,
)
from .._data.fields import DELAY, FIELDS
from .._data.job_table import job_table
from .._data.origin import MOST_LABELS
from .._data.problem import Problem
from .._data.schedule import Schedule, plan
from .._io.cells.column import Column, text_of
from .._io.formats.documents import forbidden_changes, machine_names
from .._io.formats.written_dates import GIVEN_DATES, row_jobs, times_behind, with_offsets
from .._io.kept_options import KEPT
from .._io.known_setups import has_own_setups, has_table, kinds_of, known_setups
from .._io.running import running_job
from .._io.settings import HEADINGS_OF
from .._io.tables.roles import PROGRESS, RULES, fit_of, second_role
from .._words.headings import role_of
from .._words.vocabulary import alike, key, listed


def table_for(item: Problem | Sequence[Schedule]) -> Columns:
    if isinstance(item, Problem):
        if item.setup is not None or item.initial_setup is not None:
            raise ValueError("a table of jobs cannot hold setups: save the problem as .json")
        if UNSAID in _shop_values(item).values():
            raise ValueError(
                "a table of jobs cannot hold these breaks or costs: save the problem as .json"
            )
        table = _completed(job_table(item), item, None)
        if DELAY in item._given and item.unit is None:  # or "3+7" would be two orders
            return {x + " + delay" * (x == "predecessors"): table[x] for x in table}
        return table
    tables = [_completed(plan(each), each.problem, each) for each in item]
    if heading := _unmarked_machines([each.problem for each in item]):
        tables = [{x + MACHINE_MARK * (x == heading): table[x] for x in table} for table in tables]
    if len(tables) == 1:
        return tables[0]
    counts = [len(each.problem) for each in item]
    joined = {}
    for name in dict.fromkeys(x for table in sorted(tables, key=len, reverse=True) for x in table):
        pairs = zip(tables, counts, strict=True)
        blank = 0 if name == "setup" else None
        parts = [x.get(name, np.full(count, blank)) for x, count in pairs]
        if len({each.dtype.kind == "M" for each in parts}) > 1:  # dates beside text or blanks
            parts = [np.array(plain_values(name, each), object) for each in parts]
        joined[name] = np.concatenate(parts)
    if not all(each.problem.machine for each in item):
        joined["machine"] = np.repeat(np.array(machine_names(item), object), counts)
    return dict(sorted(joined.items(), key=lambda column: column[0] in LAST_COLUMNS))


def _unmarked_machines(problems: list[Problem]) -> str | None:
    """The carried column of machines, if a reader would not know it by its heading."""
    if not all(each.machine and each._carried for each in problems):
        return None
    found = [
        heading
        for heading in problems[0]._carried
        if all(
            {alike(text_of(cell)) for cell in set(each._carried.get(heading, ()))}
            == {alike(each.machine or "")}
            for each in problems
        )
    ]
    for heading in found:
        fit = fit_of(Column(heading, [], ()))
        if heading.endswith(MACHINE_MARK) or (fit and fit.role == "machine"):
            return None
    return next(iter(found), None)


def _completed(table: Columns, problem: Problem, planned: Schedule | None) -> Columns:
    carried = list(table)[len(table) - len(problem._carried) :]
    table = {
        name + " (input)" * (name in carried and _would_mislead(name, values, problem)): values
        for name, values in table.items()
    }
    start = problem.start and moment_text(problem.start)
    for name, times in times_behind(table, problem, planned).items():
        if problem.unit == "seconds" and name in GIVEN_DATES and (np.nan_to_num(times) % 1).any():
            table[name] = times  # since a date holds no part of a second
    table = with_offsets(table, problem, planned)
    shop = {SETTING_COLUMNS[name]: value for name, value in _shop_values(problem).items()}
    shop[FORBIDDEN_COLUMN] = forbidden_changes(problem) or None
    for name, value in {UNIT_COLUMN: problem.unit, START_COLUMN: start, **shop}.items():
        if value is not None:
            table[name] = np.full(len(problem), value, object)
    return table if planned is None else _with_origin(table, planned)


def _with_origin(table: Columns, planned: Schedule) -> Columns:
    """A running order gets a mark in place of its fixed start, which would be over tomorrow."""
    problem, fixed = planned.problem, FIELDS["fixed_start"].heading
    if (job := running_job(problem)) is not None:
        is_running = row_jobs(planned) == job
        table[RUNNING_COLUMN] = np.where(is_running, "yes", np.array(None))
        table[fixed][is_running] = None
        if np.count_nonzero(~np.isnan(problem._given["fixed_start"])) == 1:
            del table[fixed]
    options = problem._origin.options
    if kept := {name: options[name] for name in KEPT if name in options}:
        if kept.keys() & {"unit_of", "priorities"}:
            kept[HEADINGS_OF] = options.get(HEADINGS_OF, {})
        table[OPTIONS_COLUMN] = np.full(len(problem), json.dumps(kept), object)
    return table


def _shop_values(problem: Problem) -> dict[str, Any]:
    """What holds for all jobs, each as one cell."""
    cost, calendar = problem.setup_cost, problem.calendar
    values = {"setup_cost": UNSAID if isinstance(cost, np.ndarray) else cost}
    if calendar is not None:
        values["shifts"] = UNSAID if len(calendar.breaks) else calendar.shifts or "24/7"
        for name in "closed", "open":
            values[name] = "; ".join(map("..".join, getattr(calendar, name))) or None
        values["lateness"] = None if calendar.lateness == "clock" else calendar.lateness
    if problem.setup_before_release is not None:
        values["setup_before_release"] = "yes" if problem.setup_before_release else "no"
    return values | {x: getattr(problem, x) for x in ("makespan_weight", "max_tardiness_weight")}


def _would_mislead(name: str, values: Any, problem: Problem) -> bool:
    """Whether a reader would give a carried column a role that it does not have in this problem."""
    if role_of(name) is None:
        return False
    column = Column(name, values.tolist(), ())
    role = (fit := fit_of(column)) and fit.role
    if role == "machine":
        return problem.machine is None and len(column.distinct) > 1
    if role in ("status", "done"):
        done = listed("words", "done") | (listed("words", "yes") if role == "done" else set())
        return not done.isdisjoint(map(key, column.distinct))
    if role == "setup_time":
        return not has_own_setups(problem)
    if role in ("unit", *PROGRESS, *RULES) or second_role(name):
        return True
    return role in ("release", "earliness_weight") and getattr(problem, role) is None


def setup_rows(plans: Sequence[Schedule], table: Columns) -> list[list[Any]]:
    """A header and rows of from, to and time, if the setups are few. It may add to `table`."""
    rows: list[list[Any]] = []
    families: list[Any] = []
    for machine, each in zip(machine_names(plans), plans, strict=True):
        problem = each.problem
        if not has_table(problem):
            return []
        kinds, labels = kinds_of(problem)
        first = {kind: str(label) for kind, label in zip(kinds, labels, strict=True)}
        if len(first) > MOST_LABELS or len(set(first.values())) < len(first):
            return []
        families += [labels[job] for job in row_jobs(each)]
        rows += [
            [
                "start" if source is None else source,
                target,
                _time(time),
                *[machine][: len(plans) - 1],
            ]
            for (source, target), time in known_setups(problem).items()
        ]
    if not any(values.tolist() == families for values in table.values()):
        for name in list(table):  # so that no other is taken for it
            table[name + " (input)" * (role_of(name) == "family")] = table.pop(name)
        table["setup family"] = np.array(families, object)
    unit = f" ({plans[0].problem.unit})" if plans[0].problem.unit else ""
    return [["from", "to", "time" + unit, *["machine"][: len(plans) - 1]], *rows]


def _time(setup: float) -> float | str:
    return "never" if setup == np.inf else setup
