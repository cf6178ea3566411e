"""Our own JSON. A version is written only where those before it cannot say it."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._base.checks import real, shown
from ..._base.clock import moment_text
from ..._base.zones import zone_name
from ..._data.columns import plain_values
from ..._data.explanation import Explanation
from ..._data.families import family_labels
from ..._data.fields import DELAY, FIELDS, JOB, SINCE_VERSION_2, fields
from ..._data.job_table import job_names
from ..._data.origin import Changeover, Origin
from ..._data.problem import Problem
from ..._data.result import Result, joint_bound
from ..._data.rules import SETUPS
from ..._data.schedule import Schedule, plan
from ..._words.vocabulary import alike
from ..kept_options import checked_options
from ..known_setups import SETUPS_LOST, kinds_of, known_setups
from ..records import RESULT_FIELDS, checksum, record_of, recorded
from ..running import RUNNING_FROM, running_job
from ..settings import Purpose, Saved, Settings, some
from ..tables.progress import named_rows
from .written_dates import with_offsets

VERSIONS = 1, 2, 3
_ALL_FORBIDDEN = "never"  # for a setup that is one infinite number, since a null would be no setup
_FILLED = re.compile(r"\S")
_BEYOND_TABLES = FIELDS.keys() - fields(scope=JOB) - {"start", "unit", "extra"} | {"cost_curve"}


def document(item: Problem | Schedule) -> dict[str, Any]:
    if isinstance(item, Problem):
        return _problem_document(item)
    columns = with_offsets(plan(item), item.problem, item)
    table = {name: plain_values(name, values) for name, values in columns.items()}
    facts, problem = {}, document(item.problem)
    if isinstance(item, Result):
        facts = {name: getattr(item, name) for name in (*RESULT_FIELDS, "gap")}
    return {
        "format": "smtwt-result" if facts else "smtwt-schedule",
        "version": problem["version"],
        "cost": item.cost,
        "sequence": item.sequence.tolist(),
        **facts,
        **_shop_facts(item, problem["version"]),
        "jobs": [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)],
        "problem": problem,
        **_remembered(item),
    }


def _remembered(item: Schedule) -> dict[str, Any]:
    """Of a plan that comes from a file or from another plan. Earlier releases pass over it."""
    origin = item.problem._origin
    if not origin.options and item._revision is None and not getattr(item, "_joint", None):
        return {}
    content = {x: value for x, value in record_of(item).items() if x not in RESULT_FIELDS}
    content["settings"] = dict(origin.options)
    if origin.setups:
        times = ((*change, None if x == math.inf else x) for change, x in origin.setups.items())
        content["all_setups"] = list(times)
    return content


def _origin(body: dict[str, Any]) -> Origin:
    saved = body.get("settings", {})
    options = checked_options(saved) | ({SETUPS_LOST: True} if saved.get(SETUPS_LOST) else {})
    if RUNNING_FROM in saved:
        options[RUNNING_FROM] = real(RUNNING_FROM, saved[RUNNING_FROM], 0)
    setups = {
        (None if source is None else str(source), str(target)): (
            math.inf if time is None else real("a time in all_setups", time, 0)
        )
        for source, target, time in body.get("all_setups", ())
    }
    return Origin(options, setups)


def _problem_document(problem: Problem) -> dict[str, Any]:
    values = {name: getattr(problem, name) for name in problem._arguments()}
    values["start"] = problem.start and moment_text(problem.start)
    values["extra"] = problem.extra and dict(problem.extra)
    if problem.calendar is not None:
        calendar = problem.calendar._arguments() | {"breaks": problem.calendar.breaks.tolist()}
        values["calendar"] = {name: value for name, value in calendar.items() if value}
    if problem.cost_curve is not None:
        values["cost_curve"] = list(map(_plain, problem.cost_curve))
    if problem.precedences is not None:  # beside a fractional delay, the jobs are floats too
        values["precedences"] = [
            [int(before), int(after), *delay]
            for before, after, *delay in problem.precedences.tolist()
        ]
    body = {name: _plain(value) for name, value in values.items() if value is not None}
    return {"format": "smtwt-problem", "version": _version(problem), **body}


def _plain(value: Any) -> Any:
    """An array as lists, with null for NaN and for the infinite setup of a forbidden change."""
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype.kind != "f" or np.isfinite(value).all():
        return value.tolist()
    if not value.ndim:
        return _ALL_FORBIDDEN
    return np.where(np.isfinite(value), value, np.array(None)).tolist()


def _version(problem: Problem) -> int:
    if (
        DELAY in problem._given
        or forbidden_changes(problem)
        or (problem.calendar and problem.calendar.open)
    ):
        return 3
    zoned = problem.start and zone_name(problem.start.tzinfo)
    least = 2 if zoned or np.isnan(problem.d).any() else 1
    return max(least, *(FIELDS[name].version for name in problem._arguments()))


def forbidden_changes(problem: Problem) -> int:
    """How many of its setups are infinite."""
    return sum(int(np.isinf(problem._given.get(name, 0)).sum()) for name in SETUPS)


def _shop_facts(item: Schedule, version: int) -> dict[str, Any]:
    """None that an earlier version lacks, where that will do."""
    if version < 3 and item.problem._arguments().keys().isdisjoint(SINCE_VERSION_2):
        return {}
    facts = {"cost_parts": item.cost_parts, "pauses": item.pauses, "violations": item.violations}
    return facts if version < 3 else {"rejected": item.rejected.tolist(), **facts}


def plans_document(plans: Sequence[Schedule]) -> dict[str, Any]:
    """Of several machines."""
    machines = dict(zip(machine_names(plans), map(document, plans), strict=True))
    bounds = [each.get("lower_bound") for each in machines.values()]
    content = {
        "format": "smtwt-plans",
        "version": max(2, *(each["version"] for each in machines.values())),
        "cost": sum(each.cost for each in plans),
        "optimal": all(each.get("optimal") for each in machines.values()),
        "lower_bound": None if None in bounds else sum(filter(None, bounds)),
        "jobs": [{**row, "machine": x} for x, each in machines.items() for row in each["jobs"]],
        "machines": machines,
    }
    if joint := joint_bound(plans):
        content |= {"optimal": joint.optimal, "lower_bound": joint.lower_bound, "assigned": True}
    return content


def explanation_document(why: Explanation, plan: Schedule) -> dict[str, Any]:
    """It is for printing, and is never read."""
    names = job_names(plan.problem).tolist()
    facts = "job", "name", "tardiness", "waits", "possible", "proved", "extra_cost", "saving"
    return {name: getattr(why, name) for name in facts} | {
        "cost": plan.cost,
        "ahead": [names[job] for job in why.ahead],
        "slips": slips_document(why.slips, plan.problem),
        "text": str(why),
        "plan": why.plan and document(why.plan),
    }


def slips_document(slips: Mapping[int, float], problem: Problem) -> list[dict[str, Any]]:
    names = job_names(problem).tolist()
    return [{"job": names[job], "by": time} for job, time in slips.items()]


def machine_names(plans: Sequence[Schedule]) -> list[str]:
    names = [each.problem.machine or str(number) for number, each in enumerate(plans, 1)]
    return names if len(set(names)) == len(names) else [str(k + 1) for k in range(len(names))]


def parse(text: str) -> Any:
    """Several objects, one a line, make a list."""
    values, place, decoder = [], 0, json.JSONDecoder()
    try:
        while found := _FILLED.search(text, place):
            value, place = decoder.raw_decode(text, found.start())
            values.append(value)
        return values[0] if len(values) == 1 else values
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


def is_ours(content: Any) -> bool:
    """Also a bare object of `Problem`'s arguments, if a table could not hold them."""
    return isinstance(content, dict) and (
        str(content.get("format")).startswith("smtwt-")
        or ({"p", "d"} <= content.keys() and not content.keys().isdisjoint(_BEYOND_TABLES))
    )


def _check_version(version: object) -> None:
    if version not in VERSIONS:
        raise ValueError(
            f"its format version is {version!r}; this release reads up to {VERSIONS[-1]}"
        )


def _with_infinities(setups: Any, depth: int = 2) -> Any:
    """A null among the setups forbids its change."""
    if isinstance(setups, dict) and depth:
        return {label: _with_infinities(each, depth - 1) for label, each in setups.items()}
    if isinstance(setups, list) and depth and (depth > 1 or None in setups):
        return [_with_infinities(each, depth - 1) for each in setups]
    return math.inf if setups in (None, _ALL_FORBIDDEN) else setups


def restore(content: Any) -> Problem | Schedule:
    body = dict(content)
    kind, version = body.pop("format", "smtwt-problem"), body.pop("version", 1)
    _check_version(version)
    if version >= 3 or "version" not in content:
        body |= {x: _with_infinities(body[x]) for x in SETUPS if body.get(x) is not None}
    try:
        if kind == "smtwt-problem":
            return Problem(**body)
        problem = restore(body["problem"])
        if not isinstance(problem, Problem) or kind not in ("smtwt-schedule", "smtwt-result"):
            raise ValueError(f"unknown format {kind!r}")
        if "settings" in body:
            problem.__dict__["_origin"] = _origin(body)
        if kind == "smtwt-schedule":
            return Schedule(problem, body["sequence"])
        return Result(problem, body["sequence"], **{name: body[name] for name in RESULT_FIELDS})
    except KeyError as error:
        raise ValueError(f"the field {error} is missing") from None
    except TypeError as error:
        raise ValueError(str(error)) from None


def _saved(content: Any) -> dict[str | None, Problem | Schedule]:
    """By machine."""
    if content.get("format") != "smtwt-plans":
        return {None: restore(content)}
    plans = content.get("machines")
    _check_version(content.get("version"))
    if not (plans and isinstance(plans, dict) and all(map(is_ours, plans.values()))):
        raise ValueError("the field 'machines' must hold a plan for each machine")
    return {name: restore(each) for name, each in plans.items()}


def _record(body: dict[str, Any], item: Schedule) -> dict[str, Any]:
    """Without a checksum, a plan is taken to be as it was saved if it still costs the same."""
    names = "checksum", "revision", "joint", *(RESULT_FIELDS if isinstance(item, Result) else ())
    record = {name: body[name] for name in names if name in body}
    cost = body.get("cost", item.cost)
    if "checksum" not in record and isinstance(cost, int | float) and math.isclose(cost, item.cost):
        record["checksum"] = checksum(item)
    return record


def problems_in(content: Any, settings: Settings) -> list[Problem]:
    items = _saved(content).items()
    problems = {name: each if isinstance(each, Problem) else each.problem for name, each in items}
    for name, each in items:
        if isinstance(each, Schedule):
            settings.is_plan, settings.saved[name] = True, Saved(each.sequence.tolist())
            body = content if name is None else content["machines"][name]
            if settings.purpose is not Purpose.ORDERS and ("optimal" in body or "revision" in body):
                settings.records.append(_record(body, each))
    _find_running(problems, settings)
    if any(each._origin.options.get(SETUPS_LOST) for each in problems.values()):
        settings.doubt_plan(
            "setups",
            "This plan comes from a table that did not hold its setups, so each order keeps the "
            "setup that it had there.",
        )
    for label in settings.after if any(x.setup is not None for x in problems.values()) else ():
        changed = {name: _set_up_for(each, label) for name, each in problems.items()}
        if not any(each is not None for each in changed.values()):
            raise ValueError(f"after: no job or family is named {label!r}")
        is_job = any(alike(label) in _spelt(job_names(x).tolist()) for x in problems.values())
        if not is_job and (lacking := [name for name, x in changed.items() if x is None]):
            settings.doubts.append(
                f"The file holds no setups from {label!r} for {some(lacking)}, where no order is "
                "of that family. There, the plan starts as it was saved."
            )
        problems |= {name: each for name, each in changed.items() if each is not None}
        settings.use("after")
    return [each._as_read([], [], name) for name, each in problems.items()]


def _find_running(problems: dict[str | None, Problem], settings: Settings) -> None:
    jobs = [(name, job) for name, x in problems.items() for job in range(len(x))]
    names = [str(each) for x in problems.values() for each in job_names(x).tolist()]
    found = settings.running_jobs
    for label in settings.use("running"):
        places = named_rows(names, label, range(len(names)))
        machine, job = jobs[places[0]]
        if len(places) > 1 or found.setdefault(machine, job) != job:
            raise ValueError(f"running: {shown(label)} must name the one order on its machine")
    for machine, problem in problems.items():
        if (own := running_job(problem)) is not None:
            found.setdefault(machine, own)


def _spelt(labels: list[Any]) -> list[str]:
    return [alike(str(each)) for each in labels]


def _set_up_for(problem: Problem, label: str) -> Problem | None:
    for texts in job_names(problem).tolist(), family_labels(problem) or []:
        if problem.setup is not None and alike(label) in (spelt := _spelt(texts)):
            exact = list(map(str, texts))
            job = exact.index(label) if label in exact else spelt.index(alike(label))
            row = job if problem.family is None else problem.family[job]
            first = problem.setup[row] if problem.setup.ndim else problem.setup
            return _starting(problem, first, exact[job])
    spare = {alike(a): a for a, _ in problem._origin.setups if a}.get(alike(label))
    if spare is None or problem.setup is None or not problem.setup.ndim:
        return None
    times, first = known_setups(problem), np.zeros(len(problem.setup))
    for kind, target in zip(*kinds_of(problem), strict=True):
        first[kind] = times.get((spare, str(target)), 0)
    return _starting(problem, first, spare)


def _starting(problem: Problem, first: Any, label: str) -> Problem:
    """With these initial setups, and those from the label for the families that have no order."""
    changed, origin = problem.replace(initial_setup=first), problem._origin
    if origin.setups:
        label = str(
            dict(zip(map(str, job_names(problem)), kinds_of(problem)[1], strict=True)).get(
                label, label
            )
        )
        times: dict[Changeover, float] = {
            (None, b): x for (a, b), x in origin.setups.items() if a and alike(a) == alike(label)
        }
        changed.__dict__["_origin"] = origin._replace(setups={**origin.setups, **times})
    return changed


def result_in(content: Any, machine: str | None) -> Result:
    saved = _saved(content) if is_ours(content) else {}
    if len(saved) == 1 and machine is None:
        machine = next(iter(saved))
    if saved and machine not in saved:
        raise ValueError(f"machine= must be one of {list(saved)}, got {machine!r}")
    if not isinstance(result := saved.get(machine), Result):
        raise ValueError("it holds no result")
    result.problem._as_read([], [], machine)
    body = content if machine is None else content["machines"][machine]
    if "revision" in body and (marked := recorded(result, _record(body, result))):
        result._revised(marked._revision)
    return result
